//! The parts of displaying a formula that do not depend on fonts.
//!
//! This module rounds numbers, chooses between `=` and `≈`, and converts a formula to plain text. A
//! *live value* is a part of a formula in `{ }`, which is displayed as its current value.

use super::evaluate::{Counters, Evaluator};
use super::syntax::{Formula, Function, Operator, Relation};
use super::value::Value;
use crate::text::{NamedEnum, denoised, number};

/// Formats a number for display. If `digits` is `Some`, it sets the number of significant digits.
///
/// Otherwise the precision depends on the absolute value: two significant digits below 0.01, two
/// decimals below 10, one decimal below 100, and no decimals from 100 upward.
pub fn format_live_number(value: f64, digits: Option<usize>) -> String {
    if let Some(digits) = digits {
        return number(value, digits);
    }
    let value = denoised(value, 1e-6);
    let factor = match value.abs() {
        ..0.01 => return number(value, 2),
        ..10.0 => 100.0,
        ..100.0 => 10.0,
        _ => 1.0,
    };
    number((value * factor).round() / factor, 6)
}

/// Returns the sign to display between `left` and `right`.
///
/// Live values are rounded for display, so a calculation such as `0.42 × 2 = 0.85` can be true and
/// still look wrong. In that case the result is `≈` instead of `=`.
pub fn displayed_relation(
    left: &Formula,
    relation: Relation,
    right: &Formula,
    evaluator: &Evaluator<'_>,
    counters: Counters,
) -> Relation {
    if relation != Relation::Equal || !shows_only_numbers(left) || !shows_only_numbers(right) {
        return relation;
    }
    let compare = |evaluate: &dyn Fn(&Formula) -> Option<Value>| {
        evaluate(left)?.compare(Relation::Equal, evaluate(right)?).ok()
    };
    let as_displayed = compare(&|side| {
        let rounded = with_displayed_values(side, evaluator, counters)?;
        evaluator.evaluate(&rounded).ok()
    });
    if as_displayed != Some(false) {
        return relation;
    }
    // If the exact values are not equal either, `≈` would be wrong too, so the `=` is kept.
    match compare(&|side| evaluator.evaluate_at(side, counters).ok()) {
        Some(true) => Relation::ApproximatelyEqual,
        _ => relation,
    }
}

/// Returns whether a formula is displayed with numbers only. Names inside `{ }` do not count,
/// because they are replaced by their values.
fn shows_only_numbers(formula: &Formula) -> bool {
    match formula {
        Formula::Live(..) => true,
        Formula::Name(_) => false,
        _ => formula.children().into_iter().all(shows_only_numbers),
    }
}

/// Returns a copy of `formula` in which each part in `{ }` is replaced by its rounded value.
fn with_displayed_values(
    formula: &Formula,
    evaluator: &Evaluator<'_>,
    counters: Counters,
) -> Option<Formula> {
    let mut copy = formula.clone();
    let mut pending = vec![&mut copy];
    while let Some(node) = pending.pop() {
        if let Formula::Live(inner, digits) = node {
            *node = rounded_literal(evaluator.evaluate_at(inner, counters).ok()?, *digits);
        } else {
            pending.extend(node.children_mut());
        }
    }
    Some(copy)
}

fn rounded_literal(value: Value, digits: Option<usize>) -> Formula {
    let round =
        |exact: f64| Formula::Number(format_live_number(exact, digits).parse().unwrap_or(exact));
    let rows = value.rows().into_iter().map(|row| row.into_iter().map(round).collect());
    match value {
        Value::Number(exact) => round(exact),
        Value::Vector(..) => Formula::Tuple(rows.flat_map(Vec::into_iter).collect()),
        Value::Matrix(..) => Formula::Matrix(rows.collect()),
    }
}

/// Converts comma-separated formulas to plain text. Each part in `{ }` is replaced by its value.
pub fn plain_list(formulas: &[Formula], evaluator: &Evaluator<'_>) -> String {
    let texts: Vec<String> = formulas.iter().map(|item| plain(item, evaluator)).collect();
    texts.join(", ")
}

fn plain(formula: &Formula, evaluator: &Evaluator<'_>) -> String {
    let text = |inner: &Formula| plain(inner, evaluator);
    match formula {
        Formula::Number(value) => number(*value, 15),
        Formula::Name(name) => name.clone(),
        Formula::Negative(inner) => format!("-{}", text(inner)),
        Formula::PlusOrMinus(inner) => format!("±{}", text(inner)),
        Formula::Binary(left, Operator::ImplicitProduct, right) => {
            format!("{} {}", text(left), text(right))
        }
        Formula::Binary(left, Operator::Power, right) => format!("{}^{}", text(left), text(right)),
        // A denominator such as `2 b` gets parentheses, because a reader would otherwise take
        // `a / 2 b` to mean `(a / 2) b`.
        Formula::Binary(left, Operator::Divide, right)
            if matches!(**right, Formula::Binary(_, Operator::ImplicitProduct, _)) =>
        {
            format!("{} / ({})", text(left), text(right))
        }
        Formula::Binary(left, operator, right) => {
            format!("{} {} {}", text(left), operator.name(), text(right))
        }
        Formula::Comparison(first, rest) => {
            let mut chain = text(first);
            let mut left = &**first;
            for (relation, right) in rest {
                let shown =
                    displayed_relation(left, *relation, right, evaluator, Counters::default());
                chain += &format!(" {} {}", shown.name(), text(right));
                left = right;
            }
            chain
        }
        Formula::Call(Function::Show, arguments) => {
            let definition = evaluator.symbols().expand(&arguments[0]);
            // `show(a)` is replaced by the definition of the symbol `a`. If that definition itself
            // contains `show`, it is not expanded at all, and the name `a` is written instead.
            // Expanding recursively could make the text grow exponentially.
            let is_show = |node: &&Formula| matches!(node, Formula::Call(Function::Show, _));
            text(if definition.nodes().iter().any(is_show) { &arguments[0] } else { definition })
        }
        Formula::Call(Function::Abs, arguments) => format!("|{}|", text(&arguments[0])),
        Formula::Call(function, arguments) => {
            format!("{}({})", function.name(), plain_list(arguments, evaluator))
        }
        Formula::Tuple(items) => format!("({})", plain_list(items, evaluator)),
        Formula::Matrix(rows) => {
            let rows: Vec<String> = rows.iter().map(|row| plain_list(row, evaluator)).collect();
            format!("[{}]", rows.join("; "))
        }
        Formula::Component(vector, index) => {
            format!("{}.{}", text(vector), ["x", "y", "z", "w"][*index])
        }
        Formula::Degrees(inner) => format!("{}°", text(inner)),
        Formula::Live(inner, digits) => match evaluator.evaluate_at(inner, Counters::default()) {
            Ok(value) => text(&rounded_literal(value, *digits)),
            Err(_) => "?".to_owned(),
        },
    }
}
