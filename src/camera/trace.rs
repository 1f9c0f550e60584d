//! Projects points to pixels, and pixels back to points and rays.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::{Camera, Convention, Projection, Side, Viewport};

/// A point (w = 1) or a direction (w = 0) in every coordinate space. This type is meant for
/// teaching. [`Camera::trace`] creates it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The input, in the model's local space.
    pub local: DVec4,
    /// The result of applying the model matrix.
    pub world: DVec4,
    /// The result of applying the view matrix.
    pub view: DVec4,
    /// The result of applying the projection matrix.
    pub clip: DVec4,
    /// The result of dividing by w. It is `None` if w ≤ 0, because such a point is not in front of
    /// the eye.
    pub ndc: Option<DVec3>,
    /// The result of the viewport transform. x and y are the pixel position, and z is the value for
    /// the depth buffer.
    pub screen: Option<DVec3>,
    /// A plane that clips the point, or `None` if the point is visible.
    pub cut_by: Option<Side>,
}

/// A ray in world space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// The point at which the ray starts.
    pub origin: DVec3,
    /// The direction of the ray. It has unit length for a ray from [`Camera::ray`].
    pub direction: DVec3,
}

impl Ray {
    /// Returns the point `origin + direction * t`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let ray = Ray { origin: DVec3::X, direction: DVec3::Z };
    /// assert_eq!(ray.at(2.0), dvec3(1.0, 0.0, 2.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn at(&self, t: f64) -> DVec3 {
        self.origin + self.direction * t
    }
}

impl Trace {
    /// Applies a model, a view and a projection matrix, which do not have to describe a valid
    /// camera. This sets `cut_by` to `None`.
    ///
    /// The `orbitlens` application uses this to show incorrect cameras. It is not meant for other
    /// users of the library.
    #[doc(hidden)]
    pub fn through(
        local: DVec4,
        [world_from_local, view_from_world, clip_from_view]: [DMat4; 3],
        viewport: Viewport,
        convention: Convention,
    ) -> Self {
        let world = world_from_local * local;
        let view = view_from_world * world;
        let clip = clip_from_view * view;
        // A direction that is perpendicular to the line of sight has w = 0, and has no vanishing
        // point. Rounding can make its w slightly positive, so compare w with a small tolerance
        // instead of with 0.
        let in_front = clip.w > 1e-14 * clip.xy().abs().max_element();
        let ndc = in_front.then(|| clip.xyz() / clip.w);
        let screen = ndc.map(|ndc| viewport.screen_from_ndc(ndc, convention));
        Self { local, world, view, clip, ndc, screen, cut_by: None }
    }
}

impl Camera {
    /// Returns the coordinates of a homogeneous point (w = 1) or direction (w = 0) in every
    /// coordinate space. `world_from_local` is the model matrix.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let trace = camera.trace(dvec4(0.0, 9.0, 0.0, 1.0), DMat4::IDENTITY, Convention::WebGpu);
    /// assert_eq!(trace.view, dvec4(0.0, 9.0, -10.0, 1.0));
    /// assert_eq!(trace.cut_by, Some(Side::Top));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn trace(&self, local: DVec4, world_from_local: DMat4, convention: Convention) -> Trace {
        let v = self.view_from_world(convention);
        let p = self.clip_from_view(convention);
        let trace = Trace::through(local, [world_from_local, v, p], self.viewport, convention);
        Trace { cut_by: self.clipping_plane(convention.view_mirror() * trace.view), ..trace }
    }

    /// Returns the pixel position of a point in world space. The position may be outside the
    /// viewport.
    ///
    /// Returns `None` if the point is behind the eye of a perspective camera.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// assert_eq!(camera.project(DVec3::ZERO), Some(camera.viewport().size() / 2.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "world_to_screen", alias = "world_to_viewport")]
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        self.pixel_of(point.extend(1.0))
    }

    /// Returns the pixel position at which all lines with this `direction` appear to meet.
    ///
    /// Returns `None` for an orthographic camera, or if the direction does not point forward from
    /// the eye.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// assert_eq!(camera.vanishing_point(DVec3::NEG_Z), camera.project(DVec3::ZERO));
    /// assert_eq!(camera.vanishing_point(DVec3::X), None);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn vanishing_point(&self, direction: DVec3) -> Option<DVec2> {
        self.pixel_of(direction.extend(0.0))
    }

    /// Returns the point in world space that is under `pixel` and at `depth` in front of the eye.
    ///
    /// `depth` is a distance in world units, as returned by
    /// [`Pose::depth_of`](super::Pose::depth_of). It is not a value from the depth buffer.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let point = dvec3(1.0, 2.0, 3.0);
    /// let pixel = camera.project(point).unwrap();
    /// assert!(camera.unproject(pixel, 7.0).abs_diff_eq(point, 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "screen_to_world")]
    pub fn unproject(&self, pixel: DVec2, depth: f64) -> DVec3 {
        self.pose.target + self.offset_from_target(pixel, depth)
    }

    /// Returns the ray through `pixel` in world space, for picking.
    ///
    /// The ray starts on the near plane, and not at the eye. This also works for an orthographic
    /// camera, whose rays are parallel and do not pass through the eye.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let ray = camera.ray(camera.viewport().size() / 2.0);
    /// assert_eq!(ray.direction, DVec3::NEG_Z);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "raycast", alias = "pick", alias = "viewport_to_world")]
    pub fn ray(&self, pixel: DVec2) -> Ray {
        let direction_in_view = match self.lens.projection {
            Projection::Orthographic => DVec3::NEG_Z,
            Projection::Perspective => self.view_xy(pixel, 1.0).extend(-1.0).normalize(),
        };
        Ray {
            origin: self.unproject(pixel, self.clip_planes().0),
            direction: self.pose.axes() * direction_in_view,
        }
    }

    /// Returns the result of [`Self::unproject`] relative to the target. This offset is precise
    /// even if the camera is far from the world's origin.
    pub(crate) fn offset_from_target(&self, pixel: DVec2, depth: f64) -> DVec3 {
        self.pose.axes() * self.view_xy(pixel, depth).extend(self.pose.distance - depth)
    }

    /// Returns the view-space x and y of the point that is under `pixel` at `depth`.
    pub(crate) fn view_xy(&self, pixel: DVec2, depth: f64) -> DVec2 {
        let ndc = self.viewport.ndc_from_screen(pixel.extend(0.0), Convention::WebGpu);
        let section = self.section_at(depth);
        section.center + ndc.truncate() * section.size / 2.0
    }

    fn pixel_of(&self, world: DVec4) -> Option<DVec2> {
        let trace = self.trace(world, DMat4::IDENTITY, Convention::WebGpu);
        trace.screen.map(DVec3::truncate)
    }

    /// Returns a plane that clips the point `view`, or `None` if the point is visible.
    ///
    /// `view` is in right-handed view space, and the test is done in that space. A test in clip
    /// space would be imprecise if the near distance is tiny.
    fn clipping_plane(&self, view: DVec4) -> Option<Side> {
        let volume = self.volume();
        let depth = -view.z;
        let bounds = volume.bounds_at(depth);
        // A direction (w = 0) is a point at infinity. If it points forward, a finite far plane must
        // clip it. Multiplying the far distance by w has that effect. An infinite far plane clips
        // nothing.
        let far = if volume.far.is_finite() { volume.far * view.w } else { volume.far };
        // A point that is exactly on a plane counts as visible. Rounding can move such a point
        // slightly outside, so allow a small tolerance.
        let tolerance = 1e-12 * view.xyz().length();
        let outside = [
            (Side::Near, volume.near * view.w - depth),
            (Side::Far, depth - far),
            (Side::Left, bounds.left - view.x),
            (Side::Right, view.x - bounds.right),
            (Side::Bottom, bounds.bottom - view.y),
            (Side::Top, view.y - bounds.top),
        ];
        let first =
            outside.into_iter().find(|(_, distance)| *distance > tolerance || distance.is_nan());
        first.map(|(side, _)| side)
    }
}
