//! One line of a replay, with serde's errors put in a user's words.

use anyhow::{Result, anyhow};
use serde_json::{Map, Value};

use super::event::Event;
use crate::text::pasted::explain_syntax_error;
use crate::text::{excerpt, suggestion};

/// How serde's message ends when a field is `true` and must not be, and what a user is told.
const KINDS: &[(&str, &str)] = &[
    ("expected f64", "a number"),
    ("from 0 up", "a number from 0 up"),
    ("expected u64", "a whole number from 0 up"),
    ("expected usize", "a whole number from 0 up"),
    ("a nonzero usize", "a whole number from 1 up"),
    ("3 f64 values", "a list of three numbers"),
    ("a sequence", "a list of words"),
    ("a string", "text"),
    ("string or map", "text"),
    ("identifier", "text"),
];

/// These are read in any letter case.
const WORD_FIELDS: [&str; 5] = ["event", "button", "modifiers", "phase", "action"];

/// A field that is `None` is left out.
pub fn write(event: &Event) -> Option<String> {
    let mut line = serde_json::to_value(event).ok()?;
    line.as_object_mut()?.retain(|_, value| !value.is_null());
    Some(format!("{line}\n"))
}

pub fn read(text: &str) -> Result<Event> {
    let remedy = r#"write one a line, such as {"event":"blur"}"#;
    let not_json = |_| {
        anyhow!(
            "`{}` is not a JSON object; {}",
            excerpt(text),
            explain_syntax_error(text).unwrap_or(remedy)
        )
    };
    let line: Map<String, Value> = serde_json::from_str(text).map_err(not_json)?;
    parse(line.iter().map(|(name, value)| (name.as_str(), value)))
        .map_err(|cause| anyhow!(reword(&cause, &line)))
}

fn parse<'a>(fields: impl Iterator<Item = (&'a str, &'a Value)>) -> Result<Event, String> {
    let line = fields.map(|(name, value)| (name, for_serde(value, WORD_FIELDS.contains(&name))));
    serde_json::from_value(line.collect()).map_err(|cause| cause.to_string())
}

/// serde takes a word only in lower case, and a whole number only without a point.
fn for_serde(value: &Value, is_word: bool) -> Value {
    match (value, value.as_f64().filter(|_| value.is_f64())) {
        (Value::String(word), _) if is_word => word.trim().to_ascii_lowercase().into(),
        (Value::Array(items), _) => items.iter().map(|item| for_serde(item, is_word)).collect(),
        (Value::Object(fields), _) if is_word => fields
            .iter()
            .map(|(word, it)| (word.trim().to_ascii_lowercase(), for_serde(it, true)))
            .collect(),
        (_, Some(number @ 0.0..1e19)) if number.fract() == 0.0 => (number as u64).into(),
        _ => value.clone(),
    }
}

/// serde names neither the field that it refuses nor the type of one that is missing. Giving it
/// that field alone shows both.
fn reword(cause: &str, line: &Map<String, Value>) -> String {
    let event = line.get("event").map(|word| ("event", word));
    let error_of =
        |name: &str, value: &Value| parse(event.into_iter().chain([(name, value)])).err();
    let kind_of = |name: &str| {
        if name == "action" {
            return r#"an action such as "fit" or {"look_from":"top"}"#;
        }
        let error = error_of(name, &true.into()).unwrap_or_default();
        KINDS.iter().find(|(end, _)| error.ends_with(end)).map_or("true or false", |(_, kind)| kind)
    };
    if let Some(name) = cause.strip_prefix("missing field ") {
        return format!("{name} is missing; add it as {}", kind_of(name.trim_matches('`')));
    }
    let mut fields = event.into_iter().chain(line.iter().map(|(name, value)| (&**name, value)));
    let Some((name, value)) =
        fields.find(|(name, value)| error_of(name, value).as_deref() == Some(cause))
    else {
        return cause.to_owned();
    };
    // As in: unknown variant `lefft`, expected one of `left`, `middle`, `right`
    let (start, expected) = cause.rsplit_once("`, expected").unwrap_or((cause, ""));
    let known: Vec<&str> = expected.split('`').skip(1).step_by(2).collect();
    if let Some(word) = start.strip_prefix("unknown variant `") {
        let (noun, word) = (name.trim_end_matches('s'), value.as_str().unwrap_or(word));
        format!("unknown {noun} `{}`; {}", excerpt(word), suggestion(word, &known))
    } else if cause.starts_with("unknown field") {
        let remedy =
            if known.is_empty() { "this event has none".into() } else { suggestion(name, &known) };
        format!("unknown field `{}`; {remedy}", excerpt(name))
    } else if cause.starts_with("invalid ") {
        format!("`{name}` must be {}, not {}", kind_of(name), excerpt(&value.to_string()))
    } else {
        cause.to_owned()
    }
}
