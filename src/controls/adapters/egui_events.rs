//! egui's scrolls and keys as ours.

use egui::{Event, MouseWheelSource, MouseWheelUnit, Pos2};
use glam::DVec2;

use super::scroll::wheel_travel;
use super::zoom::PIXELS_PER_NOTCH;
use super::{Input, Key, Modifiers, Scroll};

/// The wheel and the trackpad.
pub(super) fn scroll(event: &Event, position: Option<DVec2>) -> Option<Input> {
    Some(match *event {
        Event::MouseWheel { unit, delta, modifiers, source, .. } => {
            let (delta, modifiers) = (vector(delta.to_pos2()), held(modifiers));
            let notches = match (unit, source) {
                (MouseWheelUnit::Point, MouseWheelSource::Wheel) => delta / PIXELS_PER_NOTCH,
                (MouseWheelUnit::Point, _) => {
                    return Some(Input::Scroll { delta, modifiers, position });
                }
                _ => delta,
            };
            Input::Wheel { scroll: Scroll::Notches(wheel_travel(notches, modifiers)), position }
        }
        Event::Zoom(scale) => Input::Pinch { scale: scale.into(), position },
        Event::Rotate(clockwise) => Input::Twist(-f64::from(clockwise)),
        _ => return None,
    })
}

pub(super) fn vector(position: Pos2) -> DVec2 {
    DVec2::new(position.x.into(), position.y.into())
}

pub(super) fn held(modifiers: egui::Modifiers) -> Modifiers {
    Modifiers::of(modifiers.shift, modifiers.ctrl, modifiers.mac_cmd, modifiers.alt)
}

pub(super) fn key_from(key: egui::Key) -> Option<Key> {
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
        // Its symbol is a true minus sign, which no binding has.
        egui::Key::Minus => Key::Character('-'),
        _ => match key.symbol_or_name().parse() {
            Ok(character) => Key::Character(character),
            Err(_) => Key::Function(key.name().strip_prefix('F')?.parse().ok()?),
        },
    })
}
