//! The controller section.

use egui::Ui;
use orbitlens::controls::Preset;

use crate::figure::widgets::{self, Places, row, word_choice};
use crate::scene::Controls;
use crate::session::Session;
use crate::text::Words;

/// The controls, as the user leaves them.
pub fn show(ui: &mut Ui, session: &Session, places: &mut Places) -> Controls {
    let mut controls = session.controls();
    let settings = &mut controls.settings;
    ui.horizontal(|ui| {
        for (name, preset) in Preset::words() {
            places.mark(name, &ui.selectable_value(&mut controls.preset, preset, name));
        }
    });
    widgets::grid(ui, "modes", |ui| {
        row(ui, "rotate", |ui| word_choice(ui, &mut settings.rotate));
        row(ui, "its axes", |ui| word_choice(ui, &mut settings.rotate_axes));
        row(ui, "pan", |ui| word_choice(ui, &mut settings.pan));
        row(ui, "its axes", |ui| word_choice(ui, &mut settings.pan_axes));
        row(ui, "trackpad", |ui| word_choice(ui, &mut controls.trackpad));
        for (label, seconds) in
            [("smoothing", &mut settings.smoothing), ("inertia", &mut settings.inertia)]
        {
            row(ui, label, |ui| drop(widgets::field(ui, seconds, 0.005, " s")));
            // A replay must be able to read it back.
            *seconds = if seconds.is_nan() { 0.0 } else { seconds.clamp(0.0, 1e6) };
        }
    });
    ui.checkbox(&mut settings.zoom_to_cursor, "zoom to the cursor");
    ui.checkbox(&mut settings.orbit_about_cursor, "orbit about the cursor");
    ui.checkbox(&mut settings.auto_rotate, "auto-rotate");
    if controls.preset == session.controls().preset {
        return controls;
    }
    let mut trial = session.controller().clone();
    trial.set_preset(controls.preset);
    Controls::now(&trial, controls.preset)
}
