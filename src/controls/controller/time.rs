//! Time passes: animations go on, a thrown drag coasts, and auto-rotation turns the camera.

use super::controller::{Controller, apply};
use super::inertia::Coast;
use super::limiter::Cause;
use crate::camera::Camera;

/// More seconds of auto-rotation than this at once would cost the azimuth its digits.
const LONGEST_AUTO_ROTATION: f64 = 1e9;
/// A coast ends when one more pixel of it would move the picture by less than this share of a pixel.
const LEAST_COAST: f64 = 1e-4;

impl Controller {
    /// Lets time pass, and returns whether the camera changed.
    ///
    /// Call it before each frame. After a pause, call it before the next input too, so that the
    /// pause is not counted into a move that the input starts.
    pub fn update(&mut self, seconds: f64) -> bool {
        if !(seconds > 0.0 && seconds.is_finite()) {
            return false;
        }
        self.age_input(seconds);
        if self.is_auto_rotating() {
            self.motion.goal = self.auto_rotated(seconds.min(LONGEST_AUTO_ROTATION));
        }
        self.advance_motion(seconds)
    }

    /// [`Self::update`] for an adapter, which is called only when the host is. The host may have
    /// started a move at any moment since the last call. So unless frames were being drawn for the
    /// same motion all along, at most one `frame` of the time counts toward it.
    #[cfg(any(feature = "winit", feature = "egui"))]
    pub(super) fn catch_up(&mut self, seconds: f64, was_drawing: bool, frame: f64) -> bool {
        let goes_on = was_drawing && !self.motion.has_just_begun();
        let rest = if goes_on { 0.0 } else { (seconds - frame).max(0.0) };
        if rest > 0.0 {
            self.age_input(rest);
        }
        self.update(seconds - rest)
    }

    /// Time tells a double click from two clicks, a throw from a stop, and one scroll from the next.
    fn age_input(&mut self, seconds: f64) {
        self.clicks.advance(seconds);
        self.stream.take_if(|stream| !stream.advance(seconds));
        self.gesture.advance(seconds);
    }

    /// Ends every move at its destination, at once. Auto-rotation has none, and stays on.
    pub fn finish_motion(&mut self) {
        self.stream = None;
        self.advance_motion(f64::INFINITY);
    }

    /// Whether the camera will move without more input. When it is false, stop drawing.
    pub fn needs_frame(&self) -> bool {
        // Only time can end momentum, so it must pass.
        self.is_moving() || self.is_auto_rotating() || self.stream.is_some_and(|it| it.is_momentum)
    }

    fn advance_coast(&mut self, seconds: f64) {
        let Some(mut coast) = self.coast else { return };
        let before = coast.curve.progress();
        let goes_on = coast.curve.advance(seconds);
        self.move_goal(coast.by(coast.pixels * (coast.curve.progress() - before)));
        self.coast = Some(coast).filter(|coast| goes_on && self.has_room_for(coast));
    }

    /// Against a limit a coast would ask for frames in which nothing moves.
    pub(super) fn has_room_for(&self, coast: &Coast) -> bool {
        let mut coasted = self.motion.goal;
        apply(coast.per_pixel, &mut coasted, &self.settings, &self.motion.limiter(&self.settings));
        let (now, next) = (self.motion.goal.pose, coasted.pose);
        let least = LEAST_COAST / self.motion.goal.viewport.size().y;
        !now.axes().abs_diff_eq(next.axes(), least)
            || now.target.distance(next.target) > least * self.motion.goal.visible_height()
    }

    fn advance_motion(&mut self, seconds: f64) -> bool {
        self.advance_coast(seconds);
        self.motion.advance(seconds);
        self.refresh()
    }

    fn is_moving(&self) -> bool {
        self.motion.is_on_its_way() || self.coast.is_some()
    }

    /// Auto-rotation rests during a drag, and at an azimuth limit.
    fn is_auto_rotating(&self) -> bool {
        self.settings.auto_rotate
            && !self.is_dragging()
            && self.auto_rotated(1.0).pose.azimuth != self.motion.goal.pose.azimuth
    }

    fn auto_rotated(&self, seconds: f64) -> Camera {
        let mut camera = self.motion.goal;
        camera.pose.azimuth -= self.settings.auto_rotate_speed * seconds;
        self.motion.limiter(&self.settings).clamp(&mut camera, Cause::Turn);
        camera
    }
}
