//! Text as people save it, and text that is safe to show.

mod named_enum;
pub mod pasted;
pub mod values;

use std::borrow::Cow;

pub(crate) use named_enum::{AXES, NamedEnum, find_by_name, named_enum};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n`.
///
/// Bytes of another encoding become U+FFFD. The second value is the first line that had any.
pub fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<usize>) {
    let (text, replaced) = match bytes {
        _ if !is_utf16(bytes) => utf8(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf16(bytes, u16::from_le_bytes),
    };
    let text = if text.contains('\r') {
        Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        text
    };
    let damage = text.find(char::REPLACEMENT_CHARACTER).filter(|_| replaced);
    let line = damage.map(|offset| line_at(&text, offset));
    (text, line)
}

/// Our formats all begin with an ASCII character, whose other half in UTF-16 is zero.
pub fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=255, 0, ..] | [0, 1..=255, ..])
}

/// The text, and whether any of it had to be replaced. A U+FFFD may also be the file's own.
fn utf8(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let text = String::from_utf8_lossy(bytes);
    let replaced = matches!(text, Cow::Owned(_));
    (text, replaced)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (Cow<'static, str>, bool) {
    let units = bytes.as_chunks().0.iter().map(|pair| unit(*pair));
    let characters = char::decode_utf16(units);
    let replaced = characters.clone().any(|c| c.is_err());
    (characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(), replaced)
}

/// As [`decode`], for files in which a wrong guess at a code page would be shown to the user.
pub fn decode_strictly<'a>(bytes: &'a [u8], name: &str) -> anyhow::Result<Cow<'a, str>> {
    match decode(bytes) {
        (text, None) => Ok(text),
        (_, Some(line)) => {
            anyhow::bail!("{name}, line {line}: this is not UTF-8 text; save the file as UTF-8")
        }
    }
}

/// The line, counted from 1, that a byte offset lies on.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count()
}

/// One line with nothing in it that a terminal or a title bar would obey.
pub fn printable(text: &str) -> String {
    let reorders = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            '\n' | '\t' => shown.push(' '),
            _ if c.is_control() || reorders(c) => shown.extend(c.escape_unicode()),
            _ => shown.push(c),
        }
    }
    shown
}

/// The start of a user's text, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    shortened(text, 60)
}

pub fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// What to say about a word that is not one of `known`: the nearest, or else all of them.
pub fn suggestion(word: &str, known: &[&str]) -> String {
    match nearest(word, known) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of: {}", known.join(", ")),
    }
}

/// The one that it may be a misspelling of.
pub fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word = excerpt(word).to_lowercase();
    let likeness = |name: &&str| {
        let name = name.to_lowercase();
        strsim::normalized_damerau_levenshtein(&word, &name) + strsim::jaro_winkler(&word, &name)
    };
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    nearest.filter(|name| likeness(name) > 1.15).copied()
}

/// A number for people: at most `digits` significant digits, no trailing zeros, no "-0".
pub fn number(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || !rounded.is_finite() || (1e-5..1e9).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A value smaller than `noise` becomes 0, so that a rounding error is not shown as 1e-17.
pub fn denoised(value: f64, noise: f64) -> f64 {
    if value.abs() < noise { 0.0 } else { value }
}

/// The greatest of 1, 2 and 5 times a power of ten that is not above `limit`.
pub fn round_below(limit: f64) -> f64 {
    let limit = limit * (1.0 + 1e-9);
    let power = 10_f64.powf(limit.log10().floor());
    [5.0 * power, 2.0 * power].into_iter().find(|round| *round <= limit).unwrap_or(power)
}

pub fn degrees(radians: f64) -> String {
    format!("{:.0}°", radians.to_degrees().round() + 0.0)
}

/// A number for a column: fixed decimals where they show it well, and an exponent elsewhere.
pub fn cell(value: f64, decimals: usize) -> String {
    match value.abs() {
        // What is left of a zero after a few products.
        ..1e-13 => "0".to_owned(),
        1e-4..1e4 => format!("{value:.decimals$}"),
        _ => format!("{value:.*e}", decimals.saturating_sub(2)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\n轨道\u{202e}"), "a\\u{1b}[2J 轨道\\u{202e}");
    }

    #[test]
    fn a_legacy_code_page_is_found_by_line() {
        assert_eq!(decode(b"a\r\nb\rcaf\xe9").1, Some(3));
        assert_eq!(decode(b"a\r\nb\rc"), ("a\nb\nc".into(), None));
    }

    #[test]
    fn numbers_are_short() {
        let shown = [0.1 + 0.2, -0.0, 1e-7, 5e7, f64::INFINITY].map(|value| number(value, 6));
        assert_eq!(shown, ["0.3", "0", "1e-7", "50000000", "inf"]);
    }
}
