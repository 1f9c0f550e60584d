//! The moves of a camera, and the formulas of pan and zoom.

use glam::{DVec2, DVec3};

use super::fence::{Fence, Mover};
use super::{PanMode, Settings};
use crate::camera::{Camera, Pose, Projection};

/// One notch in leaves this share of the visible height, as in three.js.
const NOTCH: f64 = 0.95;
/// Trackpad scroll or middle drag that makes one notch.
pub(super) const PIXELS_PER_NOTCH: f64 = 100.0;
/// Ground that is more times further than the target counts as the horizon. A pixel there would
/// throw the camera out of sight.
const HORIZON: f64 = 100.0;

/// The spot that a zoom closes in on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Focus {
    pub pixel: DVec2,
    /// The depth of the surface there over the target's, if there is one. A zoom keeps this ratio
    /// in perspective.
    pub surface: Option<f64>,
}

/// One change of the camera.
#[derive(Clone, Copy, Debug)]
pub(super) enum CameraMove {
    /// Turns about `pivot`, or about the target.
    Orbit { drag: DVec2, pivot: Option<DVec3> },
    /// Lowers the azimuth, about the ground under `pixel` or about the target.
    Twist { angle: f64, pixel: Option<DVec2> },
    /// A drag that starts at `from`, or in the middle.
    Pan { drag: DVec2, from: Option<DVec2> },
    /// Moves the target by this much.
    Slide(DVec3),
    /// Multiplies the visible height by `factor`, about `focus` or about the target.
    Zoom { factor: f64, focus: Option<Focus> },
}

impl CameraMove {
    pub fn zoom(notches: f64, focus: Option<Focus>, settings: &Settings) -> Self {
        // Enough notches to cross every scale there is, and few enough to stay finite.
        let factor = NOTCH.powf((notches * settings.zoom_speed).clamp(-2000.0, 2000.0));
        Self::Zoom { factor, focus }
    }
}

/// Turns, and moves the target so that `pivot` stays where it was in view space.
#[inline(always)]
pub(super) fn turn_about(
    pivot: Option<DVec3>,
    camera: &mut Camera,
    fence: &Fence<'_>,
    turn: impl FnOnce(&mut Camera),
) {
    let held = pivot.map(|pivot| (pivot - camera.pose.target, camera.pose.axes()));
    turn(camera);
    fence.hold(camera, Mover::Turn);
    if let Some((to_pivot, axes)) = held {
        camera.pose.target += to_pivot - camera.pose.axes() * (axes.transpose() * to_pivot);
        fence.hold(camera, Mover::Pan);
    }
}

pub(super) fn twist(
    camera: &mut Camera,
    angle: f64,
    pixel: Option<DVec2>,
    settings: &Settings,
    fence: &Fence<'_>,
) {
    let ground = pixel.and_then(|pixel| on_ground(camera, pixel));
    let pivot = ground.map(|offset| camera.pose.target + offset);
    let angle = settings.rotate_axes.keep(DVec2::X * angle).x;
    turn_about(pivot, camera, fence, |camera| camera.pose.azimuth -= angle);
}

/// From the target to the ground under a pixel. The ground is the plane through the target, across up.
fn on_ground(camera: &Camera, pixel: DVec2) -> Option<DVec3> {
    let (distance, up) = (camera.pose.distance, camera.pose.real_up());
    let [at_eye, at_target] = [0.0, distance].map(|depth| camera.offset_from_target(pixel, depth));
    let along = at_target - at_eye;
    let ratio = -at_eye.dot(up) / along.dot(up);
    let seen = match camera.lens.projection {
        Projection::Perspective => ratio > 1e-9 && ratio < HORIZON,
        Projection::Orthographic => along.dot(up).abs() > distance / HORIZON,
    };
    seen.then(|| at_eye + along * ratio)
}

/// The move of the target that makes the plane through it follow the pointer.
pub(super) fn pan(camera: &Camera, drag: DVec2, from: Option<DVec2>, settings: &Settings) -> DVec3 {
    let drag = settings.pan_axes.keep(drag);
    if settings.pan == PanMode::Grab {
        let from = from.unwrap_or(camera.viewport.middle());
        if let [Some(held), Some(now)] = [from, from + drag].map(|pixel| on_ground(camera, pixel)) {
            return (held - now) * settings.pan_speed;
        }
    }
    let units_per_pixel = camera.window_at(camera.pose.distance).size / camera.viewport.size();
    let length = drag * units_per_pixel * settings.pan_speed;
    let axes = camera.pose.axes();
    // The camera goes against the drag, and a pixel's y points down.
    let shift = axes.y_axis * length.y - axes.x_axis * length.x;
    if settings.pan == PanMode::Screen { shift } else { laid_flat(shift, &camera.pose) }
}

/// Lays a move across the screen down on the ground, about the screen's level line.
fn laid_flat(shift: DVec3, pose: &Pose) -> DVec3 {
    let level = if pose.frame == pose.level() { *pose } else { pose.in_frame(pose.level()) }.axes();
    let onward = pose.real_up().cross(level.x_axis);
    level.x_axis * shift.dot(level.x_axis) + onward * shift.dot(level.y_axis)
}

/// Zooms, and returns the move of the target that keeps the focus under its pixel.
///
/// In perspective this shrinks eye and target toward the focus alike. So the eye closes the same
/// share of its gap to the surface at every notch, and never stalls at a target in mid-air.
pub(super) fn zoom(
    camera: &mut Camera,
    factor: f64,
    focus: Option<Focus>,
    settings: &Settings,
    fence: &Fence<'_>,
) -> DVec3 {
    let before = *camera;
    camera.scale_view(factor);
    fence.hold_scale(camera);
    let (axes, distance, up) = (camera.pose.axes(), camera.pose.distance, camera.pose.real_up());
    let perspective = camera.lens.projection == Projection::Perspective;
    // Each notch that the least distance refused goes as far as the last one that it allowed.
    let refused = (before.pose.distance * factor / distance).log(NOTCH);
    let through = settings.zoom_through && perspective && factor < 1.0 && refused > 1e-9;
    let onward = if through { distance * (1.0 - NOTCH) * refused.min(2000.0) } else { 0.0 };
    let Some(Focus { pixel, surface }) = focus else { return -axes.z_axis * onward };

    // Over empty space, a camera that walks on the ground closes in on the ground.
    let walks = settings.pan != PanMode::Screen && (surface.is_none() || !perspective);
    let ground = on_ground(&before, pixel).filter(|_| walks);
    let ground_ratio = ground.map(|offset| 1.0 - offset.dot(axes.z_axis) / before.pose.distance);
    let ratio = surface.or(ground_ratio).unwrap_or(1.0);
    let across = |camera: &Camera| camera.across(pixel, camera.pose.distance * ratio);
    let sideways = settings.pan_axes.keep(across(&before) - across(camera));
    let mut shift = axes * sideways.extend((before.pose.distance - distance) * (1.0 - ratio));
    if walks && (perspective || settings.pan == PanMode::Grab || shift.dot(up) < 0.0) {
        // The target does not sink into the ground. In a box, a move along the line of sight is free.
        let way = if ground.is_some() && !perspective { axes.z_axis } else { up };
        shift -= way * shift.dot(up) / way.dot(up);
    }
    let aside = settings.pan_axes.keep(camera.across(pixel, onward) * f64::from(through));
    shift + axes * aside.extend(-onward)
}
