//! Writes the text of a lesson: paragraphs, lists, links, code and formulas.
//!
//! A [`Piece`] is a run of text, a list of formulas or a line break, together with its style.

use super::addresses::Addresses;
use super::formulas::{self, Punctuation};
use crate::formula::notation::NotationBuilder;
use crate::formula::{Counters, Evaluator, Formula};
use crate::lesson::Glossary;
use crate::lesson::article::{Article, Element};
use crate::lesson::prose::{Content, Line, Link, Piece, Prose, Style};
use crate::site::html::{Html, Tag};

#[derive(Clone, Copy)]
pub struct TextWriter<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub glossary: &'a Glossary,
    pub addresses: Addresses<'a>,
    /// Whether the text is inside a button or a link, which cannot contain another link.
    is_inside_control: bool,
}

impl<'a> TextWriter<'a> {
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        glossary: &'a Glossary,
        addresses: Addresses<'a>,
    ) -> Self {
        Self { evaluator, glossary, addresses, is_inside_control: false }
    }

    /// Returns a writer for the label of a button or a link.
    pub fn inside_control(self) -> Self {
        Self { is_inside_control: true, ..self }
    }

    pub fn article(&self, html: &mut Html, article: &Article) {
        for element in &article.elements {
            self.element(html, element);
        }
    }

    fn element(&self, html: &mut Html, element: &Element) {
        match element {
            Element::Paragraph(prose) => html.element("p", |html| self.prose(html, prose)),
            Element::Heading(prose) => {
                // On the page that contains all lessons, every heading is one level deeper than on
                // a lesson's own page.
                let name = if self.addresses.is_whole_course { "h4" } else { "h3" };
                html.element(Tag::new(name).class("subheading"), |html| self.prose(html, prose));
            }
            Element::Derivation(lines) => self.derivation(html, lines),
            Element::Code(code) => write_code(html, code),
            Element::List { first_number, items } => {
                let tag = match first_number {
                    Some(first) => Tag::new("ol").attribute("start", first),
                    None => Tag::new("ul"),
                };
                html.element(tag, |html| {
                    for item in items {
                        html.element("li", |html| self.article(html, item));
                    }
                });
            }
            Element::Quote(contents) => {
                html.element("blockquote", |html| self.article(html, contents));
            }
            Element::Fold { summary, contents } => html.element("details", |html| {
                html.element("summary", |html| self.inside_control().prose(html, summary));
                self.article(html, contents);
            }),
            Element::Rule => html.void_element("hr"),
        }
    }

    pub fn derivation(&self, html: &mut Html, lines: &[Line]) {
        formulas::write_derivation(html, lines, self.notation(&[]), |html, _, note| {
            self.note(html, note);
        });
    }

    /// Writes one block of a step's `working`, which is the calculation that is shown below the
    /// step's controls. The text note attached to the block's first line is written as a caption
    /// above the block.
    pub fn working(&self, html: &mut Html, lines: &[Line], highlights: &[[usize; 2]]) {
        html.element(Tag::new("div").class("working"), |html| {
            if let Some(first) = lines.first().filter(|first| !first.note.is_empty()) {
                html.element(Tag::new("p").class("label"), |html| self.prose(html, &first.note));
            }
            formulas::write_derivation(
                html,
                lines,
                self.notation(highlights),
                |html, index, note| {
                    if index > 0 {
                        self.note(html, note);
                    }
                },
            );
        });
    }

    fn note(&self, html: &mut Html, note: &Prose) {
        if !note.is_empty() {
            html.element(Tag::new("span").class("note"), |html| self.prose(html, note));
        }
    }

    pub fn formula(&self, html: &mut Html, formula: &Formula) {
        let formulas = std::slice::from_ref(formula);
        formulas::write_inline(html, formulas, self.notation(&[]), Punctuation::default());
    }

    fn notation(&self, highlights: &'a [[usize; 2]]) -> NotationBuilder<'a> {
        NotationBuilder::new(self.evaluator, Counters::default(), highlights)
    }

    /// Writes the contents of a paragraph, a title or a label.
    pub fn prose(&self, html: &mut Html, prose: &Prose) {
        for pieces in prose.pieces.chunk_by(|a, b| a.style.link == b.style.link) {
            let write_pieces = |html: &mut Html| {
                for styled in pieces.chunk_by(|a, b| a.style == b.style) {
                    write_styled(html, &styled[0].style, |html| self.pieces(html, styled));
                }
            };
            match pieces[0].style.link.as_ref().and_then(|link| self.link_tag(link)) {
                Some(tag) => html.element(tag, write_pieces),
                None => write_pieces(html),
            }
        }
    }

    /// Returns the tag for a link, or `None` if the link must be shown as plain text.
    fn link_tag(&self, link: &Link) -> Option<Tag> {
        let address = self.addresses.link(link, self.glossary)?;
        match (link, self.is_inside_control) {
            (Link::Term(_), false) => Some(Tag::new("a").class("term").attribute("href", address)),
            // A glossary term inside a button or a link cannot be a link itself. `data-href` lets
            // the page's script show the term's definition on hover.
            (Link::Term(_), true) => {
                Some(Tag::new("span").class("term").attribute("data-href", address))
            }
            (_, false) => Some(Tag::new("a").attribute("href", address)),
            (_, true) => None,
        }
    }

    /// Writes consecutive runs of text and formulas that have the same style. Punctuation directly
    /// before or after a formula is written in the formula's element, so that no line break
    /// separates them.
    fn pieces(&self, html: &mut Html, pieces: &[Piece]) {
        let mut taken_length = 0;
        let mut before_formula = "";
        for (index, piece) in pieces.iter().enumerate() {
            let next = pieces.get(index + 1).map(|next| &next.content);
            match &piece.content {
                Content::Text(text) => {
                    let text = &text[std::mem::take(&mut taken_length)..];
                    let mut own_text = text;
                    if matches!(next, Some(Content::Formulas(_))) {
                        own_text = text.trim_end_matches(['(', '[', '“', '‘']);
                    }
                    before_formula = &text[own_text.len()..];
                    html.text(own_text);
                }
                Content::Formulas(formulas) => {
                    let after = match next {
                        Some(Content::Text(text)) => leading_punctuation(text),
                        _ => "",
                    };
                    taken_length = after.len();
                    let punctuation =
                        Punctuation { before: std::mem::take(&mut before_formula), after };
                    formulas::write_inline(html, formulas, self.notation(&[]), punctuation);
                }
                Content::LineBreak => html.void_element("br"),
            }
        }
    }
}

fn leading_punctuation(text: &str) -> &str {
    let rest =
        text.trim_start_matches(['.', ',', ':', ';', '?', '!', ')', ']', '”', '’', '-', '°']);
    &text[..text.len() - rest.len()]
}

fn write_styled(html: &mut Html, style: &Style, write_contents: impl Fn(&mut Html)) {
    let mut names = Vec::new();
    for (is_set, name) in [(style.strong, "strong"), (style.emphasis, "em"), (style.code, "code")] {
        if is_set {
            names.push(name);
        }
    }
    write_nested(html, &names, &write_contents);
}

/// Writes the elements in `names` inside each other, with the contents in the innermost one.
fn write_nested(html: &mut Html, names: &[&'static str], write_contents: &dyn Fn(&mut Html)) {
    match names.split_first() {
        Some((name, inner)) => {
            html.element(*name, |html| write_nested(html, inner, write_contents))
        }
        None => write_contents(html),
    }
}

/// Writes a block of code, with `//` comments in a fainter colour.
///
/// Each line is a separate element, so that the style sheet can indent the continuation of a line
/// that wraps.
pub fn write_code(html: &mut Html, code: &str) {
    html.element(Tag::new("pre").attribute("translate", "no"), |html| {
        html.element("code", |html| {
            for line in code.split_inclusive('\n') {
                let indentation = line.len() - line.trim_start_matches(' ').len();
                let tag = Tag::new("span").attribute("style", format!("--indent: {indentation}ch"));
                let (statement, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
                html.element(tag, |html| {
                    html.text(statement);
                    if !comment.is_empty() {
                        html.text_element(Tag::new("span").class("comment"), comment);
                    }
                });
            }
        });
    });
}
