//! Converts to and from the camera model of computer vision: an intrinsic matrix K and an extrinsic
//! matrix.

use glam::{DMat3, DMat4, DVec2, DVec3};

use super::{
    Bounds, Camera, CameraError, Convention, Lens, Pose, Projection, ViewVolume, Viewport,
};

/// Returns the matrix that converts between OpenCV's view space and this crate's view space. The
/// matrix is a rotation by 180° about x, so it is its own inverse.
fn opencv_flip() -> DMat4 {
    DMat4::from_scale(DVec3::new(1.0, -1.0, -1.0))
}

impl Lens {
    /// Creates the perspective lens for the intrinsic matrix `k` and an image of `size` pixels.
    ///
    /// The rows of K are (fx, 0, cx), (0, fy, cy) and (0, 0, 1). fx and fy are the focal lengths,
    /// and (cx, cy) is the principal point. All four values are in pixels.
    ///
    /// In this crate, the position (0, 0) is the image's top left corner. In OpenCV, it is the
    /// centre of the first pixel. If K comes from OpenCV, add 0.5 to cx and to cy.
    ///
    /// # Errors
    ///
    /// - [`CameraError::WrongMatrix`] if K has skew, or does not have the form described above.
    /// - [`CameraError::NotPositive`] or [`CameraError::NotFinite`] if a focal length is invalid.
    /// - An error of [`ViewVolume::new`] if `size`, `near` or `far` is invalid.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let k = DMat3::from_cols(DVec3::X * 300.0, DVec3::Y * 300.0, dvec3(400.0, 300.0, 1.0));
    /// let lens = Lens::from_intrinsics(k, dvec2(800.0, 600.0), 0.1, 100.0)?;
    /// assert!((lens.bounds_at(1.0).unwrap().top - 1.0).abs() < 1e-12);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "opencv", alias = "calibration", alias = "focal_length")]
    pub fn from_intrinsics(
        k: DMat3,
        size: DVec2,
        near: f64,
        far: f64,
    ) -> Result<Self, CameraError> {
        let k = k / k.z_axis.z;
        let focal = DVec2::new(k.x_axis.x, k.y_axis.y);
        let center = k.z_axis.truncate();
        if [k.x_axis.y, k.x_axis.z, k.y_axis.x, k.y_axis.z] != [0.0; 4] {
            return Err(CameraError::WrongMatrix(
                "a K without skew, whose rows are (fx, 0, cx), (0, fy, cy) and (0, 0, 1)",
            ));
        }
        CameraError::check_positive("each focal length", focal.min_element())?;
        // K maps the point (x, y, z) in OpenCV's view space to pixel = focal · (x, y) / z + center.
        // Solve this equation for (x, y) with z = near, at two opposite corners of the image.
        let top_left = (DVec2::ZERO - center) / focal * near;
        let bottom_right = (size - center) / focal * near;
        let bounds = Bounds {
            left: top_left.x,
            right: bottom_right.x,
            bottom: -bottom_right.y,
            top: -top_left.y,
        };
        ViewVolume::new(Projection::Perspective, bounds, near, far).map(Self::from_volume)
    }
}

impl Camera {
    /// Creates a camera from the intrinsic matrix `k` and the matrix `extrinsics`.
    ///
    /// `extrinsics` transforms world space to OpenCV's view space, in which x points right, y
    /// points down and z points forward. [`Lens::from_intrinsics`] and [`Pose::from_view`] describe
    /// the other arguments.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`Lens::from_intrinsics`] and [`Pose::from_view`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let k = DMat3::from_cols(DVec3::X * 300.0, DVec3::Y * 300.0, dvec3(400.0, 300.0, 1.0));
    /// let viewport = Viewport::new(800.0, 600.0)?;
    /// let extrinsics = DMat4::IDENTITY;
    /// let camera = Camera::from_intrinsics(k, extrinsics, viewport, (0.1, 100.0), 5.0, -DVec3::Y)?;
    /// let pixel = camera.project(dvec3(1.0, 1.0, 3.0)).unwrap();
    /// assert!(pixel.abs_diff_eq(dvec2(500.0, 400.0), 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn from_intrinsics(
        k: DMat3,
        extrinsics: DMat4,
        viewport: Viewport,
        (near, far): (f64, f64),
        distance: f64,
        up: DVec3,
    ) -> Result<Self, CameraError> {
        let pose = Pose::from_view(opencv_flip() * extrinsics, Convention::WebGpu, distance, up)?;
        Ok(Self::new(pose, Lens::from_intrinsics(k, viewport.size(), near, far)?)
            .with_viewport(viewport))
    }

    /// Returns the intrinsic matrix K, or `None` for an orthographic camera. Its pixel positions
    /// start at the viewport's top left corner.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let k = camera.with_viewport(Viewport::new(800.0, 600.0)?).intrinsics().unwrap();
    /// assert_eq!(k.z_axis, dvec3(400.0, 300.0, 1.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn intrinsics(&self) -> Option<DMat3> {
        let section = self.section_at(1.0);
        let size = self.viewport.size();
        let focal = size / section.size;
        let center = size / 2.0 - focal * section.center * DVec2::new(1.0, -1.0);
        let k = DMat3::from_cols(DVec3::X * focal.x, DVec3::Y * focal.y, center.extend(1.0));
        (self.lens.projection == Projection::Perspective).then_some(k)
    }

    /// Returns the matrix from world space to OpenCV's view space.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let extrinsics = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.extrinsics();
    /// assert_eq!(extrinsics.transform_point3(DVec3::Y), dvec3(0.0, -1.0, 10.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn extrinsics(&self) -> DMat4 {
        opencv_flip() * self.view_from_world(Convention::WebGpu)
    }
}
