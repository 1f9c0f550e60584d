//! A widget that shows a square matrix in brackets.

use egui::{Align2, Color32, Rect, Sense, TextStyle, Ui, Vec2, pos2, vec2};

use crate::text;
use crate::ui::style;

/// The size of one element. It fits about eight characters and a gap.
const ELEMENT_SIZE: Vec2 = vec2(65.0, 17.0);
const BRACKET_WIDTH: f32 = 5.0;

/// One element of a matrix, as it is shown.
pub struct Element<'a> {
    pub row: usize,
    pub column: usize,
    pub rect: Rect,
    pub text: &'a str,
}

/// Shows a matrix that is given by its rows.
///
/// `decorate` is called for each element. It can add a tooltip, and returns a background colour.
pub fn show(
    ui: &mut Ui,
    rows: &[impl AsRef<[f64]>],
    mut decorate: impl FnMut(&Ui, Element<'_>) -> Option<Color32>,
) {
    let size = ELEMENT_SIZE * rows.len() as f32 + vec2(2.0 * BRACKET_WIDTH, 0.0);
    let (area, _) = ui.allocate_exact_size(size, Sense::hover());
    let font = TextStyle::Monospace.resolve(ui.style());
    for (row, values) in rows.iter().enumerate() {
        for (column, value) in values.as_ref().iter().enumerate() {
            let offset = vec2(BRACKET_WIDTH, 0.0) + ELEMENT_SIZE * vec2(column as f32, row as f32);
            let rect = Rect::from_min_size(area.min + offset, ELEMENT_SIZE);
            let text = format_element(*value);
            if let Some(background) = decorate(ui, Element { row, column, rect, text: &text }) {
                ui.painter().rect_filled(rect.shrink(1.0), 3.0, background);
            }
            let color = if text == "0" { style::FAINT } else { style::BRIGHT };
            let anchor = rect.right_center() - vec2(3.0, 0.0);
            ui.painter().text(anchor, Align2::RIGHT_CENTER, text, font.clone(), color);
        }
    }
    for (x, inward) in [(area.left(), BRACKET_WIDTH), (area.right(), -BRACKET_WIDTH)] {
        let bracket = vec![
            pos2(x + inward, area.top()),
            pos2(x, area.top()),
            pos2(x, area.bottom()),
            pos2(x + inward, area.bottom()),
        ];
        ui.painter().line(bracket, (1.0, style::FAINT));
    }
}

/// Formats an element. 0 and ±1 have no decimals, so that the structure of the matrix stands out.
fn format_element(value: f64) -> String {
    if (value.abs() - 1.0).abs() < 1e-12 {
        return value.round().to_string();
    }
    // Larger numbers get fewer decimals, so that all fit in the same width.
    let decimals = match value.abs() {
        ..100.0 => 4,
        1e3..1e4 => 2,
        _ => 3,
    };
    text::cell(value, decimals)
}
