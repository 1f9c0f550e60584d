//! Triangles, stored as the GPU takes them.

use anyhow::{Result, bail};
use glam::{DAffine3, DVec3, Vec3};
use orbitlens::camera::Aabb;

use super::color::Color;

/// No coordinate is larger than this, so that squares of lengths fit in `f32`.
pub const LARGEST: f64 = 1e15;

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    pub position: [f32; 3],
    /// Alpha is 255 where the vertex has a colour of its own, and 0 where it takes the object's.
    pub color: [u8; 4],
}

/// Which sides of a triangle are seen. Its front is the one from which its corners run anticlockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sides {
    Both,
    Front,
    /// It is clear, or nearly.
    Neither,
}

/// Vertices, and triangles that share them.
///
/// They are stored centred and scaled into the cube -1..1, so that `f32` serves a model of any
/// size and place equally well.
#[derive(Clone, Debug)]
pub struct Mesh {
    vertices: Vec<Vertex>,
    triangles: Vec<[u32; 3]>,
    runs: Vec<Run>,
    bounds: Aabb,
    /// Local units in one stored unit.
    scale: f64,
}

/// Triangles in a row that show the same sides.
#[derive(Clone, Debug)]
struct Run {
    /// The triangle after its last.
    end: usize,
    sides: Sides,
}

/// A mesh that is being read. Its points are `Vec3` where the file has no more digits than that.
#[derive(Default)]
pub struct Draft<P = DVec3> {
    points: Vec<(P, [u8; 4])>,
    triangles: Vec<[u32; 3]>,
    runs: Vec<Run>,
    /// Where its points are measured from.
    pub origin: DVec3,
}

impl<P: Copy + Into<DVec3>> Draft<P> {
    /// Returns its number.
    #[inline]
    pub fn vertex(&mut self, point: P, color: Option<Color>) -> u32 {
        self.points.push((point, color.map_or([0; 4], |[r, g, b]| [r, g, b, 255])));
        self.points.len() as u32 - 1
    }

    #[inline]
    pub fn triangle(&mut self, corners: [u32; 3], sides: Sides) {
        self.triangles.push(corners);
        match self.runs.last_mut() {
            Some(run) if run.sides == sides => run.end += 1,
            _ => self.runs.push(Run { end: self.triangles.len(), sides }),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    pub fn finish(self) -> Result<Mesh> {
        let Self { points, mut triangles, runs, origin } = self;
        let (mut min, mut max) = (DVec3::INFINITY, DVec3::NEG_INFINITY);
        for (number, (point, _)) in (0..).zip(&points) {
            let point: DVec3 = (*point).into();
            if !point.abs().cmple(DVec3::splat(LARGEST)).all() {
                let triangle = triangles.iter().position(|corners| corners.contains(&number));
                bail!(
                    "triangle {} has a corner that is NaN, infinite or beyond ±{LARGEST:e}; \
                     repair or export it again",
                    triangle.unwrap_or(0) + 1
                );
            }
            (min, max) = (min.min(point), max.max(point));
        }
        if triangles.is_empty() {
            bail!("it holds no triangles; export it again as a mesh with faces");
        }
        let bounds = Aabb::new(origin + min, origin + max);
        // A power of two divides without rounding.
        let scale = (bounds.size().max_element() / 2.0).max(1e-30).log2().ceil().exp2();
        let (center, shrink) = (bounds.center() - origin, scale.recip());
        let stored = |(point, color): (P, _)| Vertex {
            position: ((point.into() - center) * shrink).as_vec3().to_array(),
            color,
        };
        let mut vertices: Vec<Vertex> = points.into_iter().map(stored).collect();
        vertices.shrink_to_fit();
        triangles.shrink_to_fit();
        Ok(Mesh { vertices, triangles, runs, bounds, scale })
    }
}

impl Mesh {
    /// From three corners for each triangle.
    pub fn new(corners: &[(DVec3, Option<Color>)]) -> Result<Self> {
        let mut draft = Draft::default();
        for triangle in corners.as_chunks().0 {
            let corners = triangle.map(|(point, color)| draft.vertex(point, color));
            draft.triangle(corners, Sides::Both);
        }
        draft.finish()
    }

    pub fn plain(points: &[DVec3]) -> Result<Self> {
        Self::new(&points.iter().map(|point| (*point, None)).collect::<Vec<_>>())
    }

    /// The default shape: 0.6 wide and high, in the plane z = 0.
    pub fn triangle() -> Result<Self> {
        Self::plain(&[[0.0, 0.3, 0.0], [-0.3, -0.3, 0.0], [0.3, -0.3, 0.0]].map(DVec3::from))
    }

    /// A cube of side 1. The faces are in the order +X, -X, +Y, -Y, +Z, -Z.
    pub fn cube(face_colors: Option<[Color; 6]>) -> Result<Self> {
        let square = [(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)];
        let corners = (0..6).flat_map(|face| {
            let [normal, across, up] = [0, 1, 2].map(|next| DVec3::AXES[(face / 2 + next) % 3]);
            let normal = if face % 2 == 0 { normal } else { -normal };
            square.map(|(x, y): (i32, i32)| {
                let corner = (normal + across * f64::from(x) + up * f64::from(y)) / 2.0;
                (corner, face_colors.map(|colors| colors[face]))
            })
        });
        Self::new(&corners.collect::<Vec<_>>())
    }

    /// Each triangle as a plate in the same colours, whose back lies `depth` further down z.
    pub fn thickened(&self, depth: f64) -> Result<Self> {
        let mut draft = Draft::default();
        // Each vertex is followed by its copy on the back.
        for Vertex { position, color } in &self.vertices {
            let front = self.local_from_stored().transform_point3(Vec3::from(*position).into());
            draft.points.extend([(front, *color), (front - DVec3::Z * depth, *color)]);
        }
        for (triangles, sides) in self.runs() {
            let sides = if sides == Sides::Neither { sides } else { Sides::Both };
            for [a, b, c] in triangles.iter().map(|corners| corners.map(|vertex| 2 * vertex)) {
                let walls =
                    [(a, b), (b, c), (c, a)].map(|(p, q)| [[q, p, p + 1], [q, p + 1, q + 1]]);
                for corners in walls.into_iter().flatten().chain([[a, b, c], [c + 1, b + 1, a + 1]])
                {
                    draft.triangle(corners, sides);
                }
            }
        }
        draft.finish()
    }

    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// The triangles in order, in runs that show the same sides.
    pub fn runs(&self) -> impl Iterator<Item = (&[[u32; 3]], Sides)> {
        let starts = std::iter::once(0).chain(self.runs.iter().map(|run| run.end));
        starts.zip(&self.runs).map(|(start, run)| (&self.triangles[start..run.end], run.sides))
    }

    pub fn sides(&self, triangle: usize) -> Sides {
        self.runs[self.runs.partition_point(|run| run.end <= triangle)].sides
    }

    /// Of every triangle, even a clear one.
    pub fn show_both_sides(&mut self) {
        self.runs = vec![Run { end: self.triangles.len(), sides: Sides::Both }];
    }

    /// A triangle's stored corners.
    pub fn stored(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].map(|corner| self.vertices[corner as usize].position.into())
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
        // Then the box stays a box, and no vertex need be looked at.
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
