//! Typesets the parts of a formula whose size depends on their contents: brackets, square roots,
//! fractions and matrices. An *em* is a length equal to the formula's font size.

use egui::{Pos2, Shape, pos2, vec2};

use super::block::Block;
use super::typesetter::Typesetter;

/// The height of the middle of a minus sign above the baseline, in ems. Fractions and matrices are
/// centred vertically at this height.
const MATH_AXIS: f32 = 0.25;
/// The font's parentheses are used for contents up to this height, in ems. Parentheses around
/// taller contents are drawn as curves.
const MAX_FONT_PARENTHESIS_HEIGHT: f32 = 1.5;
/// The vertical gap between the rows of a matrix, in ems.
const ROW_GAP: f32 = 0.22;

pub fn parentheses(typesetter: &Typesetter<'_>, contents: Block) -> Block {
    if contents.size().y < MAX_FONT_PARENTHESIS_HEIGHT * typesetter.em() {
        return Block::row([typesetter.upright("("), contents, typesetter.upright(")")]);
    }
    // Approximate the parenthesis with 12 segments of a parabola.
    let mut outline = Vec::new();
    for index in 0..=12_u8 {
        let y = f32::from(index) / 12.0;
        outline.push(((2.0 * y - 1.0).powi(2), y));
    }
    enclose(typesetter, contents, &outline)
}

/// Encloses `contents` in the vertical bars of an absolute value.
pub fn bars(typesetter: &Typesetter<'_>, contents: Block) -> Block {
    enclose(typesetter, contents, &[(0.5, 0.0), (0.5, 1.0)])
}

/// Draws a delimiter on each side of `contents`.
///
/// `outline` lists the points of the left delimiter, as fractions of its width and its height. The
/// right delimiter is its mirror image.
fn enclose(typesetter: &Typesetter<'_>, contents: Block, outline: &[(f32, f32)]) -> Block {
    let width = typesetter.em() * 0.25;
    let height = contents.size().y;
    let top = -contents.ascent;
    let mut block = Block::row([typesetter.space(0.36), contents, typesetter.space(0.36)]);
    let left: Vec<Pos2> =
        outline.iter().map(|(x, y)| pos2(width * (0.3 + x), top + height * y)).collect();
    let right = left.iter().map(|point| pos2(block.width - point.x, point.y)).collect();
    block.shapes.push(Shape::line(left, typesetter.stroke()));
    block.shapes.push(Shape::line(right, typesetter.stroke()));
    block
}

pub fn square_root(typesetter: &Typesetter<'_>, contents: Block) -> Block {
    let em = typesetter.em();
    let top = -contents.ascent - 0.08 * em;
    let bottom = contents.descent;
    let mut block = Block::row([typesetter.space(0.7), contents]);
    let radical_sign = vec![
        pos2(0.05 * em, -0.2 * em),
        pos2(0.17 * em, -0.28 * em),
        pos2(0.35 * em, bottom),
        pos2(0.62 * em, top),
        pos2(block.width, top),
    ];
    block.shapes.push(Shape::line(radical_sign, typesetter.stroke()));
    Block { ascent: -top, ..block }
}

pub fn fraction(typesetter: &Typesetter<'_>, numerator: Block, denominator: Block) -> Block {
    let em = typesetter.em();
    let bar_y = -MATH_AXIS * em;
    let width = numerator.width.max(denominator.width) + 0.5 * em;
    let numerator_origin =
        vec2((width - numerator.width) / 2.0, bar_y - 0.1 * em - numerator.descent);
    let denominator_origin =
        vec2((width - denominator.width) / 2.0, bar_y + 0.12 * em + denominator.ascent);
    let mut block = Block::space(width);
    block.put(numerator, numerator_origin);
    block.put(denominator, denominator_origin);
    block.shapes.push(Shape::hline(0.16 * em..=width - 0.12 * em, bar_y, typesetter.stroke()));
    block
}

/// Lays out a matrix in square brackets.
///
/// Each column is at least `min_column_ems` wide, so that the matrix does not change its width
/// whenever one of its numbers changes.
pub fn matrix(typesetter: &Typesetter<'_>, rows: Vec<Vec<Block>>, min_column_ems: f32) -> Block {
    let em = typesetter.em();
    let mut column_widths = Vec::new();
    for column in 0..rows[0].len() {
        let widest = rows.iter().map(|row| row[column].width).fold(min_column_ems * em, f32::max);
        // A wide matrix element can contain spaces, so it needs a wider gap to separate it from the
        // next column.
        column_widths.push(1.15 * widest + 0.4 * em);
    }
    let mut elements = Block::default();
    for row in rows {
        let mut line = Block::default();
        for (element, column_width) in row.into_iter().zip(&column_widths) {
            let margin = (column_width - element.width) / 2.0;
            line.append(Block::space(margin));
            line.append(element);
            line.append(Block::space(margin));
        }
        let baseline = elements.descent + ROW_GAP * em + line.ascent;
        elements.put(line, vec2(0.0, baseline));
    }
    elements.descent += ROW_GAP * em;

    let raise = elements.descent / 2.0 + MATH_AXIS * em;
    let centered = Block::default().followed_by(elements, -raise);
    let square_bracket = [(1.0, 0.0), (0.0, 0.0), (0.0, 1.0), (1.0, 1.0)];
    enclose(&typesetter.colored(typesetter.palette.faint), centered, &square_bracket)
}
