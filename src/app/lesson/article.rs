//! Text that has structure, such as paragraphs, headings and lists.
//!
//! A *derivation* is a sequence of formulas that are displayed one below the other. A *fold* is a
//! collapsible section, like `<details>` in HTML.

use super::prose::{Line, Prose};
use crate::formula::Evaluator;

/// A sequence of paragraphs and other elements. A lesson file writes it in Markdown.
#[derive(Clone, Debug, Default)]
pub struct Article {
    pub elements: Vec<Element>,
}

#[derive(Clone, Debug)]
pub enum Element {
    Paragraph(Prose),
    Heading(Prose),
    /// Formulas that are displayed between paragraphs, one on each line.
    Derivation(Vec<Line>),
    Code(String),
    List {
        /// The number of the first item, or `None` if the items have bullets.
        first_number: Option<u64>,
        items: Vec<Article>,
    },
    Quote(Article),
    /// A collapsible section. Its contents are hidden until the learner opens it.
    Fold {
        summary: Prose,
        contents: Article,
    },
    /// A horizontal line.
    Rule,
}

impl From<Prose> for Article {
    fn from(paragraph: Prose) -> Self {
        if paragraph.is_empty() {
            return Self::default();
        }
        Self { elements: vec![Element::Paragraph(paragraph)] }
    }
}

impl Article {
    pub fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    /// Returns the elements in reading order, including those inside lists, quotes and folds.
    pub fn all_elements(&self) -> Vec<&Element> {
        let mut all = Vec::new();
        for element in &self.elements {
            all.push(element);
            match element {
                Element::List { items, .. } => {
                    all.extend(items.iter().flat_map(Self::all_elements))
                }
                Element::Quote(contents) | Element::Fold { contents, .. } => {
                    all.extend(contents.all_elements());
                }
                _ => {}
            }
        }
        all
    }

    /// Returns the text of each paragraph, derivation and block of code, without markup.
    pub fn plain_paragraphs(&self, evaluator: &Evaluator<'_>) -> Vec<String> {
        let mut paragraphs = Vec::new();
        for element in self.all_elements() {
            paragraphs.extend(element.prose().map(|prose| prose.plain_text(evaluator)));
            match element {
                Element::Derivation(lines) => paragraphs.push(Line::plain_text(lines, evaluator)),
                Element::Code(code) => paragraphs.push(code.clone()),
                _ => {}
            }
        }
        paragraphs
    }
}

impl Element {
    /// Returns the element's own text. This does not include the text of nested elements.
    pub fn prose(&self) -> Option<&Prose> {
        match self {
            Self::Paragraph(prose) | Self::Heading(prose) | Self::Fold { summary: prose, .. } => {
                Some(prose)
            }
            _ => None,
        }
    }

    /// Returns the lines of a derivation. The result is empty for any other element.
    pub fn lines(&self) -> &[Line] {
        match self {
            Self::Derivation(lines) => lines,
            _ => &[],
        }
    }
}
