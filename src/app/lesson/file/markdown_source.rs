//! Preprocesses the text of a TOML value before the text is parsed as Markdown. No line is added or
//! removed, so the line numbers in error messages stay correct.
//!
//! A *derivation* is a block of formulas, one on each line, that is written between two `$$` lines.
//! This module converts each derivation to a fenced code block, and later splits the content of
//! that block into lines of formulas.

use anyhow::Result;

use crate::scene::file::table::Field;

/// A fenced code block with this language contains a derivation.
pub const MATH_LANGUAGE: &str = "math";

/// Removes the indentation that all lines share, and converts each `$$` line to a code fence.
///
/// The indentation is removed because Markdown would read indented text as a code block. The code
/// fences stop the Markdown parser from reading characters in formulas, such as `-` and `*`, as
/// lists or emphasis.
pub fn prepare(field: &Field<'_>) -> Result<String> {
    let text = field.text()?;
    let indentation = common_indentation(text);
    let mut source = String::new();
    let mut open_derivation = None;
    let mut open_code_fence = None;
    for (number, line) in text.lines().enumerate() {
        let line = line.get(indentation..).unwrap_or("");
        let content = line.trim_start_matches([' ', '\t', '>']);
        let prefix = &line[..line.len() - content.len()];
        if let Some(fence) = open_code_fence {
            if content.starts_with(fence) {
                open_code_fence = None;
            }
            source += line;
        } else if content.trim_end() == "$$" {
            source += &format!("{prefix}```");
            if open_derivation.take().is_none() {
                open_derivation = Some(number);
                source += MATH_LANGUAGE;
            }
        } else {
            open_code_fence =
                ["```", "~~~"].into_iter().find(|fence| is_opening_fence(content, fence));
            source += line;
        }
        source.push('\n');
    }
    match open_derivation {
        Some(line) => {
            Err(field.at_line(line).error("this $$ is not closed; add $$ on a line of its own"))
        }
        None => Ok(source),
    }
}

/// Returns whether a line starts a fenced code block. A line that contains `fence` twice is inline
/// code instead.
fn is_opening_fence(line: &str, fence: &str) -> bool {
    line.strip_prefix(fence).is_some_and(|rest| !rest.contains(fence))
}

/// Returns the number of spaces or tabs that every non-empty line starts with.
fn common_indentation(text: &str) -> usize {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.map(|line| line.len() - line.trim_start_matches([' ', '\t']).len()).min().unwrap_or(0)
}

/// Splits the text between two `$$` into the lines of a derivation. Each item is the index of the
/// line of `text` where the item starts, and the item's text.
///
/// A formula continues on the next line while a bracket is open, so a matrix can be written with
/// one row on each line.
pub fn derivation_lines(text: &str) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    let mut open_brackets: usize = 0;
    for (offset, line) in text.lines().enumerate() {
        if line.trim().is_empty() {
            continue;
        }
        match lines.last_mut() {
            Some((_, previous)) if open_brackets > 0 => *previous += &format!(" {}", line.trim()),
            _ => lines.push((offset, line.to_owned())),
        }
        let formulas = line.split('#').next().unwrap_or_default();
        open_brackets += formulas.matches(['(', '[', '{']).count();
        open_brackets = open_brackets.saturating_sub(formulas.matches([')', ']', '}']).count());
    }
    lines
}
