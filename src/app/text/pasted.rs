//! What a web page, a chat or a Chinese keyboard leaves in text.

/// The text with each look-alike of an ASCII character as that character.
pub fn as_ascii(text: &str) -> String {
    text.chars().map(plain).collect()
}

/// A TOML file with look-alike characters as ASCII, and without a Markdown fence. Strings and comments
/// are left alone, so valid TOML comes out as it went in. Every line keeps its number.
pub fn tidy_toml(text: &str) -> String {
    let (mut tidied, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let line_length = || rest.find('\n').unwrap_or(rest.len());
        let (taken, after) = rest.split_at(match first {
            '"' | '\'' => string_length(rest),
            '#' => line_length(),
            _ if rest.starts_with("```") => line_length(),
            _ => first.len_utf8(),
        });
        match first {
            '"' | '\'' | '#' => tidied.push_str(taken),
            _ if taken.starts_with("```") => {}
            _ => tidied.push(plain(first)),
        }
        rest = after;
    }
    tidied
}

fn plain(character: char) -> char {
    match character {
        // The minus sign, the en dash and the hyphen that does not break.
        '\u{2212}' | '\u{2013}' | '\u{2011}' => '-',
        // The full-width forms lie in ASCII's order.
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(character) - 0xfee0) as u8),
        _ if character.is_whitespace() && !character.is_ascii() => ' ',
        _ => character,
    }
}

/// The bytes of the string that `text` begins with, quotes included.
fn string_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = bytes[0];
    let width = if bytes.starts_with(&[quote; 3]) { 3 } else { 1 };
    let mut at = width;
    while at < bytes.len() {
        // A long string may end with quotes of its own, just before the closing three.
        let quotes = bytes[at..].iter().take_while(|byte| **byte == quote).count();
        if quotes >= width {
            return at + if width == 3 { quotes } else { 1 };
        }
        at += if quote == b'"' && bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len()
}

#[cfg(test)]
mod tests {
    use super::tidy_toml;

    #[test]
    fn strings_and_comments_are_left_alone() {
        let valid = "a = \"\\\"，\" # it's，\nb = ['\\', '', '，']\nc = \"\"\"\n```，\"\"\"\"\n";
        assert!(valid.parse::<toml::Table>().is_ok());
        assert_eq!(tidy_toml(&format!("{valid}d＝[1，−2]")), format!("{valid}d=[1,-2]"));
    }
}
