//! The velocity of a camera, which one animation passes on to the next.

use glam::{DQuat, DVec3};

use crate::camera::{Camera, Projection};

/// The rate at which a camera changes.
///
/// Each component is scaled so that a value of 1 changes the image by a similar amount. They can
/// therefore be treated as one vector.
#[derive(Clone, Copy, Debug)]
pub struct CameraVelocity {
    /// The velocity of the target, in visible heights.
    target: DVec3,
    /// The rotation axis in world space, times the angular velocity in radians.
    rotation: DVec3,
    /// The rate of change of the logarithm of the distance.
    distance: f64,
    /// The rate of change of the logarithm of the lens's height, one unit from the eye.
    lens: f64,
}

impl CameraVelocity {
    /// Returns the average velocity between two cameras that are a short `interval` apart.
    pub fn between(from: &Camera, to: &Camera, interval: f64) -> Self {
        let rotation = to.pose.rotation() * from.pose.rotation().inverse();
        let change = Self {
            target: (to.pose.target - from.pose.target) / from.visible_height(),
            // For a small angle, a quaternion's vector part is the axis times half of the angle.
            rotation: rotation.xyz() * 2.0 * rotation.w.signum(),
            distance: (to.pose.distance / from.pose.distance).ln(),
            lens: (to.section_at(1.0).size.y / from.section_at(1.0).size.y).ln(),
        };
        change.scaled(1.0 / interval)
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self {
            target: self.target * factor,
            rotation: self.rotation * factor,
            distance: self.distance * factor,
            lens: self.lens * factor,
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            target: self.target + other.target,
            rotation: self.rotation + other.rotation,
            distance: self.distance + other.distance,
            lens: self.lens + other.lens,
        }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.target.dot(other.target)
            + self.rotation.dot(other.rotation)
            + self.distance * other.distance
            + self.lens * other.lens
    }

    pub fn stop_target(&mut self) {
        self.target = DVec3::ZERO;
    }

    pub fn stop_lens(&mut self) {
        self.lens = 0.0;
    }

    /// Moves `camera` at this velocity for `seconds`.
    ///
    /// If `level_axis` is given, the camera stays untilted. The rotation then changes only its two
    /// angles, and the polar angle changes by the part of the rotation that is about that axis.
    pub fn apply(self, camera: &mut Camera, seconds: f64, level_axis: Option<DVec3>) {
        let change = self.scaled(seconds);
        camera.pose.target += change.target * camera.visible_height();
        let pose = &mut camera.pose;
        pose.distance *= change.distance.exp();
        if let Some(right) = level_axis {
            pose.azimuth += change.rotation.dot(pose.up());
            pose.polar += change.rotation.dot(right);
        } else {
            pose.up_frame = (DQuat::from_scaled_axis(change.rotation) * pose.up_frame).normalize();
        }
        if change.lens != 0.0 {
            match camera.lens.projection {
                Projection::Perspective => camera.lens.scale_size(change.lens.exp()),
                Projection::Orthographic => camera.lens.zoom /= change.lens.exp(),
            }
        }
    }
}
