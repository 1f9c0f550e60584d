//! The wheel and the trackpad. Each of their events becomes what a drag or two fingers would do.

use glam::DVec2;

use super::controller::{FARTHEST_PIXEL, Pick};
use super::moves::CameraMove;
use super::stream::ScrollStream;
use super::zoom::{Focus, PIXELS_PER_NOTCH};
use super::{Controller, Drag, Input, Modifiers, Scroll};
use crate::camera::MAX_LENGTH;

/// More radians than this are noise, and would cost the azimuth its digits.
const MOST_TWIST: f64 = 1e9;

/// What one event of a wheel or a trackpad does.
#[derive(Clone, Copy)]
pub(super) enum ScrollEffect {
    /// A drag by these pixels.
    Drag(Drag, DVec2),
    Pinch(f64),
    Twist(f64),
    DoubleTap,
}

impl Controller {
    /// `None` if the controller has no use for it.
    pub(super) fn scroll_effect(&self, input: Input) -> Option<ScrollEffect> {
        let (bindings, settings) = (&self.bindings, &self.settings);
        let (wheel, trackpad, plain) = (bindings.wheel, bindings.trackpad_scroll, Modifiers::NONE);
        let effect = match input {
            Input::Wheel { scroll: Scroll::Notches(notches), .. } => {
                self.as_drag(wheel?, DVec2::Y * notches * PIXELS_PER_NOTCH, plain)
            }
            Input::Wheel { scroll: Scroll::Pixels(pixels), .. } => {
                self.as_drag(trackpad?, DVec2::Y * pixels, plain)
            }
            Input::Scroll { delta, modifiers, .. } => self.as_drag(trackpad?, delta, modifiers),
            Input::Pinch { scale, .. } if scale > 0.0 && scale.is_finite() => {
                (bindings.trackpad_pinch && settings.zoom_speed != 0.0)
                    .then_some(ScrollEffect::Pinch(scale))
            }
            Input::Twist(angle) if angle.abs() < MOST_TWIST => {
                let turns = self.is_unlocked(Drag::Orbit, DVec2::X * angle);
                (bindings.trackpad_twist && turns).then_some(ScrollEffect::Twist(angle))
            }
            Input::DoubleTap(_) => self.recenters(None).then_some(ScrollEffect::DoubleTap),
            _ => None,
        };
        let is_under = input.position().or(self.pointer).is_none_or(|at| self.owns(at));
        effect.filter(|_| is_under || self.is_dragging())
    }

    fn as_drag(&self, bound: Drag, scroll: DVec2, held: Modifiers) -> Option<ScrollEffect> {
        let drag = modified(bound, held);
        // The content goes down for a scroll that zooms in, and the pointer up for a drag that does.
        let by =
            if drag == Drag::Zoom { DVec2::new(0.0, -wheel_travel(scroll, held)) } else { scroll };
        let bounded = by.clamp(DVec2::splat(-FARTHEST_PIXEL), DVec2::splat(FARTHEST_PIXEL));
        (scroll.is_finite() && self.is_unlocked(drag, by))
            .then_some(ScrollEffect::Drag(drag, bounded))
    }

    pub(super) fn scroll(&mut self, input: Input, pick: Pick<'_>) {
        self.pointer = input.position().or(self.pointer);
        let at = self.pointer.unwrap_or(self.motion.goal.viewport.center());
        // Fingers that come down or lift show as a scroll by nothing.
        if matches!(input, Input::Scroll { delta: DVec2::ZERO, .. }) {
            self.stream = None;
        }
        let Some(effect) = self.scroll_effect(input) else { return };
        // A notch or a double tap is a whole gesture. The rest come many to one.
        let is_whole =
            matches!(input, Input::Wheel { scroll: Scroll::Notches(_), .. } | Input::DoubleTap(_));
        if is_whole || self.stream.is_none() {
            self.report_start();
        }
        let mut stream = self.stream.unwrap_or(ScrollStream::new(at));
        stream.extend(at);
        stream.is_momentum &= !is_whole && matches!(effect, ScrollEffect::Drag(..));
        match effect {
            _ if stream.is_momentum => {}
            ScrollEffect::Drag(drag, by) => self.drag_on(&mut stream, drag, by, pick),
            ScrollEffect::Pinch(scale) => {
                let focus = self.focus(at, pick);
                self.pinch_zoom(scale, focus);
            }
            ScrollEffect::Twist(angle) => {
                self.twist(angle, self.settings.zoom_to_cursor.then_some(at))
            }
            ScrollEffect::DoubleTap => self.recenter(at, pick),
        }
        self.stream = Some(stream);
    }

    /// A stream goes as one drag would. A pan takes hold anew when that drag would leave the
    /// viewport, and an orbit when something else has moved the camera.
    fn drag_on(&mut self, stream: &mut ScrollStream, drag: Drag, by: DVec2, pick: Pick<'_>) {
        let held =
            stream.pivot.filter(|(_, pose)| *pose == self.motion.goal.pose).map(|(pivot, _)| pivot);
        let mut grab = self.grab(Some(drag), stream.place, &mut |ray| held.or_else(|| pick(ray)));
        if drag == Drag::Pan && self.motion.goal.viewport.contains(stream.reached) {
            grab.last = stream.reached;
        }
        if let Some(camera_move) = grab.drag_to(grab.last + by, &self.settings) {
            self.move_camera(camera_move);
        }
        stream.pivot = grab.pivot.map(|pivot| (pivot, self.motion.goal.pose));
        stream.reached = if drag == Drag::Pan { grab.last } else { stream.place };
    }

    /// Says whether the next scroll is momentum, for an adapter that knows and need not guess.
    #[cfg(feature = "egui")]
    pub(super) fn expect_momentum(&mut self, is_momentum: bool) {
        if !is_momentum {
            self.stream.take_if(|stream| stream.is_momentum);
        } else if self.motion.is_animating() {
            self.stream.get_or_insert(ScrollStream::new(DVec2::ZERO)).is_momentum = true;
        }
    }

    /// Fingers keep to their points whatever the zoom speed, unless zooming is off.
    pub(super) fn pinch_zoom(&mut self, scale: f64, focus: Option<Focus>) {
        if self.settings.zoom_speed != 0.0 {
            self.move_camera(CameraMove::Zoom { factor: scale.recip().min(MAX_LENGTH), focus });
        }
    }

    /// Fingers keep to their points whatever the speed of rotation, unless the azimuth is locked.
    pub(super) fn twist(&mut self, angle: f64, pixel: Option<DVec2>) {
        if self.is_unlocked(Drag::Orbit, DVec2::X * angle) {
            let pixel = pixel.filter(|_| self.settings.pans_freely());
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
pub(super) fn wheel_travel(delta: DVec2, held: Modifiers) -> f64 {
    if delta.y == 0.0 && held.contains(Modifiers::SHIFT) { delta.x } else { delta.y }
}
