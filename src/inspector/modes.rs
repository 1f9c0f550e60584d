//! The controller section.

use egui::Ui;
use orbitlens::controls::{Axes, PanMode, RotateMode, Settings};

use super::widgets::{self, choice, row};

const AXES: &[(Axes, &str)] =
    &[(Axes::Both, "x and y"), (Axes::X, "x"), (Axes::Y, "y"), (Axes::None, "none")];

pub fn show(ui: &mut Ui, settings: &mut Settings) {
    widgets::grid(ui, "modes", |ui| {
        row(ui, "rotate", |ui| {
            choice(
                ui,
                &mut settings.rotate,
                &[(RotateMode::Orbit, "orbit"), (RotateMode::Trackball, "trackball")],
            )
        });
        row(ui, "its axes", |ui| choice(ui, &mut settings.rotate_axes, AXES));
        row(ui, "pan", |ui| {
            choice(
                ui,
                &mut settings.pan,
                &[(PanMode::Screen, "screen"), (PanMode::Ground, "ground")],
            )
        });
        row(ui, "its axes", |ui| choice(ui, &mut settings.pan_axes, AXES));
        for (label, seconds) in
            [("smoothing", &mut settings.smoothing), ("inertia", &mut settings.inertia)]
        {
            row(ui, label, |ui| drop(widgets::field(ui, seconds, 0.005, " s")));
        }
    });
    ui.checkbox(&mut settings.zoom_to_cursor, "zoom to the cursor");
    ui.checkbox(&mut settings.orbit_about_cursor, "orbit about the cursor");
    ui.checkbox(&mut settings.auto_rotate, "auto-rotate");
    // A replay must be able to read these back.
    for seconds in [&mut settings.smoothing, &mut settings.inertia] {
        *seconds = if seconds.is_nan() { 0.0 } else { seconds.clamp(0.0, 1e6) };
    }
}
