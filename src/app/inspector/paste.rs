//! The paste box: `explain` in the panel, and a look through what was pasted.

use anyhow::{Result, anyhow};
use egui::{ComboBox, ScrollArea, TextEdit, Ui};

use super::matrix;
use crate::explain::{Explanation, PastedCamera, Question, Role, explain};
use crate::figure::editor::Editor;
use crate::figure::style;
use crate::figure::widgets::{self, Named, row};
use crate::report::Api;
use crate::scene::CameraSpec;
use crate::session::Event;
use crate::text::{Words, values};

#[derive(Clone, Copy, Default, PartialEq)]
enum Through {
    #[default]
    Camera,
    Given,
    Mended,
}

#[derive(Clone, Default, PartialEq)]
struct Fields {
    matrix: String,
    view: String,
    is_pose: bool,
    api: Api,
    size: String,
    eye: String,
    points: String,
}

#[derive(Default)]
pub struct Paste {
    fields: Fields,
    answer: Option<Result<Explanation>>,
    through: Through,
}

impl Fields {
    fn question(&self) -> Result<Question> {
        let given = |text: &str| Some(text.to_owned()).filter(|text| !text.trim().is_empty());
        let named = |name| move |cause| anyhow!("{name}: {cause}");
        let size = given(&self.size).map(|text| values::size(&text)).transpose();
        let eye = given(&self.eye).map(|text| values::vector(&text)).transpose();
        let points = self.points.split(';').filter_map(given).map(|text| values::vector(&text));
        Ok(Question {
            matrix: given(&self.matrix),
            view: given(&self.view),
            is_pose: self.is_pose,
            api: self.api,
            size: size.map_err(named("size"))?.map(|size| size.as_dvec2()),
            eye: eye.map_err(named("eye"))?,
            points: points.collect::<Result<_, _>>().map_err(named("points"))?,
        })
    }

    fn show(&mut self, ui: &mut Ui) {
        let text = |ui: &mut Ui, name: &'static str, text: &mut String, rows: usize, hint: &str| {
            let edit =
                if rows > 1 { TextEdit::multiline(text) } else { TextEdit::singleline(text) };
            let edit = edit.font(egui::TextStyle::Monospace).char_limit(10_000).hint_text(hint);
            let edit = edit.desired_rows(rows).desired_width(f32::INFINITY);
            // However much is pasted, the verdict below stays in sight.
            let area =
                ScrollArea::vertical().id_salt(name).max_height(72.0).min_scrolled_height(0.0);
            area.show(ui, |ui| ui.add(edit).named(name));
        };
        text(ui, "paste", &mut self.matrix, 3, "A projection, a view, PV or K, in any form");
        text(ui, "paste view", &mut self.view, 2, "And its view or pose, if you have one");
        widgets::grid(ui, "question", |ui| {
            row(ui, "that is a", |ui| {
                widgets::choice(ui, &mut self.is_pose, &[("view", false), ("pose", true)]);
                let menu =
                    ComboBox::from_id_salt("api").selected_text(format!("for {}", self.api.word()));
                menu.show_ui(ui, |ui| widgets::word_choice(ui, &mut self.api))
            });
            row(ui, "size", |ui| text(ui, "paste size", &mut self.size, 1, "1280x720"));
            row(ui, "meant eye", |ui| text(ui, "paste eye", &mut self.eye, 1, "x,y,z"));
            row(ui, "points", |ui| text(ui, "paste points", &mut self.points, 1, "x,y,z; x,y,z"));
        });
    }
}

impl Paste {
    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor<'_>) {
        let before = self.fields.clone();
        self.fields.show(ui);
        if self.fields != before {
            let is_empty =
                self.fields.matrix.trim().is_empty() && self.fields.view.trim().is_empty();
            self.answer = (!is_empty).then(|| explain(&self.fields.question()?));
        }
        let answer = match &self.answer {
            Some(Ok(answer)) => answer,
            Some(Err(cause)) => {
                return drop(ui.colored_label(style::WARNING, format!("{cause:#}.")));
            }
            None => return,
        };
        ui.horizontal(|ui| {
            ui.weak("look through");
            ui.selectable_value(&mut self.through, Through::Camera, "camera");
            ui.selectable_value(&mut self.through, Through::Given, "as given").named("pasted");
            if !answer.findings.is_empty() {
                ui.selectable_value(&mut self.through, Through::Mended, "as mended")
                    .named("mended");
            }
        });
        answer.warnings.iter().for_each(|line| drop(ui.colored_label(style::WARNING, line)));
        answer.summary.iter().for_each(|line| drop(ui.label(line.replace("--", ""))));
        for (title, rows) in
            [("Corrected", answer.corrected), ("Corrected view", answer.corrected_view)]
        {
            let Some(rows) = rows else { continue };
            ui.label(title);
            matrix::show(ui, &rows, |_, _| None);
        }
        if let Some(camera) = answer.mended.camera(editor.session.camera())
            && ui.button("Make it the camera").clicked()
        {
            self.through = Through::Camera;
            editor.apply(Event::set_camera(CameraSpec::of(&camera)));
        }
    }

    /// What the observer draws: the pasted camera, mended if one is looking through that.
    pub fn pasted(&self) -> Option<PastedCamera> {
        let answer = self.answer.as_ref()?.as_ref().ok()?;
        let look = if self.through == Through::Mended { answer.mended } else { answer.given };
        (answer.role != Role::Unknown).then_some(look)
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
