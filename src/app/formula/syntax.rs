//! The syntax tree of a formula.

use std::collections::BTreeSet;

use crate::text::named_enum;

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Number(f64),
    Name(String),
    /// `-a`
    Negative(Box<Formula>),
    /// `±a`, which can be typeset but not evaluated.
    PlusOrMinus(Box<Formula>),
    Binary(Box<Formula>, Operator, Box<Formula>),
    /// A chain such as `a = b < c`: the first operand, then each relation with its right operand.
    Comparison(Box<Formula>, Vec<(Relation, Formula)>),
    Call(Function, Vec<Formula>),
    /// A vector such as `(a, b)`. With a single item, this is an ordinary pair of parentheses.
    Tuple(Vec<Formula>),
    /// The rows of a matrix such as `[a, b; c, d]`. In `[u, v]`, the vectors are the columns.
    Matrix(Vec<Vec<Formula>>),
    /// One component of a vector, such as `p.x`. The index is 0 for x, up to 3 for w.
    Component(Box<Formula>, usize),
    /// `30°`. The sign affects only the display, because all angles are in degrees.
    Degrees(Box<Formula>),
    /// `{a}` is displayed as the current value of `a`. `{a, 6}` displays 6 significant digits.
    Live(Box<Formula>, Option<usize>),
}

named_enum! {
    enum Operator {
        Plus: "+",
        Minus: "-",
        /// This can be typeset, but not evaluated.
        PlusOrMinus: "±",
        /// `a · b` is the dot product of two vectors, and otherwise an ordinary product.
        Dot: "·",
        /// `a × b` is the cross product of two vectors, and otherwise an ordinary product.
        Cross: "×",
        Divide: "/",
        Power: "^",
        And: "and",
        Or: "or";
        /// Multiplication without a sign, as in `a b`.
        ImplicitProduct,
    }
}

named_enum! {
    enum Relation {
        Equal: "=",
        ApproximatelyEqual: "≈",
        AtMost: "≤",
        AtLeast: "≥",
        Less: "<",
        Greater: ">",
        NotEqual: "≠",
        /// This can be typeset, but not evaluated.
        Arrow: "→",
        /// This can be typeset, but not evaluated.
        Proportional: "∝",
    }
}

named_enum! {
    enum Function {
        Sin: "sin",
        Cos: "cos",
        Tan: "tan",
        Atan2: "atan2",
        Acos: "acos",
        Asin: "asin",
        Atan: "atan",
        Sqrt: "sqrt",
        Log: "log",
        Round: "round",
        Trunc: "trunc",
        Min: "min",
        Max: "max",
        Ulp: "ulp",
        Abs: "abs",
        Unit: "unit",
        Divide: "divide",
        Inverse: "inverse",
        Transpose: "transpose",
        Row: "row",
        Column: "column",
        Translation: "translation",
        Scaling: "scaling",
        Rotation: "rotation",
        Part: "part",
        Mix: "mix",
        If: "if",
        Start: "start",
        Show: "show",
    }
}

impl Formula {
    /// Returns the direct children of this node, from left to right.
    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Number(_) | Self::Name(_) => Vec::new(),
            Self::Negative(inner)
            | Self::PlusOrMinus(inner)
            | Self::Component(inner, _)
            | Self::Degrees(inner)
            | Self::Live(inner, _) => vec![inner],
            Self::Binary(left, _, right) => vec![left, right],
            Self::Comparison(first, rest) => {
                let mut operands = vec![&**first];
                operands.extend(rest.iter().map(|(_, operand)| operand));
                operands
            }
            Self::Call(_, items) | Self::Tuple(items) => items.iter().collect(),
            Self::Matrix(rows) => rows.iter().flatten().collect(),
        }
    }

    /// Returns the direct children of this node, for changing them.
    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Number(_) | Self::Name(_) => Vec::new(),
            Self::Negative(inner)
            | Self::PlusOrMinus(inner)
            | Self::Component(inner, _)
            | Self::Degrees(inner)
            | Self::Live(inner, _) => vec![inner],
            Self::Binary(left, _, right) => vec![left, right],
            Self::Comparison(first, rest) => {
                let mut operands = vec![&mut **first];
                operands.extend(rest.iter_mut().map(|(_, operand)| operand));
                operands
            }
            Self::Call(_, items) | Self::Tuple(items) => items.iter_mut().collect(),
            Self::Matrix(rows) => rows.iter_mut().flatten().collect(),
        }
    }

    /// Returns this node and all nodes below it, in pre-order.
    pub fn nodes(&self) -> Vec<&Self> {
        let mut nodes = Vec::new();
        let mut stack = vec![self];
        while let Some(node) = stack.pop() {
            nodes.push(node);
            stack.extend(node.children().into_iter().rev());
        }
        nodes
    }

    /// Returns the names that appear anywhere in this formula.
    pub fn names(&self) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        for node in self.nodes() {
            if let Self::Name(name) = node {
                names.insert(name.as_str());
            }
        }
        names
    }

    /// Estimates how much text this formula produces when it is typeset. The result is used to
    /// limit the amount of text in a step, and is not a length on the screen.
    ///
    /// Each node counts as 1. A name or a number adds 1 for every four bytes of its text. A part in
    /// `{ }` adds 4, because its value may be a vector or a matrix.
    pub fn display_size(&self) -> usize {
        let extra_size = |node: &Self| match node {
            Self::Name(name) => name.len() / 4,
            Self::Number(number) => number.to_string().len() / 4,
            Self::Live(..) => 4,
            _ => 0,
        };
        self.nodes().into_iter().map(|node| 1 + extra_size(node)).sum()
    }

    /// Returns the value if this formula is a plain number, such as `2`, `-2` or `30°`.
    pub fn constant(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Negative(inner) => Some(-inner.constant()?),
            Self::Degrees(inner) => inner.constant(),
            _ => None,
        }
    }
}
