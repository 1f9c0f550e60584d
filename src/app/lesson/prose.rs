//! Text that contains formulas.
//!
//! [`Prose`] is one paragraph or label, with formulas inside its sentences. [`Line`] is one line of
//! a *derivation*, which is a sequence of formulas that are displayed one below the other. In a
//! formula, a part in braces, such as `{near}`, is displayed as its current value.

use std::sync::Arc;

use anyhow::{Result, ensure};

use crate::formula::{Evaluator, Formula, Grammar, Operator, plain_list, starts_with_relation};
use crate::text::{excerpt, printable};

/// A paragraph or a label, as a sequence of text and formulas.
#[derive(Clone, Debug, Default)]
pub struct Prose {
    pub pieces: Vec<Piece>,
    /// The whole text without markup. Formulas appear as they were written, without `{ }`.
    pub plain: String,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub content: Content,
    pub style: Style,
}

#[derive(Clone, Debug)]
pub enum Content {
    Text(String),
    /// The comma-separated formulas between two `$` signs.
    Formulas(Vec<Formula>),
    LineBreak,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Style {
    pub strong: bool,
    pub emphasis: bool,
    pub code: bool,
    pub link: Option<Link>,
}

/// The target of a link. Links are cloned for every word of their text, so the strings are shared.
#[derive(Clone, Debug, PartialEq)]
pub enum Link {
    /// A name that is in the glossary.
    Term(Arc<str>),
    /// An address that starts with `https://`, `http://` or `mailto:`.
    Web(Arc<str>),
    /// The step at `index`, counting from 0. `lesson` is the index of a built-in lesson, or `None`
    /// for the lesson that contains the link.
    Step { lesson: Option<usize>, index: usize },
    /// The step at `index` of another lesson file in the same folder. `name` ends in `.toml`.
    File { name: Arc<str>, index: usize },
}

impl Prose {
    /// Creates prose from text that has no markup.
    pub fn literal(text: &str) -> Self {
        let mut prose = Self::default();
        prose.push_text(&collapse_white_space(text), Style::default());
        prose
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
                prose.push_text(segment, Style::default());
            } else if segment.is_empty() {
                prose.push_text("$", Style::default());
            } else {
                prose.push_formulas(grammar.parse_list(original)?, segment, Style::default());
            }
        }
        Ok(prose)
    }

    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.pieces.iter().flat_map(|piece| match &piece.content {
            Content::Formulas(formulas) => formulas.as_slice(),
            Content::Text(_) | Content::LineBreak => &[],
        })
    }

    /// Returns the text without markup. Each part of a formula in `{ }` is replaced by its current
    /// value.
    pub fn plain_text(&self, evaluator: &Evaluator<'_>) -> String {
        let mut text = String::new();
        for piece in &self.pieces {
            match &piece.content {
                Content::Text(words) => text += words,
                Content::Formulas(formulas) => text += &plain_list(formulas, evaluator),
                Content::LineBreak => text.push('\n'),
            }
        }
        collapse_white_space(&text)
    }

    /// Appends a piece. `plain` is its text for [`Self::plain`].
    pub fn push(&mut self, content: Content, plain: &str, style: Style) {
        self.pieces.push(Piece { content, style });
        self.plain += plain;
    }

    /// Appends text. Control characters in it are escaped.
    pub fn push_text(&mut self, text: &str, style: Style) {
        if let Some(Piece { content: Content::Text(previous), style: previous_style }) =
            self.pieces.last_mut()
            && *previous_style == style
        {
            *previous += &printable(text);
            self.plain += text;
        } else {
            self.push(Content::Text(printable(text)), text, style);
        }
    }

    /// Appends formulas. `source` is the text that they were parsed from.
    pub fn push_formulas(&mut self, formulas: Vec<Formula>, source: &str, style: Style) {
        self.push(Content::Formulas(formulas), &source.replace(['{', '}'], ""), style);
    }

    /// Removes `prefix` from the start of the text. The caller must ensure that the text starts
    /// with `prefix`, because only the length of `prefix` is used. If the first piece of text is
    /// shorter than `prefix`, that piece becomes empty.
    pub fn remove_prefix(&mut self, prefix: &str) {
        let remove = |text: &mut String| {
            *text = text.get(prefix.len()..).unwrap_or_default().to_owned();
        };
        if let Some(Piece { content: Content::Text(text), .. }) = self.pieces.first_mut() {
            remove(text);
            remove(&mut self.plain);
        }
    }
}

/// One line of a derivation, written as `formula, formula # note`.
#[derive(Clone, Debug)]
pub struct Line {
    /// There is at least one formula.
    pub formulas: Vec<Formula>,
    pub note: Prose,
    /// Whether the line starts with a relation such as `=`, and so continues the previous line. The
    /// last operand of the previous line is then copied as the left operand of the relation, but is
    /// not displayed.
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

    /// Returns a derivation without markup, with one line of text for each of its lines.
    pub fn plain_text(lines: &[Self], evaluator: &Evaluator<'_>) -> String {
        let mut texts = Vec::new();
        for line in lines {
            let mut text = plain_list(&line.formulas, evaluator);
            if line.is_continuation
                && let Some(first_operand) = line.formulas[0].children().first()
            {
                let hidden = plain_list(std::slice::from_ref(first_operand), evaluator);
                text = text.strip_prefix(&hidden).unwrap_or(&text).trim_start().to_owned();
            }
            if !line.note.is_empty() {
                text += &format!(" ({})", line.note.plain_text(evaluator));
            }
            texts.push(text);
        }
        texts.join("\n")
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
