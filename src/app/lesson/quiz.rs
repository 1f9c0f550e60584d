//! A step with a broken camera: the learner guesses the cause, and `explain` answers.

use egui::{RichText, Ui};

use crate::explain::{Question, explain};
use crate::figure::style;
use crate::figure::widgets::Places;
use crate::report::rows;
use crate::scene::step::{Mistake, Traced};
use crate::session::Session;
use crate::text::Words;

const LABELS: [&str; 4] = ["Wrong depth range", "Mixed hands", "Not inverted", "Flipped y"];

#[derive(Default)]
pub struct Guess {
    /// Whether the guess was right, and what `explain` said.
    answer: Option<(bool, String)>,
}

impl Guess {
    pub fn is_answered(&self) -> bool {
        self.answer.is_some()
    }

    pub fn verdict(&self) -> Option<bool> {
        self.answer.as_ref().map(|answer| answer.0)
    }

    pub fn show_buttons(
        &mut self,
        ui: &mut Ui,
        mistake: Mistake,
        session: &Session,
        traced: Option<Traced>,
        places: &mut Places,
    ) {
        for ((code, _), label) in Mistake::words().into_iter().zip(LABELS) {
            let response = ui.button(label);
            places.mark(code, &response);
            if response.clicked() {
                let (found, message) = diagnose(mistake, session, traced);
                self.answer = Some((found == code, message));
            }
        }
    }

    pub fn show_answer(&self, ui: &mut Ui) {
        if let Some((right, message)) = &self.answer {
            let (verdict, color) =
                if *right { ("Right.", style::HEIGHT) } else { ("Not that.", style::WARNING) };
            ui.label(
                RichText::new(format!("{verdict} The picture is now mended, and explain says:"))
                    .color(color)
                    .size(14.0),
            );
            ui.label(RichText::new(message).size(14.0));
        }
    }
}

/// The code and the message of `explain`'s first finding. It is told no more than a user could tell it.
pub fn diagnose(mistake: Mistake, session: &Session, traced: Option<Traced>) -> (String, String) {
    let (camera, objects) = (session.camera(), &session.scene().objects);
    let [matrix, view] = mistake.matrices(camera).map(|matrix| Some(format!("{:?}", rows(matrix))));
    let point = traced.map_or(camera.pose().target(), |traced| traced.world(objects).truncate());
    let question = Question {
        matrix,
        view,
        eye: Some(camera.pose().eye()),
        points: vec![point],
        ..Question::default()
    };
    match explain(&question).ok().and_then(|answer| answer.findings.into_iter().next()) {
        Some(finding) => (
            serde_json::json!(finding.code).as_str().unwrap_or_default().to_owned(),
            finding.message,
        ),
        None => (
            String::new(),
            "From here the numbers show nothing wrong. Press R, and guess again.".to_owned(),
        ),
    }
}
