//! The panel's top: which scene, which axis is up, and which of a model's cameras.

use egui::{ComboBox, Ui};
use orbitlens::controls::Action;

use super::observer::Observer;
use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::session::Event;
use crate::text::{AXES, excerpt, printable};
use crate::ui::editor::Editor;
use crate::ui::widgets::Named;

pub fn show(ui: &mut Ui, editor: &mut Editor<'_>, observer: &mut Observer) {
    ui.horizontal(|ui| {
        lessons(ui, editor);
        let [fit, reset] = [Action::Fit, Action::Reset].map(|action| Event::Action { action });
        // As on a step's page, Reset puts back all of the step.
        let reset = editor.session.step_index().map_or(reset, Event::step);
        for (label, event) in [("Fit", fit), ("Reset", reset)] {
            if ui.button(label).named(label).clicked() {
                editor.apply(event);
                observer.controller.perform(Action::Reset);
            }
        }
    });
    if editor.session.loaded().camera.for_model {
        ui.horizontal(|ui| up_axis(ui, editor));
    }
    if !editor.session.scene().file_cameras.is_empty() {
        file_cameras(ui, editor);
    }
}

fn lessons(ui: &mut Ui, editor: &mut Editor<'_>) {
    let mut scene = editor.session.source().clone();
    let menu = ComboBox::from_id_salt("lessons").width(130.0).height(400.0).truncate();
    let name = printable(&scene.name().chars().take(16).collect::<String>());
    menu.selected_text(name).show_ui(ui, |ui| {
        for (index, lesson) in LESSONS.iter().enumerate() {
            ui.selectable_value(&mut scene, Source::Lesson(index), lesson.name);
        }
    });
    for (label, hint, count) in [("<", "Previous lesson", -1), (">", "Next lesson", 1)] {
        if ui.button(label).on_hover_text(hint).clicked() {
            scene = scene.lesson_after(count);
        }
    }
    if scene != *editor.session.source() {
        editor.apply(Event::Open { scene });
    }
}

fn up_axis(ui: &mut Ui, editor: &mut Editor<'_>) {
    ui.weak("up is");
    let mut up = editor.session.up();
    for (name, axis) in AXES {
        if ui.selectable_value(&mut up, axis, name).named(name).changed() {
            editor.apply(Event::UpAxis { up });
        }
    }
}

fn file_cameras(ui: &mut Ui, editor: &mut Editor<'_>) {
    let (cameras, mut index) = (&editor.session.scene().file_cameras, editor.session.file_camera());
    let name = |index: Option<usize>| {
        index.map_or("the scene's camera".into(), |index| printable(&excerpt(&cameras[index].name)))
    };
    let menu = ComboBox::from_id_salt("cameras").width(ui.available_width()).truncate();
    let shown = menu.selected_text(format!("Look through {}", name(index))).show_ui(ui, |ui| {
        for choice in std::iter::once(None).chain((0..cameras.len()).map(Some)) {
            let response = ui.selectable_value(&mut index, choice, name(choice));
            if choice == Some(0) {
                response.named("first camera");
            }
        }
    });
    shown.response.named("cameras");
    if index != editor.session.file_camera() {
        editor.apply(Event::Camera { index });
    }
}
