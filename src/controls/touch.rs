//! Fingers on a screen.

use glam::DVec2;

use super::controller::Pick;
use super::gesture::{Finger, Gesture, Grab, MOST_FINGERS};
use super::inertia::Velocity;
use super::moves::CameraMove;
use super::pinch::HalfPinch;
use super::zoom::Focus;
use super::{Controller, TouchPhase};

/// Fingers closer than this many pixels say nothing about scale or angle.
const PINCH_GAP: f64 = 1.0;

impl Controller {
    pub(super) fn touch(&mut self, id: u64, phase: TouchPhase, position: DVec2, pick: Pick<'_>) {
        match phase {
            TouchPhase::Start => self.finger_down(id, position, pick),
            _ if !self.gesture.has_finger(id) => {}
            TouchPhase::Move => self.move_finger(id, position, pick),
            TouchPhase::End if let Gesture::OneFinger(_, grab) = self.gesture => {
                self.let_go(&grab, None, pick);
            }
            // A touch that was cancelled is neither a throw nor a tap.
            TouchPhase::End | TouchPhase::Cancel => {
                self.regroup(self.gesture.fingers().filter(|(down, _)| *down != id));
            }
        }
    }

    fn finger_down(&mut self, id: u64, position: DVec2, pick: Pick<'_>) {
        if !(self.owns(position) && self.gesture.yields_to_finger(position)) {
            return;
        }
        if self.gesture.is_joined_by(id) {
            return self.regroup(self.gesture.fingers().chain([(id, position)]));
        }
        // The last touch never ended, and this is a new gesture.
        if self.gesture.is_touch() {
            self.gesture = Gesture::Idle;
        }
        let grab = self.grab(self.drag_for(self.bindings.one_finger), position, pick);
        self.begin(Gesture::OneFinger(id, Grab { is_finger: true, ..grab }));
    }

    /// These fingers start afresh from where they are, so nothing jumps.
    fn regroup(&mut self, mut fingers: impl Iterator<Item = Finger>) {
        self.begin(match [(); MOST_FINGERS].map(|()| fingers.next()) {
            [None, ..] => Gesture::Idle,
            [Some((last, position)), None, ..] => {
                let grab = Grab::new(self.drag_for(self.bindings.one_finger), position);
                let (is_finger, strayed, velocity) = (true, true, Velocity::after_pinch());
                Gesture::OneFinger(last, Grab { is_finger, strayed, velocity, ..grab })
            }
            fingers => Gesture::TwoFingers { fingers, since_move: 0.0 },
        });
    }

    fn move_finger(&mut self, id: u64, position: DVec2, pick: Pick<'_>) {
        match &mut self.gesture {
            Gesture::OneFinger(_, grab) => {
                if let Some(camera_move) = grab.drag_to(position, &self.settings) {
                    self.move_camera(camera_move);
                }
            }
            Gesture::TwoFingers { fingers, since_move } => {
                let Some(moved) = fingers.iter().flatten().position(|(down, _)| *down == id) else {
                    return;
                };
                let steering =
                    |all: &[Option<Finger>]| [0, 1].map(|i| all[i].unwrap_or_default().1);
                let from = steering(fingers);
                (fingers[moved], *since_move) = (Some((id, position)), 0.0);
                let to = steering(fingers);
                if to != from && self.bindings.two_fingers {
                    self.move_pinch(moved, from, to, pick);
                }
            }
            _ => {}
        }
    }

    /// Makes one finger's move. If it answers the other's, the two are made again as one.
    fn move_pinch(&mut self, finger: usize, from: [DVec2; 2], to: [DVec2; 2], pick: Pick<'_>) {
        let half = self.half_pinch.take();
        if let Some(half) =
            half.filter(|half| half.finger != finger && half.after == self.motion.goal)
        {
            // A camera that is smoothed stays where it is while the goal goes back.
            self.motion.lag_from_here(&self.settings);
            self.motion.goal = half.before;
            return self.pinch(half.from, to, half.focus);
        }
        self.interrupt();
        let pixel = from[0].midpoint(from[1]);
        let focus = self.focus(pixel, pick).unwrap_or(Focus { pixel, surface: None });
        let before = self.motion.goal;
        self.pinch(from, to, focus);
        self.half_pinch = Some(HalfPinch { finger, from, focus, before, after: self.motion.goal });
    }

    /// Scales and turns about the old midpoint, then carries it to the new one.
    fn pinch(&mut self, from: [DVec2; 2], to: [DVec2; 2], focus: Focus) {
        let (old, new) = (from[1] - from[0], to[1] - to[0]);
        if old.length().min(new.length()) >= PINCH_GAP {
            self.pinch_zoom(new.length() / old.length(), Some(focus));
            if self.bindings.two_finger_twist {
                // A pixel's y points down, so this angle is anticlockwise on the screen.
                self.twist(new.perp_dot(old).atan2(new.dot(old)), Some(focus.pixel));
            }
        }
        let drag = to[0].midpoint(to[1]) - focus.pixel;
        self.move_camera(CameraMove::Pan { drag, from: Some(focus.pixel) });
    }
}
