//! Frustum culling of many spheres, four at a time.

use glam::{DVec3, DVec4, Vec3, Vec4, Vec4Swizzles};
use orbitlens::camera::{Frustum, Side};

/// `f32` rounds a distance by a few parts in ten million of its terms. Spheres and planes give
/// way by this much, so that rounding never drops what is in view.
const SLACK: f32 = 1e-6;

/// Spheres in blocks of four, each block as x, y, z and radius, one SIMD register apiece.
#[derive(Debug, Default)]
pub struct Spheres {
    blocks: Vec<[Vec4; 4]>,
    len: usize,
}

impl Spheres {
    pub fn push(&mut self, center: Vec3, radius: f32) {
        let (block, lane) = (self.len / 4, self.len % 4);
        if lane == 0 {
            // NaN fails every test, so an unused lane is never in view.
            self.blocks.push([Vec4::NAN; 4]);
        }
        let radius = radius + SLACK * (radius + center.abs().element_sum());
        for (register, value) in self.blocks[block].iter_mut().zip(center.extend(radius).to_array())
        {
            register[lane] = value;
        }
        self.len += 1;
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Lists the spheres that may be in view. Their centres are relative to `origin`.
    pub fn cull(&self, frustum: &Frustum, origin: DVec3, visible: &mut Vec<u32>) {
        let planes = planes(frustum).map(|plane| {
            let offset = plane.dot(origin.extend(1.0)) as f32;
            let plane = plane.xyz().as_vec3().extend(offset + SLACK * offset.abs());
            plane.to_array().map(Vec4::splat)
        });
        visible.clear();
        // Sixteen blocks fill one mask with no branch; only the survivors cost a step each.
        for (blocks, first) in self.blocks.chunks(16).zip((0..).step_by(64)) {
            let mut mask = 0_u64;
            for ([x, y, z, radius], shift) in blocks.iter().zip((0..).step_by(4)) {
                let inside = |[a, b, c, d]: &[Vec4; 4]| (a * x + b * y + c * z + d).cmpge(-*radius);
                let [left, right, bottom, top, near, far] = &planes;
                let all = inside(left)
                    & inside(right)
                    & inside(bottom)
                    & inside(top)
                    & inside(near)
                    & inside(far);
                mask |= u64::from(all.bitmask()) << shift;
            }
            while mask != 0 {
                visible.push(first + mask.trailing_zeros());
                mask &= mask - 1;
            }
        }
    }
}

/// The six planes. In place of an infinite far plane stands one that everything is inside.
pub fn planes(frustum: &Frustum) -> [DVec4; 6] {
    [Side::Left, Side::Right, Side::Bottom, Side::Top, Side::Near, Side::Far]
        .map(|side| frustum.plane(side).unwrap_or(DVec4::W))
}
