//! Where the camera stands: a target, and spherical coordinates about it.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DQuat, DVec3};

use super::{CameraError, DIRECTION_TOLERANCE, MAX_LENGTH, MIN_LENGTH};
use crate::compatibility::{Uncompared, WorldUp};

/// Below this sine of the polar angle, the azimuth of a direction is rounding noise.
pub(super) const POLE: f64 = 1e-12;

/// A target, and the eye's distance, polar angle and azimuth about it.
///
/// The polar angle is 0 straight above the target and π below. With +Y up, the azimuth is 0 on +Z
/// and π/2 on +X. Another up axis carries these along by the shortest turn, so that with +Z up,
/// azimuth 0 is on -Y.
///
/// A trackball or a rolled view tilts that axis, [`Self::up`]. The pose still knows the world's own,
/// [`Self::real_up`], which `==` does not compare.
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
    serde(try_from = "super::stored::PoseKeys", into = "super::stored::PoseKeys")
)]
pub struct Pose {
    pub(crate) target: DVec3,
    pub(crate) distance: f64,
    pub(crate) polar: f64,
    /// Not wrapped, so that limits and smoothing can tell 190° from -170°.
    pub(crate) azimuth: f64,
    /// The coordinate frame that the angles are measured in: its Y is up. A trackball turns it.
    pub(crate) up_frame: DQuat,
    pub(crate) world_up: Uncompared<WorldUp>,
}

impl Pose {
    /// The pose at `eye` that looks at `target`. Looking along `up` gives azimuth 0.
    pub fn look_at(eye: DVec3, target: DVec3, up: DVec3) -> Result<Self, CameraError> {
        Self::look_at_in(frame_with_up(up)?, eye, target)
    }

    /// As [`Self::look_at`], with the frame's Y as up.
    pub(crate) fn look_at_in(frame: DQuat, eye: DVec3, target: DVec3) -> Result<Self, CameraError> {
        CameraError::check_finite("eye", &eye.to_array())?;
        CameraError::check_finite("target", &target.to_array())?;
        let offset = frame.inverse() * (eye - target);
        let distance = offset.length();
        if distance < MIN_LENGTH {
            return Err(CameraError::EyeOnTarget);
        }
        let across = offset.x.hypot(offset.z);
        let (across, azimuth) =
            if across > POLE * distance { (across, offset.x.atan2(offset.z)) } else { (0.0, 0.0) };
        let polar = across.atan2(offset.y);
        let world_up = Uncompared(WorldUp::Assumed(frame));
        Ok(Self { target, distance, polar, azimuth, up_frame: frame, world_up })
    }

    /// The same angles and distance about another target.
    pub fn with_target(self, target: DVec3) -> Result<Self, CameraError> {
        CameraError::check_finite("target", &target.to_array())?;
        Ok(Self { target, ..self })
    }

    /// The eye moved along its line of sight.
    pub fn with_distance(self, distance: f64) -> Result<Self, CameraError> {
        CameraError::check_positive("distance", distance)?;
        Ok(Self { distance, ..self })
    }

    /// The eye moved over its sphere. `polar` is clamped to 0..=π.
    pub fn with_angles(mut self, polar: f64, azimuth: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("each angle", &[polar, azimuth])?;
        self.polar = polar.clamp(0.0, PI);
        self.azimuth = wrap_angle(azimuth);
        Ok(self)
    }

    /// The same picture, in a world where this is up.
    pub fn with_real_up(self, up: DVec3) -> Result<Self, CameraError> {
        let frame = frame_with_up(up)?;
        let is_level = frame.abs_diff_eq(self.up_frame, DIRECTION_TOLERANCE);
        let frame = if is_level { self.up_frame } else { frame };
        Ok(Self { world_up: Uncompared(WorldUp::Known(frame)), ..self })
    }

    /// The point that the camera looks at and turns about.
    pub fn target(&self) -> DVec3 {
        self.target
    }

    /// Where the camera is.
    pub fn eye(&self) -> DVec3 {
        self.target + self.axes().z_axis * self.distance
    }

    /// The unit axis that the polar angle is measured from.
    pub fn up(&self) -> DVec3 {
        self.up_frame * DVec3::Y
    }

    /// The world's up, as a unit vector. It is [`Self::up`] unless the pose is tilted.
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

    /// From the eye to the target.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The angle from up to the eye, in 0..=π.
    pub fn polar(&self) -> f64 {
        self.polar
    }

    /// The angle about up, above -π and up to π.
    pub fn azimuth(&self) -> f64 {
        wrap_angle(self.azimuth)
    }

    /// How far a point lies in front of the eye, along the line of sight.
    pub fn depth_of(&self, point: DVec3) -> f64 {
        self.distance - (point - self.target).dot(self.axes().z_axis)
    }

    #[inline]
    pub(crate) fn world_up_frame(&self) -> DQuat {
        self.world_up.0.frame().unwrap_or(self.up_frame)
    }

    /// The distances at which `f64` still tells the eye from the target, with three digits to spare.
    pub(crate) fn distance_range(&self) -> (f64, f64) {
        const SPARE: f64 = 1e3;
        let rounding = self.target.abs().max_element() * 1e-16; // `f64` has 16 digits.
        (rounding.max(MIN_LENGTH) * SPARE, MAX_LENGTH / SPARE)
    }

    /// Returns the pose with its target moved along the line of sight to `depth` in front of the
    /// eye. The eye does not move. Returns `None` if `depth` is not a valid distance.
    pub(crate) fn with_target_at_depth(self, depth: f64) -> Option<Self> {
        let target = self.target + self.axes().z_axis * (self.distance - depth);
        let pose = Self { target, distance: depth, ..self };
        let (min_distance, max_distance) = pose.distance_range();
        (min_distance..=max_distance).contains(&depth).then_some(pose)
    }

    /// Whether its angles are about another frame than the real up's.
    pub(crate) fn is_tilted(&self) -> bool {
        self.up_frame != self.world_up_frame()
    }

    /// The same eye and target, with the angles measured about the real up.
    pub(crate) fn leveled(self) -> Self {
        if !self.is_tilted() {
            return self;
        }
        let frame = self.world_up_frame();
        let back = frame.inverse() * self.axes().z_axis;
        let right = frame.inverse() * self.axes().x_axis;
        let across = back.x.hypot(back.z);
        // Within a millionth of a pole, only the right-hand side says how the picture is turned.
        let azimuth = if across > 1e-6 { back.x.atan2(back.z) } else { (-right.z).atan2(right.x) };
        Self { polar: across.atan2(back.y), azimuth, up_frame: frame, ..self }
    }

    /// The same angles, with the frame turned so that the camera has these axes.
    pub(crate) fn with_axes(self, axes: DMat3) -> Self {
        let turn = DQuat::from_mat3(&(axes * self.axes().transpose()));
        Self { up_frame: (turn * self.up_frame).normalize(), ..self }
    }

    /// Wraps the azimuth to within half a turn of `other`.
    pub(crate) fn wrap_azimuth_near(&mut self, other: f64) {
        self.azimuth = other + wrap_angle(self.azimuth - other);
    }
}

/// The shortest turn from +Y to `up`.
pub(super) fn frame_with_up(up: DVec3) -> Result<DQuat, CameraError> {
    CameraError::check_finite("up", &up.to_array())?;
    if up.length() < MIN_LENGTH {
        return Err(CameraError::ZeroUp);
    }
    // For -Y every half turn is as short. The one about Z keeps azimuth 0 on +Z.
    let axis = DVec3::Y.cross(up).normalize_or(DVec3::Z);
    Ok(DQuat::from_axis_angle(axis, up.x.hypot(up.z).atan2(up.y)))
}

/// The same angle, above -π and up to π.
pub(crate) fn wrap_angle(angle: f64) -> f64 {
    if angle > -PI && angle <= PI { angle } else { PI - (PI - angle).rem_euclid(TAU) }
}
