//! Several lines: a paragraph, and a derivation.

use egui::vec2;

use super::block::Block;
use super::maths;
use super::typesetter::Typesetter;
use crate::formula::Formula;
use crate::lesson::prose::{Line, Piece, Prose};
use crate::ui::style;

/// From one baseline of prose to the next, as a share of its size.
const LEADING: f32 = 1.42;
/// A longer word, such as an address, may be broken.
const LONGEST_WORD: usize = 24;

/// Its origin is on its first baseline.
pub fn paragraph(setter: &Typesetter<'_>, prose: &Prose, width: f32) -> Block {
    let mut lines = vec![Block::default()];
    let mut gap = 0.0;
    for (word, gap_after) in words(setter, prose) {
        match lines.pop() {
            Some(line) if line.width > 0.0 && line.width + gap + word.width > width => {
                lines.extend([line, word])
            }
            line => lines.push(Block::row([line.unwrap_or_default(), Block::space(gap), word])),
        }
        gap = gap_after;
    }
    let (mut all, mut baseline) = (lines.remove(0), 0.0);
    for line in lines {
        baseline = f32::max(baseline + LEADING * setter.size, all.descent + line.ascent);
        all.put(line, vec2(0.0, baseline));
    }
    all
}

/// The runs that a line may not end within, each with the space after it.
fn words(setter: &Typesetter<'_>, prose: &Prose) -> Vec<(Block, f32)> {
    let (mut words, mut word) = (Vec::new(), Block::default());
    for piece in &prose.pieces {
        let text = match piece {
            Piece::Words(text) => text,
            Piece::Maths(formulas) => {
                word = word.followed_by(maths::list(setter, formulas, 0.3), 0.0);
                continue;
            }
        };
        let mut length = 0;
        // Chinese and Japanese have no spaces, and break after any character.
        let mut may_break = |c: char| {
            length = if c == ' ' { 0 } else { (length + 1) % LONGEST_WORD };
            length == 0 || c >= '\u{2e80}'
        };
        let mut start = 0;
        for (index, c) in text.char_indices().filter(|(_, c)| may_break(*c)) {
            let run = &text[std::mem::replace(&mut start, index + c.len_utf8())..start];
            let whole = std::mem::take(&mut word).followed_by(setter.words(run.trim_end()), 0.0);
            words.push((whole, if c == ' ' { 0.26 * setter.size } else { 0.0 }));
        }
        word = word.followed_by(setter.words(&text[start..]), 0.0);
    }
    words.push((word, 0.0));
    words
}

/// One line under the other, with their first `=` in a column. With a `width`, each line's note
/// stands at the right end of that.
pub fn derivation(setter: &Typesetter<'_>, lines: &[Line], width: Option<f32>) -> Block {
    let halves: Vec<_> = lines.iter().map(|line| halves(setter, line)).collect();
    let column = halves
        .iter()
        .filter_map(|(left, _)| left.as_ref())
        .map(|left| left.width)
        .fold(0.0, f32::max);
    let mut all = Block::default();
    for (line, (left, right)) in lines.iter().zip(halves) {
        let indent = Block::space(left.as_ref().map_or(0.0, |left| column - left.width));
        let mut row = Block::row([indent, left.unwrap_or_default(), right]);
        if let Some(width) = width.filter(|_| !line.note.is_empty()) {
            let note =
                paragraph(&setter.scaled(0.8).colored(style::NOTE), &line.note, f32::INFINITY);
            let left = (width - note.width).max(row.width + 0.7 * setter.em());
            row.put(note, vec2(left, 0.0));
        }
        let gap = if all.shapes.is_empty() { 0.0 } else { 0.42 * setter.em() };
        let drop = all.descent + gap + row.ascent;
        all.put(row, vec2(0.0, drop));
    }
    all
}

/// What stands before a line's first `=`, if it has one, and the rest.
fn halves(setter: &Typesetter<'_>, line: &Line) -> (Option<Block>, Block) {
    let further =
        line.formulas[1..].iter().flat_map(|it| [setter.space(1.3), maths::formula(setter, it)]);
    let (left, right) = match &line.formulas[0] {
        Formula::Comparison(first, rest) => {
            let left =
                if line.continues { Block::default() } else { maths::formula(setter, first) };
            (Some(left), maths::comparisons(setter, rest))
        }
        whole => (None, maths::formula(setter, whole)),
    };
    (left, Block::row([right].into_iter().chain(further)))
}
