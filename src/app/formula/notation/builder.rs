//! Converts a formula to mathematical notation, by recursion over its syntax tree.
//!
//! A subexpression in `{ }` is displayed as its current value. A *derivation* is a sequence of
//! formulas on consecutive lines. An *em* is a length equal to the formula's font size.

use super::Notation;
use super::values::{live_value, numeral};
use crate::formula::display::displayed_relation;
use crate::formula::evaluate::{Counters, Evaluator};
use crate::formula::symbols::SymbolColor;
use crate::formula::syntax::{Formula, Function, Operator, Relation};
use crate::formula::value::Value;
use crate::text::NamedEnum;

/// The space after a comma inside parentheses, in ems.
const COMMA_SPACE: f32 = 0.25;
/// The space between two formulas that are displayed on the same line, in ems.
const FORMULA_GAP: f32 = 1.3;

#[derive(Clone, Copy)]
pub struct NotationBuilder<'a> {
    /// Provides the colours of the symbols, and evaluates the subexpressions in `{ }`.
    evaluator: &'a Evaluator<'a>,
    counters: Counters,
    /// The row and column of each element to highlight in an evaluated matrix.
    highlights: &'a [[usize; 2]],
    /// Whether the text is part of a definition that `show` displays. In a formula, `show(a)` is
    /// displayed as the definition of the symbol `a`. A `show(b)` inside that definition is
    /// displayed as just `b`, because expanding it too could make the text grow exponentially.
    is_inside_show: bool,
}

impl<'a> NotationBuilder<'a> {
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        counters: Counters,
        highlights: &'a [[usize; 2]],
    ) -> Self {
        Self { evaluator, counters, highlights, is_inside_show: false }
    }

    pub fn formula(&self, node: &Formula) -> Notation {
        let color_of = |node| self.evaluator.symbols().color_of(node);
        match node {
            Formula::Number(number) => numeral(&number.to_string()),
            Formula::Name(text) => name(text).colored(color_of(node)),
            Formula::Negative(inner) => {
                Notation::row([Notation::Sign("−").colored(color_of(node)), self.operand(inner)])
            }
            Formula::PlusOrMinus(inner) => {
                Notation::row([Notation::Sign("±"), self.operand(inner)])
            }
            Formula::Binary(left, operator, right) => self.binary(left, *operator, right),
            Formula::Comparison(first, rest) => {
                Notation::row([self.formula(first), self.relations(first, rest)])
            }
            Formula::Call(function, arguments) => self.call(*function, arguments),
            Formula::Tuple(items) => match items.as_slice() {
                // A fraction needs no parentheses, because its bar already groups it.
                [only] if is_fraction(only) => self.formula(only),
                _ => self.list(items, COMMA_SPACE).in_parentheses(),
            },
            Formula::Matrix(rows) => self.matrix(rows),
            Formula::Component(vector, index) => {
                let component = letters(["x", "y", "z", "w"][*index]).colored(color_of(node));
                self.formula(vector).with_subscript(component)
            }
            Formula::Degrees(inner) => {
                let color = match &**inner {
                    Formula::Live(value, _) => color_of(value),
                    _ => color_of(node),
                };
                Notation::row([self.formula(inner), Notation::DegreeSign.colored(color)])
            }
            Formula::Live(inner, digits) => {
                match self.evaluator.evaluate_at(inner, self.counters) {
                    Ok(value) => {
                        live_value(inner, value, *digits, self.evaluator.symbols(), self.highlights)
                    }
                    Err(_) => Notation::word("?"),
                }
            }
        }
    }

    /// Returns formulas that are separated by commas, with `space` ems after each comma.
    pub fn list(&self, items: &[Formula], space: f32) -> Notation {
        Notation::comma_separated(items.iter().map(|item| self.formula(item)), space)
    }

    /// Returns one line of a block of equations, split before its first relation (such as `=`) so
    /// that lines can be aligned there. The result is the pair `(left, rest)`. `left` is the
    /// notation before the relation, or `None` if the line has no relation. `left` is an empty row
    /// if `is_continuation` is true, which means that the line continues the line above.
    pub fn split_line(
        &self,
        formulas: &[Formula],
        is_continuation: bool,
    ) -> (Option<Notation>, Notation) {
        let (left, first_rest) = match &formulas[0] {
            Formula::Comparison(first, rest) => {
                let left = if is_continuation { Notation::row([]) } else { self.formula(first) };
                (Some(left), self.relations(first, rest))
            }
            formula => (None, self.formula(formula)),
        };
        let mut rest = vec![first_rest];
        for formula in &formulas[1..] {
            rest.push(Notation::Space(FORMULA_GAP));
            rest.push(self.formula(formula));
        }
        (left, Notation::row(rest))
    }

    /// Returns a chain of comparisons without its first operand, so `a = b < c` gives `= b < c`.
    ///
    /// `first` is the omitted operand. It is needed only to decide whether a first `=` must be
    /// displayed as `≈` because of rounding.
    fn relations(&self, first: &Formula, rest: &[(Relation, Formula)]) -> Notation {
        let mut items = Vec::new();
        let mut left = first;
        for (relation, right) in rest {
            let shown = displayed_relation(left, *relation, right, self.evaluator, self.counters);
            items.push(Notation::Relation(shown));
            items.push(self.formula(right));
            left = right;
        }
        Notation::row(items)
    }

    fn binary(&self, left: &Formula, operator: Operator, right: &Formula) -> Notation {
        match operator {
            Operator::Divide => {
                self.without_parentheses(left).over(self.without_parentheses(right))
            }
            Operator::Power => self.power(left, right),
            // Insert a multiplication dot where the product would be ambiguous without it.
            // `sin a b` could mean sin(a b), and a number before a fraction could be read as a
            // mixed number such as 2½.
            Operator::ImplicitProduct
                if is_call_without_parentheses(left) || starts_with_number(right) =>
            {
                self.binary(left, Operator::Dot, right)
            }
            // In a product, single letters are placed close together, as in `2nf`. Longer names get
            // a wider gap from the next match arm.
            Operator::ImplicitProduct
                if starts_with_single_letter(right)
                    && (starts_with_single_letter(left) || left.constant().is_some()) =>
            {
                Notation::row([self.formula(left), Notation::Space(0.06), self.formula(right)])
            }
            _ => Notation::row([self.formula(left), operator_sign(operator), self.operand(right)]),
        }
    }

    fn power(&self, base: &Formula, exponent: &Formula) -> Notation {
        let base = if matches!(base, Formula::Tuple(_)) || is_call_without_parentheses(base) {
            self.without_parentheses(base).in_parentheses()
        } else {
            self.operand(base)
        };
        base.with_superscript(self.without_parentheses(exponent))
    }

    /// Returns the notation for a formula that follows an operator. If a subexpression in `{ }`
    /// evaluates to a negative number, the number gets parentheses, so that the result is
    /// `1 − (−2)` and not `1 − −2`.
    fn operand(&self, node: &Formula) -> Notation {
        let is_negative = || {
            let value = self.evaluator.evaluate_at(node, self.counters);
            value.and_then(Value::number).is_ok_and(|number| number <= -1e-6)
        };
        let product = |left, operator, right| {
            Notation::row([self.operand(left), operator_sign(operator), self.operand(right)])
        };
        match node {
            Formula::Live(..) if is_negative() => self.formula(node).in_parentheses(),
            Formula::Binary(left, operator @ (Operator::Dot | Operator::Cross), right) => {
                product(left, *operator, right)
            }
            Formula::Binary(left, Operator::ImplicitProduct, right)
                if matches!(**left, Formula::Live(..)) =>
            {
                product(left, Operator::ImplicitProduct, right)
            }
            _ => self.formula(node),
        }
    }

    /// Returns a formula without its outer parentheses, for use in a fraction or an exponent.
    fn without_parentheses(&self, node: &Formula) -> Notation {
        match node {
            Formula::Tuple(items) if items.len() == 1 => self.formula(&items[0]),
            _ => self.formula(node),
        }
    }

    fn call(&self, function: Function, arguments: &[Formula]) -> Notation {
        let first = &arguments[0];
        let function_name = Notation::word(function.name());
        let argument_list = || self.list(arguments, COMMA_SPACE);
        let grouped_argument =
            || if is_simple(first) { argument_list() } else { argument_list().in_parentheses() };
        match function {
            Function::Sqrt => Notation::SquareRoot(Box::new(argument_list())),
            Function::Abs => Notation::Bars(Box::new(argument_list())),
            Function::Inverse => grouped_argument().with_superscript(numeral("-1")),
            Function::Transpose => grouped_argument().with_superscript(Notation::word("T")),
            // `unit(v)` is displayed as v / |v|, so `v` appears twice. This form is not used if `v`
            // contains another `unit`, because the text would double in length at each level of
            // nesting. The form is also not used if `v` contains `show(name)`, because that
            // displays the definition of `name`, which may contain a `unit`.
            Function::Unit if !contains_unit_or_show(first) => {
                argument_list().over(Notation::Bars(Box::new(argument_list())))
            }
            Function::Sin | Function::Cos | Function::Tan => {
                Notation::row([function_name, Notation::Space(0.14), grouped_argument()])
            }
            Function::Row | Function::Column => {
                let subscripted = function_name.with_subscript(self.formula(&arguments[1]));
                Notation::row([subscripted, self.formula(first).in_parentheses()])
            }
            Function::Show if self.is_inside_show => argument_list(),
            Function::Show => {
                let definition = self.evaluator.symbols().expand(first);
                Self { is_inside_show: true, ..*self }.formula(definition)
            }
            _ => Notation::row([function_name, argument_list().in_parentheses()]),
        }
    }

    fn matrix(&self, rows: &[Vec<Formula>]) -> Notation {
        let element = |node: &Formula| {
            let notation = self.formula(node);
            if *node == Formula::Number(0.0) {
                notation.colored(Some(SymbolColor::Grey))
            } else if node.nodes().into_iter().any(is_fraction) {
                // Full-size fractions would make the matrix very tall.
                Notation::Smaller(Box::new(notation))
            } else if matches!(node, Formula::Binary(_, Operator::Plus | Operator::Minus, _)) {
                // A sum has spaces around its + or − sign. Wider margins make it clear that the sum
                // is one matrix element.
                Notation::row([Notation::Space(0.4), notation, Notation::Space(0.4)])
            } else {
                notation
            }
        };
        let rows = rows.iter().map(|row| row.iter().map(element).collect()).collect();
        Notation::Matrix { rows, min_column_width: 0.9 }
    }
}

/// Returns the notation for a name. The name may have a subscript after `_` and may end in primes.
fn name(text: &str) -> Notation {
    if let Some(base) = text.strip_suffix('\'') {
        return Notation::Prime(Box::new(name(base)));
    }
    if let Some((base, subscript)) = text.split_once('_') {
        return name(base).with_subscript(letters(&subscript.replace('_', " ")));
    }
    match text.strip_prefix(['Δ', '∂', '∇']) {
        Some(rest) => {
            let sign = &text[..text.len() - rest.len()];
            Notation::row([Notation::word(sign), letters(rest)])
        }
        None => letters(text),
    }
}

/// Returns the notation for `text`: italic if `text` is a single letter, and upright otherwise.
fn letters(text: &str) -> Notation {
    let is_single_letter = text.chars().count() == 1 && text.chars().all(char::is_alphabetic);
    if is_single_letter { Notation::Variable(text.to_owned()) } else { Notation::word(text) }
}

fn operator_sign(operator: Operator) -> Notation {
    let (sign, space) = match operator {
        Operator::Plus => ("+", 0.22),
        Operator::Minus => ("−", 0.22),
        Operator::Dot => ("⋅", 0.17),
        Operator::Cross => ("×", 0.17),
        Operator::PlusOrMinus => ("±", 0.22),
        Operator::And => ("and", 0.5),
        Operator::Or => ("or", 0.5),
        Operator::ImplicitProduct | Operator::Divide | Operator::Power => ("", 0.1),
    };
    Notation::Operator { sign, space }
}

fn is_fraction(node: &Formula) -> bool {
    matches!(node, Formula::Binary(_, Operator::Divide, _))
}

/// Returns whether a formula can be the argument of a function without parentheses, as in `sin θ`.
fn is_simple(node: &Formula) -> bool {
    matches!(node, Formula::Name(_) | Formula::Matrix(_) | Formula::Degrees(_))
}

fn is_call_without_parentheses(node: &Formula) -> bool {
    match node {
        Formula::Call(Function::Sin | Function::Cos | Function::Tan, arguments) => {
            is_simple(&arguments[0])
        }
        _ => false,
    }
}

fn contains_unit_or_show(node: &Formula) -> bool {
    node.nodes()
        .iter()
        .any(|inner| matches!(inner, Formula::Call(Function::Unit | Function::Show, _)))
}

fn starts_with_single_letter(node: &Formula) -> bool {
    match node {
        Formula::Name(text) => {
            let base = text.split(['_', '\'']).next().unwrap_or_default();
            base.chars().count() == 1
        }
        Formula::Component(inner, _)
        | Formula::Binary(inner, Operator::Power | Operator::ImplicitProduct, _) => {
            starts_with_single_letter(inner)
        }
        _ => false,
    }
}

fn starts_with_number(node: &Formula) -> bool {
    match node {
        Formula::Number(_) => true,
        // The parentheses around a fraction are not displayed.
        Formula::Tuple(items) => {
            items.len() == 1 && is_fraction(&items[0]) && starts_with_number(&items[0])
        }
        Formula::Binary(left, ..) => starts_with_number(left),
        _ => false,
    }
}
