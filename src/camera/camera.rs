//! A whole camera.

use glam::{DMat4, DVec3};

use super::volume::CrossSection;
use super::{Aabb, CameraError, Convention, FieldOfView, Frustum, Lens, Pose};
use super::{DEFAULT_PLANE_RATIO, MIN_LENGTH, Projection, ViewVolume, Viewport};
use crate::compatibility::Uncompared;

/// A pose, a lens and a viewport. Every value of this type is a valid camera.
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
    /// A camera with the default viewport and no automatic clipping.
    pub fn new(pose: Pose, lens: Lens) -> Self {
        Self { pose, lens, viewport: Viewport::default(), auto_clip: None }
    }

    /// The quick way: +Y up and a 45° perspective, from 1/100 of the target's distance to 100
    /// times it. Those planes move when a zoom takes the target near one, so that it is never cut.
    pub fn look_at(eye: impl Into<DVec3>, target: impl Into<DVec3>) -> Result<Self, CameraError> {
        Self::look_at_with_up(eye, target, DVec3::Y)
    }

    /// Creates a camera like [`Self::look_at`], for a world in which the direction `up` is up.
    ///
    /// `up` does not need to have unit length. It is always the camera's
    /// [world up](Pose::real_up).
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
        let (near, far) =
            (pose.distance / DEFAULT_PLANE_RATIO, pose.distance * DEFAULT_PLANE_RATIO);
        let lens = Lens::perspective(fov, near, far)?;
        Ok(Self::new(pose, Lens { has_automatic_planes: Uncompared(true), ..lens }))
    }

    /// The same camera in another place.
    #[must_use = "this returns a changed copy"]
    pub fn with_pose(self, pose: Pose) -> Self {
        Self { pose, ..self }
    }

    /// The same camera with another lens.
    #[must_use = "this returns a changed copy"]
    pub fn with_lens(self, lens: Lens) -> Self {
        Self { lens, ..self }
    }

    /// The same camera drawing into another rectangle.
    #[must_use = "this returns a changed copy"]
    pub fn with_viewport(self, viewport: Viewport) -> Self {
        Self { viewport, ..self }
    }

    /// Widens near and far whenever they would cut this box, and only then. `None`, or a box
    /// that is not finite, turns that off.
    #[must_use = "this returns a changed copy"]
    pub fn with_auto_clip(self, scene: Option<Aabb>) -> Self {
        let auto_clip = scene.filter(Aabb::is_valid);
        Self { auto_clip, ..self }
    }

    /// Where it stands.
    pub fn pose(&self) -> Pose {
        self.pose
    }

    /// How it projects.
    pub fn lens(&self) -> Lens {
        self.lens
    }

    /// Where it draws.
    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    /// The box that near and far make room for.
    pub fn auto_clip(&self) -> Option<Aabb> {
        self.auto_clip
    }

    /// The world height that the viewport shows at the target, in either projection.
    pub fn visible_height(&self) -> f64 {
        self.section_at(self.pose.distance).size.y
    }

    /// The six bounds in force.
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

    /// The view matrix V.
    pub fn view_from_world(&self, convention: Convention) -> DMat4 {
        convention.view_mirror() * self.view_about(DVec3::ZERO)
    }

    /// The inverse of V: the camera's own frame.
    pub fn world_from_view(&self, convention: Convention) -> DMat4 {
        DMat4::from_mat3_translation(self.pose.axes(), self.pose.eye()) * convention.view_mirror()
    }

    /// The projection matrix P.
    #[inline(always)]
    pub fn clip_from_view(&self, convention: Convention) -> DMat4 {
        self.volume().clip_from_view(convention)
    }

    /// The product PV.
    pub fn clip_from_world(&self, convention: Convention) -> DMat4 {
        self.clip_from_view(convention) * self.view_from_world(convention)
    }

    /// The inverse of PV.
    pub fn world_from_clip(&self, convention: Convention) -> DMat4 {
        self.world_from_view(convention) * self.volume().view_from_clip(convention)
    }

    /// The six planes in world space.
    pub fn frustum(&self) -> Frustum {
        let convention = Convention::WebGpu;
        // Reversed, the far plane is a row of the matrix itself. Otherwise it is the difference of
        // two rows that are nearly equal when near is tiny.
        let clip_from_view = self.volume().with_reversed_z(true).clip_from_view(convention);
        Frustum::from_matrix(clip_from_view * self.view_about(DVec3::ZERO), convention, true)
    }

    /// Returns whether `point` can be projected to a pixel. In perspective it must be in
    /// front of the eye. An orthographic camera can also show points behind its eye.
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

    #[inline]
    pub(crate) fn section_at(&self, depth: f64) -> CrossSection {
        self.lens.section_at(depth, &self.viewport)
    }
}
