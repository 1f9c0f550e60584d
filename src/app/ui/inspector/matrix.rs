//! A square matrix in brackets.

use egui::{Align2, Color32, Rect, Sense, TextStyle, Ui, pos2, vec2};

use crate::text::cell;
use crate::ui::style;

const CELL: egui::Vec2 = vec2(65.0, 17.0);
const BRACKET: f32 = 5.0;

pub struct Cell<'a> {
    pub row: usize,
    pub column: usize,
    pub rect: Rect,
    pub text: &'a str,
}

/// `light` gives the colour behind a cell, if it has one.
pub fn show(
    ui: &mut Ui,
    matrix: &[impl AsRef<[f64]>],
    mut light: impl FnMut(&Ui, Cell<'_>) -> Option<Color32>,
) {
    let side = matrix.len();
    let size = CELL * side as f32 + vec2(2.0 * BRACKET, 0.0);
    let (area, _) = ui.allocate_exact_size(size, Sense::hover());
    for (row, column) in (0..side * side).map(|index| (index / side, index % side)) {
        let corner = area.min + vec2(BRACKET, 0.0) + CELL * vec2(column as f32, row as f32);
        let (rect, text) =
            (Rect::from_min_size(corner, CELL), &cell_text(matrix[row].as_ref()[column]));
        if let Some(color) = light(ui, Cell { row, column, rect, text }) {
            ui.painter().rect_filled(rect.shrink(1.0), 3.0, color);
        }
        let color = if text == "0" { style::FAINT } else { style::BRIGHT };
        let at = rect.right_center() - vec2(3.0, 0.0);
        let font = TextStyle::Monospace.resolve(ui.style());
        ui.painter().text(at, Align2::RIGHT_CENTER, text, font, color);
    }
    for (x, serif) in [(area.left(), vec2(BRACKET, 0.0)), (area.right(), vec2(-BRACKET, 0.0))] {
        let (top, bottom) = (pos2(x, area.top()), pos2(x, area.bottom()));
        ui.painter().line(vec![top + serif, top, bottom, bottom + serif], (1.0, style::FAINT));
    }
}

/// Zeros and ones are written plainly, so that a matrix's structure shows.
fn cell_text(value: f64) -> String {
    let is_one = (value.abs() - 1.0).abs() < 1e-12;
    // About eight characters, which leaves a gap between cells.
    let decimals = match value.abs() {
        ..100.0 => 4,
        1e3..1e4 => 2,
        _ => 3,
    };
    if is_one { value.round().to_string() } else { cell(value, decimals) }
}
