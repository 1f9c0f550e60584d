//! From a camera to PV: the angles give the view matrix V, and the view volume gives the
//! projection matrix P.

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, Mat4, Vec4};

use super::{Camera, Convention, Pose, Projection, ViewVolume};

impl Camera {
    /// PV for wgpu, for positions that are given relative to `origin`.
    ///
    /// `f32` has seven digits, so 50,000,000 units out it moves in steps of 4. Pass the scene's
    /// centre: the large numbers cancel in `f64`, and only small ones are rounded. The result is
    /// finite for any finite `origin`.
    pub fn projection_view_about(&self, origin: DVec3) -> Mat4 {
        let p = self.clip_from_view(Convention::WebGpu);
        let v = self.view_about(origin);
        to_finite_f32(p * v)
    }

    /// The right-handed view matrix for positions relative to `origin`.
    #[inline(always)]
    pub(super) fn view_about(&self, origin: DVec3) -> DMat4 {
        let axes = self.pose.axes();
        let eye = self.pose.target - origin + axes.z_axis * self.pose.distance;
        view_from_world(axes, eye)
    }
}

impl Pose {
    /// The camera's u (right), v (up) and n (backward) axes in the world, as columns.
    ///
    /// They come straight from the angles. A look-at would take u from `up × n`, which vanishes
    /// at the poles; here u depends on the azimuth alone, so the poles are exact.
    #[inline(always)]
    pub fn axes(&self) -> DMat3 {
        let (sin_polar, cos_polar) = sin_cos(self.polar);
        let (sin_azimuth, cos_azimuth) = sin_cos(self.azimuth);
        let u = DVec3::new(cos_azimuth, 0.0, -sin_azimuth);
        let n = DVec3::new(sin_polar * sin_azimuth, cos_polar, sin_polar * cos_azimuth);
        // This is n × u.
        let v = DVec3::new(-cos_polar * sin_azimuth, sin_polar, -cos_polar * cos_azimuth);
        let axes = DMat3::from_cols(u, v, n);
        if self.up_frame == DQuat::IDENTITY { axes } else { DMat3::from_quat(self.up_frame) * axes }
    }
}

/// Undoes the camera's placement: take the eye to the origin, then turn `axes` onto X, Y and Z.
/// The inverse of a rotation is its transpose, so u, v and n become the rows.
pub(super) fn view_from_world(axes: DMat3, eye: DVec3) -> DMat4 {
    let turn = axes.transpose();
    DMat4::from_mat3_translation(turn, -(turn * eye))
}

impl ViewVolume {
    /// The projection matrix P, from the convention's view space to its clip space.
    #[inline]
    pub fn clip_from_view(&self, convention: Convention) -> DMat4 {
        self.terms(convention).matrix()
    }

    #[inline]
    pub(super) fn terms(&self, convention: Convention) -> Terms {
        let (n, f) = (self.near, self.far);
        let (at_near, at_far) = convention.depth_ends(self.reversed_z);
        let per_unit = DVec2::new(2.0, 2.0 * convention.top()) / self.section.size;
        // Two planes give two equations for a and b.
        let (scale, a, b) = match self.projection {
            Projection::Orthographic => {
                let a = (at_far - at_near) / (f - n);
                (per_unit, a, at_near - a * n)
            }
            Projection::Perspective => {
                // Written with n / f, so that an infinite far needs no case of its own.
                let span = (at_near - at_far) / (1.0 - n / f);
                (per_unit * n, at_far - span * (n / f), span * n)
            }
        };
        let (projection, shift) = (self.projection, per_unit * self.section.center);
        Terms { projection, scale, shift, a, b, ahead: convention.ahead() }
    }
}

/// For teaching: the cells of a projection matrix that are not always 0.
///
/// Unlike a [`ViewVolume`], they may be those of a matrix that is wrong: see [`Terms::of`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Terms {
    /// Box or frustum.
    pub projection: Projection,
    /// 2 / (r - l) and 2 / (t - b); times n in perspective.
    pub scale: DVec2,
    /// (r + l) / (r - l) and (t + b) / (t - b).
    pub shift: DVec2,
    /// At distance d, NDC depth is `a d + b` in a box and `a + b / d` in a frustum.
    pub a: f64,
    /// See `a`.
    pub b: f64,
    /// d = `ahead` · z, so it is -1 in a right-handed view space and 1 in a left-handed one.
    pub ahead: f64,
}

impl Terms {
    /// The matrix with these cells.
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

/// Lets a matrix be written as on paper; glam stores columns.
#[inline]
pub(super) fn from_rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}

/// π is rounded in `f64`, so its sine is 1e-16. Side views deserve true zeros.
fn sin_cos(angle: f64) -> (f64, f64) {
    let snap = |value: f64| if value.abs() < 1e-15 { 0.0 } else { value };
    let (sin, cos) = angle.sin_cos();
    (snap(sin), snap(cos))
}
