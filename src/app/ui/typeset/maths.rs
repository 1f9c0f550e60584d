//! Typesets one formula in mathematical notation, by recursion over its syntax tree.
//!
//! A part of a formula in `{ }` is displayed as its current value. An *em* is a length equal to the
//! formula's font size.

use super::block::Block;
use super::delimiters::{self, parentheses};
use super::numbers::{comma_separated, live_value, numeral};
use super::typesetter::Typesetter;
use crate::formula::{Formula, Function, Operator, Relation, Value, displayed_relation};
use crate::text::NamedEnum;
use crate::ui::style;

/// The font size of subscripts and superscripts, relative to the surrounding text.
const SCRIPT_SCALE: f32 = 0.72;
/// The distance of a subscript's baseline below the main baseline, in ems.
const SUBSCRIPT_OFFSET: f32 = 0.18;

pub fn formula(typesetter: &Typesetter<'_>, node: &Formula) -> Block {
    let colored = typesetter.colored_as(node);
    match node {
        Formula::Number(number) => numeral(typesetter, &number.to_string()),
        Formula::Name(text) => name(&colored, text),
        Formula::Negative(inner) => Block::row([colored.upright("−"), operand(typesetter, inner)]),
        Formula::PlusOrMinus(inner) => {
            Block::row([typesetter.upright("±"), operand(typesetter, inner)])
        }
        Formula::Binary(left, operator, right) => binary(typesetter, left, *operator, right),
        Formula::Comparison(first, rest) => {
            Block::row([formula(typesetter, first), relations(typesetter, first, rest)])
        }
        Formula::Call(function, arguments) => call(typesetter, *function, arguments),
        Formula::Tuple(items) => match items.as_slice() {
            // A fraction needs no parentheses, because its bar already groups it.
            [only] if is_fraction(only) => formula(typesetter, only),
            _ => parentheses(typesetter, list(typesetter, items, 0.25)),
        },
        Formula::Matrix(rows) => matrix(typesetter, rows),
        Formula::Component(vector, index) => {
            with_subscript(&colored, formula(typesetter, vector), ["x", "y", "z", "w"][*index])
        }
        Formula::Degrees(inner) => {
            let sign = match &**inner {
                Formula::Live(value, _) => typesetter.colored_as(value).text("°"),
                _ => colored.text("°"),
            };
            Block::row([formula(typesetter, inner), sign])
        }
        Formula::Live(inner, digits) => live_value(typesetter, inner, *digits),
    }
}

/// Typesets formulas separated by commas, with a space of `ems` after each comma.
pub fn list(typesetter: &Typesetter<'_>, items: &[Formula], ems: f32) -> Block {
    let blocks = items.iter().map(|item| formula(typesetter, item)).collect();
    comma_separated(typesetter, blocks, ems)
}

/// Typesets a chain of comparisons without its first operand, so `a = b < c` gives `= b < c`.
///
/// `first` is the omitted operand. It is needed only to decide whether a first `=` must be
/// displayed as `≈` because of rounding.
pub fn relations(
    typesetter: &Typesetter<'_>,
    first: &Formula,
    rest: &[(Relation, Formula)],
) -> Block {
    let mut row = Block::default();
    let mut left = first;
    for (relation, right) in rest {
        let relation =
            displayed_relation(left, *relation, right, typesetter.evaluator, typesetter.counters);
        left = right;
        row.append(typesetter.space(0.3));
        row.append(typesetter.upright(relation.name()));
        row.append(typesetter.space(0.3));
        row.append(formula(typesetter, right));
    }
    row
}

/// Typesets a name, which may have a subscript after `_` and may end in primes.
fn name(typesetter: &Typesetter<'_>, text: &str) -> Block {
    if let Some(base) = text.strip_suffix('\'') {
        let prime = typesetter.scaled(0.75).upright("′");
        return name(typesetter, base).followed_by(prime, -0.36 * typesetter.em());
    }
    if let Some((base, subscript)) = text.split_once('_') {
        return with_subscript(typesetter, name(typesetter, base), &subscript.replace('_', " "));
    }
    match text.strip_prefix(['Δ', '∂', '∇']) {
        Some(rest) => {
            let sign = &text[..text.len() - rest.len()];
            Block::row([typesetter.upright(sign), letters(typesetter, rest)])
        }
        None => letters(typesetter, text),
    }
}

/// Typesets a single letter in italics, and anything else upright.
fn letters(typesetter: &Typesetter<'_>, text: &str) -> Block {
    let is_single_letter = text.chars().count() == 1 && text.chars().all(char::is_alphabetic);
    if is_single_letter { typesetter.italic(text) } else { typesetter.upright(text) }
}

fn with_subscript(typesetter: &Typesetter<'_>, base: Block, subscript: &str) -> Block {
    let subscript = letters(&typesetter.scaled(SCRIPT_SCALE), subscript);
    base.followed_by(subscript, SUBSCRIPT_OFFSET * typesetter.em())
}

fn with_superscript(typesetter: &Typesetter<'_>, base: Block, superscript: Block) -> Block {
    let raise = base.ascent - 0.38 * typesetter.em();
    base.followed_by(superscript, -raise)
}

fn binary(
    typesetter: &Typesetter<'_>,
    left: &Formula,
    operator: Operator,
    right: &Formula,
) -> Block {
    match operator {
        Operator::Divide => {
            let numerator = without_parentheses(typesetter, left);
            delimiters::fraction(typesetter, numerator, without_parentheses(typesetter, right))
        }
        Operator::Power => power(typesetter, left, right),
        // Insert a multiplication dot where the product would be ambiguous without it. `sin a b`
        // could mean sin(a b), and a number before a fraction could be read as a mixed number such
        // as 2½.
        Operator::ImplicitProduct
            if is_call_without_parentheses(left) || starts_with_number(right) =>
        {
            binary(typesetter, left, Operator::Dot, right)
        }
        // Single letters are placed close together, as in 2nf. Words need a wider gap.
        Operator::ImplicitProduct
            if starts_with_single_letter(right)
                && (starts_with_single_letter(left) || left.constant().is_some()) =>
        {
            Block::row([
                formula(typesetter, left),
                typesetter.space(0.06),
                formula(typesetter, right),
            ])
        }
        _ => Block::row([
            formula(typesetter, left),
            operator_sign(typesetter, operator),
            operand(typesetter, right),
        ]),
    }
}

fn power(typesetter: &Typesetter<'_>, base: &Formula, exponent: &Formula) -> Block {
    let base = if matches!(base, Formula::Tuple(_)) || is_call_without_parentheses(base) {
        parentheses(typesetter, without_parentheses(typesetter, base))
    } else {
        operand(typesetter, base)
    };
    with_superscript(
        typesetter,
        base,
        without_parentheses(&typesetter.scaled(SCRIPT_SCALE), exponent),
    )
}

/// Typesets an operator with the space on both sides of it.
fn operator_sign(typesetter: &Typesetter<'_>, operator: Operator) -> Block {
    let (sign, ems) = match operator {
        Operator::Plus => ("+", 0.22),
        Operator::Minus => ("−", 0.22),
        Operator::Dot => ("⋅", 0.17),
        Operator::Cross => ("×", 0.17),
        Operator::PlusOrMinus => ("±", 0.22),
        Operator::And => ("and", 0.5),
        Operator::Or => ("or", 0.5),
        Operator::ImplicitProduct | Operator::Divide | Operator::Power => ("", 0.1),
    };
    Block::row([typesetter.space(ems), typesetter.upright(sign), typesetter.space(ems)])
}

/// Typesets a formula that follows an operator. A negative value from `{ }` gets parentheses, so
/// that the result is `1 − (−2)` and not `1 − −2`.
fn operand(typesetter: &Typesetter<'_>, node: &Formula) -> Block {
    let is_negative = || {
        let value = typesetter.evaluator.evaluate_at(node, typesetter.counters);
        value.and_then(Value::number).is_ok_and(|number| number <= -1e-6)
    };
    let product = |left, operator, right| {
        let sign = operator_sign(typesetter, operator);
        Block::row([operand(typesetter, left), sign, operand(typesetter, right)])
    };
    match node {
        Formula::Live(..) if is_negative() => parentheses(typesetter, formula(typesetter, node)),
        Formula::Binary(left, operator @ (Operator::Dot | Operator::Cross), right) => {
            product(left, *operator, right)
        }
        Formula::Binary(left, Operator::ImplicitProduct, right)
            if matches!(**left, Formula::Live(..)) =>
        {
            product(left, Operator::ImplicitProduct, right)
        }
        _ => formula(typesetter, node),
    }
}

/// Typesets a formula without its outer parentheses, for use in a fraction or an exponent.
fn without_parentheses(typesetter: &Typesetter<'_>, node: &Formula) -> Block {
    match node {
        Formula::Tuple(items) if items.len() == 1 => formula(typesetter, &items[0]),
        _ => formula(typesetter, node),
    }
}

fn call(typesetter: &Typesetter<'_>, function: Function, arguments: &[Formula]) -> Block {
    let first = &arguments[0];
    let script = typesetter.scaled(SCRIPT_SCALE);
    let function_name = || typesetter.upright(function.name());
    let argument_list = || list(typesetter, arguments, 0.25);
    let grouped_argument = || {
        if is_simple(first) { argument_list() } else { parentheses(typesetter, argument_list()) }
    };
    match function {
        Function::Sqrt => delimiters::square_root(typesetter, argument_list()),
        Function::Abs => delimiters::bars(typesetter, argument_list()),
        Function::Inverse => with_superscript(typesetter, grouped_argument(), script.upright("−1")),
        Function::Transpose => {
            with_superscript(typesetter, grouped_argument(), script.upright("T"))
        }
        // `unit(v)` is displayed as v / |v|, so `v` appears twice. This form is not used if `v`
        // contains another `unit`, because the text would double in length at each level. The same
        // applies if `v` contains `show(name)`, which is displayed as the definition of `name` and
        // may therefore hide a `unit`.
        Function::Unit if !contains_unit_or_show(first) => {
            let length = delimiters::bars(typesetter, argument_list());
            delimiters::fraction(typesetter, argument_list(), length)
        }
        Function::Sin | Function::Cos | Function::Tan => {
            Block::row([function_name(), typesetter.space(0.14), grouped_argument()])
        }
        Function::Row | Function::Column => {
            let index = formula(&script, &arguments[1]);
            let subscripted =
                function_name().followed_by(index, SUBSCRIPT_OFFSET * typesetter.em());
            Block::row([subscripted, parentheses(typesetter, formula(typesetter, first))])
        }
        Function::Show if typesetter.is_inside_show => argument_list(),
        Function::Show => {
            let definition = typesetter.evaluator.symbols().expand(first);
            formula(&Typesetter { is_inside_show: true, ..*typesetter }, definition)
        }
        _ => Block::row([function_name(), parentheses(typesetter, argument_list())]),
    }
}

fn matrix(typesetter: &Typesetter<'_>, rows: &[Vec<Formula>]) -> Block {
    let element = |node: &Formula| {
        if *node == Formula::Number(0.0) {
            formula(&typesetter.colored(style::FAINT), node)
        } else if node.nodes().into_iter().any(is_fraction) {
            // Full-size fractions would make the matrix very tall.
            formula(&typesetter.scaled(0.86), node)
        } else if matches!(node, Formula::Binary(_, Operator::Plus | Operator::Minus, _)) {
            // A sum has spaces around its + or − sign. Wider margins make it clear that the sum is
            // one matrix element.
            Block::row([typesetter.space(0.4), formula(typesetter, node), typesetter.space(0.4)])
        } else {
            formula(typesetter, node)
        }
    };
    let blocks = rows.iter().map(|row| row.iter().map(element).collect()).collect();
    delimiters::matrix(typesetter, blocks, 0.9)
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
