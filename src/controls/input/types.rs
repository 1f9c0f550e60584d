//! Input events that do not depend on any window system.

use std::fmt;
use std::ops::BitOr;

use glam::DVec2;

/// One input event, for [`Controller::handle`](crate::controls::Controller::handle).
///
/// Positions are in logical pixels from the top left corner of the window, with y pointing down.
/// The controller ignores an input that contains NaN, an infinity or a position beyond 10⁹ pixels.
/// The only exception is the end of a touch, whose position is not used.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input {
    /// A mouse button was pressed.
    Down {
        /// The button that was pressed.
        button: Button,
        /// The position of the pointer.
        position: DVec2,
        /// The modifier keys that are held.
        modifiers: Modifiers,
    },
    /// The pointer moved to this position.
    Move(DVec2),
    /// A mouse button was released.
    Up(Button),
    /// The mouse wheel was turned, or a trackpad was scrolled vertically.
    Wheel {
        /// The amount of scrolling. A positive amount zooms in.
        scroll: Scroll,
        /// The position of the pointer, or `None` to use its last known position.
        position: Option<DVec2>,
    },
    /// Two fingers scrolled on a trackpad. This event has a horizontal and a vertical distance,
    /// whereas a [`Wheel`](Self::Wheel) event has only a vertical one.
    Scroll {
        /// The distance by which the content should move, in logical pixels.
        delta: DVec2,
        /// The modifier keys that are held.
        modifiers: Modifiers,
        /// The position of the pointer, or `None` to use its last known position.
        position: Option<DVec2>,
    },
    /// Two fingers rotated on a trackpad, by this many radians anticlockwise.
    Twist(f64),
    /// A trackpad was tapped twice while the pointer was at this position. For a touch screen, use
    /// [`Self::Touch`] instead.
    DoubleTap(DVec2),
    /// Two fingers pinched on a trackpad.
    Pinch {
        /// The magnification since the previous event. A value above 1 zooms in.
        scale: f64,
        /// The position of the pointer, or `None` to use its last known position.
        position: Option<DVec2>,
    },
    /// A finger touched the screen, moved on it, or left it.
    Touch {
        /// A number that identifies the finger until it is lifted.
        id: u64,
        /// What the finger did.
        phase: TouchPhase,
        /// The position of the finger.
        position: DVec2,
    },
    /// A key was pressed.
    Key {
        /// The key that was pressed.
        key: Key,
        /// The modifier keys that are held.
        modifiers: Modifiers,
        /// Whether this is an automatic repeat of a held key. Only keys that orbit, pan or zoom
        /// act on repeats.
        repeat: bool,
    },
    /// The window now has this size, in logical pixels. A width or height of 0 is ignored.
    Resize(DVec2),
    /// The window lost the keyboard focus. This ends any drag, because the event that releases the
    /// drag may never arrive.
    Blur,
}

impl Input {
    /// Returns the position of the pointer or the finger, if this input contains one.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// assert_eq!(Input::Move(dvec2(3.0, 4.0)).position(), Some(dvec2(3.0, 4.0)));
    /// assert_eq!(Input::Up(Button::Left).position(), None);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn position(&self) -> Option<DVec2> {
        match *self {
            Self::Down { position, .. }
            | Self::Move(position)
            | Self::DoubleTap(position)
            | Self::Touch { position, .. } => Some(position),
            Self::Wheel { position, .. }
            | Self::Pinch { position, .. }
            | Self::Scroll { position, .. } => position,
            _ => None,
        }
    }
}

/// A mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Button {
    /// The primary button.
    Left,
    /// The middle button, which is usually the wheel.
    Middle,
    /// The secondary button.
    Right,
}

/// An amount of vertical scrolling.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scroll {
    /// A number of steps of a mouse wheel. It may be fractional.
    Notches(f64),
    /// A distance on a trackpad, in logical pixels. Scrolling by 100 pixels zooms as much as one
    /// notch (step) of a mouse wheel.
    Pixels(f64),
}

/// The stage of a touch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TouchPhase {
    /// The finger touched the screen.
    Start,
    /// The finger moved.
    Move,
    /// The finger was lifted.
    End,
    /// The system cancelled the touch.
    Cancel,
}

/// A key, identified by its meaning and not by its position on the keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Key {
    /// The key that types this character. Letter case is ignored, and the space bar is `' '`.
    Character(char),
    /// The left arrow key.
    ArrowLeft,
    /// The right arrow key.
    ArrowRight,
    /// The up arrow key.
    ArrowUp,
    /// The down arrow key.
    ArrowDown,
    /// The Home key.
    Home,
    /// The End key.
    End,
    /// The Page Up key.
    PageUp,
    /// The Page Down key.
    PageDown,
    /// The Escape key.
    Escape,
    /// The function key with this number, from 1 to 12.
    Function(u8),
}

impl Key {
    pub(in crate::controls) fn to_lowercase(self) -> Self {
        match self {
            // `char::to_lowercase` returns a single character for every input except İ (U+0130).
            // For İ, it returns an i and a combining dot. Only the i is kept.
            Self::Character(typed) => Self::Character(typed.to_lowercase().next().unwrap_or(typed)),
            named => named,
        }
    }
}

impl fmt::Display for Key {
    /// Writes the key's label, for example for a help text.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Character(' ') => f.write_str("Space"),
            Self::Character(character) => write!(f, "{}", character.to_uppercase()),
            Self::ArrowLeft => f.write_str("Left"),
            Self::ArrowRight => f.write_str("Right"),
            Self::ArrowUp => f.write_str("Up"),
            Self::ArrowDown => f.write_str("Down"),
            Self::Escape => f.write_str("Esc"),
            Self::Function(number) => write!(f, "F{number}"),
            named => write!(f, "{named:?}"),
        }
    }
}

/// A set of modifier keys. Combine sets with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(
        from = "Vec<crate::controls::stored::Modifier>",
        into = "Vec<crate::controls::stored::Modifier>"
    )
)]
pub struct Modifiers(u8);

impl Modifiers {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// The Shift key.
    pub const SHIFT: Self = Self(1);
    /// The Ctrl key.
    pub const CTRL: Self = Self(2);
    /// The Cmd key on macOS, and the logo key elsewhere. Holding this key also matches bindings
    /// that require Ctrl.
    pub const META: Self = Self(4);
    /// The Alt key, which is called Option on macOS.
    pub const ALT: Self = Self(8);

    /// Returns whether every key of `other` is in this set.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let held = Modifiers::SHIFT | Modifiers::ALT;
    /// assert!(held.contains(Modifiers::ALT));
    /// assert!(!held.contains(Modifiers::ALT | Modifiers::CTRL));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Returns this set with the keys of `other` added if `is_held` is true. Otherwise returns this
    /// set unchanged.
    #[cfg(any(feature = "winit", feature = "egui"))]
    pub(in crate::controls) fn with(self, other: Self, is_held: bool) -> Self {
        if is_held { self | other } else { self }
    }

    pub(super) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(super) fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub(super) fn with_meta_as_ctrl(self) -> Self {
        if self.contains(Self::META) { self.without(Self::META) | Self::CTRL } else { self }
    }
}

impl BitOr for Modifiers {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
