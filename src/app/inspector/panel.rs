//! The panel: sections that fold.

use egui::{CollapsingHeader, RichText, Ui};
use orbitlens::controls::Action;

use super::{Inspector, modes};
use crate::figure::{depth, style, trace};
use crate::report::code::Language;
use crate::scene::lessons::LESSONS;
use crate::scene::{CameraSpec, Source};
use crate::session::{Event, Session};
use crate::text::{excerpt, printable};

const WIDTH: f32 = 316.0;

impl Inspector {
    pub(super) fn show_panel(&mut self, ui: &mut Ui, session: &mut Session, roomy: bool) {
        egui::Panel::right("panel").resizable(false).exact_size(WIDTH).show(ui, |ui| {
            ui.add_space(6.0);
            self.show_lessons(ui, session);
            ui.separator();
            if let Some(refusal) = &self.refusal {
                egui::Panel::bottom("refusal")
                    .show(ui, |ui| ui.label(RichText::new(refusal).color(style::WARNING)));
            }
            egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| self.show_sections(ui, session, roomy));
        });
    }

    fn show_sections(&mut self, ui: &mut Ui, session: &mut Session, roomy: bool) {
        if !roomy {
            self.section(ui, "Matrices", true, |this, ui| {
                this.matrices.show(ui, session.camera(), false)
            });
        }
        self.section(ui, "Lens", true, |this, ui| this.show_lens(ui, session));
        if !roomy && !session.scene().note.is_empty() {
            self.section(ui, "Note", false, |_, ui| {
                drop(ui.label(printable(&session.scene().note)))
            });
        }
        self.section(ui, "Pose", roomy, |this, ui| this.show_pose(ui, session));
        self.section(ui, "Trace", roomy, |this, ui| {
            trace::show(ui, this.subject.traced, session, this.matrices.api.convention());
            // It keeps scrolling until the section has unfolded and all of it shows.
            if this.reveal_trace {
                ui.scroll_to_rect(ui.min_rect(), None);
                this.reveal_trace = ui.ctx().has_requested_repaint()
                    && !ui.clip_rect().expand(1.0).contains_rect(ui.min_rect());
            }
        });
        self.section(ui, "Depth precision", false, |this, ui| {
            depth::show(
                ui,
                session.camera(),
                this.subject.traced.map(|traced| traced.world(&session.scene().objects).truncate()),
            );
            if this.wastes_reversed_z {
                ui.label(RichText::new(depth::ON_GL).color(style::WARNING));
            }
        });
        self.section(ui, "Controller", false, |this, ui| {
            let controls = modes::show(ui, session, &mut this.places);
            if controls != session.controls() {
                this.apply(session, Event::set_controls(controls));
            }
        });
        self.section(ui, "Copy as code", false, |_, ui| {
            ui.horizontal(|ui| {
                for (language, name) in Language::ALL {
                    let code = || language.code(session.camera());
                    if ui.button(name).on_hover_ui(|ui| drop(ui.monospace(code()))).clicked() {
                        ui.ctx().copy_text(code());
                    }
                }
            });
            ui.weak("Hover to read it, click to copy it.");
        });
        self.section(ui, "Explain a matrix", false, |this, ui| {
            if let Some(camera) = this.paste.show(ui, session.camera(), &mut this.places) {
                this.edit(session, CameraSpec::of(&camera));
            }
        });
    }

    fn section(
        &mut self,
        ui: &mut Ui,
        title: &'static str,
        open: bool,
        contents: impl FnOnce(&mut Self, &mut Ui),
    ) {
        let header = CollapsingHeader::new(RichText::new(title).strong()).default_open(open);
        let header = header.open((title == "Trace" && self.reveal_trace).then_some(true));
        let shown = header.show(ui, |ui| {
            contents(self, ui);
            ui.add_space(4.0);
        });
        self.places.mark(title, &shown.header_response);
    }

    fn show_lessons(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut source = session.source().clone();
        ui.horizontal(|ui| {
            let menu =
                egui::ComboBox::from_id_salt("lessons").width(130.0).height(400.0).truncate();
            let name = printable(&source.name().chars().take(16).collect::<String>());
            menu.selected_text(name).show_ui(ui, |ui| {
                for (index, lesson) in LESSONS.iter().enumerate() {
                    ui.selectable_value(&mut source, Source::Lesson(index), lesson.name);
                }
            });
            for (label, hint, steps) in [("<", "Previous lesson", -1), (">", "Next lesson", 1)] {
                if ui.button(label).on_hover_text(hint).clicked() {
                    source = source.lesson_after(steps);
                }
            }
            for (label, action) in [("Fit", Action::Fit), ("Reset", Action::Reset)] {
                if ui.button(label).clicked() {
                    self.apply(session, Event::Action { action });
                    self.observer.controller.perform(Action::Reset);
                }
            }
        });
        if source != *session.source() {
            self.apply(session, Event::Open { scene: source });
        }
        if session.loaded().camera.for_model {
            let mut up = session.up();
            ui.horizontal(|ui| {
                ui.weak("up is");
                for (name, axis) in ["x", "y", "z"].into_iter().zip(glam::DVec3::AXES) {
                    self.places.mark(name, &ui.selectable_value(&mut up, axis, name));
                }
            });
            if up != session.up() {
                self.apply(session, Event::UpAxis { up });
            }
        }
        self.show_file_cameras(ui, session);
    }

    fn show_file_cameras(&mut self, ui: &mut Ui, session: &mut Session) {
        let (cameras, mut chosen) = (&session.scene().file_cameras, session.file_camera());
        if cameras.is_empty() {
            return;
        }
        let name = |choice: Option<usize>| {
            choice.map_or("the scene's camera".to_owned(), |index| {
                printable(&excerpt(&cameras[index].name))
            })
        };
        let menu = egui::ComboBox::from_id_salt("cameras").width(ui.available_width()).truncate();
        let shown =
            menu.selected_text(format!("Look through {}", name(chosen))).show_ui(ui, |ui| {
                for choice in std::iter::once(None).chain((0..cameras.len()).map(Some)) {
                    let response = ui.selectable_value(&mut chosen, choice, name(choice));
                    if choice == Some(0) {
                        self.places.mark("first camera", &response);
                    }
                }
            });
        self.places.mark("cameras", &shown.response);
        if chosen != session.file_camera() {
            self.apply(session, Event::Camera { index: chosen });
        }
    }
}
