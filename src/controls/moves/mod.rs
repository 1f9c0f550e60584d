//! The moves of a camera, and the formulas of a twist and a pan.

use glam::{DVec2, DVec3};

use super::ground::{Ground, laid_flat};
use super::limiter::{Cause, Limiter};
use super::zoom::{Focus, factor_of};
use super::{PanMode, Settings};
use crate::camera::Camera;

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
        Self::Zoom { factor: factor_of(notches * settings.zoom_speed), focus }
    }
}

/// How a move turned the camera, which its two ends cannot show.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Turn {
    /// The point that kept its place in the picture, if that is not the target.
    pub pivot: Option<DVec3>,
    /// A trackball's axis times its angle, in the pose's frame. It may pass half a turn.
    pub spin: DVec3,
}

/// Turns, and moves the target so that `pivot` stays where it was in view space. `turn` returns a
/// trackball's spin.
#[inline(always)]
pub(super) fn turn_about(
    pivot: Option<DVec3>,
    camera: &mut Camera,
    limiter: &Limiter<'_>,
    turn: impl FnOnce(&mut Camera) -> DVec3,
) -> Turn {
    let held = pivot.map(|pivot| (pivot - camera.pose.target, camera.pose.axes()));
    let frame = camera.pose.up_frame;
    let mut spin = turn(camera);
    let turned = camera.pose.up_frame;
    limiter.clamp(camera, Cause::Turn);
    if camera.pose.up_frame != turned {
        // The floor stopped it.
        let made = frame.inverse() * camera.pose.up_frame;
        spin = (made * made.w.signum()).to_scaled_axis();
    }
    if let Some((to_pivot, axes)) = held {
        camera.pose.target += to_pivot - camera.pose.axes() * (axes.transpose() * to_pivot);
        limiter.clamp(camera, Cause::Pan);
    }
    Turn { pivot, spin }
}

pub(super) fn twist(
    camera: &mut Camera,
    angle: f64,
    pixel: Option<DVec2>,
    limiter: &Limiter<'_>,
) -> Turn {
    let ground = pixel.and_then(|pixel| Some(Ground::of(camera)?.point_under(pixel)));
    let pivot = ground.map(|offset| camera.pose.target + offset);
    turn_about(pivot, camera, limiter, |camera| {
        camera.pose.azimuth -= angle;
        DVec3::ZERO
    })
}

/// The move of the target that makes the plane through it follow the pointer.
pub(super) fn pan(camera: &Camera, drag: DVec2, from: Option<DVec2>, settings: &Settings) -> DVec3 {
    let drag = settings.pan_axes.keep(drag);
    let units_per_pixel = camera.section_at(camera.pose.distance).size / camera.viewport.size();
    let (length, axes) = (drag * units_per_pixel, camera.pose.axes());
    // The camera goes against the drag, and a pixel's y points down.
    let on_screen = axes.y_axis * length.y - axes.x_axis * length.x;
    let shift = match settings.pan {
        PanMode::Screen => on_screen,
        PanMode::Grab if let Some(ground) = Ground::of(camera) => {
            let (grabbed, rest) = ground.drag(from.unwrap_or(camera.viewport.center()), drag);
            grabbed + laid_flat(on_screen * rest, &camera.pose)
        }
        PanMode::Ground | PanMode::Grab => laid_flat(on_screen, &camera.pose),
    };
    shift * settings.pan_speed
}
