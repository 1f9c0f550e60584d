//! The panel: sections that fold, or in their place the paste box.

use egui::{Align, CollapsingHeader, Layout, RichText, ScrollArea, Ui};
use orbitlens::camera::Camera;

use super::matrices::Matrices;
use super::observer::Observer;
use super::paste::Paste;
use super::{camera, depth, modes, scenes, trace};
use crate::report::code::Language;
use crate::scene::depth::OPENGL_WARNING;
use crate::text::{NamedEnum, printable};
use crate::ui::editor::Editor;
use crate::ui::widgets::Named;
use crate::ui::{PictureView, style};
use Fold::{OpenNow, StartsOpen, StartsShut};

const WIDTH: f32 = 316.0;

#[derive(Default)]
pub struct Panel {
    pub matrices: Matrices,
    pub paste: Paste,
    /// The trace section should open and scroll into view.
    pub reveal_trace: bool,
    is_pasting: bool,
}

impl Panel {
    /// Unless the window is `roomy`, the matrices and the note are sections too. Returns whether the
    /// inspector is asked to close.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor<'_>,
        picture: &PictureView,
        observer: &mut Observer,
        roomy: bool,
    ) -> bool {
        let mut closes = false;
        egui::Panel::right("panel").resizable(false).exact_size(WIDTH).show(ui, |ui| {
            ui.add_space(6.0);
            scenes::show(ui, editor, observer);
            ui.horizontal(|ui| {
                for (title, is_pasting) in [("This camera", false), ("Explain a matrix", true)] {
                    ui.selectable_value(&mut self.is_pasting, is_pasting, title).named(title);
                }
                let close = if editor.session.step().is_some() { "‹ Lesson" } else { "Close" };
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    closes = ui.button(close).named("Close").on_hover_text("I").clicked();
                });
            });
            ui.separator();
            if let Some(refusal) = &*editor.refusal {
                egui::Panel::bottom("refusal")
                    .show(ui, |ui| ui.colored_label(style::WARNING, refusal));
            }
            ScrollArea::vertical().id_salt(self.is_pasting).auto_shrink(false).show(ui, |ui| {
                if self.is_pasting {
                    self.paste.show(ui, editor)
                } else {
                    self.show_sections(ui, editor, picture, roomy)
                }
            });
        });
        closes
    }

    fn show_sections(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor<'_>,
        picture: &PictureView,
        roomy: bool,
    ) {
        if !roomy {
            section(ui, "Matrices", StartsOpen, |ui| {
                self.matrices.show(ui, editor.session.camera(), picture.marked.mistake, false)
            });
        }
        section(ui, "Lens", StartsOpen, |ui| camera::lens(ui, editor));
        if !roomy && !editor.session.scene().note.is_empty() {
            section(ui, "Note", StartsShut, |ui| ui.label(printable(&editor.session.scene().note)));
        }
        let if_roomy = if roomy { StartsOpen } else { StartsShut };
        section(ui, "Pose", if_roomy, |ui| camera::pose(ui, editor));
        section(ui, "Trace", if self.reveal_trace { OpenNow } else { if_roomy }, |ui| {
            trace::show(ui, picture, editor.session, self.matrices.api.convention());
            // It keeps scrolling until the section has unfolded and all of it shows.
            if self.reveal_trace {
                ui.scroll_to_rect(ui.min_rect(), None);
                self.reveal_trace = ui.ctx().has_requested_repaint()
                    && !ui.clip_rect().expand(1.0).contains_rect(ui.min_rect());
            }
        });
        section(ui, "Depth precision", StartsShut, |ui| {
            let traced = picture.point(editor.session);
            depth::show(ui, editor.session.camera(), traced);
            if !picture.is_the_cameras() {
                ui.colored_label(
                    style::WARNING,
                    "This is for the camera in blue, not the picture's.",
                );
            }
            if picture.wastes_reversed_z {
                ui.colored_label(style::WARNING, OPENGL_WARNING);
            }
        });
        section(ui, "Controller", StartsShut, |ui| modes::show(ui, editor));
        section(ui, "Copy as code", StartsShut, |ui| copy_as_code(ui, editor.session.camera()));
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
        for (name, language) in Language::variants() {
            let button =
                ui.button(name).on_hover_ui(|ui| drop(ui.monospace(language.code(camera))));
            if button.clicked() {
                ui.ctx().copy_text(language.code(camera));
            }
        }
    });
    ui.weak("Hover to read it, click to copy it.");
}
