//! The functions of a formula. Angles are degrees.

use anyhow::{Result, ensure};
use glam::{DMat4, DQuat, DVec3, DVec4, Vec4Swizzles};

use super::syntax::{Function, Operator};
use super::value::Value;

impl Function {
    pub(super) fn arity(self) -> usize {
        match self {
            Self::Mix | Self::If => 3,
            Self::Atan2 | Self::Min | Self::Max | Self::Row | Self::Column => 2,
            Self::Rotation | Self::Part => 2,
            _ => 1,
        }
    }

    /// The parser has counted the arguments.
    pub(super) fn apply(self, arguments: &[Value]) -> Result<Value> {
        let (first, number) = (arguments[0], |index: usize| arguments[index].number());
        let direction = || first.vector().map(|(cells, _)| cells.xyz());
        Ok(match self {
            Self::Sin => number(0)?.to_radians().sin().into(),
            Self::Cos => number(0)?.to_radians().cos().into(),
            Self::Tan => number(0)?.to_radians().tan().into(),
            Self::Atan2 => number(0)?.atan2(number(1)?).to_degrees().into(),
            Self::Acos => number(0)?.clamp(-1.0, 1.0).acos().to_degrees().into(),
            Self::Sqrt => number(0)?.sqrt().into(),
            Self::Log => number(0)?.log10().into(),
            Self::Round => number(0)?.round().into(),
            Self::Trunc => number(0)?.trunc().into(),
            Self::Min => number(0)?.min(number(1)?).into(),
            Self::Max => number(0)?.max(number(1)?).into(),
            Self::Ulp => float_spacing(number(0)? as f32).into(),
            Self::Abs => first.rows().concat().into_iter().fold(0.0, f64::hypot).into(),
            Self::Unit => first.scaled(first.vector()?.0.length().max(f64::MIN_POSITIVE).recip()),
            Self::Divide => first.point()?.project().into(),
            Self::Inverse => first.matrix().map(|(m, size)| Value::Matrix(m.inverse(), size))?,
            Self::Transpose => {
                first.matrix().map(|(m, size)| Value::Matrix(m.transpose(), size))?
            }
            Self::Row => column(Self::Transpose.apply(&[first])?, number(1)?)?,
            Self::Column => column(first, number(1)?)?,
            Self::Translation => DMat4::from_translation(direction()?).into(),
            Self::Scaling => DMat4::from_scale(direction()?).into(),
            Self::Rotation => {
                let axis = direction()?.normalize_or(DVec3::Y);
                DMat4::from_axis_angle(axis, number(1)?.to_radians()).into()
            }
            Self::Part => part_of(first.matrix()?.0, number(1)?).into(),
            Self::Mix => mix(first, arguments[1], number(2)?)?,
            Self::If => {
                // Both cases must have one shape, or the formula would only work at times.
                mix(arguments[1], arguments[2], 0.0)?;
                arguments[if first.is_true()? { 1 } else { 2 }]
            }
            Self::Start | Self::Show => first,
        })
    }
}

/// From a 32-bit float to the next one toward 0.
fn float_spacing(number: f32) -> f64 {
    (number.abs() - number.abs().next_down()).into()
}

/// One that the matrix lacks is all NaN: its index may depend on the camera, and an error may not.
fn column(matrix: Value, index: f64) -> Result<Value> {
    let (cells, size) = matrix.matrix()?;
    let found = (0..size).find(|whole| *whole as f64 == index);
    let missing = Value::Vector(DVec4::ZERO, size).scaled(f64::NAN);
    Ok(found.map_or(missing, |whole| Value::Vector(cells.col(whole), size)))
}

/// An index that is written as a number is wrong for every camera or for none.
pub(super) fn check_index(matrix: Value, index: f64) -> Result<()> {
    let last = matrix.matrix()?.1 - 1;
    let exists = (0..=last).any(|whole| whole as f64 == index);
    ensure!(exists, "this matrix's rows and columns count from 0 to {last}, in whole numbers");
    Ok(())
}

fn mix(from: Value, to: Value, share: f64) -> Result<Value> {
    from.scaled(1.0 - share).combine(Operator::Plus, to.scaled(share))
}

/// A share of a move and the turn after it, such as a view matrix is. Shapes keep their size.
fn part_of(matrix: DMat4, share: f64) -> DMat4 {
    let turn = DQuat::from_mat4(&matrix).normalize();
    let shift = turn.inverse() * matrix.w_axis.xyz();
    DMat4::from_quat(DQuat::IDENTITY.slerp(turn, share)) * DMat4::from_translation(shift * share)
}
