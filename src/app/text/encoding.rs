//! Decodes the text encodings that editors commonly save.

use std::borrow::Cow;

use anyhow::{Result, bail};

const UTF8_BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and converts line endings to `\n`.
///
/// Invalid bytes are replaced by U+FFFD. If there were any, the second value is the number of the
/// first line that contains that character.
pub fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<usize>) {
    let (mut text, has_invalid_bytes) = if is_utf16(bytes) {
        match bytes {
            [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
            [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
            [0, ..] => decode_utf16(bytes, u16::from_be_bytes),
            _ => decode_utf16(bytes, u16::from_le_bytes),
        }
    } else {
        decode_utf8(bytes.strip_prefix(UTF8_BYTE_ORDER_MARK).unwrap_or(bytes))
    };
    if text.contains('\r') {
        text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    // A valid file may also contain U+FFFD, so that character alone does not indicate an error.
    if !has_invalid_bytes {
        return (text, None);
    }
    let line = text.find(char::REPLACEMENT_CHARACTER).map(|offset| line_at(&text, offset));
    (text, line)
}

/// Decodes like [`decode`], but returns an error for invalid bytes.
///
/// Use this for text that is shown to the user, where replacement characters would be visible.
pub fn decode_strictly<'a>(bytes: &'a [u8], file_name: &str) -> Result<Cow<'a, str>> {
    let (text, invalid_line) = decode(bytes);
    if let Some(line) = invalid_line {
        bail!("{file_name}, line {line}: this is not UTF-8 text; save the file as UTF-8");
    }
    Ok(text)
}

/// Returns whether the bytes look like UTF-16.
///
/// This works without a byte-order mark too, because every supported file format starts with an
/// ASCII character, and UTF-16 stores an ASCII character with one zero byte.
pub fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=255, 0, ..] | [0, 1..=255, ..])
}

/// Returns the number of the line that contains the byte at `offset`. The first line is 1.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count()
}

/// Returns the text, and whether any bytes were invalid.
fn decode_utf8(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let text = String::from_utf8_lossy(bytes);
    let has_invalid_bytes = matches!(text, Cow::Owned(_));
    (text, has_invalid_bytes)
}

/// Returns the text, and whether any bytes were invalid.
fn decode_utf16(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> (Cow<'static, str>, bool) {
    let (pairs, _) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().map(|pair| read_unit(*pair)));
    let has_invalid_bytes = characters.clone().any(|decoded| decoded.is_err());
    let text = characters.map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    (text, has_invalid_bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_of_the_first_invalid_byte_is_reported() {
        assert_eq!(decode(b"a\r\nb\rcaf\xe9").1, Some(3));
        assert_eq!(decode(b"a\r\nb\rc"), ("a\nb\nc".into(), None));
    }
}
