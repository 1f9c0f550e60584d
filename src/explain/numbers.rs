//! Sixteen numbers out of whatever they were pasted with.

use anyhow::{Result, anyhow};

use super::Layout;

/// Digits in these are sizes, not values.
const SIZED_CALLS: [&str; 2] = ["reshape", "shape"];

/// Nor are those after these: a console's account of an array, and the line that `dbg!` is on.
const NOT_VALUES: [&str; 5] = ["length:", "Length:", "byteLength:", "byteOffset:", ".rs:"];

pub fn read(text: &str) -> Result<[f64; 16]> {
    let text =
        without_comments(&text.replace(['\u{2212}', '\u{2013}', '\u{2011}', '\u{ff0d}'], "-"));
    let found = scan(&text);
    let count = found.len();
    found.try_into().or_else(|_| scan(&with_decimal_points(&text)).try_into()).map_err(|_| {
        anyhow!("found {count} numbers, but a 4×4 matrix has 16; paste one whole matrix and nothing else")
    })
}

/// The order that the surrounding code asks for, where it says.
pub fn layout_hint(text: &str) -> Option<Layout> {
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    if has(&["transpose", ".T"]) {
        None
    } else if has(&[
        "from_cols",
        "x_axis",
        "Float32Array",
        "mat4",
        "Matrix4::new",
        "elements",
        "fromArray",
    ]) {
        Some(Layout::Columns)
    } else {
        has(&[".set(", "from_rows"]).then_some(Layout::Rows)
    }
}

fn without_comments(text: &str) -> String {
    let mut pieces = text.split("/*");
    let mut code = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        code.push(' ');
        code.push_str(piece.split_once("*/").map_or("", |(_, after)| after));
    }
    let lines =
        code.lines().map(|line| line.split("//").next().and_then(|line| line.split('#').next()));
    lines.flatten().collect::<Vec<_>>().join("\n")
}

/// For tables from places that write 1,5 for one and a half.
fn with_decimal_points(text: &str) -> String {
    let lone_comma = |word: &str| word.trim_end_matches(',').matches(',').count() == 1;
    let words = text.split(|c: char| c.is_whitespace() || c == ';' || c == '|');
    let words = words
        .map(|word| if lone_comma(word) { word.replacen(',', ".", 1) } else { word.to_owned() });
    words.collect::<Vec<_>>().join(" ")
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn scan(text: &str) -> Vec<f64> {
    let (mut values, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let follows_name =
            text[..text.len() - rest.len()].ends_with(|c: char| is_name(c) || c == ']');
        rest = if let Some(after) = skip_size(rest, follows_name) {
            after
        } else if let Some((value, after)) = leading_number(rest) {
            // A number before a colon is an index, as in a JavaScript console.
            values.extend(value.filter(|_| !after.trim_start_matches('"').starts_with(':')));
            after
        } else if is_name(first) {
            let after = rest.trim_start_matches(is_name);
            let sized = SIZED_CALLS.contains(&&rest[..rest.len() - after.len()]);
            match after.trim_start_matches(['=', ' ']).strip_prefix('(').filter(|_| sized) {
                Some(call) => call.split_once(')').map_or("", |(_, after)| after),
                None => after,
            }
        } else {
            &rest[first.len_utf8()..]
        };
    }
    values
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
    });
    let index = || whole_number_then('[', ']').or_else(type_arguments).filter(|_| follows_name);
    whole_number_then('(', ')').or_else(|| whole_number_then(';', ']')).or(length).or_else(index)
}

/// The value is `None` for a word that only begins like a number, such as `4x4`.
fn leading_number(text: &str) -> Option<(Option<f64>, &str)> {
    let digits =
        |text: &'_ str| text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let sign = |text: &'_ str| usize::from(text.starts_with(['-', '+']));
    let mut end = sign(text);
    let word = text[end..].split(|c: char| !is_name(c)).next().unwrap_or_default();
    if ["nan", "inf", "infinity"].iter().any(|special| word.eq_ignore_ascii_case(special)) {
        return Some((text[..end + word.len()].parse().ok(), &text[end + word.len()..]));
    }
    end += digits(&text[end..]);
    if text[end..].starts_with('.') {
        end += 1 + digits(&text[end + 1..]);
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let length = digits(&exponent[sign(exponent)..]);
        end += if length > 0 { 1 + sign(exponent) + length } else { 0 };
    }
    let value = text[..end].parse().ok()?;
    let after = text[end..].trim_start_matches(|c: char| is_name(c) || c == '×');
    let suffix = text[end..text.len() - after.len()].trim_start_matches('_').to_lowercase();
    Some((
        ["", "f", "d", "l", "h", "f32", "f64"].contains(&suffix.as_str()).then_some(value),
        after,
    ))
}
