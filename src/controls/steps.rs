//! What a drag of so many pixels does to a camera: the formulas of orbit, pan and zoom.

use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3};

use super::{PanMode, RotateMode, Settings};
use crate::camera::{Camera, Projection};

/// One notch in leaves this share of the visible height, as in three.js.
const NOTCH: f64 = 0.95;
/// Trackpad scroll or middle drag that makes one notch.
pub(super) const PIXELS_PER_NOTCH: f64 = 100.0;

/// The spot that a zoom closes in on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Focus {
    pub pixel: DVec2,
    /// The depth of the surface there over the target's. A zoom keeps this ratio in perspective.
    pub depth_ratio: f64,
}

/// One change of the camera.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// Turns about `pivot`, or about the target.
    Orbit {
        drag: DVec2,
        pivot: Option<DVec3>,
    },
    Pan {
        drag: DVec2,
    },
    /// Multiplies the visible height by `factor`, about `focus` or about the target.
    Zoom {
        factor: f64,
        focus: Option<Focus>,
    },
}

impl Step {
    pub fn zoom(notches: f64, focus: Option<Focus>, settings: &Settings) -> Self {
        // Enough notches to cross every scale there is, and few enough to stay finite.
        let factor = NOTCH.powf((notches * settings.zoom_speed).clamp(-2000.0, 2000.0));
        Self::Zoom { factor, focus }
    }

    /// `anchor` is the centre of the pan limit.
    pub fn apply(self, camera: &mut Camera, settings: &Settings, anchor: DVec3) {
        let shift = match self {
            Self::Orbit { drag, pivot: None } => return turn(camera, drag, settings),
            Self::Orbit { drag, pivot: Some(pivot) } => turn_about(pivot, camera, drag, settings),
            Self::Pan { drag } => pan(camera, drag, settings),
            Self::Zoom { factor, focus } => zoom(camera, factor, focus, settings),
        };
        camera.pose.target = settings.limits.clamp_target(camera.pose.target + shift, anchor);
    }
}

/// A drag as long as the viewport is high makes one whole turn.
fn turn(camera: &mut Camera, drag: DVec2, settings: &Settings) {
    let per_pixel = TAU * settings.rotate_speed / camera.viewport.size().y;
    let angles = settings.rotate_axes.keep(drag) * per_pixel;
    let pose = &mut camera.pose;
    match settings.rotate {
        RotateMode::Orbit => {
            pose.azimuth = settings.limits.clamp_azimuth(pose.azimuth - angles.x);
            pose.polar = settings.limits.clamp_polar(pose.polar - angles.y);
        }
        RotateMode::Trackball => {
            let axes = pose.axes();
            let along = axes.x_axis * angles.x - axes.y_axis * angles.y;
            let turn = DQuat::from_scaled_axis(along.cross(axes.z_axis));
            pose.frame = (turn * pose.frame).normalize();
        }
    }
}

/// Turns, and returns the move of the target that keeps `pivot` where it was in view space.
fn turn_about(pivot: DVec3, camera: &mut Camera, drag: DVec2, settings: &Settings) -> DVec3 {
    let to_pivot = pivot - camera.pose.target;
    let in_view = camera.pose.axes().transpose() * to_pivot;
    turn(camera, drag, settings);
    to_pivot - camera.pose.axes() * in_view
}

/// The move of the target that makes the plane through it follow the pointer.
fn pan(camera: &Camera, drag: DVec2, settings: &Settings) -> DVec3 {
    let units_per_pixel = camera.window_at(camera.pose.distance).size / camera.viewport.size();
    let length = settings.pan_axes.keep(drag) * units_per_pixel * settings.pan_speed;
    let axes = camera.pose.axes();
    let upward = match settings.pan {
        PanMode::Screen => axes.y_axis,
        PanMode::Ground => camera.pose.up().cross(axes.x_axis),
    };
    // The camera goes against the drag, and a pixel's y points down.
    upward * length.y - axes.x_axis * length.x
}

/// Zooms, and returns the move of the target that keeps the focus under its pixel.
///
/// In perspective this shrinks eye and target toward the focus alike. So the eye closes the same
/// share of its gap to the surface at every notch, and never stalls at a target in mid-air.
fn zoom(camera: &mut Camera, factor: f64, focus: Option<Focus>, settings: &Settings) -> DVec3 {
    let before = *camera;
    camera.scale_view(factor);
    settings.limits.clamp_scale(camera);
    let Some(Focus { pixel, depth_ratio }) = focus else {
        return DVec3::ZERO;
    };
    let across = |camera: &Camera| camera.across(pixel, camera.pose.distance * depth_ratio);
    let sideways = settings.pan_axes.keep(across(&before) - across(camera));
    let backward = match camera.lens.projection {
        Projection::Perspective => {
            (before.pose.distance - camera.pose.distance) * (1.0 - depth_ratio)
        }
        Projection::Orthographic => 0.0,
    };
    camera.pose.axes() * sideways.extend(backward)
}
