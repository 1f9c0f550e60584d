//! Field types of an event that need custom serialization.

use anyhow::{Error, Result, bail};
use orbitlens::controls::{Key, TouchPhase};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::document;
use crate::scene::{CameraSpec, Controls};
use crate::text::{excerpt, find_by_name};

/// A number that is 0 or more.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value")]
pub struct NotNegative(pub f64);

impl TryFrom<Value> for NotNegative {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        match value.as_f64() {
            Some(number) if number >= 0.0 => Ok(Self(number)),
            _ => Err("invalid value, expected a number from 0 up"),
        }
    }
}

/// Provides serialization for the library's `TouchPhase`, which does not implement serde's traits.
#[derive(Serialize, Deserialize)]
#[serde(remote = "TouchPhase", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Phase {
    Start,
    Move,
    End,
    Cancel,
}

/// A key, which is stored as its character or as a name such as `PageDown`.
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

    fn try_from(name: String) -> Result<Self> {
        if let Ok(character) = name.parse::<char>() {
            return Ok(Self(Key::Character(character.to_ascii_lowercase())));
        }
        if let Some(digits) = name.strip_prefix(['F', 'f'])
            && let Ok(number @ 1..=12) = digits.parse()
        {
            return Ok(Self(Key::Function(number)));
        }
        match find_by_name(NAMED_KEYS, &name) {
            Ok(key) => Ok(Self(key)),
            Err(remedy) => bail!("unknown key `{}`; {remedy}", excerpt(&name)),
        }
    }
}

impl From<KeyName> for String {
    fn from(KeyName(key): KeyName) -> Self {
        if let Some((name, _)) = NAMED_KEYS.iter().find(|(_, named)| *named == key) {
            return (*name).to_owned();
        }
        match key {
            Key::Character(character) => character.to_string(),
            _ => key.to_string(),
        }
    }
}

/// A `[camera]` or `[controls]` table, which is stored as TOML text.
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
            _ => bail!("`toml` must contain either [camera] or [controls]"),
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
