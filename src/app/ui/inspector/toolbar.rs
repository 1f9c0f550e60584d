//! The top of the side panel, which selects the lesson, the up axis and a model's camera.

use egui::{ComboBox, Ui};
use orbitlens::controls::Action;

use super::observer::Observer;
use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::session::Event;
use crate::text::{AXES, excerpt, printable};
use crate::ui::editor::Editor;
use crate::ui::widgets::Landmark;

/// The number of characters of a file name that fit in the lesson menu.
const MAX_NAME_LENGTH: usize = 16;

pub fn show(ui: &mut Ui, editor: &mut Editor<'_>, observer: &mut Observer) {
    ui.horizontal(|ui| {
        show_lesson_menu(ui, editor);
        let fit = Event::Action { action: Action::Fit };
        // In a step, Reset restarts the whole step, as it does on the lesson page.
        let reset = match editor.session.step_index() {
            Some(index) => Event::step(index),
            None => Event::Action { action: Action::Reset },
        };
        for (label, event) in [("Fit", fit), ("Reset", reset)] {
            if ui.button(label).landmark(label).clicked() {
                editor.apply(event);
                observer.view.controller.perform(Action::Reset);
            }
        }
    });
    if editor.session.document().camera.for_model {
        ui.horizontal(|ui| show_up_axis(ui, editor));
    }
    if !editor.session.document().file_cameras.is_empty() {
        show_camera_menu(ui, editor);
    }
}

fn show_lesson_menu(ui: &mut Ui, editor: &mut Editor<'_>) {
    let mut source = editor.session.source().clone();
    let name: String = source.name().chars().take(MAX_NAME_LENGTH).collect();
    let menu = ComboBox::from_id_salt("lessons").width(130.0).height(400.0).truncate();
    menu.selected_text(printable(&name)).show_ui(ui, |ui| {
        for (index, lesson) in LESSONS.iter().enumerate() {
            ui.selectable_value(&mut source, Source::Lesson(index), lesson.name);
        }
    });
    for (label, tooltip, offset) in [("<", "Previous lesson", -1), (">", "Next lesson", 1)] {
        if ui.button(label).on_hover_text(tooltip).clicked() {
            source = source.cycle_lessons(offset);
        }
    }
    if source != *editor.session.source() {
        editor.apply(Event::Open { scene: source });
    }
}

fn show_up_axis(ui: &mut Ui, editor: &mut Editor<'_>) {
    ui.weak("up is");
    let mut up = editor.session.world_up();
    for (name, axis) in AXES {
        if ui.selectable_value(&mut up, axis, name).landmark(name).changed() {
            editor.apply(Event::UpAxis { up });
        }
    }
}

fn show_camera_menu(ui: &mut Ui, editor: &mut Editor<'_>) {
    let cameras = &editor.session.document().file_cameras;
    let name_of = |index: Option<usize>| match index {
        Some(index) => printable(&excerpt(&cameras[index].name)),
        None => "the scene's camera".to_owned(),
    };
    let mut selected = editor.session.file_camera();
    let menu = ComboBox::from_id_salt("cameras").width(ui.available_width()).truncate();
    let menu =
        menu.selected_text(format!("Look through {}", name_of(selected))).show_ui(ui, |ui| {
            ui.selectable_value(&mut selected, None, name_of(None));
            for index in 0..cameras.len() {
                let item = ui.selectable_value(&mut selected, Some(index), name_of(Some(index)));
                if index == 0 {
                    item.landmark("first camera");
                }
            }
        });
    menu.response.landmark("cameras");
    if selected != editor.session.file_camera() {
        editor.apply(Event::Camera { index: selected });
    }
}
