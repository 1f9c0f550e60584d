//! The formula of a zoom.

use glam::{DVec2, DVec3};

use super::ground::Ground;
use super::limiter::Limiter;
use super::{PanMode, Settings};
use crate::camera::{Camera, Projection};

/// One notch in leaves this share of the visible height, as in three.js.
const NOTCH: f64 = 0.95;
/// Enough notches to cross every scale there is, and few enough to stay finite.
const MOST_NOTCHES: f64 = 2000.0;
/// Trackpad scroll or middle drag that makes one notch.
pub(super) const PIXELS_PER_NOTCH: f64 = 100.0;

/// The spot that a zoom closes in on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Focus {
    pub pixel: DVec2,
    /// What the host found there.
    pub surface: Option<DVec3>,
}

/// What so many notches in leave of the visible height.
pub(super) fn factor_of(notches: f64) -> f64 {
    NOTCH.powf(notches.clamp(-MOST_NOTCHES, MOST_NOTCHES))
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
    limiter: &Limiter<'_>,
) -> DVec3 {
    let before = *camera;
    camera.scale_view(factor);
    limiter.clamp_scale(camera);
    let refused =
        if settings.zoom_through { refused_notches(factor, &before, camera) } else { 0.0 };
    let (axes, distance) = (camera.pose.axes(), camera.pose.distance);
    let Some(focus) = focus else {
        return -axes.z_axis * distance * travel_past_limit(refused, 1.0);
    };

    let depth = FocusDepth::of(focus, &before, settings);
    // Across the line of sight the focus keeps its pixel, and along it, its share of the distance.
    let across = |camera: &Camera| camera.view_xy(focus.pixel, camera.pose.distance * depth.ratio);
    let sideways = settings.pan_axes.keep(across(&before) - across(camera));
    let shift = axes * sideways.extend((before.pose.distance - distance) * (1.0 - depth.ratio));
    let nears_surface = depth.is_surface && camera.lens.projection == Projection::Perspective;
    let stays_on_ground = settings.pan != PanMode::Screen && !nears_surface;
    let shift = if stays_on_ground { kept_on_ground(shift, &before, settings) } else { shift };
    if refused == 0.0 {
        return shift;
    }
    let ahead = distance * depth.travel(refused);
    shift + axes * settings.pan_axes.keep(camera.view_xy(focus.pixel, ahead)).extend(-ahead)
}

/// The notches of a zoom in that the least distance kept a perspective from making.
fn refused_notches(factor: f64, before: &Camera, after: &Camera) -> f64 {
    let zooms_in = after.lens.projection == Projection::Perspective && factor < 1.0;
    let refused = (before.pose.distance * factor / after.pose.distance).log(NOTCH);
    // A billionth of a notch is rounding.
    if zooms_in && refused > 1e-9 { refused.min(MOST_NOTCHES) } else { 0.0 }
}

/// How deep the focus lies.
struct FocusDepth {
    /// Its depth over the target's, which a zoom keeps.
    ratio: f64,
    is_surface: bool,
}

impl FocusDepth {
    /// Over empty space, a camera that pans over the ground closes in on the ground, and any other
    /// on the plane through the target.
    fn of(focus: Focus, camera: &Camera, settings: &Settings) -> Self {
        let surface = focus.surface.map(|point| camera.pose.depth_of(point) / camera.pose.distance);
        if let Some(ratio) = surface.filter(|ratio| *ratio > 0.0) {
            return Self { ratio, is_surface: true };
        }
        let pans_over_ground = settings.pan != PanMode::Screen && settings.pans_freely();
        let ground = Ground::of(camera).filter(|_| pans_over_ground);
        let ratio = ground.map_or(1.0, |ground| ground.depth_ratio(focus.pixel));
        Self { ratio, is_surface: false }
    }

    /// A surface comes nearer. The ground goes with the target, and so keeps its gap.
    fn travel(&self, notches: f64) -> f64 {
        match self.is_surface {
            true => travel_past_limit(notches, self.ratio),
            false => travel_past_limit(notches, 1.0) * self.ratio.max(1.0),
        }
    }
}

/// The part of a move of the target that leaves it on the ground.
fn kept_on_ground(shift: DVec3, camera: &Camera, settings: &Settings) -> DVec3 {
    let (up, is_box) = (camera.pose.real_up(), camera.lens.projection == Projection::Orthographic);
    // A box with ground pan may lift its target, and stored replays rely on that.
    if is_box && settings.pan == PanMode::Ground && shift.dot(up) >= 0.0 {
        return shift;
    }
    // In a box, a move along the line of sight changes nothing in the picture.
    let free = if is_box && Ground::of(camera).is_some() { camera.pose.axes().z_axis } else { up };
    shift - free * shift.dot(up) / free.dot(up)
}

/// How far the eye goes through, for the notches that the least distance refused. Lengths are in
/// that distance. It closes the `gap` to a surface as it did before, but never slows below its
/// speed at a gap of 1, so it does get through.
fn travel_past_limit(notches: f64, gap: f64) -> f64 {
    let closing = gap.recip().log(NOTCH).clamp(0.0, notches);
    gap * (1.0 - NOTCH.powf(closing)) + (1.0 - NOTCH) * (notches - closing)
}
