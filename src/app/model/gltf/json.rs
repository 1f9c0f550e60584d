//! Repairs the invalid JSON strings and numbers that exporters write into names and `extras`.

use std::borrow::Cow;

use serde_json::Value;

use crate::model::reader::number;

/// Replaces invalid escapes, control characters in strings, NaN and infinity with valid JSON.
///
/// Valid text is not copied, because it may contain whole buffers and images.
pub fn repair(text: &str) -> Cow<'_, str> {
    let mut scanner = Scanner { text, position: 0, output: String::new(), copied: 0 };
    while let Some(first) = scanner.advance_to(|byte| byte == b'"' || is_literal_byte(byte)) {
        if first == b'"' {
            scanner.scan_string();
        } else {
            scanner.scan_literal();
        }
    }
    match scanner.copied {
        0 => Cow::Borrowed(text),
        copied => Cow::Owned(scanner.output + &text[copied..]),
    }
}

/// Repairs text in Shift JIS, GBK or Big5, like [`repair`].
///
/// In these encodings, the second byte of a character can equal an ASCII backslash. That byte is
/// removed, because at the end of a string it would escape the closing quote.
pub fn repair_legacy_encoding(json: &[u8]) -> String {
    let text = String::from_utf8_lossy(json).replace("\u{fffd}\\", "\u{fffd}");
    repair(&text).into_owned()
}

/// Returns the contents of a string, or the JSON text of any other value.
pub fn to_text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::String(text) => Cow::Borrowed(text),
        other => Cow::Owned(other.to_string()),
    }
}

struct Scanner<'a> {
    text: &'a str,
    /// The offset of the next byte to examine.
    position: usize,
    /// The repaired form of the first `copied` bytes of `text`.
    output: String,
    copied: usize,
}

impl Scanner<'_> {
    /// Advances to the next byte that satisfies `is_wanted`, and returns that byte.
    fn advance_to(&mut self, is_wanted: impl FnMut(u8) -> bool) -> Option<u8> {
        self.position += self.text[self.position..].bytes().position(is_wanted)?;
        Some(self.text.as_bytes()[self.position])
    }

    /// Replaces the next `length` bytes with `replacement`.
    fn replace(&mut self, length: usize, replacement: &str) {
        self.output.push_str(&self.text[self.copied..self.position]);
        self.output.push_str(replacement);
        self.position += length;
        self.copied = self.position;
    }

    /// Advances past a literal, and replaces it if it is not a finite number.
    fn scan_literal(&mut self) {
        let rest = &self.text.as_bytes()[self.position..];
        let length = rest.iter().take_while(|byte| is_literal_byte(**byte)).count();
        match number(&rest[..length]) {
            Some(f64::INFINITY) => self.replace(length, "1e308"),
            Some(f64::NEG_INFINITY) => self.replace(length, "-1e308"),
            Some(value) if value.is_nan() => self.replace(length, "\"NaN\""),
            _ => self.position += length,
        }
    }

    /// Advances past a string, and replaces its invalid escapes and control characters.
    fn scan_string(&mut self) {
        self.position += 1;
        while let Some(byte) = self.advance_to(|byte| matches!(byte, b'"' | b'\\' | ..b' ')) {
            match byte {
                b'"' => {
                    self.position += 1;
                    return;
                }
                b'\\' => match escape_length(&self.text[self.position..]) {
                    Some(length) => self.position += length,
                    None => self.replace(1, r"\\"),
                },
                _ => self.replace(1, " "),
            }
        }
    }
}

/// Returns whether a byte can be part of a literal: `true`, `false`, `null`, or a number in any
/// form that a C library prints, such as `-nan(ind)` or `1.#INF`.
fn is_literal_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.' | b'#' | b'(' | b')')
}

/// Returns the length in bytes of the escape at the start of `text`, or `None` if it is invalid.
///
/// The length is 2 for an escape like `\n`, 6 for one like `\u00e9`, and 12 for a surrogate pair.
fn escape_length(text: &str) -> Option<usize> {
    let is_valid = |escape: &str| serde_json::from_str::<char>(&format!("\"{escape}\"")).is_ok();
    [2, 6, 12].into_iter().find(|length| text.get(..*length).is_some_and(is_valid))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn valid_json_is_not_copied() {
        let valid = r#"{"a\"NaN":[-1.5e-7,2E+3,1e-999,true,null],"\ud83d\ude00\\":"é\u00e9\/\n"}"#;
        assert!(matches!(repair(valid), Cow::Borrowed(same) if same == valid));
    }

    #[test]
    fn invalid_strings_and_numbers_become_valid() {
        let invalid =
            "[\"a\\udce9\", \"C:\\models\", \"a\tb\", -NaN, -Infinity, 1.797693134862316e+308]";
        let read: Value = serde_json::from_str(&repair(invalid)).unwrap();
        assert_eq!(read, json!(["a\\udce9", "C:\\models", "a b", "NaN", -1e308, 1e308]));
        assert_eq!(repair("[-nan(ind), 1.#QNAN0]"), r#"["NaN", "NaN"]"#);
    }
}
