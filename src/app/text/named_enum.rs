//! Names for enum variants, as they appear in files, reports and buttons.

use glam::DVec3;
use orbitlens::camera::{Projection, Side};
use orbitlens::controls::{Axes, Drag, PanMode, Preset, RotateMode};

use super::messages::suggestion;

/// The coordinate axes and their names.
pub const AXES: [(&str, DVec3); 3] = [("x", DVec3::X), ("y", DVec3::Y), ("z", DVec3::Z)];

/// An enum whose variants have names. Implement it with the `named_enum!` macro.
pub trait NamedEnum: Copy + PartialEq {
    /// Returns every name with its variant. A variant may be listed under several names.
    fn variants() -> Vec<(&'static str, Self)>;

    /// Returns the first name of this variant, or an empty string if it has no name.
    fn name(self) -> &'static str {
        let entry = Self::variants().into_iter().find(|(_, variant)| *variant == self);
        entry.map_or("", |(name, _)| name)
    }
}

/// Looks up a name in a list of choices, ignoring letter case and surrounding white space.
///
/// If the name is unknown, the error suggests what to write instead.
pub fn find_by_name<T: Copy>(choices: &[(&str, T)], name: &str) -> Result<T, String> {
    for (known_name, value) in choices {
        if known_name.eq_ignore_ascii_case(name.trim()) {
            return Ok(*value);
        }
    }
    let known_names: Vec<&str> = choices.iter().map(|(known_name, _)| *known_name).collect();
    Err(suggestion(name, &known_names))
}

/// Implements [`NamedEnum`] from a list of `Variant: "name"` pairs.
///
/// If the input starts with `enum`, the macro also declares the enum. Variants without a name may
/// then be listed after a semicolon.
macro_rules! named_enum {
    (
        $(#[$attribute:meta])*
        enum $type:ident {
            $($(#[$variant_attribute:meta])* $variant:ident: $name:literal),* $(,)?
            $(; $($(#[$unnamed_attribute:meta])* $unnamed:ident),* $(,)?)?
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $type {
            $($(#[$variant_attribute])* $variant,)*
            $($($(#[$unnamed_attribute])* $unnamed,)*)?
        }
        named_enum! { $type { $($variant: $name),* } }
    };
    ($type:ident { $($variant:ident: $name:literal),* $(,)? }) => {
        impl $crate::text::NamedEnum for $type {
            fn variants() -> Vec<(&'static str, Self)> {
                vec![$(($name, Self::$variant)),*]
            }
        }
    };
}
pub(crate) use named_enum;

named_enum! {
    Projection {
        Perspective: "perspective",
        Orthographic: "orthographic",
        Orthographic: "ortho",
        Perspective: "persp",
    }
}

named_enum! {
    Side { Left: "left", Right: "right", Bottom: "bottom", Top: "top", Near: "near", Far: "far" }
}

named_enum! { RotateMode { Orbit: "orbit", Trackball: "trackball" } }

named_enum! { PanMode { Screen: "screen", Ground: "ground", Grab: "grab" } }

named_enum! { Axes { Both: "xy", X: "x", Y: "y", None: "none" } }

named_enum! { Drag { Zoom: "zoom", Orbit: "orbit", Pan: "pan" } }

impl NamedEnum for Preset {
    fn variants() -> Vec<(&'static str, Self)> {
        Self::ALL.iter().map(|preset| (preset.name(), *preset)).collect()
    }
}
