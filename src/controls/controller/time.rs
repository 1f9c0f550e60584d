//! The methods that pass time to the controller.

use super::{Controller, Origin};

impl Controller {
    /// Advances animations, smoothing, inertia and auto-rotation by `seconds`. Returns whether the
    /// camera changed.
    ///
    /// Call this before drawing each frame.
    ///
    /// Your application may stop drawing while the camera is idle. In that case, also call this
    /// method before you handle the next input or start an animation. Otherwise the idle time would
    /// be counted as part of the new movement.
    ///
    /// The call does nothing unless `seconds` is positive and finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::LookFrom(NamedView::Right));
    /// // Half of the default duration of 0.3 seconds.
    /// assert!(controller.update(0.15));
    /// assert_eq!(controller.camera().pose().azimuth().to_degrees().round(), 45.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "tick")]
    pub fn update(&mut self, seconds: f64) -> bool {
        if !(seconds > 0.0 && seconds.is_finite()) {
            return false;
        }
        self.change(Origin::Application, |controller| {
            controller.recognizer.advance(seconds);
            if !controller.is_dragging() {
                controller.rig.auto_rotate(seconds);
            }
            controller.rig.advance(seconds);
        })
    }

    /// Returns whether the controller needs more calls to [`Self::update`], even without input.
    ///
    /// While this is `false`, the camera does not change, so you can stop drawing.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// assert!(!controller.needs_frame());
    /// controller.perform(Action::ToggleProjection);
    /// assert!(controller.needs_frame());
    /// # Ok::<(), CameraError>(())
    /// ```
    #[inline]
    pub fn needs_frame(&self) -> bool {
        // The system continues to send scroll events after the fingers leave the trackpad (momentum
        // scrolling). The controller may be ignoring these events until there is a pause between
        // them. To detect that pause, the controller needs calls to `update`.
        self.is_moving() || self.recognizer.is_ignoring_momentum()
    }

    /// Returns whether an animation is running. This includes the animated change between the
    /// perspective and the orthographic projection.
    ///
    /// Smoothing, inertia and auto-rotation do not count as animations. To detect those movements
    /// too, use [`Self::needs_frame`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::LookFrom(NamedView::Top));
    /// assert!(controller.is_animating());
    /// controller.update(1.0);
    /// assert!(!controller.is_animating());
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn is_animating(&self) -> bool {
        self.rig.is_animating()
    }

    /// Stops any animation, smoothing and inertia at the camera's current position.
    ///
    /// In the middle of a change between perspective and orthographic, the field of view is too
    /// narrow for normal use. The camera therefore takes whichever of the two projections looks
    /// more similar to the current image.
    ///
    /// A drag continues, and auto-rotation stays on.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::LookFrom(NamedView::Right));
    /// controller.update(0.15);
    /// controller.stop();
    /// assert!(!controller.needs_frame());
    /// assert_eq!(controller.camera().pose().azimuth().to_degrees().round(), 45.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "cancel")]
    pub fn stop(&mut self) {
        self.change(Origin::Adjustment, |controller| controller.rig.stop());
    }

    /// Skips to the end of any animation, smoothing and inertia. Auto-rotation stays on.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::LookFrom(NamedView::Top));
    /// controller.finish_motion();
    /// assert_eq!(controller.camera(), controller.destination());
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn finish_motion(&mut self) {
        self.change(Origin::Application, |controller| {
            controller.recognizer.end_scroll();
            controller.rig.advance(f64::INFINITY);
        });
    }

    /// Returns whether the camera moves without further input.
    #[inline]
    pub(super) fn is_moving(&self) -> bool {
        self.rig.is_moving() || (!self.is_dragging() && self.rig.can_auto_rotate())
    }

    /// Advances the controller by `seconds`, which is the time since the previous call from an
    /// adapter. Returns whether the camera changed.
    ///
    /// `was_drawing` is true if that call requested another frame because the camera was moving. If
    /// the same movement is still running, the camera advances by all of `seconds`.
    ///
    /// In every other case, the application may have started a movement only a moment ago. The
    /// camera then advances by at most `frame_seconds`, so that it does not jump. The remaining
    /// time advances only the timers that recognise gestures.
    #[cfg(any(feature = "winit", feature = "egui"))]
    pub(super) fn catch_up(&mut self, seconds: f64, was_drawing: bool, frame_seconds: f64) -> bool {
        let is_same_movement = was_drawing && !self.rig.has_unstarted_animation();
        let idle_seconds = if is_same_movement { 0.0 } else { (seconds - frame_seconds).max(0.0) };
        if idle_seconds > 0.0 {
            self.recognizer.advance(idle_seconds);
        }
        self.update(seconds - idle_seconds)
    }
}
