//! Tests of a whole session, and the helpers that they share.

mod files;
mod recording;
mod steps;

use fastrand::Rng;
use glam::{DVec2, dvec2};
use orbitlens::controls::{Button, Input, Key, Modifiers, Scroll, TouchPhase};

use super::replay::NotNegative;
use super::{Event, Session};
use crate::document::{Source, parse_for_test};

const SIZE: DVec2 = dvec2(800.0, 600.0);

fn built_in_lesson(index: usize) -> Session {
    Session::load(Source::Lesson(index), SIZE).unwrap()
}

fn from_text(text: &str) -> Session {
    Session::new(Source::File("test".into()), parse_for_test(text), SIZE).unwrap()
}

fn key(character: char) -> Event {
    press(Key::Character(character))
}

fn press(key: Key) -> Event {
    Event::from_input(Input::Key { key, modifiers: Modifiers::NONE, repeat: false }).unwrap()
}

fn wait(seconds: f64) -> Event {
    Event::Wait { seconds: NotNegative(seconds) }
}

/// Returns a random input, a short wait, or a press of one of the `keys`.
///
/// If `keys` contains `]`, which changes the lesson, the event may also be `PageDown`.
fn random_event(random: &mut Rng, keys: &str) -> Event {
    let position = dvec2(random.f64(), random.f64()) * SIZE;
    let button = random.choice([Button::Left, Button::Middle, Button::Right]).unwrap();
    let modifiers = random.choice([Modifiers::NONE, Modifiers::SHIFT, Modifiers::META]).unwrap();
    let phase = random.choice([TouchPhase::Start, TouchPhase::Move, TouchPhase::End]).unwrap();
    let amount = random.f64() * 10.0 - 5.0;
    let input = match random.u8(..14) {
        0 | 1 => Input::Down { button, position, modifiers },
        2..=4 => Input::Move(position),
        5 => Input::Up(button),
        6 => Input::Wheel { scroll: Scroll::Notches(amount), position: Some(position) },
        7 => Input::Scroll { delta: position * amount / 50.0, modifiers, position: None },
        8 => Input::Pinch { scale: 1.1_f64.powf(amount), position: Some(position) },
        9 => Input::Touch { id: random.u64(..2), phase, position },
        10 => Input::Key { key: Key::ArrowUp, modifiers, repeat: random.bool() },
        11 => return wait(random.f64() / 5.0),
        12 if keys.contains(']') => return press(Key::PageDown),
        _ => return key(random.choice(keys.chars().collect::<Vec<_>>()).unwrap()),
    };
    Event::from_input(input).unwrap()
}
