//! The definition of a step's task, which is what the learner is asked to do.
//!
//! A task can be a suggestion that is not checked, a condition that the learner must make true, or
//! a question. A question is either a multiple choice or asks for a number.

use super::article::Article;
use super::prose::Prose;
use crate::formula::{Evaluator, Formula, Value};

/// If a question has no `tolerance`, a typed number may differ from the correct answer by this
/// fraction of the correct answer.
const DEFAULT_RELATIVE_TOLERANCE: f64 = 0.01;
/// This much is added to every tolerance, so that a rounding error never rejects a right answer.
const ROUNDING_TOLERANCE: f64 = 1e-9;

/// A task that has neither a condition nor a question is only a suggestion.
#[derive(Clone, Debug, Default)]
pub struct Task {
    pub instruction: Article,
    /// The condition that completes the task.
    pub done: Option<Formula>,
    /// The question to answer.
    ///
    /// A task normally has a condition or a question, but not both. The exception is a step with
    /// the `mistake` key, which breaks the camera on purpose and adds a standard question about the
    /// cause. If that step also has a condition, the condition decides whether the task is done.
    pub question: Option<Question>,
    /// Text that is shown when the learner asks for it.
    pub hint: Article,
    /// Text that is shown once the task is solved.
    pub explanation: Article,
}

#[derive(Clone, Debug)]
pub enum Question {
    /// At least one of the choices is correct.
    Choice(Vec<Choice>),
    Number(NumberQuestion),
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub label: Prose,
    pub is_correct: bool,
    /// Text that is shown after the learner has selected this choice.
    pub reply: Article,
}

#[derive(Clone, Debug)]
pub struct NumberQuestion {
    pub answer: Formula,
    /// The largest accepted difference between the typed number and the answer.
    pub tolerance: Option<f64>,
    /// Expected wrong answers, each with its own reply.
    pub wrong_answers: Vec<WrongAnswer>,
}

#[derive(Clone, Debug)]
pub struct WrongAnswer {
    pub answer: Formula,
    pub reply: Article,
}

/// The learner's response to a question.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    /// The index of a choice, counting from 0.
    Choice(usize),
    Number(f64),
}

impl Task {
    /// Returns whether the program can tell when the task is solved.
    pub fn is_checked(&self) -> bool {
        self.done.is_some() || self.question.is_some()
    }

    /// Returns all text of the task without markup, one string for each paragraph.
    pub fn plain_paragraphs(&self, evaluator: &Evaluator<'_>) -> Vec<String> {
        let mut paragraphs = self.instruction.plain_paragraphs(evaluator);
        let labelled = |label: &str, article: &Article| {
            let mut paragraphs = article.plain_paragraphs(evaluator);
            if let Some(first) = paragraphs.first_mut() {
                *first = format!("{label}: {first}");
            }
            paragraphs
        };
        match &self.question {
            Some(Question::Choice(choices)) => {
                for choice in choices {
                    paragraphs.push(format!("Choice: {}", choice.label.plain_text(evaluator)));
                    paragraphs.extend(labelled("Reply", &choice.reply));
                }
            }
            Some(Question::Number(question)) => {
                for wrong in &question.wrong_answers {
                    paragraphs.extend(labelled("Reply to a wrong answer", &wrong.reply));
                }
            }
            None => {}
        }
        paragraphs.extend(labelled("Hint", &self.hint));
        paragraphs.extend(labelled("Explanation", &self.explanation));
        paragraphs
    }
}

impl NumberQuestion {
    /// Returns whether `typed` is close enough to the current value of `expected`.
    pub fn matches(&self, typed: f64, expected: &Formula, evaluator: &Evaluator<'_>) -> bool {
        let expected = evaluator.evaluate(expected).and_then(Value::number);
        expected.is_ok_and(|expected| self.is_close(typed, expected))
    }

    /// Returns whether the difference between the two numbers is within the tolerance.
    pub fn is_close(&self, typed: f64, expected: f64) -> bool {
        let tolerance = self.tolerance.unwrap_or(DEFAULT_RELATIVE_TOLERANCE * expected.abs());
        let rounding = ROUNDING_TOLERANCE * expected.abs().max(1.0);
        expected.is_finite() && (typed - expected).abs() <= tolerance + rounding
    }
}
