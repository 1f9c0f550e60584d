//! Repairs text that was copied from a web page or a chat, or typed with a Chinese input method.
//!
//! Such text often contains Markdown code fences, curly quotes and full-width punctuation.

use std::borrow::Cow;

const CURLY_DOUBLE_QUOTES: [char; 3] = ['“', '”', '„'];
const CURLY_SINGLE_QUOTES: [char; 3] = ['‘', '’', '‚'];

/// How many quotes are examined when looking for the end of a string in curly quotes. Without a
/// limit, a line that consists of quotes would take quadratic time.
const MAX_INNER_QUOTES: usize = 16;

/// Replaces every character that looks like an ASCII character with that ASCII character.
pub fn as_ascii(text: &str) -> String {
    text.chars().map(ascii_equivalent).collect()
}

/// Repairs pasted TOML or JSON so that it can be parsed.
///
/// This converts look-alike characters to ASCII, converts Python's `True` and `False` to lower case,
/// and removes Markdown code fences. Strings and comments are not changed, so a valid file is
/// returned as it is. No line is added or removed, so line numbers in errors stay correct.
pub fn normalize(text: &str) -> String {
    let mut output = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let token = match first {
            '"' | '\'' => Token::unchanged(&rest[..string_length(rest)]),
            '#' => Token::unchanged(first_line(rest)),
            '`' | '~' if rest.starts_with("```") || rest.starts_with("~~~") => {
                Token { length: fence_length(first_line(rest)), replacement: "".into() }
            }
            'T' | 'F' if expects_value(&output) => lower_case_boolean(rest),
            _ if first.is_ascii() => Token::unchanged(&rest[..1]),
            _ => curly_string(rest).unwrap_or_else(|| Token {
                length: first.len_utf8(),
                replacement: ascii_equivalent(first).to_string().into(),
            }),
        };
        output.push_str(&token.replacement);
        rest = &rest[token.length..];
    }
    output
}

/// Explains a syntax error that is hard to see, in a line that failed to parse.
///
/// Returns `None` unless the line has mismatched quotes or a backslash in double quotes.
/// [`normalize`] does not repair these mistakes, because it would have to guess the intention.
pub fn explain_syntax_error(line: &str) -> Option<&'static str> {
    let without_valid_escapes = line.replace("\\\\", "").replace("\\\"", "");
    // The pieces alternate between text outside and text inside double quotes.
    let pieces: Vec<&str> = without_valid_escapes.split('"').collect();
    let has_unclosed_string = pieces.len().is_multiple_of(2) || line.matches('\'').count() % 2 == 1;
    let has_curly_quote = line.contains(CURLY_DOUBLE_QUOTES) || line.contains(CURLY_SINGLE_QUOTES);
    if has_unclosed_string && has_curly_quote {
        return Some(
            "a string starts with a straight quote and ends with a curly quote; use two straight \
             quotes",
        );
    }
    let mut strings = pieces.iter().skip(1).step_by(2);
    if strings.any(|string| string.contains('\\')) {
        return Some(
            "in double quotes, a backslash starts an escape sequence; write a path with /, type \
             a character such as α in place of LaTeX, or write each backslash twice",
        );
    }
    None
}

/// Explains why a path was not found, if the cause is an accidental escape sequence.
///
/// For example, `"parts\tri.obj"` is valid TOML, but its value contains a tab. `source_text` is the
/// path as it is written in the file, including the quotes.
pub fn explain_escape_in_path(path: &str, source_text: &str) -> Option<&'static str> {
    if path.contains(char::is_control) { explain_syntax_error(source_text) } else { None }
}

/// A piece of the input of [`normalize`], and the text to write in its place.
struct Token<'a> {
    /// The length in the input, in bytes.
    length: usize,
    replacement: Cow<'a, str>,
}

impl<'a> Token<'a> {
    fn unchanged(text: &'a str) -> Self {
        Self { length: text.len(), replacement: text.into() }
    }
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

/// Returns whether the text so far ends where TOML or JSON expects a value.
fn expects_value(text: &str) -> bool {
    text.trim_end_matches([' ', '\t']).ends_with(['=', ':'])
}

/// Reads the first word of `text`, and converts it to lower case if it is a boolean.
fn lower_case_boolean(text: &str) -> Token<'_> {
    let word = text.split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default();
    let boolean = ["true", "false"].into_iter().find(|name| name.eq_ignore_ascii_case(word));
    Token { length: word.len(), replacement: boolean.unwrap_or(word).into() }
}

/// Returns the length in bytes of the Markdown code fence at the start of `line`.
///
/// The fence includes the language name and any attributes. If the file's contents start on the
/// same line, with a JSON object, a TOML table or a key, they are not part of the fence.
fn fence_length(line: &str) -> usize {
    let after_marks = line.trim_start_matches(['`', '~', ' ']);
    let is_word_character = |next: char| next.is_ascii_alphanumeric() || "_.".contains(next);
    let after_word = after_marks.trim_start_matches(is_word_character).trim_start();
    let contents = if after_marks.starts_with('[') || after_word.starts_with('=') {
        after_marks
    } else if after_word.starts_with("{\"") {
        after_word
    } else {
        ""
    };
    line.len() - contents.len()
}

/// Reads a string in curly quotes from the start of `text`, and converts its quotes to ASCII.
fn curly_string(text: &str) -> Option<Token<'_>> {
    let (curly_quotes, straight_quote) = if text.starts_with(CURLY_DOUBLE_QUOTES) {
        (CURLY_DOUBLE_QUOTES, '"')
    } else {
        (CURLY_SINGLE_QUOTES, '\'')
    };
    let contents = text.strip_prefix(curly_quotes)?;
    let is_curly_quote = |character: char| curly_quotes.contains(&character);
    let may_end_string =
        |next: char| is_curly_quote(next) || next == straight_quote || next == '\n';
    for (offset, delimiter) in contents.match_indices(may_end_string).take(MAX_INNER_QUOTES) {
        if delimiter == "\n" {
            return None;
        }
        // A curly quote that is followed by a word or by another quote is an apostrophe or an
        // inner quote, so it does not end the string.
        let after = &contents[offset + delimiter.len()..];
        let continues = after
            .trim_start_matches([' ', '\t'])
            .starts_with(|next: char| next.is_alphanumeric() || is_curly_quote(next));
        if delimiter.is_ascii() || !continues {
            let replacement = format!("{straight_quote}{}{straight_quote}", &contents[..offset]);
            return Some(Token {
                length: text.len() - after.len(),
                replacement: replacement.into(),
            });
        }
    }
    None
}

fn ascii_equivalent(character: char) -> char {
    match character {
        // These are the minus sign, the en dash and the non-breaking hyphen.
        '\u{2212}' | '\u{2013}' | '\u{2011}' => '-',
        // Unicode's full-width characters are in the same order as ASCII, at a fixed offset.
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(character) - 0xfee0) as u8),
        _ if character.is_whitespace() && !character.is_ascii() => ' ',
        _ => character,
    }
}

/// Returns the length in bytes, including the quotes, of the TOML string at the start of `text`.
fn string_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = bytes[0];
    let is_multiline = bytes.starts_with(&[quote; 3]);
    let delimiter_length = if is_multiline { 3 } else { 1 };
    let mut offset = delimiter_length;
    while offset < bytes.len() {
        let quote_count = bytes[offset..].iter().take_while(|byte| **byte == quote).count();
        if quote_count >= delimiter_length {
            // The contents of a multi-line string may end with quotes, just before the delimiter.
            return offset + if is_multiline { quote_count } else { 1 };
        }
        let is_escape = quote == b'"' && bytes[offset] == b'\\';
        offset += if is_escape { 2 } else { 1 };
    }
    bytes.len()
}

#[cfg(test)]
mod tests {
    use super::normalize;

    #[test]
    fn only_the_fence_and_its_info_string_are_removed() {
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
            assert_eq!(normalize(pasted).trim(), wanted);
        }
    }

    #[test]
    fn a_curly_string_may_contain_curly_quotes() {
        assert_eq!(normalize("“a”.b = “c “d””```"), "\"a\".b = \"c “d”\"");
        assert_eq!(
            normalize("a = [‘Bob’s’，“a “b” c”]\nb = “c”"),
            "a = ['Bob’s',\"a “b” c\"]\nb = \"c\""
        );
    }

    #[test]
    fn strings_and_comments_are_unchanged() {
        let valid = "a = \"\\\"，\" # it's，\nb = ['\\', '', '，']\nc = \"\"\"\n```，\"\"\"\"\n";
        assert!(valid.parse::<toml::Table>().is_ok());
        assert_eq!(normalize(&format!("{valid}d＝[1，−2]")), format!("{valid}d=[1,-2]"));
    }
}
