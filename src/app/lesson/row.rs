//! The row under the figure: matrices and other live numbers, and the lesson's code.

use egui::text::LayoutJob;
use egui::{Button, FontId, Rect, Shape, TextFormat, Ui, pos2, vec2};

use super::fit::Fit;
use crate::figure::style;
use crate::figure::typeset::{self, Block, Typesetter};
use crate::figure::widgets::Named;
use crate::scene::step::Step;

pub const CAPTION: f32 = 24.0;
const GAP: f32 = 26.0;

/// Its blocks side by side, each under its caption.
pub struct Row {
    blocks: Vec<(Block, Block)>,
}

#[derive(Default)]
pub struct RowFit {
    pub fit: Fit,
    /// The widest that each block has been at that scale.
    widths: Vec<f32>,
}

impl Row {
    pub fn is_needed(step: &Step) -> bool {
        !step.working.is_empty() || !step.code.is_empty()
    }

    pub fn set(
        step: &Step,
        setter: &Typesetter<'_>,
        room: egui::Vec2,
        memory: &mut RowFit,
        unit: f32,
    ) -> Self {
        let (small, before) = (setter.scaled(0.82).colored(style::NOTE), memory.fit.scale);
        let blocks = memory.fit.within(room, |scale| {
            let setter = Typesetter { light: &step.light, ..setter.scaled(0.94 * scale) };
            let working = step.working.iter().filter_map(|lines| {
                let caption = typeset::paragraph(&small, &lines.first()?.note, f32::INFINITY);
                Some((caption, typeset::derivation(&setter, lines, None)))
            });
            let code = (!step.code.is_empty())
                .then(|| (small.words("In code"), code(&setter, &step.code)));
            let blocks: Vec<_> = working.chain(code).collect();
            let width: f32 = blocks
                .iter()
                .map(|(caption, block)| caption.width.max(block.width) + GAP * unit)
                .sum();
            let height = blocks.iter().map(|(_, block)| block.size().y).fold(0.0, f32::max);
            (blocks, vec2(width - GAP * unit, height + CAPTION * unit))
        });
        memory.widths.retain(|_| memory.fit.scale == before);
        memory.widths.resize(blocks.len(), 0.0);
        for (widest, (caption, block)) in memory.widths.iter_mut().zip(&blocks) {
            *widest = widest.max(caption.width).max(block.width);
        }
        Self { blocks }
    }

    /// What room is over is shared out round the blocks.
    pub fn show(self, ui: &mut Ui, rect: Rect, step: &Step, memory: &RowFit, unit: f32) {
        let gaps = self.blocks.len().saturating_sub(1) as f32 * GAP * unit;
        let spare = (rect.width() - memory.widths.iter().sum::<f32>() - gaps)
            / (self.blocks.len() + 1) as f32;
        let (painter, mut left) = (ui.painter_at(rect.expand(4.0)), rect.left() + spare.max(0.0));
        let body = rect.with_min_y(rect.top() + CAPTION * unit);
        for ((caption, block), width) in self.blocks.into_iter().zip(&memory.widths) {
            let top = body.center().y - block.size().y / 2.0;
            let above = top - (CAPTION - 2.0) * unit;
            caption.paint(&painter, pos2(left, above));
            block.paint(&painter, pos2(left, top));
            left += width + GAP * unit + spare;
        }
        if !step.code.is_empty() {
            let corner = pos2(left - GAP * unit - spare - 60.0 * unit, rect.top() - 3.0 * unit);
            let place = Rect::from_min_size(corner, vec2(60.0, CAPTION) * unit);
            if ui.put(place, Button::new("Copy").small()).named("Copy").clicked() {
                ui.ctx().copy_text(step.code.clone());
            }
        }
    }
}

/// With its comments fainter.
fn code(setter: &Typesetter<'_>, code: &str) -> Block {
    let (mut job, font) = (LayoutJob::default(), FontId::monospace((setter.size * 0.85).round()));
    for line in code.split_inclusive('\n') {
        let (own, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
        for (text, color) in [(own, style::BRIGHT), (comment, style::NOTE)] {
            job.append(text, 0.0, TextFormat::simple(font.clone(), color));
        }
    }
    let galley = setter.painter.layout_job(job);
    let size = galley.size();
    Block {
        width: size.x,
        ascent: 0.0,
        descent: size.y,
        shapes: vec![Shape::galley(pos2(0.0, 0.0), galley, style::BRIGHT)],
    }
}
