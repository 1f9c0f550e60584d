//! The methods with which the application places or animates the camera.

use glam::DVec3;

use super::{Controller, Origin};
use crate::camera::{Aabb, Camera, FitArea, Lens, Pose, Viewport, is_valid_point};
use crate::controls::settings::sanitize_duration;

/// The largest margin that `Controller::fit` uses, as a fraction of the viewport. A margin of 1
/// would move the eye infinitely far away.
const MAX_MARGIN: f64 = 0.99;

impl Controller {
    /// Replaces the camera immediately. The new camera is adjusted to satisfy the limits. This ends
    /// any animation and inertia.
    ///
    /// The controller keeps its own viewport, but uses the [world up](Pose::real_up) direction of
    /// `camera` from now on. If the camera was not moving, the change emits `Start`, `Change` and
    /// `End`.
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
        self.has_user_taken_control = false;
        self.change(Origin::Application, |controller| controller.rig.set_camera(camera));
    }

    /// Animates to `camera`, which is adjusted to satisfy the limits. The animation lasts for
    /// [`Settings::transition`](crate::controls::Settings::transition) seconds.
    ///
    /// The pose and the lens follow the path of [`Camera::interpolate`], with smoothstep easing.
    /// The controller keeps its own viewport, but uses the [world up](Pose::real_up) direction of
    /// `camera` from now on.
    ///
    /// - The animation emits one `Start` and one `End`. If the camera already shows the requested
    ///   view, both events are emitted immediately.
    /// - If another animation is running, the new animation replaces it and starts with its
    ///   velocity.
    /// - If the user starts a drag or scrolls, the animation stops at the camera's current
    ///   position. If the animation also changes the projection, that change is still completed
    ///   within `Settings::transition` seconds.
    /// - If a drag or a scroll starts before any time has passed in the animation, the camera first
    ///   jumps to the end of the animation. The steps of a script therefore give the same result
    ///   with or without pauses between them.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let view = Camera::look_at([8.0, 6.0, 0.0], [0.0; 3])?;
    /// controller.animate_to(view);
    /// while controller.is_animating() {
    ///     controller.update(1.0 / 60.0);
    /// }
    /// assert_eq!(controller.camera().pose(), view.pose());
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "fly_to", alias = "transition", alias = "tween")]
    pub fn animate_to(&mut self, camera: Camera) {
        self.animate_to_with_duration(camera, self.settings().transition);
    }

    /// Animates to `camera` like [`Self::animate_to`], in the given number of `seconds`.
    ///
    /// If `seconds` is not positive and finite, the camera moves immediately.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.animate_to_with_duration(Camera::look_at([8.0, 6.0, 0.0], [0.0; 3])?, 2.0);
    /// controller.update(1.5);
    /// assert!(controller.is_animating());
    /// controller.update(0.5);
    /// assert!(!controller.is_animating());
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn animate_to_with_duration(&mut self, camera: Camera, seconds: f64) {
        let seconds = sanitize_duration(seconds);
        self.change(Origin::Application, |controller| controller.rig.animate_to(camera, seconds));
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
    /// Nothing happens if the box or the margin is not finite. If the viewport is not known yet, or
    /// changes before the animation ends, the final view is computed again for the new viewport.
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
            let area = FitArea { rectangle: None, fill: 1.0 - margin.clamp(0.0, MAX_MARGIN) };
            self.change(Origin::Application, |controller| controller.rig.fit(selection, area));
        }
    }

    /// Animates like [`Self::fit`] until `selection` fills 95% of one rectangle of the window, for
    /// example the part that a panel does not cover.
    ///
    /// `area` is in logical pixels from the window's top left corner. Only the part of `area` that
    /// is inside the viewport counts. If there is no such part, the whole viewport is used.
    ///
    /// The lens does not change, so the target stays in the centre of the viewport. The box
    /// `selection` therefore appears to one side of the target.
    ///
    /// `area` has no effect on later orbits or fits. For a panel that is always open, pass the
    /// uncovered rectangle to [`Self::set_viewport`] instead.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// // A panel covers the left 300 pixels of the window.
    /// let uncovered = Viewport::new(500.0, 600.0)?.with_origin(dvec2(300.0, 0.0))?;
    /// let part = Aabb::new(-DVec3::ONE, DVec3::ONE);
    /// controller.fit_in_area(part, uncovered);
    ///
    /// let pixel = controller.destination().project(part.center()).unwrap();
    /// assert!(pixel.abs_diff_eq(dvec2(550.0, 300.0), 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "padding", alias = "inset")]
    pub fn fit_in_area(&mut self, selection: Aabb, area: Viewport) {
        if selection.is_valid() {
            let area = FitArea { rectangle: Some(area), ..FitArea::default() };
            self.change(Origin::Application, |controller| controller.rig.fit(selection, area));
        }
    }

    /// Replaces the lens immediately. The camera is then adjusted to satisfy the limits.
    ///
    /// A drag, smoothing, inertia and an animation all continue with the new lens. An animated
    /// change between perspective and orthographic ends immediately. The [home view](Self::home)
    /// keeps its own lens. The change emits [`Change`](crate::controls::Event::Change) without a
    /// `Start`.
    ///
    /// To modify the current lens, start from the lens of [`Self::destination`], which is the
    /// camera after any animation has finished. Do not start from [`Self::camera`], because an
    /// animation may still be changing its lens.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let fov = FieldOfView::Vertical(70_f64.to_radians());
    /// controller.set_lens(controller.destination().lens().with_field_of_view(fov)?);
    /// assert_eq!(controller.camera().lens().field_of_view(), fov);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "set_fov", alias = "set_field_of_view")]
    pub fn set_lens(&mut self, lens: Lens) {
        self.change(Origin::Adjustment, |controller| controller.rig.set_lens(lens));
    }

    /// Moves the camera's target to the point `target` immediately, as far as the limits allow. The
    /// eye moves by the same amount.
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
        if is_valid_point(target) {
            self.change(Origin::Adjustment, |controller| {
                let offset = controller.rig.set_target(target);
                controller.manipulator.translate(offset);
            });
        }
    }

    /// Returns the home view, which is the view that
    /// [`Action::Reset`](crate::controls::Action::Reset) restores.
    ///
    /// This is the camera as the application provided it. The current viewport and limits are
    /// applied only when the controller restores the home view.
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

    /// Changes the home view, which `Action::Reset` restores. The camera does not move to that
    /// view.
    ///
    /// The controller uses the [world up](Pose::real_up) direction of `camera` from now on. The
    /// target of `camera` becomes the centre of the
    /// [pan limit](crate::controls::Limits::with_max_pan).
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
        self.change(Origin::Application, |controller| controller.rig.set_home(camera));
    }

    /// Sets the bounding box of the scene. [`Action::Fit`](crate::controls::Action::Fit) moves the
    /// camera so that this box fills the viewport.
    ///
    /// If the camera has [automatic clipping](Camera::with_auto_clip), this box stays between the
    /// clip planes from now on. This is true even if you restore a view that you saved before this
    /// call. You may later pass a camera that uses a different box for automatic clipping. The clip
    /// planes then enclose both boxes.
    ///
    /// A box that is not finite is ignored.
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
            self.change(Origin::Application, |controller| controller.rig.set_scene_bounds(scene));
        }
    }
}
