//! The values of formulas (numbers, vectors and matrices), and their arithmetic.
//!
//! The *shape* of a value is its type and size, such as "3D vector". An operation fails if its
//! operands have the wrong shapes, for example when a number is added to a vector. It also fails
//! for a sign that can only be displayed, such as `±`. It never fails because of the numbers in its
//! operands, so a formula that can be evaluated once can be evaluated for any camera.

use std::fmt;

use anyhow::{Error, Result, anyhow, bail, ensure};
use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::syntax::{Operator, Relation};
use crate::text::NamedEnum;

/// The relative tolerance of `=`, `≤` and `≥`. Vertices are stored as `f32`, which has about seven
/// significant digits, so values that come from them cannot agree more closely than this.
const EQUAL_TOLERANCE: f64 = 1e-6;
/// The relative tolerance of `≈`.
const APPROXIMATE_TOLERANCE: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    /// A vector and its size, from 2 to 4. The unused components are 0.
    Vector(DVec4, usize),
    /// A square matrix and its size, from 2 to 4. The unused elements are those of the identity.
    Matrix(DMat4, usize),
}

/// The type of a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Number,
    Vector(usize),
    Matrix(usize),
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number => write!(formatter, "a number"),
            Self::Vector(size) => write!(formatter, "a {size}D vector"),
            Self::Matrix(size) => write!(formatter, "a {size}×{size} matrix"),
        }
    }
}

impl Value {
    /// Joins numbers and vectors into one vector. If there is only one item, it is returned
    /// unchanged.
    pub fn concatenate(items: &[Self]) -> Result<Self> {
        if let [only] = items {
            return Ok(*only);
        }
        let mut components = [0.0; 4];
        let mut size = 0;
        for item in items {
            match *item {
                Self::Number(number) if size < 4 => {
                    components[size] = number;
                    size += 1;
                }
                Self::Vector(vector, count) if size + count <= 4 => {
                    components[size..size + count].copy_from_slice(&vector.to_array()[..count]);
                    size += count;
                }
                _ => bail!("a vector must have two to four numbers"),
            }
        }
        Ok(Self::Vector(DVec4::from_array(components), size))
    }

    /// Builds a square matrix from its columns. A single column is returned unchanged.
    pub fn from_columns(columns: &[Self]) -> Result<Self> {
        if let [only] = columns {
            return Ok(*only);
        }
        let mut matrix = DMat4::IDENTITY;
        for (index, column) in columns.iter().enumerate() {
            match column {
                Self::Vector(vector, size) if *size == columns.len() => {
                    *matrix.col_mut(index) = *vector;
                }
                _ => bail!("a matrix must be square, with two to four rows"),
            }
        }
        Ok(Self::Matrix(matrix, columns.len()))
    }

    pub fn shape(&self) -> Shape {
        match *self {
            Self::Number(_) => Shape::Number,
            Self::Vector(_, size) => Shape::Vector(size),
            Self::Matrix(_, size) => Shape::Matrix(size),
        }
    }

    /// Returns the elements row by row. A vector is treated as a single column.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        match *self {
            Self::Number(number) => vec![vec![number]],
            Self::Vector(vector, size) => (0..size).map(|row| vec![vector[row]]).collect(),
            Self::Matrix(matrix, size) => {
                (0..size).map(|row| matrix.row(row).to_array()[..size].to_vec()).collect()
            }
        }
    }

    /// Returns whether two values have exactly the same numbers. Unlike `==`, NaN matches NaN.
    pub fn is_identical(&self, other: &Self) -> bool {
        let mut pairs = std::iter::zip(self.rows().concat(), other.rows().concat());
        self.shape() == other.shape() && pairs.all(|(a, b)| a == b || (a.is_nan() && b.is_nan()))
    }

    pub fn number(self) -> Result<f64> {
        match self {
            Self::Number(number) => Ok(number),
            _ => bail!("expected a number, but found {}", self.shape()),
        }
    }

    /// Returns the vector and its size.
    pub fn vector(self) -> Result<(DVec4, usize)> {
        match self {
            Self::Vector(vector, size) => Ok((vector, size)),
            _ => bail!("expected a vector, but found {}", self.shape()),
        }
    }

    /// Returns the matrix and its size.
    pub fn matrix(self) -> Result<(DMat4, usize)> {
        match self {
            Self::Matrix(matrix, size) => Ok((matrix, size)),
            _ => bail!("expected a matrix, but found {}", self.shape()),
        }
    }

    /// Returns a vector in homogeneous coordinates. A missing z is 0, and a missing w is 1.
    pub fn point(self) -> Result<DVec4> {
        let (vector, size) = self.vector()?;
        Ok(if size < 4 { vector.with_w(1.0) } else { vector })
    }

    /// Interprets a number as a condition. Comparisons give 1 for true and 0 for false.
    pub fn is_true(self) -> Result<bool> {
        Ok(self.number()? > 0.5)
    }

    pub fn scaled(self, factor: f64) -> Self {
        match self {
            Self::Number(number) => Self::Number(number * factor),
            Self::Vector(vector, size) => padded_vector(vector * factor, size),
            Self::Matrix(matrix, size) => padded_matrix(matrix * factor, size),
        }
    }

    /// Applies a binary operator, with `self` as the left operand.
    pub fn combine(self, operator: Operator, other: Self) -> Result<Self> {
        use Operator::{And, Cross, Divide, Dot, ImplicitProduct, Minus, Or, Plus, Power};
        use Value::{Matrix, Number, Vector};
        Ok(match (self, operator, other) {
            (Number(a), Plus, Number(b)) => Number(a + b),
            (Number(a), Minus, Number(b)) => Number(a - b),
            (Number(a), Divide, Number(b)) => Number(a / b),
            (Number(a), Power, Number(b)) => Number(a.powf(b)),
            (_, And, _) => (self.is_true()? & other.is_true()?).into(),
            (_, Or, _) => (self.is_true()? | other.is_true()?).into(),
            (_, Operator::PlusOrMinus, _) => return Err(only_typeset(operator.name())),
            (_, Divide, Number(divisor)) => self.scaled(divisor.recip()),
            (Number(factor), ImplicitProduct | Dot | Cross, _) => other.scaled(factor),
            (_, ImplicitProduct | Dot | Cross, Number(factor)) => self.scaled(factor),
            (Vector(a, m), Plus, Vector(b, n)) if m == n => Vector(a + b, n),
            (Vector(a, m), Minus, Vector(b, n)) if m == n => Vector(a - b, n),
            (Vector(a, m), Dot, Vector(b, n)) if m == n => Number(a.dot(b)),
            (Vector(a, 3), Cross, Vector(b, 3)) => a.xyz().cross(b.xyz()).into(),
            (Matrix(a, m), Plus, Matrix(b, n)) if m == n => padded_matrix(a + b, n),
            (Matrix(a, m), Minus, Matrix(b, n)) if m == n => padded_matrix(a - b, n),
            (Matrix(a, m), ImplicitProduct | Dot, Matrix(b, n)) if m == n => Matrix(a * b, n),
            (Matrix(a, m), ImplicitProduct | Dot, Vector(b, n)) if m == n => Vector(a * b, n),
            (Matrix(a, 4), ImplicitProduct | Dot, Vector(b, 3)) => a.project_point3(b.xyz()).into(),
            _ => bail!("this operator cannot combine {} and {}", self.shape(), other.shape()),
        })
    }

    /// Returns whether the relation is true for every pair of corresponding elements. The exception
    /// is `≠`, which is true if at least one pair differs.
    pub fn compare(self, relation: Relation, other: Self) -> Result<bool> {
        match relation {
            Relation::NotEqual => return Ok(!self.compare(Relation::Equal, other)?),
            Relation::Arrow | Relation::Proportional => return Err(only_typeset(relation.name())),
            _ => {}
        }
        if let (Self::Number(a), Self::Number(b)) = (self, other) {
            return Ok(compare_numbers(a, relation, b));
        }
        ensure!(
            self.shape() == other.shape(),
            "{} cannot be compared with {}",
            self.shape(),
            other.shape()
        );
        let mut pairs = std::iter::zip(self.rows().concat(), other.rows().concat());
        Ok(pairs.all(|(a, b)| compare_numbers(a, relation, b)))
    }
}

/// Returns the error for evaluating a sign that exists only for display.
pub(super) fn only_typeset(sign: &str) -> Error {
    anyhow!("`{sign}` can be displayed, but it has no value; use it only in text, outside {{ }}")
}

fn compare_numbers(a: f64, relation: Relation, b: f64) -> bool {
    let scale = a.abs().min(b.abs()).max(1.0);
    // The test for `a == b` handles infinite values, whose difference is NaN.
    let is_within = |tolerance: f64| a == b || (a - b).abs() <= tolerance * scale;
    match relation {
        Relation::Equal => is_within(EQUAL_TOLERANCE),
        Relation::ApproximatelyEqual => is_within(APPROXIMATE_TOLERANCE),
        Relation::AtMost => a < b || is_within(EQUAL_TOLERANCE),
        Relation::AtLeast => a > b || is_within(EQUAL_TOLERANCE),
        Relation::Less => a < b,
        Relation::Greater => a > b,
        // `Value::compare` handles these relations itself, and never passes them to this function.
        Relation::NotEqual | Relation::Arrow | Relation::Proportional => false,
    }
}

/// Resets the unused components of a vector to 0.
fn padded_vector(mut vector: DVec4, size: usize) -> Value {
    for index in size..4 {
        vector[index] = 0.0;
    }
    Value::Vector(vector, size)
}

/// Resets the unused columns of a matrix to those of the identity.
fn padded_matrix(mut matrix: DMat4, size: usize) -> Value {
    for index in size..4 {
        *matrix.col_mut(index) = DVec4::AXES[index];
    }
    Value::Matrix(matrix, size)
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Value {
    fn from(is_true: bool) -> Self {
        Self::Number(is_true.into())
    }
}

impl From<DVec2> for Value {
    fn from(vector: DVec2) -> Self {
        Self::Vector(vector.extend(0.0).extend(0.0), 2)
    }
}

impl From<DVec3> for Value {
    fn from(vector: DVec3) -> Self {
        Self::Vector(vector.extend(0.0), 3)
    }
}

impl From<DVec4> for Value {
    fn from(vector: DVec4) -> Self {
        Self::Vector(vector, 4)
    }
}

impl From<DMat4> for Value {
    fn from(matrix: DMat4) -> Self {
        Self::Matrix(matrix, 4)
    }
}
