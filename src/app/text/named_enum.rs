//! The words by which files, reports and buttons name a value.

use glam::DVec3;
use orbitlens::camera::{Projection, Side};
use orbitlens::controls::{Axes, Drag, PanMode, Preset, RotateMode};

use super::suggestion;

pub const AXES: [(&str, DVec3); 3] = [("x", DVec3::X), ("y", DVec3::Y), ("z", DVec3::Z)];

pub trait NamedEnum: Copy + PartialEq {
    /// Where several words mean the same, all are read and the first is written.
    fn variants() -> Vec<(&'static str, Self)>;

    fn name(self) -> &'static str {
        let found = Self::variants().into_iter().find(|(_, value)| *value == self);
        found.map_or("", |(word, _)| word)
    }
}

/// The meaning of a word in any letter case, or else a suggestion.
pub fn find_by_name<T: Copy>(words: &[(&str, T)], word: &str) -> Result<T, String> {
    let found = words.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim()));
    let names = || words.iter().map(|(name, _)| *name).collect::<Vec<_>>();
    found.map(|(_, value)| *value).ok_or_else(|| suggestion(word, &names()))
}

/// Gives an enum its words. With `enum` before the name, it declares the enum too, and variants
/// that have no word may follow a `;`.
macro_rules! named_enum {
    ($(#[$about:meta])* enum $name:ident { $($variant:ident: $word:literal),* $(,)? $(; $($unnamed:ident),*)? }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name { $($variant,)* $($($unnamed,)*)? }
        named_enum! { $name { $($variant: $word),* } }
    };
    ($name:ident { $($variant:ident: $word:literal),* $(,)? }) => {
        impl $crate::text::NamedEnum for $name {
            fn variants() -> Vec<(&'static str, Self)> {
                vec![$(($word, Self::$variant)),*]
            }
        }
    };
}
pub(crate) use named_enum;

named_enum! { Projection {
    Perspective: "perspective", Orthographic: "orthographic", Orthographic: "ortho", Perspective: "persp",
} }
named_enum! { Side { Left: "left", Right: "right", Bottom: "bottom", Top: "top", Near: "near", Far: "far" } }
named_enum! { RotateMode { Orbit: "orbit", Trackball: "trackball" } }
named_enum! { PanMode { Screen: "screen", Ground: "ground", Grab: "grab" } }
named_enum! { Axes { Both: "xy", X: "x", Y: "y", None: "none" } }
named_enum! { Drag { Zoom: "zoom", Orbit: "orbit", Pan: "pan" } }

impl NamedEnum for Preset {
    fn variants() -> Vec<(&'static str, Self)> {
        Self::ALL.iter().map(|preset| (preset.name(), *preset)).collect()
    }
}
