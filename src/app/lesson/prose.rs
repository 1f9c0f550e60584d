//! Text that contains formulas, and the lines of a derivation.

use anyhow::{Result, ensure};

use crate::formula::{Formula, Grammar, Operator, starts_with_relation};
use crate::text::{excerpt, printable};

/// A paragraph or a label, as a sequence of text and formulas.
#[derive(Clone, Debug, Default)]
pub struct Prose {
    pub pieces: Vec<Piece>,
    /// The whole text without markup.
    pub plain: String,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    /// The comma-separated formulas between two `$` signs.
    Formulas(Vec<Formula>),
}

impl Prose {
    /// Creates prose from text that has no markup.
    pub fn literal(text: &str) -> Self {
        let plain = collapse_white_space(text);
        Self { pieces: vec![Piece::Text(printable(&plain))], plain }
    }

    /// Parses text in which formulas are enclosed in `$` signs. `$$` is a literal dollar sign.
    pub fn parse(text: &str, grammar: Grammar) -> Result<Self> {
        let collapsed = collapse_white_space(text);
        ensure!(
            text.matches('$').count().is_multiple_of(2),
            "a formula in `{}` has no closing $; add it, or write $$ for a dollar sign",
            excerpt(&collapsed)
        );
        let mut prose = Self::default();
        // The segments alternate between text and formulas.
        for (index, (segment, original)) in collapsed.split('$').zip(text.split('$')).enumerate() {
            if index % 2 == 0 {
                prose.push_text(segment);
            } else if segment.is_empty() {
                prose.push_text("$");
            } else {
                prose.pieces.push(Piece::Formulas(grammar.parse_list(original)?));
                prose.plain += &segment.replace(['{', '}'], "");
            }
        }
        Ok(prose)
    }

    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.pieces.iter().flat_map(|piece| match piece {
            Piece::Text(_) => [].as_slice(),
            Piece::Formulas(formulas) => formulas,
        })
    }

    fn push_text(&mut self, text: &str) {
        self.pieces.push(Piece::Text(printable(text)));
        self.plain += text;
    }
}

/// One line of a derivation, written as `formula, formula # note`.
#[derive(Clone, Debug)]
pub struct Line {
    /// There is at least one formula.
    pub formulas: Vec<Formula>,
    pub note: Prose,
    /// Whether the line starts with a relation such as `=`. Its left operand is then copied from
    /// the end of the previous line, and is not displayed.
    pub is_continuation: bool,
}

impl Line {
    pub fn parse(text: &str, previous: Option<&Self>, grammar: Grammar) -> Result<Self> {
        let (formulas, note) = text.split_once('#').unwrap_or((text, ""));
        let (formulas, is_continuation) = match previous.and_then(|line| line.formulas.last()) {
            Some(above) if starts_with_relation(formulas) => {
                (grammar.parse_continuation(last_operand(above).clone(), formulas)?, true)
            }
            _ => (grammar.parse_list(formulas)?, false),
        };
        Ok(Self { formulas, note: Prose::parse(note, grammar)?, is_continuation })
    }
}

/// Returns the rightmost operand of a comparison, or the whole formula if it is not a comparison.
fn last_operand(formula: &Formula) -> &Formula {
    match formula {
        Formula::Binary(_, Operator::And | Operator::Or, right) => last_operand(right),
        Formula::Comparison(first, rest) => rest.last().map_or(first, |(_, operand)| operand),
        _ => formula,
    }
}

fn collapse_white_space(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::parse;

    #[test]
    fn a_line_that_starts_with_any_relation_continues_the_previous_line() {
        let above = Line::parse("n = f", None, Grammar::Version2).unwrap();
        for text in ["= 6", "== 6", "~ 6", "≈ 6", "<= 6", "> 5 and n = 2"] {
            let line = Line::parse(text, Some(&above), Grammar::Version2).unwrap();
            assert_eq!(line.formulas, [parse(&format!("f {text}")).unwrap()]);
        }
    }

    #[test]
    fn a_line_continues_from_the_last_operand_of_a_conjunction() {
        let above = Line::parse("n = 1 and f = 6 n", None, Grammar::Version2).unwrap();
        assert_eq!(
            Line::parse("= 6", Some(&above), Grammar::Version2).unwrap().formulas,
            [parse("6 n = 6").unwrap()]
        );
    }
}
