//! Describes a figure in words, for readers who cannot see it.

use crate::lesson::StepState;
use crate::lesson::figure::MarkKind;
use crate::ui::figure::shows_picture;

/// The description of a figure lists at most this many of its labels.
const MAX_DESCRIBED_LABELS: usize = 12;

/// Returns the text alternative of a step's figure.
pub fn description(state: &StepState) -> String {
    let step = state.step();
    let evaluator = state.evaluator();
    let title = step.title.plain_text(&evaluator);
    let subject = if title.is_empty() {
        format!("step {}", step.index + 1)
    } else {
        format!("“{title}”")
    };
    let Some(figure) = &step.figure else { return format!("The camera's image for {subject}.") };

    let kind = if figure.view.is_flat() { "diagram" } else { "3D diagram" };
    let mut sentences = vec![format!("A {kind} for {subject}")];
    if !figure.caption.is_empty() {
        sentences.push(figure.caption.plain_text(&evaluator).trim_end_matches('.').to_owned());
    }
    let mut contents: Vec<String> = Vec::new();
    for mark in figure.marks.iter().filter(|mark| mark.place(&evaluator, 0).is_some()) {
        let name = match mark.kind {
            _ if !mark.label.is_empty() => mark.label.plain_text(&evaluator),
            MarkKind::Camera => "a camera".to_owned(),
            MarkKind::Volume => "a view volume".to_owned(),
            MarkKind::Scene => "the scene".to_owned(),
            _ => continue,
        };
        if contents.len() < MAX_DESCRIBED_LABELS && !contents.contains(&name) {
            contents.push(name);
        }
    }
    if !contents.is_empty() {
        sentences.push(format!("It shows: {}", contents.join("; ")));
    }
    if shows_picture(step) {
        sentences.push("The camera's image is below it".to_owned());
    }
    sentences.join(". ") + "."
}
