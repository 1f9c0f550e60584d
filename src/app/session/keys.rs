//! The words that a replay uses for keys, buttons and touches.

use anyhow::{Result, anyhow};
use orbitlens::controls::{Button, Key, Modifiers, TouchPhase};

use crate::text::{excerpt, suggestion};

/// A word and its meaning. Where several words mean the same, the first is written.
pub type Words<T> = &'static [(&'static str, T)];

pub const BUTTONS: Words<Button> =
    &[("left", Button::Left), ("middle", Button::Middle), ("right", Button::Right)];
pub const PHASES: Words<TouchPhase> = &[
    ("start", TouchPhase::Start),
    ("move", TouchPhase::Move),
    ("end", TouchPhase::End),
    ("cancel", TouchPhase::Cancel),
];
pub const MODIFIERS: Words<Modifiers> = &[
    ("ctrl", Modifiers::CTRL),
    ("shift", Modifiers::SHIFT),
    ("meta", Modifiers::META),
    ("alt", Modifiers::ALT),
];
const KEYS: Words<Key> = &[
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

pub fn meaning<T: Copy>(words: Words<T>, kind: &str, word: &str) -> Result<T> {
    let found = words.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim()));
    found.map(|(_, meaning)| *meaning).ok_or_else(|| {
        let names: Vec<&str> = words.iter().map(|(name, _)| *name).collect();
        anyhow!("unknown {kind} `{}`; {}", excerpt(word), suggestion(word, &names))
    })
}

pub fn word<T: PartialEq>(words: Words<T>, meaning: T) -> Option<&'static str> {
    words.iter().find(|entry| entry.1 == meaning).map(|entry| entry.0)
}

pub fn held(modifiers: Modifiers) -> impl Iterator<Item = &'static str> {
    MODIFIERS.iter().filter(move |entry| modifiers.contains(entry.1)).map(|entry| entry.0)
}

pub fn key(word: &str) -> Result<Key> {
    let function = word.strip_prefix(['F', 'f']).and_then(|number| number.parse().ok());
    match (word.parse::<char>(), function) {
        (Ok(character), _) => Ok(Key::Character(character.to_ascii_lowercase())),
        (_, Some(number @ 1..=12)) => Ok(Key::Function(number)),
        _ => meaning(KEYS, "key", word),
    }
}

pub fn key_word(key: Key) -> String {
    match (word(KEYS, key), key) {
        (Some(word), _) => word.to_owned(),
        (_, Key::Character(character)) => character.to_string(),
        _ => key.to_string(),
    }
}
