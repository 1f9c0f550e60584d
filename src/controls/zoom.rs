//! The formula of a zoom.

use glam::{DVec2, DVec3};

use super::fence::Fence;
use super::ground::Ground;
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
    /// Whether it is between two fingers, whose gap wavers even in a pan.
    pub wavers: bool,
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
    fence: &Fence<'_>,
) -> DVec3 {
    let before = *camera;
    camera.scale_view(factor);
    fence.hold_scale(camera);
    let (axes, distance, up) = (camera.pose.axes(), camera.pose.distance, camera.pose.real_up());
    let perspective = camera.lens.projection == Projection::Perspective;
    let refused = (before.pose.distance * factor / distance).log(NOTCH).min(MOST_NOTCHES);
    let through = settings.zoom_through && perspective && factor < 1.0 && refused > 1e-9;
    let refused = if through { refused } else { 0.0 };
    let Some(Focus { pixel, surface, wavers }) = focus else {
        return -axes.z_axis * distance * onward(refused, 1.0);
    };

    // A zoom keeps the ratio of the focus's depth to the target's.
    let surface = surface.map(|point| before.pose.depth_of(point) / before.pose.distance);
    let surface = surface.filter(|ratio| *ratio > 0.0);
    // Over empty space, a camera that walks on the ground closes in on the ground.
    let walks = settings.pan != PanMode::Screen && (surface.is_none() || !perspective);
    let ground = Ground::of(&before).filter(|_| walks).map(|ground| ground.depth_ratio(pixel));
    let ratio = surface.or(ground).unwrap_or(1.0);
    let across = |camera: &Camera| camera.across(pixel, camera.pose.distance * ratio);
    let sideways = settings.pan_axes.keep(across(&before) - across(camera));
    let mut shift = axes * sideways.extend((before.pose.distance - distance) * (1.0 - ratio));
    // A box that pans over the ground may lift its target, and stored replays rely on that. But a
    // zoom that goes in and out by turns would lift it without end.
    let may_lift = !perspective && settings.pan == PanMode::Ground && !wavers;
    if walks && !(may_lift && shift.dot(up) >= 0.0) {
        // The target stays on the ground. In a box, a move along the line of sight is free.
        let way = if ground.is_some() && !perspective { axes.z_axis } else { up };
        shift -= way * shift.dot(up) / way.dot(up);
    }
    if !through {
        return shift;
    }
    // A surface comes nearer. The ground goes with the target, and so keeps its gap.
    let way = surface.map_or(onward(refused, 1.0) * ratio.max(1.0), |gap| onward(refused, gap))
        * distance;
    shift + axes * settings.pan_axes.keep(camera.across(pixel, way)).extend(-way)
}

/// How far the eye goes through, for the notches that the least distance refused. Lengths are in
/// that distance. It closes the `gap` to a surface as it did before, but never slows below its
/// speed at a gap of 1, so it does get through.
fn onward(notches: f64, gap: f64) -> f64 {
    let closing = gap.recip().log(NOTCH).clamp(0.0, notches);
    gap * (1.0 - NOTCH.powf(closing)) + (1.0 - NOTCH) * (notches - closing)
}
