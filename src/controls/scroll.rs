//! The wheel and the trackpad, whose every event is a whole gesture.

use glam::DVec2;

use super::controller::{FARTHEST_PIXEL, Pick};
use super::moves::CameraMove;
use super::zoom::{Focus, PIXELS_PER_NOTCH};
use super::{Controller, Drag, Input, Modifiers, Scroll};
use crate::camera::LONGEST;

impl Controller {
    pub(super) fn scroll(&mut self, input: Input, pick: Pick<'_>) {
        self.pointer = input.position().or(self.pointer);
        let at = self.pointer.unwrap_or(self.goal.viewport.middle());
        if !self.is_dragging() && !self.owns(at) {
            return;
        }
        let (wheel, trackpad) = (self.bindings.wheel, self.bindings.trackpad_scroll);
        match input {
            Input::Wheel { scroll: Scroll::Notches(notches), .. } => {
                self.drag_at_once(wheel, at, DVec2::NEG_Y * notches * PIXELS_PER_NOTCH, pick);
            }
            Input::Wheel { scroll: Scroll::Pixels(pixels), .. } => {
                self.drag_at_once(trackpad, at, DVec2::NEG_Y * pixels, pick);
            }
            Input::Scroll { delta, modifiers, .. } => {
                match trackpad.map(|drag| modified(drag, modifiers)) {
                    zoom @ Some(Drag::Zoom) => {
                        self.drag_at_once(zoom, at, DVec2::NEG_Y * upright(delta, modifiers), pick);
                    }
                    other => self.drag_at_once(other, at, delta, pick),
                }
            }
            Input::Pinch { scale, .. }
                if scale > 0.0 && scale.is_finite() && self.bindings.trackpad_pinch =>
            {
                let focus = self.focus(at, pick);
                self.spread(scale, focus);
            }
            Input::Twist(angle) if angle.abs() < FARTHEST_PIXEL && self.bindings.trackpad_twist => {
                self.twist(angle, None);
            }
            Input::DoubleTap(_) if self.bindings.double_click.is_some() => self.recenter(at, pick),
            _ => {}
        }
    }

    fn drag_at_once(&mut self, drag: Option<Drag>, from: DVec2, by: DVec2, pick: Pick<'_>) {
        if by.is_finite() && by != DVec2::ZERO {
            let mut grab = self.grab(drag, from, pick);
            let by = by.clamp(DVec2::splat(-FARTHEST_PIXEL), DVec2::splat(FARTHEST_PIXEL));
            if let Some(camera_move) = grab.drag_to(from + by, &self.settings) {
                self.move_camera(camera_move);
            }
        }
    }

    /// Fingers keep to their points whatever the zoom speed, unless zooming is off.
    pub(super) fn spread(&mut self, scale: f64, focus: Option<Focus>) {
        if self.settings.zoom_speed != 0.0 {
            self.move_camera(CameraMove::Zoom { factor: scale.recip().min(LONGEST), focus });
        }
    }

    /// And likewise whatever the speed of rotation.
    pub(super) fn twist(&mut self, angle: f64, pixel: Option<DVec2>) {
        if self.settings.rotate_speed != 0.0 && angle != 0.0 {
            self.move_camera(CameraMove::Twist { angle, pixel });
        }
    }
}

/// Where a scroll does not zoom, the modifiers give the other two moves.
fn modified(drag: Drag, held: Modifiers) -> Drag {
    match drag {
        _ if drag == Drag::Zoom || held.meta_as_ctrl().contains(Modifiers::CTRL) => Drag::Zoom,
        _ if held.contains(Modifiers::SHIFT) => Drag::Pan,
        plain => plain,
    }
}

/// How far a wheel has turned. macOS and browsers report Shift and a wheel as a sideways scroll.
pub(super) fn upright(delta: DVec2, held: Modifiers) -> f64 {
    if delta.y == 0.0 && held.contains(Modifiers::SHIFT) { delta.x } else { delta.y }
}
