//! Reading a controller, and setting it up.

use glam::{DVec2, DVec3, Mat4};

use super::gesture::Gesture;
use super::{Bindings, Controller, Event, PanMode, Preset, Settings};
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
        &self.motion.shown
    }

    /// The camera that any move in progress will end on. Keep it to save the view.
    pub fn destination(&self) -> &Camera {
        &self.motion.goal
    }

    /// The PV matrix for wgpu. Far from the origin, use [`Camera::projection_view_about`].
    pub fn projection_view(&self) -> Mat4 {
        self.motion.shown.projection_view_about(DVec3::ZERO)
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
            self.motion.reapply_limits(&self.settings);
        } else if self.settings.rotate != rotate {
            self.level_out();
        }
        self.refresh();
    }

    /// Takes a preset's bindings and modes: the pan, zoom to the cursor and its polar limit,
    /// unless you have one. Your keys, speeds, times and limits stay.
    ///
    /// ```
    /// # use orbitlens::{camera::Camera, controls::Controller};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 5.0, 10.0], [0.0; 3])?);
    /// controller.set_preset(orbitlens::controls::Preset::Map);
    /// assert!(controller.settings().zoom_to_cursor);
    /// # Ok::<(), orbitlens::camera::CameraError>(())
    /// ```
    pub fn set_preset(&mut self, preset: Preset) {
        let keys = std::mem::take(&mut self.bindings.keys);
        self.bindings = preset.bindings();
        self.bindings.keys = keys;
        self.ground_pan = PanMode::Ground;
        self.configure(|settings| preset.give_modes_to(settings));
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
        let changed = self.motion.set_viewport(viewport, &self.settings);
        if changed {
            self.refresh_quietly();
        }
        changed
    }
}
