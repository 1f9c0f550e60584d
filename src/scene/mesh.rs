//! Triangles, stored as the GPU takes them.

use anyhow::{Result, bail};
use glam::{DAffine3, DVec3, Vec3};
use orbitlens::camera::Aabb;

use super::Color;

/// No coordinate is larger than this, so that squares of lengths fit in `f32`.
pub const LARGEST: f64 = 1e15;

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    pub position: [f32; 3],
    /// Alpha is 255 where the vertex has a colour of its own, and 0 where it takes the object's.
    pub color: [u8; 4],
}

/// Three vertices for each triangle.
///
/// They are stored centred and scaled into the cube -1..1, so that `f32` serves a model of any
/// size and place equally well.
#[derive(Debug)]
pub struct Mesh {
    vertices: Vec<Vertex>,
    bounds: Aabb,
    scale: f64,
}

impl Mesh {
    pub fn new(corners: impl Iterator<Item = (DVec3, Option<Color>)> + Clone) -> Result<Self> {
        let (mut min, mut max, mut count) = (DVec3::INFINITY, DVec3::NEG_INFINITY, 0);
        for (point, _) in corners.clone() {
            if !point.abs().cmple(DVec3::splat(LARGEST)).all() {
                bail!(
                    "triangle {} has a corner that is NaN, infinite or beyond ±{LARGEST:e}; \
                     repair or export it again",
                    count / 3 + 1
                );
            }
            (min, max, count) = (min.min(point), max.max(point), count + 1);
        }
        if count == 0 {
            bail!("it holds no triangles; export it again as a mesh with faces");
        }
        let bounds = Aabb::new(min, max);
        // A power of two divides without rounding.
        let scale = (bounds.size().max_element() / 2.0).max(1e-30).log2().ceil().exp2();
        let center = bounds.center();
        let mut vertices = Vec::with_capacity(count);
        vertices.extend(corners.map(|(point, color)| Vertex {
            position: ((point - center) * scale.recip()).as_vec3().to_array(),
            color: color.map_or([0; 4], |[r, g, b]| [r, g, b, 255]),
        }));
        Ok(Self { vertices, bounds, scale })
    }

    pub fn plain(points: &[DVec3]) -> Result<Self> {
        Self::new(points.iter().map(|point| (*point, None)))
    }

    /// The course's triangle.
    pub fn triangle() -> Result<Self> {
        Self::plain(&[[0.0, 0.3, 0.0], [-0.3, -0.3, 0.0], [0.3, -0.3, 0.0]].map(DVec3::from))
    }

    /// A cube of side 1. The faces are in the order +X, -X, +Y, -Y, +Z, -Z.
    pub fn cube(face_colors: Option<[Color; 6]>) -> Result<Self> {
        let square = [(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)];
        Self::new((0..6).flat_map(|face| {
            let [normal, across, up] = [0, 1, 2].map(|next| DVec3::AXES[(face / 2 + next) % 3]);
            let normal = if face % 2 == 0 { normal } else { -normal };
            square.map(|(x, y): (i32, i32)| {
                let corner = (normal + across * f64::from(x) + up * f64::from(y)) / 2.0;
                (corner, face_colors.map(|colors| colors[face]))
            })
        }))
    }

    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    pub fn triangle_count(&self) -> usize {
        self.vertices.len() / 3
    }

    /// A triangle's stored corners.
    pub fn stored(&self, triangle: usize) -> [Vec3; 3] {
        [0, 1, 2].map(|corner| self.vertices[3 * triangle + corner].position.into())
    }

    /// In local space.
    pub fn bounds(&self) -> Aabb {
        self.bounds
    }

    pub fn local_from_stored(&self) -> DAffine3 {
        DAffine3::from_translation(self.bounds.center())
            * DAffine3::from_scale(DVec3::splat(self.scale))
    }

    /// The tightest box round the mesh once it is placed.
    pub fn bounds_after(&self, world_from_local: DAffine3) -> Aabb {
        let place = |corner: DVec3| world_from_local.transform_point3(corner);
        let cells = world_from_local.matrix3.transpose().to_cols_array_2d();
        let keeps_axes =
            cells.iter().all(|row| row.iter().filter(|cell| **cell != 0.0).count() <= 1);
        if keeps_axes {
            return Aabb::new(place(self.bounds.min()), place(self.bounds.max()));
        }
        let world_from_stored = world_from_local * self.local_from_stored();
        let place = |vertex: &Vertex| {
            world_from_stored.transform_point3(Vec3::from(vertex.position).into())
        };
        Aabb::from_points(self.vertices.iter().map(place)).unwrap_or(self.bounds)
    }
}
