//! P, V and PV, live.

use egui::{Align2, Color32, Pos2, Rect, Sense, Stroke, TextStyle, Ui, pos2, vec2};
use orbitlens::camera::Camera;

use super::formulas::{self, Which};
use super::style;
use crate::report::{Api, Rows, rows};
use crate::text::{Words, cell, number};

const CELL: egui::Vec2 = vec2(65.0, 17.0);
const BRACKET: f32 = 5.0;
/// Seconds that a changed cell stays lit.
const GLOW: f64 = 0.8;

#[derive(Default)]
pub struct Matrices {
    pub api: Api,
    /// Each cell as it was last shown, and when it changed.
    cells: [[[(String, f64); 4]; 4]; 3],
}

impl Matrices {
    pub fn show(&mut self, ui: &mut Ui, camera: &Camera, in_a_row: bool) {
        ui.horizontal(|ui| {
            for (name, api) in Api::words().into_iter().filter(|(_, api)| api.has_clip_space()) {
                ui.selectable_value(&mut self.api, api, name);
            }
            if in_a_row {
                ui.weak(formulas::summary(self.api.convention()));
            }
        });
        let all = [
            (Which::Projection, "P, projection", camera.clip_from_view(self.api.convention())),
            (Which::View, "V, view", camera.view_from_world(self.api.convention())),
            (
                Which::Product,
                "PV, sent to the shader",
                camera.clip_from_world(self.api.convention()),
            ),
        ];
        let mut one = |ui: &mut Ui, index: usize| {
            let (which, title, matrix) = all[index];
            let (matrix, convention, now) =
                (rows(matrix), self.api.convention(), ui.input(|input| input.time));
            ui.label(title);
            grid(ui, &matrix, |ui, (row, column), rect, text| {
                let (shown, changed) = &mut self.cells[index][row][column];
                if shown != text {
                    *changed = if shown.is_empty() { f64::NEG_INFINITY } else { now };
                    text.clone_into(shown);
                }
                let glow = 1.0 - (now - *changed) / GLOW;
                if glow > 0.0 {
                    ui.painter().rect_filled(
                        rect.shrink(1.0),
                        3.0,
                        style::CHANGED.gamma_multiply(glow as f32),
                    );
                    ui.ctx().request_repaint();
                }
                ui.interact(rect, ui.scope_id().with((index, row, column)), Sense::hover())
                    .on_hover_ui(|ui| {
                        let (formula, meaning) =
                            formulas::of(which, row, column, &camera.volume(), convention);
                        ui.monospace(format!("{formula} = {}", number(matrix[row][column], 7)));
                        ui.weak(meaning);
                    });
            });
        };
        if in_a_row {
            ui.columns(3, |columns| {
                columns.iter_mut().enumerate().for_each(|(index, ui)| one(ui, index))
            });
        } else {
            (0..3).for_each(|index| one(ui, index));
        }
    }
}

/// Zeros and ones are written plainly, so that a matrix's structure shows.
fn cell_text(value: f64) -> String {
    if (value.abs() - 1.0).abs() < 1e-12 {
        value.round().to_string()
    } else {
        cell(value, if value.abs() < 100.0 { 4 } else { 3 })
    }
}

/// Draws a matrix in brackets. `under` may draw beneath each cell's number.
pub fn grid(ui: &mut Ui, matrix: &Rows, mut under: impl FnMut(&Ui, (usize, usize), Rect, &str)) {
    let (area, _) = ui.allocate_exact_size(CELL * 4.0 + vec2(2.0 * BRACKET, 0.0), Sense::hover());
    for (row, values) in matrix.iter().enumerate() {
        for (column, value) in values.iter().enumerate() {
            let rect = Rect::from_min_size(
                area.min + vec2(BRACKET, 0.0) + CELL * vec2(column as f32, row as f32),
                CELL,
            );
            let text = cell_text(*value);
            under(ui, (row, column), rect, &text);
            let color = if text == "0" { style::FAINT } else { Color32::from_gray(235) };
            ui.painter().text(
                rect.right_center() - vec2(3.0, 0.0),
                Align2::RIGHT_CENTER,
                text,
                TextStyle::Monospace.resolve(ui.style()),
                color,
            );
        }
    }
    for (x, serif) in [(area.left(), BRACKET), (area.right(), -BRACKET)] {
        let points: [Pos2; 4] = [
            pos2(x + serif, area.top()),
            pos2(x, area.top()),
            pos2(x, area.bottom()),
            pos2(x + serif, area.bottom()),
        ];
        ui.painter().line(points.to_vec(), Stroke::new(1.0, style::FAINT));
    }
}
