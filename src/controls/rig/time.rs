//! Advances the rig's animations, smoothing, inertia and auto-rotation.

use super::Rig;
use super::animation::AUTO_ROTATION_DELAY_SECONDS;
use super::limiter::Cause;
use crate::camera::Camera;

/// The longest time step that auto-rotation uses, in seconds. A longer step would make the azimuth
/// so large that it loses floating-point precision.
const MAX_AUTO_ROTATION_SECONDS: f64 = 1e9;

impl Rig {
    /// Returns whether an animation, smoothing, a projection switch or inertia is running.
    #[inline]
    pub fn is_moving(&self) -> bool {
        self.is_interpolating() || self.inertia.is_some()
    }

    /// Returns whether an animation or a projection switch has been requested, but
    /// [`Self::advance`] has not moved it forward yet.
    #[cfg(any(feature = "winit", feature = "egui"))]
    pub fn has_unstarted_animation(&self) -> bool {
        let transition = self.transition.as_ref();
        transition.is_some_and(|it| it.is_animation() && !it.has_started())
            || self.projection_switch.is_some_and(|switch| !switch.has_started())
    }

    /// Advances animations, smoothing and inertia by `seconds`. If `seconds` is infinite, they all
    /// finish immediately. This function does not apply auto-rotation.
    pub fn advance(&mut self, seconds: f64) {
        if let Some(inertia) = &mut self.inertia {
            let camera_move = inertia.advance(seconds);
            self.move_destination(camera_move);
            self.drop_finished_inertia();
        }
        if let Some(transition) = &mut self.transition {
            transition.advance(seconds);
            if transition.is_finished() {
                self.transition = None;
            }
        }
        self.projection_switch = self.projection_switch.and_then(|switch| switch.advanced(seconds));
        self.auto_rotation_pause = (self.auto_rotation_pause - seconds).max(0.0);
        if !self.is_animating() {
            // The animation may have ended early, for example because the lens was replaced.
            self.auto_rotation_pause = self.auto_rotation_pause.min(AUTO_ROTATION_DELAY_SECONDS);
        }
        if self.has_viewport && !self.is_animating_view() {
            self.fit = None;
        }
    }

    /// Returns whether auto-rotation is on and has not reached an azimuth limit.
    #[inline]
    pub fn can_auto_rotate(&self) -> bool {
        self.settings.auto_rotate
            && self.auto_rotated(1.0).pose.azimuth != self.destination.pose.azimuth
    }

    /// Applies auto-rotation for a time step of `seconds`. If auto-rotation is paused, only the
    /// part of the step after the pause is used.
    ///
    /// Call this before [`Self::advance`], because that method reduces the remaining pause time.
    pub fn auto_rotate(&mut self, seconds: f64) {
        let seconds = seconds - self.auto_rotation_pause;
        if seconds > 0.0 && self.can_auto_rotate() {
            self.destination = self.auto_rotated(seconds.min(MAX_AUTO_ROTATION_SECONDS));
        }
    }

    fn auto_rotated(&self, seconds: f64) -> Camera {
        let mut camera = self.destination;
        camera.pose.azimuth -= self.settings.auto_rotate_speed * seconds;
        self.limiter.clamp(&mut camera, Cause::Rotation);
        camera
    }
}
