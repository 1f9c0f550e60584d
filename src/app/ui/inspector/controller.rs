//! The Controller section of the side panel.

use egui::Ui;
use orbitlens::controls::Preset;

use super::form::{enum_choice, grid, number_field, row};
use crate::scene::Controls;
use crate::session::Event;
use crate::text::NamedEnum;
use crate::ui::editor::Editor;
use crate::ui::widgets::Landmark;

/// The largest smoothing or inertia time that can be entered, in seconds.
const MAX_SECONDS: f64 = 1e6;

pub fn show(ui: &mut Ui, editor: &mut Editor<'_>) {
    let old_controls = editor.session.controls();
    let mut controls = old_controls;
    ui.horizontal(|ui| {
        for (name, preset) in Preset::variants() {
            ui.selectable_value(&mut controls.preset, preset, name).landmark(name);
        }
    });
    let settings = &mut controls.settings;
    grid(ui, "modes", |ui| {
        row(ui, "rotate", |ui| enum_choice(ui, &mut settings.rotate));
        row(ui, "its axes", |ui| enum_choice(ui, &mut settings.rotate_axes));
        row(ui, "inverted", |ui| enum_choice(ui, &mut settings.invert_axes));
        row(ui, "pan", |ui| enum_choice(ui, &mut settings.pan));
        row(ui, "its axes", |ui| enum_choice(ui, &mut settings.pan_axes));
        row(ui, "trackpad", |ui| enum_choice(ui, &mut controls.trackpad));
        row(ui, "smoothing", |ui| seconds_field(ui, &mut settings.smoothing));
        row(ui, "inertia", |ui| seconds_field(ui, &mut settings.inertia));
    });
    ui.checkbox(&mut settings.zoom_to_cursor, "zoom to the cursor");
    ui.checkbox(&mut settings.orbit_about_cursor, "orbit about the cursor");
    ui.checkbox(&mut settings.surface_anchor, "anchor on the surface").landmark("anchor");
    ui.checkbox(&mut settings.auto_rotate, "auto-rotate");

    if controls.preset != old_controls.preset {
        // A preset changes some settings and keeps others. Let a copy of the controller decide which.
        let mut controller = editor.session.controller().clone();
        controller.set_preset(controls.preset);
        controls = Controls::from_controller(&controller, controls.preset);
    }
    if controls != old_controls {
        editor.apply(Event::set_controls(controls));
    }
}

fn seconds_field(ui: &mut Ui, seconds: &mut f64) {
    number_field(ui, seconds, 0.005, " s");
    // The value is recorded in replays, so it must be one that a replay file accepts.
    *seconds = if seconds.is_nan() { 0.0 } else { seconds.clamp(0.0, MAX_SECONDS) };
}
