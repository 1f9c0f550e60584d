//! Reading a controller, and setting it up.

use glam::{DVec2, DVec3, Mat4};

use super::gesture::Gesture;
use super::limiter::Limiter;
use super::{Bindings, Controller, Event, PanMode, Settings};
use crate::camera::{Camera, Viewport};

impl Controller {
    /// Whether a drag is in progress, for choosing the cursor.
    pub fn is_dragging(&self) -> bool {
        self.gesture.is_dragging()
    }

    /// The next start, change or end. Call it until it gives `None`. Changes that were not
    /// collected in between are reported as one.
    pub fn poll_event(&mut self) -> Option<Event> {
        self.events.poll()
    }

    /// The camera to draw with now.
    pub fn camera(&self) -> &Camera {
        &self.shown
    }

    /// The camera that any move in progress will end on. Keep it to save the view.
    pub fn destination(&self) -> &Camera {
        &self.goal
    }

    /// The PV matrix for wgpu. Far from the origin, use [`Camera::projection_view_about`].
    pub fn projection_view(&self) -> Mat4 {
        self.shown.projection_view_about(DVec3::ZERO)
    }

    /// [`Self::projection_view`] as four columns: a WGSL `mat4x4<f32>`, or any glam's
    /// `Mat4::from_cols_array_2d`.
    pub fn projection_view_array(&self) -> [[f32; 4]; 4] {
        self.projection_view().to_cols_array_2d()
    }

    /// The modes, speeds and limits.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings. New limits hold at once.
    ///
    /// ```
    /// # use orbitlens::{camera::Camera, controls::Controller};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// let limits = orbitlens::controls::Limits::default().with_distance(2.0, 6.0)?;
    /// controller.configure(|settings| {
    ///     settings.zoom_to_cursor = true;
    ///     settings.limits = limits;
    /// });
    /// assert_eq!(controller.camera().pose().distance(), 6.0);
    /// # Ok::<(), orbitlens::camera::CameraError>(())
    /// ```
    pub fn configure(&mut self, change: impl FnOnce(&mut Settings)) {
        let before @ Settings { limits, rotate, .. } = self.settings;
        change(&mut self.settings);
        self.settings.sanitize();
        self.settings.keep_key_axes(&before);
        if self.settings.pan != before.pan {
            self.ground_pan = PanMode::Ground;
        }
        if !self.settings.enabled {
            self.gesture = Gesture::Idle;
        }
        if self.settings.limits != limits {
            self.reapply_limits();
        } else if self.settings.rotate != rotate {
            self.level_out();
        }
        self.refresh();
    }

    /// Which input does what.
    pub fn bindings(&self) -> &Bindings {
        &self.bindings
    }

    /// The bindings, to change them.
    pub fn bindings_mut(&mut self) -> &mut Bindings {
        &mut self.bindings
    }

    /// Gives the controller one part of the window, in logical pixels. Gestures then start only
    /// inside it, keys count only while the pointer is there, and
    /// [`Input::Resize`](super::Input::Resize) no longer changes it.
    pub fn set_viewport(&mut self, viewport: Viewport) {
        self.fills_window = false;
        self.use_viewport(viewport);
    }

    pub(super) fn resize(&mut self, size: DVec2) -> bool {
        Viewport::new(size.x, size.y).is_ok_and(|viewport| self.use_viewport(viewport))
    }

    fn use_viewport(&mut self, viewport: Viewport) -> bool {
        self.is_sized = true;
        if viewport == self.goal.viewport {
            return false;
        }
        let is_home = self.goal == self.home;
        self.goal.viewport = viewport;
        if let Some(fit) = &mut self.fit {
            fit.redo(viewport, &mut self.goal, &Limiter::new(&self.settings, &self.home));
            if is_home {
                self.home = self.goal;
            }
        }
        self.show_quietly();
        true
    }
}
