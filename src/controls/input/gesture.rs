//! The output of the recogniser. All positions and distances are in logical pixels.

use glam::DVec2;

use crate::camera::Viewport;
use crate::controls::action::{Action, Drag};

/// What the user asked for with one input, independent of the bindings.
#[derive(Clone, Copy, Debug)]
pub enum Gesture {
    /// A button or a finger started a drag.
    DragStart { drag: Drag, position: DVec2 },
    /// The current drag moved.
    Drag(DragStep),
    /// The current drag was released while it was moving.
    Fling(Fling),
    /// A finger was added or lifted, and the remaining fingers start again from their positions.
    FingersChanged {
        /// The drag and the position of the only remaining finger, if there is exactly one.
        single: Option<(Drag, DVec2)>,
    },
    /// One of two fingers moved. `moved_finger` is its index in `from` and `to`.
    TwoFingers { moved_finger: usize, from: [DVec2; 2], to: [DVec2; 2] },
    /// A wheel or a trackpad scrolled, which acts like a short drag that starts at `position`.
    Scroll {
        drag: Drag,
        position: DVec2,
        step: Option<DragStep>,
        /// Whether this event continues the previous scroll, so that it should hold the same point
        /// of the scene.
        is_continuation: bool,
    },
    /// A trackpad was pinched. A `scale` above 1 zooms in.
    Pinch { scale: f64, position: DVec2 },
    /// A trackpad was twisted by `angle` radians anticlockwise.
    Twist { angle: f64, position: DVec2 },
    /// The user double-clicked or double-tapped at this position.
    DoubleClick(DVec2),
    /// A key was pressed that is bound to `action`.
    Key { action: Action, pointer: Option<DVec2> },
    /// The window was resized, and this is the new viewport.
    Resize(Viewport),
}

impl Gesture {
    /// Returns whether this gesture always stops a running animation. A key or a double click does
    /// so only if it moves the camera.
    #[inline]
    pub fn stops_animation(&self) -> bool {
        matches!(
            self,
            Self::DragStart { .. }
                | Self::Drag(_)
                | Self::TwoFingers { .. }
                | Self::Scroll { .. }
                | Self::Pinch { .. }
                | Self::Twist { .. }
        )
    }
}

/// One movement of a drag.
#[derive(Clone, Copy, Debug)]
pub enum DragStep {
    Orbit { delta: DVec2 },
    Pan { delta: DVec2, from: DVec2 },
    Zoom { notches: f64 },
}

/// The end of a drag that may continue with inertia.
#[derive(Clone, Copy, Debug)]
pub struct Fling {
    pub drag: Drag,
    /// The pointer's velocity at the release, in pixels per second.
    pub velocity: DVec2,
    /// Where the drag was released.
    pub position: DVec2,
    /// The straight distance from the press to the release.
    pub length: f64,
}
