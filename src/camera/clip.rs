//! The near and far planes in force, which are not always the ones that the lens was given.

use super::{Aabb, Camera, DEFAULT_PLANE_RATIO, Projection};

/// Room left round the scene, as a share of its depth or size, so that rounding cuts nothing.
const MARGIN: f64 = 0.02;
/// Planes that make way for the target stay this many times nearer and further than it is.
const TARGET_ROOM: f64 = 10.0;

impl Camera {
    #[inline]
    pub(crate) fn clip_planes(&self) -> (f64, f64) {
        let planes = self.possible_planes();
        let planes =
            if self.lens.has_automatic_planes.0 { self.clear_of_target(planes) } else { planes };
        self.auto_clip.map_or(planes, |scene| self.clear_of_scene(planes, scene))
    }

    /// After a projection switch, the lens may hold a plane that only the other projection can
    /// have. A stand-in takes its place until the switch back.
    fn possible_planes(&self) -> (f64, f64) {
        let (near, far, distance) = (self.lens.near, self.lens.far, self.pose.distance);
        let distant = DEFAULT_PLANE_RATIO * distance.max(near);
        match self.lens.projection {
            Projection::Perspective if far <= 0.0 => (distance / DEFAULT_PLANE_RATIO, distant),
            Projection::Perspective if near < super::MIN_LENGTH => {
                (distance.min(far) / DEFAULT_PLANE_RATIO, far)
            }
            Projection::Orthographic if far.is_infinite() => (near, distant),
            _ => (near, far),
        }
    }

    /// When far moves out, near moves with it, or the target would lose its digits of depth.
    fn clear_of_target(&self, (near, far): (f64, f64)) -> (f64, f64) {
        let distance = self.pose.distance;
        // Every frame comes this way, and the usual one should need no division.
        let (most_near, least_far) = (distance * TARGET_ROOM.recip(), distance * TARGET_ROOM);
        if near <= most_near && far >= least_far {
            return (near, far);
        }
        let moved_out = if far > 0.0 { near * (least_far / far).max(1.0) } else { near };
        (moved_out.min(most_near), far.max(least_far))
    }

    fn clear_of_scene(&self, (mut near, mut far): (f64, f64), scene: Aabb) -> (f64, f64) {
        let middle = self.pose.depth_of(scene.center());
        let reach = scene.reach(self.pose.axes().z_axis);
        let (front, back) = (middle - reach, middle + reach);
        let margin = MARGIN * scene.size().length().max(back.abs());
        if back > far {
            far = back + margin;
        }
        match self.lens.projection {
            Projection::Orthographic if front < near => near = front - margin,
            Projection::Perspective if front < near && back > 0.0 => {
                near = near.min((front * (1.0 - MARGIN)).max(self.closest_near(back)));
            }
            _ => {}
        }
        (near, far)
    }

    /// With the eye inside the scene, no near plane is close enough, and a closer one costs depth
    /// precision. It follows the target in, down to what a 32-bit depth can hold apart from `back`.
    fn closest_near(&self, back: f64) -> f64 {
        // As shares of `back`. Reversed Z keeps its digits over a far wider range.
        let (usual, least) = if self.lens.reversed_z { (1e-6, 1e-12) } else { (1e-4, 1e-6) };
        (self.pose.distance / TARGET_ROOM).clamp(back * least, back * usual)
    }
}
