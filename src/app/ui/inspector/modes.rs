//! The controller section.

use egui::Ui;
use orbitlens::controls::Preset;

use crate::scene::Controls;
use crate::session::Event;
use crate::text::NamedEnum;
use crate::ui::editor::Editor;
use crate::ui::widgets::{self, Named, row, word_choice};

pub fn show(ui: &mut Ui, editor: &mut Editor<'_>) {
    let before = editor.session.controls();
    let mut controls = before;
    let settings = &mut controls.settings;
    ui.horizontal(|ui| {
        for (name, preset) in Preset::variants() {
            ui.selectable_value(&mut controls.preset, preset, name).named(name);
        }
    });
    widgets::grid(ui, "modes", |ui| {
        row(ui, "rotate", |ui| word_choice(ui, &mut settings.rotate));
        row(ui, "its axes", |ui| word_choice(ui, &mut settings.rotate_axes));
        row(ui, "inverted", |ui| word_choice(ui, &mut settings.invert_axes));
        row(ui, "pan", |ui| word_choice(ui, &mut settings.pan));
        row(ui, "its axes", |ui| word_choice(ui, &mut settings.pan_axes));
        row(ui, "trackpad", |ui| word_choice(ui, &mut controls.trackpad));
        for (label, seconds) in
            [("smoothing", &mut settings.smoothing), ("inertia", &mut settings.inertia)]
        {
            row(ui, label, |ui| widgets::field(ui, seconds, 0.005, " s"));
            // A replay must be able to read it back.
            *seconds = if seconds.is_nan() { 0.0 } else { seconds.clamp(0.0, 1e6) };
        }
    });
    ui.checkbox(&mut settings.zoom_to_cursor, "zoom to the cursor");
    ui.checkbox(&mut settings.orbit_about_cursor, "orbit about the cursor");
    ui.checkbox(&mut settings.auto_rotate, "auto-rotate");
    if controls.preset != before.preset {
        let mut trial = editor.session.controller().clone();
        trial.set_preset(controls.preset);
        controls = Controls::now(&trial, controls.preset);
    }
    if controls != before {
        editor.apply(Event::set_controls(controls));
    }
}
