//! Interpolates between a perspective and an orthographic camera.
//!
//! In a *dolly zoom*, the eye moves back while the field of view narrows. The term comes from film
//! making. As the eye moves infinitely far back, the perspective projection approaches an
//! orthographic projection.
//!
//! During a dolly zoom, objects on one plane keep their size on screen. That plane is called the
//! *subject plane*. It normally contains the target.

use glam::{DVec2, DVec3, FloatExt};

use super::volume::CrossSection;
use super::{Camera, Projection};

/// The slope of the narrowest frustum in a dolly zoom, as a fraction of the perspective camera's
/// slope. The *slope* of a frustum is its visible height divided by the distance from the eye.
///
/// A dolly zoom cannot reach an orthographic projection exactly, so it uses a very narrow frustum
/// instead. This value is small enough that the image looks orthographic. A much smaller value
/// would move the eye so far away that `f32` would be too imprecise.
const ORTHOGRAPHIC_SLOPE_FRACTION: f64 = 1e-3;
/// A dolly zoom normally computes its narrowest frustum from the slope (visible height divided by
/// distance) of the perspective camera. If the start and end cameras are both orthographic, both
/// slopes are 0. The narrowest frustum is then computed from this constant instead.
const MIN_SLOPE: f64 = 1e-6;
/// The near distance is at least this fraction of the distance to the subject plane (the plane that
/// keeps its size on screen). This minimum is needed because an orthographic near plane may be
/// behind the eye, but a perspective near plane must be in front of the eye.
const MIN_NEAR_FRACTION: f64 = 1e-4;
/// The minimum value of `far / near`. It ensures that the two planes are never equal.
const MIN_FAR_RATIO: f64 = 1.0 + 1e-9;

/// A dolly zoom from a fixed start camera to an end camera. The end camera is passed to each call
/// of `sample`, because the user can move it while the dolly zoom is running.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DollyZoom {
    start: VolumeShape,
    /// A point on the subject plane (the plane that keeps its size on screen). If this is `None`,
    /// the target is used.
    subject: Option<DVec3>,
    /// The visible height before the change of projection, divided by the visible height after it.
    /// The two heights are normally equal. They differ only if the new camera was outside the
    /// controller's limits, and the controller corrected its visible height.
    height_ratio: f64,
}

/// A description of a view volume that works for both projections. Its values are relative to the
/// subject plane, which is the plane that keeps its size on screen during the dolly zoom.
#[derive(Clone, Copy, Debug)]
struct VolumeShape {
    /// The visible height divided by the distance from the eye. It is 0 for an orthographic camera.
    slope: f64,
    /// The offset of the viewport's centre from the line of sight, divided by the visible height.
    center: DVec2,
    /// The depth of the near plane minus the depth of the subject plane. This is usually negative.
    near: f64,
    /// The depth of the far plane minus the depth of the subject plane.
    far: f64,
}

impl VolumeShape {
    /// Describes the view volume of `camera`. `distance` is the depth of the subject plane (the
    /// plane that keeps its size on screen).
    fn new(camera: &Camera, distance: f64) -> Self {
        let section = camera.section_at(distance);
        let slope = match camera.lens.projection {
            Projection::Orthographic => 0.0,
            Projection::Perspective => section.size.y / distance,
        };
        let (near, far) = camera.clip_planes();
        Self {
            slope,
            center: section.center / section.size.y,
            near: near - distance,
            far: far - distance,
        }
    }
}

impl DollyZoom {
    /// Creates a dolly zoom. `before` is the camera in the old projection, and `after` is the
    /// camera in the new projection.
    ///
    /// Objects at the same depth as the point `subject` keep their size on screen. If `subject` is
    /// `None`, the target is used.
    pub fn new(before: &Camera, after: &Camera, subject: Option<DVec3>) -> Self {
        let depth_before = subject_depth(before, subject);
        let depth_after = subject_depth(after, subject);
        let height_ratio =
            before.section_at(depth_before).size.y / after.section_at(depth_after).size.y;
        Self { start: VolumeShape::new(before, depth_before), subject, height_ratio }
    }

    /// Returns the slopes of the start camera and of the camera `end`. A slope is the visible
    /// height divided by the distance, or 0 for an orthographic camera.
    pub fn slopes(&self, end: &Camera) -> (f64, f64) {
        (self.start.slope, VolumeShape::new(end, subject_depth(end, self.subject)).slope)
    }

    /// Returns the perspective camera at progress `t`. The argument `camera` is the end camera. `t`
    /// is 0 at the start camera, and 1 at the end camera.
    ///
    /// The slope (visible height divided by distance) is interpolated, and then `extra_slope` is
    /// added to it. The eye stays within `max_distance` of the target.
    pub fn sample(&self, camera: &Camera, t: f64, extra_slope: f64, max_distance: f64) -> Camera {
        let start = self.start;
        let depth = subject_depth(camera, self.subject);
        let end = VolumeShape::new(camera, depth);
        let size = camera.section_at(depth).size * self.height_ratio.powf(1.0 - t);
        let center = start.center.lerp(end.center, t) * size.y;

        // The subject plane is the plane that keeps its size on screen. `target_offset` is the
        // distance from that plane to the target. It is positive if the target is behind the plane.
        let target_offset = camera.pose.distance - depth;
        let max_distance =
            if max_distance > target_offset { max_distance - target_offset } else { f64::INFINITY };
        let max_slope = start.slope.max(end.slope).max(MIN_SLOPE);
        let min_slope = (max_slope * ORTHOGRAPHIC_SLOPE_FRACTION).max(size.y / max_distance);
        let slope = start.slope.max(min_slope).lerp(end.slope.max(min_slope), t);
        let distance = size.y / (slope + extra_slope).max(min_slope);

        let near = (distance + start.near.lerp(end.near, t)).max(distance * MIN_NEAR_FRACTION);
        let far = if start.far.is_finite() && end.far.is_finite() {
            distance + start.far.lerp(end.far, t)
        } else {
            f64::INFINITY
        };

        let mut lens = camera.lens.with_fixed_planes();
        lens.projection = Projection::Perspective;
        lens.zoom = 1.0;
        let section = CrossSection { center, size }.scaled(1.0 / distance);
        lens.set_section(section, camera.lens.adapts_to_viewport().then_some(&camera.viewport));
        lens.near = near;
        lens.far = far.max(near * MIN_FAR_RATIO);
        let mut sample = camera.with_lens(lens);
        // The eye must be at `distance` from the subject plane, but a pose measures its distance
        // from the target. So first move the target onto the subject plane, and set the distance.
        // Then return the target to its original position, without moving the eye. If that position
        // is now behind the eye, the target stays on the subject plane.
        sample.pose.target += camera.pose.axes().z_axis * target_offset;
        sample.pose.distance = distance;
        sample.pose =
            sample.pose.with_target_at_depth(distance + target_offset).unwrap_or(sample.pose);
        sample
    }
}

/// Returns the depth of the subject plane (the plane that keeps its size on screen), which passes
/// through the point `subject`. The target's depth is used if `subject` is `None`, or if that point
/// is behind the eye of a perspective camera.
fn subject_depth(camera: &Camera, subject: Option<DVec3>) -> f64 {
    match subject {
        Some(point) if camera.can_project(point) => camera.pose.depth_of(point),
        _ => camera.pose.distance,
    }
}
