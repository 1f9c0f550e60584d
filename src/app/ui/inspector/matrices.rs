//! P, V and PV, live.

use egui::{Sense, Ui};
use orbitlens::camera::Camera;

use super::cells::{self, Which};
use super::matrix::{self, Cell};
use crate::lesson::step::Mistake;
use crate::report::{Api, rows};
use crate::text::{NamedEnum, number};
use crate::ui::style;

/// Seconds that a changed cell stays lit.
const GLOW: f64 = 0.8;
const ALL: [Which; 3] = [Which::Projection, Which::View, Which::Product];

#[derive(Default)]
pub struct Matrices {
    pub api: Api,
    /// Each cell as it was last shown, and when it changed.
    cells: [[[(String, f64); 4]; 4]; 3],
}

impl Matrices {
    pub fn show(&mut self, ui: &mut Ui, camera: &Camera, mistake: Option<Mistake>, in_a_row: bool) {
        ui.horizontal(|ui| {
            if mistake.is_some() {
                return drop(ui.colored_label(style::WARNING, "The broken camera's, in WebGPU"));
            }
            for (name, api) in Api::variants().into_iter().filter(|(_, api)| api.has_clip_space()) {
                ui.selectable_value(&mut self.api, api, name);
            }
            if in_a_row {
                ui.weak(cells::summary(self.api.convention()));
            }
        });
        if in_a_row {
            ui.columns(3, |columns| {
                columns
                    .iter_mut()
                    .zip(ALL)
                    .for_each(|(ui, which)| self.show_one(ui, camera, mistake, which));
            });
        } else {
            ALL.into_iter().for_each(|which| self.show_one(ui, camera, mistake, which));
        }
    }

    fn show_one(&mut self, ui: &mut Ui, camera: &Camera, mistake: Option<Mistake>, which: Which) {
        let (convention, now) = (self.api.convention(), ui.input(|input| input.time));
        let [p, v] = Mistake::matrices(mistake, camera, convention);
        let (title, matrix) = match which {
            Which::Projection => ("P, projection", rows(p)),
            Which::View => ("V, view", rows(v)),
            Which::Product => ("PV, sent to the shader", rows(p * v)),
        };
        ui.label(title);
        matrix::show(ui, &matrix, |ui, Cell { row, column, rect, text }| {
            let id = ui.scope_id().with((which as usize, row, column));
            let explain = |ui: &mut Ui| {
                let (formula, meaning) =
                    cells::of(which, row, column, &camera.volume(), convention);
                ui.monospace(format!("{formula} = {}", number(matrix[row][column], 7)));
                ui.weak(meaning);
            };
            // A broken camera's cells are not what the formulas give.
            if mistake.is_none() {
                ui.interact(rect, id, Sense::hover()).on_hover_ui(explain);
            }
            let (shown, changed) = &mut self.cells[which as usize][row][column];
            if shown != text {
                *changed = if shown.is_empty() { f64::NEG_INFINITY } else { now };
                text.clone_into(shown);
            }
            let glow = Some(1.0 - (now - *changed) / GLOW).filter(|glow| *glow > 0.0)?;
            ui.ctx().request_repaint();
            Some(style::CHANGED.gamma_multiply(glow as f32))
        });
    }
}
