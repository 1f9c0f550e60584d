//! winit's keys as ours, on any keyboard layout.

use winit::keyboard::{self, KeyCode, ModifiersState, NamedKey, PhysicalKey};

use super::{Key, Modifiers};

pub(super) fn modifiers_from(state: ModifiersState) -> Modifiers {
    Modifiers::of(state.shift_key(), state.control_key(), state.super_key(), state.alt_key())
}

/// A key means what it types. Where that is no use as a shortcut (a Cyrillic letter, a dead key,
/// the symbols on the French digit row), it means what a US keyboard has in its place.
pub(super) fn key_from(logical: &keyboard::Key, physical: PhysicalKey) -> Option<Key> {
    let typed = match logical {
        keyboard::Key::Named(named) => return named_key(*named),
        keyboard::Key::Character(text) => text.chars().next(),
        _ => None,
    };
    let in_place = match physical {
        PhysicalKey::Code(code) => us_character(code),
        PhysicalKey::Unidentified(_) => None,
    };
    let character = match (typed, in_place) {
        (Some(typed), _) if typed.is_ascii_alphanumeric() || "+-=[]".contains(typed) => typed,
        // Latin layouts have every letter somewhere, so punctuation in a letter's place stays.
        (Some(typed), Some(letter)) if typed.is_ascii() && letter.is_alphabetic() => typed,
        _ => in_place.or(typed)?,
    };
    Some(Key::Character(character).lower_case())
}

fn named_key(named: NamedKey) -> Option<Key> {
    use NamedKey::*;
    Some(match named {
        Space => Key::Character(' '),
        ArrowLeft => Key::ArrowLeft,
        ArrowRight => Key::ArrowRight,
        ArrowUp => Key::ArrowUp,
        ArrowDown => Key::ArrowDown,
        Home => Key::Home,
        End => Key::End,
        PageUp => Key::PageUp,
        PageDown => Key::PageDown,
        Escape => Key::Escape,
        _ => {
            let row = [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12];
            Key::Function((1..).zip(row).find(|(_, key)| *key == named)?.0)
        }
    })
}

#[rustfmt::skip]
fn us_character(code: KeyCode) -> Option<char> {
    use KeyCode::*;
    let codes = [
        KeyA, KeyB, KeyC, KeyD, KeyE, KeyF, KeyG, KeyH, KeyI, KeyJ, KeyK, KeyL, KeyM,
        KeyN, KeyO, KeyP, KeyQ, KeyR, KeyS, KeyT, KeyU, KeyV, KeyW, KeyX, KeyY, KeyZ,
        Digit0, Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9,
        BracketLeft, BracketRight,
    ];
    let characters = ('a'..='z').chain('0'..='9').chain(['[', ']']);
    characters.zip(codes).find(|(_, key)| *key == code).map(|(character, _)| character)
}
