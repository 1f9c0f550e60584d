//! Builds a mesh from the faces and the materials of an OBJ file.

use std::collections::HashMap;

use glam::{DVec3, Vec3};

use super::mtl::{Material, Materials};
use super::statements::{END_OF_FACE, Statements};
use crate::model::color::{self, Color};
use crate::model::mesh::MeshBuilder;
use crate::model::{Omissions, Sides, face};

/// Triangulates every face. A vertex keeps its own colour if it has one, and otherwise takes the
/// colour of the face's material.
pub fn build(
    statements: &Statements,
    materials: &Materials,
    omissions: &mut Omissions,
) -> MeshBuilder {
    let mut builder = Builder::new(statements);
    let mut material_cache: HashMap<&[u8], Material> = HashMap::new();
    for (name, indices) in statements.material_runs() {
        let material =
            material_cache.entry(name).or_insert_with(|| materials.find(name, omissions));
        builder.material_color = material.color();
        builder.material_sides = material.sides();
        for face in indices.split_inclusive(|index| index & END_OF_FACE != 0) {
            builder.add_face(face, omissions);
        }
    }
    builder.mesh_builder
}

struct Builder<'a> {
    positions: &'a [DVec3],
    /// The colour of each vertex of the file, up to the last vertex that has one.
    vertex_colors: Vec<Option<Color>>,
    mesh_builder: MeshBuilder,
    /// For each vertex of the file, its latest copy in `mesh_builder`. A mesh stores colours per
    /// vertex, so a vertex is copied again when a face uses it with a different colour.
    copies: Vec<Option<MeshVertex>>,
    material_color: Option<Color>,
    material_sides: Sides,
}

/// A vertex that has been added to the mesh.
#[derive(Clone, Copy)]
struct MeshVertex {
    index: u32,
    color: Option<Color>,
}

impl<'a> Builder<'a> {
    fn new(statements: &'a Statements) -> Self {
        let convert_color = |channels: &Vec3| {
            statements.color_range.normalize(channels.as_dvec3()).map(color::to_visible_srgb)
        };
        Self {
            positions: &statements.positions,
            vertex_colors: statements.colors.iter().map(convert_color).collect(),
            mesh_builder: MeshBuilder::default(),
            copies: vec![None; statements.positions.len()],
            material_color: None,
            material_sides: Sides::Both,
        }
    }

    fn add_face(&mut self, face: &[u32], omissions: &mut Omissions) {
        // Converts an index into the face to an index into the vertices of the file.
        let file_index = |index: usize| (face[index] & !END_OF_FACE) as usize;
        if face.len() == 3 {
            self.add_triangle([file_index(0), file_index(1), file_index(2)]);
            return;
        }
        let polygon: Vec<DVec3> =
            (0..face.len()).map(|index| self.positions[file_index(index)]).collect();
        let triangles = face::triangulate(&polygon).unwrap_or_else(|| {
            if face.len() > face::MAX_EAR_CLIPPING_VERTICES {
                omissions
                    .add_notice("a large face intersects itself, so it is drawn as a triangle fan");
            }
            face::fan(&polygon)
        });
        for [a, b, c] in triangles {
            self.add_triangle([file_index(a), file_index(b), file_index(c)]);
        }
    }

    /// Adds a triangle, given the indices of its vertices in the file.
    #[inline]
    fn add_triangle(&mut self, [a, b, c]: [usize; 3]) {
        let indices = [self.add_vertex(a), self.add_vertex(b), self.add_vertex(c)];
        self.mesh_builder.add_triangle(indices, self.material_sides);
    }

    /// Returns the mesh's index for a vertex of the file, and copies the vertex if necessary.
    #[inline]
    fn add_vertex(&mut self, file_index: usize) -> u32 {
        let color = match self.vertex_colors.get(file_index) {
            Some(&Some(vertex_color)) => Some(vertex_color),
            _ => self.material_color,
        };
        let latest_copy = &mut self.copies[file_index];
        if let Some(copy) = latest_copy
            && copy.color == color
        {
            return copy.index;
        }
        let index = self.mesh_builder.add_vertex(self.positions[file_index], color);
        *latest_copy = Some(MeshVertex { index, color });
        index
    }
}
