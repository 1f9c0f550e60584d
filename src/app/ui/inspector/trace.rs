//! The Trace section, which shows the traced point in every space from local space to its pixel.

use egui::{Grid, Label, RichText, Ui};
use glam::{DVec3, DVec4};
use orbitlens::camera::{Convention, Trace};

use crate::lesson::{Markers, camera_matrices};
use crate::session::Session;
use crate::text::{NamedEnum, cell, denoised, excerpt, printable};
use crate::ui::{PictureView, style};

pub fn show(ui: &mut Ui, picture: &PictureView, session: &Session, convention: Convention) {
    let Markers { traced, mistake, .. } = picture.markers(session);
    let Some(traced) = traced else {
        let view =
            if picture.shows_session_camera(session) { "in either view" } else { "from outside" };
        ui.weak(format!("Click a vertex or a surface {view} to follow it to its pixel."));
        return;
    };
    let scene = session.scene();
    let name = traced.object.map_or("the world", |object| &scene.part_of(object).name);
    ui.add(Label::new(RichText::new(printable(&excerpt(name))).color(style::TRACE)).truncate());

    let camera = session.camera();
    let model = traced.world_from_local(scene);
    let trace = if mistake.is_some() {
        let broken = camera_matrices(camera, mistake, Convention::WebGpu);
        let matrices = [model, broken.view, broken.projection];
        Trace::through(traced.local, matrices, camera.viewport(), Convention::WebGpu)
    } else {
        camera.trace(traced.local, model, convention)
    };
    show_coordinates(ui, &trace);
    show_visibility(ui, &trace, mistake.is_some());
    if picture.shows_pasted_camera {
        let warning = "These values are not for the pasted camera. For that camera, enter the point \
                       in the other tab.";
        ui.colored_label(style::WARNING, warning);
    }
}

fn show_coordinates(ui: &mut Ui, trace: &Trace) {
    let undefined = || "  none: behind the eye".to_owned();
    let ndc =
        trace.ndc.map_or_else(undefined, |ndc| columns(&without_noise(ndc.extend(0.0))[..3], 3));
    let pixel = trace.screen.map_or_else(undefined, |screen| columns(&[screen.x, screen.y], 1));
    let rows = [
        ("local", columns(&without_noise(trace.local), 3), "As stored in the model"),
        ("world", columns(&without_noise(trace.world), 3), "model · local"),
        ("view", columns(&without_noise(trace.view), 3), "V · world"),
        ("clip", columns(&without_noise(trace.clip), 3), "P · view"),
        ("NDC", ndc, "clip / w"),
        ("pixel", pixel, "NDC, scaled to the viewport"),
    ];
    let grid = Grid::new("trace").num_columns(2).min_col_width(34.0).min_row_height(14.0);
    grid.spacing([4.0, 2.0]).show(ui, |ui| {
        for (space, values, tooltip) in rows {
            ui.weak(space).on_hover_text(tooltip);
            ui.add(Label::new(RichText::new(values).monospace()).truncate()).on_hover_text(tooltip);
            ui.end_row();
        }
    });
}

/// Says whether the point is visible, or which plane clips it.
fn show_visibility(ui: &mut Ui, trace: &Trace, is_camera_broken: bool) {
    if is_camera_broken {
        // The plane is not named, because the deliberate mistake in the matrices has moved the
        // planes.
        let is_inside = |ndc: DVec3| ndc.abs().max_element() <= 1.0 && ndc.z >= 0.0;
        let message = if trace.ndc.is_some_and(is_inside) {
            "The broken camera shows it there."
        } else {
            "The broken camera clips it."
        };
        ui.colored_label(style::WARNING, message);
    } else if let Some(side) = trace.cut_by {
        ui.colored_label(style::WARNING, format!("The {} plane clips it.", side.name()));
    } else {
        ui.label("It is inside the view volume.");
    }
}

/// Formats numbers in right-aligned columns.
fn columns(values: &[f64], decimals: usize) -> String {
    values.iter().map(|value| format!("{:>8}", cell(*value, decimals))).collect()
}

/// Replaces coordinates that are only a rounding error with 0. Vertices are stored as `f32`, so
/// their relative error is about 1e-7.
fn without_noise(point: DVec4) -> [f64; 4] {
    point.to_array().map(|value| denoised(value, 1e-7 * point.truncate().length()))
}
