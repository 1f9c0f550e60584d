//! The formula for orbiting.

use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3};

use crate::camera::{Camera, Pose};
use crate::controls::settings::{RotateMode, Settings};

/// Returns the camera's pose after a drag of `delta` pixels, and a rotation vector.
///
/// In trackball mode, the vector describes the rotation that the drag caused. Its direction is the
/// rotation axis, and its length is the angle in radians. In orbit mode, the vector is zero.
///
/// If `rotate_speed` is 1, a drag across the full height of the viewport rotates the camera by
/// 360°.
#[inline(always)]
pub fn orbit(camera: &Camera, delta: DVec2, settings: &Settings) -> (Pose, DVec3) {
    let radians_per_pixel = TAU * settings.rotate_speed / camera.viewport.size().y;
    let delta = settings.invert_axes.negate(settings.rotate_axes.filter(delta));
    let angles = delta * radians_per_pixel;
    let mut pose = camera.pose;
    match settings.rotate {
        RotateMode::Orbit => {
            pose.azimuth -= angles.x;
            pose.polar -= angles.y;
            (pose, DVec3::ZERO)
        }
        // A trackball does not change the azimuth or the polar angle. Instead it rotates
        // `up_frame`, the coordinate frame in which those angles are measured. The rotation axis is
        // perpendicular to both the drag and the line of sight.
        RotateMode::Trackball => {
            let axes = pose.axes();
            let drag_in_world = axes.x_axis * angles.x - axes.y_axis * angles.y;
            let spin = pose.up_frame.inverse() * drag_in_world.cross(axes.z_axis);
            pose.up_frame = (pose.up_frame * DQuat::from_scaled_axis(spin)).normalize();
            (pose, spin)
        }
    }
}

/// Returns the translation that converts a rotation around the target into one around `pivot`.
///
/// `before` and `after` are the poses before and after the rotation around the target. After the
/// translation, the pivot has the same position in view space as it had before the rotation.
pub fn pivot_offset(before: &Pose, after: &Pose, pivot: DVec3) -> DVec3 {
    let to_pivot = pivot - before.target;
    to_pivot - after.axes() * (before.axes().transpose() * to_pivot)
}
