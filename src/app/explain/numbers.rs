//! A matrix's numbers out of whatever they were pasted with, and how precise their digits are.

use anyhow::{Result, anyhow};

use super::Layout;
use crate::text::pasted::as_ascii;

/// Digits in these are sizes, not values.
const SIZED_CALLS: [&str; 4] = ["reshape", "shape", "size", "Size"];

/// Nor are those after these: a console's account of an array, a label, and the line of a `dbg!`.
const NOT_VALUES: [&str; 13] = [
    "length:",
    "Length:",
    "byteLength:",
    "byteOffset:",
    ".rs:",
    "cuda:",
    "mps:",
    "$",
    "@",
    "row ",
    "Row ",
    "col ",
    "column ",
];

/// The error of a few steps of `f32` arithmetic, relative to the result.
const SINGLE: f64 = 2.5e-7;

/// A number as it was printed.
#[derive(Clone, Copy)]
struct Printed {
    value: f64,
    /// The power of ten of its last digit.
    last: i32,
    digits: i32,
}

/// Nine, twelve or sixteen values, and how far each may be from the truth.
pub fn read(text: &str) -> Result<(Vec<f64>, Vec<f64>)> {
    let text = as_ascii(text);
    // As Microsoft's C library prints them.
    let text =
        ["1.#INF", "1.#IND", "1.#QNAN"].iter().fold(text, |text, word| text.replace(word, "nan "));
    let text = without_comments(&text);
    let is_whole = |numbers: &Vec<Printed>| [9, 12, 16].contains(&numbers.len());
    let all = scan(&text);
    let count = all.len();
    // A watch window has one number to a line, under lines that repeat them.
    let lone = || text.lines().map(scan).filter(|line| line.len() == 1).flatten().collect();
    let with_points =
        Some(scan(&with_decimal_points(&text))).filter(|_| count != 16 && !text.contains('.'));
    let found = (with_points.filter(is_whole))
        .or_else(|| Some(without_indices(all)).filter(is_whole))
        .or_else(|| Some(lone()).filter(is_whole))
        .or_else(|| {
            let mut lists = outer_lists(&text).map(scan).filter(is_whole);
            lists.next().filter(|_| lists.next().is_none())
        });
    let found = found.ok_or_else(|| {
        anyhow!(
            "found {count} numbers, but a 4×4 matrix has 16, a 3×4 has 12 and a 3×3 has 9; paste one whole matrix and nothing else"
        )
    })?;
    Ok((found.iter().map(|number| number.value).collect(), doubts(&found)))
}

/// Prints drop trailing zeros, so a short number is as precise as the longest beside it.
fn doubts(numbers: &[Printed]) -> Vec<f64> {
    let last = numbers.iter().map(|number| number.last).min().unwrap_or(0);
    let digits = numbers.iter().map(|number| number.digits).max().unwrap_or(0);
    let doubt = |number: &Printed| {
        let by_digits = number.last.saturating_add(number.digits - digits);
        let place = match number.digits {
            // Whole numbers and halves are typed, not rounded.
            _ if last > -2 => -9,
            0 => last,
            5.. => number.last,
            _ => last.max(by_digits),
        };
        0.5 * 10_f64.powi(place) + SINGLE * number.value.abs()
    };
    numbers.iter().map(doubt).collect()
}

/// The order that the surrounding code asks for, where it says.
pub fn layout_hint(text: &str) -> Option<Layout> {
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    if has(&["transpose", ".T"]) {
        None
    } else if has(&[
        "from_cols",
        "from_column",
        "x_axis",
        "Float32Array",
        "mat4",
        "cgmath",
        "elements",
        "fromArray",
    ]) {
        Some(Layout::Columns)
    } else {
        has(&[".set(", "from_row"]).then_some(Layout::Rows)
    }
}

/// For a table that numbers its cells or its rows, and perhaps its columns too.
fn without_indices(numbers: Vec<Printed>) -> Vec<Printed> {
    let (header, stride) = match numbers.len() {
        32 => (0, 2),
        20 => (0, 5),
        24 => (4, 5),
        _ => return numbers,
    };
    let (rows, first) = (numbers[header..].chunks(stride), numbers[header].value);
    let counts = rows.clone().zip(0..).all(|(row, index)| row[0].value == first + f64::from(index));
    if counts { rows.flat_map(|row| &row[1..]).copied().collect() } else { numbers }
}

/// What is in each outermost pair of square brackets, as in JSON that holds other things too.
fn outer_lists(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut start) = (0_usize, 0);
    text.match_indices(['[', ']']).filter_map(move |(at, bracket)| {
        if bracket == "[" {
            (start, depth) = (if depth == 0 { at } else { start }, depth + 1);
            return None;
        }
        depth = depth.checked_sub(1)?;
        (depth == 0).then(|| &text[start..at])
    })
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

fn scan(text: &str) -> Vec<Printed> {
    // A debugger shows each of GLM's numbers under three names.
    let has_aliases = text.contains("x=") || text.contains("x =");
    let (mut values, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let follows_name =
            text[..text.len() - rest.len()].ends_with(|c: char| is_name(c) || c == ']');
        rest = if let Some(after) = skip_size(rest, follows_name) {
            after
        } else if let Some((value, after)) = leading_number(rest) {
            // A number before a colon or an equals sign is an index, as in a JavaScript console.
            let is_index = after.trim_start_matches(['"', ' ']).starts_with([':', '=']);
            values.extend(value.filter(|_| !is_index));
            after
        } else if is_name(first) {
            let after = rest.trim_start_matches(is_name);
            let name = &rest[..rest.len() - after.len()];
            let sized = SIZED_CALLS.contains(&name);
            let is_alias = has_aliases && name.len() == 1 && "rgbastpq".contains(name);
            let aliased = after.trim_start().strip_prefix('=').filter(|_| is_alias);
            let after = aliased
                .and_then(|value| leading_number(value.trim_start()))
                .map_or(after, |found| found.1);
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
            .filter(|rest| !rest.starts_with('.'))
    });
    let index =
        || whole_number_then('[', ']').or_else(|| type_arguments().filter(|_| follows_name));
    whole_number_then('(', ')').or_else(|| whole_number_then(';', ']')).or(length).or_else(index)
}

/// The value is `None` for a word that only begins like a number, such as `4x4`.
fn leading_number(text: &str) -> Option<(Option<Printed>, &str)> {
    let digits =
        |text: &'_ str| text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let sign = |text: &'_ str| usize::from(text.starts_with(['-', '+']));
    let mut end = sign(text);
    let word = text[end..].split(|c: char| !is_name(c)).next().unwrap_or_default();
    let word = if word.len() == 4 { word.strip_suffix('f').unwrap_or(word) } else { word };
    if ["nan", "inf", "infinity"].iter().any(|special| word.eq_ignore_ascii_case(special)) {
        let special = |value| Printed { value, last: 0, digits: 0 };
        return Some((
            text[..end + word.len()].parse().ok().map(special),
            &text[end + word.len()..],
        ));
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
    let (mantissa, exponent) = text[..end].split_once(['e', 'E']).unwrap_or((&text[..end], "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len().min(999));
    let digits = mantissa
        .trim_start_matches(['-', '+', '0', '.'])
        .bytes()
        .filter(u8::is_ascii_digit)
        .take(999)
        .count();
    let last = exponent.parse().unwrap_or(0_i32).saturating_sub(decimals as i32);
    let value = Printed { value, last, digits: digits as i32 };
    let after = text[end..].trim_start_matches(|c: char| is_name(c) || c == '×');
    let suffix = text[end..text.len() - after.len()].trim_start_matches('_').to_lowercase();
    Some((
        ["", "f", "d", "l", "h", "f32", "f64"].contains(&suffix.as_str()).then_some(value),
        after,
    ))
}
