//! The nearest thing along a ray, through a bounding volume hierarchy.

use glam::{DVec3, Vec3};
use obvhs::bvh2::Bvh2;
use obvhs::ploc::{PlocBuilder, PlocSearchDistance, SortPrecision};
use orbitlens::camera::Ray;

/// Boxes are this much larger than their contents, to cover the ray's rounding to `f32`.
const PADDING: f32 = 2e-6;

/// A tree of boxes that lie within the cube -1..1. It only narrows the search: the exact test is
/// the caller's, in `f64`.
pub struct Bvh(Bvh2);

impl Bvh {
    /// Takes each item's lowest and highest corner.
    pub fn new(boxes: impl Iterator<Item = (Vec3, Vec3)>) -> Self {
        let pad = |(min, max): (Vec3, Vec3)| {
            obvhs::aabb::Aabb::new((min - PADDING).into(), (max + PADDING).into())
        };
        let boxes: Vec<_> = boxes.map(pad).collect();
        let items = (0..boxes.len() as u32).collect();
        let mut builder = PlocBuilder::with_capacity(boxes.len());
        Self(builder.build(PlocSearchDistance::Minimum, &boxes, items, SortPrecision::U64, 0))
    }

    pub fn of_triangles(triangles: impl Iterator<Item = [Vec3; 3]>) -> Self {
        Self::new(triangles.map(|[a, b, c]| (a.min(b).min(c), a.max(b).max(c))))
    }

    /// Calls `test` for each item that the ray may hit first. `test` returns the ray parameter of
    /// the nearest hit so far, and boxes beyond it are skipped.
    pub fn visit(&self, ray: Ray, mut test: impl FnMut(usize) -> f64) {
        // Start just outside the cube, so that a distant eye costs no precision.
        let speed = ray.direction.length();
        let skip = (-ray.origin.dot(ray.direction) / (speed * speed) - 2.0 / speed).max(0.0);
        let (origin, direction) = (ray.at(skip).as_vec3(), (ray.direction / speed).as_vec3());
        if !(origin.length() < 3.0 && direction.is_finite()) {
            return;
        }
        let rounded = obvhs::ray::Ray::new_inf(origin.into(), direction.into());
        self.0.ray_traverse(rounded, &mut obvhs::ray::RayHit::none(), |_, slot| {
            let nearest = test(self.0.primitive_indices[slot] as usize);
            ((nearest - skip) * speed) as f32 + PADDING
        });
    }
}

/// The ray parameter at which a ray meets a triangle, from either side (Möller and Trumbore).
pub fn hit_triangle(ray: Ray, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    // A ray along the edge between two triangles must not slip through.
    const EDGE: f64 = 1e-9;
    let (ab, ac, from_a) = (b - a, c - a, ray.origin - a);
    let (p, q) = (ray.direction.cross(ac), from_a.cross(ab));
    let [u, v, t] =
        (DVec3::new(from_a.dot(p), ray.direction.dot(q), ac.dot(q)) / ab.dot(p)).to_array();
    (u >= -EDGE && v >= -EDGE && u + v <= 1.0 + EDGE && t >= 0.0).then_some(t)
}
