//! Enforces two of the [`limits`](crate::lesson::limits) that prevent a lesson file from making the
//! program hang. A *budget* is a counter that tracks how much of a limit has been used.
//!
//! - [`FileBudget`] limits the number of operations that are needed to check all formulas of a file
//!   while the file is loaded. An *operation* is the evaluation of one number, name, operator or
//!   function. A file that exceeds this limit is rejected.
//! - [`limit_text`] limits the amount of text in one step. Text is measured in *units*: one unit is
//!   one number, name or operator in a formula, or four bytes of other text. A file that exceeds
//!   this limit still opens, but the text that does not fit is not shown, and the author gets a
//!   warning.

use std::cell::Cell;

use anyhow::{Result, ensure};

use crate::formula::{Symbols, display_size};
use crate::lesson::article::{Article, Element};
use crate::lesson::limits::{MAX_FILE_OPERATIONS, MAX_TEXT_SIZE};
use crate::lesson::prose::{Content, Line, Piece, Prose};
use crate::lesson::step::Step;
use crate::lesson::task::{Question, Task};
use crate::scene::file::table::{Field, Table};

/// The number of bytes of plain text that count as one unit of text.
const BYTES_PER_UNIT: usize = 4;
/// The size that is added for each paragraph or list item, in units of text.
const ELEMENT_SIZE: usize = 8;

/// Counts the operations that have been used so far to check the formulas of one file.
#[derive(Default)]
pub struct FileBudget {
    used: Cell<usize>,
}

impl FileBudget {
    /// Adds operations to the total. Returns an error if the total exceeds the limit.
    pub fn spend(&self, operations: usize) -> Result<()> {
        self.used.set(self.used.get() + operations);
        ensure!(
            self.used.get() <= MAX_FILE_OPERATIONS,
            "checking the formulas up to here exceeds the limit of {MAX_FILE_OPERATIONS} operations \
             for a file; simplify the symbols, or split the lesson into several files"
        );
        Ok(())
    }
}

/// Returns whether the text of `field` alone exceeds the limit for a whole step, and warns the
/// author in that case.
///
/// This check runs before the Markdown parser, so that no time is spent on parsing a very long
/// text.
pub fn is_too_long_to_parse(field: &Field<'_>) -> Result<bool> {
    let is_too_long = field.text()?.len() > MAX_TEXT_SIZE * BYTES_PER_UNIT;
    if is_too_long {
        field.notice(too_long_message("this text is"));
    }
    Ok(is_too_long)
}

/// Returns the message that replaces a text that is too long.
pub fn too_long_placeholder() -> Prose {
    Prose::literal("(This text is too long to show.)")
}

/// Builds the message about too much text. `subject` is the start of the sentence, such as "this
/// text is".
fn too_long_message(subject: &str) -> String {
    format!(
        "{subject} not shown, because the step exceeds the limit of {MAX_TEXT_SIZE} units of text; \
         shorten it, or split the step"
    )
}

/// Removes the text that exceeds the size limits of a step, and warns the author. The text on the
/// page and the labels in the figure are counted separately.
pub fn limit_text(table: &Table<'_>, step: &mut Step) {
    limit_page_text(table, step);
    limit_labels(table, step);
}

/// Tracks how many more units of text a step may contain.
struct TextBudget<'a> {
    table: &'a Table<'a>,
    symbols: &'a Symbols,
    remaining: usize,
}

impl TextBudget<'_> {
    /// Subtracts `size` from the remaining size. Returns `false`, and changes nothing, if too
    /// little remains.
    fn take(&mut self, size: usize) -> bool {
        let fits = size <= self.remaining;
        if fits {
            self.remaining -= size;
        }
        fits
    }

    fn prose_size(&self, prose: &Prose) -> usize {
        let piece_size = |piece: &Piece| match &piece.content {
            Content::Text(text) => text.len().div_ceil(BYTES_PER_UNIT),
            Content::LineBreak => 1,
            Content::Formulas(formulas) => {
                formulas.iter().map(|formula| display_size(formula, self.symbols)).sum()
            }
        };
        prose.pieces.iter().map(piece_size).sum()
    }

    fn line_size(&self, line: &Line) -> usize {
        let formulas = line.formulas.iter().map(|formula| display_size(formula, self.symbols));
        formulas.sum::<usize>() + self.prose_size(&line.note)
    }

    fn article_size(&self, article: &Article) -> usize {
        let elements = article.all_elements();
        // `ELEMENT_SIZE` is not added for the first element. In version 1 of the file format, a
        // text is always a single paragraph, and only its content counts toward the limit.
        let mut size = elements.len().saturating_sub(1) * ELEMENT_SIZE;
        for element in elements {
            size += element.prose().map_or(0, |prose| self.prose_size(prose));
            size += element.lines().iter().map(|line| self.line_size(line)).sum::<usize>();
            size += match element {
                Element::Code(code) => code.len().div_ceil(BYTES_PER_UNIT),
                Element::List { items, .. } => items.len() * ELEMENT_SIZE,
                _ => 0,
            };
        }
        size
    }

    fn limit_article(&mut self, key: &str, article: &mut Article) {
        if !self.take(self.article_size(article)) {
            *article = too_long_placeholder().into();
            self.report(key, "this text is");
        }
    }

    fn limit_task(&mut self, task: &mut Task) {
        let mut articles = vec![&mut task.instruction, &mut task.hint, &mut task.explanation];
        match &mut task.question {
            Some(Question::Choice(choices)) => {
                for choice in choices {
                    self.limit_prose("task", &mut choice.label);
                    articles.push(&mut choice.reply);
                }
            }
            Some(Question::Number(question)) => {
                articles.extend(question.wrong_answers.iter_mut().map(|wrong| &mut wrong.reply));
            }
            None => {}
        }
        for article in articles {
            self.limit_article("task", article);
        }
    }

    fn limit_prose(&mut self, key: &str, prose: &mut Prose) {
        if !self.take(self.prose_size(prose)) {
            *prose = too_long_placeholder();
            self.report(key, "this text is");
        }
    }

    /// Removes the first line that exceeds the remaining size, and all lines after it. Returns
    /// `true` if no line was removed.
    fn truncate_lines(&mut self, lines: &mut Vec<Line>) -> bool {
        for (index, line) in lines.iter().enumerate() {
            if !self.take(self.line_size(line)) {
                lines.truncate(index);
                return false;
            }
        }
        true
    }

    /// Warns that the value of `key` has too much text. `subject` is the start of the sentence,
    /// such as "this text is".
    fn report(&self, key: &str, subject: &str) {
        let location = self.table.location_of(key);
        self.table.add_notice(format!("{location}: {}", too_long_message(subject)));
    }
}

fn limit_page_text(table: &Table<'_>, step: &mut Step) {
    let mut budget = TextBudget { table, symbols: &step.symbols, remaining: MAX_TEXT_SIZE };
    budget.limit_prose("title", &mut step.title);
    if let Some(task) = &mut step.task {
        budget.limit_task(task);
    }
    if let Some(figure) = &mut step.figure {
        budget.limit_prose("caption", &mut figure.caption);
        for name in figure.axes.iter_mut().flatten() {
            budget.limit_prose("axes", name);
        }
    }
    budget.limit_article(if step.has_prose { "prose" } else { "text" }, &mut step.prose);
    if !budget.take(step.code.len().div_ceil(BYTES_PER_UNIT)) {
        step.code.clear();
        budget.report("code", "the code is");
    }
    if !budget.truncate_lines(&mut step.formulas) {
        budget.report("formulas", "the last lines are");
    }
    if let Some(index) = step.working.iter_mut().position(|lines| !budget.truncate_lines(lines)) {
        step.working.truncate(index + 1);
        budget.report("working", "the last lines are");
    }
}

fn limit_labels(table: &Table<'_>, step: &mut Step) {
    let mut budget = TextBudget { table, symbols: &step.symbols, remaining: MAX_TEXT_SIZE };
    let figure_marks = step.figure.as_mut().map_or([].as_mut_slice(), |figure| &mut figure.marks);
    for (key, marks) in [("draw", figure_marks), ("overlay", &mut step.overlay)] {
        let mut has_removed = false;
        for mark in marks {
            if !budget.take(budget.prose_size(&mark.label) * mark.repeat) {
                mark.label = Prose::default();
                has_removed = true;
            }
        }
        if has_removed {
            budget.report(key, "some labels are");
        }
    }
}
