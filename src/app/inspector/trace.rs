//! The section that follows one point from its object to its pixel.

use egui::{Grid, Label, RichText, Ui};
use glam::DVec4;
use orbitlens::camera::{Convention, Trace};

use crate::figure::style;
use crate::scene::step::Mistake;
use crate::session::{Marked, Session};
use crate::text::{Words, cell, denoised, excerpt, printable};

pub fn show(ui: &mut Ui, marked: Marked, session: &Session, convention: Convention) {
    let Some(traced) = marked.traced else {
        ui.weak("Click a vertex or a surface in either view to follow it to its pixel.");
        return;
    };
    let objects = &session.scene().objects;
    let name = traced.object.map_or("the world", |object| &objects.part(object).name);
    ui.add(Label::new(RichText::new(printable(&excerpt(name))).color(style::TRACE)).truncate());
    let (camera, m) = (session.camera(), traced.model(objects));
    let trace = if marked.mistake.is_some() {
        let [p, v] = Mistake::matrices(marked.mistake, camera, Convention::WebGpu);
        Trace::through(traced.local, [m, v, p], camera.viewport(), Convention::WebGpu)
    } else {
        camera.trace(traced.local, m, convention)
    };
    let none = || "  none: behind the eye".to_owned();
    let ndc = trace.ndc.map_or_else(none, |ndc| columns(&tidy(ndc.extend(0.0))[..3], 3));
    let pixel = trace.screen.map_or_else(none, |screen| columns(&[screen.x, screen.y], 1));
    let rows = [
        ("local", columns(&tidy(trace.local), 3), "As the model has it"),
        ("world", columns(&tidy(trace.world), 3), "model · local"),
        ("view", columns(&tidy(trace.view), 3), "V · world"),
        ("clip", columns(&tidy(trace.clip), 3), "P · view"),
        ("NDC", ndc, "clip / w"),
        ("pixel", pixel, "NDC, stretched over the viewport"),
    ];
    let grid = Grid::new("trace").num_columns(2).min_col_width(34.0).min_row_height(14.0);
    grid.spacing([4.0, 2.0]).show(ui, |ui| {
        for (space, values, how) in rows {
            ui.weak(space).on_hover_text(how);
            ui.add(Label::new(RichText::new(values).monospace()).truncate()).on_hover_text(how);
            ui.end_row();
        }
    });
    match trace.cut_by.map(Words::word) {
        _ if marked.mistake.is_some() => {
            ui.colored_label(style::WARNING, "Through the broken camera.")
        }
        Some(side) => ui.colored_label(style::WARNING, format!("The {side} plane cuts it.")),
        None => ui.label("It is inside the view volume."),
    };
}

fn columns(values: &[f64], decimals: usize) -> String {
    values.iter().map(|value| format!("{:>8}", cell(*value, decimals))).collect()
}

/// Vertices are stored as `f32`, whose last digit is noise here.
fn tidy(point: DVec4) -> [f64; 4] {
    point.to_array().map(|value| denoised(value, 1e-7 * point.truncate().length()))
}
