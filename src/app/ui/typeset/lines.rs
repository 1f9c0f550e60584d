//! Text that has several lines: paragraphs and derivations.

use egui::vec2;

use super::block::Block;
use super::maths;
use super::typesetter::Typesetter;
use crate::formula::Formula;
use crate::lesson::prose::{Line, Piece, Prose};
use crate::ui::style;

/// The distance between the baselines of a paragraph, as a multiple of the font size.
const LINE_SPACING: f32 = 1.42;
/// The width of a space in prose, as a multiple of the font size.
const SPACE_WIDTH: f32 = 0.26;
/// A line may break inside a word after this many characters, so that a long URL still fits.
const MAX_UNBROKEN_LENGTH: usize = 24;
/// The start of Unicode's Chinese and Japanese characters. These languages do not use spaces, so a
/// line may break after any such character.
const FIRST_CJK_CHARACTER: char = '\u{2e80}';

/// A piece of a paragraph that must stay on one line.
struct Word {
    block: Block,
    /// The width of the space after it, if the next word is on the same line.
    space_after: f32,
}

/// Lays out prose in lines of at most `width` points. The origin is on the first baseline.
pub fn paragraph(typesetter: &Typesetter<'_>, prose: &Prose, width: f32) -> Block {
    let mut lines = Vec::new();
    let mut line = Block::default();
    let mut space = 0.0;
    for word in split_into_words(typesetter, prose) {
        if line.width > 0.0 && line.width + space + word.block.width > width {
            lines.push(line);
            line = word.block;
        } else {
            line.append(Block::space(space));
            line.append(word.block);
        }
        space = word.space_after;
    }
    lines.push(line);

    let mut paragraph = lines.remove(0);
    let mut baseline = 0.0;
    for line in lines {
        // A tall formula increases the spacing, so that lines never overlap.
        let normal_baseline = baseline + LINE_SPACING * typesetter.size;
        baseline = f32::max(normal_baseline, paragraph.descent + line.ascent);
        paragraph.put(line, vec2(0.0, baseline));
    }
    paragraph
}

/// Splits prose at every position where a line may break. A formula is never split.
fn split_into_words(typesetter: &Typesetter<'_>, prose: &Prose) -> Vec<Word> {
    let mut words = Vec::new();
    let mut block = Block::default();
    for piece in &prose.pieces {
        let text = match piece {
            Piece::Text(text) => text,
            Piece::Formulas(formulas) => {
                block.append(maths::list(typesetter, formulas, 0.3));
                continue;
            }
        };
        let mut word_start = 0;
        let mut unbroken_length = 0;
        for (offset, character) in text.char_indices() {
            unbroken_length += 1;
            if character == ' ' || unbroken_length == MAX_UNBROKEN_LENGTH {
                unbroken_length = 0;
            } else if character < FIRST_CJK_CHARACTER {
                continue;
            }
            let word_end = offset + character.len_utf8();
            block.append(typesetter.text(text[word_start..word_end].trim_end()));
            let space_after = if character == ' ' { SPACE_WIDTH * typesetter.size } else { 0.0 };
            words.push(Word { block, space_after });
            block = Block::default();
            word_start = word_end;
        }
        block.append(typesetter.text(&text[word_start..]));
    }
    words.push(Word { block, space_after: 0.0 });
    words
}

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
            let note_typesetter = typesetter.scaled(0.8).colored(style::NOTE);
            let note = paragraph(&note_typesetter, &line.note, f32::INFINITY);
            let note_x = (width - note.width).max(row.width + 0.7 * typesetter.em());
            row.put(note, vec2(note_x, 0.0));
        }
        let gap = if derivation.shapes.is_empty() { 0.0 } else { 0.42 * typesetter.em() };
        let baseline = derivation.descent + gap + row.ascent;
        derivation.put(row, vec2(0.0, baseline));
    }
    derivation
}

fn split(typesetter: &Typesetter<'_>, line: &Line) -> SplitLine {
    let mut split = match &line.formulas[0] {
        Formula::Comparison(first, rest) => {
            let left = if line.is_continuation {
                Block::default()
            } else {
                maths::formula(typesetter, first)
            };
            SplitLine { left: Some(left), rest: maths::relations(typesetter, first, rest) }
        }
        formula => SplitLine { left: None, rest: maths::formula(typesetter, formula) },
    };
    for formula in &line.formulas[1..] {
        split.rest.append(typesetter.space(1.3));
        split.rest.append(maths::formula(typesetter, formula));
    }
    split
}
