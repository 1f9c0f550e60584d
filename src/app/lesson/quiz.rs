//! A step with a broken camera: the learner guesses the cause, and `explain` answers.

use egui::{RichText, Ui};

use crate::explain::{Question, explain};
use crate::figure::style;
use crate::figure::widgets::Named;
use crate::report::rows;
use crate::scene::step::{Mistake, Traced};
use crate::session::Session;
use crate::text::Words;

const LABELS: [&str; 4] = ["Wrong depth range", "Mixed hands", "Not inverted", "Flipped y"];

#[derive(Default)]
pub struct Quiz {
    /// Whether the guess was right, once there is one.
    pub verdict: Option<bool>,
    /// What `explain` said.
    message: String,
}

impl Quiz {
    pub fn show_buttons(
        &mut self,
        ui: &mut Ui,
        mistake: Mistake,
        session: &Session,
        traced: Option<Traced>,
    ) {
        for ((code, _), label) in Mistake::words().into_iter().zip(LABELS) {
            if ui.button(label).named(code).clicked() {
                let (found, message) = diagnose(mistake, session, traced);
                *self = Self { verdict: Some(found == code), message };
            }
        }
    }

    pub fn show_answer(&self, ui: &mut Ui) {
        let is_right = self.verdict == Some(true);
        let (verdict, color) =
            if is_right { ("Right.", style::HEIGHT) } else { ("Not that.", style::WARNING) };
        let line = format!("{verdict} The picture is now mended, and explain says:");
        ui.label(RichText::new(line).color(color).size(14.0));
        ui.label(RichText::new(&self.message).size(14.0));
    }
}

/// The code and the message of `explain`'s first finding. It is told no more than a user could tell it.
pub fn diagnose(mistake: Mistake, session: &Session, traced: Option<Traced>) -> (String, String) {
    let (camera, objects) = (session.camera(), &session.scene().objects);
    let [matrix, view] = mistake.matrices(camera).map(|matrix| Some(format!("{:?}", rows(matrix))));
    let point = traced.map_or(camera.pose().target(), |traced| traced.world(objects).truncate());
    let (eye, points) = (Some(camera.pose().eye()), vec![point]);
    let answer = explain(&Question { matrix, view, eye, points, ..Question::default() });
    let Some(finding) = answer.ok().and_then(|answer| answer.findings.into_iter().next()) else {
        let message = "From here the numbers show nothing wrong. Press R, and guess again.";
        return (String::new(), message.to_owned());
    };
    (serde_json::json!(finding.code).as_str().unwrap_or_default().to_owned(), finding.message)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Source;
    use crate::scene::lessons::LESSONS;
    use crate::session::Event;

    #[test]
    fn explain_names_the_mistake_of_every_step_that_has_one() {
        let mut asked = 0;
        for source in (0..LESSONS.len()).map(Source::Lesson) {
            let mut session = Session::load(source, glam::dvec2(800.0, 600.0)).unwrap();
            for (index, step) in session.loaded().clone().steps.iter().enumerate() {
                let Some(mistake) = step.mistake else { continue };
                session.apply(Event::step(index)).and(session.apply(Event::Settle {})).unwrap();
                assert_eq!(diagnose(mistake, &session, step.trace).0, mistake.word());
                asked += 1;
            }
        }
        assert_eq!(asked, 3);
    }
}
