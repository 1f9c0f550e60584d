//! The controller's modes, speeds and durations.

use glam::DVec2;

use super::limits::Limits;
use crate::compatibility::Uncompared;

/// The largest value of a duration or a speed. The limit prevents overflow when the value is
/// multiplied by a drag distance.
const MAX_SETTING: f64 = 1e6;

/// How a drag rotates the camera.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum RotateMode {
    /// Changes the azimuth and the polar angle, so the up direction stays vertical on screen.
    #[default]
    #[doc(alias = "turntable")]
    Orbit,
    /// Rolls the scene like a ball, in any direction. The camera can become tilted (rolled), so
    /// that the horizon is no longer level.
    #[doc(alias = "arcball")]
    Trackball,
}

/// The plane in which a pan moves the camera.
///
/// The *ground* is the plane through the target that is perpendicular to the world's up direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum PanMode {
    /// Moves parallel to the screen.
    #[default]
    Screen,
    /// Moves parallel to the ground. A drag moves the camera by the same distance as in the
    /// [`Self::Screen`] mode.
    Ground,
    /// Moves parallel to the ground, so that the same point of the ground stays under the pointer,
    /// as when you drag a map.
    ///
    /// Near the horizon, a drag of one pixel would move the camera too far. Within about 2.3° of
    /// the horizon, this mode therefore behaves like [`Self::Ground`].
    Grab,
}

/// A set of screen directions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Axes {
    /// Horizontal and vertical.
    #[default]
    Both,
    /// Horizontal only.
    X,
    /// Vertical only.
    Y,
    /// Neither direction.
    None,
}

impl Axes {
    /// Keeps each component of `delta` whose axis is in this set, and sets the others to 0.
    pub(super) fn filter(self, delta: DVec2) -> DVec2 {
        match self {
            Self::Both => delta,
            Self::X => delta.with_y(0.0),
            Self::Y => delta.with_x(0.0),
            Self::None => DVec2::ZERO,
        }
    }

    /// Negates each component of `delta` whose axis is in this set.
    pub(super) fn negate(self, delta: DVec2) -> DVec2 {
        delta - 2.0 * self.filter(delta)
    }
}

/// The controller's modes, speeds and limits.
///
/// Change them with [`Controller::configure`](super::Controller::configure). If a duration or a
/// speed is not finite, that method replaces it with 0.
///
/// # Examples
///
/// ```
/// # use orbitlens::{camera::*, controls::*, glam::*};
/// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
/// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
/// controller.configure(|settings| {
///     settings.smoothing = 0.1;
///     settings.inertia = 0.3;
///     settings.pan_axes = Axes::None;
/// });
/// # Ok::<(), CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct Settings {
    /// Whether the controller responds to the user. When this is `false`, the application can still
    /// move the camera, and animations still run. Default: `true`.
    pub enabled: bool,
    /// How a drag rotates the camera. Default: [`RotateMode::Orbit`].
    pub rotate: RotateMode,
    /// The drag directions that rotate the camera. [`Axes::X`] allows only the azimuth to change,
    /// and [`Axes::Y`] only the polar angle. Default: [`Axes::Both`].
    #[doc(alias = "enableRotate")]
    pub rotate_axes: Axes,
    /// The plane in which a pan moves the camera. Default: [`PanMode::Screen`].
    #[doc(alias = "screenSpacePanning")]
    pub pan: PanMode,
    /// The drag directions that pan the camera. Default: [`Axes::Both`].
    #[doc(alias = "enablePan")]
    pub pan_axes: Axes,
    /// Whether zooming keeps the point under the pointer fixed on screen. Default: `false`.
    ///
    /// The fixed point is normally on the [picked](super::Controller::handle_with_pick) surface. If
    /// there is no surface under the pointer, the point depends on [`Self::pan`]. With
    /// [`PanMode::Screen`], the point is at the depth of the target. With the other modes, the
    /// point is on the ground.
    ///
    /// This setting also makes a two-finger twist on a trackpad rotate around the pointer.
    #[doc(alias = "zoomToCursor", alias = "dollyToCursor")]
    pub zoom_to_cursor: bool,
    /// Whether the user can continue to zoom in after the camera has reached the
    /// [minimum distance](Limits::with_distance). The eye and the target then move forward
    /// together. Default: `false`.
    #[doc(alias = "infinityDolly")]
    pub zoom_through: bool,
    /// Whether an orbit rotates around the [picked](super::Controller::handle_with_pick) surface
    /// point where the drag began. If there is no surface at that position, the camera orbits
    /// around the target. Default: `false`.
    pub orbit_about_cursor: bool,
    /// Whether the camera orbits by itself while the user is not dragging. This rotation pauses
    /// during an animation to another view. Default: `false`.
    #[doc(alias = "autoRotate", alias = "spin")]
    pub auto_rotate: bool,
    /// The speed of auto-rotation in radians per second. A positive speed rotates in the same
    /// direction as a drag to the right. Default: one revolution in 30 seconds.
    pub auto_rotate_speed: f64,
    /// The number of revolutions that the camera makes when the length of a drag equals the
    /// viewport's height. Default: 1.
    #[doc(alias = "sensitivity")]
    pub rotate_speed: f64,
    /// A multiplier for panning. At 1, the scene follows the pointer exactly. Default: 1.
    pub pan_speed: f64,
    /// A multiplier for zooming with the wheel, a drag or a key. A negative value reverses the
    /// direction, and 0 disables all zooming. Default: 1.
    #[doc(alias = "enableZoom")]
    pub zoom_speed: f64,
    /// The time constant of smoothing, in seconds. With smoothing, the displayed camera follows the
    /// input with a delay. During one time constant, the camera moves 63% of the remaining distance
    /// to the requested view. Default: 0, so the camera follows immediately.
    #[doc(alias = "damping", alias = "enableDamping", alias = "smoothTime")]
    pub smoothing: f64,
    /// The time constant of inertia, in seconds. With inertia, an orbit or a pan continues after
    /// the user releases the drag. During one time constant, the movement loses 63% of its speed.
    /// Default: 0, so the camera stops when the drag is released.
    #[doc(alias = "momentum", alias = "fling", alias = "friction")]
    pub inertia: f64,
    /// The duration of an animation, in seconds. This includes the animated change between the
    /// perspective and the orthographic projection. Default: 0.3.
    #[doc(alias = "duration")]
    pub transition: f64,
    /// The limits on the camera's position and zoom. Default: none.
    pub limits: Limits,
    /// The directions in which orbiting is reversed, for drags, scrolls and keys.
    /// Default: [`Axes::None`].
    #[cfg_attr(feature = "serde", serde(with = "super::stored::invert_axes"))]
    pub invert_axes: Axes,
    /// The value that the user last gave to `rotate_axes` by pressing a key. If `rotate_axes` has a
    /// different value, then the application set `rotate_axes`.
    ///
    /// Do not rename this field, because serialised settings contain its name.
    #[cfg_attr(feature = "serde", serde(with = "crate::compatibility::added_field"))]
    pub(super) key_axes: Uncompared<Axes>,
    /// Whether gestures use the [picked](super::Controller::handle_with_pick) surface point as an
    /// anchor, which is a point of the scene that stays under the pointer. Default: `false`.
    ///
    /// - During a pan, the picked point follows the pointer. During an orbit or a zoom, the point
    ///   stays fixed on screen. This setting therefore includes the effects of
    ///   [`Self::zoom_to_cursor`] and [`Self::orbit_about_cursor`].
    /// - A change between perspective and orthographic keeps the last picked point fixed on screen,
    ///   so the eye stays in front of that point.
    /// - Keys use the depth of the last picked point. A gesture also uses that depth if there is no
    ///   surface under the pointer. The controller forgets the depth when the camera is replaced,
    ///   or is animated to another view.
    /// - [`PanMode::Ground`] and [`PanMode::Grab`] both drag the horizontal plane through the
    ///   picked point.
    ///
    /// To keep a point fixed on screen, the controller must move the target. Orbiting, zooming and
    /// changes of projection therefore do not keep the picked point fixed while [`Self::pan_axes`]
    /// or [`Self::pan_speed`] locks panning.
    #[doc(alias = "auto_depth", alias = "pivot")]
    #[cfg_attr(feature = "serde", serde(with = "crate::compatibility::added_field"))]
    pub surface_anchor: bool,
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
            surface_anchor: false,
        }
    }
}

impl Settings {
    /// Clamps every number to a range in which the controller's arithmetic stays finite.
    pub(super) fn sanitize(&mut self) {
        self.smoothing = sanitize_duration(self.smoothing);
        self.inertia = sanitize_duration(self.inertia);
        self.transition = sanitize_duration(self.transition);
        self.auto_rotate_speed = sanitize_speed(self.auto_rotate_speed);
        self.rotate_speed = sanitize_speed(self.rotate_speed);
        self.pan_speed = sanitize_speed(self.pan_speed);
        self.zoom_speed = sanitize_speed(self.zoom_speed);
    }
}

pub(super) fn sanitize_duration(seconds: f64) -> f64 {
    if seconds.is_finite() { seconds.clamp(0.0, MAX_SETTING) } else { 0.0 }
}

fn sanitize_speed(speed: f64) -> f64 {
    if speed.is_finite() { speed.clamp(-MAX_SETTING, MAX_SETTING) } else { 0.0 }
}
