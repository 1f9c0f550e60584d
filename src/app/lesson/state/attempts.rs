//! Checks and remembers the learner's answers to the question of a step.

use anyhow::{Result, bail, ensure};

use crate::formula::Evaluator;
use crate::lesson::article::Article;
use crate::lesson::task::{Answer, Question};

#[derive(Clone, Default)]
pub struct Attempts {
    /// The index of each choice that has been selected.
    tried_choices: Vec<usize>,
    last: Option<Attempt>,
}

/// One answer, and the result of checking it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Attempt {
    pub answer: Answer,
    pub is_correct: bool,
    /// The index of the choice or the wrong answer that provides the reply text.
    reply_index: Option<usize>,
}

impl Attempts {
    /// Checks and records an answer. Answers after the correct one are ignored.
    ///
    /// Returns an error if the answer is of the wrong kind, or selects a choice that does not
    /// exist.
    pub fn add(
        &mut self,
        question: &Question,
        answer: Answer,
        evaluator: &Evaluator<'_>,
    ) -> Result<()> {
        let attempt = check(question, answer, evaluator)?;
        if self.is_solved() {
            return Ok(());
        }
        if let Answer::Choice(index) = answer
            && !self.has_tried(index)
        {
            self.tried_choices.push(index);
        }
        self.last = Some(attempt);
        Ok(())
    }

    pub fn last(&self) -> Option<Attempt> {
        self.last
    }

    pub fn has_tried(&self, choice: usize) -> bool {
        self.tried_choices.contains(&choice)
    }

    pub fn is_solved(&self) -> bool {
        self.last.is_some_and(|attempt| attempt.is_correct)
    }
}

impl Attempt {
    /// Returns the author's reply to this answer, if there is one.
    pub fn reply(self, question: &Question) -> Option<&Article> {
        let index = self.reply_index?;
        let reply = match question {
            Question::Choice(choices) => &choices[index].reply,
            Question::Number(question) => &question.wrong_answers[index].reply,
        };
        (!reply.is_empty()).then_some(reply)
    }
}

fn check(question: &Question, answer: Answer, evaluator: &Evaluator<'_>) -> Result<Attempt> {
    match (question, answer) {
        (Question::Choice(choices), Answer::Choice(index)) => {
            let count = choices.len();
            ensure!(
                index < count,
                "there is no choice {}; choose one from 1 to {count}",
                index + 1
            );
            Ok(Attempt { answer, is_correct: choices[index].is_correct, reply_index: Some(index) })
        }
        (Question::Number(question), Answer::Number(typed)) => {
            if question.matches(typed, &question.answer, evaluator) {
                return Ok(Attempt { answer, is_correct: true, reply_index: None });
            }
            let mut wrong_answers = question.wrong_answers.iter();
            let reply_index =
                wrong_answers.position(|wrong| question.matches(typed, &wrong.answer, evaluator));
            Ok(Attempt { answer, is_correct: false, reply_index })
        }
        (Question::Choice(_), Answer::Number(_)) => {
            bail!("this question is a multiple choice; use `choice` instead of `value`")
        }
        (Question::Number(_), Answer::Choice(_)) => {
            bail!("this question asks for a number; use `value` instead of `choice`")
        }
    }
}
