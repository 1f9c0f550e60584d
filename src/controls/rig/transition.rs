//! A transition moves the displayed camera toward the destination camera, where it will stop. It is
//! either an animation to another view, or the smoothing of the user's input.

use glam::DVec3;

use super::curve::Curve;
use super::velocity::{CameraVelocity, InheritedVelocity, MEASURING_FRACTION};
use crate::camera::{Camera, CameraPath, Lens, Projection, Rotation, Route};
use crate::controls::limits::Limits;

/// The path that the displayed camera follows to the destination camera, together with its timing.
/// The cameras at both ends of the path have the same projection.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    path: CameraPath,
    curve: Curve,
    /// Whether any time has passed during this transition, or during an animation that it replaced.
    has_started: bool,
    /// The end camera that was requested for an animation, before the limits were applied to it. It
    /// is kept because the application may widen the limits during the animation. The animation can
    /// then still reach this camera.
    requested: Option<Camera>,
    inherited: Option<InheritedVelocity>,
}

impl Transition {
    /// Returns an animation that starts at the camera `start` with zero velocity.
    ///
    /// The `Route` is chosen only here, because changing it during the animation would make the
    /// camera jump.
    pub fn animation(start: Camera, curve: Curve, limits: &Limits) -> Self {
        let route = if limits.floor().is_some() { Route::Level } else { Route::Shortest };
        Self::new(CameraPath::new(start, route), curve)
    }

    /// Returns a transition that smooths the user's input, starting at the camera `start`. If the
    /// `previous` transition has displayed only part of the user's rotation, the new transition
    /// displays the rest.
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

    /// Returns a copy of this animation or smoothing that continues from the camera `start`. An
    /// animation keeps its original end time.
    pub fn continued_from(&self, start: Camera, limits: &Limits) -> Self {
        let continued = if self.is_animation() {
            Self::animation(start, self.curve.remainder(), limits)
        } else {
            Self::smoothing(start, self.curve.restarted(), None)
        };
        Self { has_started: self.has_started, requested: self.requested, ..continued }
    }

    /// Makes this animation start with the current velocity of the animation `previous`. This
    /// animation ends at `destination`, and `previous` was moving toward `previous_destination`.
    /// This does nothing if `previous` is smoothing instead of an animation.
    pub fn inherit_velocity(
        &mut self,
        destination: &Camera,
        previous: &Self,
        previous_destination: &Camera,
    ) {
        self.has_started |= previous.is_animation() && previous.has_started;
        if let Some(velocity) = previous.animation_velocity(previous_destination) {
            // A part of the velocity may point away from the new animation's path. That part fades
            // out within `max_seconds`. The time is also limited to the previous animation's
            // duration. Otherwise, a fast camera would move far from the path during a long new
            // animation.
            let max_seconds = self.curve.duration().min(previous.curve.duration());
            self.inherited =
                Some(InheritedVelocity::new(velocity, &self.path, destination, max_seconds));
        }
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

    /// Records that the user has rotated the destination camera, so that the displayed camera
    /// follows the same rotation.
    pub fn add_rotation(&mut self, rotation: Rotation) {
        self.path.rotation.pivot = rotation.pivot;
        self.path.rotation.spin += rotation.spin;
    }

    /// Sets the target of the transition's start camera and of its requested end camera to
    /// `target`.
    pub fn set_target(&mut self, target: DVec3) {
        for camera in self.cameras_mut() {
            camera.pose.target = target;
        }
        self.path.rotation.pivot = None;
        if let Some(inherited) = &mut self.inherited {
            inherited.stop_target();
        }
    }

    /// Makes the rest of the animation or smoothing use `lens`. `destination` is the end camera,
    /// and must still have the old lens.
    pub fn set_lens(&mut self, lens: Lens, destination: &Camera) {
        let start_height = self.path.start.with_viewport(destination.viewport).visible_height();
        for camera in self.cameras_mut() {
            camera.lens = lens;
        }
        // An orthographic camera stores its zoom in its lens. The loop above gave the start camera
        // the same zoom as the end camera, which would end a zoom in progress. So restore the ratio
        // between their visible heights.
        if lens.projection == Projection::Orthographic
            && destination.lens.projection == lens.projection
        {
            self.path.start.lens.zoom *= destination.visible_height() / start_height;
        }
        if let Some(inherited) = &mut self.inherited {
            inherited.stop_lens();
        }
    }

    /// Returns the camera at the current time, before the limits are applied.
    pub fn sample(&self, destination: &Camera) -> Camera {
        self.sample_at(destination, self.curve.elapsed())
    }

    fn sample_at(&self, destination: &Camera, seconds: f64) -> Camera {
        let progress = self.curve.progress_at(seconds);
        match &self.inherited {
            Some(inherited) => inherited.sample(&self.path, destination, progress, seconds),
            None => self.path.sample(destination, progress),
        }
    }

    /// Returns the current velocity per second, or `None` for smoothing or for a camera at rest.
    fn animation_velocity(&self, destination: &Camera) -> Option<CameraVelocity> {
        if !self.is_animation() {
            return None;
        }
        let now = self.curve.elapsed();
        let interval = self.curve.duration() * MEASURING_FRACTION;
        if now < interval {
            return self.inherited.map(|inherited| inherited.total());
        }
        let earlier = self.sample_at(destination, now - interval / 2.0);
        let later = self.sample_at(destination, now + interval / 2.0);
        Some(CameraVelocity::between(&earlier, &later, interval))
    }
}
