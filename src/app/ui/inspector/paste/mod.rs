//! The paste box: `explain` in the panel, and a look through what was pasted.

mod fields;

use anyhow::Result;
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, TextStyle, Ui};

use super::matrix;
use crate::explain::{Explanation, PastedCamera, Verdict, explain};
use crate::scene::CameraSpec;
use crate::session::Event;
use crate::ui::editor::Editor;
use crate::ui::style;
use crate::ui::widgets::Named;
use fields::Fields;

#[derive(Clone, Copy, Default, PartialEq)]
enum Through {
    #[default]
    Camera,
    Given,
    Mended,
}

#[derive(Default)]
pub struct Paste {
    fields: Fields,
    answer: Option<Result<Explanation>>,
    through: Through,
}

impl Paste {
    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor<'_>) {
        let before = self.fields.clone();
        self.fields.show(ui);
        if self.fields != before {
            self.answer = self.fields.question().transpose().map(|question| explain(&question?));
        }
        match &self.answer {
            Some(Ok(answer)) => {
                choose_picture(ui, &mut self.through, answer);
                show_answer(ui, answer);
                let camera =
                    answer.mended.and_then(|mended| mended.camera(editor.session.camera()));
                if let Some(camera) = camera.filter(|_| ui.button("Make it the camera").clicked()) {
                    self.through = Through::Camera;
                    editor.apply(Event::set_camera(CameraSpec::of(&camera)));
                }
            }
            Some(Err(cause)) => say(ui, &format!("{cause:#}."), style::WARNING),
            None => {}
        }
    }

    /// What the observer draws: the pasted camera, mended if one is looking through that.
    pub fn pasted(&self) -> Option<PastedCamera> {
        let answer = self.answer.as_ref()?.as_ref().ok()?;
        if self.through == Through::Mended { answer.mended } else { answer.given }
    }

    /// What takes the camera's place in the picture, and its caption.
    pub fn through(&self) -> Option<(PastedCamera, &'static str)> {
        self.pasted().zip(match self.through {
            Through::Camera => None,
            Through::Given => Some("Through the camera as given"),
            Through::Mended => Some("Through the mended camera"),
        })
    }
}

fn choose_picture(ui: &mut Ui, through: &mut Through, answer: &Explanation) {
    if answer.given.is_none() {
        return;
    }
    if answer.findings.is_empty() && *through == Through::Mended {
        *through = Through::Given;
    }
    ui.horizontal(|ui| {
        ui.weak("look through");
        ui.selectable_value(through, Through::Camera, "camera");
        ui.selectable_value(through, Through::Given, "as given").named("pasted");
        if !answer.findings.is_empty() {
            ui.selectable_value(through, Through::Mended, "as mended").named("mended");
        }
    });
}

/// All that the command prints, but with the verdict first, where it needs no scrolling.
fn show_answer(ui: &mut Ui, answer: &Explanation) {
    let color = if answer.verdict == Verdict::Sound { style::BRIGHT } else { style::WARNING };
    say(ui, &answer.result, color);
    answer.warnings.iter().for_each(|line| say(ui, line, style::WARNING));
    answer.description.iter().for_each(|line| say(ui, line, style::TEXT));
    answer.notes.iter().for_each(|line| say(ui, line, style::NOTE));
    for (title, rows) in answer.matrices() {
        ui.horizontal(|ui| {
            ui.label(&title);
            if ui.small_button("Copy").named(&format!("copy {title}")).clicked() {
                let line =
                    |row: &Vec<f64>| Vec::from_iter(row.iter().map(f64::to_string)).join(" ");
                ui.ctx().copy_text(Vec::from_iter(rows.iter().map(line)).join("\n"));
            }
        });
        matrix::show(ui, &rows, |_, _| None);
    }
}

/// Code between backticks is set as code, and each option goes by its field's name.
fn say(ui: &mut Ui, line: &str, color: Color32) {
    let line = line.replace("as MATRIX", "in the first box").replace("--", "");
    let mut job = LayoutJob::default();
    for (piece, style) in
        line.split('`').zip([TextStyle::Body, TextStyle::Monospace].iter().cycle())
    {
        job.append(piece, 0.0, TextFormat::simple(style.resolve(ui.style()), color));
    }
    ui.label(job);
}
