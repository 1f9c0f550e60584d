//! Any text as runs of numbers, each under the words that came before it.

use super::head::Head;
use crate::text::pasted::as_ascii;

/// Digits in these are sizes, not values.
const SIZED_CALLS: [&str; 4] = ["reshape", "shape", "size", "Size"];

/// Nor are those after these: a console's account of an array, a label, and the line of a `dbg!`.
const NOT_VALUES: [&str; 13] = [
    "length:",
    "Length:",
    "byteLength:",
    "byteOffset:",
    ".rs:",
    "cuda:",
    "mps:",
    "$",
    "@",
    "row ",
    "Row ",
    "col ",
    "column ",
];

/// A comment of more words than this is prose, and no label.
const LONGEST_TITLE: usize = 4;

/// A number as it was printed.
#[derive(Clone, Copy)]
pub struct Printed {
    pub value: f64,
    /// The power of ten of its last digit.
    pub last: i32,
    /// How many of its digits are significant.
    pub digits: i32,
}

/// Numbers with no word or blank line between them.
pub struct Run<'a> {
    /// All the text since the run before.
    pub heading: &'a str,
    /// Where that text begins.
    pub start: usize,
    pub numbers: Vec<Printed>,
}

impl Run<'_> {
    /// The last letter before its numbers: the `x` of `x: 1`, `_x = 1` or `qx 1`.
    pub fn letter(&self) -> Option<char> {
        self.heading.chars().rfind(|c| c.is_alphabetic()).map(|c| c.to_ascii_lowercase())
    }
}

/// The text in ASCII, without its comments. A comment that is a title stays, as it may be a label.
pub fn tidy(text: &str) -> String {
    // As Microsoft's C library prints them.
    let not_finite = ["1.#INF", "1.#IND", "1.#QNAN"];
    let text = not_finite.iter().fold(as_ascii(text), |text, word| text.replace(word, "nan "));
    let powers = ["^-1", "^{-1}", "^(-1)", "⁻¹"];
    let text = powers.iter().fold(text, |text, power| text.replace(power, " inverse"));
    let mut pieces = text.split("/*");
    let mut code = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        code.push(' ');
        code.push_str(piece.split_once("*/").map_or(piece, |(_, after)| after));
    }
    code.lines().map(without_comment).collect::<Vec<_>>().join("\n")
}

fn without_comment(line: &str) -> &str {
    // A path or an address between quotes begins no comment.
    let mut is_quoted = false;
    let begins = line.char_indices().find(|&(at, c)| {
        is_quoted ^= c == '"';
        !is_quoted && (c == '#' || line[at..].starts_with("//"))
    });
    let (code, comment) = line.split_at(begins.map_or(line.len(), |(at, _)| at));
    let title = comment.trim_start_matches(['#', '/']);
    let is_title = (title.split_whitespace().count() <= LONGEST_TITLE || Head::of(title).is_some())
        && !title.contains(|c: char| c.is_ascii_digit());
    if code.trim().is_empty() && is_title { title } else { code }
}

/// The text but for XML's closing tags, whose words say nothing new.
pub fn between_closing_tags(text: &str) -> impl Iterator<Item = &str> {
    text.split("</").enumerate().map(|(index, piece)| match index {
        0 => piece,
        _ => piece.split_once('>').map_or("", |(_, after)| after),
    })
}

pub fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn numbers_in(text: &str) -> Vec<Printed> {
    runs(text).into_iter().flat_map(|run| run.numbers).collect()
}

pub fn runs(text: &str) -> Vec<Run<'_>> {
    let mut runs: Vec<Run<'_>> = Vec::new();
    let (mut rest, mut heading_start, mut is_broken) = (text, 0, true);
    // Between `[[` and `]]`, with no word since.
    let mut is_nested = false;
    while let Some(first) = rest.chars().next() {
        // Most of a long file is these.
        if matches!(first, ' ' | ',') {
            rest = &rest[1..];
            continue;
        }
        let at = text.len() - rest.len();
        let follows_name = text[..at].ends_with(|c: char| is_name(c) || c == ']');
        let so_far = runs.last().map_or(&[][..], |run| &run.numbers);
        // A column's cells look like sizes: NumPy's `[[0], [0], [5]]`, and MATLAB's `[0; 0; 5]`.
        let is_cell = first == '[' && is_nested || first == ';' && !is_broken && so_far.len() > 1;
        let size = skip_size(rest, follows_name).filter(|_| !is_cell);
        if let Some(after) = size.or_else(|| skip_alias(rest, so_far.last()?)) {
            rest = after;
        } else if let Some((number, after)) = leading_number(rest, !is_broken) {
            rest = after;
            // A number before a colon or an equals sign is an index, as in a JavaScript console.
            let is_index = after.trim_start_matches(['"', ' ']).starts_with([':', '=']);
            let Some(number) = number.filter(|_| !is_index) else { continue };
            match runs.last_mut().filter(|_| !is_broken) {
                Some(run) => run.numbers.push(number),
                None => runs.push(Run {
                    heading: &text[heading_start..at],
                    start: heading_start,
                    numbers: vec![number],
                }),
            }
            (heading_start, is_broken) = (text.len() - rest.len(), false);
        } else if is_name(first) {
            (rest, is_broken, is_nested) = (skip_word(rest), true, false);
        } else {
            rest = &rest[first.len_utf8()..];
            if matches!(first, '[' | ']') && rest.trim_start().starts_with(first) {
                is_nested = first == '[';
            }
            is_broken |= first == '\n' && rest.trim_start_matches([' ', '\t']).starts_with('\n');
        }
    }
    runs
}

fn skip_word(text: &str) -> &str {
    let after = text.trim_start_matches(is_name);
    let is_sized = SIZED_CALLS.contains(&&text[..text.len() - after.len()]);
    match after.trim_start_matches(['=', ' ']).strip_prefix('(').filter(|_| is_sized) {
        Some(call) => call.split_once(')').map_or("", |(_, after)| after),
        None => after,
    }
}

/// A debugger shows each of GLM's numbers under three names: `x=1 r=1 s=1`.
fn skip_alias<'a>(text: &'a str, previous: &Printed) -> Option<&'a str> {
    let value = text.strip_prefix(|c| "rgbastpq".contains(c))?.trim_start().strip_prefix('=')?;
    let (number, after) = leading_number(value.trim_start(), false)?;
    let is_alone = leading_number(after.trim_start_matches([',', ' ']), false).is_none();
    (number?.value.to_bits() == previous.value.to_bits() && is_alone).then_some(after)
}

/// Skips `(16)`, `m[4][4]`, `; 16]`, `<float, 4, 4>` and `length: 16`.
fn skip_size(text: &str, follows_name: bool) -> Option<&str> {
    let whole_number_then = |open: char, close: char| {
        let digits = text.strip_prefix(open)?.trim_start();
        let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        after.strip_prefix(close).filter(|_| after.len() < digits.len())
    };
    let type_arguments = || {
        let after =
            text.strip_prefix('<')?.trim_start_matches(|c: char| is_name(c) || ", :".contains(c));
        after.strip_prefix('>')
    };
    let length = NOT_VALUES.into_iter().find_map(|label| {
        let after = text.strip_prefix(label)?.trim_start();
        Some(after.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':'))
            .filter(|rest| !rest.starts_with('.'))
    });
    let index =
        || whole_number_then('[', ']').or_else(|| type_arguments().filter(|_| follows_name));
    whole_number_then('(', ')').or_else(|| whole_number_then(';', ']')).or(length).or_else(index)
}

/// The number that the text begins with, and what follows it. The number is `None` for a word that
/// only begins like one, such as `4x4`.
fn leading_number(text: &str, in_a_run: bool) -> Option<(Option<Printed>, &str)> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    if unsigned.starts_with(char::is_alphabetic) {
        let after = unsigned.trim_start_matches(is_name);
        let value = match unsigned[..unsigned.len() - after.len()].to_lowercase().as_str() {
            "nan" | "nanf" => f64::NAN,
            "inf" | "inff" | "infinity" => f64::INFINITY,
            // JSON has no NaN, and writes this.
            "null" if in_a_run || after.starts_with(",null") || after.starts_with(", null") => {
                f64::NAN
            }
            _ => return None,
        };
        return Some((Some(Printed { value, last: 0, digits: 0 }), after));
    }
    let (number, after) = text.split_at(number_length(text));
    let printed = Printed::of(number)?;
    let rest = after.trim_start_matches(|c: char| is_name(c) || c == '×');
    let suffix = after[..after.len() - rest.len()].trim_start_matches('_').to_lowercase();
    let is_number = ["", "f", "d", "l", "h", "f32", "f64"].contains(&suffix.as_str());
    Some((is_number.then_some(printed), rest))
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let sign = |at: usize| usize::from(text[at..].starts_with(['-', '+']));
    let mut end = sign(0) + digits(sign(0));
    if text[end..].starts_with('.') {
        end += 1 + digits(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + sign(end + 1);
        end = if digits(exponent) > 0 { exponent + digits(exponent) } else { end };
    }
    end
}

impl Printed {
    fn of(number: &str) -> Option<Self> {
        let value = number.parse().ok()?;
        let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
        let count = |text: &str| text.bytes().filter(u8::is_ascii_digit).count() as i32;
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| count(decimals));
        let last = exponent.parse().unwrap_or(0_i32).saturating_sub(decimals);
        Some(Self { value, last, digits: count(mantissa.trim_start_matches(['-', '+', '0', '.'])) })
    }
}
