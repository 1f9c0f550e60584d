//! The position and orientation of a camera, in spherical coordinates around a target.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DQuat, DVec3};

use super::{CameraError, DIRECTION_TOLERANCE, MAX_LENGTH, MIN_LENGTH};
use crate::compatibility::{Uncompared, WorldUp};

/// If the sine of the polar angle is less than this, the view direction is treated as parallel to
/// the up axis. An azimuth computed from such a direction would be only rounding error.
pub(super) const POLE_TOLERANCE: f64 = 1e-12;

/// The position and orientation of a camera: a target, and the eye's distance, polar angle and
/// azimuth around it.
///
/// The polar angle is 0 directly above the target, and π directly below it. With +Y up, the azimuth
/// is 0 on the +Z axis and π/2 on the +X axis. For another up axis, take the shortest rotation from
/// +Y to that axis, and apply it to these directions. For example, with +Z up, the azimuth is 0 on
/// the -Y axis.
///
/// A pose has two up vectors. [`Self::real_up`] is the *world up*, which is the vertical direction
/// of the scene. [`Self::up`] is the axis from which the angles are measured. If the two vectors
/// differ, the pose is called *tilted*. This happens only after a trackball drag, or in a view with
/// roll (rotation about the line of sight). The `==` operator does not compare the world up.
///
/// # Examples
///
/// ```
/// use orbitlens::camera::Pose;
/// use orbitlens::glam::DVec3;
///
/// let pose = Pose::look_at(DVec3::new(5.0, 0.0, 0.0), DVec3::ZERO, DVec3::Y)?;
/// assert_eq!(pose.azimuth().to_degrees(), 90.0);
/// assert_eq!(pose.with_angles(0.0, 0.0)?.eye(), DVec3::new(0.0, 5.0, 0.0));
/// # Ok::<(), orbitlens::camera::CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::StoredPose", into = "super::stored::StoredPose")
)]
pub struct Pose {
    pub(crate) target: DVec3,
    pub(crate) distance: f64,
    pub(crate) polar: f64,
    /// The azimuth is not wrapped to the range from -π to π, so that limits and smoothing can
    /// distinguish 190° from -170°.
    pub(crate) azimuth: f64,
    /// The coordinate frame in which the angles are measured. Its Y axis is [`Self::up`].
    pub(crate) up_frame: DQuat,
    pub(crate) world_up: Uncompared<WorldUp>,
}

impl Pose {
    /// Creates the pose at `eye` that looks at `target`.
    ///
    /// `up` does not need to have unit length. The view direction may be parallel to `up`, and the
    /// azimuth is then 0.
    ///
    /// A controller normally treats `up` as the world up (the vertical direction of the scene).
    /// There is one exception. `up` may look as if it was saved from that controller while its
    /// camera was tilted (rolled). The controller then does not use `up` as the world up. To avoid
    /// this guess, set the world up with [`Self::with_real_up`].
    ///
    /// # Errors
    ///
    /// - [`CameraError::NotFinite`] if a coordinate is not finite.
    /// - [`CameraError::EyeOnTarget`] if `eye` and `target` are equal.
    /// - [`CameraError::ZeroUp`] if `up` has zero length.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let pose = Pose::look_at(dvec3(0.0, -8.0, 0.0), DVec3::ZERO, DVec3::Z)?;
    /// assert_eq!(pose.polar().to_degrees().round(), 90.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn look_at(eye: DVec3, target: DVec3, up: DVec3) -> Result<Self, CameraError> {
        Self::look_at_in(frame_with_up(up)?, eye, target)
    }

    /// Creates a pose like [`Self::look_at`], with the Y axis of the coordinate frame `frame` as
    /// the up vector.
    pub(crate) fn look_at_in(frame: DQuat, eye: DVec3, target: DVec3) -> Result<Self, CameraError> {
        CameraError::check_finite("eye", &eye.to_array())?;
        CameraError::check_finite("target", &target.to_array())?;
        let offset = frame.inverse() * (eye - target);
        let distance = offset.length();
        if distance < MIN_LENGTH {
            return Err(CameraError::EyeOnTarget);
        }
        let horizontal = offset.x.hypot(offset.z);
        let (horizontal, azimuth) = if horizontal > POLE_TOLERANCE * distance {
            (horizontal, offset.x.atan2(offset.z))
        } else {
            (0.0, 0.0)
        };
        let polar = horizontal.atan2(offset.y);
        let world_up = Uncompared(WorldUp::Assumed(frame));
        Ok(Self { target, distance, polar, azimuth, up_frame: frame, world_up })
    }

    /// Returns the pose with another target. The eye moves by the same amount.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotFinite`] if `target` is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let pose = Pose::look_at(dvec3(0.0, 0.0, 10.0), DVec3::ZERO, DVec3::Y)?;
    /// assert_eq!(pose.with_target(DVec3::X)?.eye(), dvec3(1.0, 0.0, 10.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn with_target(self, target: DVec3) -> Result<Self, CameraError> {
        CameraError::check_finite("target", &target.to_array())?;
        Ok(Self { target, ..self })
    }

    /// Returns the pose with the eye moved along the line of sight, to `distance` from the target.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotPositive`] or [`CameraError::NotFinite`] if `distance` is not a
    /// positive finite number.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let pose = Pose::look_at(dvec3(0.0, 0.0, 10.0), DVec3::ZERO, DVec3::Y)?;
    /// assert_eq!(pose.with_distance(2.0)?.eye(), dvec3(0.0, 0.0, 2.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "dolly")]
    pub fn with_distance(self, distance: f64) -> Result<Self, CameraError> {
        CameraError::check_positive("distance", distance)?;
        Ok(Self { distance, ..self })
    }

    /// Returns the pose with the eye rotated around the target to these angles. `polar` is clamped
    /// to `0..=π`.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotFinite`] if an angle is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let pose = Pose::look_at(dvec3(0.0, 0.0, 10.0), DVec3::ZERO, DVec3::Y)?;
    /// // A pitch of 30° above the horizon is a polar angle of 60°.
    /// let raised = pose.with_angles(60_f64.to_radians(), 0.0)?;
    /// assert!((raised.eye().y - 5.0).abs() < 1e-9);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "yaw", alias = "pitch", alias = "rotateTo")]
    pub fn with_angles(mut self, polar: f64, azimuth: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("each angle", &[polar, azimuth])?;
        self.polar = polar.clamp(0.0, PI);
        self.azimuth = wrap_angle(azimuth);
        Ok(self)
    }

    /// Returns the pose with `up` as its world up (the vertical direction of the scene). The
    /// position and the orientation do not change.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::ZeroUp`] if `up` has zero length, and [`CameraError::NotFinite`] if
    /// it is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// // A camera that is rolled by 45°, in a world with +Y up.
    /// let rolled = Pose::look_at(dvec3(0.0, 0.0, 10.0), DVec3::ZERO, dvec3(1.0, 1.0, 0.0))?;
    /// assert_eq!(rolled.with_real_up(DVec3::Y)?.real_up(), DVec3::Y);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "with_world_up", alias = "roll")]
    pub fn with_real_up(self, up: DVec3) -> Result<Self, CameraError> {
        let frame = frame_with_up(up)?;
        let is_level = frame.abs_diff_eq(self.up_frame, DIRECTION_TOLERANCE);
        let frame = if is_level { self.up_frame } else { frame };
        Ok(Self { world_up: Uncompared(WorldUp::Known(frame)), ..self })
    }

    /// Returns the point that the camera looks at and orbits around.
    #[doc(alias = "pivot", alias = "focus")]
    pub fn target(&self) -> DVec3 {
        self.target
    }

    /// Returns the position of the camera.
    #[doc(alias = "position", alias = "translation")]
    pub fn eye(&self) -> DVec3 {
        self.target + self.axes().z_axis * self.distance
    }

    /// Returns the unit vector from which the polar angle is measured.
    pub fn up(&self) -> DVec3 {
        self.up_frame * DVec3::Y
    }

    /// Returns the world up (the vertical direction of the scene) as a unit vector. It equals
    /// [`Self::up`] unless the pose is tilted (rolled).
    #[doc(alias = "world_up")]
    pub fn real_up(&self) -> DVec3 {
        self.world_up_frame() * DVec3::Y
    }

    /// Returns the rotation from view space to world space.
    ///
    /// View space is right-handed, and the camera looks along its -Z axis. Together with
    /// [`Self::eye`], this is the camera's transform in an engine such as Bevy, Godot or three.js.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let pose = Pose::look_at(dvec3(5.0, 0.0, 0.0), DVec3::ZERO, DVec3::Y)?;
    /// let forward = pose.rotation() * DVec3::NEG_Z;
    /// assert!(forward.abs_diff_eq(DVec3::NEG_X, 1e-12));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "orientation", alias = "quaternion")]
    pub fn rotation(&self) -> DQuat {
        DQuat::from_mat3(&self.axes()).normalize()
    }

    /// Returns the distance from the eye to the target.
    #[doc(alias = "radius")]
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// Returns the angle between [`Self::up`] and the direction from the target to the eye, in
    /// `0..=π`.
    #[doc(alias = "pitch", alias = "elevation", alias = "phi")]
    pub fn polar(&self) -> f64 {
        self.polar
    }

    /// Returns the angle of the eye around [`Self::up`]. It is greater than -π and at most π.
    #[doc(alias = "yaw", alias = "heading", alias = "theta")]
    pub fn azimuth(&self) -> f64 {
        wrap_angle(self.azimuth)
    }

    /// Returns how far `point` is in front of the eye, measured along the line of sight. The result
    /// is negative behind the eye.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let pose = Pose::look_at(dvec3(0.0, 0.0, 10.0), DVec3::ZERO, DVec3::Y)?;
    /// assert_eq!(pose.depth_of(dvec3(5.0, 5.0, 4.0)), 6.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn depth_of(&self, point: DVec3) -> f64 {
        self.distance - (point - self.target).dot(self.axes().z_axis)
    }

    /// Returns the coordinate frame whose Y axis is the world up.
    #[inline]
    pub(crate) fn world_up_frame(&self) -> DQuat {
        self.world_up.0.frame().unwrap_or(self.up_frame)
    }

    /// Returns the smallest and the largest usable distance from the eye to the target.
    ///
    /// The smallest distance is about 1000 times the rounding error of the target's coordinates.
    /// Rounding therefore cannot make the eye and the target the same point.
    pub(crate) fn distance_range(&self) -> (f64, f64) {
        const MARGIN: f64 = 1e3;
        // Estimate the rounding error of the target's coordinates. An `f64` has 16 digits.
        let rounding = self.target.abs().max_element() * 1e-16;
        let max = MAX_LENGTH / MARGIN;
        ((rounding.max(MIN_LENGTH) * MARGIN).min(max), max)
    }

    /// Returns the pose with its target moved along the line of sight to `depth` in front of the
    /// eye. The eye does not move. Returns `None` if `depth` is not a valid distance.
    pub(crate) fn with_target_at_depth(self, depth: f64) -> Option<Self> {
        let target = self.target + self.axes().z_axis * (self.distance - depth);
        let pose = Self { target, distance: depth, ..self };
        let (min_distance, max_distance) = pose.distance_range();
        (min_distance..=max_distance).contains(&depth).then_some(pose)
    }

    /// Returns whether the pose is tilted (rolled). This means that the coordinate frame in which
    /// its angles are measured differs from the coordinate frame of the world up.
    pub(crate) fn is_tilted(&self) -> bool {
        self.up_frame != self.world_up_frame()
    }

    /// Returns a pose with the same eye and target but no roll, so that the horizon is level. Its
    /// angles are measured relative to the world up.
    pub(crate) fn leveled(self) -> Self {
        if !self.is_tilted() {
            return self;
        }
        let frame = self.world_up_frame();
        let backward = frame.inverse() * self.axes().z_axis;
        let right = frame.inverse() * self.axes().x_axis;
        let horizontal = backward.x.hypot(backward.z);
        // When the camera looks almost straight up or down, the view direction gives no reliable
        // azimuth. The azimuth is then computed from the axis that points to the camera's right.
        let azimuth = if horizontal > 1e-6 {
            backward.x.atan2(backward.z)
        } else {
            (-right.z).atan2(right.x)
        };
        Self { polar: horizontal.atan2(backward.y), azimuth, up_frame: frame, ..self }
    }

    /// Returns the pose rotated so that the camera has these `axes`. The rotation is applied to
    /// `up_frame`. The polar angle and the azimuth are measured in that frame, so they do not
    /// change.
    pub(crate) fn with_axes(self, axes: DMat3) -> Self {
        let rotation = DQuat::from_mat3(&(axes * self.axes().transpose()));
        Self { up_frame: (rotation * self.up_frame).normalize(), ..self }
    }

    /// Adds a multiple of 2π to the azimuth, so that it is within π of `other`.
    pub(crate) fn wrap_azimuth_near(&mut self, other: f64) {
        self.azimuth = other + wrap_angle(self.azimuth - other);
    }
}

/// Returns the shortest rotation from +Y to `up`.
pub(super) fn frame_with_up(up: DVec3) -> Result<DQuat, CameraError> {
    CameraError::check_finite("up", &up.to_array())?;
    if up.length() < MIN_LENGTH {
        return Err(CameraError::ZeroUp);
    }
    // If `up` is -Y, the cross product is zero. A rotation by 180° about any horizontal axis then
    // takes +Y to `up`. Choose the Z axis, so that azimuth 0 stays on the +Z axis.
    let axis = DVec3::Y.cross(up).normalize_or(DVec3::Z);
    Ok(DQuat::from_axis_angle(axis, up.x.hypot(up.z).atan2(up.y)))
}

/// Returns the equivalent angle that is greater than -π and at most π.
pub(crate) fn wrap_angle(angle: f64) -> f64 {
    if angle > -PI && angle <= PI { angle } else { PI - (PI - angle).rem_euclid(TAU) }
}
