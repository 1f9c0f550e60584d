//! The notation for numbers and for the evaluated subexpressions of a formula.
//!
//! A *live value* is a part of a formula in braces, such as `{a}`. It is displayed as its current
//! value, which can be a number, a vector or a matrix. A *symbol* is a name that the lesson
//! defines, and it can have a colour.

use super::Notation;
use crate::formula::display::format_live_number;
use crate::formula::symbols::{SymbolColor, Symbols};
use crate::formula::syntax::Formula;
use crate::formula::value::Value;

/// Converts a number that is already formatted as text. A hyphen becomes a minus sign, `1e-7`
/// becomes 1×10⁻⁷, `inf` becomes ∞, and `NaN` becomes "none".
pub fn numeral(text: &str) -> Notation {
    if text == "NaN" {
        return Notation::word("none");
    }
    if let Some(magnitude) = text.strip_prefix('-') {
        return Notation::row([Notation::Sign("−"), numeral(magnitude)]);
    }
    match text.split_once('e') {
        Some((mantissa, exponent)) => {
            let power = numeral("10").with_superscript(numeral(exponent));
            Notation::row([numeral(mantissa), Notation::Sign("×"), power])
        }
        None => Notation::Digits(text.replace("inf", "∞")),
    }
}

/// Returns the notation for `value`, which is the current value of `formula`.
///
/// If `digits` is `Some`, it sets the number of significant digits. `highlights` lists the row and
/// column of each matrix element to highlight. A number that comes directly from a coloured symbol
/// is shown in that symbol's colour.
pub fn live_value(
    formula: &Formula,
    value: Value,
    digits: Option<usize>,
    symbols: &Symbols,
    highlights: &[[usize; 2]],
) -> Notation {
    let is_matrix = matches!(value, Value::Matrix(..));
    let mut rows = Vec::new();
    for (row, numbers) in value.rows().into_iter().enumerate() {
        let mut elements = Vec::new();
        for (column, number) in numbers.into_iter().enumerate() {
            let text = format_live_number(number, digits);
            let mut color = element_color(formula, row, column, symbols);
            if color.is_none() && is_matrix && text == "0" {
                color = Some(SymbolColor::Grey);
            }
            let mut element = numeral(&text).colored(color);
            if is_matrix && highlights.contains(&[row, column]) {
                element = Notation::Highlighted(Box::new(element));
            }
            elements.push(element);
        }
        rows.push(elements);
    }
    match (value, formula) {
        (Value::Number(_), _) => Notation::row(rows.concat()),
        // A vector that is written in square brackets is shown as a column.
        (Value::Matrix(..), _) | (_, Formula::Matrix(_)) => {
            Notation::Matrix { rows, min_column_width: 1.7 }
        }
        (Value::Vector(..), _) => Notation::comma_separated(rows.concat(), 0.25).in_parentheses(),
    }
}

/// Returns the colour for one element of a vector or a matrix.
///
/// An element has the colour of the symbol that it comes from. In `(a, b)`, the second row has the
/// colour of `b`.
fn element_color(
    formula: &Formula,
    row: usize,
    column: usize,
    symbols: &Symbols,
) -> Option<SymbolColor> {
    if let Some(color) = symbols.color_of(formula) {
        return Some(color);
    }
    match symbols.expand(formula) {
        Formula::Tuple(items) => symbols.color_of(items.get(row)?),
        Formula::Matrix(rows) if rows.len() > 1 => symbols.color_of(rows.get(row)?.get(column)?),
        // If the formula lists a matrix's items in a single row, each item is a column vector.
        Formula::Matrix(rows) => {
            let vector = rows[0].get(column)?;
            match symbols.expand(vector) {
                Formula::Tuple(items) => {
                    symbols.color_of(vector).or(symbols.color_of(items.get(row)?))
                }
                _ => symbols.color_of(vector),
            }
        }
        _ => None,
    }
}
