//! Why some numbers make no camera.

use std::fmt;

use super::{MAX_LENGTH, MIN_LENGTH};

/// Why a constructor refused its arguments. The text names the cause and the remedy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CameraError {
    /// The named value is NaN, infinite or beyond ±1e18.
    NotFinite(&'static str),
    /// The named value is zero, negative or below 1e-15.
    NotPositive(&'static str),
    /// The named range ends before it starts, or holds nothing.
    EmptyRange(&'static str),
    /// A perspective's near plane, given here, is at or behind the eye.
    NearNotPositive(f64),
    /// The far plane is not beyond the near plane.
    FarNotBeyondNear,
    /// An orthographic box was given an infinite far plane.
    InfiniteBox,
    /// The field of view, given here in radians, is not between 0 and π.
    FieldOfView(f64),
    /// The eye is on the target, so it looks nowhere.
    EyeOnTarget,
    /// The up vector has no length.
    ZeroUp,
    /// A matrix is not of the named kind.
    WrongMatrix(&'static str),
    /// A matrix mirrors the picture, which no pose or lens can.
    Mirrored,
}

impl fmt::Display for CameraError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFinite(name) => {
                write!(f, "{name} must be a finite number within ±{MAX_LENGTH:e}")
            }
            Self::NotPositive(name) => write!(f, "{name} must be above 0 (at least {MIN_LENGTH:e})"),
            Self::EmptyRange(name) => write!(f, "{name} must go from a lower to a higher value"),
            Self::NearNotPositive(near) => write!(
                f,
                "near is {near}, but a perspective needs its near plane in front of the eye; \
                 use a value above 0, such as 0.1"
            ),
            Self::FarNotBeyondNear => f.write_str(
                "far must be greater than near; for depth that runs backwards, use reversed Z",
            ),
            Self::InfiniteBox => {
                f.write_str("far is infinite, which only a perspective allows; give a finite far")
            }
            Self::FieldOfView(radians) => write!(
                f,
                "the field of view is {:.1}°; it must lie between 0° and 180°, ends excluded",
                radians.to_degrees()
            ),
            Self::EyeOnTarget => {
                f.write_str("the eye is on the target, so it looks nowhere; move one of them")
            }
            Self::ZeroUp => f.write_str("up has no length; give a direction such as (0, 1, 0)"),
            Self::WrongMatrix(kind) => write!(f, "the matrix is not {kind}; check that it is not transposed"),
            Self::Mirrored => f.write_str(
                "the matrix mirrors the picture; check the convention, and for a left-handed world, \
                 multiply it by a scale of (1, 1, -1)",
            ),
        }
    }
}

impl std::error::Error for CameraError {}

impl CameraError {
    pub(crate) fn check_finite(name: &'static str, values: &[f64]) -> Result<(), Self> {
        // NaN fails the comparison too.
        let all_finite = values.iter().all(|value| value.abs() <= MAX_LENGTH);
        all_finite.then_some(()).ok_or(Self::NotFinite(name))
    }

    pub(crate) fn check_positive(name: &'static str, value: f64) -> Result<(), Self> {
        Self::check_finite(name, &[value])?;
        let positive = value >= MIN_LENGTH;
        positive.then_some(()).ok_or(Self::NotPositive(name))
    }
}
