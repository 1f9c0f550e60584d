//! The widgets with which the learner answers a question, and the feedback on the last answer.
//!
//! A question either has multiple choices, or asks the learner to type a number. A *reply* is a
//! text that the lesson's author wrote for one particular answer, for example to explain a common
//! error.

use egui::{Button, CursorIcon, Key, Sense, StrokeKind, TextEdit, Ui, Vec2, pos2, vec2};

use super::article::{ArticleView, add_gap};
use super::context::FrameContext;
use super::icons;
use crate::lesson::feedback::{self, ChoiceFeedback};
use crate::lesson::prose::Prose;
use crate::lesson::task::{Answer, Choice, Question};
use crate::lesson::{MAX_TYPED_LENGTH, parse_typed_number};
use crate::ui::widgets::{Landmark, add_block};
use crate::ui::{style, typeset};

/// The space between the text of a choice and its border.
const CHOICE_PADDING: Vec2 = vec2(12.0, 9.0);

#[derive(Default)]
pub struct QuestionView {
    typed: String,
    /// The reason why the typed text is not a number.
    error: Option<String>,
    has_new_error: bool,
}

impl QuestionView {
    /// Shows the choices or the input field. Returns the answer if the learner has submitted one in
    /// this frame.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        question: &Question,
        context: FrameContext<'_>,
    ) -> Option<Answer> {
        match question {
            Question::Choice(choices) => show_choices(ui, choices, context),
            Question::Number(question) if context.state.markers().is_answered => {
                let text = format!("Answer: {}", feedback::right_number(context.state, question));
                add_block(ui, context.typesetter.colored(style::SUCCESS).text(&text));
                None
            }
            Question::Number(_) => self.show_number_field(ui, context),
        }
    }

    /// Shows whether the last answer was right, followed by the author's reply to it.
    pub fn show_reply(&self, ui: &mut Ui, articles: &mut ArticleView, context: FrameContext<'_>) {
        let verdict = self.error.clone().or_else(|| feedback::verdict(context.state));
        let reply = if self.error.is_some() { None } else { feedback::reply(context.state) };
        if verdict.is_some() || reply.is_some() {
            add_gap(ui, context);
        }
        if let Some(verdict) = &verdict {
            let is_correct = context.state.attempts().is_solved();
            let color = if is_correct { style::SUCCESS } else { style::WARNING };
            let typesetter = context.typesetter.colored(color);
            let text = Prose::literal(verdict);
            add_block(ui, typeset::paragraph(&typesetter, &text, ui.available_width()));
        }
        if let Some(reply) = reply {
            if verdict.is_some() {
                ui.add_space(0.5 * context.typesetter.size);
            }
            articles.show(ui, reply, context);
        }
    }

    /// Returns whether text that is not a number has been submitted since the last call.
    pub fn take_new_error(&mut self) -> bool {
        std::mem::take(&mut self.has_new_error)
    }

    fn show_number_field(&mut self, ui: &mut Ui, context: FrameContext<'_>) -> Option<Answer> {
        let row = ui.horizontal(|ui| {
            let field = TextEdit::singleline(&mut self.typed)
                .id_salt("answer")
                .hint_text("Type a number")
                .char_limit(MAX_TYPED_LENGTH)
                .margin(vec2(8.0, 5.0) * context.scale)
                .desired_width(150.0 * context.scale);
            let field = ui.add(field).landmark("answer");
            let has_pressed_enter =
                field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if has_pressed_enter {
                // Keep the keyboard focus in the field. Otherwise, typing another answer would
                // trigger the camera's shortcuts.
                field.request_focus();
            }
            ui.add(Button::new("Check")).landmark("Check").clicked() || has_pressed_enter
        });
        if !row.inner {
            return None;
        }
        let parsed = parse_typed_number(&self.typed);
        self.error = parsed.as_ref().err().map(ToString::to_string);
        self.has_new_error = self.error.is_some();
        parsed.ok().map(Answer::Number)
    }
}

fn show_choices(ui: &mut Ui, choices: &[Choice], context: FrameContext<'_>) -> Option<Answer> {
    let mut answer = None;
    for (index, choice) in choices.iter().enumerate() {
        if index > 0 {
            ui.add_space(7.0 * context.scale);
        }
        if show_choice(ui, index, choice, context) {
            answer = Some(Answer::Choice(index));
        }
    }
    answer
}

/// Shows one choice, and returns whether the learner has selected it.
fn show_choice(ui: &mut Ui, index: usize, choice: &Choice, context: FrameContext<'_>) -> bool {
    let is_answered = context.state.markers().is_answered;
    let ChoiceFeedback { is_found, is_mistake, is_last_attempt, is_dimmed } =
        ChoiceFeedback::new(context.state, index, choice);

    let padding = CHOICE_PADDING * context.scale;
    let color = if is_dimmed { style::FAINT } else { context.typesetter.color };
    let typesetter = context.typesetter.scaled(0.95).colored(color);
    // The space for a tick or a cross is always reserved, so that the text never moves.
    let icon_width = icons::WIDTH * typesetter.size;
    let label_width = ui.available_width() - 2.0 * padding.x - icon_width;
    let label = typeset::paragraph(&typesetter, &choice.label, label_width);

    // A wrong choice can be selected again, so that its reply can be read again.
    let sense = if is_answered { Sense::hover() } else { Sense::click() };
    let size = vec2(ui.available_width(), label.size().y + 2.0 * padding.y);
    let (rect, response) = ui.allocate_exact_size(size, sense);
    // Hovering does not colour the border. After a click, the text scrolls, and another choice may
    // move under the pointer. That choice must not look selected.
    let (fill, border) = if is_found {
        (style::SUCCESS.gamma_multiply(0.15), style::SUCCESS)
    } else if is_last_attempt {
        (style::WARNING.gamma_multiply(0.1), style::WARNING)
    } else if !is_answered && response.has_focus() {
        (style::POPUP, style::VOLUME)
    } else if is_dimmed {
        (style::PANEL, style::GRID)
    } else if response.hovered() {
        (style::POPUP, style::GRID_AXIS)
    } else {
        (style::POPUP, style::POPUP)
    };
    ui.painter().rect(rect, 5.0 * context.scale, fill, (1.0, border), StrokeKind::Inside);
    let icon_origin = pos2(rect.right() - icon_width, rect.top() + padding.y + label.ascent);
    context.links.paint_label(ui, label, rect.min + padding);
    if is_found {
        icons::tick(&typesetter.colored(style::SUCCESS)).paint(ui.painter(), icon_origin);
    } else if is_mistake {
        icons::cross(&typesetter.colored(style::WARNING)).paint(ui.painter(), icon_origin);
    }

    let response = response.landmark(&format!("choice {}", index + 1));
    !is_answered && response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
