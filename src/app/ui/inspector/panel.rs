//! The side panel. One tab has collapsible sections about the camera, and the other has the paste box.

use egui::{Align, CollapsingHeader, Layout, RichText, ScrollArea, Ui};
use orbitlens::camera::Camera;

use super::matrices::Matrices;
use super::observer::Observer;
use super::paste::Paste;
use super::{camera, controller, depth, toolbar, trace};
use crate::report::code::Language;
use crate::scene::depth::OPENGL_WARNING;
use crate::session::Session;
use crate::text::{NamedEnum, printable};
use crate::ui::editor::Editor;
use crate::ui::widgets::{Landmark, scroll_to_focused_widget};
use crate::ui::{PictureView, style};

/// The width of the panel. It is enough for one 4×4 matrix and a scroll bar.
const WIDTH: f32 = 316.0;
/// In a narrower window, such as a phone's, the panel is below the views instead of beside them.
const MIN_WIDTH_FOR_SIDE_PANEL: f32 = 560.0;
/// The fraction of the window's height that the panel takes when it is below the views.
const BOTTOM_PANEL_FRACTION: f32 = 0.55;

#[derive(Default)]
pub struct Panel {
    pub matrices: Matrices,
    pub paste: Paste,
    /// Set this to open the Trace section and scroll it into view.
    pub reveal_trace: bool,
    pub shows_paste_tab: bool,
}

/// Whether a section is expanded.
#[derive(Clone, Copy, PartialEq)]
enum Expansion {
    InitiallyOpen,
    InitiallyClosed,
    /// Open in this frame, even if the user has closed it.
    ForcedOpen,
}

impl Panel {
    /// Shows the panel, and returns whether the user asked to close the inspector.
    ///
    /// Unless the layout `is_wide`, the matrices and the note are shown as sections of the panel.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor<'_>,
        picture: &PictureView,
        observer: &mut Observer,
        is_wide: bool,
    ) -> bool {
        let mut should_close = false;
        let panel = if ui.available_width() < MIN_WIDTH_FOR_SIDE_PANEL {
            egui::Panel::bottom("panel below")
                .exact_size(ui.available_height() * BOTTOM_PANEL_FRACTION)
        } else {
            egui::Panel::right("panel").exact_size(WIDTH)
        };
        panel.resizable(false).show(ui, |ui| {
            ui.add_space(6.0);
            toolbar::show(ui, editor, observer);
            ui.horizontal(|ui| {
                for (title, is_paste_tab) in [("This camera", false), ("Explain a matrix", true)] {
                    ui.selectable_value(&mut self.shows_paste_tab, is_paste_tab, title)
                        .landmark(title);
                }
                let label =
                    if editor.session.step_state().is_some() { "‹ Lesson" } else { "Close" };
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    should_close = ui.button(label).landmark("Close").on_hover_text("I").clicked();
                });
            });
            ui.separator();
            if let Some(error) = &*editor.error {
                egui::Panel::bottom("error").show(ui, |ui| ui.colored_label(style::WARNING, error));
            }
            ScrollArea::vertical().id_salt(self.shows_paste_tab).auto_shrink(false).show(
                ui,
                |ui| {
                    if self.shows_paste_tab {
                        self.paste.show(ui, editor);
                    } else {
                        self.show_sections(ui, editor, picture, is_wide);
                    }
                    scroll_to_focused_widget(ui);
                },
            );
        });
        should_close
    }

    fn show_sections(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor<'_>,
        picture: &PictureView,
        is_wide: bool,
    ) {
        use Expansion::{ForcedOpen, InitiallyClosed, InitiallyOpen};
        if !is_wide {
            let mistake = picture.markers(editor.session).mistake;
            section(ui, "Matrices", InitiallyOpen, |ui| {
                self.matrices.show_in_column(ui, editor.session.camera(), mistake);
            });
        }
        section(ui, "Lens", InitiallyOpen, |ui| camera::show_lens(ui, editor));
        let note = &editor.session.document().note;
        if !is_wide && !note.is_empty() {
            section(ui, "Note", InitiallyClosed, |ui| ui.label(printable(note)));
        }
        let open_if_wide = if is_wide { InitiallyOpen } else { InitiallyClosed };
        section(ui, "Pose", open_if_wide, |ui| camera::show_pose(ui, editor));
        let trace_expansion = if self.reveal_trace { ForcedOpen } else { open_if_wide };
        section(ui, "Trace", trace_expansion, |ui| self.show_trace(ui, editor.session, picture));
        section(ui, "Depth precision", InitiallyClosed, |ui| {
            show_depth(ui, editor.session, picture)
        });
        section(ui, "Controller", InitiallyClosed, |ui| controller::show(ui, editor));
        section(ui, "Copy as code", InitiallyClosed, |ui| {
            show_code_buttons(ui, editor.session.camera())
        });
    }

    fn show_trace(&mut self, ui: &mut Ui, session: &Session, picture: &PictureView) {
        trace::show(ui, picture, session, self.matrices.api.convention());
        if self.reveal_trace {
            ui.scroll_to_rect(ui.min_rect(), None);
            // The section opens with an animation, so keep scrolling until all of it is visible.
            let is_fully_visible = ui.clip_rect().expand(1.0).contains_rect(ui.min_rect());
            self.reveal_trace = ui.ctx().has_requested_repaint() && !is_fully_visible;
        }
    }
}

fn section<R>(
    ui: &mut Ui,
    title: &'static str,
    expansion: Expansion,
    contents: impl FnOnce(&mut Ui) -> R,
) {
    let response = CollapsingHeader::new(RichText::new(title).strong())
        .default_open(expansion == Expansion::InitiallyOpen)
        .open((expansion == Expansion::ForcedOpen).then_some(true))
        .show(ui, |ui| {
            contents(ui);
            ui.add_space(4.0);
        });
    response.header_response.landmark(title);
}

fn show_depth(ui: &mut Ui, session: &Session, picture: &PictureView) {
    depth::show(ui, session.camera(), picture.traced_world_point(session));
    if !picture.shows_session_camera(session) {
        let warning =
            "These figures are for the camera in blue, not for the camera of the picture.";
        ui.colored_label(style::WARNING, warning);
    }
    if picture.reversed_z_has_no_effect {
        ui.colored_label(style::WARNING, OPENGL_WARNING);
    }
}

fn show_code_buttons(ui: &mut Ui, camera: &Camera) {
    ui.horizontal(|ui| {
        for (name, language) in Language::variants() {
            let button = ui.button(name).on_hover_ui(|ui| {
                ui.monospace(language.code(camera));
            });
            if button.clicked() {
                ui.ctx().copy_text(language.code(camera));
            }
        }
    });
    ui.weak("Hover to read it, click to copy it.");
}
