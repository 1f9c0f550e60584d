//! Converts winit's keys so that shortcuts work on any keyboard layout.

use winit::keyboard::{self, KeyCode, ModifiersState, NamedKey, PhysicalKey};

use crate::controls::input::{Key, Modifiers};

pub fn convert_modifiers(state: ModifiersState) -> Modifiers {
    Modifiers::NONE
        .with(Modifiers::SHIFT, state.shift_key())
        .with(Modifiers::CTRL, state.control_key())
        .with(Modifiers::META, state.super_key())
        .with(Modifiers::ALT, state.alt_key())
}

/// Returns the character that a key types, or the key's name if it is a named key such as Home.
///
/// Some keys type a character that is never used as a shortcut. Examples are Cyrillic letters, dead
/// keys (which add an accent to the next letter), and the symbols on the French digit row. For such
/// a key, this function returns the character that a US keyboard has in the same position.
pub fn convert_key(logical: &keyboard::Key, physical: PhysicalKey) -> Option<Key> {
    let typed = match logical {
        keyboard::Key::Named(named) => return convert_named_key(*named),
        keyboard::Key::Character(text) => text.chars().next(),
        _ => None,
    };
    let on_us_layout = match physical {
        PhysicalKey::Code(code) => us_character(code),
        PhysicalKey::Unidentified(_) => None,
    };
    let character = match (typed, on_us_layout) {
        (Some(typed), _) if typed.is_ascii_alphanumeric() || "+-=[]".contains(typed) => typed,
        // This key types punctuation, but on a US keyboard it types a letter. For example, the
        // French layout has a comma where the US layout has M. A Latin layout has that letter on
        // another key, so keep the punctuation.
        (Some(typed), Some(letter)) if typed.is_ascii() && letter.is_alphabetic() => typed,
        _ => on_us_layout.or(typed)?,
    };
    Some(Key::Character(character).to_lowercase())
}

fn convert_named_key(named: NamedKey) -> Option<Key> {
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
            let function_keys = [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12];
            let (number, _) = (1..).zip(function_keys).find(|(_, key)| *key == named)?;
            Key::Function(number)
        }
    })
}

/// Returns the letter, digit or bracket that a key has on a US keyboard.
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
