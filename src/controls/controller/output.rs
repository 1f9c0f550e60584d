//! The cameras and matrices that an application reads from the controller.

use glam::{DVec3, Mat4};

use super::Controller;
use crate::camera::Camera;

impl Controller {
    /// Returns the camera to draw with now.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let pixel = controller.camera().project(DVec3::ZERO);
    /// assert_eq!(pixel, Some(dvec2(400.0, 300.0)));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn camera(&self) -> &Camera {
        self.rig.displayed()
    }

    /// Returns the destination camera, which is the camera as it will be when the current animation
    /// or smoothing has finished.
    ///
    /// Use this instead of [`Self::camera`] to save the view, or as the basis of a new view.
    ///
    /// The result does not include future movement from inertia or auto-rotation. Inertia and
    /// auto-rotation move the destination camera a little further in every frame. To find where
    /// inertia will end, call [`Self::finish_motion`] on a clone of the controller.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::LookFrom(NamedView::Right));
    /// assert_eq!(controller.camera().pose().eye(), dvec3(0.0, 0.0, 10.0));
    /// assert_eq!(controller.destination().pose().eye(), dvec3(10.0, 0.0, 0.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn destination(&self) -> &Camera {
        self.rig.destination()
    }

    /// Returns the matrix from world space to wgpu's clip space, which is the projection matrix
    /// times the view matrix.
    ///
    /// For a scene that is far from the origin, use [`Camera::projection_view_about`] instead.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let ndc = controller.projection_view().project_point3(Vec3::ZERO);
    /// assert_eq!((ndc.x, ndc.y), (0.0, 0.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "view_projection", alias = "view_proj", alias = "mvp")]
    pub fn projection_view(&self) -> Mat4 {
        self.camera().projection_view_about(DVec3::ZERO)
    }

    /// Returns [`Self::projection_view`] as an array of four columns.
    ///
    /// This is the layout of a WGSL `mat4x4<f32>`. The array is also useful if your application
    /// uses a different version of glam.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let columns: [[f32; 4]; 4] = controller.projection_view_array();
    /// assert_eq!(Mat4::from_cols_array_2d(&columns), controller.projection_view());
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn projection_view_array(&self) -> [[f32; 4]; 4] {
        self.projection_view().to_cols_array_2d()
    }
}
