//! Moves that a key or the host program asks for.

use super::controller::FARTHEST_PIXEL;
use super::dolly_zoom::DollyZoom;
use super::glide::{Curve, Glide};
use super::limiter::Limiter;
use super::moves::CameraMove;
use super::{Action, Controller, Key, Modifiers};
use crate::camera::{FILL, Projection};

impl Controller {
    /// Does what a key would. Unlike a key, it may turn or fit a camera that the host has locked.
    ///
    /// ```
    /// # use orbitlens::{camera::Camera, controls::Controller};
    /// use orbitlens::controls::{Action, NamedView};
    ///
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// controller.perform(Action::LookFrom(NamedView::Top));
    /// while controller.needs_frame() {
    ///     controller.update(1.0 / 60.0);
    /// }
    /// assert_eq!(controller.camera().pose().eye().to_array(), [0.0, 10.0, 0.0]);
    /// # Ok::<(), orbitlens::camera::CameraError>(())
    /// ```
    pub fn perform(&mut self, action: Action) {
        self.act(action);
        self.refresh();
    }

    pub(super) fn press_key(&mut self, key: Key, modifiers: Modifiers, repeat: bool) {
        let Some(action) = self.action_for(key, modifiers, repeat) else { return };
        let before = self.goal;
        self.act(action);
        if self.goal != before {
            self.report_start();
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Orbit(drag) | Action::Pan(drag)
                if !drag.is_finite() || drag.length() > FARTHEST_PIXEL => {}
            Action::Zoom(notches) if !notches.is_finite() => {}
            Action::Orbit(drag) => self.move_camera(CameraMove::Orbit { drag, pivot: None }),
            Action::Pan(drag) => self.move_camera(CameraMove::Pan { drag, from: None }),
            Action::Zoom(notches) => {
                self.move_camera(CameraMove::zoom(notches, None, &self.settings))
            }
            Action::SetProjection(projection) => self.switch_to(projection),
            Action::ToggleProjection => self.switch_to(match self.goal.lens.projection {
                Projection::Orthographic => Projection::Perspective,
                Projection::Perspective => Projection::Orthographic,
            }),
            Action::Reset => self.start_animation(self.home),
            Action::Fit => {
                if let Some(scene) = self.scene {
                    self.start_fit(scene, FILL);
                }
            }
            Action::LookFrom(view) => {
                let mut camera = self.goal;
                (camera.pose.polar, camera.pose.azimuth) = view.angles();
                camera.pose.up_frame = camera.pose.real_up_frame();
                self.glide_to(camera);
            }
            Action::ToggleTrackball => {
                self.settings.toggle_trackball();
                self.level_out();
            }
            Action::CycleAxisLock => self.settings.cycle_axis_lock(),
            Action::ToggleGroundPan => self.settings.toggle_ground_pan(&mut self.ground_pan),
            Action::ToggleZoomToCursor => self.settings.zoom_to_cursor ^= true,
            Action::ToggleAutoRotate => self.settings.auto_rotate ^= true,
        }
    }

    /// When the trackball goes off, limits on the angles are about the real up again.
    pub(super) fn level_out(&mut self) {
        if self.limited(self.goal).pose.up_frame != self.goal.pose.up_frame {
            self.glide_to(self.goal);
        }
    }

    /// The goal changes at once, so input during the dolly zoom already has its new meaning.
    pub(super) fn switch_to(&mut self, projection: Projection) {
        if projection == self.goal.lens.projection {
            return;
        }
        let limiter = Limiter::new(&self.settings, &self.home);
        let curve = Curve::ease(self.settings.transition);
        // With no move under way, one makes up what the floor or the way back changes.
        let glide =
            self.glide.or(curve.map(|curve| Glide::new(self.goal, curve, &self.settings.limits)));
        self.goal = self.history.switch(&self.goal, projection, &limiter);
        self.glide = glide
            .map(|glide| Glide {
                from: self.history.convert(&glide.from, projection, &limiter),
                ..glide
            })
            .filter(|glide| glide.from != self.goal);
        self.dolly_zoom = curve.map(|curve| DollyZoom::new(&self.shown, &self.gliding(), curve));
    }
}
