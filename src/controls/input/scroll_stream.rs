//! Groups scroll events into gestures. A pause between two events ends the gesture.

use glam::DVec2;

use super::gesture::Gesture;
use super::pointer_drag::PointerDrag;
use crate::camera::Viewport;
use crate::controls::action::Drag;
use crate::controls::settings::Axes;

/// The longest time between two scroll events that still belong to the same gesture, in seconds.
/// egui uses the same value on macOS.
pub const MAX_SCROLL_GAP_SECONDS: f64 = 0.15;

/// A sequence of wheel or trackpad events, which acts like a single drag.
#[derive(Clone, Copy, Debug)]
pub struct ScrollStream {
    /// The position of the pointer. Scrolling is treated as a simulated drag that starts here.
    pointer: DVec2,
    /// Scroll events are converted into a drag of a simulated pointer. This is the current position
    /// of that pointer, or `None` if the drag has not started.
    drag_position: Option<DVec2>,
    /// Whether the remaining events are ignored, because they probably come from momentum
    /// scrolling.
    ///
    /// macOS continues to send scroll events after the fingers have left the trackpad. These events
    /// must not interrupt an animation that started after the scroll began.
    is_momentum: bool,
    /// Whether any time has passed since the first event of this stream.
    ///
    /// The events of a real trackpad arrive at different times. If no time has passed, the events
    /// probably come from a script and not from momentum scrolling. In that case, the stream does
    /// not ignore later events when an animation starts.
    has_elapsed_time: bool,
    seconds_since_scroll: f64,
}

impl ScrollStream {
    pub fn new(pointer: DVec2) -> Self {
        Self {
            pointer,
            drag_position: None,
            is_momentum: false,
            has_elapsed_time: false,
            seconds_since_scroll: 0.0,
        }
    }

    pub fn advance(&mut self, seconds: f64) {
        self.has_elapsed_time = true;
        self.seconds_since_scroll += seconds;
    }

    pub fn has_ended(&self) -> bool {
        self.seconds_since_scroll > MAX_SCROLL_GAP_SECONDS
    }

    pub fn is_momentum(&self) -> bool {
        self.is_momentum
    }

    pub fn set_momentum(&mut self, is_momentum: bool) {
        self.is_momentum = is_momentum;
    }

    /// Ignores the remaining events of this stream, because an animation has started.
    pub fn note_animation(&mut self) {
        self.is_momentum = self.has_elapsed_time;
    }

    /// Records another scroll event. Scrolling is treated as a simulated drag. If the pointer has
    /// moved, that drag starts again at the new position.
    pub fn extend(&mut self, pointer: DVec2) {
        if pointer != self.pointer {
            self.pointer = pointer;
            self.drag_position = None;
        }
        self.seconds_since_scroll = 0.0;
    }

    /// Returns the gesture for a scroll of `delta` pixels.
    ///
    /// A scroll is treated as a drag with a simulated pointer. This method moves the simulated
    /// pointer by `delta`. The position of the simulated pointer matters only for a pan. If the
    /// simulated pointer leaves the viewport during a pan, the drag starts again at the position of
    /// the real pointer.
    pub fn drag_by(
        &mut self,
        drag: Drag,
        delta: DVec2,
        viewport: &Viewport,
        pan_axes: Axes,
    ) -> Gesture {
        let (from, is_continuation) = match self.drag_position {
            Some(_) if drag != Drag::Pan => (self.pointer, true),
            Some(position) if viewport.contains(position) => (position, true),
            _ => (self.pointer, false),
        };
        let mut equivalent = PointerDrag::scroll(drag, self.pointer, from);
        let step = equivalent.move_to(from + delta, pan_axes);
        self.drag_position =
            Some(if drag == Drag::Pan { equivalent.position() } else { self.pointer });
        Gesture::Scroll { drag, position: self.pointer, step, is_continuation }
    }
}
