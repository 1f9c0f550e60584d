//! A formula as a tree, and the symbols that it may name.

use crate::text::named_enum;

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Number(f64),
    Name(String),
    Negative(Box<Formula>),
    Binary(Box<Formula>, Operator, Box<Formula>),
    /// `a = b < c`: the first side, and each further one with the sign before it.
    Comparison(Box<Formula>, Vec<(Relation, Formula)>),
    Call(Function, Vec<Formula>),
    /// `(a, b)`. With one item it is a plain bracket.
    Tuple(Vec<Formula>),
    /// `[a, b; c, d]`, by rows. One row of vectors is a matrix by its columns.
    Matrix(Vec<Vec<Formula>>),
    /// `p.x`
    Component(Box<Formula>, usize),
    /// `30°`. All angles are degrees, so it is only shown.
    Degrees(Box<Formula>),
    /// `{a}` is shown as its present value, and `{a, 6}` with that many digits.
    Live(Box<Formula>, Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Plus,
    Minus,
    /// `a b`
    Beside,
    /// Of two vectors, the dot product.
    Dot,
    /// Of two vectors, the cross product.
    Cross,
    Over,
    Power,
    And,
}

named_enum! {
    enum Relation { Equal: "=", About: "≈", AtMost: "≤", AtLeast: "≥", Below: "<", Above: ">", }
}

named_enum! {
    enum Function {
        Sin: "sin", Cos: "cos", Tan: "tan", Atan2: "atan2", Acos: "acos", Sqrt: "sqrt", Log: "log",
        Round: "round", Trunc: "trunc", Min: "min", Max: "max", Ulp: "ulp", Abs: "abs", Unit: "unit",
        Divide: "divide", Inverse: "inverse", Transpose: "transpose", Row: "row", Column: "column",
        Translation: "translation", Scaling: "scaling", Rotation: "rotation", Part: "part",
        Mix: "mix", If: "if", Start: "start", Show: "show",
    }
}

named_enum! {
    enum SymbolColor {
        Blue: "blue", Orange: "orange", Green: "green", Violet: "violet", Pink: "pink", Red: "red",
        Teal: "teal", Yellow: "yellow", White: "white", Grey: "grey",
    }
}

/// A name that a lesson gives. It has one colour wherever it stands.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// `None` only colours a name.
    pub definition: Option<Formula>,
    pub hue: Option<SymbolColor>,
}

impl Symbol {
    pub fn find<'a>(symbols: &'a [Self], name: &str) -> Option<&'a Self> {
        symbols.iter().find(|symbol| symbol.name == name)
    }
}

impl Formula {
    /// The formulas directly within this one, from the left.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Number(_) | Self::Name(_) => Vec::new(),
            Self::Negative(inner)
            | Self::Component(inner, _)
            | Self::Degrees(inner)
            | Self::Live(inner, _) => vec![inner],
            Self::Binary(left, _, right) => vec![left, right],
            Self::Comparison(first, rest) => {
                std::iter::once(&**first).chain(rest.iter().map(|(_, side)| side)).collect()
            }
            Self::Call(_, items) | Self::Tuple(items) => items.iter().collect(),
            Self::Matrix(rows) => rows.iter().flatten().collect(),
        }
    }

    /// Itself and all within it.
    pub fn descendants(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.parts().into_iter().flat_map(Self::descendants)).collect()
    }

    /// The colour of a symbol, which a sign or a component leaves as it is.
    pub fn hue(&self, symbols: &[Symbol]) -> Option<SymbolColor> {
        match self {
            Self::Name(name) => Symbol::find(symbols, name)?.hue,
            Self::Negative(inner) | Self::Component(inner, _) | Self::Degrees(inner) => {
                inner.hue(symbols)
            }
            _ => None,
        }
    }

    /// What a name was defined as. Any other formula stands for itself.
    pub fn spelled_out<'a>(&'a self, symbols: &'a [Symbol]) -> &'a Self {
        let Self::Name(name) = self else { return self };
        Symbol::find(symbols, name).and_then(|symbol| symbol.definition.as_ref()).unwrap_or(self)
    }

    /// The number, if it is written as one.
    pub fn constant(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Negative(inner) => Some(-inner.constant()?),
            Self::Degrees(inner) => inner.constant(),
            _ => None,
        }
    }
}
