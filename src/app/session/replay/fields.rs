//! The types of an event's fields that need more than a derive.

use anyhow::{Error, Result, anyhow, bail};
use orbitlens::controls::{Key, TouchPhase};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::document;
use crate::scene::{CameraSpec, Controls};
use crate::text::{excerpt, find_by_name};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value")]
pub struct NotNegative(pub f64);

impl TryFrom<Value> for NotNegative {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let number = value.as_f64().filter(|number| *number >= 0.0);
        number.map(Self).ok_or("invalid value, expected a number from 0 up")
    }
}

/// Tells serde of the library's `TouchPhase`, which has no derives.
#[derive(Serialize, Deserialize)]
#[serde(remote = "TouchPhase", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Phase {
    Start,
    Move,
    End,
    Cancel,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct KeyName(pub Key);

const NAMED_KEYS: &[(&str, Key)] = &[
    ("Space", Key::Character(' ')),
    ("ArrowLeft", Key::ArrowLeft),
    ("ArrowRight", Key::ArrowRight),
    ("ArrowUp", Key::ArrowUp),
    ("ArrowDown", Key::ArrowDown),
    ("Home", Key::Home),
    ("End", Key::End),
    ("PageUp", Key::PageUp),
    ("PageDown", Key::PageDown),
    ("Escape", Key::Escape),
    ("Esc", Key::Escape),
];

impl TryFrom<String> for KeyName {
    type Error = Error;

    fn try_from(word: String) -> Result<Self> {
        let function = word.strip_prefix(['F', 'f']).and_then(|number| number.parse().ok());
        Ok(Self(match (word.parse::<char>(), function) {
            (Ok(character), _) => Key::Character(character.to_ascii_lowercase()),
            (_, Some(number @ 1..=12)) => Key::Function(number),
            _ => find_by_name(NAMED_KEYS, &word)
                .map_err(|remedy| anyhow!("unknown key `{}`; {remedy}", excerpt(&word)))?,
        }))
    }
}

impl From<KeyName> for String {
    fn from(KeyName(key): KeyName) -> Self {
        match (NAMED_KEYS.iter().find(|(_, named)| *named == key), key) {
            (Some((word, _)), _) => (*word).to_owned(),
            (_, Key::Character(character)) => character.to_string(),
            _ => key.to_string(),
        }
    }
}

/// One table of a scene file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Setting {
    Camera(Box<CameraSpec>),
    Controls(Box<Controls>),
}

impl TryFrom<String> for Setting {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        match document::parse_view(&text, "toml")? {
            (Some(camera), None) => Ok(Self::Camera(camera.into())),
            (None, Some(controls)) => Ok(Self::Controls(controls.into())),
            _ => bail!("`toml` must hold either [camera] or [controls]"),
        }
    }
}

impl From<Setting> for String {
    fn from(setting: Setting) -> Self {
        match setting {
            Setting::Camera(spec) => document::camera_text(&spec),
            Setting::Controls(controls) => document::controls_text(&controls),
        }
    }
}
