//! Converts mathematical notation to MathML.

use crate::formula::SymbolColor;
use crate::formula::notation::{Notation, RELATION_SPACE};
use crate::site::html::{Html, Tag};
use crate::text::NamedEnum;

/// The invisible operator of a product such as `2x`. Screen readers can announce it, and browsers
/// draw nothing.
const INVISIBLE_TIMES: &str = "\u{2062}";
static PRIME: Notation = Notation::Sign("′");

/// Writes a `<math>` element. If `is_display` is true, fractions have their full size. If it is
/// false, fractions are smaller, so that they fit in a line of text.
pub fn write_math(html: &mut Html, items: &[Notation], is_display: bool) {
    let mut tag = Tag::new("math");
    if is_display {
        tag = tag.attribute("displaystyle", true);
    }
    html.element(tag, |html| write_all(html, items));
}

fn write_all(html: &mut Html, items: &[Notation]) {
    for item in items {
        write(html, item);
    }
}

/// Writes exactly one element, because elements such as `<mfrac>` require a fixed number of
/// children.
fn write(html: &mut Html, notation: &Notation) {
    match notation {
        Notation::Row(items) => html.element("mrow", |html| write_all(html, items)),
        Notation::Digits(digits) => html.text_element("mn", digits),
        Notation::Variable(letter) => write_variable(html, letter),
        Notation::Word(word) => {
            let mut tag = Tag::new("mi");
            if word.chars().count() == 1 {
                // By default, a browser displays a single letter in italics, but a word must be
                // upright.
                tag = tag.attribute("mathvariant", "normal");
            }
            html.text_element(tag, word);
        }
        Notation::Sign(sign) => write_operator(html, sign, 0.0, 0.0),
        Notation::Operator { sign: "", space } => {
            write_operator(html, INVISIBLE_TIMES, *space, *space);
        }
        Notation::Operator { sign, space } => write_operator(html, sign, *space, *space),
        Notation::Relation(relation) => {
            write_operator(html, relation.name(), RELATION_SPACE, RELATION_SPACE);
        }
        Notation::Comma(space) => write_operator(html, ",", 0.0, *space),
        Notation::Space(width) => {
            html.text_element(Tag::new("mspace").attribute("width", format!("{width}em")), "");
        }
        Notation::DegreeSign => write_operator(html, "°", 0.0, 0.0),
        Notation::Prime(_) | Notation::Subscript { .. } | Notation::Superscript { .. } => {
            write_scripts(html, notation);
        }
        Notation::Fraction { numerator, denominator } => {
            write_children(html, "mfrac", &[Child::new(numerator), Child::new(denominator)]);
        }
        Notation::SquareRoot(inner) => html.element("msqrt", |html| write(html, inner)),
        Notation::Parentheses(inner) => {
            write_enclosed(html, ["(", ")"], inner.is_tall(), |html| write(html, inner));
        }
        Notation::Bars(inner) => {
            write_enclosed(html, ["|", "|"], inner.is_tall(), |html| write(html, inner));
        }
        Notation::Matrix { rows, min_column_width } => write_matrix(html, rows, *min_column_width),
        Notation::Colored(color, inner) => write_with_class(html, color.name(), inner),
        Notation::Smaller(inner) => write_with_class(html, "smaller", inner),
        Notation::Highlighted(inner) => write_with_class(html, "highlighted", inner),
    }
}

fn write_variable(html: &mut Html, letter: &str) {
    // The style sheet selects the italic font. `mathvariant` stops the browser from replacing the
    // letter by one of Unicode's mathematical italic letters, which that font does not have.
    let mut tag = Tag::new("mi").class("variable").attribute("mathvariant", "normal");
    // In italics, these letters extend past their right edge by about this many ems. Without extra
    // space, they would touch the next character.
    let overhang = match letter {
        "V" | "Y" => Some(0.2),
        "f" | "F" | "P" | "T" | "W" => Some(0.11),
        "H" | "I" | "J" | "M" | "N" | "U" | "τ" => Some(0.07),
        _ => None,
    };
    if let Some(overhang) = overhang {
        tag = tag.attribute("style", format!("--overhang: {overhang}em"));
    }
    html.text_element(tag, letter);
}

/// Writes an operator with `before` ems of space on its left and `after` ems on its right. Both are
/// always specified, because a browser's default spacing depends on the operator's position in its
/// `<math>` element. That position changes if the formula is split before the operator.
fn write_operator(html: &mut Html, sign: &str, before: f32, after: f32) {
    let length = |ems: f32| if ems == 0.0 { "0".to_owned() } else { format!("{ems}em") };
    let mut tag =
        Tag::new("mo").attribute("lspace", length(before)).attribute("rspace", length(after));
    if matches!(sign, "(" | ")") {
        tag = tag.attribute("stretchy", false);
    }
    html.text_element(tag, sign);
}

/// Writes a base with a subscript, a superscript, or both.
fn write_scripts(html: &mut Html, notation: &Notation) {
    let Some(outer) = Script::split(Child::new(notation)) else { return };
    match Script::split(outer.base) {
        Some(inner) if inner.is_subscript && !outer.is_subscript => {
            write_children(html, "msubsup", &[inner.base, inner.script, outer.script]);
        }
        // A prime (′) is part of a variable's name, so a subscript is placed directly below the
        // prime. An exponent is not part of the name, so the last match arm places a subscript
        // after the exponent.
        Some(inner) if *inner.script.notation == PRIME && outer.is_subscript => {
            write_children(html, "msubsup", &[inner.base, outer.script, inner.script]);
        }
        _ => {
            let name = if outer.is_subscript { "msub" } else { "msup" };
            write_children(html, name, &[outer.base, outer.script]);
        }
    }
}

/// A child of an element such as `<msub>`, with the colour that the child inherits from the
/// enclosing notation.
#[derive(Clone, Copy)]
struct Child<'a> {
    notation: &'a Notation,
    color: Option<SymbolColor>,
}

impl<'a> Child<'a> {
    fn new(notation: &'a Notation) -> Self {
        Self { notation, color: None }
    }
}

/// Notation that has been split into its base and its last subscript, superscript or prime.
struct Script<'a> {
    base: Child<'a>,
    script: Child<'a>,
    is_subscript: bool,
}

impl<'a> Script<'a> {
    fn split(Child { notation, color }: Child<'a>) -> Option<Self> {
        let (base, script, is_subscript) = match notation {
            Notation::Prime(base) => (base, &PRIME, false),
            Notation::Subscript { base, script } => (base, &**script, true),
            Notation::Superscript { base, script } => (base, &**script, false),
            Notation::Colored(color, inner) => {
                return Self::split(Child { notation: inner, color: Some(*color) });
            }
            _ => return None,
        };
        let base = Child { notation: base, color };
        Some(Self { base, script: Child { notation: script, color }, is_subscript })
    }
}

fn write_children(html: &mut Html, name: &'static str, children: &[Child<'_>]) {
    html.element(name, |html| {
        // Firefox makes an italic letter smaller in a subscript or superscript only if the letter
        // is inside an `<mrow>`.
        for Child { notation, color } in children {
            match color {
                Some(color) => write_with_class(html, color.name(), notation),
                None => html.element("mrow", |html| write(html, notation)),
            }
        }
    });
}

fn write_with_class(html: &mut Html, class: &str, inner: &Notation) {
    html.element(Tag::new("mrow").class(class), |html| write(html, inner));
}

/// Writes contents between two delimiters. If `can_grow` is true, the delimiters stretch to the
/// height of the contents.
fn write_enclosed(
    html: &mut Html,
    delimiters: [&str; 2],
    can_grow: bool,
    write_contents: impl FnOnce(&mut Html),
) {
    let [open, close] = delimiters;
    let tag = || Tag::new("mo").attribute("stretchy", can_grow);
    html.element("mrow", |html| {
        html.text_element(tag(), open);
        write_contents(html);
        html.text_element(tag(), close);
    });
}

fn write_matrix(html: &mut Html, rows: &[Vec<Notation>], min_column_width: f32) {
    let table = Tag::new("mtable")
        .attribute("displaystyle", true)
        .attribute("style", format!("--column: {min_column_width}em"));
    write_enclosed(html, ["[", "]"], true, |html| {
        html.element(table, |html| {
            for row in rows {
                html.element("mtr", |html| {
                    for element in row {
                        html.element("mtd", |html| {
                            write(html, element);
                            // This invisible element gives rows of plain numbers the same height.
                            html.raw(r#"<mspace height="0.8em" depth="0.25em"></mspace>"#);
                        });
                    }
                });
            }
        });
    });
}
