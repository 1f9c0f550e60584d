//! The built-in names, which every formula in a lesson can use without defining them.
//!
//! There are three kinds. A [`Quantity`] is a number that a slider can change, such as `near`. A
//! [`Switch`] is an on/off setting, such as `reversed_z`. A [`Property`] is a value that is
//! computed from the camera or the scene, such as `eye` or `P`.

use std::sync::LazyLock;

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::quantity::Quantity;
use super::switch::Switch;
use crate::formula::Value;
use crate::text::{NamedEnum, named_enum};

named_enum! {
    /// A read-only value of the camera or the scene. `docs/lesson-file.md` describes each one.
    enum Property {
        Eye: "eye",
        Target: "target",
        Up: "up",
        Hit: "hit",
        LocalPoint: "point",
        WorldPoint: "world",
        WindowSize: "window",
        Pixel: "pixel",
        VisibleCount: "visible",
        ObjectCount: "objects",
        Floor: "floor",
        DrawnFar: "reach",
        DepthResolution: "gap",
        Answered: "answered",
        Identity: "I",
        Model: "M",
        View: "V",
        Projection: "P",
        Frame: "Frame",
        Level: "Level",
        Squash: "Squash",
        ShortenedProjection: "Shortened",
    }
}

/// The meaning of a built-in name.
#[derive(Clone, Copy, PartialEq)]
pub enum BuiltIn {
    Quantity(Quantity),
    Switch(Switch),
    Property(Property),
}

static BUILT_INS: LazyLock<Vec<(&str, BuiltIn)>> = LazyLock::new(|| {
    let mut built_ins = Vec::new();
    for (name, property) in Property::variants() {
        built_ins.push((name, BuiltIn::Property(property)));
    }
    for (name, quantity) in Quantity::variants() {
        built_ins.push((name, BuiltIn::Quantity(quantity)));
    }
    for (name, switch) in Switch::variants() {
        built_ins.push((name, BuiltIn::Switch(switch)));
    }
    built_ins
});

impl BuiltIn {
    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        BUILT_INS.iter().map(|(name, _)| *name)
    }

    /// Looks up a name. Names are case-sensitive, as they are in mathematics.
    pub fn find(name: &str) -> Option<Self> {
        let (_, built_in) = BUILT_INS.iter().find(|(known, _)| *known == name)?;
        Some(*built_in)
    }

    /// Returns an arbitrary value of the right type, for checking formulas while a file is loaded.
    pub fn placeholder(self) -> Value {
        use Property::*;
        let Self::Property(property) = self else { return Value::Number(1.0) };
        match property {
            VisibleCount | ObjectCount | Floor | DrawnFar | DepthResolution | Answered => {
                Value::Number(1.0)
            }
            WindowSize | Pixel => DVec2::ONE.into(),
            Eye | Target | Up | Hit => DVec3::ONE.into(),
            LocalPoint | WorldPoint => DVec4::ONE.into(),
            Identity | Model | View | Projection | Frame | Level | Squash | ShortenedProjection => {
                DMat4::IDENTITY.into()
            }
        }
    }
}
