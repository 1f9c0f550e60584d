//! The paste box: `explain` in the panel, and a look through what was pasted.

use anyhow::{Result, anyhow};
use egui::{TextEdit, Ui};
use orbitlens::camera::Camera;

use crate::explain::{Explanation, Look, Question, explain};
use crate::figure::widgets::{self, Places, row};
use crate::figure::{matrices, style};
use crate::report::Api;
use crate::text::{Words, values};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Through {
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
        let given = |text: &String| Some(text.clone()).filter(|text| !text.trim().is_empty());
        let points =
            self.points.split(';').filter(|one| !one.trim().is_empty()).map(values::vector);
        Ok(Question {
            matrix: given(&self.matrix),
            view: given(&self.view),
            is_pose: self.is_pose,
            api: self.api,
            size: given(&self.size)
                .map(|text| values::size(&text))
                .transpose()
                .map_err(|cause| anyhow!("size: {cause}"))?
                .map(|size| size.as_dvec2()),
            eye: given(&self.eye)
                .map(|text| values::vector(&text))
                .transpose()
                .map_err(|cause| anyhow!("eye: {cause}"))?,
            points: points.collect::<Result<_, _>>().map_err(|cause| anyhow!("points: {cause}"))?,
        })
    }

    fn show(&mut self, ui: &mut Ui, places: &mut Places) {
        let mut text =
            |ui: &mut Ui, name: &'static str, text: &mut String, rows: usize, hint: &str| {
                let editor =
                    if rows > 1 { TextEdit::multiline(text) } else { TextEdit::singleline(text) };
                let editor =
                    editor.font(egui::TextStyle::Monospace).char_limit(10_000).hint_text(hint);
                places.mark(name, &ui.add(editor.desired_rows(rows).desired_width(f32::INFINITY)));
            };
        text(ui, "paste", &mut self.matrix, 3, "A projection, a view, PV or K, in any form");
        text(ui, "paste view", &mut self.view, 2, "And its view or pose, if you have one");
        widgets::grid(ui, "question", |ui| {
            row(ui, "that is a", |ui| {
                widgets::choice(ui, &mut self.is_pose, &[("view", false), ("pose", true)]);
                egui::ComboBox::from_id_salt("api")
                    .selected_text(format!("for {}", self.api.word()))
                    .show_ui(ui, |ui| widgets::word_choice(ui, &mut self.api));
            });
            row(ui, "size", |ui| text(ui, "paste size", &mut self.size, 1, "1280x720"));
            row(ui, "meant eye", |ui| text(ui, "paste eye", &mut self.eye, 1, "x,y,z"));
            row(ui, "points", |ui| text(ui, "paste points", &mut self.points, 1, "x,y,z; x,y,z"));
        });
    }
}

impl Paste {
    /// Returns a camera if the user chose to take it as their own.
    pub fn show(&mut self, ui: &mut Ui, camera: &Camera, places: &mut Places) -> Option<Camera> {
        let before = self.fields.clone();
        self.fields.show(ui, places);
        if self.fields != before {
            let is_empty =
                self.fields.matrix.trim().is_empty() && self.fields.view.trim().is_empty();
            self.answer = (!is_empty).then(|| explain(&self.fields.question()?));
        }
        let explanation =
            self.answer.as_ref()?.as_ref().map_err(|cause| ui.weak(format!("{cause:#}."))).ok()?;
        ui.horizontal(|ui| {
            ui.weak("look through");
            ui.selectable_value(&mut self.through, Through::Camera, "camera");
            places.mark(
                "pasted",
                &ui.selectable_value(&mut self.through, Through::Given, "as given"),
            );
            if !explanation.findings.is_empty() {
                places.mark(
                    "mended",
                    &ui.selectable_value(&mut self.through, Through::Mended, "as mended"),
                );
            }
        });
        explanation.summary.iter().for_each(|line| drop(ui.label(line.replace("--", ""))));
        explanation
            .warnings
            .iter()
            .for_each(|warning| drop(ui.colored_label(style::WARNING, warning)));
        for (title, corrected) in
            [("Corrected", &explanation.corrected), ("Corrected view", &explanation.corrected_view)]
        {
            if let Some(corrected) = corrected {
                ui.label(title);
                matrices::grid(ui, corrected, |_, _, _, _| {});
            }
        }
        let taken =
            explanation.mended.camera(camera).filter(|_| ui.button("Make it the camera").clicked());
        taken.inspect(|_| self.through = Through::Camera)
    }

    /// What the observer draws: the pasted camera, mended if one is looking through that.
    pub fn pasted(&self) -> Option<Look> {
        let explanation = self
            .answer
            .as_ref()?
            .as_ref()
            .ok()
            .filter(|found| found.role != crate::explain::Role::Unknown)?;
        Some(if self.through == Through::Mended { explanation.mended } else { explanation.given })
    }

    /// What takes the camera's place in the picture, and its caption.
    pub fn through(&self) -> Option<(Look, &'static str)> {
        let caption = if self.through == Through::Mended {
            "Through the mended camera"
        } else {
            "Through the camera as given"
        };
        self.pasted().filter(|_| self.through != Through::Camera).map(|look| (look, caption))
    }
}
