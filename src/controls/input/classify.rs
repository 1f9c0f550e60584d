//! Which input is this controller's own. All that takes input asks here first.

use glam::DVec2;

use super::controller::FARTHEST_PIXEL;
use super::gesture::Gesture;
use super::{Action, Button, Controller, Drag, Input, Key, Modifiers, TouchPhase};
use crate::camera::Viewport;

impl Controller {
    /// Whether it would use this input now, so that a host can give the rest to others.
    ///
    /// It does not want what is unbound, locked or over another view. Ask before you pass the input
    /// to [`Self::handle`], and pass it whatever the answer: a move tells where keys belong, and a
    /// press or a finger that does nothing yet may be half of a double click or a pinch.
    pub fn wants(&self, input: Input) -> bool {
        match input {
            Input::Resize(size) => self.fills_window && Viewport::new(size.x, size.y).is_ok(),
            Input::Blur => self.is_dragging(),
            _ if !self.accepts(&input) => false,
            Input::Down { button, position, modifiers } => {
                self.drag_for(self.bindings.drag(button, modifiers)).is_some()
                    && self.gesture.yields_to(button, position)
                    && self.owns(position)
            }
            Input::Move(_) => matches!(self.gesture, Gesture::Mouse(..)) && self.is_dragging(),
            Input::Up(button) => {
                matches!(self.gesture, Gesture::Mouse(held, _) if held == button)
                    && (self.is_dragging() || self.ends_double_click())
            }
            Input::Touch { id, phase: TouchPhase::Start, position } => {
                let joins = self.gesture.is_joined_by(id);
                let drags = self.drag_for(self.bindings.one_finger).is_some();
                self.owns(position)
                    && self.gesture.yields_to_finger(position)
                    && (drags || joins && self.bindings.two_fingers)
            }
            Input::Touch { id, phase, .. } => {
                self.gesture.has_finger(id)
                    && (self.is_dragging() || phase == TouchPhase::End && self.ends_double_click())
            }
            Input::Key { key, modifiers, repeat } => {
                self.action_for(key, modifiers, repeat).is_some()
            }
            _ => self.scroll_effect(input).is_some(),
        }
    }

    /// Whether input is on, and this one is in a place that a screen could have.
    #[inline]
    pub(super) fn accepts(&self, input: &Input) -> bool {
        // A finger that lifts is gone, wherever it claims to be.
        let lifts =
            matches!(input, Input::Touch { phase: TouchPhase::End | TouchPhase::Cancel, .. });
        let is_sane = |position: DVec2| position.abs().cmple(DVec2::splat(FARTHEST_PIXEL)).all();
        self.settings.enabled && (lifts || input.position().is_none_or(is_sane))
    }

    /// Whether a gesture that starts here is this controller's, and not a neighbour's.
    pub(super) fn owns(&self, position: DVec2) -> bool {
        self.fills_window || self.motion.goal.viewport.contains(position)
    }

    /// A bound drag, unless it is locked in every direction.
    pub(super) fn drag_for(&self, bound: Option<Drag>) -> Option<Drag> {
        bound.filter(|drag| self.is_unlocked(*drag, DVec2::ONE))
    }

    /// Whether the locks leave anything of a drag by these pixels.
    pub(super) fn is_unlocked(&self, drag: Drag, by: DVec2) -> bool {
        let settings = &self.settings;
        let remaining = match drag {
            Drag::Orbit => settings.rotate_axes.keep(by) * settings.rotate_speed,
            Drag::Pan => settings.pan_axes.keep(by) * settings.pan_speed,
            Drag::Zoom => by.with_x(0.0) * settings.zoom_speed,
        };
        by.is_finite() && remaining != DVec2::ZERO
    }

    pub(super) fn action_for(
        &self,
        key: Key,
        modifiers: Modifiers,
        repeat: bool,
    ) -> Option<Action> {
        let action = self.bindings.action(key, modifiers)?;
        let acts = match action {
            Action::Orbit(by) => self.is_unlocked(Drag::Orbit, by),
            Action::Pan(by) => self.is_unlocked(Drag::Pan, by),
            Action::Zoom(notches) => self.is_unlocked(Drag::Zoom, DVec2::Y * notches),
            // Steps repeat, and switches do not.
            _ if repeat => false,
            Action::Fit if self.scene.is_none() => false,
            _ => self.settings.allows_key(action),
        };
        (acts && self.pointer.is_none_or(|pointer| self.owns(pointer))).then_some(action)
    }

    /// Whether a double click with this button, or with none a double tap, moves the target.
    pub(super) fn recenters(&self, button: Option<Button>) -> bool {
        let bound = self.bindings.double_click;
        bound.is_some() && button.or(bound) == bound && self.settings.pans_freely()
    }

    fn ends_double_click(&self) -> bool {
        let mut clicks = self.clicks;
        match self.gesture {
            Gesture::Mouse(button, grab) => self.recenters(Some(button)) && clicks.release(&grab),
            Gesture::OneFinger(_, grab) => self.recenters(None) && clicks.release(&grab),
            _ => false,
        }
    }
}
