//! The fields of an event that a line gives as text.

use anyhow::{Error, Result, anyhow, bail};
use orbitlens::controls::{Key, TouchPhase};
use serde::{Deserialize, Serialize};

use crate::scene::{CameraSpec, Controls, file};
use crate::text::{excerpt, meaning};

#[derive(Serialize, Deserialize)]
#[serde(remote = "TouchPhase", rename = "Phase", rename_all = "snake_case")]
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
            _ => meaning(NAMED_KEYS, &word)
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
pub enum View {
    Camera(Box<CameraSpec>),
    Controls(Box<Controls>),
}

impl TryFrom<String> for View {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        match file::parse_view(&text, "toml")? {
            (Some(camera), None) => Ok(Self::Camera(camera.into())),
            (None, Some(controls)) => Ok(Self::Controls(controls.into())),
            _ => bail!("`toml` must hold either [camera] or [controls]"),
        }
    }
}

impl From<View> for String {
    fn from(view: View) -> Self {
        match view {
            View::Camera(spec) => file::camera_text(&spec),
            View::Controls(controls) => file::controls_text(&controls),
        }
    }
}
