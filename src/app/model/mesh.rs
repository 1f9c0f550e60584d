//! Indexed triangle meshes, in the layout that is uploaded to the GPU.

use anyhow::{Result, bail};
use glam::{DAffine3, DVec3, Vec3};
use orbitlens::camera::Aabb;

use super::color::Color;

/// The maximum magnitude of a coordinate. It is low enough that squared lengths fit in `f32`.
pub const MAX_COORDINATE: f64 = 1e15;

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    /// The position in the mesh's stored space. See [`Mesh`].
    pub position: [f32; 3],
    /// An sRGB colour. Alpha is a flag: 255 if the vertex has its own colour, and 0 if it uses the
    /// object's colour.
    pub color: [u8; 4],
}

/// The sides of a triangle that are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sides {
    Both,
    /// Only the side from which the vertices appear in counterclockwise order is drawn.
    Front,
    /// The triangle is not drawn, because it is fully or nearly transparent.
    Invisible,
}

/// An indexed triangle mesh.
///
/// The positions are kept in *stored space*, in which the mesh is centred and scaled to fit the
/// cube from -1 to 1. `f32` is then equally precise for a model of any size and at any position.
/// [`Self::local_from_stored`] converts back to the coordinates of the file.
#[derive(Clone, Debug)]
pub struct Mesh {
    vertices: Vec<Vertex>,
    /// The vertex indices of each triangle.
    triangles: Vec<[u32; 3]>,
    runs: Vec<Run>,
    /// The bounding box in local space.
    bounds: Aabb,
    /// The length of one stored unit, in local units.
    scale: f64,
}

/// A range of consecutive triangles that have the same [`Sides`]. A run starts where the previous
/// run ends.
#[derive(Clone, Debug)]
struct Run {
    /// The index after the last triangle of the run.
    end: usize,
    sides: Sides,
}

/// A builder for a [`Mesh`].
///
/// `P` is the type of a position. A format that has only `f32` precision uses `Vec3`, which
/// saves memory.
#[derive(Default)]
pub struct MeshBuilder<P = DVec3> {
    /// The position of each vertex, and its colour as in [`Vertex::color`].
    vertices: Vec<(P, [u8; 4])>,
    triangles: Vec<[u32; 3]>,
    runs: Vec<Run>,
    /// The point in local space that all positions are relative to.
    pub origin: DVec3,
}

impl<P: Copy + Into<DVec3>> MeshBuilder<P> {
    /// Adds a vertex and returns its index. A vertex without a colour uses the object's colour.
    #[inline]
    pub fn add_vertex(&mut self, position: P, color: Option<Color>) -> u32 {
        let color = match color {
            Some([red, green, blue]) => [red, green, blue, 255],
            None => [0; 4],
        };
        self.vertices.push((position, color));
        self.vertices.len() as u32 - 1
    }

    /// Adds a triangle. The indices must come from [`Self::add_vertex`].
    #[inline]
    pub fn add_triangle(&mut self, indices: [u32; 3], sides: Sides) {
        self.triangles.push(indices);
        match self.runs.last_mut() {
            Some(run) if run.sides == sides => run.end += 1,
            _ => self.runs.push(Run { end: self.triangles.len(), sides }),
        }
    }

    /// Returns whether no vertex has been added yet.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_empty()
    }

    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// Converts the positions to stored space, and returns the mesh.
    ///
    /// # Errors
    ///
    /// Fails if there are no triangles, or if a coordinate is NaN or exceeds [`MAX_COORDINATE`].
    pub fn build(self) -> Result<Mesh> {
        let bounds = self.checked_bounds()?;
        let Self { vertices, mut triangles, runs, origin } = self;
        // The scale is a power of two, because dividing by a power of two causes no rounding error.
        let half_size = (bounds.size().max_element() / 2.0).max(1e-30);
        let scale = half_size.log2().ceil().exp2();
        let inverse_scale = scale.recip();
        let center = bounds.center() - origin;
        let to_stored = |(position, color): (P, [u8; 4])| Vertex {
            position: ((position.into() - center) * inverse_scale).as_vec3().to_array(),
            color,
        };
        let mut vertices: Vec<Vertex> = vertices.into_iter().map(to_stored).collect();
        vertices.shrink_to_fit();
        triangles.shrink_to_fit();
        Ok(Mesh { vertices, triangles, runs, bounds, scale })
    }

    /// Validates the geometry, and returns its bounding box in local space.
    fn checked_bounds(&self) -> Result<Aabb> {
        let mut min = DVec3::INFINITY;
        let mut max = DVec3::NEG_INFINITY;
        for (index, (position, _)) in self.vertices.iter().enumerate() {
            let position: DVec3 = (*position).into();
            // A comparison with NaN is false, so this also rejects NaN.
            if !position.abs().cmple(DVec3::splat(MAX_COORDINATE)).all() {
                let uses_vertex = |indices: &[u32; 3]| indices.contains(&(index as u32));
                let triangle_number = self.triangles.iter().position(uses_vertex).unwrap_or(0) + 1;
                bail!(
                    "triangle {triangle_number} has a vertex that is NaN, infinite or beyond \
                     ±{MAX_COORDINATE:e}; repair the model or export it again"
                );
            }
            min = min.min(position);
            max = max.max(position);
        }
        if self.triangles.is_empty() {
            bail!("there are no triangles; export the model again as a mesh with faces");
        }
        Ok(Aabb::new(self.origin + min, self.origin + max))
    }
}

impl Mesh {
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// Returns all triangles in order, grouped into runs that have the same [`Sides`].
    pub fn runs(&self) -> impl Iterator<Item = (&[[u32; 3]], Sides)> {
        let starts = std::iter::once(0).chain(self.runs.iter().map(|run| run.end));
        starts.zip(&self.runs).map(|(start, run)| (&self.triangles[start..run.end], run.sides))
    }

    /// Returns the sides of a triangle that are drawn.
    pub fn sides(&self, triangle: usize) -> Sides {
        let run = self.runs.partition_point(|run| run.end <= triangle);
        self.runs[run].sides
    }

    /// Makes every triangle visible from both sides, including the transparent ones.
    pub fn show_both_sides(&mut self) {
        self.runs = vec![Run { end: self.triangles.len(), sides: Sides::Both }];
    }

    /// Returns the positions of a triangle's vertices in stored space.
    pub fn stored(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].map(|index| self.vertices[index as usize].position.into())
    }

    /// Returns the bounding box in local space.
    pub fn bounds(&self) -> Aabb {
        self.bounds
    }

    /// Returns the transform from stored space to local space.
    pub fn local_from_stored(&self) -> DAffine3 {
        DAffine3::from_translation(self.bounds.center())
            * DAffine3::from_scale(DVec3::splat(self.scale))
    }

    /// Returns the smallest axis-aligned box that contains the transformed mesh, in world space.
    pub fn transformed_bounds(&self, world_from_local: DAffine3) -> Aabb {
        // If each world coordinate depends on only one local coordinate, the bounding box stays
        // axis-aligned. Transforming two of its corners is then enough.
        let rows = world_from_local.matrix3.transpose().to_cols_array_2d();
        let uses_one_axis = |row: &[f64; 3]| row.iter().filter(|value| **value != 0.0).count() <= 1;
        if rows.iter().all(uses_one_axis) {
            return Aabb::new(
                world_from_local.transform_point3(self.bounds.min()),
                world_from_local.transform_point3(self.bounds.max()),
            );
        }
        let world_from_stored = world_from_local * self.local_from_stored();
        let to_world = |vertex: &Vertex| {
            world_from_stored.transform_point3(Vec3::from(vertex.position).into())
        };
        Aabb::from_points(self.vertices.iter().map(to_world)).unwrap_or(self.bounds)
    }
}
