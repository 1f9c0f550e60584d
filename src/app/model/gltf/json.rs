//! What exporters write into names and extras, and a strict JSON parser refuses.

/// The text as valid JSON, if its only faults are in single strings and numbers.
pub fn mended(text: &str) -> String {
    let (mut mended, mut rest) = (String::with_capacity(text.len()), text);
    let is_in_word =
        |character: char| character.is_ascii_alphanumeric() || "+.".contains(character);
    while let Some(start) = rest.find(|character| character == '"' || is_in_word(character)) {
        mended.push_str(&rest[..start]);
        rest = &rest[start..];
        if let Some(inside) = rest.strip_prefix('"') {
            mended.push('"');
            rest = mend_string(inside, &mut mended);
        } else {
            let word;
            (word, rest) = rest.split_at(rest.find(|next| !is_in_word(next)).unwrap_or(rest.len()));
            match word.parse::<f64>() {
                Ok(number) if number.is_infinite() => mended.push_str("1e308"),
                Ok(number) if number.is_nan() => {
                    mended.truncate(mended.trim_end_matches('-').len());
                    mended.push_str("\"NaN\"");
                }
                _ => mended.push_str(word),
            }
        }
    }
    mended + rest
}

/// Copies a string as far as its closing quote, and returns what follows.
fn mend_string<'a>(mut rest: &'a str, mended: &mut String) -> &'a str {
    while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..b' ')) {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let is_whole =
            |escape: &&str| serde_json::from_str::<char>(&format!("\"{escape}\"")).is_ok();
        // As in `\n`, `\u00e9`, and a pair of surrogates.
        let escape = [2, 6, 12].into_iter().filter_map(|length| rest.get(..length)).find(is_whole);
        let (taken, written) = match (rest.as_bytes()[0], escape) {
            (b'"', _) => {
                mended.push('"');
                return &rest[1..];
            }
            (b'\\', Some(escape)) => (escape.len(), escape),
            (b'\\', None) => (1, "\\\\"),
            _ => (1, " "),
        };
        mended.push_str(written);
        rest = &rest[taken..];
    }
    mended.push_str(rest);
    ""
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::mended;

    #[test]
    fn valid_json_is_left_alone() {
        let valid = r#"{"a\"NaN":[-1.5e-7,2E+3,1e-999,true,null],"\ud83d\ude00\\":"é\u00e9\/\n"}"#;
        assert_eq!(mended(valid), valid);
    }

    #[test]
    fn odd_strings_and_numbers_become_valid() {
        let odd =
            "[\"a\\udce9\", \"C:\\models\", \"a\tb\", -NaN, -Infinity, 1.797693134862316e+308]";
        let read: Value = serde_json::from_str(&mended(odd)).unwrap();
        assert_eq!(read, json!(["a\\udce9", "C:\\models", "a b", "NaN", -1e308, 1e308]));
    }
}
