//! Shows the step's task, with its status, its hint and its explanation.
//!
//! A *task* is something for the learner to do. It can be a question, or an instruction with a
//! condition that the learner must make true, for example by moving a slider. A task with neither
//! is only a suggestion, and is not checked. The hint appears on request, and the explanation
//! appears once the task is solved.

use egui::{Align, Button, Color32, Frame, Ui};

use super::article::{ArticleView, add_gap};
use super::context::{Change, FrameContext};
use super::icons::{empty_circle, tick};
use super::question::QuestionView;
use crate::lesson::feedback::{TaskHeading, TaskIcon, TaskStatus};
use crate::lesson::task::Task;
use crate::ui::style;
use crate::ui::typeset::Block;
use crate::ui::widgets::{Landmark, add_block};

#[derive(Default)]
pub struct TaskView {
    question: QuestionView,
    shows_hint: bool,
    /// Whether the feedback on an answer, the hint or the explanation has just appeared. The page
    /// then scrolls to that text.
    has_new_text: bool,
    /// The status in the previous frame, or `None` in the first frame after the step was opened.
    previous_status: Option<TaskStatus>,
}

impl TaskView {
    /// Shows the task inside a border. Returns the answer if the learner has just submitted one.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        task: &Task,
        articles: &mut ArticleView,
        context: FrameContext<'_>,
    ) -> Option<Change> {
        let is_solved = context.task_status == TaskStatus::Solved;
        let previous_status = self.previous_status.replace(context.task_status);
        if is_solved && previous_status.is_some_and(|status| status != TaskStatus::Solved) {
            self.has_new_text = true;
        }
        let border = if is_solved { style::SUCCESS.gamma_multiply(0.5) } else { style::GRID_AXIS };
        let frame = Frame::new()
            .stroke((1.0, border))
            .corner_radius(7.0 * context.scale)
            .inner_margin(13.0 * context.scale);
        let contents = |ui: &mut Ui| {
            ui.set_width(ui.available_width());
            self.show_contents(ui, task, articles, context)
        };
        frame.show(ui, contents).inner
    }

    fn show_contents(
        &mut self,
        ui: &mut Ui,
        task: &Task,
        articles: &mut ArticleView,
        context: FrameContext<'_>,
    ) -> Option<Change> {
        add_block(ui, heading(context));
        if !task.instruction.is_empty() {
            ui.add_space(0.6 * context.typesetter.size);
            articles.show(ui, &task.instruction, context);
        }
        let mut answer = None;
        if let Some(question) = &task.question {
            add_gap(ui, context);
            answer = self.question.show(ui, question, context);
        }

        let feedback_top = ui.cursor().top();
        if task.question.is_some() {
            self.question.show_reply(ui, articles, context);
        }
        if context.task_status == TaskStatus::Solved {
            if !task.explanation.is_empty() {
                add_gap(ui, context);
                articles.show(ui, &task.explanation, context);
            }
        } else if self.shows_hint {
            add_gap(ui, context);
            add_block(ui, context.typesetter.scaled(0.84).colored(style::NOTE).text("Hint"));
            ui.add_space(0.5 * context.typesetter.size);
            articles.show(ui, &task.hint, context);
        }
        let needs_scrolling = std::mem::take(&mut self.has_new_text);

        let offers_hint = !task.hint.is_empty() && context.task_status != TaskStatus::Solved;
        if offers_hint && !self.shows_hint {
            add_gap(ui, context);
            if ui.add(Button::new("Show a hint")).landmark("Hint").clicked() {
                self.shows_hint = true;
                self.has_new_text = true;
            }
        }
        if needs_scrolling {
            scroll_to_feedback(ui, feedback_top, context.scale);
        }
        self.has_new_text |= answer.is_some() || self.question.take_new_error();
        if self.has_new_text {
            ui.ctx().request_repaint();
        }
        answer.map(Change::Answer)
    }

    pub fn shows_hint(&self) -> bool {
        self.shows_hint
    }
}

/// Scrolls so that the text from `top` to egui's current layout position is visible. If that text
/// is too long, its start is shown.
fn scroll_to_feedback(ui: &Ui, top: f32, scale: f32) {
    let mut feedback = ui.min_rect().with_min_y(top);
    feedback.max.y += 20.0 * scale;
    let fits = feedback.height() <= ui.clip_rect().height();
    ui.scroll_to_rect(feedback, (!fits).then_some(Align::TOP));
}

/// Lays out the line that says what kind of task this is, and whether it is solved.
fn heading(context: FrameContext<'_>) -> Block {
    let text = |color: Color32| context.typesetter.scaled(0.84).colored(color);
    let TaskHeading { label, icon, is_success } = context.task_status.heading(context.state);
    let icon = match icon {
        Some(TaskIcon::Tick) => tick(&text(style::SUCCESS)),
        Some(TaskIcon::EmptyCircle) => empty_circle(&text(style::NOTE)),
        None => Block::default(),
    };
    Block::row([icon, text(if is_success { style::SUCCESS } else { style::NOTE }).text(label)])
}
