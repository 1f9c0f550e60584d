//! The gestures that the gesture recogniser produces. All positions and distances are in logical
//! pixels.

use glam::DVec2;

use crate::camera::Viewport;
use crate::controls::action::{Action, Drag};

/// The request that the user made with one input. The bindings have already been applied, so a
/// gesture does not say which button or key was used.
#[derive(Clone, Copy, Debug)]
pub enum Gesture {
    /// A button or a finger started a drag.
    DragStart { drag: Drag, position: DVec2 },
    /// The current drag moved.
    Drag(DragStep),
    /// The current drag was released while it was moving.
    Fling(Fling),
    /// A finger was added or lifted. Further movement is measured from the positions that the
    /// fingers have now.
    FingersChanged {
        /// If exactly one finger is down and that finger controls the camera, this is the finger's
        /// drag and position. Otherwise this is `None`.
        single: Option<(Drag, DVec2)>,
    },
    /// One of two fingers moved. `moved_finger` is its index in `from` and `to`.
    TwoFingers { moved_finger: usize, from: [DVec2; 2], to: [DVec2; 2] },
    /// A wheel or a trackpad scrolled, which acts like a short drag that starts at `position`.
    Scroll {
        drag: Drag,
        position: DVec2,
        step: Option<DragStep>,
        /// Whether this event continues the previous scroll. If so, both scrolls should act on the
        /// same point of the scene.
        is_continuation: bool,
    },
    /// Two fingers pinched on a trackpad. A `scale` above 1 zooms in.
    Pinch { scale: f64, position: DVec2 },
    /// Two fingers rotated on a trackpad, by `angle` radians anticlockwise.
    Twist { angle: f64, position: DVec2 },
    /// The user double-clicked or double-tapped at this position.
    DoubleClick(DVec2),
    /// The user pressed a key that is bound to `action`.
    Key { action: Action, pointer: Option<DVec2> },
    /// The window was resized, and this is the new viewport.
    Resize(Viewport),
}

impl Gesture {
    /// Returns whether this kind of gesture always stops a running animation. The result is `false`
    /// for a key and a double click, because they stop an animation only if they move the camera.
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

/// A drag that was released while the pointer was moving. The camera movement may continue with
/// inertia.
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
