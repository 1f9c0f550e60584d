//! Limits and bindings as serde stores them. No value that matters is infinite or null, so any
//! format can hold them.

use serde::{Deserialize, Serialize};

use super::{Limits, Modifiers};
use crate::camera::stored::added;
use crate::camera::{Aabb, CameraError, Uncompared};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct LimitKeys {
    distance: Option<Range>,
    zoom: Option<Range>,
    polar: Option<(f64, f64)>,
    azimuth: Option<(f64, f64)>,
    max_pan: Option<f64>,
    floor: Option<f64>,
    target_box: Option<Aabb>,
    #[serde(with = "added")]
    own_polar: bool,
}

/// Without `max` it has no end.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Range {
    min: f64,
    max: Option<f64>,
}

impl From<Limits> for LimitKeys {
    fn from(limits: Limits) -> Self {
        let Limits { distance, zoom, polar, azimuth, max_pan, floor, target_box, own_polar } =
            limits;
        let range = |(min, max): (f64, f64)| Range { min, max: max.is_finite().then_some(max) };
        Self {
            distance: distance.map(range),
            zoom: zoom.map(range),
            polar,
            azimuth,
            max_pan,
            floor,
            target_box,
            own_polar: own_polar.0,
        }
    }
}

impl TryFrom<LimitKeys> for Limits {
    type Error = CameraError;

    fn try_from(keys: LimitKeys) -> Result<Self, CameraError> {
        let end = |range: &Range| range.max.unwrap_or(f64::INFINITY);
        let mut limits = Self::default();
        if let Some(range) = keys.distance {
            limits = limits.with_distance(range.min, end(&range))?;
        }
        if let Some(range) = keys.zoom {
            limits = limits.with_zoom(range.min, end(&range))?;
        }
        if let Some((min, max)) = keys.polar {
            limits = limits.with_polar(min, max)?;
            limits.own_polar = Uncompared(keys.own_polar);
        }
        if let Some((from, to)) = keys.azimuth {
            limits = limits.with_azimuth(from, to)?;
        }
        if let Some(radius) = keys.max_pan {
            limits = limits.with_max_pan(radius)?;
        }
        if let Some(height) = keys.floor {
            limits = limits.with_floor(height)?;
        }
        if let Some(room) = keys.target_box {
            limits = limits.with_target_box(room)?;
        }
        Ok(limits)
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Modifier {
    Shift,
    Ctrl,
    Meta,
    Alt,
}

impl Modifier {
    fn set(self) -> Modifiers {
        [Modifiers::SHIFT, Modifiers::CTRL, Modifiers::META, Modifiers::ALT][self as usize]
    }
}

impl From<Modifiers> for Vec<Modifier> {
    fn from(held: Modifiers) -> Self {
        let all = [Modifier::Shift, Modifier::Ctrl, Modifier::Meta, Modifier::Alt];
        all.into_iter().filter(|one| held.contains(one.set())).collect()
    }
}

impl From<Vec<Modifier>> for Modifiers {
    fn from(list: Vec<Modifier>) -> Self {
        list.into_iter().fold(Self::NONE, |held, one| held | one.set())
    }
}

/// A drag or a button as a word, or `"none"`. TOML would leave a null out, and the default that
/// came back in its place would undo the user's choice.
pub(super) mod word {
    use std::fmt::Debug;

    use serde::de::IntoDeserializer;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<T: Debug, S: Serializer>(
        value: &Option<T>,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        out.serialize_str(
            &value.as_ref().map_or("none".into(), |one| format!("{one:?}").to_lowercase()),
        )
    }

    pub fn deserialize<'a, T: Deserialize<'a>, D: Deserializer<'a>>(
        input: D,
    ) -> Result<Option<T>, D::Error> {
        let word = String::deserialize(input)?;
        (word != "none").then(|| T::deserialize(word.into_deserializer())).transpose()
    }
}

/// A key added since the first form, whose default is not its type's.
pub(super) mod added_axes {
    use serde::Deserializer;

    use crate::camera::stored::added;
    pub use crate::camera::stored::added::serialize;
    use crate::controls::Axes;

    pub fn deserialize<'a, D: Deserializer<'a>>(input: D) -> Result<Axes, D::Error> {
        added::deserialize_or(input, Axes::None)
    }
}
