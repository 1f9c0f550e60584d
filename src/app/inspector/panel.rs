//! The panel: sections that fold.

use egui::{CollapsingHeader, RichText, ScrollArea, Ui};
use orbitlens::camera::Camera;

use super::matrices::Matrices;
use super::paste::Paste;
use super::{camera, modes, scenes, trace};
use crate::figure::editor::Editor;
use crate::figure::widgets::Named;
use crate::figure::{Views, depth, style};
use crate::report::code::Language;
use crate::text::{Words, printable};
use Fold::{OpenNow, StartsOpen, StartsShut};

const WIDTH: f32 = 316.0;

#[derive(Default)]
pub struct Panel {
    pub matrices: Matrices,
    pub paste: Paste,
    /// The trace section should open and scroll into view.
    pub reveal_trace: bool,
}

impl Panel {
    /// Unless the window is `roomy`, the matrices and the note are sections too.
    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor<'_>, views: &mut Views, roomy: bool) {
        egui::Panel::right("panel").resizable(false).exact_size(WIDTH).show(ui, |ui| {
            ui.add_space(6.0);
            scenes::show(ui, editor, views);
            ui.separator();
            if let Some(refusal) = &*editor.refusal {
                egui::Panel::bottom("refusal")
                    .show(ui, |ui| ui.colored_label(style::WARNING, refusal));
            }
            let area = ScrollArea::vertical().auto_shrink(false);
            area.show(ui, |ui| self.show_sections(ui, editor, views, roomy));
        });
    }

    fn show_sections(&mut self, ui: &mut Ui, editor: &mut Editor<'_>, views: &Views, roomy: bool) {
        if !roomy {
            section(ui, "Matrices", StartsOpen, |ui| {
                self.matrices.show(ui, editor.session.camera(), false)
            });
        }
        section(ui, "Lens", StartsOpen, |ui| camera::lens(ui, editor));
        if !roomy && !editor.session.scene().note.is_empty() {
            section(ui, "Note", StartsShut, |ui| ui.label(printable(&editor.session.scene().note)));
        }
        let if_roomy = if roomy { StartsOpen } else { StartsShut };
        section(ui, "Pose", if_roomy, |ui| camera::pose(ui, editor));
        section(ui, "Trace", if self.reveal_trace { OpenNow } else { if_roomy }, |ui| {
            trace::show(ui, views.subject.traced, editor.session, self.matrices.api.convention());
            // It keeps scrolling until the section has unfolded and all of it shows.
            if self.reveal_trace {
                ui.scroll_to_rect(ui.min_rect(), None);
                self.reveal_trace = ui.ctx().has_requested_repaint()
                    && !ui.clip_rect().expand(1.0).contains_rect(ui.min_rect());
            }
        });
        section(ui, "Depth precision", StartsShut, |ui| {
            let traced = views.subject.point(&editor.session.scene().objects);
            depth::show(ui, editor.session.camera(), traced);
            if views.wastes_reversed_z {
                ui.colored_label(style::WARNING, depth::ON_GL);
            }
        });
        section(ui, "Controller", StartsShut, |ui| modes::show(ui, editor));
        section(ui, "Copy as code", StartsShut, |ui| copy_as_code(ui, editor.session.camera()));
        section(ui, "Explain a matrix", StartsShut, |ui| self.paste.show(ui, editor));
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fold {
    StartsOpen,
    StartsShut,
    /// However the user left it.
    OpenNow,
}

fn section<R>(ui: &mut Ui, title: &'static str, fold: Fold, contents: impl FnOnce(&mut Ui) -> R) {
    let header = CollapsingHeader::new(RichText::new(title).strong());
    let header = header.default_open(fold == StartsOpen).open((fold == OpenNow).then_some(true));
    let shown = header.show(ui, |ui| {
        contents(ui);
        ui.add_space(4.0);
    });
    shown.header_response.named(title);
}

fn copy_as_code(ui: &mut Ui, camera: &Camera) {
    ui.horizontal(|ui| {
        for (name, language) in Language::words() {
            let button =
                ui.button(name).on_hover_ui(|ui| drop(ui.monospace(language.code(camera))));
            if button.clicked() {
                ui.ctx().copy_text(language.code(camera));
            }
        }
    });
    ui.weak("Hover to read it, click to copy it.");
}
