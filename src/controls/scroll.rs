//! The wheel and the trackpad. Each of their events becomes what a drag or two fingers would do.

use glam::DVec2;

use super::controller::{FARTHEST_PIXEL, Pick};
use super::moves::CameraMove;
use super::stream::Stream;
use super::zoom::{Focus, PIXELS_PER_NOTCH};
use super::{Controller, Drag, Input, Modifiers, Scroll};
use crate::camera::LONGEST;

/// What one event of a wheel or a trackpad does.
#[derive(Clone, Copy)]
pub(super) enum Stroke {
    /// A drag by these pixels.
    Drag(Drag, DVec2),
    Pinch(f64),
    Twist(f64),
    DoubleTap,
}

impl Controller {
    /// `None` if the controller has no use for it.
    pub(super) fn stroke_for(&self, input: Input) -> Option<Stroke> {
        let (bindings, settings) = (&self.bindings, &self.settings);
        let drag = |drag: Option<Drag>, by: DVec2, held: Modifiers| {
            let drag = modified(drag?, held);
            // The content goes down for a scroll that zooms in, and the pointer up for a drag that does.
            let by = if drag == Drag::Zoom { DVec2::new(0.0, -upright(by, held)) } else { by };
            self.moves(drag, by).then_some(Stroke::Drag(drag, by))
        };
        let stroke = match input {
            Input::Wheel { scroll: Scroll::Notches(notches), .. } => {
                drag(bindings.wheel, DVec2::Y * notches * PIXELS_PER_NOTCH, Modifiers::NONE)
            }
            Input::Wheel { scroll: Scroll::Pixels(pixels), .. } => {
                drag(bindings.trackpad_scroll, DVec2::Y * pixels, Modifiers::NONE)
            }
            Input::Scroll { delta, modifiers, .. } => {
                drag(bindings.trackpad_scroll, delta, modifiers)
            }
            Input::Pinch { scale, .. } if scale > 0.0 && scale.is_finite() => {
                (bindings.trackpad_pinch && settings.zoom_speed != 0.0)
                    .then_some(Stroke::Pinch(scale))
            }
            Input::Twist(angle) if angle.abs() < FARTHEST_PIXEL => {
                let turns = self.moves(Drag::Orbit, DVec2::X * angle);
                (bindings.trackpad_twist && turns).then_some(Stroke::Twist(angle))
            }
            Input::DoubleTap(_) => self.recenters(None).then_some(Stroke::DoubleTap),
            _ => None,
        };
        stroke.filter(|_| self.is_addressed(input.position().or(self.pointer)))
    }

    pub(super) fn scroll(&mut self, input: Input, pick: Pick<'_>) {
        self.pointer = input.position().or(self.pointer);
        let at = self.pointer.unwrap_or(self.goal.viewport.middle());
        let glides =
            matches!(input, Input::Scroll { .. } | Input::Wheel { scroll: Scroll::Pixels(_), .. });
        // Fingers that come down or lift show as a scroll by nothing.
        if matches!(input, Input::Scroll { delta: DVec2::ZERO, .. }) {
            self.stream = None;
        }
        let Some(stroke) = self.stroke_for(input) else { return };
        if !(glides && self.stream.is_some()) {
            self.report_start();
        }
        match stroke {
            Stroke::Drag(drag, by) => self.scroll_as_drag(drag, at, by, glides, pick),
            Stroke::Pinch(scale) => {
                let focus = self.focus(at, pick);
                self.spread(scale, focus);
            }
            Stroke::Twist(angle) => self.twist(angle, None),
            Stroke::DoubleTap => self.recenter(at, pick),
        }
    }

    /// A stream of scrolls goes as one drag would. A pan takes hold anew when that drag would leave
    /// the viewport, and an orbit when its pivot is no longer under the pointer.
    fn scroll_as_drag(&mut self, drag: Drag, at: DVec2, by: DVec2, glides: bool, pick: Pick<'_>) {
        let mut stream = self.stream.unwrap_or(Stream::new(at));
        stream.extend(at, drag != Drag::Pan || !self.goal.viewport.contains(at + stream.travel));
        // A wheel has no momentum.
        stream.is_momentum &= glides;
        if !stream.is_momentum {
            let is_under = |pixel: DVec2| pixel.distance(at) < 1.0;
            let held = stream.pivot.filter(|pivot| self.goal.project(*pivot).is_some_and(is_under));
            let mut grab = self.grab(Some(drag), at, &mut |ray| held.or_else(|| pick(ray)));
            let by = by.clamp(DVec2::splat(-FARTHEST_PIXEL), DVec2::splat(FARTHEST_PIXEL));
            grab.last += stream.travel;
            if let Some(camera_move) = grab.drag_to(grab.last + by, &self.settings) {
                self.move_camera(camera_move);
            }
            stream.pivot = grab.pivot;
            stream.travel += if drag == Drag::Pan { by } else { DVec2::ZERO };
        }
        self.stream = Some(stream);
    }

    /// Says whether the next scroll is momentum, for an adapter that knows and need not guess.
    #[cfg(feature = "egui")]
    pub(super) fn expect_momentum(&mut self, is_momentum: bool) {
        if !is_momentum {
            self.stream.take_if(|stream| stream.is_momentum);
        } else if self.glide.is_some_and(|glide| glide.is_move()) {
            self.stream.get_or_insert(Stream::new(DVec2::ZERO)).is_momentum = true;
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
        if self.moves(Drag::Orbit, DVec2::X * angle) {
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
