//! The camera movements and commands that an input can be bound to.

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
/// The axes named below assume that the world's up direction is +Y. With a different up direction,
/// the views are rotated to match. For example, with +Z up, `Front` looks from -Y.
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
    /// Changes the camera to this projection, with an animation.
    SetProjection(Projection),
    /// Changes the projection from perspective to orthographic or the reverse, with an animation.
    ToggleProjection,
    /// Animates to the [home view](super::Controller::home), which by default is the camera that
    /// the controller was created with.
    Reset,
    /// Animates until the [scene bounds](super::Controller::set_scene_bounds) fill the viewport.
    Fit,
    /// Animates to a view of the target along an axis.
    LookFrom(NamedView),
    /// Switches [`Settings::rotate`](super::Settings::rotate) between orbit and trackball.
    ToggleTrackball,
    /// Cycles [`Settings::rotate_axes`](super::Settings::rotate_axes) through `Both`, `X` and `Y`.
    /// This lets the user restrict rotation to one axis. The action does nothing if the application
    /// has already restricted the rotation axes.
    CycleAxisLock,
    /// Switches [`Settings::pan`](super::Settings::pan) between panning parallel to the screen
    /// (`Screen`) and panning parallel to the ground (`Ground` or `Grab`).
    ///
    /// From `Screen`, the action normally selects `Ground`. If the action previously switched from
    /// `Grab` to `Screen`, it selects `Grab` again.
    ToggleGroundPan,
    /// Switches [`Settings::zoom_to_cursor`](super::Settings::zoom_to_cursor) on or off.
    ToggleZoomToCursor,
    /// Switches [`Settings::auto_rotate`](super::Settings::auto_rotate) on or off.
    ToggleAutoRotate,
}
