//! The error type of the constructors.

use std::fmt;

use super::{MAX_LENGTH, MIN_LENGTH};

/// The reason that a function rejected its arguments. The `Display` text explains how to correct
/// them.
///
/// # Examples
///
/// ```
/// # use orbitlens::{camera::*, controls::*, glam::*};
/// let error = Camera::look_at([1.0; 3], [1.0; 3]).unwrap_err();
/// assert_eq!(error, CameraError::EyeOnTarget);
/// println!("{error}");
/// # Ok::<(), CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CameraError {
    /// A value is NaN, infinite, or beyond ±10¹⁸. The string is the name of the value.
    NotFinite(&'static str),
    /// A value is zero, negative, or less than 10⁻¹⁵. The string is the name of the value.
    NotPositive(&'static str),
    /// A range is empty, or its end is before its start. The string is the name of the range.
    EmptyRange(&'static str),
    /// The near distance of a perspective lens is not positive. The number is that distance.
    NearNotPositive(f64),
    /// The far distance is not greater than the near distance.
    FarNotBeyondNear,
    /// The far distance of an orthographic lens is infinite.
    InfiniteBox,
    /// The field of view is not strictly between 0 and π. The number is that angle in radians.
    FieldOfView(f64),
    /// The eye and the target are the same point, so there is no view direction.
    EyeOnTarget,
    /// The up vector has zero length.
    ZeroUp,
    /// A matrix is not of the expected kind. The string describes the kind that was expected.
    WrongMatrix(&'static str),
    /// A matrix mirrors the image, which no pose or lens can represent.
    Mirrored,
}

impl fmt::Display for CameraError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFinite(name) => {
                write!(f, "{name} must be a finite number within ±{MAX_LENGTH:e}")
            }
            Self::NotPositive(name) => {
                write!(f, "{name} must be above 0 (at least {MIN_LENGTH:e})")
            }
            Self::EmptyRange(name) => write!(f, "{name} must go from a lower to a higher value"),
            Self::NearNotPositive(near) => write!(
                f,
                "near is {near}, but a perspective needs its near plane in front of the eye; \
                 use a value above 0, such as 0.1"
            ),
            Self::FarNotBeyondNear => f.write_str(
                "far must be greater than near; to reverse the depth range, use reversed Z",
            ),
            Self::InfiniteBox => {
                f.write_str("far is infinite, which only a perspective allows; give a finite far")
            }
            Self::FieldOfView(radians) => write!(
                f,
                "the field of view is {:.1}°; it must lie between 0° and 180°, ends excluded",
                radians.to_degrees()
            ),
            Self::EyeOnTarget => f.write_str(
                "the eye is on the target, so there is no view direction; move one of them",
            ),
            Self::ZeroUp => f.write_str("up has no length; give a direction such as (0, 1, 0)"),
            Self::WrongMatrix(kind) => {
                write!(f, "the matrix is not {kind}; check that it is not transposed")
            }
            Self::Mirrored => f.write_str(
                "the matrix mirrors the image; check the convention, and for a left-handed world, \
                 multiply it by a scale of (1, 1, -1)",
            ),
        }
    }
}

impl std::error::Error for CameraError {}

impl CameraError {
    pub(crate) fn check_finite(name: &'static str, values: &[f64]) -> Result<(), Self> {
        // NaN is rejected too, because `<=` is always false for NaN.
        let all_finite = values.iter().all(|value| value.abs() <= MAX_LENGTH);
        if all_finite { Ok(()) } else { Err(Self::NotFinite(name)) }
    }

    pub(crate) fn check_positive(name: &'static str, value: f64) -> Result<(), Self> {
        Self::check_finite(name, &[value])?;
        if value >= MIN_LENGTH { Ok(()) } else { Err(Self::NotPositive(name)) }
    }
}
