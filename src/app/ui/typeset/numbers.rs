//! Typesets numbers and live values.
//!
//! A *live value* is a part of a formula in braces, such as `{a}`. It is displayed as its current
//! value, which can be a number, a vector or a matrix. A *symbol* is a name that the lesson
//! defines, and it can have a colour.

use egui::{Rect, Shape, pos2, vec2};

use super::block::Block;
use super::delimiters;
use super::typesetter::Typesetter;
use crate::formula::{Formula, SymbolColor, Symbols, Value, format_live_number};
use crate::ui::style;

/// Typesets a number that is already formatted as text. A hyphen becomes a minus sign, `1e-7`
/// becomes 1×10⁻⁷, `inf` becomes ∞, and `NaN` becomes "none".
pub fn numeral(typesetter: &Typesetter<'_>, text: &str) -> Block {
    if text == "NaN" {
        return typesetter.upright("none");
    }
    let text = text.replace('-', "−").replace("inf", "∞");
    match text.split_once('e') {
        Some((mantissa, exponent)) => typesetter
            .upright(&format!("{mantissa}×10"))
            .followed_by(typesetter.scaled(0.7).upright(exponent), -0.38 * typesetter.em()),
        None => typesetter.upright(&text),
    }
}

/// Evaluates a formula and typesets the result. If `digits` is `Some`, it sets the number of
/// significant digits.
///
/// A number that comes directly from a coloured symbol is shown in that symbol's colour.
pub fn live_value(typesetter: &Typesetter<'_>, formula: &Formula, digits: Option<usize>) -> Block {
    let Ok(value) = typesetter.evaluator.evaluate_at(formula, typesetter.counters) else {
        return typesetter.upright("?");
    };
    let is_matrix = matches!(value, Value::Matrix(..));
    let mut rows = Vec::new();
    for (row, numbers) in value.rows().into_iter().enumerate() {
        let mut blocks = Vec::new();
        for (column, element) in numbers.into_iter().enumerate() {
            let text = format_live_number(element, digits);
            let color = match element_color(formula, row, column, typesetter.evaluator.symbols()) {
                Some(color) => style::color_of(color),
                None if is_matrix && text == "0" => style::FAINT,
                None => typesetter.color,
            };
            let block = numeral(&typesetter.colored(color), &text);
            let is_highlighted = is_matrix && typesetter.highlights.contains(&[row, column]);
            blocks.push(if is_highlighted { highlighted(block) } else { block });
        }
        rows.push(blocks);
    }
    match (value, formula) {
        (Value::Number(_), _) => Block::row(rows.concat()),
        // A vector that is written in square brackets is shown as a column.
        (Value::Matrix(..), _) | (_, Formula::Matrix(_)) => {
            delimiters::matrix(typesetter, rows, 1.7)
        }
        (Value::Vector(..), _) => {
            delimiters::parentheses(typesetter, comma_separated(typesetter, rows.concat(), 0.25))
        }
    }
}

/// Joins blocks with commas, with a space of `ems` after each comma.
pub fn comma_separated(typesetter: &Typesetter<'_>, items: Vec<Block>, ems: f32) -> Block {
    let mut list = Block::default();
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            list.append(typesetter.upright(","));
            list.append(typesetter.space(ems));
        }
        list.append(item);
    }
    list
}

/// Returns the colour for one element of a vector or a matrix.
///
/// An element has the colour of the symbol that it comes from. In `(a, b)`, row 1 has the colour of
/// `b`.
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
        // In a matrix that is written as one row, each item is a whole column.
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

/// Adds a coloured background to a block.
fn highlighted(mut block: Block) -> Block {
    let area = Rect::from_min_max(pos2(0.0, -block.ascent), pos2(block.width, block.descent));
    let background = style::VOLUME.gamma_multiply(0.25);
    block.shapes.insert(0, Shape::rect_filled(area.expand2(vec2(4.0, 1.0)), 3.0, background));
    block
}
