//! What a web page, a chat or a Chinese keyboard leaves in text.

use std::borrow::Cow;

const DOUBLE_QUOTES: [char; 3] = ['“', '”', '„'];
const SINGLE_QUOTES: [char; 3] = ['‘', '’', '‚'];

/// With no limit, a line full of quotes would be searched again from each of them.
const MOST_INNER_QUOTES: usize = 16;

/// The text with each look-alike of an ASCII character as that character.
pub fn as_ascii(text: &str) -> String {
    text.chars().map(plain).collect()
}

/// TOML or JSON with look-alike characters as ASCII, Python's `True` and `False` in lower case, and
/// no Markdown fence. Strings and comments are left alone, so a valid file comes out as it went in.
/// Every line keeps its number.
pub fn tidy(text: &str) -> String {
    let (mut tidied, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let line = || rest.split('\n').next().unwrap_or_default();
        let is_value = || tidied.trim_end_matches([' ', '\t']).ends_with(['=', ':']);
        let (taken, written): (usize, Cow<'_, str>) = match first {
            '"' | '\'' => kept(&rest[..string_length(rest)]),
            '#' => kept(line()),
            '`' | '~' if rest.starts_with("```") || rest.starts_with("~~~") => {
                (fence_length(line()), "".into())
            }
            'T' | 'F' if is_value() => {
                let word =
                    rest.split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default();
                let lower =
                    ["true", "false"].into_iter().find(|flag| flag.eq_ignore_ascii_case(word));
                (word.len(), lower.unwrap_or(word).into())
            }
            _ if first.is_ascii() => kept(&rest[..1]),
            _ => curly_string(rest).unwrap_or((first.len_utf8(), plain(first).to_string().into())),
        };
        tidied.push_str(&written);
        rest = &rest[taken..];
    }
    tidied
}

/// Its marks, and its language with any attributes. Where the file itself begins on the same line,
/// with a JSON object, a table or a key, that stays.
fn fence_length(line: &str) -> usize {
    let after_marks = line.trim_start_matches(['`', '~', ' ']);
    let is_in_word = |next: char| next.is_ascii_alphanumeric() || "_.".contains(next);
    let after_word = after_marks.trim_start_matches(is_in_word).trim_start();
    let kept = match () {
        () if after_marks.starts_with('[') || after_word.starts_with('=') => after_marks,
        () if after_word.starts_with("{\"") => after_word,
        () => "",
    };
    line.len() - kept.len()
}

fn kept(text: &str) -> (usize, Cow<'_, str>) {
    (text.len(), text.into())
}

/// If the text begins with a string in curly quotes: its bytes, and the string in straight ones.
fn curly_string(text: &str) -> Option<(usize, Cow<'_, str>)> {
    let (quotes, straight) = [(DOUBLE_QUOTES, '"'), (SINGLE_QUOTES, '\'')]
        .into_iter()
        .find(|(quotes, _)| text.starts_with(*quotes))?;
    let inside = text.strip_prefix(quotes)?;
    let marks =
        inside.match_indices(|next| quotes.contains(&next) || next == straight || next == '\n');
    // An apostrophe or an inner quote has a word or a quote after it. A few of those are passed over.
    let ends_here = |(at, mark): &(usize, &str)| {
        let after = inside[at + mark.len()..].trim_start_matches([' ', '\t']);
        mark.is_ascii()
            || !after.starts_with(|next: char| next.is_alphanumeric() || quotes.contains(&next))
    };
    let (end, _) = marks.take(MOST_INNER_QUOTES).find(ends_here)?;
    let after = inside[end..].strip_prefix(|next| next != '\n')?;
    Some((text.len() - after.len(), format!("{straight}{}{straight}", &inside[..end]).into()))
}

/// Why a line that looks right is refused, where [`tidy`] could only guess at what was meant.
pub fn hidden_fault(line: &str) -> Option<&'static str> {
    let strings =
        Vec::from_iter(line.replace("\\\\", "").replace("\\\"", "").split('"').map(str::to_owned));
    let is_open = strings.len().is_multiple_of(2) || line.matches('\'').count() % 2 == 1;
    if is_open && (line.contains(DOUBLE_QUOTES) || line.contains(SINGLE_QUOTES)) {
        return Some(
            "a curly quote does not end text that a straight one began; type both straight",
        );
    }
    strings.iter().skip(1).step_by(2).any(|string| string.contains('\\')).then_some(
        "in double quotes a backslash starts an escape; write a path with /, or each backslash twice",
    )
}

/// For a path that leads nowhere: why, if an escape changed it. "parts\tri.obj" is valid, and holds a tab.
pub fn fault_in_path(path: &str, written: &str) -> Option<&'static str> {
    path.contains(char::is_control).then(|| hidden_fault(written))?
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
    use super::tidy;

    #[test]
    fn a_fence_takes_nothing_with_it_but_its_language_and_attributes() {
        for (pasted, wanted) in [
            ("```toml\r\na = 1\r\n```", "a = 1"),
            ("~~~ json5\n{}~~~", "{}"),
            ("```json{\"a\": 1}```", "{\"a\": 1}"),
            ("```[[object]]", "[[object]]"),
            ("```toml title=\"scene.toml\"", ""),
            ("```toml:scene.toml", ""),
            ("```{toml}", ""),
            ("```toml [scene.toml] {1,3}", ""),
            ("```json-lines", ""),
            ("```title = 'a'", "title = 'a'"),
            ("```camera.near=1", "camera.near=1"),
        ] {
            assert_eq!(tidy(pasted).trim(), wanted);
        }
    }

    #[test]
    fn a_curly_string_may_hold_curly_quotes() {
        assert_eq!(tidy("“a”.b = “c “d””```"), "\"a\".b = \"c “d”\"");
        assert_eq!(
            tidy("a = [‘Bob’s’，“a “b” c”]\nb = “c”"),
            "a = ['Bob’s',\"a “b” c\"]\nb = \"c\""
        );
    }

    #[test]
    fn strings_and_comments_are_left_alone() {
        let valid = "a = \"\\\"，\" # it's，\nb = ['\\', '', '，']\nc = \"\"\"\n```，\"\"\"\"\n";
        assert!(valid.parse::<toml::Table>().is_ok());
        assert_eq!(tidy(&format!("{valid}d＝[1，−2]")), format!("{valid}d=[1,-2]"));
    }
}
