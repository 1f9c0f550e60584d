//! Moves that a key or the host program asks for.

use super::controller::FARTHEST_PIXEL;
use super::dolly_zoom::DollyZoom;
use super::fence::Fence;
use super::glide::{Curve, Glide};
use super::moves::CameraMove;
use super::{Action, Axes, Controller, Key, Modifiers, PanMode, RotateMode};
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
        self.adopt_up(&camera);
        self.goal = self.allowed(camera);
        self.refresh();
    }

    /// Moves to this camera and its lens, the short way round and within the limits. Input
    /// interrupts the move.
    pub fn animate_to(&mut self, camera: Camera) {
        self.adopt_up(&camera);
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

    pub(super) fn press_key(&mut self, key: Key, modifiers: Modifiers, repeat: bool) {
        let repeats =
            |action: &Action| matches!(action, Action::Orbit(_) | Action::Pan(_) | Action::Zoom(_));
        if let Some(action) =
            self.bindings.action(key, modifiers).filter(|action| !repeat || repeats(action))
        {
            self.act(action);
        }
    }

    fn act(&mut self, action: Action) {
        let settings = &mut self.settings;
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
            Action::Reset => {
                self.level = self.home.pose.frame;
                self.start_move(self.home);
            }
            Action::Fit => {
                if let Some(scene) = self.scene {
                    self.start_move(self.fitted_to(scene));
                }
            }
            Action::LookFrom(view) => {
                let mut camera = self.goal;
                (camera.pose.polar, camera.pose.azimuth) = view.angles();
                self.level = self.home.pose.frame;
                camera.pose.frame = self.level;
                self.start_move(camera);
            }
            Action::ToggleTrackball => {
                settings.rotate = match settings.rotate {
                    RotateMode::Orbit => RotateMode::Trackball,
                    RotateMode::Trackball => RotateMode::Orbit,
                };
                self.level_out();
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
                    PanMode::Ground | PanMode::Grab => PanMode::Screen,
                };
            }
            Action::ToggleZoomToCursor => settings.zoom_to_cursor ^= true,
            Action::ToggleAutoRotate => settings.auto_rotate ^= true,
        }
    }

    /// A camera that the host gives says where up is, unless a trackball may have turned it.
    fn adopt_up(&mut self, camera: &Camera) {
        let up = camera.pose.up();
        let turned = self.settings.rotate == RotateMode::Trackball
            || up.abs_diff_eq(self.goal.pose.up(), 1e-9);
        if !turned || up.abs_diff_eq(self.fence().up(), 1e-9) {
            self.level = camera.pose.frame;
        }
    }

    /// When the trackball goes off, limits on the angles are about the real up again.
    pub(super) fn level_out(&mut self) {
        if self.allowed(self.goal).pose.frame != self.goal.pose.frame {
            self.start_move(self.goal);
        }
    }

    fn fitted_to(&self, scene: Aabb) -> Camera {
        let mut camera = self.goal;
        // Behind a near plane that is further off than it is large, a scene would stay a dot.
        let size = scene.size().length();
        if camera.lens.projection == Projection::Perspective
            && camera.auto_clip.is_none()
            && (1e-12..camera.lens.near).contains(&size)
        {
            camera.lens.near = size / 100.0;
        }
        // The floor may change the angle, and so what fits.
        let camera = self.allowed(camera.fitted_to(scene));
        self.allowed(camera.fitted_to(scene)).reaching(scene)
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
        let mut from = self.gliding().with_projection(projection);
        self.fence().hold_scale(&mut from);
        self.goal = self.allowed(self.goal.with_projection(projection));
        let curve = Curve::ease(self.settings.transition);
        match &mut self.glide {
            Some(glide) => {
                glide.from = glide.from.with_projection(projection);
                Fence::new(&self.settings, self.home.pose.target, self.level)
                    .hold_scale(&mut glide.from);
            }
            // The floor may have moved the eye.
            None => {
                self.glide = curve.filter(|_| from != self.goal).map(|curve| Glide { from, curve })
            }
        }
        self.dolly_zoom = curve.map(|curve| DollyZoom::new(&self.shown, &self.gliding(), curve));
    }
}
