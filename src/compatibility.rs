//! Rules that exist only so that released programs and stored files keep working.
//!
//! A new library would need none of them. They are collected here so that the rest of the code can
//! be read without knowing about earlier releases.

use glam::{DQuat, DVec3};

/// A field that `==` ignores.
///
/// Fields that were added after the first release use this wrapper. Suppose that an earlier release
/// saved a struct without these fields, and the current release loads it. The loaded struct must
/// still equal a new struct that was created with the same arguments.
///
/// To detect whether a camera has changed, use `Camera::is_identical_to`, which compares these
/// fields too.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(crate) struct Uncompared<T>(pub T);

impl<T> PartialEq for Uncompared<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A pose's world up (the vertical direction of the scene). The variant says how reliable that
/// direction is. The quaternion in a variant rotates +Y to the world up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum WorldUp {
    /// The application stated the world up, or the pose came from a controller.
    Known(DQuat),
    /// The world up is assumed to be the `up` argument of `Pose::look_at`. That argument may
    /// instead be the up direction of a tilted (rolled) camera. See [`is_probably_tilt`].
    Assumed(DQuat),
    /// The pose is tilted (rolled), and it was stored by a release that did not store the world up.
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

    /// Infers the world up of a pose that was stored without a world up. `frame` is the rotation of
    /// the coordinate frame in which the pose's angles are measured.
    ///
    /// If the pose is not tilted (rolled), `frame` is the shortest rotation from +Y to the world
    /// up. The axis of that rotation is perpendicular to Y, so the quaternion's `y` component is 0.
    /// Any other `y` means that a trackball drag has rotated the frame. The world up is then
    /// unknown.
    #[cfg(feature = "serde")]
    pub fn inferred_from(frame: DQuat) -> Self {
        const TOLERANCE: f64 = 1e-12;
        if frame.y.abs() < TOLERANCE { Self::Assumed(frame) } else { Self::Unknown }
    }
}

/// The facts about a controller that [`is_probably_tilt`] uses to make its guess.
pub(crate) struct TiltEvidence {
    /// The up vector of the controller's current pose. It differs from the world up if the pose is
    /// tilted (rolled).
    pub current_up: DVec3,
    pub is_trackball: bool,
    /// Whether the controller's camera has ever been tilted (rolled).
    pub has_been_tilted: bool,
}

/// Guesses whether the unit vector `up` is just the up direction of a tilted (rolled) camera,
/// rather than a new up direction for the world.
///
/// In early releases, a pose had no separate world up. Applications saved a view as its eye, its
/// target and `Pose::up`, and restored the view with `Pose::look_at`. If the view was saved after a
/// trackball drag, the saved `up` is tilted. Such an `up` must not become the world up.
///
/// This guess is never used for a [`WorldUp::Known`].
pub(crate) fn is_probably_tilt(up: DVec3, evidence: &TiltEvidence) -> bool {
    const TOLERANCE: f64 = 1e-9;
    // A world up is nearly always along a coordinate axis, so any other direction suggests a tilt.
    let is_off_axis = up.abs().max_element() < 1.0 - TOLERANCE;
    if up.abs_diff_eq(evidence.current_up, TOLERANCE) {
        evidence.is_trackball || is_off_axis
    } else {
        evidence.is_trackball && is_off_axis && evidence.has_been_tilted
    }
}

/// Returns whether the map preset, rather than the application, set this `limit` on the polar
/// angle.
///
/// The flag `is_marked_as_custom` is true if the application set the limit. Early releases did not
/// store this flag, so the flag alone is not enough. A `limit` that differs from `preset_limit`
/// also counts as set by the application.
pub(crate) fn is_preset_polar_limit(
    limit: (f64, f64),
    preset_limit: (f64, f64),
    is_marked_as_custom: bool,
) -> bool {
    !is_marked_as_custom && limit == preset_limit
}

/// Returns whether a zoom with `PanMode::Ground` may move the target off the ground. `rise` is how
/// far the zoom would move the target along the world up.
///
/// In the first release, an orthographic zoom could raise the target above the ground. Stored
/// replays depend on that behaviour, so it is kept.
pub(crate) fn ground_zoom_may_leave_ground(is_orthographic: bool, rise: f64) -> bool {
    is_orthographic && rise >= 0.0
}

/// Serialises a field that was not in the first version of the stored format.
///
/// Some binary formats identify fields only by their order. In such a format, an extra field would
/// make data from earlier releases unreadable. So binary formats get the unit value `()` instead of
/// the field's value, because `()` takes no bytes.
#[cfg(feature = "serde")]
pub(crate) mod added_field {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(
        value: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            // `deserialize_or` reads the field as an `Option`. Formats such as RON can read an
            // `Option` only if the value was written with an explicit `Some`.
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
            // Binary data can reach this branch too. Inside a tagged enum or a flattened struct,
            // serde reports every format as human-readable.
            //
            // For a binary format, our serializer writes `()` in place of the field's value. So
            // read the field as an `Option`. A real value becomes `Some`. `()` becomes `None`, and
            // we return the default.
            Option::deserialize(deserializer).map(|value| value.unwrap_or(default))
        } else {
            <()>::deserialize(deserializer).map(|()| default)
        }
    }
}
