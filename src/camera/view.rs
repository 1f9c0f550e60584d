//! The textbook look-at matrix.

use glam::{DMat3, DMat4, DVec3};

use super::matrices::view_from_world;
use super::{CameraError, Handedness, Pose};

/// Returns the view matrix of a camera at `eye` that looks at `target`. This function is meant for
/// teaching.
///
/// The view direction may be parallel to `up`. Use [`Handedness::Left`] if the world itself is
/// left-handed.
///
/// # Errors
///
/// Returns the errors of [`Pose::look_at`].
///
/// # Examples
///
/// ```
/// use orbitlens::camera::{Handedness, look_at};
/// use orbitlens::glam::DVec3;
///
/// let view = look_at(DVec3::new(0.0, 0.0, 5.0), DVec3::ZERO, DVec3::Y, Handedness::Right)?;
/// assert_eq!(view.transform_point3(DVec3::ZERO), DVec3::new(0.0, 0.0, -5.0));
/// # Ok::<(), orbitlens::camera::CameraError>(())
/// ```
pub fn look_at(
    eye: DVec3,
    target: DVec3,
    up: DVec3,
    handedness: Handedness,
) -> Result<DMat4, CameraError> {
    let pose = Pose::look_at(eye, target, up)?;
    let n = (eye - target).normalize();
    // If the camera looks along `up`, the cross product is zero. Any axis that is perpendicular to
    // `n` is then valid for `u`. Use the pose's X axis, which points to the camera's right.
    let side = up.normalize().cross(n);
    let u = if side.length() > super::pose::POLE_TOLERANCE {
        side.normalize()
    } else {
        pose.axes().x_axis
    };
    let v = n.cross(u);
    let axes = match handedness {
        Handedness::Right => DMat3::from_cols(u, v, n),
        Handedness::Left => DMat3::from_cols(-u, v, -n),
    };
    Ok(view_from_world(axes, eye))
}
