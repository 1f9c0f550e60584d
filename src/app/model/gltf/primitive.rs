//! Adds the triangles of a mesh primitive to a mesh of the model.

use std::ops::Range;

use anyhow::{Result, bail};
use glam::{DVec3, Vec3};
use serde_json::Value;

use super::accessor::Accessors;
use super::cache::Cache;
use super::document::Primitive;
use super::draco::DracoDecoder;
use super::material::Material;
use super::nodes::ZERO_SCALE_NOTICE;
use super::progress::Progress;
use super::triangles::{Mode, Triangles};
use super::vertices::{Pose, Vertices};
use crate::model::mesh::MeshBuilder;
use crate::model::{MAX_COORDINATE, Omissions, UnsupportedFeature, check_triangles, malformed};

/// The number of triangles that are added between two progress reports. A scanned model often has
/// only one primitive, so one report per primitive would not be enough.
const TRIANGLES_PER_CHECKPOINT: usize = 1 << 16;

/// Reads primitives, and holds the state that they share.
pub struct PrimitiveReader<'a> {
    accessors: &'a Accessors<'a>,
    materials: Cache<Material>,
    default_material: Material,
    draco: DracoDecoder,
    vertex_map: VertexMap,
    /// The number of triangles so far, which is checked against the limit on triangles. Skipped
    /// triangles count too, because they take as long to read as triangles that are drawn.
    triangles_read: usize,
}

impl<'a> PrimitiveReader<'a> {
    pub fn new(accessors: &'a Accessors<'a>) -> Self {
        Self {
            accessors,
            materials: Cache::new(&accessors.document.materials, "material"),
            default_material: Material::new(&Value::Null),
            draco: DracoDecoder::default(),
            vertex_map: VertexMap::default(),
            triangles_read: 0,
        }
    }

    pub fn triangles_read(&self) -> usize {
        self.triangles_read
    }

    /// Adds the triangles of a primitive to `mesh_builder`, and records in `omissions` what is not
    /// drawn.
    pub async fn add(
        &mut self,
        mesh_builder: &mut MeshBuilder<Vec3>,
        primitive: &Primitive,
        pose: &Pose<'_>,
        progress: &Progress<'_>,
        omissions: &mut Omissions,
    ) -> Result<()> {
        let topology = match Mode::of(primitive) {
            Mode::Triangles(topology) => topology,
            Mode::Unsupported(kind) => {
                omissions.features.insert(kind);
                return Ok(());
            }
            Mode::Unknown => return Ok(()),
        };
        if !primitive.attributes.contains_key("POSITION") {
            return Ok(());
        }
        let accessors = self.accessors;
        let mut draco = None;
        if let Some(extension) = &primitive.extensions.draco {
            draco =
                Some(self.draco.decode(primitive, extension, accessors, self.triangles_read)?);
        }
        let vertices = Vertices::read(primitive, pose, accessors, draco.as_deref())?;
        let triangles = match &draco {
            Some(mesh) => Triangles::from_draco(mesh),
            None => Triangles::read(primitive, topology, vertices.positions.count, accessors)?,
        };
        self.triangles_read = self.triangles_read.saturating_add(triangles.count);
        check_triangles(self.triangles_read)?;
        accessors.budget.spend(triangles.count, triangles.search_cost())?;
        vertices.spend(triangles.count, &accessors.budget)?;

        let material = match primitive.material {
            Some(index) => self.materials.get_or_read(index, || {
                Ok(Material::new(&accessors.document.materials.parse(index, "material")?))
            })?,
            None => &self.default_material,
        };
        material.report_unsupported(&mut omissions.features);

        let geometry = Geometry { vertices, triangles, material, is_deformed: pose.is_deformed };
        let previous_count = mesh_builder.triangle_count();
        let count = geometry.triangles.count;
        self.vertex_map.start_primitive(geometry.vertices.positions.count);
        for start in (0..count).step_by(TRIANGLES_PER_CHECKPOINT) {
            let end = count.min(start + TRIANGLES_PER_CHECKPOINT);
            geometry.add_to(mesh_builder, start..end, &mut self.vertex_map, omissions)?;
            progress.report(end as f64 / count as f64).await?;
        }
        let added_count = mesh_builder.triangle_count() - previous_count;

        if geometry.has_unused_non_finite_vertex(&self.vertex_map, added_count) {
            omissions.add_notice("skipped an unused vertex that is NaN or infinite");
        }
        if geometry.triangles.has_incomplete_triangle {
            omissions.add_notice("skipped a face with fewer than three vertices");
        }
        if added_count < geometry.triangles.count {
            omissions.add_notice(ZERO_SCALE_NOTICE);
        }
        Ok(())
    }
}

/// The validated data of one primitive.
struct Geometry<'a> {
    vertices: Vertices<'a>,
    triangles: Triangles<'a>,
    material: &'a Material,
    is_deformed: bool,
}

impl Geometry<'_> {
    /// Adds a range of triangles to the mesh, with only the vertices that they use. The other
    /// vertices are not read, because many primitives may each use a small part of one large
    /// accessor.
    fn add_to(
        &self,
        mesh_builder: &mut MeshBuilder<Vec3>,
        triangle_range: Range<usize>,
        vertex_map: &mut VertexMap,
        omissions: &mut Omissions,
    ) -> Result<()> {
        let Self { vertices, triangles, material, is_deformed } = self;
        let vertex_count = vertices.positions.count;
        let material_color = material.color(None);
        let alphas = if material.uses_alpha() { vertices.colors.as_ref() } else { None };
        let has_skipped_joint = vertices.has_skipped_joint();
        let mut has_transparency = false;

        for triangle in triangle_range {
            let indices = triangles.get(triangle);
            if has_skipped_joint && indices.iter().all(|&index| vertices.is_scaled_to_zero(index)) {
                continue;
            }
            for index in indices {
                if index >= vertex_count {
                    bail!(malformed(format!(
                        "bad index: there is no vertex {index} in a primitive with {vertex_count} \
                         vertices"
                    )));
                }
                if vertex_map.contains(index) {
                    continue;
                }
                let (position, is_mirrored) = vertices.posed_position(index)?;
                let color = match &vertices.colors {
                    Some(colors) => material.color(Some(colors.get(index).into())),
                    None => material_color,
                };
                // A deformed mesh can be far from the origin, where `f32` is too coarse. Its
                // positions are therefore stored relative to its first vertex.
                if *is_deformed
                    && mesh_builder.is_empty()
                    && position.abs().max_element() <= MAX_COORDINATE
                {
                    mesh_builder.origin = position;
                }
                let output_index =
                    mesh_builder.add_vertex((position - mesh_builder.origin).as_vec3(), color);
                vertex_map.insert(index, output_index, is_mirrored);
            }
            let vertex_alphas = match alphas {
                Some(colors) => indices.map(|index| colors.get::<4>(index)[3]).into(),
                None => DVec3::ONE,
            };
            let (sides, is_partly_transparent) = material.sides(vertex_alphas);
            has_transparency |= is_partly_transparent;
            mesh_builder.add_triangle(vertex_map.output_triangle(indices), sides);
        }
        if has_transparency {
            omissions.features.insert(UnsupportedFeature::Transparency);
        }
        Ok(())
    }

    /// Returns whether a vertex that no triangle uses is NaN or infinite.
    ///
    /// The search covers at most the first `6 * triangle_count` vertices. Many primitives may share
    /// one large accessor, and searching all of it for each primitive would be slow.
    fn has_unused_non_finite_vertex(&self, vertex_map: &VertexMap, triangle_count: usize) -> bool {
        let positions = &self.vertices.positions;
        let end = positions.count.min(6 * triangle_count);
        (0..end).any(|index| {
            !vertex_map.contains(index) && !DVec3::from(positions.get(index)).is_finite()
        })
    }
}

/// Maps the vertex indices of the current primitive to vertex indices in the output mesh.
///
/// All primitives use the same table, and it is never cleared. Clearing would take time in
/// proportion to the size of the accessor, even for a primitive that uses few of its vertices.
/// Instead, each primitive writes larger numbers than any earlier primitive wrote, so an entry that
/// is less than `base` is out of date.
#[derive(Default)]
struct VertexMap {
    /// A valid entry is `base + 2 * (output index - first_output_index)`, plus 1 for a mirrored
    /// vertex. This fits in `u32`, because the limit on triangles allows only 60 million vertices.
    entries: Vec<u32>,
    base: u32,
    /// The output index of the first vertex of the current primitive.
    first_output_index: u32,
    /// The number of vertices that the current primitive has inserted.
    len: u32,
}

impl VertexMap {
    /// Empties the map, and makes it large enough for indices less than `vertex_count`.
    fn start_primitive(&mut self, vertex_count: usize) {
        if vertex_count > self.entries.len() {
            // The table grows by at least half. Otherwise a series of slightly larger accessors
            // would need a new allocation for each accessor.
            let size = vertex_count.max(self.entries.len() + self.entries.len() / 2);
            // The old table is freed first, so that the two are never in memory together.
            self.entries = Vec::new();
            self.entries = vec![0; size];
        }
        // A new table is filled with 0, so `base` must be above 0 for those entries to be out of
        // date. `base` stays even, because the lowest bit of an entry marks a mirrored vertex.
        self.base = (self.base + 2 * self.len).max(2);
        self.len = 0;
    }

    #[inline]
    fn contains(&self, index: usize) -> bool {
        self.entries[index] >= self.base
    }

    /// Records the output index of a vertex. The output indices of a primitive must be consecutive.
    #[inline]
    fn insert(&mut self, index: usize, output_index: u32, is_mirrored: bool) {
        self.first_output_index = output_index - self.len;
        self.entries[index] = self.base + 2 * self.len + u32::from(is_mirrored);
        self.len += 1;
    }

    /// Converts a triangle to output indices. If the skin mirrors its first vertex, the winding
    /// order is reversed, so that the same side stays the front.
    #[inline]
    fn output_triangle(&self, indices: [usize; 3]) -> [u32; 3] {
        let [a, b, c] =
            indices.map(|index| self.first_output_index + (self.entries[index] - self.base) / 2);
        let is_mirrored = self.entries[indices[0]] % 2 == 1;
        if is_mirrored { [a, c, b] } else { [a, b, c] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vertex_map_forgets_earlier_primitives_without_a_new_table() {
        let mut map = VertexMap::default();
        map.start_primitive(1000);
        let table = map.entries.as_ptr();
        for (first, is_mirrored) in [(0, false), (3, true), (0, false)] {
            map.start_primitive(1000);
            for (output_index, index) in (first..).zip([999, 0, 5]) {
                assert!(!map.contains(index));
                map.insert(index, output_index, is_mirrored);
                assert!(map.contains(index));
            }
            let offsets = if is_mirrored { [1, 0, 2] } else { [1, 2, 0] };
            assert_eq!(map.output_triangle([0, 5, 999]), offsets.map(|offset| first + offset));
        }
        assert_eq!(map.entries.as_ptr(), table);
    }
}
