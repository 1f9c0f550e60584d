//! Decides what an input means, without changing any state.

use glam::DVec2;

use super::Recognizer;
use crate::camera::Viewport;
use crate::controls::action::{Action, Drag};
use crate::controls::input::contact::{Contact, Finger, MAX_FINGERS};
use crate::controls::input::pointer_drag::{PIXELS_PER_NOTCH, PointerDrag};
use crate::controls::input::types::{Button, Input, Key, Modifiers, Scroll, TouchPhase};
use crate::controls::settings::Settings;

/// The largest accepted position or distance in pixels. No screen is this large, and larger values
/// would make the camera's angles imprecise.
pub const MAX_PIXELS: f64 = 1e9;
/// The largest accepted angle of a two-finger twist, in radians. A larger angle would make the
/// azimuth imprecise.
const MAX_TWIST: f64 = 1e9;

/// The controller state that the recogniser needs in order to decide what an input means.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub viewport: &'a Viewport,
    /// Whether [`Action::Fit`] has any bounds to fit.
    pub has_scene_bounds: bool,
    /// Whether the camera is animating to another view. A drag would interrupt such an animation.
    pub is_animating_view: bool,
}

/// The meaning of one input in the recogniser's current state.
#[derive(Clone, Copy, Debug)]
pub(super) enum Intent {
    /// The input is invalid, has no binding, asks for a movement that the settings disable, or
    /// belongs to another view.
    Ignore,
    /// A mouse press that starts a drag. If `drag` is `None`, the press does not move the camera,
    /// and can only become a click.
    Press {
        button: Button,
        position: DVec2,
        drag: Option<Drag>,
        zooms_horizontally: bool,
    },
    /// A mouse press outside the viewport. Inside the viewport, the same press would have started a
    /// drag.
    PressElsewhere {
        button: Button,
        position: DVec2,
    },
    /// A touch that starts a drag. If `drag` is `None`, the touch does not move the camera, and can
    /// only become a tap or part of a pinch.
    FirstFinger {
        finger: Finger,
        drag: Option<Drag>,
    },
    /// A touch while other fingers are down.
    AddFinger(Finger),
    /// The mouse button or the single finger that is down has moved to this position.
    MovePointer(DVec2),
    /// The pointer moved while a button or a finger was down, but the distance is too small to
    /// interrupt the running animation.
    ///
    /// Applications often start an animation when the user presses a button. Most users then move
    /// the pointer slightly by accident before they release the button.
    Slip,
    /// One of several fingers has moved.
    MoveFinger(Finger),
    /// The mouse button or the single finger that is down was released.
    Release {
        can_double_click: bool,
        is_double_click: bool,
    },
    /// One of several fingers was lifted, or a touch was cancelled.
    RemoveFinger(u64),
    /// The window lost the focus.
    Blur,
    /// The recogniser must forget the held button, without moving the camera. This happens when the
    /// user releases a drag in another view. It also happens when a new press shows that the
    /// release event of the held button was lost.
    DiscardContact,
    /// An event from the wheel or the trackpad.
    Scroll {
        effect: ScrollEffect,
        /// Whether this single event is a complete gesture, such as one wheel notch. In contrast, a
        /// trackpad scroll consists of many events.
        is_discrete: bool,
    },
    /// The fingers touched or left the trackpad. Operating systems report this as a scroll event
    /// with a distance of zero.
    EndScroll,
    Key(Action),
    Resize(Viewport),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum ScrollEffect {
    /// The scroll has the same effect as a drag by this many pixels.
    Drag(Drag, DVec2),
    Pinch(f64),
    Twist(f64),
    DoubleTap,
}

impl Recognizer {
    /// Returns whether `input` would be used to control the camera.
    pub fn wants(&self, input: Input, context: Context<'_>) -> bool {
        match self.classify(input, context) {
            Intent::Ignore
            | Intent::PressElsewhere { .. }
            | Intent::DiscardContact
            | Intent::EndScroll => false,
            Intent::Press { drag, .. } | Intent::FirstFinger { drag, .. } => drag.is_some(),
            Intent::AddFinger(_) => {
                self.uses_two_fingers(context) && self.contact.fingers().count() < MAX_FINGERS
            }
            Intent::MovePointer(_)
            | Intent::MoveFinger(_)
            | Intent::Slip
            | Intent::RemoveFinger(_)
            | Intent::Blur => self.is_dragging(),
            Intent::Release { is_double_click, .. } => self.is_dragging() || is_double_click,
            Intent::Scroll { .. } | Intent::Key(_) | Intent::Resize(_) => true,
        }
    }

    #[inline(always)]
    pub(super) fn classify(&self, input: Input, context: Context<'_>) -> Intent {
        match input {
            Input::Resize(size) => match Viewport::new(size.x, size.y) {
                Ok(viewport) if self.fills_window => Intent::Resize(viewport),
                _ => Intent::Ignore,
            },
            Input::Blur => Intent::Blur,
            _ if !context.settings.enabled || !has_valid_position(input) => Intent::Ignore,
            Input::Down { button, position, modifiers } => {
                self.classify_press(button, position, modifiers, context)
            }
            Input::Move(position) => match self.contact {
                Contact::Mouse(_, ref pointer) if is_slip(pointer, position, context) => {
                    Intent::Slip
                }
                Contact::Mouse(..) | Contact::MouseElsewhere(..) => Intent::MovePointer(position),
                _ => Intent::Ignore,
            },
            Input::Up(button) => match self.contact {
                Contact::Mouse(held, _) if held == button => self.classify_release(context),
                Contact::MouseElsewhere(held, _) if held == button => Intent::DiscardContact,
                _ => Intent::Ignore,
            },
            Input::Touch { id, phase, position } => {
                self.classify_touch(Finger { id, position }, phase, context)
            }
            Input::Key { key, modifiers, repeat } => {
                self.classify_key(key, modifiers, repeat, context)
            }
            Input::Scroll { delta: DVec2::ZERO, .. } => Intent::EndScroll,
            Input::Wheel { .. }
            | Input::Scroll { .. }
            | Input::Pinch { .. }
            | Input::Twist(_)
            | Input::DoubleTap(_) => self.classify_scroll(input, context),
        }
    }

    fn classify_press(
        &self,
        button: Button,
        position: DVec2,
        modifiers: Modifiers,
        context: Context<'_>,
    ) -> Intent {
        if !self.contact.is_replaced_by_press(button, position) {
            return Intent::Ignore;
        }
        let bound = self.bindings.drag(button, modifiers);
        let drag = bound.filter(|drag| context.settings.allows_drag(*drag));
        let is_used = drag.is_some() || self.bindings.can_double_click(button, modifiers);
        if is_used && self.contains(position, context) {
            let zooms_horizontally = self.bindings.zooms_horizontally(button, modifiers);
            Intent::Press { button, position, drag, zooms_horizontally }
        } else if self.contact.is_touch() {
            Intent::Ignore
        } else if drag.is_some() {
            Intent::PressElsewhere { button, position }
        } else {
            Intent::DiscardContact
        }
    }

    fn classify_release(&self, context: Context<'_>) -> Intent {
        let (is_bound, pointer) = match &self.contact {
            Contact::Mouse(button, pointer) => {
                (self.bindings.double_click == Some(*button), pointer)
            }
            Contact::OneFinger(_, pointer) => (self.bindings.double_click.is_some(), pointer),
            _ => return Intent::Ignore,
        };
        // A double click moves the target, so it is disabled if panning is locked.
        let can_double_click = is_bound && context.settings.allows_free_pan();
        let is_double_click = can_double_click && self.clicks.is_double_click(pointer);
        Intent::Release { can_double_click, is_double_click }
    }

    fn classify_touch(&self, finger: Finger, phase: TouchPhase, context: Context<'_>) -> Intent {
        let is_only_finger = matches!(self.contact, Contact::OneFinger(..));
        match phase {
            TouchPhase::Start => self.classify_new_finger(finger, context),
            _ if !self.contact.has_finger(finger.id) => Intent::Ignore,
            TouchPhase::Move if context.is_animating_view && self.contact.is_near(finger) => {
                Intent::Slip
            }
            TouchPhase::Move if is_only_finger => Intent::MovePointer(finger.position),
            TouchPhase::Move => Intent::MoveFinger(finger),
            TouchPhase::End if is_only_finger => self.classify_release(context),
            TouchPhase::End | TouchPhase::Cancel => Intent::RemoveFinger(finger.id),
        }
    }

    fn classify_new_finger(&self, finger: Finger, context: Context<'_>) -> Intent {
        if !self.contains(finger.position, context) || self.contact.blocks_touch(finger.position) {
            Intent::Ignore
        } else if self.contact.can_add_finger(finger.id) {
            Intent::AddFinger(finger)
        } else {
            Intent::FirstFinger { finger, drag: self.one_finger_drag(context) }
        }
    }

    fn classify_key(
        &self,
        key: Key,
        modifiers: Modifiers,
        is_repeat: bool,
        context: Context<'_>,
    ) -> Intent {
        let Some(action) = self.bindings.action(key, modifiers) else { return Intent::Ignore };
        let can_repeat = matches!(action, Action::Orbit(_) | Action::Pan(_) | Action::Zoom(_));
        let is_used = (can_repeat || !is_repeat)
            && context.settings.allows_key(action)
            && (action != Action::Fit || context.has_scene_bounds)
            && self.contains(self.last_position, context);
        if is_used { Intent::Key(action) } else { Intent::Ignore }
    }

    fn classify_scroll(&self, input: Input, context: Context<'_>) -> Intent {
        let position = input.position().or(self.pointer).unwrap_or(self.last_position);
        let is_over_view =
            self.contains(position, context) && !self.contact.is_dragging_elsewhere();
        match self.scroll_effect(input, context.settings) {
            Some(effect) if is_over_view || self.is_dragging() => {
                let is_discrete = matches!(
                    input,
                    Input::Wheel { scroll: Scroll::Notches(_), .. } | Input::DoubleTap(_)
                );
                Intent::Scroll { effect, is_discrete }
            }
            _ => Intent::Ignore,
        }
    }

    /// Returns the effect of a wheel or trackpad event, or `None` if the event has no binding or
    /// the settings disable its movement.
    fn scroll_effect(&self, input: Input, settings: &Settings) -> Option<ScrollEffect> {
        let bindings = &self.bindings;
        match input {
            Input::Wheel { scroll: Scroll::Notches(notches), .. } => {
                let delta = DVec2::Y * notches * PIXELS_PER_NOTCH;
                scroll_as_drag(bindings.wheel?, delta, Modifiers::NONE, settings)
            }
            Input::Wheel { scroll: Scroll::Pixels(pixels), .. } => {
                let delta = DVec2::Y * pixels;
                scroll_as_drag(bindings.trackpad_scroll?, delta, Modifiers::NONE, settings)
            }
            Input::Scroll { delta, modifiers, .. } => {
                scroll_as_drag(bindings.trackpad_scroll?, delta, modifiers, settings)
            }
            Input::Pinch { scale, .. } if scale > 0.0 && scale != 1.0 && scale.is_finite() => {
                let is_used = bindings.trackpad_pinch && settings.allows_drag(Drag::Zoom);
                is_used.then_some(ScrollEffect::Pinch(scale))
            }
            Input::Twist(angle) if angle.abs() < MAX_TWIST => {
                let is_used = bindings.trackpad_twist && settings.allows_twist(angle);
                is_used.then_some(ScrollEffect::Twist(angle))
            }
            Input::DoubleTap(_) => {
                let is_used = bindings.double_click.is_some() && settings.allows_free_pan();
                is_used.then_some(ScrollEffect::DoubleTap)
            }
            _ => None,
        }
    }

    /// Returns the camera movement that is bound to a one-finger drag. Returns `None` if there is
    /// no such binding, or if the settings lock that movement.
    pub(super) fn one_finger_drag(&self, context: Context<'_>) -> Option<Drag> {
        self.bindings.one_finger.filter(|drag| context.settings.allows_drag(*drag))
    }

    /// Returns whether two fingers are bound to any movement that the settings allow.
    pub(super) fn uses_two_fingers(&self, context: Context<'_>) -> bool {
        let settings = context.settings;
        let twists = self.bindings.two_finger_twist && settings.allows_twist(1.0);
        let can_move =
            settings.allows_drag(Drag::Pan) || settings.allows_drag(Drag::Zoom) || twists;
        self.bindings.two_fingers && can_move
    }

    /// Returns whether `position` is in this controller's part of the window.
    fn contains(&self, position: DVec2, context: Context<'_>) -> bool {
        self.fills_window || context.viewport.contains(position)
    }
}

#[inline]
fn is_slip(pointer: &PointerDrag, position: DVec2, context: Context<'_>) -> bool {
    context.is_animating_view && pointer.is_near(position)
}

/// Returns whether the input's position, if it has one, is finite and could be on a screen.
#[inline]
pub(super) fn has_valid_position(input: Input) -> bool {
    match input {
        // Accept any position when a finger is lifted, because the position is not used and the
        // release must never be lost.
        Input::Touch { phase: TouchPhase::End | TouchPhase::Cancel, .. } => true,
        _ => input.position().is_none_or(|at| at.abs().cmple(DVec2::splat(MAX_PIXELS)).all()),
    }
}

/// Converts a scroll by `delta` pixels to a drag with the same effect. Returns `None` if the
/// settings disable that drag.
///
/// `bound` is the camera movement that the bindings assign to scrolling. `modifiers` can change
/// that movement: Ctrl selects a zoom, and Shift changes an orbit to a pan.
fn scroll_as_drag(
    bound: Drag,
    delta: DVec2,
    modifiers: Modifiers,
    settings: &Settings,
) -> Option<ScrollEffect> {
    let drag = if bound == Drag::Zoom || modifiers.with_meta_as_ctrl().contains(Modifiers::CTRL) {
        Drag::Zoom
    } else if modifiers.contains(Modifiers::SHIFT) {
        Drag::Pan
    } else {
        bound
    };
    // A scroll with a positive y zooms in, but a drag needs a negative y to zoom in. The sign is
    // therefore reversed for a zoom.
    let drag_delta =
        if drag == Drag::Zoom { DVec2::new(0.0, -wheel_delta(delta, modifiers)) } else { delta };
    if !delta.is_finite() || !settings.allows_drag_by(drag, drag_delta) {
        return None;
    }
    let max = DVec2::splat(MAX_PIXELS);
    Some(ScrollEffect::Drag(drag, drag_delta.clamp(-max, max)))
}

/// Returns how far a wheel was turned, which is normally `delta.y`.
///
/// While Shift is held, macOS and browsers report the wheel's movement as a horizontal scroll. In
/// that case, the result is `delta.x`.
pub fn wheel_delta(delta: DVec2, modifiers: Modifiers) -> f64 {
    if delta.y == 0.0 && modifiers.contains(Modifiers::SHIFT) { delta.x } else { delta.y }
}
