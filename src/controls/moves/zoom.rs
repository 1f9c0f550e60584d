//! The formula for zooming.
//!
//! A zoom has two parts. First `Camera::scale_view` multiplies the visible height by a factor, with
//! the target fixed. Then [`zoom_offset`] translates the camera so that the *anchor* (usually the
//! point under the pointer) stays fixed on screen instead.

use glam::DVec3;

use super::Anchor;
use super::ground::Ground;
use crate::camera::{Camera, Pose, Projection};
use crate::compatibility::ground_zoom_may_leave_ground;
use crate::controls::settings::{PanMode, Settings};

/// Zooming in by one wheel notch multiplies the visible height by this factor, as in three.js.
const NOTCH_FACTOR: f64 = 0.95;
/// The largest zoom in one step, in wheel notches. It is enough to zoom from any valid scale to any
/// other, and its zoom factor is still finite.
const MAX_NOTCHES: f64 = 2000.0;
/// A zoom by fewer wheel notches than this is treated as rounding error.
const MIN_NOTCHES: f64 = 1e-9;

/// Returns the factor by which the visible height is scaled after `notches` wheel steps.
pub fn zoom_factor(notches: f64, settings: &Settings) -> f64 {
    NOTCH_FACTOR.powf((notches * settings.zoom_speed).clamp(-MAX_NOTCHES, MAX_NOTCHES))
}

/// Returns the translation of the camera that keeps `anchor` at its pixel during a zoom.
///
/// `after` is the camera `before`, scaled by `factor` around its target as far as the limits allow.
///
/// With a perspective camera, the combined effect is that the eye and the target both move toward
/// the anchor point, by the same fraction of their distance from it. Each wheel notch therefore
/// covers the same fraction of the distance to the surface, and the zoom does not stop at a target
/// that is in front of the surface.
pub fn zoom_offset(
    before: &Camera,
    after: &Camera,
    factor: f64,
    anchor: Option<Anchor>,
    settings: &Settings,
) -> DVec3 {
    let axes = after.pose.axes();
    let distance = after.pose.distance;
    let excess = if settings.zoom_through { excess_notches(before, after, factor) } else { 0.0 };
    let Some(anchor) = anchor else {
        return -axes.z_axis * distance * travel_past_limit(excess, 1.0);
    };

    // The anchor point stays at the same pixel. The ratio of its depth to the target's depth also
    // stays the same.
    let depth = AnchorDepth::new(anchor, before, settings);
    let anchor_xy =
        |camera: &Camera| camera.view_xy(anchor.pixel, camera.pose.distance * depth.ratio);
    let sideways = settings.pan_axes.filter(anchor_xy(before) - anchor_xy(after));
    let backward = (before.pose.distance - distance) * (1.0 - depth.ratio);
    let mut offset = axes * sideways.extend(backward);

    let is_perspective = after.lens.projection == Projection::Perspective;
    let approaches_surface = depth.is_surface && (is_perspective || settings.surface_anchor);
    if settings.pan != PanMode::Screen && !approaches_surface {
        offset = keep_target_on_ground(offset, before, settings);
    }
    if excess != 0.0 {
        let forward = distance * depth.travel_past_limit(excess);
        let sideways = settings.pan_axes.filter(after.view_xy(anchor.pixel, forward));
        offset += axes * sideways.extend(-forward);
    }
    offset
}

/// Returns the pose of the orthographic camera `after`, with its target moved along the line of
/// sight toward the depth of `point`. The image does not change.
///
/// `point` is on the surface of an object. The target moves part of the way from its own depth to
/// the depth of `point`, as it would in a perspective zoom. After a large zoom, the target is
/// therefore on that surface. If the user then selects another view, such as the top view, it still
/// shows the same part of the object.
pub fn target_toward_surface(before: &Camera, after: &Camera, point: DVec3) -> Pose {
    let mut pose = after.pose;
    let fraction = (1.0 - after.visible_height() / before.visible_height()).max(0.0);
    let forward = (pose.depth_of(point) - pose.distance) * fraction;
    pose.target -= pose.axes().z_axis * forward;
    // If the target moved forward, increase the distance by the same amount, so that the eye stays
    // where it is. Moving the eye forward could make the near plane clip objects.
    pose.distance = (pose.distance + forward.max(0.0)).min(pose.distance_range().1);
    pose
}

/// Returns how many notches of a perspective zoom were prevented by the minimum distance.
fn excess_notches(before: &Camera, after: &Camera, factor: f64) -> f64 {
    let zooms_in = after.lens.projection == Projection::Perspective && factor < 1.0;
    let excess = (before.pose.distance * factor / after.pose.distance).log(NOTCH_FACTOR);
    if zooms_in && excess > MIN_NOTCHES { excess.min(MAX_NOTCHES) } else { 0.0 }
}

/// The depth of the point that a zoom approaches.
struct AnchorDepth {
    /// The depth of the point, divided by the depth of the target.
    ratio: f64,
    /// Whether the point is on a surface of the scene.
    is_surface: bool,
}

impl AnchorDepth {
    /// Returns the depth of the anchor's surface point. If the anchor has no such point, a camera
    /// that pans over the ground uses the depth of the ground. Any other camera uses the depth of
    /// its target.
    fn new(anchor: Anchor, camera: &Camera, settings: &Settings) -> Self {
        if let Some(point) = anchor.position() {
            let ratio = camera.pose.depth_of(point) / camera.pose.distance;
            if ratio > 0.0 || (settings.surface_anchor && camera.can_project(point)) {
                return Self { ratio, is_surface: true };
            }
        }
        let pans_over_ground = settings.pan != PanMode::Screen && settings.allows_free_pan();
        let ratio = match Ground::new(camera) {
            Some(ground) if pans_over_ground => ground.depth_ratio(anchor.pixel),
            _ => 1.0,
        };
        Self { ratio, is_surface: false }
    }

    /// Returns how far the eye moves for `notches` of zoom beyond the minimum distance.
    ///
    /// A surface of the scene gets closer as the eye moves forward. The ground plane stays at the
    /// same distance, because it passes through the target, and the target moves with the eye.
    fn travel_past_limit(&self, notches: f64) -> f64 {
        if self.is_surface {
            travel_past_limit(notches, self.ratio)
        } else {
            travel_past_limit(notches, 1.0) * self.ratio.max(1.0)
        }
    }
}

/// Returns the translation `offset` without the part that would move the target off the ground (the
/// horizontal plane that contains the target).
fn keep_target_on_ground(offset: DVec3, camera: &Camera, settings: &Settings) -> DVec3 {
    let up = camera.pose.real_up();
    let rise = offset.dot(up);
    let is_orthographic = camera.lens.projection == Projection::Orthographic;
    if settings.pan == PanMode::Ground && ground_zoom_may_leave_ground(is_orthographic, rise) {
        return offset;
    }
    // Moving an orthographic camera along its line of sight does not change the image, so that is
    // the best direction in which to return to the ground.
    let uses_line_of_sight = is_orthographic && Ground::new(camera).is_some();
    let direction = if uses_line_of_sight { camera.pose.axes().z_axis } else { up };
    offset - direction * rise / direction.dot(up)
}

/// Returns how far the eye moves forward for `notches` of zoom beyond the minimum distance.
///
/// `gap` is the initial depth of the surface in front of the eye. Both `gap` and the result are
/// measured in units of the minimum distance. The eye slows down as it approaches the surface,
/// until the remaining depth is 1. The eye then keeps a constant speed, so that it eventually
/// passes through the surface.
fn travel_past_limit(notches: f64, gap: f64) -> f64 {
    let slowing_notches = gap.recip().log(NOTCH_FACTOR).clamp(0.0, notches);
    let slowing = gap * (1.0 - NOTCH_FACTOR.powf(slowing_notches));
    let constant = (1.0 - NOTCH_FACTOR) * (notches - slowing_notches);
    slowing + constant
}
