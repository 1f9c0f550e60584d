//! The things that an input can be bound to.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::DVec2;

use crate::camera::Projection;

/// The camera movement that a drag controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Drag {
    /// Rotates the camera around the target.
    #[doc(alias = "rotate", alias = "tumble")]
    Orbit,
    /// Translates the camera and its target together.
    #[doc(alias = "truck")]
    Pan,
    /// Zooms in when the pointer moves up. If the binding includes Alt, it also zooms in when the
    /// pointer moves right, as in Maya.
    #[doc(alias = "dolly")]
    Zoom,
}

/// A standard view along a coordinate axis.
///
/// The axes below are for a world up of +Y, and they rotate with another world up. With +Z up,
/// `Front` looks from -Y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum NamedView {
    /// The view from +Z.
    Front,
    /// The view from -Z.
    Back,
    /// The view from +X.
    Right,
    /// The view from -X.
    Left,
    /// The view from directly above.
    Top,
    /// The view from directly below.
    Bottom,
}

impl NamedView {
    /// Returns the polar angle and the azimuth, in radians.
    pub(super) fn angles(self) -> (f64, f64) {
        match self {
            Self::Front => (FRAC_PI_2, 0.0),
            Self::Back => (FRAC_PI_2, PI),
            Self::Right => (FRAC_PI_2, FRAC_PI_2),
            Self::Left => (FRAC_PI_2, -FRAC_PI_2),
            Self::Top => (0.0, 0.0),
            Self::Bottom => (PI, 0.0),
        }
    }
}

/// A command that can be bound to a key, or passed to
/// [`Controller::perform`](super::Controller::perform).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Action {
    /// Orbits as if the pointer were dragged by this many logical pixels.
    Orbit(DVec2),
    /// Pans as if the pointer were dragged by this many logical pixels.
    Pan(DVec2),
    /// Zooms toward the target by this many wheel notches. A negative number zooms out.
    Zoom(f64),
    /// Animates a switch to this projection.
    SetProjection(Projection),
    /// Animates a switch between the perspective and the orthographic projection.
    ToggleProjection,
    /// Animates to the [home view](super::Controller::home).
    Reset,
    /// Animates until the [scene bounds](super::Controller::set_scene_bounds) fill the viewport.
    Fit,
    /// Animates to a view of the target along an axis.
    LookFrom(NamedView),
    /// Switches [`Settings::rotate`](super::Settings::rotate) between orbit and trackball.
    ToggleTrackball,
    /// Cycles [`Settings::rotate_axes`](super::Settings::rotate_axes) through `Both`, `X` and `Y`.
    /// It does nothing if the application has locked an axis.
    CycleAxisLock,
    /// Switches [`Settings::pan`](super::Settings::pan) between `Screen` and either `Ground` or
    /// `Grab`, whichever was in use before.
    ToggleGroundPan,
    /// Switches [`Settings::zoom_to_cursor`](super::Settings::zoom_to_cursor) on or off.
    ToggleZoomToCursor,
    /// Switches [`Settings::auto_rotate`](super::Settings::auto_rotate) on or off.
    ToggleAutoRotate,
}
