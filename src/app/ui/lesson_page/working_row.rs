//! The row below the figure, which shows formulas and source code side by side.
//!
//! In a lesson file, a step's `working` key lists calculations to show with the figure, such as a
//! matrix with its current values. ("Working" means the written steps of a calculation.) Each
//! calculation has one or more lines of formulas, and is laid out as one [`Block`] with an optional
//! caption. The source code from the step's `code` key is the last block, and has a Copy button.
//!
//! The blocks are shrunk to fit in the row. If they would become too small, they are arranged in
//! two lines.

use egui::{Align2, Button, Rect, Ui, Vec2, vec2};

use super::context::FrameContext;
use super::text_fit::TextFit;
use crate::ui::figure::CAPTION_HEIGHT;
use crate::ui::style;
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::Landmark;

/// The minimum gap between two blocks.
const GAP: f32 = 26.0;
/// If the blocks would have to shrink below this scale to fit in one line, they use two lines.
const MIN_SINGLE_LINE_SCALE: f32 = 0.68;
/// The minimum width of one character of code that is still easy to read, in points.
const READABLE_CODE_WIDTH: f32 = 6.2;

#[derive(Default)]
pub struct WorkingRow {
    fit: TextFit,
    uses_two_lines: bool,
    /// The largest width that each column has had at the current scale. Using the largest width
    /// stops the blocks from moving when the numbers in them change.
    column_widths: Vec<f32>,
}

impl WorkingRow {
    /// Lays out the blocks with their captions, and shrinks the text if they do not fit in
    /// `available`.
    pub fn lay_out(&mut self, context: FrameContext<'_>, available: Vec2) -> Vec<Block> {
        let old_scale = self.fit.scale;
        let gap = GAP * context.scale;
        let lines = self.line_count();
        let measure = |blocks: &Vec<Block>| {
            let width: f32 = column_widths(blocks, lines).iter().map(|width| width + gap).sum();
            let line_height = blocks.iter().map(|block| block.size().y).fold(0.0, f32::max);
            vec2(width - gap, (line_height + gap) * lines as f32 - gap)
        };
        // In a tall and narrow area, breaking long lines of code is better than shrinking them.
        let code = if available.y > available.x {
            typeset::wrap_code(&context.step.code, (available.x / READABLE_CODE_WIDTH) as usize)
        } else {
            context.step.code.clone()
        };
        let lay_out = |text_scale| lay_out_blocks(context, &code, text_scale);
        let blocks = self.fit.fit(available, lay_out, measure);
        if self.fit.scale < MIN_SINGLE_LINE_SCALE && blocks.len() > 1 && !self.uses_two_lines {
            *self = Self { uses_two_lines: true, ..Self::default() };
            return self.lay_out(context, available);
        }

        if self.fit.scale != old_scale {
            self.column_widths.clear();
        }
        let widths = column_widths(&blocks, lines);
        self.column_widths.resize(widths.len(), 0.0);
        for (largest, width) in self.column_widths.iter_mut().zip(widths) {
            *largest = largest.max(width);
        }
        blocks
    }

    pub fn height(&self) -> f32 {
        self.fit.size.y
    }

    /// Paints the blocks from [`Self::lay_out`]. The unused width is divided equally among the
    /// gaps.
    pub fn show(&self, ui: &mut Ui, rect: Rect, blocks: Vec<Block>, context: FrameContext<'_>) {
        let scale = context.scale;
        let columns = self.column_widths.len();
        let gaps_width = columns.saturating_sub(1) as f32 * GAP * scale;
        let unused_width = rect.width() - self.column_widths.iter().sum::<f32>() - gaps_width;
        let margin = (unused_width / (columns + 1) as f32).max(0.0);

        let painter = ui.painter_at(rect.expand(4.0));
        let mut last_block = rect;
        let mut offset = 0.0;
        for (index, block) in blocks.into_iter().enumerate() {
            let line = index / columns;
            let column = index % columns;
            if column == 0 {
                offset = 0.0;
            }
            let center_y = (line as f32 + 0.5) / self.line_count() as f32 * rect.height();
            let anchor = rect.left_top() + vec2(margin + offset, center_y);
            last_block = Align2::LEFT_CENTER.anchor_size(anchor, block.size());
            block.paint(&painter, last_block.min);
            offset += self.column_widths[column] + GAP * scale + margin;
        }

        // The code is the last block.
        if !context.step.code.is_empty() {
            let corner = last_block.right_top() - vec2(0.0, 3.0 * scale);
            let button = Align2::RIGHT_TOP.anchor_size(corner, vec2(44.0, CAPTION_HEIGHT) * scale);
            if ui.put(button, Button::new("Copy").frame(false)).landmark("Copy").clicked() {
                ui.ctx().copy_text(context.step.code.clone());
            }
        }
    }

    fn line_count(&self) -> usize {
        if self.uses_two_lines { 2 } else { 1 }
    }
}

/// Returns the width of each column, when the blocks fill `lines` lines from left to right.
fn column_widths(blocks: &[Block], lines: usize) -> Vec<f32> {
    let columns = blocks.len().div_ceil(lines);
    let mut widths = vec![0.0_f32; columns];
    for (index, block) in blocks.iter().enumerate() {
        widths[index % columns] = widths[index % columns].max(block.width);
    }
    widths
}

/// Lays out one block for each calculation in the step's `working` list, followed by one for
/// `code`. `text_scale` multiplies the font size of everything except the captions.
fn lay_out_blocks(context: FrameContext<'_>, code: &str, text_scale: f32) -> Vec<Block> {
    let step = context.step;
    let caption_typesetter = context.typesetter.scaled(0.82).colored(style::NOTE);
    let typesetter =
        Typesetter { highlights: &step.highlights, ..context.typesetter.scaled(text_scale) };
    let mut blocks = Vec::new();
    for lines in &step.working {
        // In the lesson file, a line of formulas can end with a note after `#`. The note of the
        // first line is the caption of the whole block.
        let Some(first_line) = lines.first() else { continue };
        let caption = if first_line.note.is_empty() {
            Block::default()
        } else {
            typeset::paragraph(&caption_typesetter, &first_line.note, f32::INFINITY)
        };
        let derivation = typeset::derivation(&typesetter, lines, None);
        blocks.push(with_caption(derivation, caption, context.scale));
    }
    if !code.is_empty() {
        let code = typeset::code(&typesetter, code);
        blocks.push(with_caption(code, caption_typesetter.text("In code"), context.scale));
    }
    blocks
}

fn with_caption(block: Block, mut caption: Block, scale: f32) -> Block {
    let has_caption = caption.width > 0.0;
    let top = if has_caption { CAPTION_HEIGHT * scale - caption.ascent } else { 0.0 };
    let baseline = top + block.ascent;
    caption.put(block, vec2(0.0, baseline));
    caption
}
