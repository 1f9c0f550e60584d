//! The left column: the step's title, prose, derivation, task and controls.

use egui::{Rect, ScrollArea, Sense, Shape, Stroke, Ui, Vec2, pos2, vec2};

use super::context::{Change, FrameContext};
use super::controls::{self, ROW_HEIGHT};
use super::quiz;
use super::text_fit::TextFit;
use crate::lesson::Task;
use crate::lesson::prose::Prose;
use crate::ui::style;
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::{add_block, within};

/// The normal vertical gap between the parts of the column.
const GAP: f32 = 16.0;
/// In a column with unused height, each gap grows by at most this much.
const MAX_EXTRA_GAP: f32 = 26.0;
/// The space between the derivation and the edge of its card.
const CARD_PADDING: Vec2 = vec2(16.0, 12.0);

#[derive(Default)]
pub struct Column {
    derivation_fit: TextFit,
    /// The height that is added to each gap. It is `None` until the column has been measured.
    extra_gap: Option<f32>,
}

impl Column {
    /// Shows the column in `rect`. Returns the learner's changes, and the unused area at the bottom.
    ///
    /// The scroll position is reset whenever `scroll_id` changes.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        context: FrameContext<'_>,
        warnings: &[&str],
        scroll_id: u64,
    ) -> (Vec<Change>, Rect) {
        let mut changes = Vec::new();
        let mut unused = rect;
        within(ui, rect, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().id_salt(scroll_id).show(ui, |ui| {
                self.show_text(ui, context, rect.height());
                changes = controls::show(ui, context);
                if let Some(quiz) = context.state.quiz() {
                    changes.extend(quiz::show(ui, quiz, context).map(Change::Guess));
                }
                for warning in warnings {
                    show_warning(ui, &context.typesetter, warning);
                }
                unused.min.y = ui.cursor().top() + 10.0 * context.scale;
            });
        });
        (changes, unused)
    }

    /// Distributes `free_height` over the column's gaps. Only the first call has an effect, so that
    /// the text does not move later. Returns whether the layout has changed.
    pub fn spread(&mut self, free_height: f32, scale: f32) -> bool {
        if self.extra_gap.is_some() {
            return false;
        }
        // A typical column has four gaps.
        let extra_gap = (free_height / 4.0).clamp(0.0, MAX_EXTRA_GAP * scale);
        self.extra_gap = Some(extra_gap);
        extra_gap > 0.0
    }

    /// Shows everything above the controls. The derivation is shrunk, if possible, so that the
    /// controls also fit in `column_height`.
    fn show_text(&mut self, ui: &mut Ui, context: FrameContext<'_>, column_height: f32) {
        let FrameContext { step, typesetter, scale, .. } = context;
        let width = ui.available_width();
        let top = ui.cursor().top();
        let gap = GAP * scale + self.extra_gap.unwrap_or(0.0);
        if !step.title.is_empty() {
            add_block(ui, typeset::paragraph(&typesetter.scaled(1.3), &step.title, width));
            ui.add_space(gap.midpoint(GAP * scale));
        }
        if !step.prose.is_empty() {
            add_block(ui, typeset::paragraph(&typesetter, &step.prose, width));
            ui.add_space(gap);
        }
        let is_task_done = context.state.is_task_done();
        let task =
            step.task.as_ref().map(|task| task_block(&typesetter, task, is_task_done, width));
        if !step.formulas.is_empty() {
            let height_above = ui.cursor().top() - top;
            let task_height = task.as_ref().map_or(0.0, |task| task.size().y + gap / 2.0);
            let control_count = step.sliders.len() + step.switches.len();
            let height_below = gap + task_height + control_count as f32 * ROW_HEIGHT * scale;
            let height = (column_height - height_above - height_below).max(column_height / 4.0);
            self.show_derivation(ui, context, vec2(width, height));
            ui.add_space(gap);
        }
        if let Some(task) = task {
            add_block(ui, task);
            ui.add_space(gap / 2.0);
        }
    }

    fn show_derivation(&mut self, ui: &mut Ui, context: FrameContext<'_>, available: Vec2) {
        let padding = CARD_PADDING * context.scale;
        let inner = available - 2.0 * padding;
        let lay_out = |text_scale: f32| {
            let typesetter = context.typesetter.scaled(1.05 * text_scale);
            typeset::derivation(&typesetter, &context.step.formulas, Some(inner.x))
        };
        let derivation = self.derivation_fit.fit(inner, lay_out, Block::size);
        let card_size = vec2(available.x, self.derivation_fit.size.y + 2.0 * padding.y);
        let (card, _) = ui.allocate_exact_size(card_size, Sense::hover());
        ui.painter().rect_filled(card, 7.0 * context.scale, style::CARD);
        derivation.paint(ui.painter(), card.min + padding);
    }
}

fn show_warning(ui: &mut Ui, typesetter: &Typesetter<'_>, warning: &str) {
    let typesetter = typesetter.scaled(0.8).colored(style::WARNING);
    ui.add_space(typesetter.size / 2.0);
    add_block(ui, typeset::paragraph(&typesetter, &Prose::literal(warning), ui.available_width()));
}

/// Lays out the task: a heading that shows its status, and the instruction below that.
fn task_block(typesetter: &Typesetter<'_>, task: &Task, is_done: bool, width: f32) -> Block {
    let is_checked = task.done.is_some();
    let color = if is_checked && is_done { style::SUCCESS } else { style::NOTE };
    let heading = typesetter.scaled(0.84).colored(color);
    let mut block = if !is_checked {
        heading.text("Try it")
    } else if is_done {
        Block::row([tick(&heading), heading.text("Done")])
    } else {
        Block::row([empty_circle(&heading), heading.text("Your task")])
    };
    let instruction = typeset::paragraph(typesetter, &task.instruction, width);
    block.put(instruction, vec2(0.0, 1.45 * typesetter.size));
    Block { ascent: heading.size, ..block }
}

fn tick(typesetter: &Typesetter<'_>) -> Block {
    let size = typesetter.size;
    let points = [pos2(0.05, -0.4), pos2(0.32, -0.08), pos2(0.85, -0.78)].map(|point| point * size);
    let shape = Shape::line(points.into(), Stroke::new(size / 7.0, typesetter.color));
    icon(shape, size)
}

fn empty_circle(typesetter: &Typesetter<'_>) -> Block {
    let size = typesetter.size;
    let stroke = Stroke::new(size / 12.0, typesetter.color);
    icon(Shape::circle_stroke(pos2(0.42, -0.36) * size, 0.38 * size, stroke), size)
}

fn icon(shape: Shape, font_size: f32) -> Block {
    Block { shapes: vec![shape], ..Block::space(1.3 * font_size) }
}
