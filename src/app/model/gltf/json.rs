//! What exporters write into names and extras, and a strict JSON parser refuses.

use std::borrow::Cow;

use crate::model::reader::number;

/// The text as valid JSON, if its only faults are in single strings and numbers. Text without
/// faults is not copied, since it may hold whole buffers and images.
pub fn mended(text: &str) -> Cow<'_, str> {
    let mut mender = Mender { text, at: 0, mended: String::new(), copied: 0 };
    while let Some(first) = mender.go_to(|byte| byte == b'"' || is_in_word(byte)) {
        if first == b'"' { mender.pass_string() } else { mender.pass_word() }
    }
    match mender.copied {
        0 => Cow::Borrowed(text),
        copied => Cow::Owned(mender.mended + &text[copied..]),
    }
}

/// As [`mended`], for text in Shift JIS, GBK or Big5, where a character may end in the byte of a
/// backslash. Unescaped, that would swallow the quote after it.
pub fn mended_as_legacy(json: &[u8]) -> String {
    mended(&String::from_utf8_lossy(json).replace("\u{fffd}\\", "\u{fffd}")).into_owned()
}

struct Mender<'a> {
    text: &'a str,
    /// The next byte to look at.
    at: usize,
    /// What stands for the first `copied` bytes of the text.
    mended: String,
    copied: usize,
}

impl Mender<'_> {
    /// Goes on to the next such byte, and returns it.
    fn go_to(&mut self, is_wanted: impl FnMut(u8) -> bool) -> Option<u8> {
        self.at += self.text[self.at..].bytes().position(is_wanted)?;
        Some(self.text.as_bytes()[self.at])
    }

    /// Puts `text` in place of the next `length` bytes.
    fn replace(&mut self, length: usize, text: &str) {
        self.mended.extend([&self.text[self.copied..self.at], text]);
        self.at += length;
        self.copied = self.at;
    }

    fn pass_word(&mut self) {
        let rest = &self.text.as_bytes()[self.at..];
        let length = rest.iter().take_while(|byte| is_in_word(**byte)).count();
        match number(&rest[..length]) {
            Some(f64::INFINITY) => self.replace(length, "1e308"),
            Some(f64::NEG_INFINITY) => self.replace(length, "-1e308"),
            Some(value) if value.is_nan() => self.replace(length, "\"NaN\""),
            _ => self.at += length,
        }
    }

    fn pass_string(&mut self) {
        self.at += 1;
        while let Some(byte) = self.go_to(|byte| matches!(byte, b'"' | b'\\' | ..b' ')) {
            match byte {
                b'"' => {
                    self.at += 1;
                    return;
                }
                b'\\' => match escape_length(&self.text[self.at..]) {
                    Some(length) => self.at += length,
                    None => self.replace(1, r"\\"),
                },
                _ => self.replace(1, " "),
            }
        }
    }
}

/// A word is a number as any C library prints it, or `true`, `false` or `null`.
fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.' | b'#' | b'(' | b')')
}

/// If the text begins with a valid escape: one like `\n`, one like `\u00e9`, or two surrogates.
fn escape_length(text: &str) -> Option<usize> {
    let is_valid = |escape: &str| serde_json::from_str::<char>(&format!("\"{escape}\"")).is_ok();
    [2, 6, 12].into_iter().find(|length| text.get(..*length).is_some_and(is_valid))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn valid_json_is_left_alone() {
        let valid = r#"{"a\"NaN":[-1.5e-7,2E+3,1e-999,true,null],"\ud83d\ude00\\":"é\u00e9\/\n"}"#;
        assert!(matches!(mended(valid), Cow::Borrowed(same) if same == valid));
    }

    #[test]
    fn odd_strings_and_numbers_become_valid() {
        let odd =
            "[\"a\\udce9\", \"C:\\models\", \"a\tb\", -NaN, -Infinity, 1.797693134862316e+308]";
        let read: Value = serde_json::from_str(&mended(odd)).unwrap();
        assert_eq!(read, json!(["a\\udce9", "C:\\models", "a b", "NaN", -1e308, 1e308]));
        assert_eq!(mended("[-nan(ind), 1.#QNAN0]"), r#"["NaN", "NaN"]"#);
    }
}
