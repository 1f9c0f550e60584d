//! A transition moves the displayed camera until it reaches the destination camera. There are two
//! kinds of transition: an animation to another view, and the smoothing of the user's input.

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
    /// Whether any time has passed since this transition was created. This is also `true` if this
    /// transition replaced an animation that had already started.
    has_started: bool,
    /// The requested end camera of an animation, before it was clamped to the limits.
    ///
    /// The application may widen the limits during the animation. This camera is kept so that the
    /// animation can still reach it in that case.
    requested: Option<Camera>,
    inherited: Option<InheritedVelocity>,
}

impl Transition {
    /// Returns an animation that starts at the camera `start` with zero velocity.
    ///
    /// This function also chooses the `Route`, which is the method for interpolating the
    /// orientation. The route stays fixed during the animation, because a change would make the
    /// camera jump.
    pub fn animation(start: Camera, curve: Curve, limits: &Limits) -> Self {
        let route = if limits.floor().is_some() { Route::Level } else { Route::Shortest };
        Self::new(CameraPath::new(start, route), curve)
    }

    /// Returns a transition that smooths the user's input, starting at the camera `start`.
    ///
    /// The `previous` transition may not have finished displaying a rotation that the user made. In
    /// that case, the new transition displays the rest of that rotation.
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

    /// Makes this animation start with the current velocity of the animation `previous`. Does
    /// nothing if `previous` is smoothing instead of an animation.
    ///
    /// `destination` is the end camera of this animation. `previous_destination` is the end camera
    /// of `previous`.
    pub fn inherit_velocity(
        &mut self,
        destination: &Camera,
        previous: &Self,
        previous_destination: &Camera,
    ) {
        self.has_started |= previous.is_animation() && previous.has_started;
        if let Some(velocity) = previous.animation_velocity(previous_destination) {
            // The inherited velocity may move the camera away from the new animation's path. The
            // camera returns to the path within `max_seconds`, so this time must not be longer than
            // the new animation.
            //
            // The time must not be longer than the previous animation either. A short animation can
            // pass on a high velocity. Over a long time, that velocity would move the camera far
            // from the path.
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

    /// Moves the start camera and the requested end camera, so that both have the given `target`.
    pub fn set_target(&mut self, target: DVec3) {
        for camera in self.cameras_mut() {
            camera.pose.target = target;
        }
        self.path.rotation.pivot = None;
        if let Some(inherited) = &mut self.inherited {
            inherited.stop_target();
        }
    }

    /// Uses `lens` for the rest of the animation or smoothing. `destination` must be the end camera
    /// as it was before the lens changed.
    pub fn set_lens(&mut self, lens: Lens, destination: &Camera) {
        let start_height = self.path.start.with_viewport(destination.viewport).visible_height();
        for camera in self.cameras_mut() {
            camera.lens = lens;
        }
        // An orthographic camera stores its zoom in its lens. After the loop above, the start and
        // end cameras therefore have the same zoom. If the transition was zooming, the view would
        // jump to the final zoom. To prevent this, adjust the start camera's zoom. The visible
        // heights of the two cameras then have the same ratio as before.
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

    /// Returns the camera's current velocity, in change per second. Returns `None` if this
    /// transition is smoothing. Also returns `None` if the animation has just started with zero
    /// velocity.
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
