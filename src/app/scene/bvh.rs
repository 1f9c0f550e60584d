//! Ray tests: a bounding volume hierarchy (BVH), and the intersection of a ray with a triangle.

use glam::{DVec3, Vec3};
use obvhs::bvh2::Bvh2;
use obvhs::ploc::{PlocBuilder, PlocSearchDistance, SortPrecision};
use orbitlens::camera::Ray;

/// Each box is enlarged by this distance, because the ray is rounded to `f32` for the traversal.
const PADDING: f32 = 2e-6;

/// A tree of bounding boxes. All coordinates must be in the range -1 to 1.
///
/// The tree only finds candidates. The caller does the exact intersection test, in `f64`.
pub struct Bvh(Bvh2);

impl Bvh {
    /// Builds the tree from the minimum and maximum corner of each item's bounding box.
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

    /// Calls `test` with the index of each item that the ray may hit.
    ///
    /// `test` returns the ray parameter of the nearest hit so far. Boxes beyond that are skipped.
    pub fn visit(&self, ray: Ray, mut test: impl FnMut(usize) -> f64) {
        // Move the ray's origin to just outside the tree. A distant origin would lose precision
        // when it is rounded to `f32`.
        let length = ray.direction.length();
        let closest_to_center = -ray.origin.dot(ray.direction) / (length * length);
        let skipped = (closest_to_center - 2.0 / length).max(0.0);
        let origin = ray.at(skipped).as_vec3();
        let direction = (ray.direction / length).as_vec3();
        let may_hit = origin.length() < 3.0 && direction.is_finite();
        if !may_hit {
            return;
        }
        let rounded = obvhs::ray::Ray::new_inf(origin.into(), direction.into());
        self.0.ray_traverse(rounded, &mut obvhs::ray::RayHit::none(), |_, slot| {
            let nearest = test(self.0.primitive_indices[slot] as usize);
            ((nearest - skipped) * length) as f32 + PADDING
        });
    }
}

/// Returns the ray parameter at which a ray hits either side of a triangle.
///
/// This is the Möller–Trumbore algorithm.
pub fn hit_triangle(ray: Ray, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    // Without a tolerance, a ray through the edge between two triangles could miss both.
    const TOLERANCE: f64 = 1e-9;
    let ab = b - a;
    let ac = c - a;
    let from_a = ray.origin - a;
    let p = ray.direction.cross(ac);
    let q = from_a.cross(ab);
    let determinant = ab.dot(p);
    // u and v are the barycentric coordinates of the intersection.
    let u = from_a.dot(p) / determinant;
    let v = ray.direction.dot(q) / determinant;
    let t = ac.dot(q) / determinant;
    let is_inside = u >= -TOLERANCE && v >= -TOLERANCE && u + v <= 1.0 + TOLERANCE;
    (is_inside && t >= 0.0).then_some(t)
}
