//! The egui adapter.

use egui::{Event, MouseWheelUnit, PointerButton, Pos2, Response, Sense};
use glam::{DVec2, DVec3};

use super::scroll::upright;
use super::{Button, Controller, Input, Key, Modifiers, Scroll, TouchPhase};
use crate::camera::{Ray, Viewport};

const BUTTONS: [(PointerButton, Button); 3] = [
    (PointerButton::Primary, Button::Left),
    (PointerButton::Middle, Button::Middle),
    (PointerButton::Secondary, Button::Right),
];

impl Controller {
    /// Drives the controller from a widget. Call it once a frame, before you draw.
    ///
    /// The widget's rectangle becomes the viewport, so [`Camera::project`](crate::camera::Camera::project)
    /// gives egui's own points. Time passes, and a repaint is requested while the camera moves.
    /// What another widget has taken is left alone, and a drag goes on outside the rectangle. Keys
    /// count while the pointer is over the widget and nothing else has the keyboard.
    ///
    /// ```
    /// # fn show(ui: &mut egui::Ui, controller: &mut orbitlens::controls::Controller) {
    /// let response = ui.allocate_response(ui.available_size(), egui::Sense::click_and_drag());
    /// controller.handle_response(&response);
    /// let uniform = controller.projection_view_array();
    /// # }
    /// ```
    pub fn handle_response(&mut self, response: &Response) {
        self.handle_response_with_pick(response, |_| None);
    }

    /// As [`Self::handle_response`], with the `pick` of [`Self::handle_with_pick`].
    pub fn handle_response_with_pick(
        &mut self,
        response: &Response,
        mut pick: impl FnMut(Ray) -> Option<DVec3>,
    ) {
        let (corner, size) = (vector(response.rect.min), vector(response.rect.size().to_pos2()));
        if let Ok(viewport) =
            Viewport::new(size.x, size.y).and_then(|whole| whole.with_origin(corner))
        {
            self.set_viewport(viewport);
        }
        let (now, frame) = response.ctx.input(|input| (input.time, f64::from(input.stable_dt)));
        let (mut adapter, then) = self.egui.take().unwrap_or((EguiInput::default(), now));
        // The host may have started a move in this frame, after a long rest.
        let fresh = self.glide.is_some_and(|glide| glide.curve.is_fresh())
            || self.dolly_zoom.is_some_and(|zoom| zoom.curve.is_fresh());
        let mut changed = self.update(if fresh { (now - then).min(frame) } else { now - then });
        adapter.translate(response, |input| changed |= self.handle_with_pick(input, &mut pick));
        // One more frame lets what was laid out before this call show the new camera.
        if changed || self.needs_frame() {
            response.ctx.request_repaint();
        }
        self.egui = Some((adapter, now));
    }
}

/// Turns a widget's share of egui's events into [`Input`], for a program that routes or records its
/// input itself.
#[derive(Clone, Debug, Default)]
pub struct EguiInput {
    /// The buttons that went down on the widget, in the order of `BUTTONS`.
    held: [bool; 3],
}

impl EguiInput {
    /// Passes this frame's input to `take`, with positions in egui's points.
    pub fn translate(&mut self, response: &Response, mut take: impl FnMut(Input)) {
        // Otherwise a window or a scroll area would take the same drag.
        let senses = response.sense.senses_drag();
        let response = if senses { response.clone() } else { response.interact(Sense::drag()) };
        let context = &response.ctx;
        let (events, pointer) =
            context.input(|input| (input.events.clone(), input.pointer.latest_pos()));
        let over = self.held.contains(&true)
            || (response.hovered() && pointer.is_some_and(|at| is_free(&response, at)));
        let has_keys = response.has_focus() || (over && !context.egui_wants_keyboard_input());
        let position = pointer.map(|at| vector(in_layer(&response, at)));
        for event in events {
            let input = match event {
                Event::Key { key, pressed: true, repeat, modifiers, .. } if has_keys => {
                    key_from(key).map(|key| Input::Key { key, modifiers: held(modifiers), repeat })
                }
                Event::WindowFocused(false) => Some(Input::Blur),
                _ => self.pointer(&event, &response).or(scroll(&event, position).filter(|_| over)),
            };
            if let Some(input) = input {
                take(input);
            }
        }
        // A release is missed if the widget was not shown in that frame.
        for (held, (theirs, ours)) in self.held.iter_mut().zip(BUTTONS) {
            if *held && !context.input(|input| input.pointer.button_down(theirs)) {
                *held = false;
                take(Input::Up(ours));
            }
        }
        if over {
            // A scroll area round the widget must not scroll too.
            context.input_mut(|input| input.smooth_scroll_delta = egui::Vec2::ZERO);
        }
    }

    /// The mouse and fingers.
    fn pointer(&mut self, event: &Event, response: &Response) -> Option<Input> {
        let place = |position: Pos2| vector(in_layer(response, position));
        match *event {
            Event::PointerButton { pos, button, pressed, modifiers } => {
                let mut all = self.held.iter_mut().zip(BUTTONS);
                let (is_held, (_, button)) = all.find(|(_, (theirs, _))| *theirs == button)?;
                let was_held = std::mem::replace(is_held, pressed && is_free(response, pos));
                if !*is_held {
                    return was_held.then_some(Input::Up(button));
                }
                // egui takes the keyboard from a field at a click, but not at a drag.
                let focused = response.ctx.memory(|memory| memory.focused());
                if let Some(other) = focused.filter(|id| *id != response.id) {
                    response.ctx.memory_mut(|memory| memory.surrender_focus(other));
                }
                Some(Input::Down { button, position: place(pos), modifiers: held(modifiers) })
            }
            Event::PointerMoved(to) if self.held.contains(&true) => Some(Input::Move(place(to))),
            Event::Touch { id, phase, pos, .. } => {
                let phase = match phase {
                    egui::TouchPhase::Start if !is_free(response, pos) => return None,
                    egui::TouchPhase::Start => TouchPhase::Start,
                    egui::TouchPhase::Move => TouchPhase::Move,
                    egui::TouchPhase::End => TouchPhase::End,
                    egui::TouchPhase::Cancel => TouchPhase::Cancel,
                };
                Some(Input::Touch { id: id.0, phase, position: place(pos) })
            }
            _ => None,
        }
    }
}

/// The wheel and the trackpad.
fn scroll(event: &Event, position: Option<DVec2>) -> Option<Input> {
    Some(match *event {
        Event::MouseWheel { unit, delta, modifiers, .. } => {
            let (delta, modifiers) = (vector(delta.to_pos2()), held(modifiers));
            match unit {
                MouseWheelUnit::Point => Input::Scroll { delta, modifiers, position },
                _ => Input::Wheel { scroll: Scroll::Notches(upright(delta, modifiers)), position },
            }
        }
        Event::Zoom(scale) => Input::Pinch { scale: scale.into(), position },
        Event::Rotate(clockwise) => Input::Twist(-f64::from(clockwise)),
        _ => return None,
    })
}

fn in_layer(response: &Response, position: Pos2) -> Pos2 {
    response.ctx.layer_transform_from_global(response.layer_id).unwrap_or_default() * position
}

/// Whether the widget is at this place, with no window, menu or other widget over it.
fn is_free(response: &Response, position: Pos2) -> bool {
    let (context, within) = (&response.ctx, in_layer(response, position));
    let hit: Vec<egui::Id> = context.interaction_snapshot(|hits| {
        let active = [hits.clicked, hits.dragged, hits.drag_stopped].into_iter().flatten();
        hits.hovered.iter().copied().chain(active).collect()
    });
    let mut others =
        hit.into_iter().filter(|id| *id != response.id).filter_map(|id| context.read_response(id));
    response.enabled()
        && response.interact_rect.contains(within)
        && context.layer_id_at(position).is_none_or(|layer| layer == response.layer_id)
        && !others.any(|other| other.sense.interactive() && other.interact_rect.contains(within))
}

fn vector(position: Pos2) -> DVec2 {
    DVec2::new(position.x.into(), position.y.into())
}

fn held(modifiers: egui::Modifiers) -> Modifiers {
    Modifiers::of(modifiers.shift, modifiers.ctrl, modifiers.mac_cmd, modifiers.alt)
}

fn key_from(key: egui::Key) -> Option<Key> {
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
