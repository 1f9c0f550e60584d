//! Detects formulas that can be parsed, but that probably do not mean what their author intended.
//! Examples are LaTeX syntax, which lesson files do not support, and `1 000`, which means 1 × 0.
//!
//! Most of these mistakes produce a *notice* (a warning for the author) instead of an error,
//! because existing files that contain them must still open.

use std::fmt::Display;

use anyhow::{Error, Result};

use crate::formula::{Formula, LATEX_ADVICE, Operator};
use crate::scene::file::table::Field;
use crate::text::excerpt;

/// Common LaTeX commands that start with `\n`, `\r` or `\t`. In double quotes, TOML reads those two
/// characters as white space, so `\theta` silently becomes a tab and the name `heta`.
const LATEX_COMMANDS: [&str; 22] = [
    "nabla",
    "ne",
    "neg",
    "neq",
    "not",
    "nu",
    "rangle",
    "rceil",
    "rfloor",
    "rho",
    "right",
    "rightarrow",
    "tan",
    "tau",
    "text",
    "textbf",
    "tfrac",
    "theta",
    "tilde",
    "times",
    "to",
    "top",
];

/// The warning for a LaTeX subscript. In a formula, `{near}` shows the current value of `near`, so
/// `x_{near}` is parsed as the name `x_` multiplied by that value.
const SUBSCRIPT_MESSAGE: &str =
    "`_{` looks like a LaTeX subscript, but { } shows a value; remove the braces, as in x_near";

/// Where the formulas are in the text of a field.
#[derive(Clone, Copy)]
pub enum Markup {
    /// The whole text consists of formulas.
    Formulas,
    /// The formulas are between `$` signs.
    Prose,
    /// The text has the form `formulas # note`. The note can have more formulas between `$` signs.
    Line,
    /// The text has no formulas.
    Literal,
}

impl Markup {
    /// Returns the parts of `text` that are not formulas.
    fn text_parts(self, text: &str) -> Vec<&str> {
        match self {
            Self::Formulas => Vec::new(),
            Self::Prose => text.split('$').step_by(2).collect(),
            Self::Line => Self::Prose.text_parts(text.split_once('#').map_or("", |(_, note)| note)),
            Self::Literal => vec![text],
        }
    }

    /// Returns the parts of `text` that are formulas.
    fn formula_parts(self, text: &str) -> Vec<&str> {
        match self {
            Self::Formulas => vec![text],
            Self::Prose => text.split('$').skip(1).step_by(2).collect(),
            Self::Line => {
                let (formulas, note) = text.split_once('#').unwrap_or((text, ""));
                [vec![formulas], Self::Prose.formula_parts(note)].concat()
            }
            Self::Literal => Vec::new(),
        }
    }
}

/// Checks the formulas that have been parsed from `field`, and warns about likely mistakes.
///
/// Returns an error only if a formula starts with one of the [`LATEX_COMMANDS`]. The file format
/// does not allow such a formula, so this error cannot affect a valid file.
pub fn check<'a>(
    field: &Field<'_>,
    markup: Markup,
    formulas: impl IntoIterator<Item = &'a Formula>,
) -> Result<()> {
    let parts = markup.formula_parts(text_with_escapes(field));
    if let Some(command) = parts.iter().find_map(|part| leading_latex_command(part)) {
        return Err(field.error(latex_message(command)));
    }
    if let Some(command) = parts.iter().find_map(|part| find_latex_command(part)) {
        field.notice(latex_message(command));
    }
    if has_latex_subscript(field, markup) {
        field.notice(SUBSCRIPT_MESSAGE);
    }
    check_ordinary_text(field, markup);
    check_adjacent_numbers(field, formulas);
    Ok(())
}

/// Warns if a formula has two numbers with only a space between them, because that multiplies them.
pub fn check_adjacent_numbers<'a>(
    field: &Field<'_>,
    formulas: impl IntoIterator<Item = &'a Formula>,
) {
    let mut nodes = formulas.into_iter().flat_map(Formula::nodes);
    if let Some([left, right]) = nodes.find_map(adjacent_numbers) {
        field.notice(format!(
            "two numbers are side by side, so they are multiplied ({left} · {right}); remove the \
             space, or put an operator or a comma between them"
        ));
    }
}

/// Warns if a displayed formula seems to contain a LaTeX command that is not in [`LATEX_COMMANDS`].
///
/// For example, TOML reads `\triangle` as a tab followed by `riangle`, which is a valid name. A
/// formula that is only displayed may use undefined names, so no other check finds this mistake.
/// `is_known` returns whether a name is a symbol, a built-in name or a function.
pub fn check_displayed(field: &Field<'_>, markup: Markup, is_known: impl Fn(&str) -> bool) {
    let parts = markup.formula_parts(text_with_escapes(field));
    if parts.iter().any(|part| find_latex_command(part).is_some()) {
        return;
    }
    for word in parts.into_iter().flat_map(words_after_backslashes) {
        if let Some(remainder) = word.strip_prefix(['n', 'r', 't'])
            && remainder.len() > 1
            && !is_known(remainder)
        {
            field.notice(latex_message(&excerpt(word)));
            return;
        }
    }
}

/// Warns if ordinary text contains a LaTeX command such as `\theta`, whose `\t` TOML has read as a
/// tab.
pub fn check_ordinary_text(field: &Field<'_>, markup: Markup) {
    // Ignore `\\`, because TOML reads it as one backslash and leaves the following word unchanged.
    let text = text_with_escapes(field).replace("\\\\", " ");
    for word in markup.text_parts(&text).into_iter().flat_map(words_after_backslashes) {
        // Two-letter commands are ignored, because `\ne.g.` is more likely to be a line break than
        // `\ne`. The escapes `\b` and `\f` are always reported, because text never needs them.
        if (word.len() > 2 && LATEX_COMMANDS.contains(&word)) || word.starts_with(['b', 'f']) {
            field.notice(latex_message(&excerpt(word)));
            return;
        }
    }
}

/// Warns if Markdown in double quotes seems to contain a LaTeX command whose start TOML has read as
/// an escape sequence, such as the `\t` of `\theta`.
pub fn check_markdown_escapes(field: &Field<'_>) {
    let text = text_with_escapes(field).replace("\\\\", " ");
    // Line breaks are common in Markdown, so `\n` is reported only if it starts a known command of
    // at least four letters, such as `\nabla`.
    let is_command = |word: &&str| {
        word.starts_with(['b', 'f'])
            || (word.len() > 1 && word.starts_with(['r', 't']))
            || (word.len() > 3 && LATEX_COMMANDS.contains(word))
    };
    if let Some(word) = words_after_backslashes(&text).find(is_command) {
        field.notice(latex_message(&excerpt(word)));
    }
}

/// Warns if the text of a formula has a LaTeX subscript, such as `x_{near}`.
pub fn check_subscript(field: &Field<'_>, formula: &str) {
    if formula.contains("_{") {
        field.notice(SUBSCRIPT_MESSAGE);
    }
}

/// Creates the error for an invalid formula in `field`. If the field seems to contain LaTeX, the
/// message also mentions the LaTeX, because it is the likely cause.
pub fn error(field: &Field<'_>, cause: impl Display) -> Error {
    let cause = cause.to_string();
    if cause.contains(LATEX_ADVICE) {
        field.error(cause)
    } else if let Some(command) = find_latex_command(text_with_escapes(field)) {
        field.error(format!("{cause}. Also, {}", latex_message(command)))
    } else if has_latex_subscript(field, Markup::Formulas) {
        field.error(format!("{cause}. Also, {SUBSCRIPT_MESSAGE}"))
    } else {
        field.error(cause)
    }
}

fn has_latex_subscript(field: &Field<'_>, markup: Markup) -> bool {
    markup.formula_parts(field.source_text()).iter().any(|part| part.contains("_{"))
}

fn latex_message(command: &str) -> String {
    format!("`\\{command}` looks like LaTeX; {LATEX_ADVICE}")
}

/// Returns the text of a field as it is written in the file, without its outer double quotes. The
/// result is empty for text in single quotes, where TOML does not interpret backslashes.
fn text_with_escapes<'a>(field: &Field<'a>) -> &'a str {
    let source = field.source_text();
    if source.starts_with('\'') { "" } else { source.trim_matches('"') }
}

fn find_latex_command(text: &str) -> Option<&'static str> {
    words_after_backslashes(text)
        .find_map(|word| LATEX_COMMANDS.into_iter().find(|command| *command == word))
}

fn leading_latex_command(text: &str) -> Option<&'static str> {
    let word = leading_word(text.strip_prefix('\\')?);
    LATEX_COMMANDS.into_iter().find(|command| *command == word)
}

fn words_after_backslashes(text: &str) -> impl Iterator<Item = &str> {
    text.split('\\').skip(1).map(leading_word)
}

fn leading_word(text: &str) -> &str {
    text.split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default()
}

/// If `formula` is two numbers with only a space between them, returns both numbers. For example,
/// `1 000` is parsed as 1 × 0, although the author probably meant 1000.
fn adjacent_numbers(formula: &Formula) -> Option<[f64; 2]> {
    match formula {
        Formula::Binary(left, Operator::ImplicitProduct, right) => {
            Some([trailing_number(left)?, leading_number(right)?])
        }
        _ => None,
    }
}

/// Returns the number at the end of `factor`, or `None` if it does not end with a number.
fn trailing_number(factor: &Formula) -> Option<f64> {
    match factor {
        Formula::Number(number) => Some(*number),
        Formula::Binary(_, Operator::Power, last) | Formula::Negative(last) => {
            trailing_number(last)
        }
        _ => None,
    }
}

/// Returns the number at the start of `factor`, or `None` if it does not start with a number.
fn leading_number(factor: &Formula) -> Option<f64> {
    match factor {
        Formula::Number(number) => Some(*number),
        Formula::Binary(first, ..) | Formula::Degrees(first) => leading_number(first),
        _ => None,
    }
}
