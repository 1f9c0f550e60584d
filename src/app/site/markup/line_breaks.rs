//! Chooses the places at which a formula may be broken across lines.
//!
//! Browsers do not break MathML, so a long formula is written as several `<math>` elements. The
//! formula is first split into *clauses* at its relations. A long clause is split further into
//! *pieces*, and the browser breaks the line between pieces only if the clause does not fit on a
//! line of its own.
//!
//! All widths are estimates in *ems*, which are multiples of the formula's font size.

use crate::formula::notation::{Notation, RELATION_SPACE, SCRIPT_SCALE, SMALLER_SCALE};

/// The width, in ems, that fits on the screen of a small phone. A section of a formula that is at
/// most this wide is not split further.
pub const SAFE_WIDTH: f32 = 12.0;
/// A [`Notation::Space`] of at least this many ems is treated as the gap between two formulas.
const MIN_FORMULA_GAP: f32 = 1.0;

// Typical character widths in the Computer Modern fonts, in ems.
const DIGIT_WIDTH: f32 = 0.5;
const LETTER_WIDTH: f32 = 0.62;
const SIGN_WIDTH: f32 = 0.78;
const PUNCTUATION_WIDTH: f32 = 0.28;
const DELIMITER_WIDTH: f32 = 0.45;
/// The sum of the left and the right padding of a matrix column, in ems. `formulas.css` sets the
/// padding.
const COLUMN_PADDING: f32 = 0.6;

/// A section of a formula that is never broken across lines.
pub type Piece = Vec<Notation>;

pub struct Clause {
    pub pieces: Vec<Piece>,
}

impl Clause {
    /// Returns the width, in ems, of the widest section that cannot be broken across lines. Line
    /// breaks cannot make `self` narrower than this.
    pub fn min_width(&self) -> f32 {
        self.pieces.iter().map(|piece| total_width(piece)).fold(0.0, f32::max)
    }
}

/// Splits a formula into sections ("clauses") at relations such as `=`, at `and` and `or`, at
/// commas and at wide gaps. A formula that is at most `unbroken_width` ems wide is not split.
pub fn clauses(notation: Notation, unbroken_width: f32) -> Vec<Clause> {
    let items = items_of(notation);
    if total_width(&items) <= unbroken_width {
        return vec![Clause { pieces: vec![items] }];
    }
    let mut clauses = Vec::new();
    for items in split(items, is_between_clauses) {
        let pieces = if total_width(&items) <= SAFE_WIDTH {
            vec![items]
        } else {
            split(with_open_parentheses(items), is_between_pieces)
        };
        clauses.push(Clause { pieces });
    }
    clauses
}

fn items_of(notation: Notation) -> Vec<Notation> {
    match notation {
        Notation::Row(items) => items,
        _ => vec![notation],
    }
}

/// Splits `items` between every pair of adjacent items for which `is_break` returns true.
fn split(items: Vec<Notation>, is_break: fn(&Notation, &Notation) -> bool) -> Vec<Vec<Notation>> {
    items.chunk_by(|before, after| !is_break(before, after)).map(<[Notation]>::to_vec).collect()
}

fn is_between_clauses(before: &Notation, after: &Notation) -> bool {
    matches!(after, Notation::Relation(_) | Notation::Operator { sign: "and" | "or", .. })
        || matches!(before, Notation::Comma(_))
        || matches!(before, Notation::Space(width) if *width >= MIN_FORMULA_GAP)
}

fn is_between_pieces(before: &Notation, after: &Notation) -> bool {
    match after {
        // A product without a multiplication symbol, such as `2x`, may be broken across lines only
        // next to a matrix, because a matrix is wide.
        Notation::Operator { sign: "", .. } => matches!(before, Notation::Matrix { .. }),
        Notation::Operator { .. } => true,
        Notation::Matrix { .. } => matches!(before, Notation::Operator { sign: "", .. }),
        _ => matches!(before, Notation::Comma(_)),
    }
}

/// Replaces a wide `Parentheses` group by an ordinary `(`, its contents and an ordinary `)`, so
/// that the contents can be split across lines. A tall group is not changed, because ordinary
/// parentheses do not stretch vertically.
fn with_open_parentheses(items: Vec<Notation>) -> Vec<Notation> {
    let mut opened = Vec::new();
    for item in items {
        match item {
            Notation::Parentheses(inner)
                if width(&inner) > SAFE_WIDTH / 2.0 && !inner.is_tall() =>
            {
                opened.push(Notation::Sign("("));
                opened.extend(items_of(*inner));
                opened.push(Notation::Sign(")"));
            }
            _ => opened.push(item),
        }
    }
    opened
}

fn total_width(items: &[Notation]) -> f32 {
    items.iter().map(width).sum()
}

pub fn width(notation: &Notation) -> f32 {
    match notation {
        Notation::Row(items) => total_width(items),
        Notation::Digits(text) | Notation::Word(text) => text_width(text),
        Notation::Variable(_) => LETTER_WIDTH,
        Notation::Sign(sign) => text_width(sign),
        Notation::Operator { sign, space } => text_width(sign) + 2.0 * space,
        Notation::Relation(_) => SIGN_WIDTH + 2.0 * RELATION_SPACE,
        Notation::Comma(space) => PUNCTUATION_WIDTH + space,
        Notation::Space(width) => *width,
        Notation::DegreeSign => DIGIT_WIDTH,
        Notation::Prime(base) => width(base) + PUNCTUATION_WIDTH,
        Notation::Subscript { base, script } | Notation::Superscript { base, script } => {
            width(base) + SCRIPT_SCALE * width(script)
        }
        Notation::Fraction { numerator, denominator } => {
            width(numerator).max(width(denominator)) + PUNCTUATION_WIDTH
        }
        Notation::SquareRoot(inner) | Notation::Parentheses(inner) | Notation::Bars(inner) => {
            width(inner) + 2.0 * DELIMITER_WIDTH
        }
        Notation::Matrix { rows, min_column_width } => {
            let column_width = |column: usize| {
                let widths = rows.iter().map(|row| width(&row[column]));
                widths.fold(*min_column_width, f32::max) + COLUMN_PADDING
            };
            (0..rows[0].len()).map(column_width).sum::<f32>() + 2.0 * DELIMITER_WIDTH
        }
        Notation::Colored(_, inner) | Notation::Highlighted(inner) => width(inner),
        Notation::Smaller(inner) => SMALLER_SCALE * width(inner),
    }
}

fn text_width(text: &str) -> f32 {
    let character_width = |character: char| match character {
        '.' | '⋅' | 'i' | 'l' | ' ' => PUNCTUATION_WIDTH,
        '(' | ')' => DELIMITER_WIDTH,
        '0'..='9' | 'a'..='z' => DIGIT_WIDTH,
        _ => SIGN_WIDTH,
    };
    text.chars().map(character_width).sum()
}
