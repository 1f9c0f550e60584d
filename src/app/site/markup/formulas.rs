//! Writes formulas inside a sentence, and derivations between paragraphs.
//!
//! A *derivation* is a sequence of formulas, one on each line, that are aligned at their first
//! relation. Widths are in *ems*, which are multiples of the formula's font size.
//!
//! A long formula is split at its relations into *clauses*, and a long clause is split into
//! *pieces*. The browser can break a line between two pieces, but not inside a piece.

use super::line_breaks::{self, Clause, SAFE_WIDTH};
use super::mathml::write_math;
use crate::formula::notation::{Notation, NotationBuilder};
use crate::formula::{Formula, Function};
use crate::lesson::prose::{Line, Prose};
use crate::site::html::{Html, Tag};

/// A formula in a sentence is kept on one line if it is at most this many ems wide.
const MAX_UNBROKEN_INLINE_WIDTH: f32 = SAFE_WIDTH;
/// The space after a comma between two formulas in a sentence, in ems.
const INLINE_COMMA_SPACE: f32 = 0.3;
/// The values of N, in ems, for the `needs-N` classes in `formulas.css`. A block of equations needs
/// a certain width to align its lines at their first relation, such as `=`. The block gets the
/// class with the smallest N that is at least that width. In a text column narrower than N ems,
/// each line starts at the left edge instead. With `needs-99`, the lines are never aligned.
const ALIGNED_WIDTHS: [u8; 7] = [14, 16, 18, 21, 24, 28, 99];

/// The characters that directly touch a formula in a sentence, such as a comma after it.
#[derive(Clone, Copy, Default)]
pub struct Punctuation<'a> {
    pub before: &'a str,
    pub after: &'a str,
}

/// Writes comma-separated formulas as a part of a sentence.
pub fn write_inline(
    html: &mut Html,
    formulas: &[Formula],
    builder: NotationBuilder<'_>,
    punctuation: Punctuation<'_>,
) {
    let notation = builder.list(formulas, INLINE_COMMA_SPACE);
    let clauses = line_breaks::clauses(notation, MAX_UNBROKEN_INLINE_WIDTH);
    let pieces: Vec<_> = clauses.into_iter().flat_map(|clause| clause.pieces).collect();
    html.element(formula_tag("formula", formulas), |html| {
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 {
                html.void_element("wbr");
            }
            let is_wide = piece.iter().map(line_breaks::width).sum::<f32>() > 1.5 * SAFE_WIDTH;
            let tag =
                if is_wide { scrollable(Tag::new("span").class("wide")) } else { Tag::new("span") };
            // The punctuation is in the same `<span>` as the formula, so that the browser does not
            // insert a line break between them.
            html.element(tag, |html| {
                if index == 0 {
                    html.text(punctuation.before);
                }
                write_math(html, piece, false);
                if index + 1 == pieces.len() {
                    html.text(punctuation.after);
                }
            });
        }
    });
}

/// One line in a block of equations, split before its first relation, such as `=`.
struct SplitLine<'a> {
    line: &'a Line,
    /// The sections of the formula to the left of the first relation, or `None` if the line has no
    /// relation.
    left: Option<Vec<Clause>>,
    left_width: f32,
    rest: Vec<Clause>,
}

impl<'a> SplitLine<'a> {
    fn new(line: &'a Line, builder: NotationBuilder<'_>) -> Self {
        let (left, rest) = builder.split_line(&line.formulas, line.is_continuation);
        let left_width = left.as_ref().map_or(0.0, line_breaks::width);
        Self {
            line,
            left: left.map(|left: Notation| line_breaks::clauses(left, SAFE_WIDTH)),
            left_width,
            rest: line_breaks::clauses(rest, SAFE_WIDTH / 2.0),
        }
    }
}

/// Writes a block of equations, one on each line, aligned at their first relation, such as `=`.
/// `write_note` writes the explanatory text for the line with the given index.
pub fn write_derivation(
    html: &mut Html,
    lines: &[Line],
    builder: NotationBuilder<'_>,
    write_note: impl Fn(&mut Html, usize, &Prose),
) {
    let split_lines: Vec<_> = lines.iter().map(|line| SplitLine::new(line, builder)).collect();
    html.element(derivation_tag(&split_lines), |html| {
        html.element(Tag::new("div").class("lines"), |html| {
            for (index, SplitLine { line, left, rest, .. }) in split_lines.iter().enumerate() {
                let class = if line.is_continuation { "line continued" } else { "line" };
                html.element(Tag::new("div").class(class), |html| {
                    if let Some(left) = left {
                        html.element(formula_tag("left", &line.formulas), |html| {
                            write_clauses(html, left);
                        });
                    }
                    html.element(Tag::new("span").class("right"), |html| {
                        html.element(formula_tag("clauses", &line.formulas), |html| {
                            write_clauses(html, rest);
                        });
                        write_note(html, index, &line.note);
                    });
                });
            }
        });
    });
}

/// Returns the start tag for a block of equations. The tag's attributes tell the style sheet how
/// much width the block needs.
fn derivation_tag(lines: &[SplitLine<'_>]) -> Tag {
    let widest = |clauses: &[Clause]| clauses.iter().map(Clause::min_width).fold(0.0, f32::max);
    let mut left_width: f32 = 0.0;
    let mut right_width: f32 = 0.0;
    let mut widest_piece: f32 = 1.0;
    for line in lines {
        widest_piece = widest_piece.max(widest(&line.rest));
        if let Some(left) = &line.left {
            widest_piece = widest_piece.max(widest(left));
            left_width = left_width.max(line.left_width);
            right_width = right_width.max(widest(&line.rest));
        }
    }
    let mut class = "derivation".to_owned();
    let aligned_width = left_width + right_width;
    if aligned_width > SAFE_WIDTH {
        let limit = ALIGNED_WIDTHS.into_iter().find(|limit| f32::from(*limit) >= aligned_width);
        class += &format!(" needs-{}", limit.unwrap_or(ALIGNED_WIDTHS[ALIGNED_WIDTHS.len() - 1]));
    }
    let tag =
        Tag::new("div").class(class).attribute("style", format!("--widest: {widest_piece:.1}"));
    if widest_piece > 1.5 * SAFE_WIDTH { scrollable(tag) } else { tag }
}

/// Makes an element focusable, so that the reader can scroll it sideways with the keyboard.
fn scrollable(tag: Tag) -> Tag {
    tag.attribute("tabindex", 0)
}

fn write_clauses(html: &mut Html, clauses: &[Clause]) {
    for clause in clauses {
        html.element(Tag::new("span").class("clause"), |html| {
            for piece in clause.pieces.iter().filter(|piece| !piece.is_empty()) {
                write_math(html, piece, true);
            }
        });
    }
}

/// Returns the start tag of the element that contains `formulas`. If a formula may display a
/// computed value, such as a slider's value, the element's content is marked as changeable, so that
/// the page's script updates it.
fn formula_tag(class: &str, formulas: &[Formula]) -> Tag {
    // `Formula::Live` is a subexpression in `{ }`, which is displayed as its current value.
    // `show(a)` displays the definition of `a`, which may contain such a subexpression.
    let displays_value =
        |node: &Formula| matches!(node, Formula::Live(..) | Formula::Call(Function::Show, _));
    let tag = Tag::new("span").class(class);
    if formulas.iter().flat_map(Formula::nodes).any(displays_value) {
        tag.live_content()
    } else {
        tag
    }
}
