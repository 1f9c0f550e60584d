//! Converts single egui values, such as keys and scroll events, to this crate's types.

use egui::{Event, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2};
use glam::DVec2;

use crate::controls::input::{Button, Input, Key, Modifiers, Scroll, TouchPhase};
use crate::controls::input::{PIXELS_PER_NOTCH, wheel_delta};

/// Converts a wheel or trackpad event. Returns `None` for any other event.
pub fn convert_scroll(event: &Event, position: Option<DVec2>) -> Option<Input> {
    match *event {
        Event::MouseWheel { unit, delta, modifiers, source, .. } => {
            let delta = convert_position(delta.to_pos2());
            let modifiers = convert_modifiers(modifiers);
            let notches = match (unit, source) {
                (MouseWheelUnit::Point, MouseWheelSource::Wheel) => delta / PIXELS_PER_NOTCH,
                (MouseWheelUnit::Point, _) => {
                    return Some(Input::Scroll { delta, modifiers, position });
                }
                _ => delta,
            };
            let scroll = Scroll::Notches(wheel_delta(notches, modifiers));
            Some(Input::Wheel { scroll, position })
        }
        Event::Zoom(scale) => Some(Input::Pinch { scale: scale.into(), position }),
        Event::Rotate(clockwise) => Some(Input::Twist(-f64::from(clockwise))),
        _ => None,
    }
}

pub fn convert_position(position: Pos2) -> DVec2 {
    DVec2::new(position.x.into(), position.y.into())
}

pub fn convert_modifiers(modifiers: egui::Modifiers) -> Modifiers {
    Modifiers::NONE
        .with(Modifiers::SHIFT, modifiers.shift)
        .with(Modifiers::CTRL, modifiers.ctrl)
        .with(Modifiers::META, modifiers.mac_cmd)
        .with(Modifiers::ALT, modifiers.alt)
}

pub fn convert_button(button: PointerButton) -> Option<Button> {
    match button {
        PointerButton::Primary => Some(Button::Left),
        PointerButton::Middle => Some(Button::Middle),
        PointerButton::Secondary => Some(Button::Right),
        _ => None,
    }
}

pub fn convert_phase(phase: egui::TouchPhase) -> TouchPhase {
    match phase {
        egui::TouchPhase::Start => TouchPhase::Start,
        egui::TouchPhase::Move => TouchPhase::Move,
        egui::TouchPhase::End => TouchPhase::End,
        egui::TouchPhase::Cancel => TouchPhase::Cancel,
    }
}

pub fn convert_key(key: egui::Key) -> Option<Key> {
    Some(match key {
        egui::Key::ArrowLeft => Key::ArrowLeft,
        egui::Key::ArrowRight => Key::ArrowRight,
        egui::Key::ArrowUp => Key::ArrowUp,
        egui::Key::ArrowDown => Key::ArrowDown,
        egui::Key::Home => Key::Home,
        egui::Key::End => Key::End,
        egui::Key::PageUp => Key::PageUp,
        egui::Key::PageDown => Key::PageDown,
        egui::Key::Escape => Key::Escape,
        egui::Key::Space => Key::Character(' '),
        // egui's symbol for this key is the Unicode minus sign, but bindings use the ASCII hyphen.
        egui::Key::Minus => Key::Character('-'),
        _ => match key.symbol_or_name().parse() {
            Ok(character) => Key::Character(character),
            Err(_) => Key::Function(key.name().strip_prefix('F')?.parse().ok()?),
        },
    })
}
