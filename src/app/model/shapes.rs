//! Meshes that are generated instead of read from a model file.

use anyhow::Result;
use glam::{DVec3, Vec3};

use super::color::Color;
use super::mesh::{Mesh, MeshBuilder, Sides};

/// The (u, v) coordinates of two triangles that form a square of side 1 around the origin.
const SQUARE: [[f64; 2]; 6] =
    [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];

impl Mesh {
    /// Creates a double-sided mesh from a triangle list, which has three vertices per triangle.
    pub fn new(vertices: &[(DVec3, Option<Color>)]) -> Result<Self> {
        let mut mesh_builder = MeshBuilder::default();
        let (triangles, _) = vertices.as_chunks::<3>();
        for triangle in triangles {
            let indices =
                triangle.map(|(position, color)| mesh_builder.add_vertex(position, color));
            mesh_builder.add_triangle(indices, Sides::Both);
        }
        mesh_builder.build()
    }

    /// Creates a mesh like [`Self::new`], but without vertex colours.
    pub fn from_positions(positions: &[DVec3]) -> Result<Self> {
        let vertices: Vec<_> = positions.iter().map(|position| (*position, None)).collect();
        Self::new(&vertices)
    }

    /// Creates the default shape: a triangle in the plane z = 0 that is 0.6 units wide and high.
    pub fn triangle() -> Result<Self> {
        Self::from_positions(
            &[[0.0, 0.3, 0.0], [-0.3, -0.3, 0.0], [0.3, -0.3, 0.0]].map(DVec3::from),
        )
    }

    /// Creates a cube of side 1 around the origin. The face order is +X, -X, +Y, -Y, +Z, -Z.
    pub fn cube(face_colors: Option<[Color; 6]>) -> Result<Self> {
        let mut vertices = Vec::new();
        for face in 0..6 {
            let axis = face / 2;
            let offset = if face % 2 == 0 { 0.5 } else { -0.5 };
            let center = DVec3::AXES[axis] * offset;
            let u_axis = DVec3::AXES[(axis + 1) % 3];
            let v_axis = DVec3::AXES[(axis + 2) % 3];
            let color = face_colors.map(|colors| colors[face]);
            for [u, v] in SQUARE {
                vertices.push((center + u_axis * u + v_axis * v, color));
            }
        }
        Self::new(&vertices)
    }

    /// Extrudes each triangle into a prism that extends `depth` local units along -Z.
    pub fn extruded(&self, depth: f64) -> Result<Self> {
        let mut mesh_builder = MeshBuilder::default();
        let local_from_stored = self.local_from_stored();
        // Vertex `i` becomes vertex `2 * i` on the front, and vertex `2 * i + 1` on the back.
        for vertex in self.vertices() {
            let front = local_from_stored.transform_point3(Vec3::from(vertex.position).into());
            let [red, green, blue, alpha] = vertex.color;
            let color = (alpha != 0).then_some([red, green, blue]);
            mesh_builder.add_vertex(front, color);
            mesh_builder.add_vertex(front - DVec3::Z * depth, color);
        }
        for (triangles, sides) in self.runs() {
            let sides = if sides == Sides::Invisible { Sides::Invisible } else { Sides::Both };
            for triangle in triangles {
                let [a, b, c] = triangle.map(|index| 2 * index);
                // Each edge becomes a wall of two triangles. The front and the back follow.
                for (start, end) in [(a, b), (b, c), (c, a)] {
                    mesh_builder.add_triangle([end, start, start + 1], sides);
                    mesh_builder.add_triangle([end, start + 1, end + 1], sides);
                }
                mesh_builder.add_triangle([a, b, c], sides);
                mesh_builder.add_triangle([c + 1, b + 1, a + 1], sides);
            }
        }
        mesh_builder.build()
    }
}
