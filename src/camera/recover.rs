//! Recovers a camera from its matrices. `docs/maths.md` derives the formulas.

use std::f64::consts::FRAC_PI_2;

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::matrices::view_from_world;
use super::pose::frame_with_up;
use super::{Bounds, Camera, CameraError, Convention, Lens, Pose, Projection, Terms, ViewVolume};
use crate::compatibility::{Uncompared, WorldUp};

/// The tolerance for a number that was printed with four decimal places. Such a number has a
/// rounding error of up to 0.00005, and the tolerance is four times that error.
const PRINTED_TOLERANCE: f64 = 2e-4;
/// The tolerance for checking that the axes of a view matrix are perpendicular and have unit
/// length. It accepts numbers that were printed with two decimals.
const AXES_TOLERANCE: f64 = 100.0 * PRINTED_TOLERANCE;
/// The tolerance for the rounding errors of a matrix that was computed in `f32`. The tolerance is
/// relative: multiply it by the length of a matrix row. An entry of that row is treated as 0 if its
/// absolute value does not exceed this product.
const F32_TOLERANCE: f64 = 1e-6;

impl Terms {
    /// Reads the entries of a projection matrix. Does not check that the near and far planes are
    /// valid, or that the entries have the correct signs.
    ///
    /// Every projection matrix has zeros in certain positions. Returns `None` if `matrix` does not
    /// have these zeros.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let matrix = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.clip_from_view(Convention::WebGpu);
    /// let terms = Terms::of(matrix, Convention::WebGpu).unwrap();
    /// assert_eq!(terms.projection, Projection::Perspective);
    /// assert_eq!(Terms::of(matrix.transpose() + DMat4::IDENTITY, Convention::WebGpu), None);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn of(matrix: DMat4, convention: Convention) -> Option<Self> {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
        // The whole matrix may have been multiplied by a constant. Such a matrix still produces the
        // same image. To remove the constant, divide by the only non-zero entry of the last row.
        // That entry is `w.z` in a perspective projection, and `w.w` in an orthographic one.
        let terms = if w.z.abs() > w.w.abs() {
            let scale = DVec2::new(x.x, y.y) / w.z.abs();
            let shift = -DVec2::new(x.z, y.z) / w.z;
            let a = z.z / w.z;
            let b = z.w / w.z.abs();
            Self { projection: Projection::Perspective, scale, shift, a, b, ahead: w.z.signum() }
        } else {
            // An orthographic matrix does not show whether the camera looks along +Z or -Z. Take
            // that direction from `convention`.
            let scale = DVec2::new(x.x, y.y) / w.w;
            let shift = -DVec2::new(x.w, y.w) / w.w;
            let ahead = convention.forward_z();
            let b = z.w / w.w;
            Self {
                projection: Projection::Orthographic,
                scale,
                shift,
                a: z.z / w.w * ahead,
                b,
                ahead,
            }
        };
        let rebuilt = terms.matrix() * w.z.abs().max(w.w);
        let is_same_row = |row: usize| {
            rebuilt.row(row).abs_diff_eq(matrix.row(row), F32_TOLERANCE * matrix.row(row).length())
        };
        (matrix.is_finite() && (0..4).all(is_same_row) && x.x != 0.0 && y.y != 0.0).then_some(terms)
    }

    /// Splits a projection-view matrix PV into the projection matrix P and the view matrix V.
    /// Returns the entries of P, and V itself. V is for a right-handed view space.
    ///
    /// This function does not check that the input is a valid PV. To check it, multiply the
    /// returned P and V, and compare the result with the input.
    ///
    /// An orthographic PV does not determine the position of the eye, so the eye is placed at the
    /// centre of the near plane. For a perspective camera in a left-handed world, the returned V
    /// contains a reflection.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([3.0, 2.0, 5.0], [0.0; 3])?;
    /// let (_, view) = Terms::split(camera.clip_from_world(Convention::WebGpu), Convention::WebGpu);
    /// assert!(view.abs_diff_eq(camera.view_from_world(Convention::WebGpu), 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn split(clip_from_world: DMat4, convention: Convention) -> (Self, DMat4) {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
        let flip = DVec2::new(1.0, convention.top_y());
        // Solves a system of three linear equations. Returns the point p that satisfies
        // dot(rows[i], (p.x, p.y, p.z, 1)) == values[i] for each i.
        let solve = |rows: [DVec4; 3], values: DVec3| {
            DMat3::from_rows(rows[0].xyz(), rows[1].xyz(), rows[2].xyz()).inverse()
                * (values - DVec3::from(rows.map(|row| row.w)))
        };
        // The row `w` computes the clip coordinate w. In an orthographic projection, that
        // coordinate is the same for every point, so `w.xyz()` is zero.
        let is_orthographic = w.xyz().length() <= 1e-9 * w.w.abs();
        let common_factor = if is_orthographic { w.w } else { w.xyz().length() };
        let [x, y, z, w] = [x, y, z, w].map(|row| row / common_factor);
        // `shift` measures how far the frustum is off-centre. In a perspective projection,
        // `w.xyz()` is the view direction. If the frustum is centred, the rows `x` and `y` are
        // perpendicular to that direction. In general, the dot product of each row with that
        // direction is the negated shift.
        let shift = -DVec2::new(x.xyz().dot(w.xyz()), y.xyz().dot(w.xyz()));
        let right = x.xyz() + shift.x * w.xyz();
        let up = y.xyz() + shift.y * w.xyz();
        let scale = DVec2::new(right.length(), up.length()) * flip;
        let right = right / scale.x;
        let up = up / scale.y;
        let forward = if is_orthographic { up.cross(right).normalize() } else { w.xyz() };
        let a = z.xyz().dot(forward);
        let (projection, eye, b) = if is_orthographic {
            let (at_near, _) = convention.depth_ends(a < 0.0);
            (Projection::Orthographic, solve([x, y, z], DVec3::Z * at_near), at_near)
        } else {
            // The eye is the only point whose clip coordinates x, y and w are all 0.
            (Projection::Perspective, solve([x, y, w], DVec3::ZERO), z.w - a * w.w)
        };
        let view = view_from_world(DMat3::from_cols(right, up, -forward), eye);
        (Self { projection, scale, shift, a, b, ahead: -1.0 }, view)
    }

    /// Returns whether the NDC depth decreases with distance.
    pub fn reversed_z(&self) -> bool {
        if self.projection == Projection::Perspective { self.b > 0.0 } else { self.a < 0.0 }
    }

    /// Returns the distances from the eye to the near plane and to the far plane.
    ///
    /// `convention` gives the NDC depth range. The near plane maps to one end of that range, and
    /// the far plane maps to the other end.
    pub fn planes(&self, convention: Convention) -> (f64, f64) {
        let distance = |depth: f64| match self.projection {
            Projection::Orthographic => (depth - self.b) / self.a,
            Projection::Perspective if depth == self.a => f64::INFINITY,
            Projection::Perspective => self.b / (depth - self.a),
        };
        let (at_near, at_far) = convention.depth_ends(self.reversed_z());
        // Adding 0 turns -0 into 0.
        (distance(at_near) + 0.0, distance(at_far))
    }

    /// Returns the rectangle that is visible at the distance `depth` in front of the eye. The
    /// rectangle is in view space.
    pub fn bounds_at(&self, depth: f64) -> Bounds {
        let growth = if self.projection == Projection::Perspective { depth } else { 1.0 };
        Bounds::from_center_size(self.shift / self.scale * growth, 2.0 / self.scale.abs() * growth)
    }

    fn lens(mut self, convention: Convention) -> Result<Lens, CameraError> {
        if self.scale.x < 0.0 || self.scale.y * convention.top_y() < 0.0 {
            return Err(CameraError::Mirrored);
        }
        // If the far plane is very distant, a rounding error in the matrix can make the computed
        // far distance negative. Treat the far plane as infinite in that case.
        let (_, at_far) = convention.depth_ends(self.reversed_z());
        let is_perspective = self.projection == Projection::Perspective;
        if is_perspective
            && self.planes(convention).1 < 0.0
            && (self.a - at_far).abs() < PRINTED_TOLERANCE
        {
            self.a = at_far;
        }
        let (near, far) = self.planes(convention);
        let volume = ViewVolume::new(self.projection, self.bounds_at(near), near, far)?;
        Ok(Lens::from_volume(volume.with_reversed_z(self.reversed_z())))
    }
}

impl Lens {
    /// Creates the lens whose projection matrix is `clip_from_view`. The lens keeps this projection
    /// matrix even when the viewport is resized.
    ///
    /// `convention` must be the convention that the matrix was made for, because the NDC depth
    /// range cannot be determined from the matrix alone.
    ///
    /// # Errors
    ///
    /// - [`CameraError::WrongMatrix`] if the matrix does not have the form of a projection.
    /// - [`CameraError::Mirrored`] if it mirrors the image, which often means that `convention` is
    ///   wrong.
    /// - An error of [`ViewVolume::new`] if its planes or bounds are invalid.
    ///
    /// # Examples
    ///
    /// ```
    /// use orbitlens::camera::{Camera, Convention, Lens};
    ///
    /// let matrix = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.clip_from_view(Convention::OpenGl);
    /// let lens = Lens::from_projection(matrix, Convention::OpenGl)?;
    /// assert!((lens.near() - 0.1).abs() < 1e-12);
    /// # Ok::<(), orbitlens::camera::CameraError>(())
    /// ```
    pub fn from_projection(
        clip_from_view: DMat4,
        convention: Convention,
    ) -> Result<Self, CameraError> {
        Terms::of(clip_from_view, convention)
            .ok_or(CameraError::WrongMatrix("a projection"))?
            .lens(convention)
    }

    /// Creates a lens like [`Self::from_projection`], from the inverse of the projection matrix.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`Self::from_projection`]. A matrix that has no inverse gives
    /// [`CameraError::WrongMatrix`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let volume = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.volume();
    /// let inverse = volume.view_from_clip(Convention::WebGpu);
    /// let lens = Lens::from_inverse_projection(inverse, Convention::WebGpu)?;
    /// assert!((lens.near() - 0.1).abs() < 1e-9);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn from_inverse_projection(
        view_from_clip: DMat4,
        convention: Convention,
    ) -> Result<Self, CameraError> {
        let inverse = view_from_clip.try_inverse().and_then(|matrix| Terms::of(matrix, convention));
        inverse.ok_or(CameraError::WrongMatrix("the inverse of a projection"))?.lens(convention)
    }
}

impl Pose {
    /// Creates the pose that has the view matrix `view_from_world`.
    ///
    /// A view matrix contains neither a target nor a world up direction, so the arguments supply
    /// them. The target is placed at `distance` in front of the eye, and `up` becomes the
    /// [world up](Self::real_up).
    ///
    /// The view may have roll relative to `up`. Roll is a rotation around the view direction. The
    /// pose keeps that roll. A pose with roll is called *tilted*.
    ///
    /// # Errors
    ///
    /// - [`CameraError::WrongMatrix`] if the matrix is not a rotation and a translation.
    /// - [`CameraError::Mirrored`] if it contains a reflection.
    /// - An error of [`Self::with_distance`] or [`Self::with_real_up`] if `distance` or `up` is
    ///   invalid.
    /// - [`CameraError::NotFinite`] if the position is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let view = DMat4::from_translation(dvec3(0.0, 0.0, -10.0));
    /// let pose = Pose::from_view(view, Convention::WebGpu, 10.0, DVec3::Y)?;
    /// assert_eq!(pose.eye(), dvec3(0.0, 0.0, 10.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn from_view(
        view_from_world: DMat4,
        convention: Convention,
        distance: f64,
        up: DVec3,
    ) -> Result<Self, CameraError> {
        let view = convention.view_mirror() * view_from_world;
        let axes = DMat3::from_mat4(view).transpose();
        let is_rigid = (axes.transpose() * axes).abs_diff_eq(DMat3::IDENTITY, AXES_TOLERANCE);
        if !(is_rigid && view.row(3).abs_diff_eq(DVec4::W, PRINTED_TOLERANCE)) {
            return Err(CameraError::WrongMatrix(
                "a view matrix, which only rotates and translates",
            ));
        } else if axes.determinant() < 0.0 {
            return Err(CameraError::Mirrored);
        }
        let back = axes.z_axis.normalize();
        let right = axes.y_axis.cross(back).normalize();
        let up_frame = DQuat::from_mat3(&DMat3::from_cols(right, back.cross(right), back));
        let eye = view.inverse().w_axis.xyz();
        // Build a pose that has the same orientation as the view, including any roll. The whole
        // rotation is stored in `up_frame`. The two angles must not add to that rotation, so the
        // polar angle is π/2 and the azimuth is 0.
        let rolled = Self {
            target: DVec3::ZERO,
            distance,
            polar: FRAC_PI_2,
            azimuth: 0.0,
            up_frame,
            world_up: Uncompared(WorldUp::Known(frame_with_up(up)?)),
        };
        let mut pose = rolled.leveled().with_distance(distance)?;
        if !pose.axes().abs_diff_eq(rolled.axes(), PRINTED_TOLERANCE) {
            pose = pose.with_axes(rolled.axes());
        }
        pose.with_target(eye - pose.axes().z_axis * distance)
    }
}

impl Camera {
    /// Creates the camera whose projection-view matrix PV is `clip_from_world`. `distance` and `up`
    /// have the same meaning as in [`Pose::from_view`].
    ///
    /// An orthographic PV does not determine the position of the eye along the view direction, so
    /// the eye is placed on the near plane.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::WrongMatrix`] if the matrix is not the product of a projection matrix
    /// and a view matrix. Can also return the errors of [`Pose::from_view`] and
    /// [`Lens::from_projection`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let matrix = Camera::look_at([3.0, 2.0, 5.0], [0.0; 3])?.clip_from_world(Convention::OpenGl);
    /// let camera = Camera::from_projection_view(matrix, Convention::OpenGl, 1.0, DVec3::Y)?;
    /// assert!(camera.pose().eye().abs_diff_eq(dvec3(3.0, 2.0, 5.0), 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn from_projection_view(
        clip_from_world: DMat4,
        convention: Convention,
        distance: f64,
        up: DVec3,
    ) -> Result<Self, CameraError> {
        let (terms, view) = Terms::split(clip_from_world, convention);
        let rebuilt = terms.matrix() * view;
        // Row 2 of a projection-view matrix computes clip-space z. Call it the depth row. In a
        // valid matrix, the xyz part of the depth row is parallel to the view direction. `split`
        // assumes that the input meets this condition, so `rebuilt` always meets it. To check the
        // input, compare its depth row with the depth row of `rebuilt`.
        let depth = |matrix: DMat4| matrix.row(2).xyz() / matrix.row(0).xyz().length();
        // The tolerance grows with the length of the depth row. That length is nearly zero if the
        // matrix uses reversed Z and the far plane is distant. The tolerance would then be too
        // small, so add a constant to the length.
        let tolerance = AXES_TOLERANCE * (depth(rebuilt).length() + PRINTED_TOLERANCE.sqrt());
        // The input may have been printed as text, which rounds its entries. Add that rounding
        // error to the tolerance. `depth` divides by the length of row 0, so divide the error by
        // that length too. Row 0 is short in a wide orthographic view, so the error is larger
        // there.
        let printing_error = PRINTED_TOLERANCE / clip_from_world.row(0).xyz().length();
        let tolerance = tolerance + printing_error.min(AXES_TOLERANCE);
        if !depth(rebuilt).abs_diff_eq(depth(clip_from_world), tolerance) {
            return Err(CameraError::WrongMatrix("a projection times a view"));
        }
        Ok(Self::new(
            Pose::from_view(view, Convention::WebGpu, distance, up)?,
            terms.lens(convention)?,
        ))
    }
}
