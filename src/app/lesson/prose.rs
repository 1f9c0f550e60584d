//! Words with formulas in them, and the lines of a derivation.

use anyhow::{Result, ensure};

use crate::formula::{Formula, Operator, parse_after, parse_list, starts_with_relation};
use crate::text::{excerpt, printable};

#[derive(Clone, Debug, Default)]
pub struct Prose {
    pub pieces: Vec<Piece>,
    /// Without its markup.
    pub plain: String,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Words(String),
    Maths(Vec<Formula>),
}

impl Prose {
    /// Nothing in it is markup.
    pub fn literal(text: &str) -> Self {
        let plain = single_spaced(text);
        Self { pieces: vec![Piece::Words(printable(&plain))], plain }
    }

    /// A formula stands between two `$`, and `$$` is the sign itself.
    pub fn parse(text: &str) -> Result<Self> {
        // A formula is read as it was written, where a tab at its start gives away a `\theta`.
        let (raw, text) = (text, single_spaced(text));
        ensure!(
            text.matches('$').count().is_multiple_of(2),
            "a formula in `{}` has no closing $; add it, or write $$ for the sign",
            excerpt(&text)
        );
        let mut prose = Self::default();
        for (place, (part, raw)) in text.split('$').zip(raw.split('$')).enumerate() {
            let is_between_signs = place % 2 == 1;
            if is_between_signs && !part.is_empty() {
                prose.pieces.push(Piece::Maths(parse_list(raw)?));
                prose.plain += &part.replace(['{', '}'], "");
            } else {
                let words = if is_between_signs { "$" } else { part };
                prose.pieces.push(Piece::Words(printable(words)));
                prose.plain += words;
            }
        }
        Ok(prose)
    }

    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.pieces.iter().flat_map(|piece| match piece {
            Piece::Words(_) => &[][..],
            Piece::Maths(formulas) => formulas,
        })
    }
}

/// `formula, formula # note`
#[derive(Clone, Debug)]
pub struct Line {
    pub formulas: Vec<Formula>,
    pub note: Prose,
    /// It was written from its `=` on. Its first side is the line above's last, and is not shown.
    pub continues: bool,
}

impl Line {
    pub fn parse(text: &str, above: Option<&Self>) -> Result<Self> {
        let (maths, note) = text.split_once('#').unwrap_or((text, ""));
        let above = above.and_then(|line| line.formulas.last());
        let carried = above.filter(|_| starts_with_relation(maths)).map(last_side);
        let formulas = parse_after(carried.cloned(), maths)?;
        Ok(Self { formulas, note: Prose::parse(note)?, continues: carried.is_some() })
    }
}

fn last_side(formula: &Formula) -> &Formula {
    match formula {
        Formula::Binary(_, Operator::And, right) => last_side(right),
        Formula::Comparison(first, rest) => rest.last().map_or(first, |(_, side)| side),
        whole => whole,
    }
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
