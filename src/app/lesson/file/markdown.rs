//! Converts Markdown text to an [`Article`]. Lesson files can use Markdown if they have
//! `version = 2`.
//!
//! Besides ordinary Markdown, the text can contain:
//!
//! - Formulas in a sentence, between `$` signs.
//! - A *derivation*, which is a block of formulas between two `$$` lines.
//! - Links to terms of the glossary, written as `[[term]]`.
//! - A *fold*, which is a section that the reader can collapse and expand. A fold is written with
//!   the HTML tags `<details>` and `<summary>`. Any other HTML is shown as text.

use std::ops::Range;

use anyhow::{Error, Result};
use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::grammar_of;
use super::links::LinkTargets;
use super::markdown_source::{self, MATH_LANGUAGE};
use super::pitfalls;
use crate::formula::Formula;
use crate::lesson::article::{Article, Element};
use crate::lesson::prose::{Content, Line, Link, Prose, Style};
use crate::scene::file::table::Field;
use crate::text::{excerpt, printable_code};

/// The maximum nesting of lists, quotes and folds. A list and its item count as one level each.
const MAX_NESTING: usize = 16;

/// A callback that checks formulas after they have been parsed. The first argument is the TOML
/// value that contains them, set up so that error messages name the line of the formulas.
pub type FormulaCheck<'a> = dyn Fn(&Field<'_>, &[Formula]) -> Result<()> + 'a;

/// The data that is needed to read Markdown, other than the text itself.
#[derive(Clone, Copy)]
pub struct MarkdownReader<'a> {
    pub links: &'a LinkTargets,
    pub check_formulas: &'a FormulaCheck<'a>,
}

impl MarkdownReader<'_> {
    pub fn article(self, field: &Field<'_>) -> Result<Article> {
        let source = markdown_source::prepare(field)?;
        self.parse(field, &source)
    }

    /// Reads text that must be a single paragraph.
    pub fn paragraph(self, field: &Field<'_>) -> Result<Prose> {
        self.parse_paragraph(field, field.text()?)
    }

    /// Reads the text of a button: an answer of a multiple-choice question, or the title of a fold.
    /// The only links that this text may contain are terms of the glossary.
    pub fn label(self, field: &Field<'_>, text: &str) -> Result<Prose> {
        let label = self.parse_paragraph(field, text)?;
        let mut links = label.pieces.iter().filter_map(|piece| piece.style.link.as_ref());
        if links.any(|link| !matches!(link, Link::Term(_))) {
            return Err(field.error(
                "this text is a button, so it cannot contain a link; move the link to other text",
            ));
        }
        Ok(label)
    }

    fn parse_paragraph(self, field: &Field<'_>, text: &str) -> Result<Prose> {
        // This text must not become a list, even if it starts with "1." or "- ". So a dash is put
        // in front of it for parsing, and is removed afterwards.
        const GUARD: &str = "\u{2014} ";
        let words: Vec<&str> = text.split_whitespace().collect();
        let article = self.parse(field, &format!("{GUARD}{}", words.join(" ")))?;
        let Ok([Element::Paragraph(mut prose)]) = <[Element; 1]>::try_from(article.elements) else {
            return Err(field.error("this text must be one paragraph; use $…$ instead of $$…$$"));
        };
        prose.remove_prefix(GUARD);
        Ok(prose)
    }

    fn parse(self, field: &Field<'_>, source: &str) -> Result<Article> {
        let mut builder = Builder {
            reader: self,
            field,
            source,
            offset: 0,
            line: 0,
            root: Article::default(),
            containers: Vec::new(),
            paragraph: Prose::default(),
            styles: Vec::new(),
            raw_block: None,
        };
        let options = Options::ENABLE_MATH | Options::ENABLE_WIKILINKS;
        for (event, range) in Parser::new_ext(source, options).into_offset_iter() {
            builder.add(event, range)?;
        }
        builder.finish()
    }
}

/// A list, a list item, a quote or a fold whose end has not been reached yet.
struct Container {
    kind: ContainerKind,
    contents: Article,
    /// The line on which it starts, counting from 0.
    line: usize,
}

enum ContainerKind {
    List { first_number: Option<u64>, items: Vec<Article> },
    Item,
    Quote,
    Fold { summary: Prose },
}

/// A block whose text is collected without being read as Markdown.
struct RawBlock {
    kind: RawKind,
    text: String,
}

enum RawKind {
    Code,
    Math,
    Html,
}

struct Builder<'a, 'file> {
    reader: MarkdownReader<'a>,
    field: &'a Field<'file>,
    source: &'a str,
    /// The current position in `source`, as a byte offset (`offset`) and as a line number from 0
    /// (`line`).
    offset: usize,
    line: usize,
    root: Article,
    containers: Vec<Container>,
    /// The paragraph that is being read.
    paragraph: Prose,
    /// The styles that are open, from the outermost to the innermost.
    styles: Vec<Style>,
    raw_block: Option<RawBlock>,
}

impl<'file> Builder<'_, 'file> {
    fn add(&mut self, event: Event<'_>, range: Range<usize>) -> Result<()> {
        if let Some(block) = &mut self.raw_block
            && let Event::Text(text) | Event::Html(text) = &event
        {
            block.text += text;
            return Ok(());
        }
        if range.start > self.offset {
            self.line += self.source[self.offset..range.start].matches('\n').count();
            self.offset = range.start;
        }
        match event {
            Event::Start(tag) => self.start(tag)?,
            Event::End(tag) => self.end(tag)?,
            Event::Text(text) => {
                self.report_stray_dollar_sign(range.clone());
                self.report_unsupported_markup(range);
                self.push_text(&text);
            }
            Event::Html(text) | Event::InlineHtml(text) => self.push_text(&text),
            Event::Code(code) => {
                self.paragraph.push_text(&code, Style { code: true, ..self.style() })
            }
            Event::SoftBreak => self.push_text(" "),
            Event::HardBreak => self.paragraph.push(Content::LineBreak, " ", self.style()),
            Event::InlineMath(text) => self.add_inline_formulas(&text)?,
            Event::DisplayMath(text) => self.add_derivation(&text, self.line)?,
            Event::Rule => self.push_element(Element::Rule),
            // These belong to extensions of Markdown that are not enabled.
            Event::FootnoteReference(_) | Event::TaskListMarker(_) => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: Tag<'_>) -> Result<()> {
        match tag {
            Tag::Emphasis => self.styles.push(Style { emphasis: true, ..self.style() }),
            Tag::Strong => self.styles.push(Style { strong: true, ..self.style() }),
            Tag::Link { link_type, dest_url, .. } => {
                let links = self.reader.links;
                let link = match link_type {
                    LinkType::WikiLink { .. } => Some(links.term(&self.here(), &dest_url)?),
                    LinkType::Email => {
                        links.address(&self.here(), &format!("mailto:{dest_url}"))?
                    }
                    _ => links.address(&self.here(), &dest_url)?,
                };
                self.styles.push(Style { link, ..self.style() });
            }
            Tag::Image { .. } => {
                self.here().notice("images are not shown; draw a figure with `draw` instead");
                self.styles.push(self.style());
            }
            Tag::BlockQuote(_) => self.open(ContainerKind::Quote)?,
            Tag::List(first_number) => {
                self.open(ContainerKind::List { first_number, items: Vec::new() })?;
            }
            Tag::Item => self.open(ContainerKind::Item)?,
            Tag::CodeBlock(CodeBlockKind::Fenced(language)) if &*language == MATH_LANGUAGE => {
                self.start_raw_block(RawKind::Math);
            }
            Tag::CodeBlock(_) => self.start_raw_block(RawKind::Code),
            Tag::HtmlBlock => self.start_raw_block(RawKind::Html),
            _ => self.end_paragraph(),
        }
        Ok(())
    }

    fn end(&mut self, tag: TagEnd) -> Result<()> {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link | TagEnd::Image => {
                self.styles.pop();
            }
            TagEnd::Heading(_) => {
                let heading = std::mem::take(&mut self.paragraph);
                self.push_element(Element::Heading(heading));
            }
            TagEnd::BlockQuote(_) | TagEnd::List(_) | TagEnd::Item => {
                self.check_no_fold_is_open()?;
                self.close();
            }
            TagEnd::CodeBlock | TagEnd::HtmlBlock => self.end_raw_block()?,
            _ => self.end_paragraph(),
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Article> {
        self.end_paragraph();
        self.check_no_fold_is_open()?;
        Ok(self.root)
    }

    // Inline text.

    fn style(&self) -> Style {
        self.styles.last().cloned().unwrap_or_default()
    }

    fn push_text(&mut self, text: &str) {
        self.paragraph.push_text(text, self.style());
    }

    fn add_inline_formulas(&mut self, text: &str) -> Result<()> {
        let here = self.here();
        let formulas = grammar_of(&here).parse_list(text);
        let formulas = formulas.map_err(|cause| pitfalls::error(&here, cause))?;
        pitfalls::check_subscript(&here, text);
        (self.reader.check_formulas)(&here, &formulas)?;
        self.paragraph.push_formulas(formulas, text, self.style());
        Ok(())
    }

    /// Warns about a `$` that the parser has read as text and not as the start or end of a formula.
    /// There is no warning for `\$`, or for a `$` before a digit, which is probably a price.
    fn report_stray_dollar_sign(&self, range: Range<usize>) {
        for (index, _) in self.source[range.clone()].match_indices('$') {
            let (before, after) = self.source.split_at(range.start + index);
            let is_price = after[1..].starts_with(|next: char| next.is_ascii_digit());
            if !is_price && !before.ends_with('\\') {
                self.here().notice(
                    "a $ is shown as text; to mark a formula, write $x$ with no space inside the \
                     signs, and to show the sign itself, write \\$",
                );
                return;
            }
        }
    }

    /// Warns about a Markdown table, and about a `{name}` outside a formula. Both are shown as
    /// plain text, which the author probably did not intend.
    fn report_unsupported_markup(&self, range: Range<usize>) {
        let is_escaped = self.source[..range.start].ends_with('\\');
        let text = &self.source[range];
        if text.contains("|--") || text.contains("| --") || text.contains("|:-") {
            self.here().notice("tables are not supported; write a list instead");
        }
        let mut braced = text.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
        let is_name = |name: &str| {
            name.starts_with(char::is_alphabetic)
                && name.chars().all(|next| next.is_alphanumeric() || next == '_')
        };
        if !is_escaped && let Some((name, _)) = braced.find(|(name, _)| is_name(name)) {
            let name = excerpt(name);
            self.here().notice(format!(
                "{{{name}}} is shown as text; to show its value, write ${{{name}}}$, and to keep the \
                 text, write \\{{{name}}}"
            ));
        }
    }

    // Blocks.

    fn end_paragraph(&mut self) {
        let paragraph = std::mem::take(&mut self.paragraph);
        if !paragraph.plain.trim().is_empty() {
            self.push_element(Element::Paragraph(paragraph));
        }
    }

    fn push_element(&mut self, element: Element) {
        self.end_paragraph();
        let article = self.containers.last_mut().map_or(&mut self.root, |open| &mut open.contents);
        article.elements.push(element);
    }

    fn open(&mut self, kind: ContainerKind) -> Result<()> {
        self.end_paragraph();
        if self.containers.len() == MAX_NESTING {
            return Err(self.here().error(format!(
                "lists, quotes and folds are nested more than the limit of {MAX_NESTING} levels; \
                 simplify the text"
            )));
        }
        self.containers.push(Container { kind, contents: Article::default(), line: self.line });
        Ok(())
    }

    fn close(&mut self) {
        self.end_paragraph();
        let Some(Container { kind, contents, .. }) = self.containers.pop() else { return };
        match kind {
            ContainerKind::List { first_number, items } => {
                self.push_element(Element::List { first_number, items });
            }
            ContainerKind::Item => {
                if let Some(Container { kind: ContainerKind::List { items, .. }, .. }) =
                    self.containers.last_mut()
                {
                    items.push(contents);
                }
            }
            ContainerKind::Quote => self.push_element(Element::Quote(contents)),
            ContainerKind::Fold { summary } => {
                self.push_element(Element::Fold { summary, contents })
            }
        }
    }

    /// Returns the innermost open container if it is a fold.
    fn open_fold(&self) -> Option<&Container> {
        self.containers.last().filter(|open| matches!(open.kind, ContainerKind::Fold { .. }))
    }

    fn check_no_fold_is_open(&self) -> Result<()> {
        match self.open_fold() {
            Some(fold) => Err(self.error_on_line(
                fold.line,
                "this <details> is not closed; add </details> on a line of its own",
            )),
            None => Ok(()),
        }
    }

    fn start_raw_block(&mut self, kind: RawKind) {
        self.end_paragraph();
        self.raw_block = Some(RawBlock { kind, text: String::new() });
    }

    fn end_raw_block(&mut self) -> Result<()> {
        let Some(RawBlock { kind, text }) = self.raw_block.take() else { return Ok(()) };
        match kind {
            RawKind::Code => self.push_element(Element::Code(printable_code(&text))),
            // The formulas start on the line after the opening `$$`.
            RawKind::Math => self.add_derivation(&text, self.line + 1)?,
            RawKind::Html => self.add_html(&text)?,
        }
        Ok(())
    }

    fn add_derivation(&mut self, text: &str, first_line: usize) -> Result<()> {
        let mut lines: Vec<Line> = Vec::new();
        for (offset, text) in markdown_source::derivation_lines(text) {
            let here = self.field.at_line(first_line + offset);
            let line = Line::parse(&text, lines.last(), grammar_of(&here));
            let line = line.map_err(|cause| pitfalls::error(&here, cause))?;
            let formulas: Vec<_> =
                line.formulas.iter().chain(line.note.formulas()).cloned().collect();
            pitfalls::check_subscript(&here, &text);
            (self.reader.check_formulas)(&here, &formulas)?;
            lines.push(line);
        }
        if !lines.is_empty() {
            self.push_element(Element::Derivation(lines));
        }
        Ok(())
    }

    /// Opens and closes folds for the tags in a block of HTML. Any other HTML is shown as text.
    fn add_html(&mut self, html: &str) -> Result<()> {
        let mut rest = html.trim();
        let mut has_fold_tag = false;
        loop {
            if let Some(after) = rest.strip_prefix("</details>") {
                if self.open_fold().is_none() {
                    let cause = "this </details> has no <details> before it; add one, or remove it";
                    return Err(self.here().error(cause));
                }
                self.close();
                rest = after.trim_start();
            } else if let Some(after) = rest.strip_prefix("<details>") {
                rest = self.open_fold_with_summary(after)?.trim_start();
            } else if rest.starts_with("<details ") {
                return Err(self.here().error("a fold has no attributes; write only <details>"));
            } else {
                break;
            }
            has_fold_tag = true;
        }
        if has_fold_tag && !rest.is_empty() {
            let cause = format!(
                "add an empty line before `{}`, so that it is read as Markdown",
                excerpt(rest)
            );
            return Err(self.here().error(cause));
        }
        self.push_text(rest);
        self.end_paragraph();
        Ok(())
    }

    /// Opens a fold whose title is the `<summary>` element at the start of `text`. Returns the text
    /// after `</summary>`.
    fn open_fold_with_summary<'text>(&mut self, text: &'text str) -> Result<&'text str> {
        let parts = text
            .trim_start()
            .strip_prefix("<summary>")
            .and_then(|text| text.split_once("</summary>"));
        let Some((summary, rest)) = parts else {
            let cause = "a fold needs a title; write <details><summary>The title</summary>";
            return Err(self.here().error(cause));
        };
        let summary = self.reader.label(&self.here(), summary)?;
        self.open(ContainerKind::Fold { summary })?;
        Ok(rest)
    }

    /// Returns a copy of the field whose error messages name the line that is being read.
    fn here(&self) -> Field<'file> {
        self.field.at_line(self.line)
    }

    fn error_on_line(&self, line: usize, cause: &str) -> Error {
        self.field.at_line(line).error(cause)
    }
}
