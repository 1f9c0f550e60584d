//! Reads and writes one line of a replay, and rewords serde's error messages for users.

use anyhow::{Result, anyhow, bail};
use serde_json::{Map, Value};

use super::event::Event;
use crate::text::pasted::explain_syntax_error;
use crate::text::{excerpt, suggestion};

/// The endings of serde's "invalid type" messages, each with a description of the expected type.
const EXPECTED_TYPES: &[(&str, &str)] = &[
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

/// The values of these fields may be written in any letter case.
const CASE_INSENSITIVE_FIELDS: [&str; 5] = ["event", "button", "modifiers", "phase", "action"];

/// Returns an event as one line of JSON. Fields that are `None` are omitted.
pub fn write(event: &Event) -> Option<String> {
    let mut line = serde_json::to_value(event).ok()?;
    line.as_object_mut()?.retain(|_, value| !value.is_null());
    Some(format!("{line}\n"))
}

pub fn read(text: &str) -> Result<Event> {
    let Ok(line) = serde_json::from_str::<Map<String, Value>>(text) else {
        let remedy = explain_syntax_error(text)
            .unwrap_or(r#"write one object on each line, such as {"event":"blur"}"#);
        bail!("`{}` is not a JSON object; {remedy}", excerpt(text));
    };
    deserialize(fields_of(&line)).map_err(|message| anyhow!(reword(&message, &line)))
}

fn fields_of(line: &Map<String, Value>) -> impl Iterator<Item = (&str, &Value)> {
    line.iter().map(|(name, value)| (name.as_str(), value))
}

/// Converts fields to an event. The error is serde's own message.
fn deserialize<'a>(fields: impl Iterator<Item = (&'a str, &'a Value)>) -> Result<Event, String> {
    let normalized = fields
        .map(|(name, value)| (name, normalize(value, CASE_INSENSITIVE_FIELDS.contains(&name))));
    serde_json::from_value(normalized.collect()).map_err(|error| error.to_string())
}

/// Converts a value to the form that serde requires: names in lower case (if `ignore_case` is set),
/// and whole numbers as integers.
fn normalize(value: &Value, ignore_case: bool) -> Value {
    let lower_case = |text: &str| text.trim().to_ascii_lowercase();
    match value {
        Value::String(text) if ignore_case => lower_case(text).into(),
        Value::Array(items) => items.iter().map(|item| normalize(item, ignore_case)).collect(),
        Value::Object(fields) if ignore_case => {
            fields.iter().map(|(name, value)| (lower_case(name), normalize(value, true))).collect()
        }
        Value::Number(number) if number.is_f64() => match number.as_f64() {
            Some(float @ 0.0..1e19) if float.fract() == 0.0 => (float as u64).into(),
            _ => value.clone(),
        },
        _ => value.clone(),
    }
}

/// Rewrites serde's error `message` so that it names the field and says what to write.
fn reword(message: &str, line: &Map<String, Value>) -> String {
    if let Some(quoted_name) = message.strip_prefix("missing field ") {
        let expected = expected_type(line, quoted_name.trim_matches('`'));
        return format!("{quoted_name} is missing; add it as {expected}");
    }
    // serde does not say which field is wrong. Find the one that gives the same error on its own.
    let event_field = line.get("event").map(|value| ("event", value));
    let mut fields = event_field.into_iter().chain(fields_of(line));
    let culprit =
        fields.find(|(name, value)| error_with_only(line, name, value).as_deref() == Some(message));
    let Some((name, value)) = culprit else { return message.to_owned() };

    // A typical message is: unknown variant `lefft`, expected one of `left`, `middle`, `right`
    let (problem, expected) = message.rsplit_once("`, expected").unwrap_or((message, ""));
    let known: Vec<&str> = expected.split('`').skip(1).step_by(2).collect();
    if let Some(variant) = problem.strip_prefix("unknown variant `") {
        let singular_name = name.trim_end_matches('s');
        let unknown = value.as_str().unwrap_or(variant);
        format!("unknown {singular_name} `{}`; {}", excerpt(unknown), suggestion(unknown, &known))
    } else if message.starts_with("unknown field") {
        let remedy =
            if known.is_empty() { "this event has none".into() } else { suggestion(name, &known) };
        format!("unknown field `{}`; {remedy}", excerpt(name))
    } else if message.starts_with("invalid ") {
        let expected = expected_type(line, name);
        format!("`{name}` must be {expected}, not {}", excerpt(&value.to_string()))
    } else {
        message.to_owned()
    }
}

/// Describes the type of a field of the event in `line`.
fn expected_type(line: &Map<String, Value>, name: &str) -> &'static str {
    if name == "action" {
        return r#"an action such as "fit" or {"look_from":"top"}"#;
    }
    // serde names the expected type only in an error, so cause one by passing a boolean.
    let message = error_with_only(line, name, &Value::Bool(true)).unwrap_or_default();
    let entry = EXPECTED_TYPES.iter().find(|(ending, _)| message.ends_with(ending));
    entry.map_or("true or false", |(_, description)| description)
}

/// Returns serde's error for a line that has only the `event` field of `line` and one other field.
fn error_with_only(line: &Map<String, Value>, name: &str, value: &Value) -> Option<String> {
    let event_field = line.get("event").map(|value| ("event", value));
    deserialize(event_field.into_iter().chain([(name, value)])).err()
}
