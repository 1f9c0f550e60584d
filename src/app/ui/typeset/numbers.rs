//! Live values: what stands in `{ }`.

use egui::{Color32, Rect, Shape, pos2};

use super::block::Block;
use super::delimiters;
use super::typesetter::Typesetter;
use crate::formula::{Formula, Symbol, Value};
use crate::text::{denoised, number};
use crate::ui::style;

/// Two decimals, fewer for a large number, and two digits of a small one.
pub fn short(value: f64) -> String {
    let value = denoised(value, 1e-6);
    let decimals = match value.abs() {
        ..0.01 => return number(value, 2),
        ..10.0 => 100.0,
        ..100.0 => 10.0,
        _ => 1.0,
    };
    number((value * decimals).round() / decimals, 6)
}

/// With a real minus sign, and a power of ten in place of an `e`.
pub fn numeral(setter: &Typesetter<'_>, text: &str) -> Block {
    let text = text.replace('-', "−").replace("inf", "∞").replace("NaN", "none");
    match text.split_once('e').filter(|_| text != "none") {
        Some((digits, power)) => setter
            .upright(&format!("{digits}×10"))
            .followed_by(setter.scaled(0.7).upright(power), -0.38 * setter.em()),
        None => setter.upright(&text),
    }
}

/// Each number has the colour of the symbol that it is the value of.
pub fn live(setter: &Typesetter<'_>, formula: &Formula, digits: Option<usize>) -> Block {
    let Ok(value) = setter.scope.value_at(formula, setter.counters) else {
        return setter.upright("?");
    };
    let is_matrix = matches!(value, Value::Matrix(..));
    let cell = |row: usize, column: usize, value: f64| {
        let text = digits.map_or_else(|| short(value), |digits| number(value, digits));
        let plain = if is_matrix && text == "0" { style::FAINT } else { setter.color };
        let color = color_of_cell(formula, [row, column], setter.scope.symbols).unwrap_or(plain);
        let block = numeral(&setter.colored(color), &text);
        if is_matrix && setter.light.contains(&[row, column]) { lit(block) } else { block }
    };
    let cells = |(row, values): (usize, Vec<f64>)| {
        values.into_iter().enumerate().map(|(column, value)| cell(row, column, value)).collect()
    };
    let rows: Vec<Vec<Block>> = value.rows().into_iter().enumerate().map(cells).collect();
    match (value, formula) {
        (Value::Number(_), _) => Block::row(rows.concat()),
        (Value::Matrix(..), _) | (_, Formula::Matrix(_)) => delimiters::matrix(setter, rows, 1.7),
        (Value::Vector(..), _) => {
            delimiters::round(setter, with_commas(setter, rows.concat(), 0.25))
        }
    }
}

pub fn with_commas(setter: &Typesetter<'_>, items: Vec<Block>, ems: f32) -> Block {
    let join = |list, item| Block::row([list, setter.upright(","), setter.space(ems), item]);
    items.into_iter().reduce(join).unwrap_or_default()
}

fn color_of_cell(
    formula: &Formula,
    [row, column]: [usize; 2],
    symbols: &[Symbol],
) -> Option<Color32> {
    let own = |formula: &Formula| formula.hue(symbols).map(style::color_of);
    own(formula).or_else(|| match formula.spelled_out(symbols) {
        Formula::Tuple(items) => own(items.get(row)?),
        Formula::Matrix(rows) if rows.len() > 1 => own(rows.get(row)?.get(column)?),
        // One row holds whole columns. Within it only a tuple is looked into, so this ends.
        Formula::Matrix(rows) => {
            match rows[0].get(column).map(|it| (it, it.spelled_out(symbols)))? {
                (whole, Formula::Tuple(items)) => own(whole).or(own(items.get(row)?)),
                (whole, _) => own(whole),
            }
        }
        _ => None,
    })
}

fn lit(mut block: Block) -> Block {
    let area = Rect::from_min_max(pos2(0.0, -block.ascent), pos2(block.width, block.descent));
    let glow = style::VOLUME.gamma_multiply(0.25);
    block.shapes.insert(0, Shape::rect_filled(area.expand2([4.0, 1.0].into()), 3.0, glow));
    block
}
