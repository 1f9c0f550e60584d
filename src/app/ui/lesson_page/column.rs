//! The left column: a step's words, its derivation, its task and its controls.

use egui::{Rect, ScrollArea, Sense, Shape, Ui, Vec2, pos2, vec2};

use super::context::{Change, FrameContext};
use super::controls::{self, ROW_HEIGHT};
use super::quiz::Quiz;
use super::text_fit::TypeScale;
use crate::lesson::prose::Prose;
use crate::lesson::step::Task;
use crate::ui::style;
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::{block, within};

const GAP: f32 = 16.0;
/// The most that spare room adds to a gap.
const MOST_AIR: f32 = 26.0;
/// Round the derivation.
const PADDING: Vec2 = vec2(16.0, 12.0);

#[derive(Default)]
pub struct Column {
    card: TypeScale,
    /// What is added to each gap, once it is known how much room is over.
    air: Option<f32>,
}

/// How far the learner has come with the step.
#[derive(Default)]
pub struct Attempt {
    pub is_done: bool,
    pub quiz: Quiz,
}

impl Column {
    /// Also returns the room that is over.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        moment: FrameContext<'_>,
        attempt: &mut Attempt,
        warnings: &[&str],
    ) -> (Option<Change>, Rect) {
        let FrameContext { step, setter, unit, .. } = moment;
        attempt.is_done =
            step.task.iter().flat_map(|task| &task.done).any(|done| setter.scope.holds(done));
        let (mut change, mut spare) = (None, rect);
        within(ui, rect, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().id_salt(moment.now.session.steps_begun()).show(ui, |ui| {
                self.show_words(ui, moment, attempt.is_done, rect.height());
                change = controls::show(ui, moment);
                step.mistake.inspect(|answer| attempt.quiz.show(ui, moment, *answer));
                warnings.iter().for_each(|warning| warn(ui, &setter, warning));
                spare.min.y = ui.cursor().top() + 10.0 * unit;
            });
        });
        (change, spare)
    }

    /// Shares out a height that nothing uses. Returns whether that changes the column.
    pub fn spread(&mut self, unused: f32, unit: f32) -> bool {
        let air = (unused / 4.0).clamp(0.0, MOST_AIR * unit);
        self.air.is_none() && *self.air.insert(air) > 0.0
    }

    /// It leaves room for the controls within `height`.
    fn show_words(&mut self, ui: &mut Ui, moment: FrameContext<'_>, is_done: bool, height: f32) {
        let FrameContext { step, setter, unit, .. } = moment;
        let (width, top) = (ui.available_width(), ui.cursor().top());
        let gap = GAP * unit + self.air.unwrap_or(0.0);
        for (prose, scale, after) in
            [(&step.title, 1.3, gap.midpoint(GAP * unit)), (&step.prose, 1.0, gap)]
        {
            if !prose.is_empty() {
                block(ui, typeset::paragraph(&setter.scaled(scale), prose, width));
                ui.add_space(after);
            }
        }
        let task = step.task.as_ref().map(|task| self::task(&setter, task, is_done, width));
        if !step.formulas.is_empty() {
            let controls = (step.sliders.len() + step.switches.len()) as f32 * ROW_HEIGHT * unit;
            let below =
                gap + task.as_ref().map_or(0.0, |task| task.size().y + gap / 2.0) + controls;
            let left = height - (ui.cursor().top() - top) - below;
            self.show_card(ui, moment, vec2(width, left.max(height / 4.0)));
            ui.add_space(gap);
        }
        if let Some(task) = task {
            block(ui, task);
            ui.add_space(gap / 2.0);
        }
    }

    fn show_card(
        &mut self,
        ui: &mut Ui,
        FrameContext { step, setter, unit, .. }: FrameContext<'_>,
        room: Vec2,
    ) {
        let (padding, inner) = (PADDING * unit, room - 2.0 * PADDING * unit);
        let set = |scale: f32| {
            typeset::derivation(&setter.scaled(1.05 * scale), &step.formulas, Some(inner.x))
        };
        let lines = self.card.within(inner, set, Block::size);
        let (rect, _) = ui
            .allocate_exact_size(vec2(room.x, self.card.size.y + 2.0 * padding.y), Sense::hover());
        ui.painter().rect_filled(rect, 7.0 * unit, style::CARD);
        lines.paint(ui.painter(), rect.min + padding);
    }
}

fn warn(ui: &mut Ui, setter: &Typesetter<'_>, warning: &str) {
    let setter = setter.scaled(0.8).colored(style::WARNING);
    ui.add_space(setter.size / 2.0);
    block(ui, typeset::paragraph(&setter, &Prose::literal(warning), ui.available_width()));
}

fn task(setter: &Typesetter<'_>, task: &Task, is_done: bool, width: f32) -> Block {
    let small = setter.scaled(0.84).colored(if is_done { style::RIGHT } else { style::NOTE });
    let mut all = match (&task.done, is_done) {
        (None, _) => small.words("Try it"),
        (Some(_), false) => Block::row([check_box(&small, false), small.words("Your task")]),
        (Some(_), true) => Block::row([check_box(&small, true), small.words("Done")]),
    };
    all.put(typeset::paragraph(setter, &task.say, width), vec2(0.0, 1.45 * setter.size));
    Block { ascent: small.size, ..all }
}

fn check_box(setter: &Typesetter<'_>, is_ticked: bool) -> Block {
    let at = |(x, y): (f32, f32)| pos2(x, y) * setter.size;
    let stroke = egui::Stroke::new(setter.size / if is_ticked { 7.0 } else { 12.0 }, setter.color);
    let shape = if is_ticked {
        Shape::line([(0.05, -0.4), (0.32, -0.08), (0.85, -0.78)].map(at).into(), stroke)
    } else {
        Shape::circle_stroke(at((0.42, -0.36)), 0.38 * setter.size, stroke)
    };
    Block { shapes: vec![shape], ..Block::space(1.3 * setter.size) }
}
