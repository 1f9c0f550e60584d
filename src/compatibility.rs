//! Rules that exist only so that released programs and stored files keep working.
//!
//! A new library would need none of them. They are collected here so that the rest of the code can
//! be read without knowing about earlier releases.

use glam::{DQuat, DVec3};

/// A field that `==` ignores.
///
/// Fields that were added after the first release use this wrapper, so that a value which was
/// stored without them still equals the same value created today. To detect whether a camera has
/// changed, use `Camera::is_identical_to`, which compares these fields too.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(crate) struct Uncompared<T>(pub T);

impl<T> PartialEq for Uncompared<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A pose's world up, and how reliable it is. The frame's Y axis is the world up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum WorldUp {
    /// The application stated the world up, or the pose came from a controller.
    Known(DQuat),
    /// The `up` argument of `Pose::look_at`, which may be a tilt instead. See [`is_probably_tilt`].
    Assumed(DQuat),
    /// The pose is tilted, and it was stored by a release that did not store the world up.
    #[cfg(feature = "serde")]
    Unknown,
}

impl WorldUp {
    #[inline]
    pub fn frame(self) -> Option<DQuat> {
        match self {
            Self::Known(frame) | Self::Assumed(frame) => Some(frame),
            #[cfg(feature = "serde")]
            Self::Unknown => None,
        }
    }

    /// Returns the world up of a pose that was stored with only its own `frame`.
    ///
    /// An untilted frame is the shortest rotation from +Y to the up axis, and such a rotation has
    /// no component about Y. Any other frame was tilted by a trackball.
    #[cfg(feature = "serde")]
    pub fn inferred_from(frame: DQuat) -> Self {
        const TOLERANCE: f64 = 1e-12;
        if frame.y.abs() < TOLERANCE { Self::Assumed(frame) } else { Self::Unknown }
    }
}

/// The facts about a controller that [`is_probably_tilt`] bases its guess on.
pub(crate) struct TiltEvidence {
    /// The up vector of the controller's current pose, which may be tilted.
    pub current_up: DVec3,
    pub is_trackball: bool,
    /// Whether the controller's camera has ever been tilted.
    pub has_been_tilted: bool,
}

/// Guesses whether the unit vector `up` is only a camera's tilt, and not a new world up.
///
/// Before poses had a separate world up, applications saved a view as its eye, target and
/// `Pose::up`, and restored it with `Pose::look_at`. After a trackball drag that `up` is tilted,
/// and it must not become the world up. The guess is never used for a [`WorldUp::Known`].
pub(crate) fn is_probably_tilt(up: DVec3, evidence: &TiltEvidence) -> bool {
    const TOLERANCE: f64 = 1e-9;
    // A world up is nearly always a coordinate axis.
    let is_off_axis = up.abs().max_element() < 1.0 - TOLERANCE;
    if up.abs_diff_eq(evidence.current_up, TOLERANCE) {
        evidence.is_trackball || is_off_axis
    } else {
        evidence.is_trackball && is_off_axis && evidence.has_been_tilted
    }
}

/// Returns whether a polar limit came from the map preset, and not from the application.
///
/// Early releases did not store `is_marked_as_custom`, so a limit that differs from the preset's
/// also counts as the application's.
pub(crate) fn is_preset_polar_limit(
    limit: (f64, f64),
    preset_limit: (f64, f64),
    is_marked_as_custom: bool,
) -> bool {
    !is_marked_as_custom && limit == preset_limit
}

/// Returns whether a zoom with `PanMode::Ground` may move the target off the ground, by `rise`
/// along the world up.
///
/// The first release let an orthographic zoom raise the target, and stored replays depend on that.
pub(crate) fn ground_zoom_may_leave_ground(is_orthographic: bool, rise: f64) -> bool {
    is_orthographic && rise >= 0.0
}

/// Serialises a field that the first stored form did not have.
///
/// A binary format may identify fields only by their order. In such a format the field is therefore
/// written as zero bytes, so that data from earlier releases stays readable.
#[cfg(feature = "serde")]
pub(crate) mod added_field {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(
        value: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            // The field is read as an `Option`, and formats such as RON require an explicit `Some`.
            serializer.serialize_some(value)
        } else {
            serializer.serialize_unit()
        }
    }

    pub fn deserialize<'a, T: Deserialize<'a> + Default, D: Deserializer<'a>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        deserialize_or(deserializer, T::default())
    }

    /// Reads the field, or returns `default` if the format did not store it.
    pub fn deserialize_or<'a, T: Deserialize<'a>, D: Deserializer<'a>>(
        deserializer: D,
        default: T,
    ) -> Result<T, D::Error> {
        if deserializer.is_human_readable() {
            // Inside a tagged enum or a flattened struct, serde reports every format as human
            // readable. Reading an `Option` also accepts the empty value of a binary format.
            Option::deserialize(deserializer).map(|value| value.unwrap_or(default))
        } else {
            <()>::deserialize(deserializer).map(|()| default)
        }
    }
}
