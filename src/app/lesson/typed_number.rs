//! Reads a number that a learner has typed, as an answer or as the value of a slider.

use std::sync::Arc;

use anyhow::{Result, anyhow, bail};

use crate::formula::{Evaluator, Formula, Grammar, Operator, Value};

/// A number that is typed can have at most this many characters.
pub const MAX_TYPED_LENGTH: usize = 60;
const ADVICE: &str = "Type a number such as 2.5, -3 or 2/3.";

/// Parses a number, or a calculation without names such as `2/3` or `sqrt(2)`.
///
/// A decimal comma is accepted. The error is a complete sentence for the learner.
pub fn parse_typed_number(text: &str) -> Result<f64> {
    let text = text.trim().replace(['−', '–'], "-");
    if has_ambiguous_comma(&text) {
        bail!("A comma before three digits is ambiguous. Write 1500 or 1.5 instead.");
    }
    let text = text.replace(',', ".");
    let value = match text.parse::<f64>() {
        Ok(value) => Some(value),
        Err(_) => calculate(&text),
    };
    value.filter(|value| value.is_finite()).ok_or_else(|| anyhow!(ADVICE))
}

/// Returns whether a comma could separate either thousands or decimals, as in `1,500`.
fn has_ambiguous_comma(text: &str) -> bool {
    let Some((before, after)) = text.split_once(',') else { return false };
    let digits_after = after.chars().take_while(char::is_ascii_digit).count();
    digits_after == 3 && !matches!(before.trim_start_matches(['-', '+']), "" | "0")
}

fn calculate(text: &str) -> Option<f64> {
    let formula = Grammar::Version2.parse(text).ok()?;
    if formula.nodes().into_iter().any(is_misleading) {
        return None;
    }
    let evaluator = Evaluator::new(Arc::default(), |_| Err(anyhow!("names are not allowed")));
    evaluator.evaluate(&formula).and_then(Value::number).ok()
}

/// Returns whether a node of the syntax tree would give a value that the learner probably did not
/// intend. For example, `1 1/2` would be evaluated as a product instead of as 1.5, and a comparison
/// would be evaluated as 0 or 1.
fn is_misleading(node: &Formula) -> bool {
    match node {
        Formula::Binary(_, Operator::ImplicitProduct, right) => {
            !matches!(**right, Formula::Call(..) | Formula::Tuple(_))
        }
        // `1/2 sqrt(2)` could mean either (1/2) sqrt(2) or 1 / (2 sqrt(2)).
        Formula::Binary(_, Operator::Divide, right) => {
            matches!(**right, Formula::Binary(_, Operator::ImplicitProduct, _))
        }
        Formula::Binary(_, Operator::And | Operator::Or, _) | Formula::Comparison(..) => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_type_them() {
        for (text, expected) in [
            (" 2.5 ", 2.5),
            ("2,5", 2.5),
            ("0,125", 0.125),
            (".5", 0.5),
            ("+3", 3.0),
            ("−3", -3.0),
            ("-3/4", -0.75),
            ("45°", 45.0),
            ("1e-3", 0.001),
            ("2 sqrt(4)", 4.0),
        ] {
            assert_eq!(parse_typed_number(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn text_that_is_not_clearly_one_number_is_rejected() {
        for text in [
            "",
            "abc",
            "1,500",
            "1 000",
            "1 1/2",
            "1/2 sqrt(2)",
            "1/0",
            "NaN",
            "inf",
            "1 = 1",
            "(1, 2)",
        ] {
            assert!(parse_typed_number(text).is_err(), "{text}");
        }
    }
}
