//! Frustum culling of bounding spheres and bounding boxes.

use glam::{DAffine3, DVec3, DVec4, Vec3, Vec4, Vec4Swizzles};
use orbitlens::camera::{Aabb, Frustum, Side};

use super::part::Part;

/// Spheres and frustum planes are enlarged by this fraction. It is larger than the relative error
/// of `f32` (about 1e-7), so rounding never culls a visible object.
const TOLERANCE: f32 = 1e-6;

/// Bounding spheres, stored so that SIMD instructions can test four at a time.
#[derive(Debug, Default)]
pub struct Spheres {
    /// Each block holds four spheres as four vectors: all x, all y, all z and all radii.
    blocks: Vec<[Vec4; 4]>,
    len: usize,
}

impl Spheres {
    /// Returns one sphere for each copy of each part, with its centre relative to `origin`.
    pub fn around(parts: &[Part], origin: DVec3) -> Self {
        let mut spheres = Self::default();
        for part in parts {
            let center = part.bounds.center() - origin;
            let radius = part.bounds.size().length() / 2.0;
            for offset in part.repeat.offsets() {
                spheres.push((center + offset).as_vec3(), radius as f32);
            }
        }
        spheres
    }

    fn push(&mut self, center: Vec3, radius: f32) {
        let block = self.len / 4;
        let lane = self.len % 4;
        if lane == 0 {
            // Every comparison with NaN is false, so an unused lane is never reported as visible.
            self.blocks.push([Vec4::NAN; 4]);
        }
        let radius = radius + TOLERANCE * (radius + center.abs().element_sum());
        let values = center.extend(radius).to_array();
        for (vector, value) in self.blocks[block].iter_mut().zip(values) {
            vector[lane] = value;
        }
        self.len += 1;
    }

    /// Fills `visible` with the indices of the spheres that may intersect the frustum.
    ///
    /// `origin` must be the point that was passed to [`Self::around`].
    pub fn cull(&self, frustum: &Frustum, origin: DVec3, visible: &mut Vec<u32>) {
        let [left, right, bottom, top, near, far] = planes(frustum).map(|plane| {
            let offset = plane.dot(origin.extend(1.0)) as f32;
            let plane = plane.xyz().as_vec3().extend(offset + TOLERANCE * offset.abs());
            plane.to_array().map(Vec4::splat)
        });
        visible.clear();
        // The results of 16 blocks (64 spheres) are collected in one bit mask, without branching.
        for (blocks, first_index) in self.blocks.chunks(16).zip((0..).step_by(64)) {
            let mut mask = 0_u64;
            for ([x, y, z, radius], shift) in blocks.iter().zip((0..).step_by(4)) {
                let inside = |[a, b, c, d]: &[Vec4; 4]| (a * x + b * y + c * z + d).cmpge(-*radius);
                let inside_all = inside(&left)
                    & inside(&right)
                    & inside(&bottom)
                    & inside(&top)
                    & inside(&near)
                    & inside(&far);
                mask |= u64::from(inside_all.bitmask()) << shift;
            }
            while mask != 0 {
                visible.push(first_index + mask.trailing_zeros());
                // Clear the lowest set bit.
                mask &= mask - 1;
            }
        }
    }
}

/// Tests translated copies of one oriented bounding box against the planes of a frustum.
pub struct BoxTest {
    /// The centre of the box in world space, before the translation.
    center: DVec3,
    /// Each plane, with the distance that the box extends from its centre along the plane's normal.
    planes: [(DVec4, f64); 6],
}

impl BoxTest {
    pub fn new(planes: [DVec4; 6], local_bounds: Aabb, world_from_local: DAffine3) -> Self {
        let planes = planes.map(|plane| {
            let local_normal = world_from_local.matrix3.transpose() * plane.xyz();
            (plane, local_normal.abs().dot(local_bounds.size() / 2.0))
        });
        Self { center: world_from_local.transform_point3(local_bounds.center()), planes }
    }

    /// Returns false if the box, translated by `offset`, is completely outside one of the planes.
    pub fn may_be_visible(&self, offset: DVec3) -> bool {
        let center = self.center + offset;
        // A box that only touches a plane counts as visible, despite `f64` rounding.
        let tolerance = 1e-12 * center.abs().element_sum();
        let center = center.extend(1.0);
        self.planes.iter().all(|(plane, extent)| plane.dot(center) + extent >= -tolerance)
    }
}

/// Returns the six planes of a frustum.
///
/// An infinite far plane is represented by (0, 0, 0, 1), which has every point on its inner side.
pub fn planes(frustum: &Frustum) -> [DVec4; 6] {
    [Side::Left, Side::Right, Side::Bottom, Side::Top, Side::Near, Side::Far]
        .map(|side| frustum.plane(side).unwrap_or(DVec4::W))
}
