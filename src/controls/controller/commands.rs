//! Moves that a key or the host program asks for.

use super::controller::FARTHEST_PIXEL;
use super::moves::CameraMove;
use super::stream::ScrollStream;
use super::{Action, Controller, Key, Modifiers};
use crate::camera::{Aabb, Camera, DEFAULT_FILL, Projection};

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
        let before = self.motion.goal;
        self.act(action);
        if self.motion.goal != before {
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
            Action::SetProjection(projection) => self.motion.switch_to(projection, &self.settings),
            Action::ToggleProjection => {
                let other = match self.motion.goal.lens.projection {
                    Projection::Orthographic => Projection::Perspective,
                    Projection::Perspective => Projection::Orthographic,
                };
                self.motion.switch_to(other, &self.settings);
            }
            Action::Reset => self.start_animation(self.motion.home),
            Action::Fit => {
                if let Some(scene) = self.scene {
                    self.start_fit(scene, DEFAULT_FILL);
                }
            }
            Action::LookFrom(view) => {
                let mut camera = self.motion.goal;
                (camera.pose.polar, camera.pose.azimuth) = view.angles();
                camera.pose.up_frame = camera.pose.world_up_frame();
                self.start_turn(camera);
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
        let goal = self.motion.goal;
        if self.motion.limited(goal, &self.settings).pose.up_frame != goal.pose.up_frame {
            self.start_turn(goal);
        }
    }

    pub(super) fn start_animation(&mut self, camera: Camera) {
        self.motion.animate_to(camera, &self.settings);
        self.end_momentum();
    }

    pub(super) fn start_fit(&mut self, scene: Aabb, fill: f64) {
        self.motion.fit(scene, fill, &self.settings);
        self.end_momentum();
    }

    fn start_turn(&mut self, camera: Camera) {
        self.motion.glide_to(camera, &self.settings);
        self.end_momentum();
    }

    /// What the hand left running must not interrupt an animation that began after it.
    fn end_momentum(&mut self) {
        self.coast = None;
        if self.motion.is_animating() {
            self.stream.iter_mut().for_each(ScrollStream::overtake);
        }
    }
}
