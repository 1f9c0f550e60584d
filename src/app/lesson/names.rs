//! The names that every formula may use: what the camera and the scene are at this moment.

use std::sync::LazyLock;

use anyhow::{Result, anyhow};
use glam::{DMat4, DVec2, DVec3, DVec4};

use super::slider::Quantity;
use super::step::Switch;
use crate::formula::{Function, Symbol, Value};
use crate::text::{NamedEnum, excerpt, named_enum, nearest};

named_enum! {
    /// What can only be read, where a quantity or a switch can also be set.
    enum Fact {
        Eye: "eye", Target: "target", Up: "up", Hit: "hit", Point: "point", World: "world",
        Window: "window", Pixel: "pixel", Visible: "visible", Objects: "objects", Floor: "floor",
        Reach: "reach", Gap: "gap", Identity: "I", Model: "M", View: "V", Projection: "P",
        Frame: "Frame", Level: "Level", Squash: "Squash", Shortened: "Shortened",
    }
}

/// A name that has a value with no symbol to define it.
#[derive(Clone, Copy)]
pub enum BuiltIn {
    Quantity(Quantity),
    Switch(Switch),
    Fact(Fact),
}

static NAMES: LazyLock<Vec<(&str, BuiltIn)>> = LazyLock::new(|| {
    let facts = Fact::variants().into_iter().map(|(word, it)| (word, BuiltIn::Fact(it)));
    let quantities =
        Quantity::variants().into_iter().map(|(word, it)| (word, BuiltIn::Quantity(it)));
    let switches = Switch::variants().into_iter().map(|(word, it)| (word, BuiltIn::Switch(it)));
    facts.chain(quantities).chain(switches).collect()
});

impl BuiltIn {
    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        NAMES.iter().map(|(word, _)| *word)
    }

    /// Letter case counts, as it does in maths. `symbols` are only for the remedy.
    pub fn named(name: &str, symbols: &[Symbol]) -> Result<Self> {
        let found = NAMES.iter().find(|(word, _)| *word == name).map(|(_, given)| *given);
        found.ok_or_else(|| {
            let defined = symbols.iter().filter(|symbol| symbol.definition.is_some());
            let known = defined.map(|symbol| &*symbol.name).chain(Self::names());
            anyhow!("`{}` has no value; {}", excerpt(name), remedy(name, known.collect()))
        })
    }

    /// A value of its shape, with which a file's formulas are checked as it is read.
    pub fn stand_in(self) -> Value {
        use Fact::*;
        match self {
            Self::Fact(Eye | Target | Up | Hit) => DVec3::ONE.into(),
            Self::Fact(Point | World) => DVec4::ONE.into(),
            Self::Fact(Window | Pixel) => DVec2::ONE.into(),
            Self::Fact(
                Identity | Model | View | Projection | Frame | Level | Squash | Shortened,
            ) => DMat4::IDENTITY.into(),
            Self::Fact(Visible | Objects | Floor | Reach | Gap)
            | Self::Quantity(_)
            | Self::Switch(_) => 1.0.into(),
        }
    }
}

fn remedy(name: &str, known: Vec<&str>) -> String {
    let letters: Vec<String> = name.chars().map(String::from).collect();
    // Between short names, one letter is the whole difference.
    let long: Vec<&str> = known.iter().copied().filter(|it| it.len().min(name.len()) > 2).collect();
    if Function::variants().iter().any(|(word, _)| *word == name) {
        format!("it is a function, so write {name}(…)")
    } else if letters.iter().all(|letter| known.contains(&&**letter)) {
        format!("for a product, write `{}`", excerpt(&letters.join(" ")))
    } else if let Some(near) = nearest(name, &long) {
        format!("define it under `symbols`, or did you mean `{near}`?")
    } else {
        "define it under `symbols`; docs/lesson-file.md lists the names and functions".to_owned()
    }
}
