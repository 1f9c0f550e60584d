//! What a formula comes to, and the arithmetic of it. An error is always one of shape, such as a
//! number added to a vector, so a formula that works once works for every camera.

use anyhow::{Result, bail, ensure};
use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::syntax::{Operator, Relation};

/// A vector has 2 to 4 numbers, and a matrix as many rows and columns. The rest of a vector is 0,
/// and the rest of a matrix is the identity's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Vector(DVec4, usize),
    Matrix(DMat4, usize),
}

impl Value {
    /// A vector of all these numbers, and the numbers of these vectors.
    pub fn joined(items: &[Self]) -> Result<Self> {
        if let [only] = items {
            return Ok(*only);
        }
        let numbers: Vec<f64> = items.iter().flat_map(|item| item.rows().concat()).collect();
        let is_matrix = items.iter().any(|item| matches!(item, Self::Matrix(..)));
        ensure!(!is_matrix && numbers.len() <= 4, "a vector holds two to four numbers");
        let padded = [0, 1, 2, 3].map(|index| numbers.get(index).copied().unwrap_or(0.0));
        Ok(Self::Vector(padded.into(), numbers.len()))
    }

    pub fn from_columns(columns: &[Self]) -> Result<Self> {
        if let [only] = columns {
            return Ok(*only);
        }
        let mut matrix = DMat4::IDENTITY;
        for (index, column) in columns.iter().enumerate() {
            match column {
                Self::Vector(cells, size) if *size == columns.len() => {
                    *matrix.col_mut(index) = *cells
                }
                _ => bail!("a matrix is square, with two to four rows"),
            }
        }
        Ok(Self::Matrix(matrix, columns.len()))
    }

    /// Its numbers as on paper, where a vector is a column.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        match *self {
            Self::Number(number) => vec![vec![number]],
            Self::Vector(cells, size) => (0..size).map(|row| vec![cells[row]]).collect(),
            Self::Matrix(cells, size) => {
                (0..size).map(|row| cells.row(row).to_array()[..size].to_vec()).collect()
            }
        }
    }

    pub fn number(self) -> Result<f64> {
        let Self::Number(number) = self else { bail!("expected a number, not {}", self.shape()) };
        Ok(number)
    }

    pub fn vector(self) -> Result<(DVec4, usize)> {
        let Self::Vector(cells, size) = self else {
            bail!("expected a vector, not {}", self.shape())
        };
        Ok((cells, size))
    }

    pub fn matrix(self) -> Result<(DMat4, usize)> {
        let Self::Matrix(cells, size) = self else {
            bail!("expected a matrix, not {}", self.shape())
        };
        Ok((cells, size))
    }

    /// A vector that gives no w has w = 1.
    pub fn point(self) -> Result<DVec4> {
        self.vector().map(|(cells, size)| if size < 4 { cells.with_w(1.0) } else { cells })
    }

    pub fn is_true(self) -> Result<bool> {
        Ok(self.number()? > 0.5)
    }

    pub fn scaled(self, factor: f64) -> Self {
        match self {
            Self::Number(number) => Self::Number(number * factor),
            Self::Vector(cells, size) => Self::Vector(cells * factor, size).padded(),
            Self::Matrix(cells, size) => Self::Matrix(cells * factor, size).padded(),
        }
    }

    pub fn combine(self, operator: Operator, other: Self) -> Result<Self> {
        use Operator::{And, Beside, Cross, Dot, Minus, Over, Plus, Power};
        use Value::{Matrix, Number, Vector};
        Ok(match (self, operator, other) {
            (_, Minus, _) => return self.combine(Plus, other.scaled(-1.0)),
            (_, And, _) => (self.is_true()? & other.is_true()?).into(),
            (Number(a), Plus, Number(b)) => Number(a + b),
            (Number(a), Power, Number(b)) => Number(a.powf(b)),
            (Number(a), Over, Number(b)) => Number(a / b),
            (_, Over, Number(divisor)) => self.scaled(divisor.recip()),
            (Number(factor), Beside | Dot | Cross, any)
            | (any, Beside | Dot | Cross, Number(factor)) => any.scaled(factor),
            (Vector(a, m), Plus, Vector(b, n)) if m == n => Vector(a + b, n),
            (Vector(a, m), Dot, Vector(b, n)) if m == n => Number(a.dot(b)),
            (Vector(a, 3), Cross, Vector(b, 3)) => a.xyz().cross(b.xyz()).into(),
            (Matrix(a, m), Plus, Matrix(b, n)) if m == n => Matrix(a + b, n).padded(),
            (Matrix(a, m), Beside | Dot, Matrix(b, n)) if m == n => Matrix(a * b, n),
            (Matrix(a, m), Beside | Dot, Vector(b, n)) if m == n => Vector(a * b, n),
            (Matrix(a, 4), Beside | Dot, Vector(b, 3)) => a.project_point3(b.xyz()).into(),
            _ => bail!("{} and {} do not combine in this way", self.shape(), other.shape()),
        })
    }

    /// Whether it holds for every pair of cells.
    pub fn compare(self, relation: Relation, other: Self) -> Result<bool> {
        let (left, right) = (self.shape(), other.shape());
        ensure!(left == right, "{left} cannot be compared with {right}");
        let mut pairs = std::iter::zip(self.rows().concat(), other.rows().concat());
        Ok(pairs.all(|(a, b)| {
            // Vertices are stored with seven digits, so no more can agree.
            let within =
                |share: f64| a == b || (a - b).abs() <= share * a.abs().min(b.abs()).max(1.0);
            match relation {
                Relation::Equal => within(1e-6),
                Relation::About => within(0.02),
                Relation::AtMost => a < b || within(1e-6),
                Relation::AtLeast => a > b || within(1e-6),
                Relation::Below => a < b,
                Relation::Above => a > b,
            }
        }))
    }

    fn shape(self) -> String {
        match self {
            Self::Number(_) => "a number".to_owned(),
            Self::Vector(_, size) => format!("a vector of {size}"),
            Self::Matrix(_, size) => format!("a {size}×{size} matrix"),
        }
    }

    /// With the cells beyond its size put right.
    fn padded(mut self) -> Self {
        match &mut self {
            Self::Number(_) => {}
            Self::Vector(cells, size) => (*size..4).for_each(|index| cells[index] = 0.0),
            Self::Matrix(cells, size) => {
                (*size..4).for_each(|index| *cells.col_mut(index) = DVec4::AXES[index])
            }
        }
        self
    }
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
