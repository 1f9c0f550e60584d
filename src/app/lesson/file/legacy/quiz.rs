//! Creates the default multiple-choice question for a step that has the key `mistake` but no
//! question of its own.
//!
//! That key puts a deliberate error into the camera's matrices, such as a flipped y axis. The
//! question asks the learner to identify the error. The texts of the choices are in `quiz.toml`.

use anyhow::Result;

use crate::lesson::article::Article;
use crate::lesson::mistake::Mistake;
use crate::lesson::prose::Prose;
use crate::lesson::step::Step;
use crate::lesson::task::{Choice, Question};
use crate::scene::file::table::{Field, TomlFile};
use crate::text::NamedEnum;

/// Adds a question that asks which mistake the camera has. Does nothing if the step has no
/// `mistake`, or already has a question.
pub fn add_default_quiz(step: &mut Step) -> Result<()> {
    let Some(answer) = step.setup.markers.mistake else { return Ok(()) };
    if step.question().is_some() {
        return Ok(());
    }
    let file = TomlFile::parse(include_str!("quiz.toml"), "quiz.toml")?;
    let mut choices = Vec::new();
    for mistake in shuffled_mistakes(step) {
        let texts = file.root().required(mistake.name(), Field::any_table)?;
        let text = |key| texts.required(key, Field::text).map(Prose::literal);
        let is_correct = mistake == answer;
        let reply = Article::from(text(if is_correct { "fix" } else { "symptom" })?);
        choices.push(Choice { label: text("label")?, is_correct, reply });
    }
    step.task.get_or_insert_default().question = Some(Question::Choice(choices));
    Ok(())
}

/// Returns all kinds of mistake, shuffled with the text of the step as the seed.
///
/// The position of a choice therefore does not reveal the answer, and the order is the same on
/// every visit.
fn shuffled_mistakes(step: &Step) -> Vec<Mistake> {
    let paragraphs = step.prose.elements.iter().filter_map(|element| element.prose());
    let bytes = paragraphs.chain([&step.title]).flat_map(|prose| prose.plain.bytes());
    let mut seed: usize = bytes.map(usize::from).sum();
    let mut remaining = Mistake::variants();
    let mut shuffled = Vec::new();
    while !remaining.is_empty() {
        let count = remaining.len();
        let (_, mistake) = remaining.remove(seed % count);
        shuffled.push(mistake);
        seed /= count;
    }
    shuffled
}
