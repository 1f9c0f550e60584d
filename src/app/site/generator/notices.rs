//! Warns the author about possible problems in a site, such as a link that has no target.
//!
//! The *live figure* is the interactive figure that the WebAssembly module draws in the browser.

use std::path::Path;

use egui::FontId;

use super::course::{Course, Lesson};
use crate::lesson::Step;
use crate::lesson::prose::{Content, Prose};
use crate::platform::log;
use crate::ui::typeset;

/// Logs every warning for the site's author. Call this after the pages have been written, because
/// links without a target are detected while the pages are written.
pub fn report(course: &Course) {
    for file in course.linking.missing_files.borrow().iter() {
        log::message(&format!(
            "a link to {file} is shown as plain text, because the site does not have that lesson; \
             add the file to the command"
        ));
    }
    if course.is_live() {
        for lesson in &course.lessons {
            report_outside_files(lesson);
        }
        report_missing_glyphs(course);
    }
}

fn report_outside_files(lesson: &Lesson) {
    for name in lesson.bundle.files.keys() {
        if Path::new(name).is_absolute() || name.split('/').any(|component| component == "..") {
            let file = &lesson.bundle.main_file;
            log::message(&format!(
                "{file} uses {name}, which is outside its folder; the site contains a copy"
            ));
        }
    }
}

/// Reports the first character in each step for which the interactive figure's fonts have no glyph.
fn report_missing_glyphs(course: &Course) {
    // Like the WebAssembly build of this program, this egui context has only the built-in fonts.
    let context = egui::Context::default();
    typeset::add_fonts(&context);
    let mut output = context.run_ui(egui::RawInput::default(), |ui| {
        let is_missing =
            |letter: &char| !ui.fonts_mut(|fonts| fonts.has_glyph(&FontId::default(), *letter));
        for lesson in &course.lessons {
            for step in &lesson.document.steps {
                if let Some(letter) = label_text(step).chars().find(is_missing) {
                    log::message(&format!(
                        "{}, step {}: the live figure shows `{letter}` as a box, because its labels \
                         have only Latin, Greek and Cyrillic letters; use the caption for other text",
                        lesson.bundle.main_file,
                        step.index + 1
                    ));
                }
            }
        }
    });
    output.textures_delta.clear();
}

/// Returns all words that are drawn inside a step's figure or on the camera's image.
fn label_text(step: &Step) -> String {
    let mut labels: Vec<&Prose> = step.overlay.iter().map(|mark| &mark.label).collect();
    if let Some(figure) = &step.figure {
        labels.extend(figure.marks.iter().map(|mark| &mark.label));
        labels.extend(figure.axes.iter().flatten());
    }
    let mut text = String::new();
    for piece in labels.into_iter().flat_map(|label| &label.pieces) {
        if let Content::Text(words) = &piece.content {
            text += words;
        }
    }
    text
}
