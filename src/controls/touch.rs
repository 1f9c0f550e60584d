//! Fingers on a screen.

use glam::DVec2;

use super::Controller;
use super::controller::Pick;
use super::gesture::{Gesture, Grab, TAP_PIXELS};
use super::inertia::Speed;
use super::moves::CameraMove;
use super::zoom::Focus;

/// Fingers closer than this many pixels say nothing about scale or angle.
const PINCH_GAP: f64 = 1.0;

impl Controller {
    pub(super) fn touch(&mut self, id: u64, position: DVec2, pick: Pick<'_>) {
        if !self.owns(position) {
            return;
        }
        match self.gesture {
            Gesture::OneFinger(first, grab) if first != id => {
                let pair = [(first, grab.last), (id, position)];
                self.gesture = Gesture::TwoFingers(std::array::from_fn(|i| pair.get(i).copied()));
            }
            Gesture::TwoFingers(ref mut fingers) => {
                if let Some(slot) =
                    fingers.iter_mut().find(|slot| slot.is_none_or(|(down, _)| down == id))
                {
                    *slot = Some((id, position));
                }
            }
            // A real mouse drag goes on. Any other press is the system's copy of this finger.
            Gesture::Mouse(_, grab)
                if grab.strayed && grab.last.distance(position) > TAP_PIXELS => {}
            _ => {
                let grab = self.grab(self.bindings.one_finger, position, pick);
                self.gesture = Gesture::OneFinger(id, Grab { is_finger: true, ..grab });
            }
        }
    }

    pub(super) fn slide(&mut self, id: u64, position: DVec2) {
        match &mut self.gesture {
            Gesture::OneFinger(finger, grab) if *finger == id => {
                if let Some(camera_move) = grab.drag_to(position, &self.settings) {
                    self.move_camera(camera_move);
                }
            }
            Gesture::TwoFingers(fingers) => {
                let steering = [fingers[0], fingers[1]];
                if let Some((_, at)) = fingers.iter_mut().flatten().find(|(down, _)| *down == id) {
                    *at = position;
                }
                match steering {
                    [Some((moved, before)), Some((_, other))]
                    | [Some((_, other)), Some((moved, before))]
                        if moved == id && self.bindings.two_fingers =>
                    {
                        self.pinch(before, position, other);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    /// Scales and turns about the old midpoint, then carries it to the new one.
    fn pinch(&mut self, before: DVec2, after: DVec2, other: DVec2) {
        let (old, new, pixel) = (before - other, after - other, before.midpoint(other));
        if old.length().min(new.length()) >= PINCH_GAP {
            self.spread(new.length() / old.length(), Some(Focus { pixel, surface: None }));
            if self.bindings.two_finger_twist {
                // A pixel's y points down, so this angle is anticlockwise on the screen.
                self.twist(new.perp_dot(old).atan2(new.dot(old)), Some(pixel));
            }
        }
        self.move_camera(CameraMove::Pan { drag: (after - before) / 2.0, from: Some(pixel) });
    }

    /// Without `pick` the touch was cancelled, and is neither a throw nor a tap.
    pub(super) fn lift(&mut self, id: u64, pick: Option<Pick<'_>>) {
        match (self.gesture, pick) {
            (Gesture::OneFinger(finger, grab), Some(pick)) if finger == id => {
                self.let_go(&grab);
                if self.bindings.double_click.is_some() && self.clicks.release(&grab) {
                    self.recenter(grab.last, pick);
                }
            }
            (Gesture::OneFinger(finger, _), None) if finger == id => self.gesture = Gesture::Idle,
            // The fingers that stay start afresh from where they are, so nothing jumps.
            (Gesture::TwoFingers(fingers), _) => {
                let mut staying = fingers.into_iter().flatten().filter(|(down, _)| *down != id);
                self.gesture = match fingers.map(|_| staying.next()) {
                    [Some((last, position)), None, ..] => {
                        let grab = Grab::new(self.bindings.one_finger, position);
                        let (is_finger, strayed, speed) = (true, true, Speed::after_pinch());
                        Gesture::OneFinger(last, Grab { is_finger, strayed, speed, ..grab })
                    }
                    several => Gesture::TwoFingers(several),
                };
            }
            _ => {}
        }
    }
}
