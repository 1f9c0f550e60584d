//! The velocity that an interrupted animation passes on to the next animation, so that the camera
//! does not change its speed or direction suddenly.

use glam::{DQuat, DVec3};

use crate::camera::{Camera, CameraPath, Progress, Projection};

/// A velocity is measured by comparing the camera at two nearby moments of an animation. This is
/// the step between them, as a fraction of the whole animation.
///
/// A larger step would be less accurate. A smaller step would cause rounding errors when the camera
/// is far from the world's origin.
pub const MEASURING_FRACTION: f64 = 1e-4;
/// A camera may already be moving when a new animation starts. The camera then drifts away from the
/// animation's path for a short time. This constant limits how far it drifts.
///
/// The camera returns to the path within `MAX_DRIFT / speed` seconds. `speed` is the larger of two
/// speeds of the drift: its rotation in radians per second, and its zoom in relative change per
/// second.
///
/// `drift_weight` returns at most `4/27 * duration`. The camera therefore differs from the path
/// by at most 4/27 of `MAX_DRIFT`. That is a rotation of 53°, or a zoom factor of 2.5.
const MAX_DRIFT: f64 = std::f64::consts::TAU;

/// The rate at which a camera changes.
#[derive(Clone, Copy, Debug)]
pub struct CameraVelocity {
    /// The velocity of the target in world units.
    target: DVec3,
    /// The rotation axis in world space, times the angular velocity in radians.
    rotation: DVec3,
    /// The speed of zooming, on a logarithmic scale. `x` is the change in ln(distance to the
    /// target) per second. `y` is the change in ln(visible height at depth 1) per second. `z` is
    /// always 0. It exists only so that this field has the same type as `target` and `rotation`.
    zoom: DVec3,
}

impl CameraVelocity {
    /// Returns the average velocity between two cameras that are a short `interval` apart.
    pub fn between(from: &Camera, to: &Camera, interval: f64) -> Self {
        let rotation = to.pose.rotation() * from.pose.rotation().inverse();
        let distance_ratio = to.pose.distance / from.pose.distance;
        let lens_ratio = to.section_at(1.0).size.y / from.section_at(1.0).size.y;
        Self {
            target: (to.pose.target - from.pose.target) / interval,
            // For a small angle, a quaternion's vector part is the axis times half of the angle.
            rotation: rotation.xyz() * 2.0 * rotation.w.signum() / interval,
            zoom: DVec3::new(distance_ratio.ln(), lens_ratio.ln(), 0.0) / interval,
        }
    }
}

/// The velocity with which an animation starts, if it replaces another animation.
///
/// The velocity is split into two parts. The first part points along the new animation's path. This
/// part only makes the animation advance faster, so it cannot move the camera past the end of the
/// path. The second part is called the *drift*. The drift moves the camera off the path for a short
/// time, like a car that cannot turn immediately.
#[derive(Clone, Copy, Debug)]
pub struct InheritedVelocity {
    total: CameraVelocity,
    /// The part of the velocity that points along the animation's path. The unit is progress per
    /// second, where a progress of 1 is the whole path. The values are never negative.
    progress_rate: Progress,
    drift: CameraVelocity,
    /// The camera's initial velocity moves it away from the animation's path. This is the time, in
    /// seconds, until the camera is back on that path.
    drift_seconds: f64,
}

impl InheritedVelocity {
    /// Splits the velocity `total` into two parts, for an animation that follows `path` to the
    /// camera `end`.
    ///
    /// One part moves the camera along the path. The other part, the drift, moves the camera away
    /// from the path. The camera is back on the path after at most `max_seconds`.
    pub fn new(total: CameraVelocity, path: &CameraPath, end: &Camera, max_seconds: f64) -> Self {
        let start = path.sample(end, 0.0);
        let ahead = path.sample(end, MEASURING_FRACTION);
        let tangent = CameraVelocity::between(&start, &ahead, MEASURING_FRACTION);
        let progress_rate = Progress {
            target: forward_rate(total.target, tangent.target),
            orientation: forward_rate(total.rotation, tangent.rotation),
            zoom: forward_rate(total.zoom, tangent.zoom),
        };
        let drift = CameraVelocity {
            target: total.target - tangent.target * progress_rate.target,
            rotation: total.rotation - tangent.rotation * progress_rate.orientation,
            zoom: total.zoom - tangent.zoom * progress_rate.zoom,
        };
        let drift_speed = drift.rotation.length().max(drift.zoom.length());
        Self {
            total,
            progress_rate,
            drift,
            drift_seconds: max_seconds.min(MAX_DRIFT / drift_speed),
        }
    }

    pub fn total(&self) -> CameraVelocity {
        self.total
    }

    pub fn stop_target(&mut self) {
        self.total.target = DVec3::ZERO;
        self.drift.target = DVec3::ZERO;
    }

    pub fn stop_lens(&mut self) {
        self.total.zoom.y = 0.0;
        self.drift.zoom.y = 0.0;
    }

    /// Returns the camera at the time `seconds` after the start of the animation.
    ///
    /// `progress` is the animation's normal progress at that time, from 0 to 1. The caller computes
    /// it without the inherited velocity.
    pub fn sample(&self, path: &CameraPath, end: &Camera, progress: f64, seconds: f64) -> Camera {
        // If the camera is already moving, the animation must start at the same speed. `progress`
        // starts at a speed of 0, so using it directly would stop the camera suddenly. `accelerate`
        // returns a progress value that starts at the speed `rate` instead. `rate` is the camera's
        // initial speed, as a fraction of the path per second.
        let accelerate = |rate: f64| 1.0 - (1.0 - progress) * (-rate * seconds).exp();
        let progress = Progress {
            target: accelerate(self.progress_rate.target),
            orientation: accelerate(self.progress_rate.orientation),
            zoom: accelerate(self.progress_rate.zoom),
        };
        let mut camera = path.sample_each(end, progress);
        self.add_drift(&mut camera, path, drift_weight(seconds, self.drift_seconds));
        camera
    }

    /// Moves `camera` by the drift multiplied by `weight`, which is in seconds. The drift is the
    /// part of the initial velocity that does not point along `path`.
    fn add_drift(&self, camera: &mut Camera, path: &CameraPath, weight: f64) {
        // When the animation zooms in, the visible height shrinks. The same translation then looks
        // larger on screen. To compensate, shrink the drift's translation by the same factor as the
        // visible height.
        let start_height = path.start.with_viewport(camera.viewport).visible_height();
        let scale = (camera.visible_height() / start_height).min(1.0);
        let pose = &mut camera.pose;
        pose.target += self.drift.target * weight * scale;

        let rotation = self.drift.rotation * weight;
        if path.is_tilted(pose) {
            pose.up_frame = (DQuat::from_scaled_axis(rotation) * pose.up_frame).normalize();
        } else {
            // Changing only the azimuth and the polar angle adds no roll, so the horizon stays
            // level.
            pose.azimuth += rotation.dot(pose.up());
            pose.polar += rotation.dot(path.start.pose.axes().x_axis);
        }

        let zoom = self.drift.zoom * weight;
        pose.distance *= zoom.x.exp();
        if zoom.y != 0.0 {
            match camera.lens.projection {
                Projection::Perspective => camera.lens.scale_size(zoom.y.exp()),
                Projection::Orthographic => camera.lens.zoom /= zoom.y.exp(),
            }
        }
    }
}

/// Returns the offset that an initial velocity of 1 adds to an animated number at the time
/// `seconds`. The offset grows at first, and then decreases to 0 when `seconds` reaches `duration`.
///
/// This is a cubic Hermite basis function. Its derivative is 1 at the start, and 0 at the end.
pub fn drift_weight(seconds: f64, duration: f64) -> f64 {
    if seconds < duration { seconds * (1.0 - seconds / duration).powi(2) } else { 0.0 }
}

/// Returns the factor k for which k · `tangent` is closest to `velocity`. Returns 0 if k is
/// negative or undefined.
fn forward_rate(velocity: DVec3, tangent: DVec3) -> f64 {
    let rate = velocity.dot(tangent) / tangent.length_squared();
    if rate > 0.0 && rate.is_finite() { rate } else { 0.0 }
}
