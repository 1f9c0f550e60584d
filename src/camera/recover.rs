//! The way back: from matrices to a camera. `docs/maths.md` derives it.

use std::f64::consts::FRAC_PI_2;

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::matrices::view_from_world;
use super::pose::frame_with_up;
use super::{Bounds, Camera, CameraError, Convention, Lens, Pose, Projection, Terms, ViewVolume};
use crate::compatibility::{Uncompared, WorldUp};

/// How far a number that was printed with four decimals may be from its true value, with room.
const ROUNDING: f64 = 2e-4;
/// How far a view's axes may be from unit length and from square. It lets two decimals pass.
const ROUGHNESS: f64 = 100.0 * ROUNDING;
/// A cell that is smaller than this share of its row is a zero that was worked out in `f32`.
const F32_NOISE: f64 = 1e-6;

impl Terms {
    /// Reads a projection matrix, right or wrong. `None` unless its zeros are a projection's.
    pub fn of(matrix: DMat4, convention: Convention) -> Option<Self> {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
        // Dividing by the cell that makes w undoes any common factor, which changes no picture.
        let terms = if w.z.abs() > w.w.abs() {
            let (scale, shift) = (DVec2::new(x.x, y.y) / w.z.abs(), -DVec2::new(x.z, y.z) / w.z);
            let (a, b) = (z.z / w.z, z.w / w.z.abs());
            Self { projection: Projection::Perspective, scale, shift, a, b, ahead: w.z.signum() }
        } else {
            // A box has no w to show which way it faces, so the convention says.
            let (scale, shift) = (DVec2::new(x.x, y.y) / w.w, -DVec2::new(x.w, y.w) / w.w);
            let (ahead, b) = (convention.ahead(), z.w / w.w);
            Self {
                projection: Projection::Orthographic,
                scale,
                shift,
                a: z.z / w.w * ahead,
                b,
                ahead,
            }
        };
        let again = terms.matrix() * w.z.abs().max(w.w);
        let same = |row: usize| {
            again.row(row).abs_diff_eq(matrix.row(row), F32_NOISE * matrix.row(row).length())
        };
        (matrix.is_finite() && (0..4).all(same) && x.x != 0.0 && y.y != 0.0).then_some(terms)
    }

    /// Splits a product PV into the terms of P and a right-handed V. Nothing is checked: multiply
    /// them again to see whether it was such a product.
    ///
    /// A box has no eye, so V starts from the middle of its near face. For a left-handed world,
    /// a frustum's V is a mirror.
    pub fn split(clip_from_world: DMat4, convention: Convention) -> (Self, DMat4) {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
        let flip = DVec2::new(1.0, convention.top());
        // The point where three of the rows give these three values.
        let solve = |rows: [DVec4; 3], values: DVec3| {
            DMat3::from_rows(rows[0].xyz(), rows[1].xyz(), rows[2].xyz()).inverse()
                * (values - DVec3::from(rows.map(|row| row.w)))
        };
        // A box's w is the same everywhere, but for rounding.
        let is_box = w.xyz().length() <= 1e-9 * w.w.abs();
        let common = if is_box { w.w } else { w.xyz().length() };
        let [x, y, z, w] = [x, y, z, w].map(|row| row / common);
        // In a frustum, w is the distance ahead. What x and y have along it is the lens's shift.
        let shift = -DVec2::new(x.xyz().dot(w.xyz()), y.xyz().dot(w.xyz()));
        let (right, up) = (x.xyz() + shift.x * w.xyz(), y.xyz() + shift.y * w.xyz());
        let scale = DVec2::new(right.length(), up.length()) * flip;
        let (right, up) = (right / scale.x, up / scale.y);
        let forward = if is_box { up.cross(right).normalize() } else { w.xyz() };
        let a = z.xyz().dot(forward);
        let (projection, eye, b) = if is_box {
            let (at_near, _) = convention.depth_ends(a < 0.0);
            (Projection::Orthographic, solve([x, y, z], DVec3::Z * at_near), at_near)
        } else {
            // The eye is the one point with x = y = w = 0.
            (Projection::Perspective, solve([x, y, w], DVec3::ZERO), z.w - a * w.w)
        };
        let view = view_from_world(DMat3::from_cols(right, up, -forward), eye);
        (Self { projection, scale, shift, a, b, ahead: -1.0 }, view)
    }

    /// Whether depth falls with distance.
    pub fn reversed_z(&self) -> bool {
        if self.projection == Projection::Perspective { self.b > 0.0 } else { self.a < 0.0 }
    }

    /// The distances at which depth reaches the convention's ends: near, then far.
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

    /// The cross-section at a distance in front of the eye.
    pub fn bounds_at(&self, depth: f64) -> Bounds {
        let growth = if self.projection == Projection::Perspective { depth } else { 1.0 };
        Bounds::from_center_size(self.shift / self.scale * growth, 2.0 / self.scale.abs() * growth)
    }

    fn lens(mut self, convention: Convention) -> Result<Lens, CameraError> {
        if self.scale.x < 0.0 || self.scale.y * convention.top() < 0.0 {
            return Err(CameraError::Mirrored);
        }
        // Rounding can carry a distant far plane through infinity, to behind the eye.
        let (_, at_far) = convention.depth_ends(self.reversed_z());
        let frustum = self.projection == Projection::Perspective;
        if frustum && self.planes(convention).1 < 0.0 && (self.a - at_far).abs() < ROUNDING {
            self.a = at_far;
        }
        let (near, far) = self.planes(convention);
        let volume = ViewVolume::new(self.projection, self.bounds_at(near), near, far)?;
        Ok(Lens::from_volume(volume.with_reversed_z(self.reversed_z())))
    }
}

impl Lens {
    /// The lens that has this projection matrix, whatever the viewport's shape. The numbers cannot
    /// show the depth range, so the convention must say.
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

    /// As [`Self::from_projection`], from the inverse of that matrix.
    pub fn from_inverse_projection(
        view_from_clip: DMat4,
        convention: Convention,
    ) -> Result<Self, CameraError> {
        let inverse = view_from_clip.try_inverse().and_then(|matrix| Terms::of(matrix, convention));
        inverse.ok_or(CameraError::WrongMatrix("the inverse of a projection"))?.lens(convention)
    }
}

impl Pose {
    /// The pose that has this view matrix. The matrix knows no target and no axis to orbit about,
    /// so give the target's `distance` and the world's `up`. A view that is not level keeps its
    /// roll, as after a trackball, and `up` is its [`Self::real_up`].
    pub fn from_view(
        view_from_world: DMat4,
        convention: Convention,
        distance: f64,
        up: DVec3,
    ) -> Result<Self, CameraError> {
        let view = convention.view_mirror() * view_from_world;
        let axes = DMat3::from_mat4(view).transpose();
        let rigid = (axes.transpose() * axes).abs_diff_eq(DMat3::IDENTITY, ROUGHNESS);
        if !(rigid && view.row(3).abs_diff_eq(DVec4::W, ROUNDING)) {
            return Err(CameraError::WrongMatrix("a view, which only turns and moves"));
        } else if axes.determinant() < 0.0 {
            return Err(CameraError::Mirrored);
        }
        let back = axes.z_axis.normalize();
        let right = axes.y_axis.cross(back).normalize();
        let up_frame = DQuat::from_mat3(&DMat3::from_cols(right, back.cross(right), back));
        let eye = view.inverse().w_axis.xyz();
        // At these angles a pose's axes are those of its frame, so this one has the view's roll.
        let rolled = Self {
            target: DVec3::ZERO,
            distance,
            polar: FRAC_PI_2,
            azimuth: 0.0,
            up_frame,
            world_up: Uncompared(WorldUp::Known(frame_with_up(up)?)),
        };
        let mut pose = rolled.leveled().with_distance(distance)?;
        if !pose.axes().abs_diff_eq(rolled.axes(), ROUNDING) {
            pose = pose.with_axes(rolled.axes());
        }
        pose.with_target(eye - pose.axes().z_axis * distance)
    }
}

impl Camera {
    /// The camera that has this product PV. See [`Pose::from_view`] for the arguments. Every eye
    /// on its axis gives a box the same product, and this one is on its near plane.
    pub fn from_projection_view(
        clip_from_world: DMat4,
        convention: Convention,
        distance: f64,
        up: DVec3,
    ) -> Result<Self, CameraError> {
        let (terms, view) = Terms::split(clip_from_world, convention);
        let again = terms.matrix() * view;
        // The split takes the depth row to lie along the line of sight, as it does in any true PV.
        let depth = |matrix: DMat4| matrix.row(2).xyz() / matrix.row(0).xyz().length();
        // With a distant far plane, reversed Z makes that row all but zero, so there is a least slack.
        let slack = ROUGHNESS * (depth(again).length() + ROUNDING.sqrt());
        if !depth(again).abs_diff_eq(depth(clip_from_world), slack) {
            return Err(CameraError::WrongMatrix("a projection times a view"));
        }
        Ok(Self::new(
            Pose::from_view(view, Convention::WebGpu, distance, up)?,
            terms.lens(convention)?,
        ))
    }
}
