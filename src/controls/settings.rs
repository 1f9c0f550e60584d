//! How the controller behaves.

use glam::DVec2;

use super::Limits;
use crate::camera::Uncompared;

/// No time or speed is larger, so that its product with any drag is finite.
const LARGEST_SETTING: f64 = 1e6;

/// How a drag turns the camera.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum RotateMode {
    /// Changes azimuth and polar angle, so up stays up.
    #[default]
    Orbit,
    /// Rolls the scene like a ball, with no fixed up.
    Trackball,
}

/// Which way a vertical pan goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum PanMode {
    /// Up the screen.
    #[default]
    Screen,
    /// Forward over the ground.
    Ground,
    /// The ground point under the pointer stays under it, as on a map. The ground is the plane
    /// through the target, across the real up. It ends a little below the horizon, where a pixel
    /// would go too far, and from there on this is [`Self::Ground`].
    Grab,
}

/// The directions of a drag that count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Axes {
    /// Both.
    #[default]
    Both,
    /// Horizontal only.
    X,
    /// Vertical only.
    Y,
    /// Neither.
    None,
}

impl Axes {
    pub(super) fn reverse(self, drag: DVec2) -> DVec2 {
        drag - 2.0 * self.keep(drag)
    }

    pub(super) fn keep(self, drag: DVec2) -> DVec2 {
        match self {
            Self::Both => drag,
            Self::X => drag.with_y(0.0),
            Self::Y => drag.with_x(0.0),
            Self::None => DVec2::ZERO,
        }
    }
}

/// The controller's modes, speeds and limits. Change them with
/// [`Controller::configure`](super::Controller::configure).
///
/// A time or a speed that is not finite counts as zero.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct Settings {
    /// Whether input is heeded at all. Default: yes.
    pub enabled: bool,
    /// Orbit or trackball.
    pub rotate: RotateMode,
    /// [`Axes::X`] changes only the azimuth, [`Axes::Y`] only the polar angle.
    pub rotate_axes: Axes,
    /// Screen, ground or grab.
    pub pan: PanMode,
    /// The directions that a pan may take.
    pub pan_axes: Axes,
    /// Zooms about the surface under the pointer, or about the plane through the target where
    /// there is none; that is the ground, if panning is over it. A trackpad's twist then goes
    /// about the pointer too. Default: no.
    pub zoom_to_cursor: bool,
    /// At the least distance, zooming in carries the eye and the target on. Default: no.
    pub zoom_through: bool,
    /// Orbits about the surface point where the drag began. Default: no.
    pub orbit_about_cursor: bool,
    /// Turns the camera while nobody drags it. Default: no.
    pub auto_rotate: bool,
    /// Radians a second, the way a drag to the right turns. Default: a turn in 30 seconds.
    pub auto_rotate_speed: f64,
    /// Whole turns for a drag as long as the viewport is high. Default: 1.
    pub rotate_speed: f64,
    /// At 1, the default, the scene sticks to the pointer.
    pub pan_speed: f64,
    /// Multiplies notches. Negative reverses the wheel, zoom drags and keys, and 0 turns zooming
    /// off. Default: 1.
    pub zoom_speed: f64,
    /// Seconds in which the camera makes up 63% of its lag behind the input. Default: 0, no lag.
    pub smoothing: f64,
    /// Seconds in which a released drag loses 63% of its speed. Default: 0, no coasting.
    pub inertia: f64,
    /// Seconds that an animated move or a projection switch takes. Default: 0.3.
    pub transition: f64,
    /// Where the camera may go.
    pub limits: Limits,
    /// The directions in which an orbit drag is reversed, and so a scroll or a key that orbits.
    /// Default: [`Axes::None`].
    #[cfg_attr(feature = "serde", serde(with = "super::stored::added_axes"))]
    pub invert_axes: Axes,
    /// What a key last made of `rotate_axes`. Any other lock is the host's.
    #[cfg_attr(feature = "serde", serde(with = "crate::camera::stored::added"))]
    pub(super) key_axes: Uncompared<Axes>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            enabled: true,
            rotate: RotateMode::Orbit,
            rotate_axes: Axes::Both,
            pan: PanMode::Screen,
            pan_axes: Axes::Both,
            zoom_to_cursor: false,
            zoom_through: false,
            orbit_about_cursor: false,
            auto_rotate: false,
            auto_rotate_speed: std::f64::consts::TAU / 30.0,
            rotate_speed: 1.0,
            pan_speed: 1.0,
            zoom_speed: 1.0,
            smoothing: 0.0,
            inertia: 0.0,
            transition: 0.3,
            limits: Limits::default(),
            invert_axes: Axes::None,
            key_axes: Uncompared(Axes::Both),
        }
    }
}

impl Settings {
    /// Brings every number into a range where the arithmetic stays finite.
    pub(super) fn sanitize(&mut self) {
        let bound = |value: &mut f64, low: f64| {
            *value = if value.is_finite() { value.clamp(low, LARGEST_SETTING) } else { 0.0 };
        };
        for time in [&mut self.smoothing, &mut self.inertia, &mut self.transition] {
            bound(time, 0.0);
        }
        let Self { auto_rotate_speed, rotate_speed, pan_speed, zoom_speed, .. } = self;
        for speed in [auto_rotate_speed, rotate_speed, pan_speed, zoom_speed] {
            bound(speed, -LARGEST_SETTING);
        }
    }
}
