//! The section that follows one point from its object to its pixel.

use egui::{Grid, Label, RichText, Ui};
use glam::{DVec3, DVec4};
use orbitlens::camera::{Convention, Trace};

use crate::lesson::step::Mistake;
use crate::session::Session;
use crate::text::{NamedEnum, cell, denoised, excerpt, printable};
use crate::ui::{PictureView, style};

pub fn show(ui: &mut Ui, picture: &PictureView, session: &Session, convention: Convention) {
    let marked = picture.marked;
    let Some(traced) = marked.traced else {
        let view = if picture.is_the_cameras() { "in either view" } else { "from outside" };
        ui.weak(format!("Click a vertex or a surface {view} to follow it to its pixel."));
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
    show_fate(ui, &trace, picture);
}

fn show_fate(ui: &mut Ui, trace: &Trace, picture: &PictureView) {
    let is_inside = |ndc: DVec3| ndc.abs().max_element() <= 1.0 && ndc.z >= 0.0;
    let fate = match trace.cut_by.map(NamedEnum::name) {
        // A broken camera's planes are not where their names say.
        _ if picture.marked.mistake.is_some() => Some(match trace.ndc.is_some_and(is_inside) {
            true => "The broken camera shows it there.".to_owned(),
            false => "The broken camera cuts it off.".to_owned(),
        }),
        side => side.map(|side| format!("The {side} plane cuts it.")),
    };
    match fate {
        Some(fate) => ui.colored_label(style::WARNING, fate),
        None => ui.label("It is inside the view volume."),
    };
    if picture.shows_pasted {
        ui.colored_label(
            style::WARNING,
            "This is not the pasted camera's. For that, give the point in its tab.",
        );
    }
}

fn columns(values: &[f64], decimals: usize) -> String {
    values.iter().map(|value| format!("{:>8}", cell(*value, decimals))).collect()
}

/// Vertices are stored as `f32`, whose last digit is noise here.
fn tidy(point: DVec4) -> [f64; 4] {
    point.to_array().map(|value| denoised(value, 1e-7 * point.truncate().length()))
}
