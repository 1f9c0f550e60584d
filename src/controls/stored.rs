//! The serde representation of limits, modifiers and bindings.
//!
//! Some formats cannot store infinity or null. This representation never uses infinity and never
//! needs null to express a setting, so it works with every format.

use serde::{Deserialize, Serialize};

use super::input::Modifiers;
use super::limits::Limits;
use crate::camera::{Aabb, CameraError};
use crate::compatibility::{Uncompared, added_field};

/// The serialised form of `Limits`.
///
/// Formats such as RON can store the name of a struct, and existing files may contain the name
/// `LimitKeys`. serde must therefore keep using that name.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename = "LimitKeys")]
pub(super) struct StoredLimits {
    distance: Option<Range>,
    zoom: Option<Range>,
    polar: Option<(f64, f64)>,
    azimuth: Option<(f64, f64)>,
    max_pan: Option<f64>,
    floor: Option<f64>,
    target_box: Option<Aabb>,
    #[serde(with = "added_field")]
    own_polar: bool,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Range {
    min: f64,
    /// `None` if the range has no upper bound.
    max: Option<f64>,
}

impl From<Limits> for StoredLimits {
    fn from(limits: Limits) -> Self {
        let range = |(min, max): (f64, f64)| Range { min, max: max.is_finite().then_some(max) };
        Self {
            distance: limits.distance().map(range),
            zoom: limits.zoom().map(range),
            polar: limits.polar(),
            azimuth: limits.azimuth(),
            max_pan: limits.max_pan(),
            floor: limits.floor(),
            target_box: limits.target_box(),
            own_polar: limits.has_custom_polar.0,
        }
    }
}

impl TryFrom<StoredLimits> for Limits {
    type Error = CameraError;

    fn try_from(stored: StoredLimits) -> Result<Self, CameraError> {
        let mut limits = Self::default();
        if let Some(Range { min, max }) = stored.distance {
            limits = limits.with_distance(min, max.unwrap_or(f64::INFINITY))?;
        }
        if let Some(Range { min, max }) = stored.zoom {
            limits = limits.with_zoom(min, max.unwrap_or(f64::INFINITY))?;
        }
        if let Some((min, max)) = stored.polar {
            limits = limits.with_polar(min, max)?;
            limits.has_custom_polar = Uncompared(stored.own_polar);
        }
        if let Some((from, to)) = stored.azimuth {
            limits = limits.with_azimuth(from, to)?;
        }
        if let Some(radius) = stored.max_pan {
            limits = limits.with_max_pan(radius)?;
        }
        if let Some(height) = stored.floor {
            limits = limits.with_floor(height)?;
        }
        if let Some(bounds) = stored.target_box {
            limits = limits.with_target_box(bounds)?;
        }
        Ok(limits)
    }
}

/// One modifier key. A set of [`Modifiers`] is stored as a list of these.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Modifier {
    Shift,
    Ctrl,
    Meta,
    Alt,
}

impl Modifier {
    const ALL: [Self; 4] = [Self::Shift, Self::Ctrl, Self::Meta, Self::Alt];

    fn flag(self) -> Modifiers {
        match self {
            Self::Shift => Modifiers::SHIFT,
            Self::Ctrl => Modifiers::CTRL,
            Self::Meta => Modifiers::META,
            Self::Alt => Modifiers::ALT,
        }
    }
}

impl From<Modifiers> for Vec<Modifier> {
    fn from(modifiers: Modifiers) -> Self {
        Modifier::ALL.into_iter().filter(|modifier| modifiers.contains(modifier.flag())).collect()
    }
}

impl From<Vec<Modifier>> for Modifiers {
    fn from(list: Vec<Modifier>) -> Self {
        list.into_iter().fold(Self::NONE, |modifiers, modifier| modifiers | modifier.flag())
    }
}

/// Stores an optional drag or button as its lower-case name, or as `"none"`.
///
/// `None` means that the user has removed the binding. TOML has no null, so it would omit a field
/// that is `None`. Reading the file would then wrongly restore the default binding.
pub(super) mod name_or_none {
    use std::fmt::Debug;

    use serde::de::IntoDeserializer;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<T: Debug, S: Serializer>(
        value: &Option<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        match value {
            Some(variant) => serializer.serialize_str(&format!("{variant:?}").to_lowercase()),
            None => serializer.serialize_str("none"),
        }
    }

    pub fn deserialize<'a, T: Deserialize<'a>, D: Deserializer<'a>>(
        deserializer: D,
    ) -> Result<Option<T>, D::Error> {
        let name = String::deserialize(deserializer)?;
        if name == "none" { Ok(None) } else { T::deserialize(name.into_deserializer()).map(Some) }
    }
}

/// Stores `Settings::invert_axes`. Data from earlier releases does not contain this field, so the
/// module uses `added_field` to keep such data readable. If the field was not stored, its value is
/// `Axes::None`.
pub(super) mod invert_axes {
    use serde::Deserializer;

    use crate::compatibility::added_field;
    pub use crate::compatibility::added_field::serialize;
    use crate::controls::Axes;

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Axes, D::Error> {
        added_field::deserialize_or(deserializer, Axes::None)
    }
}
