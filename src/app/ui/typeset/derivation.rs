//! Typesets a *derivation*: a calculation with one or more formulas on each line.
//!
//! A *relation* is a comparison sign such as `=` or `<`. The lines are aligned at their first
//! relation. A line can have a *note*, which is a short text that explains the line.

use egui::vec2;

use super::block::Block;
use super::maths;
use super::paragraph::paragraph;
use super::typesetter::Typesetter;
use crate::lesson::prose::{Line, Prose};

/// A line of a derivation, split before its first relation.
struct SplitLine {
    /// The left operand, or `None` if the line has no relation.
    left: Option<Block>,
    rest: Block,
}

/// Lays out lines below each other, with their first relations (such as `=`) aligned.
///
/// If `width` is given, the note of each line is right-aligned at that width. Otherwise the notes
/// are not shown.
pub fn derivation(typesetter: &Typesetter<'_>, lines: &[Line], width: Option<f32>) -> Block {
    let split_lines: Vec<SplitLine> = lines.iter().map(|line| split(typesetter, line)).collect();
    let left_sides = split_lines.iter().filter_map(|line| line.left.as_ref());
    let relation_x = left_sides.map(|left| left.width).fold(0.0, f32::max);
    let mut derivation = Block::default();
    for (line, SplitLine { left, rest }) in lines.iter().zip(split_lines) {
        let mut row = match left {
            Some(left) => Block::row([Block::space(relation_x - left.width), left, rest]),
            None => rest,
        };
        if let Some(width) = width
            && !line.note.is_empty()
        {
            add_note(typesetter, &mut row, &line.note, width);
        }
        let gap = if derivation.shapes.is_empty() { 0.0 } else { gap_above(typesetter, &row) };
        let baseline = derivation.descent + gap + row.ascent;
        derivation.put(row, vec2(0.0, baseline));
    }
    derivation
}

/// Returns the vertical gap above a line. A line with a large matrix gets a larger gap, so that its
/// brackets do not appear to join the brackets of the line above.
fn gap_above(typesetter: &Typesetter<'_>, row: &Block) -> f32 {
    let has_large_matrix = row.size().y > 4.0 * typesetter.em();
    typesetter.em() * if has_large_matrix { 1.1 } else { 0.42 }
}

/// Adds a note at the right end of a row, or below the row if there is no space beside it.
fn add_note(typesetter: &Typesetter<'_>, row: &mut Block, note: &Prose, width: f32) {
    let note = paragraph(&typesetter.scaled(0.82).colored(typesetter.palette.note), note, width);
    let left = (width - note.width).max(0.0);
    let fits_beside = left >= row.width + 0.7 * typesetter.em();
    let baseline =
        if fits_beside { 0.0 } else { row.descent + 0.25 * typesetter.em() + note.ascent };
    row.put(note, vec2(left, baseline));
}

fn split(typesetter: &Typesetter<'_>, line: &Line) -> SplitLine {
    let (left, rest) = typesetter.notation().split_line(&line.formulas, line.is_continuation);
    SplitLine {
        left: left.map(|left| maths::lay_out(typesetter, &left)),
        rest: maths::lay_out(typesetter, &rest),
    }
}
