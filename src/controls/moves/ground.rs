//! The ground: the plane through the target, across the real up.
//!
//! Toward the horizon one pixel covers ever more of it, without bound. So the ground that a pointer
//! can take hold of ends at a line a little below the horizon, and every move that uses the ground
//! gets it from here.

use glam::{DVec2, DVec3};

use crate::camera::{Camera, DIRECTION_TOLERANCE, Pose, Projection};

/// In perspective the ground ends where lines of sight fall less than this, about 2.3° below the
/// horizon. Lower would let a pixel go further; higher would lose ground that is plain to see.
const LEAST_SLOPE: f64 = 1.0 / 25.0;
/// A box has no horizon. A pixel covers 1 / slope of its own size everywhere, and at most 50 times.
const LEAST_SLOPE_IN_BOX: f64 = 1.0 / 50.0;

/// The ground as one camera sees it, from above or from below. Points count from the target.
pub(super) struct Ground<'a> {
    camera: &'a Camera,
    /// From the eye's side of the ground to the other.
    down: DVec3,
    /// The eye's height over the ground.
    height: f64,
    /// [`Self::fall`] at the ground's end.
    least_fall: f64,
}

impl<'a> Ground<'a> {
    /// `None` if it is seen edge on.
    pub fn of(camera: &'a Camera) -> Option<Self> {
        let (pose, up) = (camera.pose, camera.pose.real_up());
        let cosine = pose.axes().z_axis.dot(up);
        let (least_slope, edge_on) = match camera.lens.projection {
            Projection::Orthographic => (LEAST_SLOPE_IN_BOX, LEAST_SLOPE_IN_BOX),
            // A level view has a cosine of 0, but for rounding.
            Projection::Perspective => (LEAST_SLOPE, DIRECTION_TOLERANCE),
        };
        let (down, height) = (-up * cosine.signum(), pose.distance * cosine.abs());
        let least_fall = pose.distance * least_slope;
        (cosine.abs() > edge_on).then_some(Self { camera, down, height, least_fall })
    }

    /// The depth of the ground under a pixel over the target's, in perspective. Beyond the ground's
    /// end it stays what it was there, or 1 if that is more.
    pub fn depth_ratio(&self, pixel: DVec2) -> f64 {
        self.height / self.fall(pixel).max(self.least_fall.min(self.height))
    }

    /// The point under a pixel, or beyond the ground's end one that is as deep as that end.
    pub fn point_under(&self, pixel: DVec2) -> DVec3 {
        let (start, along) = self.line_of_sight(pixel);
        let ratio = match self.camera.lens.projection {
            Projection::Orthographic => -start.dot(self.down) / self.height,
            Projection::Perspective => self.depth_ratio(pixel),
        };
        (start + along * ratio).reject_from_normalized(self.down)
    }

    /// The move of the target that keeps a point of the ground under the pointer, and the share of
    /// the drag that lay beyond the ground's end. The cut is exact, so the sum over a drag's
    /// pieces does not depend on how many there are.
    pub fn drag(&self, from: DVec2, drag: DVec2) -> (DVec3, f64) {
        let [start, end] = [from, from + drag].map(|pixel| self.fall(pixel) - self.least_fall);
        let (enters, leaves) = match (start >= 0.0, end >= 0.0) {
            (true, true) => (0.0, 1.0),
            (true, false) => (0.0, start / (start - end)),
            (false, true) => (start / (start - end), 1.0),
            (false, false) => return (DVec3::ZERO, 1.0),
        };
        let [held, now] = [enters, leaves].map(|share| self.point_under(from + drag * share));
        (held - now, 1.0 - (leaves - enters))
    }

    /// Where a pixel's line of sight starts, and its way to the target's depth.
    fn line_of_sight(&self, pixel: DVec2) -> (DVec3, DVec3) {
        let depths = [0.0, self.camera.pose.distance];
        let [start, end] = depths.map(|depth| self.camera.offset_from_target(pixel, depth));
        (start, end - start)
    }

    /// How far a pixel's line of sight has fallen at the target's depth. It is 0 on the horizon.
    fn fall(&self, pixel: DVec2) -> f64 {
        self.line_of_sight(pixel).1.dot(self.down)
    }
}

/// Lays a move across the screen down on the ground, about the screen's level line.
pub(super) fn laid_flat(shift: DVec3, pose: &Pose) -> DVec3 {
    let level = pose.leveled().axes();
    let onward = pose.real_up().cross(level.x_axis);
    level.x_axis * shift.dot(level.x_axis) + onward * shift.dot(level.y_axis)
}
