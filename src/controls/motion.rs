//! Time, and the camera on screen on its way to the one that input asked for.

use super::controller::{Controller, apply};
use super::glide::{Curve, Glide};
use super::inertia::Coast;
use super::limiter::{Cause, Limiter};
use super::moves::{CameraMove, Turn};
use crate::camera::{Camera, Pose};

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
        if self.is_spinning() {
            self.goal = self.spun(seconds.min(1e9));
        }
        self.advance_motion(seconds)
    }

    /// [`Self::update`] for an adapter, which is called only when the host is. The host may have
    /// started a move at any moment since the last call. So unless frames were being drawn for the
    /// same motion all along, at most one `frame` of the time counts toward it.
    #[cfg(any(feature = "winit", feature = "egui"))]
    pub(super) fn catch_up(&mut self, seconds: f64, was_drawing: bool, frame: f64) -> bool {
        let is_new = self.glide.is_some_and(|glide| glide.is_animation() && glide.curve.is_fresh())
            || self.dolly_zoom.is_some_and(|zoom| zoom.curve.is_fresh());
        let rest = if was_drawing && !is_new { 0.0 } else { (seconds - frame).max(0.0) };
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
        self.is_moving() || self.is_spinning() || self.stream.is_some_and(|it| it.is_momentum)
    }

    /// The user takes over: coasting stops, and an animated move stops where it is. A move that no
    /// time has passed on is completed, so that a script's steps add up.
    #[inline]
    pub(super) fn interrupt(&mut self) {
        self.coast = None;
        if self.glide.as_ref().is_some_and(Glide::is_under_way) {
            (self.goal, self.fit) = (self.limited(self.gliding()), None);
        }
        if self.glide.as_ref().is_some_and(Glide::is_animation) {
            self.glide = None;
        }
    }

    /// Moves the goal, and lets the camera follow from where it is now.
    pub(super) fn move_smoothly(&mut self, camera_move: CameraMove) {
        self.lag_from_here();
        self.move_goal(camera_move);
        self.glide.take_if(|glide| glide.from == self.goal);
    }

    /// Puts the goal back where it was. A camera that is smoothed stays where it is.
    pub(super) fn take_back(&mut self, goal: Camera) {
        self.lag_from_here();
        self.goal =
            goal.with_pose(Pose { real_up_frame: self.goal.pose.real_up_frame, ..goal.pose });
    }

    fn lag_from_here(&mut self) {
        let (from, turn) = (self.gliding(), self.glide.map(|glide| glide.turn_to_come()));
        self.glide = Curve::decay(self.settings.smoothing).map(|curve| Glide {
            turn: turn.unwrap_or_default(),
            ..Glide::new(from, curve, &self.settings.limits)
        });
    }

    #[inline]
    pub(super) fn move_goal(&mut self, camera_move: CameraMove) {
        let limiter = Limiter::new(&self.settings, &self.home);
        let turn = apply(camera_move, &mut self.goal, &self.settings, &limiter);
        if let Some((glide, turn)) = self.glide.as_mut().zip(turn) {
            glide.turn = Turn { spin: glide.turn.spin + turn.spin, ..turn };
        }
    }

    pub(super) fn limiter(&self) -> Limiter<'_> {
        Limiter::new(&self.settings, &self.home)
    }

    /// A camera from elsewhere, made to fit this controller's viewport and limits.
    pub(super) fn limited(&self, mut camera: Camera) -> Camera {
        camera.viewport = self.goal.viewport;
        self.limiter().clamp(&mut camera, Cause::Host);
        camera
    }

    /// The camera on its way to the goal, leaving a projection switch aside.
    pub(super) fn gliding(&self) -> Camera {
        self.glide.as_ref().map_or(self.goal, |glide| glide.toward(&self.goal))
    }

    pub(super) fn on_screen(&self) -> Camera {
        let (mut camera, limiter) = (self.gliding(), self.limiter());
        if let Some(dolly_zoom) = &self.dolly_zoom {
            camera = dolly_zoom.toward(&camera, limiter.room_behind(&camera.pose));
        }
        limiter.clamp(&mut camera, Cause::Animation);
        camera
    }

    /// Brings the shown camera and the events up to date, and returns whether the camera changed.
    #[inline]
    pub(super) fn refresh(&mut self) -> bool {
        // A plain drag shows the goal itself, and copying cameras would be a tenth of its cost.
        let on_its_way = self.glide.is_some() || self.dolly_zoom.is_some();
        let shown = if on_its_way { &self.on_screen() } else { &self.goal };
        let changed = *shown != self.shown;
        self.shown = *shown;
        self.events.note(changed, self.is_dragging() || self.needs_frame());
        changed
    }

    /// As [`Self::refresh`], for a change that is no activity of its own.
    pub(super) fn show_quietly(&mut self) {
        let shown = self.on_screen();
        if std::mem::replace(&mut self.shown, shown) != shown {
            self.events.note_change();
        }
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
        let mut coasted = self.goal;
        apply(coast.pixel, &mut coasted, &self.settings, &self.limiter());
        let (now, next) = (self.goal.pose, coasted.pose);
        let least = 1e-4 / self.goal.viewport.size().y;
        !now.axes().abs_diff_eq(next.axes(), least)
            || now.target.distance(next.target) > least * self.goal.visible_height()
    }

    fn advance_motion(&mut self, seconds: f64) -> bool {
        self.advance_coast(seconds);
        self.glide.take_if(|glide| !glide.curve.advance(seconds));
        self.dolly_zoom.take_if(|zoom| !zoom.curve.advance(seconds));
        if self.is_sized && !self.glide.as_ref().is_some_and(Glide::is_animation) {
            self.fit = None;
        }
        self.refresh()
    }

    fn is_moving(&self) -> bool {
        self.glide.is_some() || self.dolly_zoom.is_some() || self.coast.is_some()
    }

    /// Auto-rotation rests during a drag, and at an azimuth limit.
    fn is_spinning(&self) -> bool {
        self.settings.auto_rotate && !self.is_dragging() && self.spun(1.0).pose != self.goal.pose
    }

    fn spun(&self, seconds: f64) -> Camera {
        let mut camera = self.goal;
        camera.pose.azimuth -= self.settings.auto_rotate_speed * seconds;
        self.limiter().clamp(&mut camera, Cause::Turn);
        camera
    }
}
