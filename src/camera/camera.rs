//! The camera type, and its matrices in `f64`.

use glam::{DMat4, DVec3};

use super::volume::CrossSection;
use super::{Aabb, CameraError, Convention, FieldOfView, Frustum, Lens, Pose};
use super::{DEFAULT_PLANE_RATIO, MIN_LENGTH, Projection, ViewVolume, Viewport};
use crate::compatibility::Uncompared;

/// A pose, a lens and a viewport. Every value of this type is a valid camera.
///
/// # Examples
///
/// ```
/// use orbitlens::camera::{Camera, Viewport};
/// use orbitlens::glam::{DVec2, DVec3};
///
/// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?
///     .with_viewport(Viewport::new(800.0, 600.0)?);
/// assert_eq!(camera.project(DVec3::ZERO), Some(DVec2::new(400.0, 300.0)));
/// assert_eq!(camera.project(DVec3::new(0.0, 0.0, 20.0)), None); // behind the eye
/// # Ok::<(), orbitlens::camera::CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default = "super::stored::default_camera")
)]
pub struct Camera {
    pub(crate) pose: Pose,
    pub(crate) lens: Lens,
    pub(crate) viewport: Viewport,
    pub(crate) auto_clip: Option<Aabb>,
}

impl Camera {
    /// Creates a camera with the default viewport and without automatic clipping.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let pose = Pose::look_at(dvec3(0.0, 5.0, 5.0), DVec3::ZERO, DVec3::Y)?;
    /// let camera = Camera::new(pose, Lens::orthographic(8.0, 0.1, 100.0)?);
    /// assert_eq!(camera.visible_height(), 8.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn new(pose: Pose, lens: Lens) -> Self {
        Self { pose, lens, viewport: Viewport::default(), auto_clip: None }
    }

    /// Creates a perspective camera at `eye` that looks at `target`, with +Y up and a vertical
    /// field of view of 45°.
    ///
    /// The near distance is 1/100 of the distance to the target. The far distance is 100 times the
    /// distance to the target. If a zoom brings the target close to the near or far plane, that
    /// plane moves away automatically. The target is therefore never clipped.
    ///
    /// # Errors
    ///
    /// - [`CameraError::NotFinite`] if a coordinate is not finite.
    /// - [`CameraError::EyeOnTarget`] if the two points are equal.
    /// - An error of [`Lens::perspective`] if the distance is so small or so large that the near or
    ///   far distance would be invalid.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([3.0, 0.0, 4.0], [0.0; 3])?;
    /// assert_eq!(camera.pose().distance(), 5.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn look_at(eye: impl Into<DVec3>, target: impl Into<DVec3>) -> Result<Self, CameraError> {
        Self::look_at_with_up(eye, target, DVec3::Y)
    }

    /// Creates a camera like [`Self::look_at`], for a world in which the direction `up` is up.
    ///
    /// `up` does not need to have unit length. It always becomes the camera's
    /// [world up](Pose::real_up), which is the vertical direction of the scene.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`Self::look_at`], and [`CameraError::ZeroUp`] if `up` has no length.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at_with_up([0.0, -10.0, 3.0], [0.0; 3], [0.0, 0.0, 1.0])?;
    /// assert!(camera.pose().real_up().abs_diff_eq(DVec3::Z, 1e-12));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "z_up")]
    pub fn look_at_with_up(
        eye: impl Into<DVec3>,
        target: impl Into<DVec3>,
        up: impl Into<DVec3>,
    ) -> Result<Self, CameraError> {
        let up = up.into();
        let pose = Pose::look_at(eye.into(), target.into(), up)?.with_real_up(up)?;
        let fov = FieldOfView::Vertical(45_f64.to_radians());
        let near = pose.distance / DEFAULT_PLANE_RATIO;
        let far = pose.distance * DEFAULT_PLANE_RATIO;
        let lens = Lens::perspective(fov, near, far)?;
        Ok(Self::new(pose, Lens { has_automatic_planes: Uncompared(true), ..lens }))
    }

    /// Returns the camera with another position and orientation.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let closer = camera.with_pose(camera.pose().with_distance(4.0)?);
    /// assert_eq!(closer.pose().eye(), dvec3(0.0, 0.0, 4.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[must_use = "this returns a changed copy"]
    pub fn with_pose(self, pose: Pose) -> Self {
        Self { pose, ..self }
    }

    /// Returns the camera with another lens.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let magnified = camera.with_lens(camera.lens().with_zoom(2.0)?);
    /// assert_eq!(magnified.visible_height(), camera.visible_height() / 2.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[must_use = "this returns a changed copy"]
    pub fn with_lens(self, lens: Lens) -> Self {
        Self { lens, ..self }
    }

    /// Returns the camera with another viewport.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let thumbnail = camera.with_viewport(Viewport::new(128.0, 128.0)?);
    /// assert_eq!(thumbnail.project(DVec3::ZERO), Some(dvec2(64.0, 64.0)));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[must_use = "this returns a changed copy"]
    pub fn with_viewport(self, viewport: Viewport) -> Self {
        Self { viewport, ..self }
    }

    /// Returns the camera with automatic clipping for the box `scene`.
    ///
    /// The near and far planes then move outward whenever they would clip that box. `None`, or a
    /// box that is not finite, turns automatic clipping off.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let scene = Aabb::new(DVec3::splat(-5000.0), DVec3::splat(5000.0));
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.with_auto_clip(Some(scene));
    /// assert!(camera.volume().far() > 5010.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "clipping")]
    #[must_use = "this returns a changed copy"]
    pub fn with_auto_clip(self, scene: Option<Aabb>) -> Self {
        let auto_clip = scene.filter(Aabb::is_valid);
        Self { auto_clip, ..self }
    }

    /// Returns the camera's position and orientation.
    pub fn pose(&self) -> Pose {
        self.pose
    }

    /// Returns the camera's lens.
    pub fn lens(&self) -> Lens {
        self.lens
    }

    /// Returns the rectangle that the camera draws into.
    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    /// Returns the box that is used for [automatic clipping](Self::with_auto_clip), if any.
    pub fn auto_clip(&self) -> Option<Aabb> {
        self.auto_clip
    }

    /// Returns the height in world units that the viewport shows at the depth of the target.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let units_per_pixel = camera.visible_height() / camera.viewport().size().y;
    /// assert!((units_per_pixel - 0.0115).abs() < 1e-4);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn visible_height(&self) -> f64 {
        self.section_at(self.pose.distance).size.y
    }

    /// Returns the view volume, including the effect of zoom and of automatic clipping.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let volume = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.volume();
    /// assert_eq!((volume.near(), volume.far()), (0.1, 1000.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[inline(always)]
    pub fn volume(&self) -> ViewVolume {
        let (near, far) = self.clip_planes();
        ViewVolume {
            projection: self.lens.projection,
            section: self.section_at(near),
            near,
            far,
            reversed_z: self.lens.reversed_z,
        }
    }

    /// Returns the view matrix V, which transforms world space to view space.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let view = camera.view_from_world(Convention::WebGpu);
    /// assert_eq!(view.transform_point3(DVec3::ZERO), dvec3(0.0, 0.0, -10.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "view_matrix")]
    pub fn view_from_world(&self, convention: Convention) -> DMat4 {
        convention.view_mirror() * self.view_about(DVec3::ZERO)
    }

    /// Returns the inverse of the view matrix. Its columns are the camera's axes and its position.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let transform = camera.world_from_view(Convention::WebGpu);
    /// assert_eq!(transform.transform_point3(DVec3::ZERO), camera.pose().eye());
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "camera_to_world", alias = "matrixWorld")]
    pub fn world_from_view(&self, convention: Convention) -> DMat4 {
        DMat4::from_mat3_translation(self.pose.axes(), self.pose.eye()) * convention.view_mirror()
    }

    /// Returns the projection matrix P, which transforms view space to clip space.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let on_near_plane = dvec3(0.0, 0.0, -camera.volume().near());
    /// let ndc = camera.clip_from_view(Convention::OpenGl).project_point3(on_near_plane);
    /// assert!((ndc.z + 1.0).abs() < 1e-12);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "projection_matrix")]
    #[inline(always)]
    pub fn clip_from_view(&self, convention: Convention) -> DMat4 {
        self.volume().clip_from_view(convention)
    }

    /// Returns the product PV, which transforms world space to clip space.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let uniform: Mat4 = camera.clip_from_world(Convention::Vulkan).as_mat4();
    /// // In Vulkan, NDC y points down.
    /// assert!(uniform.project_point3(Vec3::Y).y < 0.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "view_projection")]
    pub fn clip_from_world(&self, convention: Convention) -> DMat4 {
        self.clip_from_view(convention) * self.view_from_world(convention)
    }

    /// Returns the inverse of PV, which transforms clip space to world space.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// // NDC depth 0 is the near plane, which is 0.1 in front of the eye.
    /// let point = camera.world_from_clip(Convention::WebGpu).project_point3(DVec3::ZERO);
    /// assert!(point.abs_diff_eq(dvec3(0.0, 0.0, 9.9), 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn world_from_clip(&self, convention: Convention) -> DMat4 {
        self.world_from_view(convention) * self.volume().view_from_clip(convention)
    }

    /// Returns the six planes of the view volume in world space, for culling.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let frustum = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.frustum();
    /// assert!(frustum.intersects_box(Aabb::new(-DVec3::ONE, DVec3::ONE)));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "culling")]
    pub fn frustum(&self) -> Frustum {
        let convention = Convention::WebGpu;
        // Without reversed Z, the far plane is the difference of two rows of the matrix. If the
        // near distance is tiny, those rows are nearly equal, and the subtraction loses precision.
        // With reversed Z, the far plane is a single row, so use reversed Z here.
        let clip_from_view = self.volume().with_reversed_z(true).clip_from_view(convention);
        Frustum::from_matrix(clip_from_view * self.view_about(DVec3::ZERO), convention, true)
    }

    /// Returns whether `point` can be projected to a pixel. For a perspective camera, the point
    /// must be in front of the eye. An orthographic camera can also show points behind its eye.
    pub(crate) fn can_project(&self, point: DVec3) -> bool {
        self.lens.projection == Projection::Orthographic || self.pose.depth_of(point) >= MIN_LENGTH
    }

    /// Returns whether every field of the two cameras is equal, including those that `==` ignores.
    #[inline]
    pub(crate) fn is_identical_to(&self, other: &Self) -> bool {
        self == other
            && self.pose.world_up.0 == other.pose.world_up.0
            && self.lens.has_automatic_planes.0 == other.lens.has_automatic_planes.0
    }

    /// Returns the rectangle of the plane at `depth` that the viewport shows, in view space.
    #[inline]
    pub(crate) fn section_at(&self, depth: f64) -> CrossSection {
        self.lens.section_at(depth, &self.viewport)
    }
}
