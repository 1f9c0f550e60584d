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
            open_code_fence = opening_fence(content);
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

/// If a line starts a fenced code block, returns the backticks or tildes that open the block.
fn opening_fence(line: &str) -> Option<&str> {
    let sign = line.chars().next().filter(|first| ['`', '~'].contains(first))?;
    let rest = line.trim_start_matches(sign);
    let fence = &line[..line.len() - rest.len()];
    // If the fence appears again on the same line, the line contains inline code instead.
    (fence.len() >= 3 && !rest.contains(fence)).then_some(fence)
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
            Some((_, previous)) if open_brackets > 0 => *previous = join_lines(previous, line),
            _ => lines.push((offset, line.to_owned())),
        }
        let formulas = line.split('#').next().unwrap_or_default();
        open_brackets += formulas.matches(['(', '[', '{']).count();
        open_brackets = open_brackets.saturating_sub(formulas.matches([')', ']', '}']).count());
    }
    lines
}

/// Joins two lines of one formula. The notes after `#` on both lines are moved to the end.
fn join_lines(first: &str, second: &str) -> String {
    match first.split_once('#') {
        Some((formula, note)) => {
            let (rest, second_note) = second.split_once('#').unwrap_or((second, ""));
            format!("{formula} {} #{note}{second_note}", rest.trim())
        }
        None => format!("{first} {}", second.trim()),
    }
}
