//! Fingers on a screen.

use glam::{DVec2, DVec3};

use super::controller::Pick;
use super::gesture::{Finger, Gesture, Grab, Pinch};
use super::inertia::Speed;
use super::moves::CameraMove;
use super::zoom::Focus;
use super::{Controller, TouchPhase};

/// Fingers closer than this many pixels say nothing about scale or angle.
const PINCH_GAP: f64 = 1.0;
/// In a brisk pan the gap changes by up to this factor between one finger's move and the other's.
const WAVER: f64 = 1.25;

impl Controller {
    pub(super) fn touch(&mut self, id: u64, phase: TouchPhase, position: DVec2, pick: Pick<'_>) {
        match phase {
            TouchPhase::Start => self.land(id, position, pick),
            _ if !self.gesture.has_finger(id) => {}
            TouchPhase::Move => self.slide(id, position, pick),
            TouchPhase::End if let Gesture::OneFinger(_, grab) = self.gesture => {
                self.let_go(&grab, None, pick);
            }
            // A touch that was cancelled is neither a throw nor a tap.
            TouchPhase::End | TouchPhase::Cancel => {
                self.regroup(self.gesture.fingers().filter(|(down, _)| *down != id));
            }
        }
    }

    fn land(&mut self, id: u64, position: DVec2, pick: Pick<'_>) {
        if !(self.owns(position) && self.gesture.yields_to_finger(position)) {
            return;
        }
        if self.gesture.is_joined_by(id) {
            return self.regroup(self.gesture.fingers().chain([(id, position)]));
        }
        // The last touch never ended, and this is a new gesture.
        if self.gesture.fingers().next().is_some() {
            self.gesture = Gesture::Idle;
        }
        let grab = self.grab(self.drag_for(self.bindings.one_finger), position, pick);
        self.begin(Gesture::OneFinger(id, Grab { is_finger: true, ..grab }));
    }

    /// These fingers start afresh from where they are, so nothing jumps.
    fn regroup(&mut self, mut fingers: impl Iterator<Item = Finger>) {
        self.begin(match [(); 5].map(|()| fingers.next()) {
            [None, ..] => Gesture::Idle,
            [Some((last, position)), None, ..] => {
                let grab = Grab::new(self.drag_for(self.bindings.one_finger), position);
                let (is_finger, strayed, speed) = (true, true, Speed::after_pinch());
                Gesture::OneFinger(last, Grab { is_finger, strayed, speed, ..grab })
            }
            fingers => {
                Gesture::TwoFingers(Pinch { fingers, surface: None, refused: 1.0, since_move: 0.0 })
            }
        });
    }

    fn slide(&mut self, id: u64, position: DVec2, pick: Pick<'_>) {
        match &mut self.gesture {
            Gesture::OneFinger(_, grab) => {
                if let Some(camera_move) = grab.drag_to(position, &self.settings) {
                    self.move_camera(camera_move);
                }
            }
            Gesture::TwoFingers(pinch) => {
                let mut pinch = *pinch;
                match [pinch.fingers[0], pinch.fingers[1]] {
                    [Some((moved, before)), Some((_, other))]
                    | [Some((_, other)), Some((moved, before))]
                        if moved == id && self.bindings.two_fingers =>
                    {
                        self.pinch(&mut pinch, [before, position], other, pick);
                    }
                    _ => {}
                }
                let moved = pinch.fingers.iter_mut().flatten().filter(|(down, _)| *down == id);
                moved.for_each(|(_, place)| *place = position);
                self.gesture = Gesture::TwoFingers(Pinch { since_move: 0.0, ..pinch });
            }
            _ => {}
        }
    }

    /// What two fingers zoom to. They move one at a time, so their midpoint wavers: a surface that
    /// was found there is kept while it stays between them.
    fn between(&mut self, [a, b]: [DVec2; 2], known: Option<DVec3>, pick: Pick<'_>) -> Focus {
        let middle = a.midpoint(b);
        let seen = known.and_then(|point| self.goal.project(point));
        if let Some(pixel) = seen.filter(|pixel| pixel.distance(middle) <= a.distance(middle)) {
            return Focus { pixel, surface: known, wavers: true };
        }
        // Only its depth counts, as under a wheel, since a host's point may lie beside the ray.
        let found = self.focus(middle, pick).and_then(|focus| focus.surface);
        let on_ray = |point| self.goal.unproject(middle, self.goal.pose.depth_of(point));
        Focus { pixel: middle, surface: found.map(on_ray), wavers: true }
    }

    /// Scales about the focus and turns about the old midpoint, then carries that to the new one.
    fn pinch(
        &mut self,
        pinch: &mut Pinch,
        [before, after]: [DVec2; 2],
        other: DVec2,
        pick: Pick<'_>,
    ) {
        let (old, new, pixel) = (before - other, after - other, before.midpoint(other));
        if old.length().min(new.length()) >= PINCH_GAP {
            let focus = self.between([before, other], pinch.surface, pick);
            let (scale, height) =
                (pinch.refused * new.length() / old.length(), self.goal.visible_height());
            self.spread(scale, Some(focus));
            // To zoom through is to refuse nothing.
            let most = if self.settings.zoom_through { 1.0 } else { WAVER };
            pinch.refused = (scale * self.goal.visible_height() / height).clamp(1.0 / WAVER, most);
            pinch.surface = focus.surface;
            if self.bindings.two_finger_twist {
                // A pixel's y points down, so this angle is anticlockwise on the screen.
                self.twist(new.perp_dot(old).atan2(new.dot(old)), Some(pixel));
            }
        }
        self.move_camera(CameraMove::Pan { drag: (after - before) / 2.0, from: Some(pixel) });
    }
}
