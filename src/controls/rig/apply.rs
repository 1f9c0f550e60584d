//! Applies one move to a camera, by combining a formula from `moves/` with the limits.

use glam::DVec3;

use super::limiter::{Cause, Limiter};
use crate::camera::{Camera, Pose, Projection, Rotation};
use crate::controls::moves::{
    Anchor, CameraMove, orbit, pan_offset, pivot_offset, target_toward_surface, zoom_offset,
};
use crate::controls::settings::Settings;

/// Applies `camera_move` to `camera`, and then enforces the limits.
///
/// If the move is a rotation, this returns the point that the camera rotated around, and a
/// trackball's rotation vector. Smoothing needs both to move the displayed camera along the same
/// path.
#[inline(always)]
pub fn apply_move(
    camera: &mut Camera,
    camera_move: CameraMove,
    settings: &Settings,
    limiter: &Limiter,
) -> Option<Rotation> {
    match camera_move {
        CameraMove::Orbit { delta, pivot } => {
            let (pose, spin) = orbit(camera, delta, settings);
            return Some(rotate(camera, pose, Rotation { pivot, spin }, limiter));
        }
        CameraMove::Twist { angle, pivot } => {
            let pose = Pose { azimuth: camera.pose.azimuth - angle, ..camera.pose };
            return Some(rotate(camera, pose, Rotation { pivot, spin: DVec3::ZERO }, limiter));
        }
        CameraMove::Pan { delta, from, surface } => {
            let offset = pan_offset(camera, delta, from, surface, settings);
            translate(camera, offset, limiter);
        }
        CameraMove::Translate(offset) => translate(camera, offset, limiter),
        CameraMove::Zoom { factor, anchor } => zoom(camera, factor, anchor, settings, limiter),
    }
    None
}

fn zoom(
    camera: &mut Camera,
    factor: f64,
    anchor: Option<Anchor>,
    settings: &Settings,
    limiter: &Limiter,
) {
    let before = *camera;
    camera.scale_view(factor);
    limiter.clamp_scale(camera);
    camera.pose.target += zoom_offset(&before, camera, factor, anchor, settings);
    if settings.surface_anchor
        && settings.allows_free_pan()
        && camera.lens.projection == Projection::Orthographic
        && let Some(point) = anchor.and_then(|anchor| anchor.position())
    {
        let pose = target_toward_surface(&before, camera, point);
        if limiter.allows_target(pose.target) {
            camera.pose = pose;
        }
    }
    limiter.clamp(camera, Cause::Zoom(&before.pose));
}

fn translate(camera: &mut Camera, offset: DVec3, limiter: &Limiter) {
    camera.pose.target += offset;
    limiter.clamp(camera, Cause::Pan);
}

/// Rotates `camera` toward `pose`, as far as the limits allow.
///
/// `rotation` describes the requested rotation. The result describes the rotation that was applied.
#[inline(always)]
fn rotate(camera: &mut Camera, pose: Pose, mut rotation: Rotation, limiter: &Limiter) -> Rotation {
    let before = camera.pose;
    camera.pose = pose;
    limiter.clamp(camera, Cause::Rotation);
    if camera.pose.up_frame != pose.up_frame {
        // The limiter stopped a trackball rotation early, because the eye reached its minimum
        // height (the floor). Compute the part of the rotation that was applied.
        let allowed = before.up_frame.inverse() * camera.pose.up_frame;
        rotation.spin = (allowed * allowed.w.signum()).to_scaled_axis();
    }
    if let Some(pivot) = rotation.pivot {
        let offset = pivot_offset(&before, &camera.pose, pivot);
        translate(camera, offset, limiter);
    }
    rotation
}
