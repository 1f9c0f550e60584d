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
/// The maximum size of a single zoom, in wheel notches. It is large enough to zoom from the
/// smallest valid scale to the largest. It is also small enough that the zoom factor is finite.
const MAX_NOTCHES: f64 = 2000.0;
/// A zoom by fewer wheel notches than this is treated as rounding error.
const MIN_NOTCHES: f64 = 1e-9;

/// Returns the factor by which the visible height is scaled after `notches` wheel steps.
pub fn zoom_factor(notches: f64, settings: &Settings) -> f64 {
    NOTCH_FACTOR.powf((notches * settings.zoom_speed).clamp(-MAX_NOTCHES, MAX_NOTCHES))
}

/// Returns the translation of the camera that keeps `anchor` at its pixel during a zoom.
///
/// `before` is the camera before the zoom. `after` is the same camera, scaled around its target.
/// `factor` is the requested scale factor. The limits may have allowed only a part of that scaling.
///
/// When a perspective camera zooms in, both the eye and the target move toward the anchor point.
/// This movement is the combined result of the scaling and the translation. The eye and the target
/// each move by the same fraction of their distance from the anchor point.
///
/// If the anchor is on a surface, every wheel notch therefore covers the same fraction of the
/// remaining distance to that surface. If the surface is behind the target, the eye can move past
/// the target's original position.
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

/// Moves the target of an orthographic camera toward the depth of `point`, and returns the new
/// pose. The target moves along the line of sight, so the image does not change.
///
/// `before` and `after` are the camera before and after a zoom. The result is based on `after`.
/// `point` is on the surface of an object.
///
/// Each time the user zooms in, the target moves part of the way to the depth of `point`. A
/// perspective zoom does the same. After a large zoom, the target is therefore on the surface. This
/// matters if the user then selects another view, such as the top view. The new view still shows
/// the same part of the object.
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

/// Returns the part of a zoom that could not be applied, in wheel notches. This part is 0 unless a
/// perspective camera zoomed in and reached its minimum distance.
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
    /// Returns the depth of the anchor's surface point.
    ///
    /// If the anchor has no usable surface point, the result depends on the pan settings. If the
    /// camera pans parallel to the ground, the result is the depth of the ground under the anchor.
    /// Otherwise the result is the depth of the target.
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

    /// Returns how far the eye moves forward if the user continues to zoom in at the minimum
    /// distance. `notches` is the extra zoom. The result is a multiple of the minimum distance.
    ///
    /// If the anchor is on a surface of the scene, the eye gets closer to that surface. If the
    /// anchor is on the ground plane, the eye gets no closer to that plane. The reason is that the
    /// plane passes through the target, and the target moves together with the eye.
    fn travel_past_limit(&self, notches: f64) -> f64 {
        if self.is_surface {
            travel_past_limit(notches, self.ratio)
        } else {
            travel_past_limit(notches, 1.0) * self.ratio.max(1.0)
        }
    }
}

/// Returns the translation `offset`, corrected so that the target stays on the ground. The ground
/// is the horizontal plane that contains the target.
fn keep_target_on_ground(offset: DVec3, camera: &Camera, settings: &Settings) -> DVec3 {
    let up = camera.pose.real_up();
    let rise = offset.dot(up);
    let is_orthographic = camera.lens.projection == Projection::Orthographic;
    if settings.pan == PanMode::Ground && ground_zoom_may_leave_ground(is_orthographic, rise) {
        return offset;
    }
    // Move the target back to the ground. For an orthographic camera, move it along the line of
    // sight if possible, because that does not change the image. Otherwise move it vertically.
    let uses_line_of_sight = is_orthographic && Ground::new(camera).is_some();
    let direction = if uses_line_of_sight { camera.pose.axes().z_axis } else { up };
    offset - direction * rise / direction.dot(up)
}

/// Returns how far the eye moves forward if the user continues to zoom in after the eye has reached
/// the minimum distance from the target.
///
/// `notches` is the extra zoom, in wheel notches. `gap` is the initial depth of the surface in
/// front of the eye. Both `gap` and the result are multiples of the minimum distance.
///
/// The eye slows down as it approaches the surface, until the surface is only the minimum distance
/// away. The eye then moves at a constant speed, so it eventually passes through the surface.
fn travel_past_limit(notches: f64, gap: f64) -> f64 {
    let slowing_notches = gap.recip().log(NOTCH_FACTOR).clamp(0.0, notches);
    let slowing = gap * (1.0 - NOTCH_FACTOR.powf(slowing_notches));
    let constant = (1.0 - NOTCH_FACTOR) * (notches - slowing_notches);
    slowing + constant
}
