//! Builds the view matrix V from a camera's angles, and the projection matrix P from its view
//! volume.

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, Mat4, Vec4};

use super::{Camera, Convention, Pose, Projection, ViewVolume};

impl Camera {
    /// Returns the projection-view matrix PV for wgpu, for positions that are relative to `origin`.
    ///
    /// Use this for a scene that is far from the world's origin. `f32` has a precision of about
    /// seven digits. At 50,000,000 units from the world's origin, an `f32` coordinate can therefore
    /// only change in steps of 4.
    ///
    /// To avoid this problem, pass the scene's centre as `origin`. The function subtracts `origin`
    /// from the camera's position in `f64`, so only the small difference is rounded to `f32`. The
    /// result is finite for any finite `origin`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let site = dvec3(50_000_000.0, 0.0, 0.0);
    /// let camera = Camera::look_at(site + DVec3::Z, site)?;
    /// // Subtract `site` from each vertex in f64, before converting it to f32.
    /// let vertex = (site + dvec3(0.001, 0.0, 0.0) - site).as_vec3();
    /// assert!(camera.projection_view_about(site).project_point3(vertex).x > 0.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "floating_origin", alias = "relative_to_center")]
    pub fn projection_view_about(&self, origin: DVec3) -> Mat4 {
        let p = self.clip_from_view(Convention::WebGpu);
        let v = self.view_about(origin);
        to_finite_f32(p * v)
    }

    /// Returns the right-handed view matrix for positions that are relative to `origin`.
    #[inline(always)]
    pub(super) fn view_about(&self, origin: DVec3) -> DMat4 {
        let axes = self.pose.axes();
        let eye = self.pose.target - origin + axes.z_axis * self.pose.distance;
        view_from_world(axes, eye)
    }
}

impl Pose {
    /// Returns the camera's axes in world space. The columns are u (right), v (up) and n
    /// (backward).
    ///
    /// The axes are exact even if the camera looks straight up or down. The usual look-at formula
    /// fails in that case, because it computes u from `up × n`, which is then zero. This function
    /// instead computes the axes directly from the polar angle and the azimuth. The axis u depends
    /// only on the azimuth, so u is defined for every polar angle.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let pose = Pose::look_at(dvec3(5.0, 0.0, 0.0), DVec3::ZERO, DVec3::Y)?;
    /// let forward = -pose.axes().z_axis;
    /// assert_eq!(forward, DVec3::NEG_X);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "forward", alias = "right", alias = "basis")]
    #[inline(always)]
    pub fn axes(&self) -> DMat3 {
        let (sin_polar, cos_polar) = sin_cos(self.polar);
        let (sin_azimuth, cos_azimuth) = sin_cos(self.azimuth);
        let u = DVec3::new(cos_azimuth, 0.0, -sin_azimuth);
        let n = DVec3::new(sin_polar * sin_azimuth, cos_polar, sin_polar * cos_azimuth);
        // `v` is the cross product n × u, in simplified form.
        let v = DVec3::new(-cos_polar * sin_azimuth, sin_polar, -cos_polar * cos_azimuth);
        let axes = DMat3::from_cols(u, v, n);
        if self.up_frame == DQuat::IDENTITY { axes } else { DMat3::from_quat(self.up_frame) * axes }
    }
}

/// Returns the view matrix, which is the inverse of the camera's transform.
///
/// The matrix translates `eye` to the origin, and then rotates `axes` onto X, Y and Z. The inverse
/// of a rotation matrix is its transpose, so the camera's axes become the rows.
pub(super) fn view_from_world(axes: DMat3, eye: DVec3) -> DMat4 {
    let rotation = axes.transpose();
    DMat4::from_mat3_translation(rotation, -(rotation * eye))
}

impl ViewVolume {
    /// Returns the projection matrix P, which transforms view space to clip space. `convention`
    /// defines both spaces.
    ///
    /// [`ViewVolume`] has an example.
    #[inline]
    pub fn clip_from_view(&self, convention: Convention) -> DMat4 {
        self.terms(convention).matrix()
    }

    #[inline]
    pub(super) fn terms(&self, convention: Convention) -> Terms {
        let n = self.near;
        let f = self.far;
        let (at_near, at_far) = convention.depth_ends(self.reversed_z);
        let per_unit = DVec2::new(2.0, 2.0 * convention.top_y()) / self.section.size;
        // For a point at a distance d in front of the eye, the NDC depth is `a * d + b` in an
        // orthographic projection. In a perspective projection, it is `a + b / d`. Choose `a` and
        // `b` so that the NDC depth is `at_near` on the near plane, and `at_far` on the far plane.
        let (scale, a, b) = match self.projection {
            Projection::Orthographic => {
                let a = (at_far - at_near) / (f - n);
                (per_unit, a, at_near - a * n)
            }
            Projection::Perspective => {
                // The far distance `f` can be infinite. This needs no special case, because the
                // formulas use `f` only in `n / f`, which is then 0.
                let span = (at_near - at_far) / (1.0 - n / f);
                (per_unit * n, at_far - span * (n / f), span * n)
            }
        };
        let shift = per_unit * self.section.center;
        Terms { projection: self.projection, scale, shift, a, b, ahead: convention.forward_z() }
    }
}

/// The entries of a projection matrix that can be non-zero. This type is meant for teaching.
///
/// A [`ViewVolume`] always describes a valid projection. This type can also hold invalid values, so
/// that you can show the effect of a mistake in a matrix. [`Terms::of`] reads the entries from a
/// matrix.
///
/// The formulas below use the names *left*, *right*, *bottom* and *top* for the edges of the
/// visible rectangle on the near plane. For Vulkan, the y components of `scale` and `shift` are
/// negated, because Vulkan's NDC y axis points down.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Terms {
    /// Whether the matrix is orthographic or perspective.
    pub projection: Projection,
    /// The scale factors. The factor for x is 2 / (right - left), and the factor for y is
    /// 2 / (top - bottom). In perspective, both are multiplied by the near distance.
    pub scale: DVec2,
    /// How far the view volume is off-centre. The value for x is (right + left) / (right - left),
    /// and the value for y is (top + bottom) / (top - bottom).
    pub shift: DVec2,
    /// The first depth coefficient. For a point at a distance d in front of the eye, the NDC depth
    /// is `a * d + b` in an orthographic projection. In a perspective projection, it is
    /// `a + b / d`.
    pub a: f64,
    /// The second depth coefficient. See [`Self::a`].
    pub b: f64,
    /// The view-space z of a point that is one unit in front of the eye. It is -1 in a right-handed
    /// view space, and 1 in a left-handed one.
    pub ahead: f64,
}

impl Terms {
    /// Returns the projection matrix that has these entries.
    #[rustfmt::skip]
    #[inline]
    pub fn matrix(&self) -> DMat4 {
        let Self { scale, shift, a, b, ahead, .. } = *self;
        match self.projection {
            Projection::Orthographic => from_rows([
                [scale.x, 0.0,     0.0,       -shift.x],
                [0.0,     scale.y, 0.0,       -shift.y],
                [0.0,     0.0,     a * ahead, b       ],
                [0.0,     0.0,     0.0,       1.0     ],
            ]),
            Projection::Perspective => from_rows([
                [scale.x, 0.0,     -shift.x * ahead, 0.0],
                [0.0,     scale.y, -shift.y * ahead, 0.0],
                [0.0,     0.0,     a * ahead,        b  ],
                [0.0,     0.0,     ahead,            0.0],
            ]),
        }
    }
}

/// Rounds a matrix to `f32`. A value that is too large is clamped instead of becoming infinite.
#[inline]
fn to_finite_f32(matrix: DMat4) -> Mat4 {
    let round = |column: DVec4| column.as_vec4().clamp(Vec4::MIN, Vec4::MAX);
    Mat4::from_cols(
        round(matrix.x_axis),
        round(matrix.y_axis),
        round(matrix.z_axis),
        round(matrix.w_axis),
    )
}

/// Builds a matrix from its rows, so that the source code looks like the matrix in mathematical
/// notation. glam stores a matrix as columns.
#[inline]
pub(super) fn from_rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}

/// Returns the sine and the cosine, with tiny results replaced by 0.
///
/// π is rounded in `f64`, so its sine is about 1e-16 instead of 0. Replacing such results with 0
/// makes views along a coordinate axis exact.
fn sin_cos(angle: f64) -> (f64, f64) {
    let snap = |value: f64| if value.abs() < 1e-15 { 0.0 } else { value };
    let (sin, cos) = angle.sin_cos();
    (snap(sin), snap(cos))
}
