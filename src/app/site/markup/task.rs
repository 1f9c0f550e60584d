//! Writes the task of a step, with its question, its hint and its feedback.
//!
//! The page always contains the task's explanation and the feedback text for every possible answer.
//! These texts are hidden until they are needed. A browser's translation feature can therefore
//! translate them together with the rest of the page.

use super::context::StepContext;
use super::prose::TextWriter;
use crate::formula::Formula;
use crate::lesson::MAX_TYPED_LENGTH;
use crate::lesson::article::Article;
use crate::lesson::feedback::{self, ChoiceFeedback, TaskHeading, TaskIcon, TaskStatus};
use crate::lesson::task::{Choice, NumberQuestion, Question, Task};
use crate::site::html::{Html, Tag};

pub fn write_task(html: &mut Html, task: &Task, context: &StepContext<'_>, text: &TextWriter<'_>) {
    let is_solved = context.status == TaskStatus::Solved;
    let TaskHeading { label, icon, is_success } = context.status.heading(context.state);
    let icon_name = icon.map(|icon| if icon == TaskIcon::Tick { "tick" } else { "circle" });
    html.element(Tag::new("div").class("task").live_flag("data-solved", is_solved), |html| {
        let heading = Tag::new("p")
            .class("task-heading")
            .live_attribute("data-icon", icon_name)
            .live_flag("data-success", is_success);
        html.text_element(heading.attribute("aria-live", "polite").live_content(), label);
        text.article(html, &task.instruction);
        match &task.question {
            Some(Question::Choice(choices)) => write_choices(html, choices, context, text),
            Some(Question::Number(question)) => write_number_field(html, question, context),
            None => {}
        }
        if task.is_checked() {
            write_feedback(html, task, context, text);
        }
        if !task.hint.is_empty() {
            html.element(
                Tag::new("details").class("hint").live_flag("hidden", is_solved),
                |html| {
                    html.text_element("summary", "Hint");
                    text.article(html, &task.hint);
                },
            );
        }
        if !context.is_live {
            html.without_parts(|html| write_solution(html, task, context, text));
        }
    });
}

fn write_choices(
    html: &mut Html,
    choices: &[Choice],
    context: &StepContext<'_>,
    text: &TextWriter<'_>,
) {
    let is_answered = context.state.markers().is_answered;
    html.element(Tag::new("ul").class("choices"), |html| {
        for (index, choice) in choices.iter().enumerate() {
            let feedback = ChoiceFeedback::new(context.state, index, choice);
            let result = match feedback {
                ChoiceFeedback { is_found: true, .. } => Some("right"),
                ChoiceFeedback { is_mistake: true, .. } => Some("wrong"),
                _ => None,
            };
            // After the question is answered, the button gets `aria-disabled` instead of
            // `disabled`, because a `disabled` button would lose the keyboard focus.
            let button = Tag::new("button")
                .attribute("type", "button")
                .attribute("data-action", "choose")
                .attribute("data-index", index)
                .live_attribute("data-result", result)
                .live_attribute("aria-disabled", is_answered.then_some(true))
                .live_flag("data-dimmed", feedback.is_dimmed)
                .live_flag("disabled", !context.is_live);
            html.element("li", |html| {
                html.element(button, |html| text.inside_control().prose(html, &choice.label));
            });
        }
    });
}

fn write_number_field(html: &mut Html, question: &NumberQuestion, context: &StepContext<'_>) {
    let is_answered = context.state.markers().is_answered;
    let right_number = is_answered.then(|| feedback::right_number(context.state, question));
    // The field has no numeric `inputmode`, because some numeric on-screen keyboards lack a minus
    // sign.
    let field = Tag::new("input")
        .attribute("type", "text")
        .attribute("name", "answer")
        .attribute("placeholder", "Type a number")
        .attribute("aria-label", "Your answer")
        .attribute("maxlength", MAX_TYPED_LENGTH)
        .attribute("autocomplete", "off")
        .attribute("autocapitalize", "off")
        .attribute("spellcheck", false)
        .live_attribute("value", right_number)
        .live_flag("readonly", is_answered)
        .live_flag("disabled", !context.is_live);
    let button = Tag::new("button")
        .live_attribute("aria-disabled", is_answered.then_some(true))
        .live_flag("disabled", !context.is_live);
    html.element(Tag::new("form").class("answer"), |html| {
        html.void_element(field);
        html.text_element(button, "Check");
    });
}

fn write_feedback(html: &mut Html, task: &Task, context: &StepContext<'_>, text: &TextWriter<'_>) {
    let state = context.state;
    let verdict = context.answer_error.map(str::to_owned).or_else(|| feedback::verdict(state));
    let shown_reply = if context.answer_error.is_some() { None } else { feedback::reply(state) };
    let write_text = |html: &mut Html, class: &str, article: &Article, is_shown: bool| {
        if !article.is_empty() {
            let tag = Tag::new("div").class(class).live_flag("hidden", !is_shown);
            html.element(tag, |html| text.article(html, article));
        }
    };
    html.element(Tag::new("div").class("feedback").attribute("aria-live", "polite"), |html| {
        let tag =
            Tag::new("p").class("verdict").live_flag("data-right", state.attempts().is_solved());
        html.text_element(tag.live_content(), verdict.as_deref().unwrap_or_default());
        for reply in replies(task) {
            let is_shown = shown_reply.is_some_and(|shown| std::ptr::eq(shown, reply));
            write_text(html, "reply", reply, is_shown);
        }
        write_text(html, "explanation", &task.explanation, context.status == TaskStatus::Solved);
    });
}

/// Returns all feedback texts ("replies") that the lesson's author has written for specific
/// answers.
fn replies(task: &Task) -> Vec<&Article> {
    match &task.question {
        Some(Question::Choice(choices)) => choices.iter().map(|choice| &choice.reply).collect(),
        Some(Question::Number(question)) => {
            question.wrong_answers.iter().map(|wrong| &wrong.reply).collect()
        }
        None => Vec::new(),
    }
}

/// Writes the answer and its explanation in a collapsed section. The style sheet shows that section
/// only where answers cannot be checked, for example in print.
fn write_solution(html: &mut Html, task: &Task, context: &StepContext<'_>, text: &TextWriter<'_>) {
    if !task.is_checked() || (task.question.is_none() && task.explanation.is_empty()) {
        return;
    }
    html.element(Tag::new("details").class("solution"), |html| {
        html.text_element(
            "summary",
            if task.question.is_some() { "Answer" } else { "Explanation" },
        );
        match &task.question {
            Some(Question::Choice(choices)) => {
                for choice in choices.iter().filter(|choice| choice.is_correct) {
                    html.element(Tag::new("p").class("right-answer"), |html| {
                        text.prose(html, &choice.label);
                    });
                    text.article(html, &choice.reply);
                }
            }
            Some(Question::Number(question)) => {
                let number = feedback::right_number(context.state, question);
                html.text_element(Tag::new("p").class("right-answer"), &number);
            }
            None => {}
        }
        text.article(html, &task.explanation);
        write_wrong_answers(html, task, text);
    });
}

/// Writes each wrong answer for which the author has written feedback, followed by that feedback.
fn write_wrong_answers(html: &mut Html, task: &Task, text: &TextWriter<'_>) {
    let write = |html: &mut Html, reply: &Article, write_answer: &dyn Fn(&mut Html)| {
        if !reply.is_empty() {
            html.element(Tag::new("div").class("wrong-answer"), |html| {
                html.element("p", write_answer);
                text.article(html, reply);
            });
        }
    };
    match &task.question {
        Some(Question::Choice(choices)) => {
            for choice in choices.iter().filter(|choice| !choice.is_correct) {
                write(html, &choice.reply, &|html| text.prose(html, &choice.label));
            }
        }
        Some(Question::Number(question)) => {
            for wrong in &question.wrong_answers {
                let value = Formula::Live(Box::new(wrong.answer.clone()), Some(6));
                write(html, &wrong.reply, &|html| text.formula(html, &value));
            }
        }
        None => {}
    }
}
