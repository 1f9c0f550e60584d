//! The left column: a step's words, its derivation, its task and its controls.

use egui::{Sense, Shape, Ui, Vec2, pos2, vec2};

use super::controls::ROW_HEIGHT;
use super::fit::Fit;
use crate::figure::style;
use crate::figure::typeset::{self, Block, Typesetter};
use crate::figure::widgets::block;
use crate::scene::prose::Prose;
use crate::scene::step::{Step, Task};

const GAP: f32 = 16.0;
/// Round the derivation.
const PADDING: Vec2 = vec2(16.0, 11.0);

/// All but the controls, for which it leaves room within `height`.
pub fn show(
    ui: &mut Ui,
    step: &Step,
    setter: &Typesetter<'_>,
    is_done: bool,
    card: &mut Fit,
    height: f32,
    unit: f32,
) {
    let (width, top, gap) = (ui.available_width(), ui.cursor().top(), GAP * unit);
    for (prose, scale) in [(&step.title, 1.3), (&step.prose, 1.0)] {
        if !prose.is_empty() {
            block(ui, typeset::paragraph(&setter.scaled(scale), prose, width));
            ui.add_space(gap);
        }
    }
    let task = step.task.as_ref().map(|task| self::task(setter, task, is_done, width));
    if !step.formulas.is_empty() {
        let controls = (step.sliders.len() + step.switches.len()) as f32 * ROW_HEIGHT * unit;
        let below = gap + task.as_ref().map_or(0.0, |task| task.size().y + gap / 2.0) + controls;
        let left = height - (ui.cursor().top() - top) - below;
        let room = vec2(width, left.max(height / 4.0)) - 2.0 * PADDING * unit;
        let lines = card.within(room, |scale| {
            let lines = typeset::derivation(&setter.scaled(scale), &step.formulas, Some(room.x));
            let size = lines.size();
            (lines, size)
        });
        let (rect, _) = ui
            .allocate_exact_size(vec2(width, card.size.y + 2.0 * PADDING.y * unit), Sense::hover());
        ui.painter().rect_filled(rect, 7.0 * unit, style::CARD);
        lines.paint(ui.painter(), rect.min + PADDING * unit);
        ui.add_space(gap);
    }
    if let Some(task) = task {
        block(ui, task);
        ui.add_space(gap / 2.0);
    }
}

pub fn warn(ui: &mut Ui, setter: &Typesetter<'_>, warning: &str) {
    let setter = setter.scaled(0.8).colored(style::WARNING);
    ui.add_space(setter.size / 2.0);
    block(ui, typeset::paragraph(&setter, &Prose::literal(warning), ui.available_width()));
}

fn task(setter: &Typesetter<'_>, task: &Task, is_done: bool, width: f32) -> Block {
    let small = setter.scaled(0.82).colored(if is_done { style::RIGHT } else { style::NOTE });
    let mut all = match (&task.done, is_done) {
        (None, _) => small.words("Try it"),
        (Some(_), false) => Block::row([check_box(&small, false), small.words("Your task")]),
        (Some(_), true) => Block::row([check_box(&small, true), small.words("Done")]),
    };
    all.put(typeset::paragraph(setter, &task.say, width), vec2(0.0, 1.4 * setter.size));
    all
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
