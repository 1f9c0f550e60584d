//! Performs the actions that a key press or the application requests.

use glam::DVec2;

use super::{Controller, Origin};
use crate::camera::{FitArea, Projection};
use crate::controls::action::{Action, Drag};
use crate::controls::input::{DragStep, MAX_PIXELS};
use crate::controls::manipulator::{Manipulator, Pick};
use crate::controls::settings::{PanMode, RotateMode, Settings};

impl Controller {
    /// Performs `action`, as if the user had pressed a key that is bound to it.
    ///
    /// Unlike a key press, this method works while the controller is [disabled](Settings::enabled).
    /// [`Action::LookFrom`] and [`Action::Fit`] also work while rotating or panning is locked. An
    /// action that contains a number that is not finite is ignored.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::LookFrom(NamedView::Top));
    /// while controller.needs_frame() {
    ///     controller.update(1.0 / 60.0);
    /// }
    /// assert_eq!(controller.camera().pose().eye(), dvec3(0.0, 10.0, 0.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "reset")]
    pub fn perform(&mut self, action: Action) {
        self.change(Origin::Application, |controller| controller.apply_action(action));
    }

    pub(super) fn apply_key(&mut self, action: Action, pointer: Option<DVec2>, pick: Pick<'_>) {
        let before = *self.rig.destination();
        let center = before.viewport.center();
        match action {
            Action::Orbit(_) | Action::Pan(_) | Action::Zoom(_) => {
                Manipulator::ensure_surface_depth(&mut self.rig, center, pick);
            }
            Action::SetProjection(_) | Action::ToggleProjection if !self.rig.can_undo_switch() => {
                let pixel = pointer.filter(|pixel| before.viewport.contains(*pixel));
                Manipulator::ensure_surface_depth(&mut self.rig, pixel.unwrap_or(center), pick);
            }
            _ => {}
        }
        self.apply_action(action);
        if !self.rig.destination().is_identical_to(&before) {
            self.has_user_taken_control = true;
            if !self.is_dragging() {
                self.events.record_gesture();
            }
        }
    }

    fn apply_action(&mut self, action: Action) {
        let rig = &mut self.rig;
        match action {
            Action::Orbit(delta) | Action::Pan(delta) if !is_valid_delta(delta) => {}
            Action::Zoom(notches) if !notches.is_finite() => {}
            Action::Orbit(delta) => {
                Manipulator::step_without_pointer(rig, Drag::Orbit, DragStep::Orbit { delta });
            }
            Action::Pan(delta) => {
                let from = rig.destination().viewport.center();
                Manipulator::step_without_pointer(rig, Drag::Pan, DragStep::Pan { delta, from });
            }
            Action::Zoom(notches) => {
                Manipulator::step_without_pointer(rig, Drag::Zoom, DragStep::Zoom { notches });
            }
            Action::SetProjection(projection) => rig.switch_projection(projection),
            Action::ToggleProjection => {
                rig.switch_projection(match rig.destination().lens.projection {
                    Projection::Orthographic => Projection::Perspective,
                    Projection::Perspective => Projection::Orthographic,
                });
            }
            Action::Reset => rig.animate_to_home(),
            Action::Fit => {
                if let Some(&bounds) = rig.scene_bounds() {
                    rig.fit(bounds, FitArea::default());
                }
            }
            Action::LookFrom(view) => rig.look_from(view),
            Action::ToggleTrackball => self.change_mode(|settings| {
                settings.rotate = match settings.rotate {
                    RotateMode::Orbit => RotateMode::Trackball,
                    RotateMode::Trackball => RotateMode::Orbit,
                };
            }),
            Action::CycleAxisLock => self.change_mode(Settings::cycle_axis_lock),
            Action::ToggleGroundPan => self.toggle_ground_pan(),
            Action::ToggleZoomToCursor => {
                self.change_mode(|settings| settings.zoom_to_cursor = !settings.zoom_to_cursor);
            }
            Action::ToggleAutoRotate => {
                self.change_mode(|settings| settings.auto_rotate = !settings.auto_rotate);
            }
        }
    }

    fn toggle_ground_pan(&mut self) {
        let mode = match self.settings().pan {
            PanMode::Screen => self.ground_pan_mode,
            ground_mode => {
                self.ground_pan_mode = ground_mode;
                PanMode::Screen
            }
        };
        self.change_mode(|settings| settings.pan = mode);
    }

    /// Changes the settings in response to an action. If the change locks a rotation axis, the lock
    /// belongs to the user, who can remove it with a key. In contrast, a new lock from
    /// [`Self::configure`] belongs to the application.
    fn change_mode(&mut self, change: impl FnOnce(&mut Settings)) {
        let mut settings = *self.settings();
        change(&mut settings);
        self.rig.set_settings(settings);
    }
}

fn is_valid_delta(delta: DVec2) -> bool {
    delta.is_finite() && delta.length() <= MAX_PIXELS
}
