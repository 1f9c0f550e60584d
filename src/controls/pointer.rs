//! From mouse, wheel and fingers to steps of the camera.

use glam::{DVec2, DVec3};

use super::controller::{FARTHEST_PIXEL, Pick};
use super::gesture::{Gesture, Grab};
use super::inertia::Coast;
use super::motion::Curve;
use super::steps::{Focus, PIXELS_PER_NOTCH, Step};
use super::{Controller, Drag, Input, Scroll, TouchPhase};
use crate::camera::LONGEST;

/// Fingers closer than this many pixels say nothing about scale.
const PINCH_GAP: f64 = 1.0;

impl Controller {
    pub(super) fn point(&mut self, input: Input, pick: Pick<'_>) {
        let sane = |position: DVec2| position.abs().cmple(DVec2::splat(FARTHEST_PIXEL)).all();
        match input {
            // A finger that lifts is gone, wherever it claims to be.
            Input::Touch { id, phase: phase @ (TouchPhase::End | TouchPhase::Cancel), .. } => {
                return self.lift(id, phase);
            }
            _ if !input.position().is_none_or(sane) => return,
            Input::Touch { .. } => {}
            _ => self.pointer = input.position().or(self.pointer),
        }
        match (input, &mut self.gesture) {
            (Input::Move(position), Gesture::Mouse(_, grab)) => {
                if let Some(step) = grab.move_to(position, &self.settings) {
                    self.step(step);
                }
            }
            // A second press of the held button means that its release was lost.
            (Input::Down { button, .. }, Gesture::Mouse(held, _)) if button != *held => {}
            (Input::Down { button, position, modifiers }, Gesture::Idle | Gesture::Mouse(..)) => {
                let drag = self.bindings.drag(button, modifiers);
                let wanted = drag.is_some() || self.bindings.double_click == Some(button);
                self.gesture = if wanted && self.owns(position) {
                    Gesture::Mouse(button, self.grab(drag, position, pick))
                } else {
                    Gesture::Idle
                };
            }
            (Input::Up(button), &mut Gesture::Mouse(held, grab)) if button == held => {
                self.release(&grab);
                if self.bindings.double_click == Some(button) && self.clicks.release(&grab) {
                    self.recenter(grab.last, pick);
                }
            }
            (Input::Wheel { scroll, .. }, _) => match scroll {
                Scroll::Notches(notches) => self.scroll(self.bindings.wheel, notches, pick),
                Scroll::Pixels(pixels) => {
                    self.scroll(self.bindings.trackpad_scroll, pixels / PIXELS_PER_NOTCH, pick);
                }
            },
            (Input::Pinch { scale, .. }, _) => self.pinch(scale, pick),
            (Input::Touch { id, phase: TouchPhase::Start, position }, _) => {
                self.touch(id, position, pick)
            }
            (Input::Touch { id, position, .. }, _) => self.slide(id, position),
            _ => {}
        }
    }

    fn grab(&mut self, drag: Option<Drag>, position: DVec2, pick: Pick<'_>) -> Grab {
        let mut grab = Grab::new(drag, position);
        if drag.is_some() {
            self.interrupt();
        }
        match drag {
            Some(Drag::Orbit) if self.settings.orbit_about_cursor => {
                grab.pivot = self.surface_at(position, pick);
            }
            Some(Drag::Zoom) => grab.focus = self.focus(Some(position), pick),
            _ => {}
        }
        grab
    }

    fn release(&mut self, grab: &Grab) {
        self.gesture = Gesture::Idle;
        if let Some(Drag::Orbit | Drag::Pan) = grab.drag
            && let Some(curve) = Curve::decay(self.settings.inertia)
            && let Some(speed) = grab.speed.at_release().filter(|_| grab.strayed)
        {
            self.coast = Some(Coast {
                way: speed * self.settings.inertia,
                pans: grab.drag == Some(Drag::Pan),
                pivot: grab.pivot,
                curve,
            });
        }
    }

    /// Scrolling is a vertical drag in one piece.
    fn scroll(&mut self, drag: Option<Drag>, notches: f64, pick: Pick<'_>) {
        if notches.is_finite() && notches != 0.0 && drag.is_some() && self.has_pointer() {
            let mut grab = Grab::new(drag, DVec2::ZERO);
            if drag == Some(Drag::Zoom) {
                grab.focus = self.focus(self.pointer, pick);
            }
            let pixels = (notches * PIXELS_PER_NOTCH).clamp(-FARTHEST_PIXEL, FARTHEST_PIXEL);
            if let Some(step) = grab.move_to(DVec2::NEG_Y * pixels, &self.settings) {
                self.step(step);
            }
        }
    }

    fn pinch(&mut self, scale: f64, pick: Pick<'_>) {
        if scale > 0.0 && scale.is_finite() && self.bindings.trackpad_pinch && self.has_pointer() {
            let focus = self.focus(self.pointer, pick);
            self.spread(scale, focus);
        }
    }

    /// Fingers keep to their points whatever the zoom speed, unless zooming is off.
    fn spread(&mut self, scale: f64, focus: Option<Focus>) {
        if self.settings.zoom_speed != 0.0 {
            let factor = scale.recip().min(LONGEST);
            self.step(Step::Zoom { factor, focus });
        }
    }

    fn touch(&mut self, id: u64, position: DVec2, pick: Pick<'_>) {
        if !self.owns(position) {
            return;
        }
        match self.gesture {
            Gesture::OneFinger(first, grab) if first != id => {
                let pair = [(first, grab.last), (id, position)];
                self.gesture = Gesture::TwoFingers(std::array::from_fn(|i| pair.get(i).copied()));
            }
            Gesture::Idle | Gesture::OneFinger(..) => {
                let grab = self.grab(self.bindings.one_finger, position, pick);
                self.gesture = Gesture::OneFinger(id, grab);
            }
            Gesture::TwoFingers(ref mut fingers) => {
                if let Some(slot) =
                    fingers.iter_mut().find(|slot| slot.is_none_or(|down| down.0 == id))
                {
                    *slot = Some((id, position));
                }
            }
            Gesture::Mouse(..) => {}
        }
    }

    fn slide(&mut self, id: u64, position: DVec2) {
        match &mut self.gesture {
            Gesture::OneFinger(finger, grab) if *finger == id => {
                if let Some(step) = grab.move_to(position, &self.settings) {
                    self.step(step);
                }
            }
            Gesture::TwoFingers(fingers) => {
                let steering = [fingers[0], fingers[1]];
                if let Some(finger) = fingers.iter_mut().flatten().find(|finger| finger.0 == id) {
                    finger.1 = position;
                }
                let (before, other) = match steering {
                    [Some((moved, before)), Some((_, other))]
                    | [Some((_, other)), Some((moved, before))]
                        if moved == id && self.bindings.two_fingers =>
                    {
                        (before, other)
                    }
                    _ => return,
                };
                // Scale about the old midpoint, then carry it to the new one.
                let (old_gap, new_gap) = (before.distance(other), position.distance(other));
                if old_gap.min(new_gap) >= PINCH_GAP {
                    let (pixel, depth_ratio) = (before.midpoint(other), 1.0);
                    self.spread(new_gap / old_gap, Some(Focus { pixel, depth_ratio }));
                }
                self.step(Step::Pan { drag: (position - before) / 2.0 });
            }
            _ => {}
        }
    }

    fn lift(&mut self, id: u64, phase: TouchPhase) {
        match self.gesture {
            Gesture::OneFinger(finger, grab) if finger == id => match phase {
                TouchPhase::End => self.release(&grab),
                _ => self.gesture = Gesture::Idle,
            },
            // The fingers that stay start afresh from where they are, so nothing jumps.
            Gesture::TwoFingers(fingers) => {
                let mut staying = fingers.into_iter().flatten().filter(|finger| finger.0 != id);
                self.gesture = match fingers.map(|_| staying.next()) {
                    [Some((last, position)), None, ..] => {
                        Gesture::OneFinger(last, Grab::new(self.bindings.one_finger, position))
                    }
                    several => Gesture::TwoFingers(several),
                };
            }
            _ => {}
        }
    }

    /// Slides the camera until the clicked point is the target. The eye keeps its depth from it.
    fn recenter(&mut self, pixel: DVec2, pick: Pick<'_>) {
        if let Some(point) = self.surface_at(pixel, pick) {
            let pose = self.goal.pose;
            let mut camera = self.goal;
            camera.pose = pose.with_distance(pose.depth_of(point)).unwrap_or(pose);
            camera.pose.target = point;
            self.start_move(camera);
        }
    }

    /// Whether scrolling is this controller's, and not a neighbour's.
    fn has_pointer(&self) -> bool {
        self.is_dragging() || self.pointer.is_none_or(|pointer| self.owns(pointer))
    }

    fn owns(&self, position: DVec2) -> bool {
        self.fills_window || self.goal.viewport.contains(position)
    }

    fn focus(&mut self, pixel: Option<DVec2>, pick: Pick<'_>) -> Option<Focus> {
        if !self.settings.zoom_to_cursor {
            return None;
        }
        self.interrupt();
        let viewport = self.goal.viewport;
        let pixel = pixel.unwrap_or(viewport.origin() + viewport.size() / 2.0);
        let pose = self.goal.pose;
        let depth = self.surface_at(pixel, pick).map(|point| pose.depth_of(point));
        let depth_ratio =
            depth.filter(|depth| *depth > 0.0).map_or(1.0, |depth| depth / pose.distance);
        Some(Focus { pixel, depth_ratio })
    }

    /// Picks through the goal, so that smoothing cannot change where the camera ends.
    fn surface_at(&self, pixel: DVec2, pick: Pick<'_>) -> Option<DVec3> {
        pick(self.goal.ray(pixel)).filter(|point| point.abs().cmple(DVec3::splat(LONGEST)).all())
    }
}
