//! Helpers for messages that quote the user's text.

/// The number of characters of user text that a message quotes.
const MAX_EXCERPT_LENGTH: usize = 60;
/// A name is suggested only if its similarity to the input is above this value. Similarity is the
/// sum of two string metrics, so it ranges from 0 (unrelated) to 2 (identical).
const MIN_SIMILARITY: f64 = 1.15;

/// Returns the text as a single line that is safe to print in a terminal or a title bar.
///
/// Line breaks and tabs become spaces. Other control characters, and Unicode characters that change
/// the text direction, are escaped.
pub fn printable(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        let changes_direction =
            matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character == '\n' || character == '\t' {
            safe.push(' ');
        } else if character.is_control() || changes_direction {
            safe.extend(character.escape_unicode());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Returns source code that is safe to show. Its tabs and line breaks are kept, and other control
/// characters are escaped.
pub fn printable_code(code: &str) -> String {
    let mut lines = Vec::new();
    for line in code.trim_end().lines() {
        let parts: Vec<String> = line.split('\t').map(printable).collect();
        lines.push(parts.join("\t"));
    }
    lines.join("\n")
}

/// Truncates user text to a length that is suitable for quoting in a message.
pub fn excerpt(text: &str) -> String {
    shortened(text, MAX_EXCERPT_LENGTH)
}

/// Truncates the text to `max_characters`, and appends an ellipsis if anything was removed.
pub fn shortened(text: &str, max_characters: usize) -> String {
    match text.char_indices().nth(max_characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Returns advice for an unknown name: the most similar known name, or else the list of all names.
pub fn suggestion(unknown: &str, known: &[&str]) -> String {
    match nearest(unknown, known) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of: {}", known.join(", ")),
    }
}

/// Returns the known name that `unknown` is probably a misspelling of, if there is one.
pub fn nearest<'a>(unknown: &str, known: &[&'a str]) -> Option<&'a str> {
    let unknown = excerpt(unknown).to_lowercase();
    let similarity = |name: &str| {
        let name = name.to_lowercase();
        strsim::normalized_damerau_levenshtein(&unknown, &name)
            + strsim::jaro_winkler(&unknown, &name)
    };
    let best = known.iter().max_by(|a, b| similarity(a).total_cmp(&similarity(b)))?;
    (similarity(best) > MIN_SIMILARITY).then_some(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_escaped() {
        assert_eq!(printable("a\x1b[2J\n轨道\u{202e}"), "a\\u{1b}[2J 轨道\\u{202e}");
    }
}
