//! The methods with which the application places or animates the camera.

use glam::DVec3;

use super::{Controller, Report};
use crate::camera::{Aabb, Camera, Pose};

/// The largest margin of a fit. A margin of 1 would move the eye infinitely far away.
const MAX_MARGIN: f64 = 0.99;

impl Controller {
    /// Replaces the camera immediately, within the limits. This ends any animation and inertia.
    ///
    /// The controller keeps its own viewport, and takes the camera's [world up](Pose::real_up).
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let saved = *controller.destination();
    /// controller.perform(Action::Zoom(5.0));
    /// controller.set_camera(saved);
    /// assert_eq!(controller.camera(), &saved);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn set_camera(&mut self, camera: Camera) {
        self.change(Report::Activity, |controller| controller.rig.set_camera(camera));
    }

    /// Animates to `camera`, within the limits.
    pub fn animate_to(&mut self, camera: Camera) {
        self.change(Report::Activity, |controller| controller.rig.animate_to(camera));
    }

    /// Animates until the camera is at `eye` and looks at `target`. The lens and the world up stay
    /// the same.
    ///
    /// Nothing happens if the two points are equal or not finite. Each call starts a new animation,
    /// so use [`Self::set_target`] to follow a moving object.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.look_at(dvec3(5.0, 1.0, 0.0), dvec3(0.0, 1.0, 0.0));
    /// controller.finish_motion();
    /// assert_eq!(controller.camera().pose().eye(), dvec3(5.0, 1.0, 0.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "setLookAt")]
    pub fn look_at(&mut self, eye: DVec3, target: DVec3) {
        let camera = *self.destination();
        if let Ok(mut pose) = Pose::look_at_in(camera.pose.world_up_frame(), eye, target) {
            pose.world_up = camera.pose.world_up;
            self.animate_to(camera.with_pose(pose));
        }
    }

    /// Animates until the box `selection` fills the viewport, without changing the viewing
    /// direction.
    ///
    /// `margin` is the fraction of the viewport's width or height that stays empty, from 0 to 0.99.
    /// Nothing happens if the box or the margin is not finite. If the viewport changes before the
    /// animation ends, or is not known yet, the fit is repeated for the new viewport.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let part = Aabb::new(dvec3(2.0, 0.0, 0.0), dvec3(4.0, 1.0, 1.0));
    /// controller.fit(part, 0.1);
    /// assert_eq!(controller.destination().pose().target(), part.center());
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "frame", alias = "fitToBox", alias = "zoom_to_fit", alias = "focus")]
    pub fn fit(&mut self, selection: Aabb, margin: f64) {
        if selection.is_valid() && margin.is_finite() {
            let fill = 1.0 - margin.clamp(0.0, MAX_MARGIN);
            self.change(Report::Activity, |controller| controller.rig.fit(selection, fill));
        }
    }

    /// Moves the target to `target` immediately, within the limits. The eye moves by the same
    /// amount.
    ///
    /// Call this in every frame to follow a moving object. A drag, smoothing, inertia and an
    /// animated rotation all continue around the new target. The only event is
    /// [`Change`](crate::controls::Event::Change). A point that is not finite is ignored.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.set_target(dvec3(1.0, 2.0, 0.0));
    /// assert_eq!(controller.camera().pose().eye(), dvec3(1.0, 2.0, 10.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "follow", alias = "track")]
    pub fn set_target(&mut self, target: DVec3) {
        if self.destination().pose.with_target(target).is_ok() {
            self.change(Report::ChangeOnly, |controller| {
                let offset = controller.rig.set_target(target);
                controller.manipulator.translate(offset);
            });
        }
    }

    /// Returns the home view, to which [`Action::Reset`](crate::controls::Action::Reset) returns.
    ///
    /// This is the camera as it was given. The current viewport and limits are applied only when
    /// the controller returns to it.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::Zoom(5.0));
    /// assert_eq!(controller.home().pose().distance(), 10.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn home(&self) -> &Camera {
        self.rig.home()
    }

    /// Changes the home view, without going to it.
    ///
    /// The controller takes the camera's [world up](Pose::real_up). The camera's target becomes the
    /// centre of the [pan limit](crate::controls::Limits::with_max_pan).
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.fit(Aabb::new(DVec3::ZERO, DVec3::ONE), 0.1);
    /// controller.set_home(*controller.destination());
    /// assert_eq!(controller.home().pose().target(), DVec3::splat(0.5));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "saveState")]
    pub fn set_home(&mut self, camera: Camera) {
        self.change(Report::Activity, |controller| controller.rig.set_home(camera));
    }

    /// Sets the bounding box of the scene, which [`Action::Fit`](crate::controls::Action::Fit)
    /// frames.
    ///
    /// From now on, any camera that has [automatic clipping](Camera::with_auto_clip) uses this box
    /// instead of its own. A box that is not finite is ignored.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.set_scene_bounds(Aabb::new(DVec3::ZERO, DVec3::splat(4.0)));
    /// controller.perform(Action::Fit);
    /// assert_eq!(controller.destination().pose().target(), DVec3::splat(2.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn set_scene_bounds(&mut self, scene: Aabb) {
        if scene.is_valid() {
            self.change(Report::Activity, |controller| controller.rig.set_scene_bounds(scene));
        }
    }
}
