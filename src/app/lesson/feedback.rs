//! Computes the feedback on a task: its status, and the response to the learner's answer.
//!
//! The window and the site both display these results, so a task behaves the same in both.
//!
//! A task can have a *question* to answer, or a *condition*: a formula that the learner must make
//! true, for example by moving a slider.

use super::article::Article;
use super::state::StepState;
use super::task::{Answer, Choice, NumberQuestion, Question};
use crate::formula::{Value, format_live_number};

/// Whether the learner has solved the step's task, either since the step was opened or earlier.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TaskStatus {
    Unsolved,
    /// The task was solved earlier, and the learner has pressed Reset to try it again.
    Retrying,
    Solved,
}

/// The line above a task, which says what kind of task it is and whether it is solved.
pub struct TaskHeading {
    pub label: &'static str,
    pub icon: Option<TaskIcon>,
    /// Whether the label reports a success.
    pub is_success: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TaskIcon {
    EmptyCircle,
    Tick,
}

impl TaskStatus {
    /// Returns the status when a step is opened, or when it is reset if `is_reset` is true.
    pub fn at_start(was_solved: bool, is_reset: bool) -> Self {
        match (was_solved, is_reset) {
            (false, _) => Self::Unsolved,
            (true, true) => Self::Retrying,
            (true, false) => Self::Solved,
        }
    }

    /// Sets the status to `Solved` if the task is done, and shows the solution of a solved
    /// question. Returns whether the status has changed.
    ///
    /// A condition cannot solve the task while the pointer is held down. Otherwise, dragging a
    /// slider from one end to the other would solve the task when the slider passes the right
    /// value.
    pub fn update(&mut self, state: &mut StepState, is_pointer_down: bool) -> bool {
        let is_newly_solved = *self != Self::Solved && !is_pointer_down && state.is_task_done();
        if is_newly_solved {
            *self = Self::Solved;
        }
        // A step with the `mistake` key shows a camera with a deliberate error, and asks a question
        // about the cause. Such a step can also have a condition. Making the condition true does
        // not answer the question, so it must not reveal the solution.
        if *self == Self::Solved && !has_condition(state) {
            state.reveal_solution();
        }
        is_newly_solved
    }

    pub fn heading(self, state: &StepState) -> TaskHeading {
        let (label, icon) = if !state.step().has_checked_task() {
            ("Try it", None)
        } else if self == Self::Solved && has_condition(state) && !state.is_task_done() {
            // A solved task stays solved, but its sliders may have been moved or reset since then.
            ("Solved earlier", Some(TaskIcon::Tick))
        } else if self == Self::Solved || state.is_task_done() {
            ("Solved", Some(TaskIcon::Tick))
        } else if self == Self::Retrying {
            ("Solved before. Try it again", Some(TaskIcon::Tick))
        } else if has_condition(state) {
            ("Your task", Some(TaskIcon::EmptyCircle))
        } else {
            ("Question", Some(TaskIcon::EmptyCircle))
        };
        TaskHeading { label, icon, is_success: self == Self::Solved || state.is_task_done() }
    }
}

fn has_condition(state: &StepState) -> bool {
    state.step().task.as_ref().is_some_and(|task| task.done.is_some())
}

/// How one choice of a question is displayed.
#[derive(Clone, Copy)]
pub struct ChoiceFeedback {
    /// The choice is correct, and the question has been answered.
    pub is_found: bool,
    /// The choice is wrong, and the learner has selected it at some time.
    pub is_mistake: bool,
    pub is_last_attempt: bool,
    pub is_dimmed: bool,
}

impl ChoiceFeedback {
    /// Returns the feedback for `choice`, which has the given `index` in the step's question.
    pub fn new(state: &StepState, index: usize, choice: &Choice) -> Self {
        let attempts = state.attempts();
        let is_answered = state.markers().is_answered;
        let is_found = is_answered && choice.is_correct;
        let is_mistake = !choice.is_correct && attempts.has_tried(index);
        let is_last_attempt =
            attempts.last().is_some_and(|last| last.answer == Answer::Choice(index));
        let is_dimmed = !is_found && !is_last_attempt && (is_answered || is_mistake);
        Self { is_found, is_mistake, is_last_attempt, is_dimmed }
    }
}

/// Returns the sentence that says whether the last answer was right, if there has been an answer.
pub fn verdict(state: &StepState) -> Option<String> {
    let attempt = state.attempts().last()?;
    Some(match attempt.answer {
        _ if attempt.is_correct => "Correct.".to_owned(),
        Answer::Choice(_) => "That is not right. Try again.".to_owned(),
        Answer::Number(typed) => format!("{} is not right. Try again.", format_number(typed)),
    })
}

/// Returns the author's reply to the last answer. If the question was solved before the step was
/// last opened, the result is the reply to the correct choice.
pub fn reply(state: &StepState) -> Option<&Article> {
    let question = state.step().question()?;
    if let Some(attempt) = state.attempts().last() {
        return attempt.reply(question);
    }
    let Question::Choice(choices) = question else { return None };
    let correct = choices.iter().find(|choice| choice.is_correct)?;
    (state.markers().is_answered && !correct.reply.is_empty()).then_some(&correct.reply)
}

/// Returns the number to display as the right answer.
///
/// The answer may depend on a slider that has moved since the learner answered, so the result is
/// the number that the learner typed. If the typed number is not known, the result is the answer
/// for the initial values of the sliders.
pub fn right_number(state: &StepState, question: &NumberQuestion) -> String {
    if let Some(attempt) = state.attempts().last()
        && attempt.is_correct
        && let Answer::Number(typed) = attempt.answer
    {
        return format_number(typed);
    }
    let value = state.initial().evaluator().evaluate(&question.answer).and_then(Value::number);
    format_number(value.unwrap_or(f64::NAN))
}

fn format_number(value: f64) -> String {
    format_live_number(value, Some(6)).replace('-', "−")
}
