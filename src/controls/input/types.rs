//! Input, free of any window system.

use std::fmt;
use std::ops::BitOr;

use glam::DVec2;

/// One thing that the user did. Positions are logical pixels from the window's top left.
///
/// Input that holds NaN, an infinity or a position beyond a billion pixels is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input {
    /// A mouse button went down.
    Down {
        /// Which button.
        button: Button,
        /// Where the pointer is.
        position: DVec2,
        /// The modifier keys that are held.
        modifiers: Modifiers,
    },
    /// The pointer moved to this position.
    Move(DVec2),
    /// A mouse button went up.
    Up(Button),
    /// The wheel turned, or a trackpad scrolled.
    Wheel {
        /// How far. Positive zooms in.
        scroll: Scroll,
        /// Where the pointer is; `None` for where it last was.
        position: Option<DVec2>,
    },
    /// Two fingers moved over a trackpad. Unlike [`Scroll::Pixels`], it has both axes.
    Scroll {
        /// In logical pixels, the way that the content should go.
        delta: DVec2,
        /// The modifier keys that are held.
        modifiers: Modifiers,
        /// Where the pointer is; `None` for where it last was.
        position: Option<DVec2>,
    },
    /// Two fingers turned on a trackpad, by this many radians anticlockwise.
    Twist(f64),
    /// A trackpad was tapped twice, with the pointer here. Taps on a screen come as touches.
    DoubleTap(DVec2),
    /// A trackpad was pinched.
    Pinch {
        /// The change since the last event. Above 1 zooms in.
        scale: f64,
        /// Where the pointer is; `None` for where it last was.
        position: Option<DVec2>,
    },
    /// A finger touched, moved on or left the screen.
    Touch {
        /// Tells the fingers apart.
        id: u64,
        /// What it did.
        phase: TouchPhase,
        /// Where it is.
        position: DVec2,
    },
    /// A key went down.
    Key {
        /// Which key.
        key: Key,
        /// The modifier keys that are held.
        modifiers: Modifiers,
        /// Whether this is a held key repeating. Steps repeat; switches do not.
        repeat: bool,
    },
    /// The window has this size now. An empty size is ignored.
    Resize(DVec2),
    /// The window lost focus, so releases may never arrive.
    Blur,
}

impl Input {
    /// Where it happened, for the kinds of input that say.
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
    /// The wheel, pressed.
    Middle,
    /// The secondary button.
    Right,
}

/// An amount of scrolling.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scroll {
    /// Clicks of a wheel, or fractions of one.
    Notches(f64),
    /// Logical pixels on a trackpad. 100 make a notch.
    Pixels(f64),
}

/// A moment in the life of a touch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TouchPhase {
    /// The finger came down.
    Start,
    /// It moved.
    Move,
    /// It lifted.
    End,
    /// The system took the touch away.
    Cancel,
}

/// A key, by what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Key {
    /// A key that types this character. Letter case is ignored; the space bar is `' '`.
    Character(char),
    /// The left arrow.
    ArrowLeft,
    /// The right arrow.
    ArrowRight,
    /// The up arrow.
    ArrowUp,
    /// The down arrow.
    ArrowDown,
    /// Home.
    Home,
    /// End.
    End,
    /// Page Up.
    PageUp,
    /// Page Down.
    PageDown,
    /// Escape.
    Escape,
    /// F1 to F12, by number.
    Function(u8),
}

impl Key {
    pub(super) fn lower_case(self) -> Self {
        match self {
            // Only İ has a lower case of two characters, and the first of them is the letter.
            Self::Character(typed) => Self::Character(typed.to_lowercase().next().unwrap_or(typed)),
            named => named,
        }
    }
}

impl fmt::Display for Key {
    /// The key's label, for a help text.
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

/// A set of modifier keys. Join them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "Vec<super::stored::Modifier>", into = "Vec<super::stored::Modifier>")
)]
pub struct Modifiers(u8);

impl Modifiers {
    /// No modifier.
    pub const NONE: Self = Self(0);
    /// Shift.
    pub const SHIFT: Self = Self(1);
    /// Ctrl.
    pub const CTRL: Self = Self(2);
    /// Cmd on macOS, and the logo key elsewhere. It also satisfies a binding that asks for Ctrl.
    pub const META: Self = Self(4);
    /// Alt, or Option.
    pub const ALT: Self = Self(8);

    /// Whether all of `other` are in this set.
    pub fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// The set of those that are held.
    #[cfg(any(feature = "winit", feature = "egui"))]
    pub(super) fn of(shift: bool, ctrl: bool, meta: bool, alt: bool) -> Self {
        Self(u8::from(shift) | u8::from(ctrl) << 1 | u8::from(meta) << 2 | u8::from(alt) << 3)
    }

    pub(super) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(super) fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub(super) fn meta_as_ctrl(self) -> Self {
        if self.contains(Self::META) { self.without(Self::META) | Self::CTRL } else { self }
    }
}

impl BitOr for Modifiers {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
