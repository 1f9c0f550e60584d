//! Tracks one mouse button or one finger from its press to its release.

use glam::{DVec2, FloatExt};

use super::gesture::{DragStep, Fling};
use super::velocity::VelocityTracker;
use crate::controls::action::Drag;
use crate::controls::settings::Axes;

/// The length in pixels of a drag or a trackpad scroll that zooms as much as one notch (one step)
/// of the mouse wheel.
pub const PIXELS_PER_NOTCH: f64 = 100.0;
/// If the mouse moves less than this many pixels while a button is held, the press is a click.
const CLICK_TOLERANCE_PIXELS: f64 = 4.0;
/// If a finger moves less than this many pixels, the touch is a tap. This limit is larger than the
/// limit for a click, because a finger is less precise than a mouse.
pub const TAP_TOLERANCE_PIXELS: f64 = 20.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct PointerDrag {
    /// The camera movement that this drag controls, or `None` if dragging does not move the camera.
    /// A press that does not move the camera is still tracked, because it can become part of a
    /// double click or a pinch.
    drag: Option<Drag>,
    is_finger: bool,
    zooms_horizontally: bool,
    start: DVec2,
    position: DVec2,
    /// Whether the pointer has moved so far that the press no longer counts as a click or a tap.
    has_moved: bool,
    velocity: VelocityTracker,
}

impl PointerDrag {
    pub fn mouse(drag: Option<Drag>, position: DVec2, zooms_horizontally: bool) -> Self {
        Self { drag, zooms_horizontally, start: position, position, ..Self::default() }
    }

    pub fn finger(drag: Option<Drag>, position: DVec2) -> Self {
        Self { drag, is_finger: true, start: position, position, ..Self::default() }
    }

    /// Creates a drag for the finger that is still down after a pinch ends. Lifting that finger
    /// never counts as a tap.
    pub fn finger_after_pinch(drag: Option<Drag>, position: DVec2) -> Self {
        let velocity = VelocityTracker::after_pinch();
        Self { has_moved: true, velocity, ..Self::finger(drag, position) }
    }

    /// Returns a simulated drag that has the same effect as a scroll. The drag started at `start`,
    /// and has reached `position`.
    pub fn scroll(drag: Drag, start: DVec2, position: DVec2) -> Self {
        Self { drag: Some(drag), start, position, ..Self::default() }
    }

    pub fn drag(&self) -> Option<Drag> {
        self.drag
    }

    pub fn is_finger(&self) -> bool {
        self.is_finger
    }

    pub fn start(&self) -> DVec2 {
        self.start
    }

    pub fn position(&self) -> DVec2 {
        self.position
    }

    pub fn has_moved(&self) -> bool {
        self.has_moved
    }

    pub fn seconds_since_move(&self) -> f64 {
        self.velocity.seconds_since_move()
    }

    /// Returns whether the position `other` is near the pointer. The distance must be less than
    /// `TAP_TOLERANCE_PIXELS` for a finger, or less than `CLICK_TOLERANCE_PIXELS` for a mouse.
    #[inline]
    pub fn is_near(&self, other: DVec2) -> bool {
        let tolerance = if self.is_finger { TAP_TOLERANCE_PIXELS } else { CLICK_TOLERANCE_PIXELS };
        self.position.distance_squared(other) < tolerance * tolerance
    }

    pub fn advance(&mut self, seconds: f64) {
        self.velocity.advance(seconds);
    }

    /// Moves the pointer to `position`, and returns the resulting step of the drag.
    #[inline]
    pub fn move_to(&mut self, position: DVec2, pan_axes: Axes) -> Option<DragStep> {
        let previous = self.position;
        let delta = position - previous;
        // Some systems repeat the last position before a release. Such an event must not count as
        // movement.
        if delta == DVec2::ZERO {
            return None;
        }
        self.velocity.add_movement(delta);
        self.position = position;
        self.has_moved = self.has_moved || !self.is_near(self.start);
        Some(match self.drag? {
            Drag::Orbit => DragStep::Orbit { delta },
            Drag::Pan => {
                // A pan drags the scene point that was under the pointer at the start. `from` is
                // the screen position of that point before this step. The point follows the pointer
                // only along the axes that `pan_axes` allows. So if an axis is locked, `from` can
                // differ from the pointer's previous position.
                let from = self.start + pan_axes.filter(previous - self.start);
                DragStep::Pan { delta, from }
            }
            Drag::Zoom => {
                let pixels = self.zoom_pixels(position) - self.zoom_pixels(previous);
                DragStep::Zoom { notches: pixels / PIXELS_PER_NOTCH }
            }
        })
    }

    /// Returns the data that is needed to start inertia if the user releases the pointer now.
    /// Returns `None` if the pointer is not moving.
    pub fn fling(&self) -> Option<Fling> {
        if !self.has_moved {
            return None;
        }
        Some(Fling {
            drag: self.drag?,
            velocity: self.velocity.velocity()?,
            position: self.position,
            length: self.position.distance(self.start),
        })
    }

    /// Returns the length of a zoom drag, in pixels, when the pointer is at `position`. A positive
    /// length zooms in.
    ///
    /// Normally the length is the upward distance from the start of the drag. If
    /// `zooms_horizontally` is set, the length depends on the drag's slope (the vertical distance
    /// divided by the horizontal distance):
    ///
    /// - Below 1/2, the drag is nearly horizontal, and the length is the distance to the right.
    /// - Above 1, the length is the upward distance.
    /// - Between 1/2 and 1, the length is a blend of those two distances.
    fn zoom_pixels(&self, position: DVec2) -> f64 {
        let offset = position - self.start;
        let horizontal_weight = if self.zooms_horizontally && offset.x.abs() > offset.y.abs() {
            let slope = (offset.y / offset.x).abs();
            (2.0 * (1.0 - slope)).min(1.0)
        } else {
            0.0
        };
        (-offset.y).lerp(offset.x, horizontal_weight)
    }
}
