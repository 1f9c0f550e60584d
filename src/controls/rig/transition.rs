//! The movement of the displayed camera toward the destination: an animation, or smoothing.

use glam::DVec3;

use super::curve::Curve;
use super::velocity::CameraVelocity;
use crate::camera::{Camera, CameraPath, Lens, Rotation, Route};
use crate::controls::limits::Limits;

/// Velocities are measured over this fraction of a transition. That is short enough to be accurate,
/// and long enough that rounding does not matter far from the origin.
const MEASURING_FRACTION: f64 = 1e-4;

/// A path to the destination together with its timing. Both ends have the same projection.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    path: CameraPath,
    curve: Curve,
    /// Whether any time has passed since the transition was requested.
    has_started: bool,
    /// The camera that an animation was asked to reach, before the limits were applied. If the
    /// limits are relaxed while the animation runs, it can still get there.
    requested: Option<Camera>,
    inherited: Option<InheritedVelocity>,
}

/// The velocity of an earlier animation, with which this one starts.
///
/// The velocity is split into a part along the new path and a remainder. The first part only makes
/// the progress faster, so it cannot carry the camera past the destination. The remainder moves the
/// camera away from the path for a short time, like a car that cannot turn immediately.
#[derive(Clone, Copy, Debug)]
struct InheritedVelocity {
    total: CameraVelocity,
    /// The part along the path, as progress per second. It is never negative.
    progress_rate: f64,
    remainder: CameraVelocity,
    /// The time after which the camera is back on the path.
    remainder_seconds: f64,
}

impl Transition {
    /// Returns an animation that starts at rest at `start`.
    ///
    /// The route is chosen once, here, because changing it later would make the camera jump.
    pub fn animation(start: Camera, curve: Curve, limits: &Limits) -> Self {
        let route = if limits.floor().is_some() { Route::Level } else { Route::Shortest };
        Self::new(CameraPath::new(start, route), curve)
    }

    /// Returns smoothing that starts at `start`. It takes over the part of the user's rotation that
    /// the `previous` transition has not displayed yet.
    pub fn smoothing(start: Camera, curve: Curve, previous: Option<&Self>) -> Self {
        let mut path = CameraPath::new(start, Route::FollowInput);
        if let Some(previous) = previous {
            path.rotation = previous.path.rotation;
            path.rotation.spin *= 1.0 - previous.curve.progress();
        }
        Self::new(path, curve)
    }

    fn new(path: CameraPath, curve: Curve) -> Self {
        Self { path, curve, has_started: false, requested: None, inherited: None }
    }

    /// Returns a transition that continues this one from `start`. An animation still ends at the
    /// same time.
    pub fn continued_from(&self, start: Camera, limits: &Limits) -> Self {
        let continued = if self.is_animation() {
            Self::animation(start, self.curve.remainder(), limits)
        } else {
            Self::smoothing(start, self.curve.restarted(), None)
        };
        Self { has_started: self.has_started, requested: self.requested, ..continued }
    }

    /// Makes this animation to `destination` start with the current velocity of `previous`, which
    /// was on its way to `previous_destination`. Smoothing neither inherits nor passes on velocity.
    pub fn inherit_velocity(
        &mut self,
        destination: &Camera,
        previous: &Self,
        previous_destination: &Camera,
    ) {
        let Some(total) = previous.animation_velocity(previous_destination) else { return };
        let start = self.path.sample(destination, 0.0);
        let ahead = self.path.sample(destination, MEASURING_FRACTION);
        let direction = CameraVelocity::between(&start, &ahead, MEASURING_FRACTION);
        let rate = total.dot(direction) / direction.dot(direction);
        let progress_rate = if rate > 0.0 && rate.is_finite() { rate } else { 0.0 };
        self.inherited = Some(InheritedVelocity {
            total,
            progress_rate,
            remainder: total.plus(direction.scaled(-progress_rate)),
            // A fast camera would go far off course if the remainder lasted for a long animation.
            remainder_seconds: self.curve.duration().min(previous.curve.duration()),
        });
    }

    /// Returns `true` for an animation, and `false` for smoothing.
    #[inline]
    pub fn is_animation(&self) -> bool {
        self.path.route != Route::FollowInput
    }

    pub fn has_started(&self) -> bool {
        self.has_started
    }

    pub fn is_finished(&self) -> bool {
        self.curve.is_finished()
    }

    pub fn advance(&mut self, seconds: f64) {
        self.has_started = true;
        self.curve.advance(seconds);
    }

    pub fn start(&self) -> &Camera {
        &self.path.start
    }

    pub fn requested(&self) -> Option<Camera> {
        self.requested
    }

    pub fn set_requested(&mut self, camera: Camera) {
        self.requested = Some(camera);
    }

    pub fn cameras_mut(&mut self) -> impl Iterator<Item = &mut Camera> {
        std::iter::once(&mut self.path.start).chain(&mut self.requested)
    }

    /// Records that the destination has rotated, so that the path follows the same rotation.
    pub fn add_rotation(&mut self, rotation: Rotation) {
        self.path.rotation.pivot = rotation.pivot;
        self.path.rotation.spin += rotation.spin;
    }

    /// Makes the rest of the transition happen around `target`.
    pub fn set_target(&mut self, target: DVec3) {
        for camera in self.cameras_mut() {
            camera.pose.target = target;
        }
        self.path.rotation.pivot = None;
        if let Some(inherited) = &mut self.inherited {
            inherited.total.stop_target();
            inherited.remainder.stop_target();
        }
    }

    /// Makes the rest of the transition use `lens`, which replaces the destination's `old_lens`.
    pub fn set_lens(&mut self, lens: Lens, old_lens: &Lens) {
        let start_zoom = self.path.start.lens.zoom;
        for camera in self.cameras_mut() {
            camera.lens = lens;
        }
        // An orthographic camera zooms with its lens, and the smoothing of that zoom must continue.
        if !self.is_animation() && lens.projection == old_lens.projection {
            self.path.start.lens.zoom *= start_zoom / old_lens.zoom;
        }
        if let Some(inherited) = &mut self.inherited {
            inherited.total.stop_lens();
            inherited.remainder.stop_lens();
        }
    }

    /// Returns the camera at the current time, before the limits are applied.
    pub fn sample(&self, destination: &Camera) -> Camera {
        self.sample_at(destination, self.curve.elapsed())
    }

    fn sample_at(&self, destination: &Camera, seconds: f64) -> Camera {
        let progress = self.curve.progress_at(seconds);
        let Some(inherited) = &self.inherited else {
            return self.path.sample(destination, progress);
        };
        // The curve starts at rest, so this progress starts to grow at exactly `progress_rate`.
        let progress = 1.0 - (1.0 - progress) * (-inherited.progress_rate * seconds).exp();
        let mut camera = self.path.sample(destination, progress);

        // This is a cubic Hermite basis function. It starts with a slope of 1, and returns to 0
        // with a slope of 0.
        let weight = seconds * (1.0 - seconds / inherited.remainder_seconds).max(0.0).powi(2);
        let is_level = !self.path.is_tilted(&destination.pose);
        let level_axis = is_level.then(|| self.path.start.pose.axes().x_axis);
        inherited.remainder.apply(&mut camera, weight, level_axis);
        camera
    }

    /// Returns the current velocity per second, or `None` for smoothing or for a camera at rest.
    fn animation_velocity(&self, destination: &Camera) -> Option<CameraVelocity> {
        if !self.is_animation() {
            return None;
        }
        let now = self.curve.elapsed();
        let interval = self.curve.duration() * MEASURING_FRACTION;
        if now < interval {
            return self.inherited.map(|inherited| inherited.total);
        }
        let earlier = self.sample_at(destination, now - interval);
        Some(CameraVelocity::between(&earlier, &self.sample(destination), interval))
    }
}
