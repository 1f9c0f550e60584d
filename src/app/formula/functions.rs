//! The functions that formulas can call. All angles are in degrees.

use anyhow::{Result, ensure};
use glam::{DMat4, DQuat, DVec3, DVec4, Vec4Swizzles};

use super::syntax::{Function, Operator};
use super::value::Value;

pub const MAX_ARGUMENTS: usize = 3;

impl Function {
    pub(super) fn argument_count(self) -> usize {
        match self {
            Self::Mix | Self::If => 3,
            Self::Atan2
            | Self::Min
            | Self::Max
            | Self::Row
            | Self::Column
            | Self::Rotation
            | Self::Part => 2,
            _ => 1,
        }
    }

    /// Calls the function. Only the first [`Self::argument_count`] arguments are used.
    pub(super) fn apply(self, arguments: &[Value; MAX_ARGUMENTS]) -> Result<Value> {
        let [first, second, third] = arguments;
        Ok(match self {
            Self::Sin => first.number()?.to_radians().sin().into(),
            Self::Cos => first.number()?.to_radians().cos().into(),
            Self::Tan => first.number()?.to_radians().tan().into(),
            Self::Atan2 => first.number()?.atan2(second.number()?).to_degrees().into(),
            Self::Acos => first.number()?.clamp(-1.0, 1.0).acos().to_degrees().into(),
            Self::Asin => first.number()?.clamp(-1.0, 1.0).asin().to_degrees().into(),
            Self::Atan => first.number()?.atan().to_degrees().into(),
            Self::Sqrt => first.number()?.sqrt().into(),
            Self::Log => first.number()?.log10().into(),
            Self::Round => first.number()?.round().into(),
            Self::Trunc => first.number()?.trunc().into(),
            Self::Min => first.number()?.min(second.number()?).into(),
            Self::Max => first.number()?.max(second.number()?).into(),
            Self::Ulp => float_spacing(first.number()? as f32).into(),
            Self::Abs => first.rows().concat().into_iter().fold(0.0, f64::hypot).into(),
            Self::Unit => normalize(*first)?,
            Self::Divide => first.point()?.project().into(),
            Self::Inverse => map_matrix(*first, DMat4::inverse)?,
            Self::Transpose => map_matrix(*first, DMat4::transpose)?,
            Self::Row => column(map_matrix(*first, DMat4::transpose)?, second.number()?)?,
            Self::Column => column(*first, second.number()?)?,
            Self::Translation => DMat4::from_translation(xyz(*first)?).into(),
            Self::Scaling => DMat4::from_scale(xyz(*first)?).into(),
            Self::Rotation => rotation(xyz(*first)?, second.number()?).into(),
            Self::Part => partial_transform(first.matrix()?.0, second.number()?).into(),
            Self::Mix => mix(*first, *second, third.number()?)?,
            Self::If => choose(*first, *second, *third)?,
            // `show(a)` has the same value as `a`, and differs only in how it is displayed.
            // `start(a)` is the value of `a` at the start of the step. The evaluator handles that
            // itself, and gets here only if it has no separate starting state.
            Self::Start | Self::Show => *first,
        })
    }
}

/// Returns an error if a matrix has no row or column with this index.
///
/// This check is used only for an index that is written as a constant. Its result then does not
/// depend on the camera, so the error is found when the lesson file is loaded.
pub fn check_index(matrix: Value, index: f64) -> Result<()> {
    let (_, size) = matrix.matrix()?;
    ensure!(
        valid_index(index, size).is_some(),
        "the index of a row or column of this matrix must be a whole number from 0 to {}",
        size - 1
    );
    Ok(())
}

fn valid_index(index: f64, size: usize) -> Option<usize> {
    (0..size).find(|candidate| *candidate as f64 == index)
}

/// Returns a column of a matrix, or a vector of NaN if the index is out of range.
///
/// An invalid index is not an error, because it may depend on the camera. A formula that was
/// accepted when the file was loaded must never fail later.
fn column(matrix: Value, index: f64) -> Result<Value> {
    let (matrix, size) = matrix.matrix()?;
    Ok(match valid_index(index, size) {
        Some(index) => Value::Vector(matrix.col(index), size),
        None => Value::Vector(DVec4::ZERO, size).scaled(f64::NAN),
    })
}

fn map_matrix(value: Value, operation: fn(&DMat4) -> DMat4) -> Result<Value> {
    let (matrix, size) = value.matrix()?;
    Ok(Value::Matrix(operation(&matrix), size))
}

fn xyz(value: Value) -> Result<DVec3> {
    let (vector, _) = value.vector()?;
    Ok(vector.xyz())
}

/// Scales a vector to length 1. The zero vector stays zero.
fn normalize(value: Value) -> Result<Value> {
    let (vector, _) = value.vector()?;
    Ok(value.scaled(vector.length().max(f64::MIN_POSITIVE).recip()))
}

fn rotation(axis: DVec3, degrees: f64) -> DMat4 {
    DMat4::from_axis_angle(axis.normalize_or(DVec3::Y), degrees.to_radians())
}

/// Returns the distance from a 32-bit float to the next float that is closer to 0.
fn float_spacing(number: f32) -> f64 {
    (number.abs() - number.abs().next_down()).into()
}

fn mix(from: Value, to: Value, fraction: f64) -> Result<Value> {
    from.scaled(1.0 - fraction).combine(Operator::Plus, to.scaled(fraction))
}

fn choose(condition: Value, if_true: Value, if_false: Value) -> Result<Value> {
    // Both branches must have the same type and size. Otherwise, the rest of the formula would be
    // valid for only one of them.
    ensure!(
        if_true.shape() == if_false.shape(),
        "both results of `if` must have the same shape, but they are {} and {}",
        if_true.shape(),
        if_false.shape()
    );
    Ok(if condition.is_true()? { if_true } else { if_false })
}

/// Interpolates between the identity and a rigid transform R · T, such as a view matrix.
///
/// The rotation and the translation are interpolated separately, because interpolating the elements
/// of the matrix would distort the objects.
fn partial_transform(matrix: DMat4, fraction: f64) -> DMat4 {
    let rotation = DQuat::from_mat4(&matrix).normalize();
    let translation = rotation.inverse() * matrix.w_axis.xyz();
    DMat4::from_quat(DQuat::IDENTITY.slerp(rotation, fraction))
        * DMat4::from_translation(translation * fraction)
}
