//! The row under the figure: matrices and other live numbers, and the lesson's code.

use egui::text::LayoutJob;
use egui::{Align2, Button, FontId, Rect, Shape, TextFormat, Ui, Vec2, pos2, vec2};

use super::context::FrameContext;
use super::text_fit::TypeScale;
use crate::ui::style;
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::Named;

/// From a caption's top to the top of what it names.
pub const CAPTION: f32 = 24.0;
const GAP: f32 = 26.0;

/// Blocks that would be smaller than this share of their size go on two lines.
const SMALLEST_IN_ONE_LINE: f32 = 0.68;

#[derive(Default)]
pub struct Row {
    fit: TypeScale,
    is_folded: bool,
    /// The widest that each column has been at that scale.
    widths: Vec<f32>,
}

impl Row {
    /// Its blocks, each with its caption, as large as fits in `room`.
    pub fn lay_out(&mut self, moment: FrameContext<'_>, room: Vec2) -> Vec<Block> {
        let (before, gap, lines) = (self.fit.scale, GAP * moment.unit, self.lines());
        let size = |blocks: &Vec<Block>| {
            let widths = column_widths(blocks, lines);
            let height = blocks.iter().map(|block| block.size().y).fold(0.0, f32::max);
            let width = widths.iter().map(|width| width + gap).sum::<f32>() - gap;
            vec2(width, (height + gap) * lines as f32 - gap)
        };
        let blocks = self.fit.within(room, |scale| blocks(moment, scale), size);
        if self.fit.scale < SMALLEST_IN_ONE_LINE && blocks.len() > 1 && !self.is_folded {
            *self = Self { is_folded: true, ..Self::default() };
            return self.lay_out(moment, room);
        }
        let widths = column_widths(&blocks, lines);
        self.widths.retain(|_| self.fit.scale == before);
        self.widths.resize(widths.len(), 0.0);
        std::iter::zip(&mut self.widths, widths).for_each(|(most, now)| *most = most.max(now));
        blocks
    }

    pub fn height(&self) -> f32 {
        self.fit.size.y
    }

    fn lines(&self) -> usize {
        if self.is_folded { 2 } else { 1 }
    }

    /// What room is over is shared out round the blocks.
    pub fn show(
        &self,
        ui: &mut Ui,
        rect: Rect,
        blocks: Vec<Block>,
        FrameContext { step, unit, .. }: FrameContext<'_>,
    ) {
        let (columns, mut last) = (self.widths.len(), rect);
        let gaps = columns.saturating_sub(1) as f32 * GAP * unit;
        let spare = (rect.width() - self.widths.iter().sum::<f32>() - gaps) / (columns + 1) as f32;
        let spare = spare.max(0.0);
        for (index, block) in blocks.into_iter().enumerate() {
            let before = self.widths[..index % columns].iter().map(|it| it + GAP * unit + spare);
            let down = ((index / columns) as f32 + 0.5) / self.lines() as f32;
            let place = rect.left_top() + vec2(spare + before.sum::<f32>(), down * rect.height());
            last = Align2::LEFT_CENTER.anchor_size(place, block.size());
            block.paint(&ui.painter_at(rect.expand(4.0)), last.min);
        }
        if !step.code.is_empty() {
            let place = Align2::RIGHT_TOP
                .anchor_size(last.right_top() - vec2(0.0, 3.0 * unit), vec2(44.0, CAPTION) * unit);
            if ui.put(place, Button::new("Copy").frame(false)).named("Copy").clicked() {
                ui.ctx().copy_text(step.code.clone());
            }
        }
    }
}

fn column_widths(blocks: &[Block], lines: usize) -> Vec<f32> {
    let columns = blocks.len().div_ceil(lines);
    let widest =
        |first| blocks.iter().skip(first).step_by(columns).map(|it| it.width).fold(0.0, f32::max);
    (0..columns).map(widest).collect()
}

fn blocks(FrameContext { step, setter, unit, .. }: FrameContext<'_>, scale: f32) -> Vec<Block> {
    let small = setter.scaled(0.82).colored(style::NOTE);
    let setter = Typesetter { light: &step.light, ..setter.scaled(scale) };
    let captioned = |mut caption: Block, block: Block| {
        let drop =
            if caption.width > 0.0 { CAPTION * unit - caption.ascent } else { 0.0 } + block.ascent;
        caption.put(block, vec2(0.0, drop));
        caption
    };
    let working = step.working.iter().filter_map(|lines| {
        let note = &lines.first()?.note;
        let caption = if note.is_empty() {
            Block::default()
        } else {
            typeset::paragraph(&small, note, f32::INFINITY)
        };
        Some(captioned(caption, typeset::derivation(&setter, lines, None)))
    });
    let code = (!step.code.is_empty())
        .then(|| captioned(small.words("In code"), code(&setter, &step.code)));
    working.chain(code).collect()
}

/// With its comments fainter.
fn code(setter: &Typesetter<'_>, code: &str) -> Block {
    let (mut job, size) = (LayoutJob::default(), (setter.size * 0.82).round());
    for line in code.split_inclusive('\n') {
        let (own, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
        for (text, color) in [(own, style::BRIGHT), (comment, style::NOTE)] {
            let format = TextFormat::simple(FontId::monospace(size), color);
            job.append(
                text,
                0.0,
                TextFormat { line_height: Some((1.25 * size).round()), ..format },
            );
        }
    }
    let galley = setter.painter.layout_job(job);
    let (width, descent) = galley.size().into();
    Block {
        width,
        ascent: 0.0,
        descent,
        shapes: vec![Shape::galley(pos2(0.0, 0.0), galley, style::BRIGHT)],
    }
}
