//! The movement of the displayed camera toward the destination: an animation, or smoothing.

use glam::DVec3;

use super::curve::Curve;
use crate::camera::{Camera, CameraPath, Rotation, Route};
use crate::controls::limits::Limits;

/// A path to the destination together with its timing. Both ends have the same projection.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    path: CameraPath,
    curve: Curve,
}

impl Transition {
    /// Returns an animation that starts at `start`.
    ///
    /// The route is chosen once, here, because changing it later would make the camera jump.
    pub fn animation(start: Camera, curve: Curve, limits: &Limits) -> Self {
        let route = if limits.floor().is_some() { Route::Level } else { Route::Shortest };
        Self { path: CameraPath::new(start, route), curve }
    }

    /// Returns smoothing that starts at `start`. It takes over the part of the user's rotation that
    /// the `previous` transition has not displayed yet.
    pub fn smoothing(start: Camera, curve: Curve, previous: Option<&Self>) -> Self {
        let mut path = CameraPath::new(start, Route::FollowInput);
        if let Some(previous) = previous {
            path.rotation = previous.path.rotation;
            path.rotation.spin *= 1.0 - previous.curve.progress();
        }
        Self { path, curve }
    }

    /// Returns a transition of the same kind and duration that starts again at `start`.
    pub fn restarted_at(&self, start: Camera, limits: &Limits) -> Self {
        let curve = self.curve.restarted();
        if self.is_animation() {
            Self::animation(start, curve, limits)
        } else {
            Self::smoothing(start, curve, None)
        }
    }

    /// Returns `true` for an animation, and `false` for smoothing.
    #[inline]
    pub fn is_animation(&self) -> bool {
        self.path.route != Route::FollowInput
    }

    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    pub fn advance(&mut self, seconds: f64) {
        self.curve.advance(seconds);
    }

    pub fn start(&self) -> &Camera {
        &self.path.start
    }

    pub fn start_mut(&mut self) -> &mut Camera {
        &mut self.path.start
    }

    pub fn cameras_mut(&mut self) -> impl Iterator<Item = &mut Camera> {
        std::iter::once(&mut self.path.start)
    }

    /// Records that the destination has rotated, so that the path follows the same rotation.
    pub fn add_rotation(&mut self, rotation: Rotation) {
        self.path.rotation.pivot = rotation.pivot;
        self.path.rotation.spin += rotation.spin;
    }

    /// Makes the rest of the transition happen around `target`.
    pub fn set_target(&mut self, target: DVec3) {
        self.path.start.pose.target = target;
        self.path.rotation.pivot = None;
    }

    /// Returns the camera at the current time, before the limits are applied.
    pub fn sample(&self, destination: &Camera) -> Camera {
        self.path.sample(destination, self.curve.progress())
    }
}
