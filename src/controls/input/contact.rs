//! The mouse button or the fingers that are currently down.

use glam::DVec2;

use super::pointer_drag::{PointerDrag, TAP_TOLERANCE_PIXELS};
use super::types::Button;

/// The maximum number of fingers that are tracked. The limit is constant, so handling a touch does
/// not allocate memory.
pub const MAX_FINGERS: usize = 5;
/// A held button or finger is called *stale* if it has not moved for more than this many seconds.
/// Users rarely stay completely still for so long, so the release event was probably lost. Any new
/// press or touch can replace a stale button or finger.
const STALE_SECONDS: f64 = 2.0;

#[derive(Clone, Copy, Debug, Default)]
pub enum Contact {
    #[default]
    None,
    Mouse(Button, PointerDrag),
    /// A drag that started outside the viewport, probably in another view of the same window. Until
    /// this drag ends, the controller ignores the wheel and the other buttons, because the user
    /// probably intends them for that other view.
    MouseElsewhere(Button, PointerDrag),
    /// One finger with its id.
    OneFinger(u64, PointerDrag),
    ManyFingers {
        /// The first two fingers control the camera. When either of those two is lifted, the next
        /// finger in the list replaces it.
        fingers: [Option<Finger>; MAX_FINGERS],
        /// Whether a two-finger gesture can move the camera. Both the bindings and the settings
        /// must allow the movement.
        is_used: bool,
        seconds_since_move: f64,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Finger {
    pub id: u64,
    pub position: DVec2,
}

impl Contact {
    /// Returns whether the user is dragging the camera with a mouse button or with fingers. A drag
    /// starts as soon as a button is pressed or a finger touches the screen, even before any
    /// movement.
    #[inline]
    pub fn is_dragging(&self) -> bool {
        match self {
            Self::None | Self::MouseElsewhere(..) => false,
            Self::Mouse(_, pointer) | Self::OneFinger(_, pointer) => pointer.drag().is_some(),
            Self::ManyFingers { is_used, .. } => *is_used,
        }
    }

    pub fn is_dragging_elsewhere(&self) -> bool {
        matches!(self, Self::MouseElsewhere(..)) && !self.is_stale()
    }

    pub fn is_touch(&self) -> bool {
        matches!(self, Self::OneFinger(..) | Self::ManyFingers { .. })
    }

    /// Returns the fingers that are down, in the order in which they touched the screen.
    pub fn fingers(&self) -> impl Iterator<Item = Finger> + use<> {
        let mut slots = [None; MAX_FINGERS];
        match *self {
            Self::OneFinger(id, pointer) => {
                slots[0] = Some(Finger { id, position: pointer.position() });
            }
            Self::ManyFingers { fingers, .. } => slots = fingers,
            Self::None | Self::Mouse(..) | Self::MouseElsewhere(..) => {}
        }
        slots.into_iter().flatten()
    }

    pub fn has_finger(&self, id: u64) -> bool {
        self.fingers().any(|finger| finger.id == id)
    }

    /// Returns whether a finger is less than `TAP_TOLERANCE_PIXELS` away from its last recorded
    /// position. `moved` holds the finger's id and its new position.
    pub fn is_near(&self, moved: Finger) -> bool {
        self.fingers().any(|finger| {
            finger.id == moved.id && finger.position.distance(moved.position) < TAP_TOLERANCE_PIXELS
        })
    }

    pub fn advance(&mut self, seconds: f64) {
        match self {
            Self::None => {}
            Self::Mouse(_, pointer)
            | Self::MouseElsewhere(_, pointer)
            | Self::OneFinger(_, pointer) => pointer.advance(seconds),
            Self::ManyFingers { seconds_since_move, .. } => *seconds_since_move += seconds,
        }
    }

    /// Returns whether the new finger `id` should be added to the fingers that are already down. If
    /// not, the new finger replaces those fingers.
    ///
    /// A finger with the same `id` may already be stored as down. This means that the end event of
    /// the previous touch was lost, so the result is `false`.
    pub fn can_add_finger(&self, id: u64) -> bool {
        self.is_touch() && !self.has_finger(id) && !self.is_stale()
    }

    /// Returns whether pressing `button` at `position` ends the current mouse or touch gesture.
    pub fn is_replaced_by_press(&self, button: Button, position: DVec2) -> bool {
        if self.is_stale() {
            return true;
        }
        // Some systems send an emulated mouse press for each touch, at the finger's position.
        let is_emulated = |finger: DVec2| finger.distance(position) <= TAP_TOLERANCE_PIXELS;
        match self {
            // A second press of the held button means that the release event between the two
            // presses was lost.
            Self::Mouse(held, pointer) => *held == button || pointer.drag().is_none(),
            Self::MouseElsewhere(held, _) => *held == button,
            Self::OneFinger(_, pointer) if is_emulated(pointer.start()) => false,
            _ => !self.fingers().any(|finger| is_emulated(finger.position)),
        }
    }

    /// Returns whether a touch at `position` must be ignored because the user is dragging with a
    /// real mouse.
    ///
    /// Some systems send an emulated mouse press for each touch. An emulated press must not block
    /// the touch. This method treats the held button as emulated in either of these cases:
    ///
    /// - The mouse pointer has not moved since the press.
    /// - The mouse pointer is at the position of the touch.
    pub fn blocks_touch(&self, position: DVec2) -> bool {
        match self {
            Self::Mouse(_, pointer) if pointer.has_moved() && !self.is_stale() => {
                pointer.position().distance(position) > TAP_TOLERANCE_PIXELS
            }
            _ => false,
        }
    }

    fn is_stale(&self) -> bool {
        match self {
            Self::None => true,
            Self::Mouse(_, pointer)
            | Self::MouseElsewhere(_, pointer)
            | Self::OneFinger(_, pointer) => pointer.seconds_since_move() > STALE_SECONDS,
            Self::ManyFingers { seconds_since_move, .. } => *seconds_since_move > STALE_SECONDS,
        }
    }
}
