//! Moves that a key or the host program asks for.

use super::controller::FARTHEST_PIXEL;
use super::motion::{Curve, DollyZoom, Glide};
use super::steps::Step;
use super::{Action, Axes, Controller, PanMode, RotateMode};
use crate::camera::{Aabb, Camera, Projection};

impl Controller {
    /// Does what a key would.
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

    /// Shows this camera at once, within the limits. The viewport stays the controller's.
    pub fn set_camera(&mut self, camera: Camera) {
        (self.glide, self.dolly_zoom, self.coast) = (None, None, None);
        self.goal = self.allowed(camera);
        self.refresh();
    }

    /// Moves to this camera the short way round, within the limits. Input interrupts the move.
    pub fn animate_to(&mut self, camera: Camera) {
        self.start_move(camera);
        self.refresh();
    }

    /// The view that [`Action::Reset`] returns to. Its target is the centre of the pan limit, and
    /// its up axis is that of the named views.
    pub fn home(&self) -> &Camera {
        &self.home
    }

    /// Changes the home view.
    pub fn set_home(&mut self, camera: Camera) {
        self.home = camera;
        if self.settings.limits.max_pan().is_some() {
            self.set_camera(self.goal);
        }
    }

    /// Says what [`Action::Fit`] frames. Where the camera clips automatically, it does so round
    /// this box from now on.
    pub fn set_scene_bounds(&mut self, scene: Aabb) {
        self.scene = Some(scene);
        for camera in [&mut self.goal, &mut self.home] {
            *camera = camera.with_auto_clip(camera.auto_clip.and(Some(scene)));
        }
        self.refresh();
    }

    pub(super) fn act(&mut self, action: Action) {
        let settings = &mut self.settings;
        match action {
            Action::Orbit(drag) | Action::Pan(drag)
                if !drag.is_finite() || drag.length() > FARTHEST_PIXEL => {}
            Action::Zoom(notches) if !notches.is_finite() => {}
            Action::Orbit(drag) => self.step(Step::Orbit { drag, pivot: None }),
            Action::Pan(drag) => self.step(Step::Pan { drag }),
            Action::Zoom(notches) => self.step(Step::zoom(notches, None, &self.settings)),
            Action::SetProjection(projection) => self.switch_to(projection),
            Action::ToggleProjection => self.switch_to(match self.goal.lens.projection {
                Projection::Orthographic => Projection::Perspective,
                Projection::Perspective => Projection::Orthographic,
            }),
            Action::Reset => self.start_move(self.home),
            Action::Fit => {
                if let Some(scene) = self.scene {
                    self.start_move(self.goal.fitted_to(scene));
                }
            }
            Action::LookFrom(view) => {
                let mut camera = self.goal;
                (camera.pose.polar, camera.pose.azimuth) = view.angles();
                camera.pose.frame = self.level_frame();
                self.start_move(camera);
            }
            Action::ToggleTrackball => {
                settings.rotate = match settings.rotate {
                    RotateMode::Orbit => RotateMode::Trackball,
                    RotateMode::Trackball => RotateMode::Orbit,
                };
            }
            Action::CycleAxisLock => {
                settings.rotate_axes = match settings.rotate_axes {
                    Axes::Both => Axes::X,
                    Axes::X => Axes::Y,
                    Axes::Y | Axes::None => Axes::Both,
                };
            }
            Action::ToggleGroundPan => {
                settings.pan = match settings.pan {
                    PanMode::Screen => PanMode::Ground,
                    PanMode::Ground => PanMode::Screen,
                };
            }
            Action::ToggleZoomToCursor => settings.zoom_to_cursor ^= true,
            Action::ToggleAutoRotate => settings.auto_rotate ^= true,
        }
    }

    pub(super) fn start_move(&mut self, camera: Camera) {
        let goal = self.allowed(camera);
        self.switch_to(goal.lens.projection);
        let mut from = self.gliding();
        // Under an azimuth limit both ends lie on its arc, and the way between them must too.
        if self.settings.limits.azimuth().is_none() {
            from.pose.wrap_near(goal.pose.azimuth);
        }
        let curve = Curve::ease(self.settings.transition).filter(|_| from != goal);
        self.glide = curve.map(|curve| Glide { from, curve });
        self.coast = None;
        self.goal = goal;
    }

    /// The goal changes at once, so input during the dolly zoom already has its new meaning.
    fn switch_to(&mut self, projection: Projection) {
        if projection == self.goal.lens.projection {
            return;
        }
        let curve = Curve::ease(self.settings.transition);
        self.dolly_zoom = curve.map(|curve| DollyZoom::new(&self.shown, curve));
        self.goal = self.allowed(self.goal.with_projection(projection));
        if let Some(glide) = &mut self.glide {
            glide.from = glide.from.with_projection(projection);
            self.settings.limits.clamp_scale(&mut glide.from);
        }
    }
}
