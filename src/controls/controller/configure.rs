//! The controller's settings, bindings and viewport.

use super::{Controller, Origin};
use crate::camera::Viewport;
use crate::controls::input::Bindings;
use crate::controls::presets::Preset;
use crate::controls::settings::{PanMode, Settings};

impl Controller {
    /// Returns the modes, speeds and limits. The user can change some modes with keys.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::ToggleAutoRotate);
    /// assert!(controller.settings().auto_rotate);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn settings(&self) -> &Settings {
        self.rig.settings()
    }

    /// Changes the settings with the function `change`. New limits apply immediately.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let limits = Limits::default().with_distance(2.0, 6.0)?;
    /// controller.configure(|settings| {
    ///     settings.zoom_to_cursor = true;
    ///     settings.limits = limits;
    /// });
    /// assert_eq!(controller.camera().pose().distance(), 6.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn configure(&mut self, change: impl FnOnce(&mut Settings)) {
        let previous = *self.settings();
        let mut settings = previous;
        change(&mut settings);
        settings.sanitize();
        settings.update_lock_owner(&previous);
        if settings.pan != previous.pan {
            self.ground_pan_mode = PanMode::Ground;
        }
        if !settings.enabled {
            self.recognizer.cancel_drag();
        }
        self.change(Origin::Application, |controller| controller.rig.set_settings(settings));
    }

    /// Applies `preset` to the bindings and the settings.
    ///
    /// This replaces every binding except the keys, and sets [`Settings::pan`] and
    /// [`Settings::zoom_to_cursor`]. It also sets the preset's polar limit, unless you have set
    /// your own. All other settings are kept.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.set_preset(Preset::Map);
    /// assert!(controller.settings().zoom_to_cursor);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn set_preset(&mut self, preset: Preset) {
        self.bindings_mut().replace_except_keys(preset.bindings());
        self.ground_pan_mode = PanMode::Ground;
        self.configure(|settings| preset.apply_modes(settings));
    }

    /// Returns the table that maps buttons, keys and gestures to camera movements.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// assert_eq!(controller.bindings().wheel, Some(Drag::Zoom));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn bindings(&self) -> &Bindings {
        self.recognizer.bindings()
    }

    /// Returns the bindings, so that you can change them.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.bindings_mut().trackpad_scroll = Some(Drag::Orbit);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn bindings_mut(&mut self) -> &mut Bindings {
        self.recognizer.bindings_mut()
    }

    /// Restricts the controller to one rectangle of the window, given in logical pixels.
    ///
    /// Gestures then start only inside that rectangle, and keys act only while the pointer is
    /// inside the rectangle. [`Input::Resize`](crate::controls::Input::Resize) is ignored from now
    /// on, so call this again when your layout changes.
    ///
    /// For several views in one window, give each view its own controller, and pass every input to
    /// all the controllers. Until the first pointer movement or touch, keys act on the view that
    /// contains the window's top left corner.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let right_half = Viewport::new(400.0, 600.0)?.with_origin(dvec2(400.0, 0.0))?;
    /// controller.set_viewport(right_half);
    /// assert_eq!(controller.camera().project(DVec3::ZERO), Some(dvec2(600.0, 300.0)));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "split_screen")]
    pub fn set_viewport(&mut self, viewport: Viewport) {
        self.recognizer.restrict_to_viewport();
        self.change(Origin::Adjustment, |controller| controller.rig.set_viewport(viewport));
    }
}
