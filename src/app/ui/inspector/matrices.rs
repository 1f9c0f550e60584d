//! Shows the current values of P, V and PV.

use egui::{Color32, Sense, Ui};
use orbitlens::camera::Camera;

use super::matrix_formulas::{self, MatrixKind};
use super::matrix_widget::{self, Element};
use crate::lesson::{Mistake, camera_matrices};
use crate::report::{Api, rows};
use crate::text::{NamedEnum, number};
use crate::ui::style;

/// The time in seconds over which the highlight of a changed element fades.
const HIGHLIGHT_DURATION: f64 = 0.8;
const KINDS: [MatrixKind; 3] = [MatrixKind::Projection, MatrixKind::View, MatrixKind::Product];

#[derive(Default)]
pub struct Matrices {
    /// The graphics API whose conventions the matrices use.
    pub api: Api,
    /// The history of every element, indexed by matrix, row and column.
    history: [[[ElementHistory; 4]; 4]; 3],
}

#[derive(Default)]
struct ElementHistory {
    /// The text that the element had in the last frame. It is empty before the first frame.
    text: String,
    /// The time in seconds at which the text last changed.
    changed_at: Option<f64>,
}

impl ElementHistory {
    /// Records the element's current text, and returns the colour to highlight it with.
    fn update(&mut self, text: &str, now: f64) -> Option<Color32> {
        if self.text != text {
            self.changed_at = (!self.text.is_empty()).then_some(now);
            self.text = text.to_owned();
        }
        let opacity = 1.0 - (now - self.changed_at?) / HIGHLIGHT_DURATION;
        (opacity > 0.0).then(|| style::CHANGED.gamma_multiply(opacity as f32))
    }
}

impl Matrices {
    /// Shows the three matrices side by side.
    pub fn show_in_row(&mut self, ui: &mut Ui, camera: &Camera, mistake: Option<Mistake>) {
        ui.horizontal(|ui| {
            self.show_api_choice(ui, mistake);
            if mistake.is_none() {
                ui.weak(matrix_formulas::convention_summary(self.api.convention()));
            }
        });
        ui.columns(KINDS.len(), |columns| {
            for (ui, kind) in columns.iter_mut().zip(KINDS) {
                self.show_matrix(ui, camera, mistake, kind);
            }
        });
    }

    /// Shows the three matrices below each other.
    pub fn show_in_column(&mut self, ui: &mut Ui, camera: &Camera, mistake: Option<Mistake>) {
        ui.horizontal(|ui| self.show_api_choice(ui, mistake));
        for kind in KINDS {
            self.show_matrix(ui, camera, mistake, kind);
        }
    }

    fn show_api_choice(&mut self, ui: &mut Ui, mistake: Option<Mistake>) {
        if mistake.is_some() {
            ui.colored_label(style::WARNING, "The broken camera's matrices, in WebGPU");
            return;
        }
        for (name, api) in Api::variants() {
            if api.has_clip_space() {
                ui.selectable_value(&mut self.api, api, name);
            }
        }
    }

    fn show_matrix(
        &mut self,
        ui: &mut Ui,
        camera: &Camera,
        mistake: Option<Mistake>,
        kind: MatrixKind,
    ) {
        let convention = self.api.convention();
        let matrices = camera_matrices(camera, mistake, convention);
        let (title, matrix) = match kind {
            MatrixKind::Projection => ("P, projection", rows(matrices.projection)),
            MatrixKind::View => ("V, view", rows(matrices.view)),
            MatrixKind::Product => ("PV, sent to the shader", rows(matrices.projection_view())),
        };
        let now = ui.input(|input| input.time);
        ui.label(title);
        matrix_widget::show(ui, &matrix, |ui, Element { row, column, rect, text }| {
            // The formulas are not true for matrices with a deliberate mistake, so those get no
            // tooltips.
            if mistake.is_none() {
                let id = ui.scope_id().with((kind as usize, row, column));
                ui.interact(rect, id, Sense::hover()).on_hover_ui(|ui| {
                    let (formula, meaning) =
                        matrix_formulas::describe(kind, row, column, &camera.volume(), convention);
                    ui.monospace(format!("{formula} = {}", number(matrix[row][column], 7)));
                    ui.weak(meaning);
                });
            }
            let highlight = self.history[kind as usize][row][column].update(text, now);
            if highlight.is_some() {
                ui.ctx().request_repaint();
            }
            highlight
        });
    }
}
