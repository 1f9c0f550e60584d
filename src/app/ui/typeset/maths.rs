//! Typesets mathematical notation. An *em* is a length equal to the formula's font size.

use egui::{Rect, Shape, pos2, vec2};

use super::block::Block;
use super::delimiters;
use super::typesetter::Typesetter;
use crate::formula::Formula;
use crate::formula::notation::{Notation, RELATION_SPACE, SCRIPT_SCALE, SMALLER_SCALE};
use crate::text::NamedEnum;

/// The distance of a subscript's baseline below the main baseline, in ems.
const SUBSCRIPT_OFFSET: f32 = 0.18;

pub fn formula(typesetter: &Typesetter<'_>, node: &Formula) -> Block {
    lay_out(typesetter, &typesetter.notation().formula(node))
}

pub fn lay_out(typesetter: &Typesetter<'_>, notation: &Notation) -> Block {
    let child = |inner: &Notation| lay_out(typesetter, inner);
    let spaced = |sign: &str, space: f32| {
        Block::row([typesetter.space(space), typesetter.upright(sign), typesetter.space(space)])
    };
    match notation {
        Notation::Row(items) => Block::row(items.iter().map(child)),
        Notation::Digits(text) | Notation::Word(text) => typesetter.upright(text),
        Notation::Variable(letter) => typesetter.italic(letter),
        Notation::Sign(sign) => typesetter.upright(sign),
        Notation::Operator { sign, space } => spaced(sign, *space),
        Notation::Relation(relation) => spaced(relation.name(), RELATION_SPACE),
        Notation::Comma(space) => Block::row([typesetter.upright(","), typesetter.space(*space)]),
        Notation::Space(width) => typesetter.space(*width),
        Notation::DegreeSign => typesetter.text("°"),
        Notation::Prime(base) => {
            let prime = typesetter.scaled(0.75).upright("′");
            child(base).followed_by(prime, -0.36 * typesetter.em())
        }
        Notation::Subscript { base, script } => {
            let script = lay_out(&typesetter.scaled(SCRIPT_SCALE), script);
            child(base).followed_by(script, SUBSCRIPT_OFFSET * typesetter.em())
        }
        Notation::Superscript { base, script } => {
            let base = child(base);
            let raise = base.ascent - 0.38 * typesetter.em();
            base.followed_by(lay_out(&typesetter.scaled(SCRIPT_SCALE), script), -raise)
        }
        Notation::Fraction { numerator, denominator } => {
            delimiters::fraction(typesetter, child(numerator), child(denominator))
        }
        Notation::SquareRoot(inner) => delimiters::square_root(typesetter, child(inner)),
        Notation::Parentheses(inner) => delimiters::parentheses(typesetter, child(inner)),
        Notation::Bars(inner) => delimiters::bars(typesetter, child(inner)),
        Notation::Matrix { rows, min_column_width } => {
            let rows = rows.iter().map(|row| row.iter().map(child).collect()).collect();
            delimiters::matrix(typesetter, rows, *min_column_width)
        }
        Notation::Colored(color, inner) => {
            lay_out(&typesetter.colored(typesetter.palette.symbol(*color)), inner)
        }
        Notation::Smaller(inner) => lay_out(&typesetter.scaled(SMALLER_SCALE), inner),
        Notation::Highlighted(inner) => highlighted(typesetter, child(inner)),
    }
}

/// Adds a coloured background to a block.
fn highlighted(typesetter: &Typesetter<'_>, mut block: Block) -> Block {
    let area = Rect::from_min_max(pos2(0.0, -block.ascent), pos2(block.width, block.descent));
    let background = typesetter.palette.blue.gamma_multiply(0.25);
    block.shapes.insert(0, Shape::rect_filled(area.expand2(vec2(4.0, 1.0)), 3.0, background));
    block
}
