//! Mathematical notation: the way in which a formula is displayed.
//!
//! A [`Formula`](super::Formula) says what is computed. A [`Notation`] says which characters the
//! reader sees, in which arrangement and in which colours. A notation has no fonts or sizes. The
//! desktop application typesets a notation with egui, and the website converts the same notation to
//! MathML, so both show a formula in the same way.
//!
//! An *em* is a length equal to the formula's font size.

mod builder;
mod values;

use super::symbols::SymbolColor;
use super::syntax::Relation;
pub use builder::NotationBuilder;

/// The space on each side of a relation such as `=`, in ems.
pub const RELATION_SPACE: f32 = 0.3;
/// The font size of subscripts and superscripts, relative to the surrounding text.
pub const SCRIPT_SCALE: f32 = 0.72;
/// The font size inside [`Notation::Smaller`], relative to the surrounding text.
pub const SMALLER_SCALE: f32 = 0.86;

#[derive(Clone, Debug, PartialEq)]
pub enum Notation {
    /// Items that are placed side by side. Create a row with [`Self::row`].
    Row(Vec<Self>),
    /// A number without a leading plus or minus.
    Digits(String),
    /// A single letter, which is displayed in italics.
    Variable(String),
    /// A name that is displayed upright (not in italics), such as `sin` or `near`.
    Word(String),
    /// A mathematical symbol with no space around it, such as the minus of a negative number.
    Sign(&'static str),
    /// A binary operator, with a gap of `space` ems on each side. `sign` is the operator's symbol.
    /// It is empty for a multiplication that is written without a symbol, such as `2x`.
    Operator {
        sign: &'static str,
        space: f32,
    },
    Relation(Relation),
    /// A comma, followed by a space of this many ems.
    Comma(f32),
    /// A space of this many ems.
    Space(f32),
    DegreeSign,
    Prime(Box<Self>),
    Subscript {
        base: Box<Self>,
        script: Box<Self>,
    },
    Superscript {
        base: Box<Self>,
        script: Box<Self>,
    },
    Fraction {
        numerator: Box<Self>,
        denominator: Box<Self>,
    },
    SquareRoot(Box<Self>),
    Parentheses(Box<Self>),
    /// The vertical bars of an absolute value.
    Bars(Box<Self>),
    Matrix {
        rows: Vec<Vec<Self>>,
        /// The minimum width of a column, in ems. This minimum stops the matrix from changing its
        /// width whenever one of its numbers changes.
        min_column_width: f32,
    },
    Colored(SymbolColor, Box<Self>),
    /// Notation in a slightly smaller font.
    Smaller(Box<Self>),
    /// A matrix element that is highlighted with a coloured background.
    Highlighted(Box<Self>),
}

impl Notation {
    /// Returns a row that places `items` side by side. Nested rows are flattened.
    pub fn row(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Self::Row(nested) => flat.extend(nested),
                _ => flat.push(item),
            }
        }
        Self::Row(flat)
    }

    /// Returns whether the notation is much higher than a line of text.
    pub fn is_tall(&self) -> bool {
        match self {
            Self::Fraction { .. } | Self::Matrix { .. } => true,
            Self::Row(items) => items.iter().any(Self::is_tall),
            Self::Subscript { base: inner, .. }
            | Self::Superscript { base: inner, .. }
            | Self::SquareRoot(inner)
            | Self::Parentheses(inner)
            | Self::Bars(inner) => inner.is_tall(),
            _ => false,
        }
    }

    /// Joins items with commas, with a space of `space` ems after each comma.
    fn comma_separated(items: impl IntoIterator<Item = Self>, space: f32) -> Self {
        let mut list = Vec::new();
        for item in items {
            if !list.is_empty() {
                list.push(Self::Comma(space));
            }
            list.push(item);
        }
        Self::row(list)
    }

    fn word(text: &str) -> Self {
        Self::Word(text.to_owned())
    }

    fn in_parentheses(self) -> Self {
        Self::Parentheses(Box::new(self))
    }

    fn with_subscript(self, script: Self) -> Self {
        Self::Subscript { base: Box::new(self), script: Box::new(script) }
    }

    fn with_superscript(self, script: Self) -> Self {
        Self::Superscript { base: Box::new(self), script: Box::new(script) }
    }

    fn over(self, denominator: Self) -> Self {
        Self::Fraction { numerator: Box::new(self), denominator: Box::new(denominator) }
    }

    /// Gives the notation a colour. If `color` is `None`, the notation keeps the colour of the
    /// surrounding text.
    fn colored(self, color: Option<SymbolColor>) -> Self {
        match color {
            Some(color) => Self::Colored(color, Box::new(self)),
            None => self,
        }
    }
}
