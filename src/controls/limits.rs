//! Limits on the camera's position and zoom. `rig/limiter.rs` enforces them.

use std::f64::consts::{PI, TAU};

use crate::camera::{Aabb, CameraError, MIN_LENGTH};
use crate::compatibility::Uncompared;

/// Limits on the camera's position and zoom. By default, nothing is limited.
///
/// The limits apply to input, to animations, and to cameras that the application sets. Lengths are
/// in world units, and angles are in radians.
///
/// # Examples
///
/// ```
/// # use orbitlens::{camera::*, controls::*, glam::*};
/// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
/// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
/// let limits = Limits::default()
///     .with_polar(0.0, 90_f64.to_radians())?
///     .with_distance(2.0, f64::INFINITY)?;
/// controller.configure(|settings| settings.limits = limits);
/// # Ok::<(), CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(alias = "constraints")]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::StoredLimits", into = "super::stored::StoredLimits")
)]
pub struct Limits {
    distance: Option<(f64, f64)>,
    zoom: Option<(f64, f64)>,
    pub(super) polar: Option<(f64, f64)>,
    azimuth: Option<(f64, f64)>,
    max_pan: Option<f64>,
    floor: Option<f64>,
    target_box: Option<Aabb>,
    /// Whether the application set `polar`. If so, changing the preset does not replace that limit.
    pub(super) has_custom_polar: Uncompared<bool>,
}

impl Limits {
    /// Limits the distance from the eye to the target in a perspective projection.
    ///
    /// `min` may be 0, and `max` may be infinite. An orthographic camera zooms without moving its
    /// eye, so use [`Self::with_zoom`] to limit an orthographic camera.
    ///
    /// # Errors
    ///
    /// - [`CameraError::NotFinite`] if `min` is not finite, or `max` is NaN.
    /// - [`CameraError::EmptyRange`] if `min` is greater than `max`.
    /// - [`CameraError::NotPositive`] if `min` is negative, or `max` is not positive.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let limits = Limits::default().with_distance(2.0, 50.0)?;
    /// controller.configure(|settings| settings.limits = limits);
    /// controller.perform(Action::Zoom(1000.0));
    /// assert_eq!(controller.camera().pose().distance(), 2.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "minDistance", alias = "maxDistance")]
    pub fn with_distance(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        self.distance = Some(positive_range("the distance limit", min, max)?);
        Ok(self)
    }

    /// Limits [`Lens::zoom`](crate::camera::Lens::zoom) in an orthographic projection.
    ///
    /// `min` may be 0, and `max` may be infinite.
    ///
    /// The zoom is relative to a reference height. At a zoom of 1, the visible height equals the
    /// reference height. Changing to perspective and back does not change it. If the camera starts
    /// in perspective, the reference height is the height that is visible when the camera first
    /// becomes orthographic.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`Self::with_distance`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let limits = Limits::default().with_zoom(0.5, 8.0)?;
    /// controller.configure(|settings| settings.limits = limits);
    /// controller.perform(Action::SetProjection(Projection::Orthographic));
    /// controller.perform(Action::Zoom(1000.0));
    /// assert_eq!(controller.destination().lens().zoom(), 8.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "minZoom", alias = "maxZoom")]
    pub fn with_zoom(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        self.zoom = Some(positive_range("the zoom limit", min, max)?);
        Ok(self)
    }

    /// Limits the polar angle, which is 0 when the eye is directly above the target, and π when the
    /// eye is directly below the target.
    ///
    /// Both values are clamped to `0..=π`. A trackball drag ignores this limit and the azimuth
    /// limit. When trackball mode is switched off, the camera animates back to a position within
    /// both limits.
    ///
    /// # Errors
    ///
    /// - [`CameraError::NotFinite`] if either value is not finite.
    /// - [`CameraError::EmptyRange`] if `min` is greater than `max`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// // Never look at the target from below.
    /// let limits = Limits::default().with_polar(0.0, 90_f64.to_radians())?;
    /// assert_eq!(limits.polar(), Some((0.0, 90_f64.to_radians())));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "pitch", alias = "elevation", alias = "minPolarAngle", alias = "maxPolarAngle")]
    pub fn with_polar(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the polar limit", &[min, max])?;
        if min > max {
            return Err(CameraError::EmptyRange("the polar limit"));
        }
        self.polar = Some((min.clamp(0.0, PI), max.clamp(0.0, PI)));
        self.has_custom_polar = Uncompared(true);
        Ok(self)
    }

    /// Limits the azimuth, which is the camera's angle around the world's up axis.
    ///
    /// The allowed arc starts at the angle `from`, and runs in the direction of increasing angles
    /// until it reaches `to`.
    ///
    /// The arc may pass through π, where angles wrap around to -π. An arc of 2π or more removes the
    /// limit.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotFinite`] if either value is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let limits = Limits::default().with_azimuth(-0.5, 0.5)?;
    /// controller.configure(|settings| settings.limits = limits);
    /// controller.perform(Action::LookFrom(NamedView::Right));
    /// assert_eq!(controller.destination().pose().azimuth(), 0.5);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "yaw", alias = "minAzimuthAngle", alias = "maxAzimuthAngle")]
    pub fn with_azimuth(mut self, from: f64, to: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the azimuth limit", &[from, to])?;
        // An arc of 360° may be slightly less than 2π after the conversion from degrees.
        let is_full_circle = to - from >= TAU - 1e-12;
        self.azimuth =
            if is_full_circle { None } else { Some((from, from + (to - from).rem_euclid(TAU))) };
        Ok(self)
    }

    /// Keeps the target within `radius` of the [home view](super::Controller::home)'s target.
    ///
    /// # Errors
    ///
    /// - [`CameraError::NotFinite`] if `radius` is not finite.
    /// - [`CameraError::NotPositive`] if `radius` is negative. A radius of 0 is allowed.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let limits = Limits::default().with_max_pan(3.0)?;
    /// controller.configure(|settings| settings.limits = limits);
    /// controller.set_target(dvec3(100.0, 0.0, 0.0));
    /// assert_eq!(controller.camera().pose().target(), dvec3(3.0, 0.0, 0.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "maxTargetRadius")]
    pub fn with_max_pan(mut self, radius: f64) -> Result<Self, CameraError> {
        if radius != 0.0 {
            CameraError::check_positive("the pan limit", radius)?;
        }
        self.max_pan = Some(radius);
        Ok(self)
    }

    /// Sets a floor, which keeps the eye at or above `height`. The height is measured along the
    /// world's up direction.
    ///
    /// If the limits contradict each other, the floor has priority. For terrain, update the floor
    /// in every frame to the height of the terrain below the eye.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotFinite`] if `height` is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let limits = Limits::default().with_floor(2.0)?;
    /// controller.configure(|settings| settings.limits = limits);
    /// assert!((controller.camera().pose().eye().y - 2.0).abs() < 1e-9);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "ground", alias = "terrain", alias = "collision")]
    pub fn with_floor(mut self, height: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the floor", &[height])?;
        self.floor = Some(height);
        Ok(self)
    }

    /// Keeps the target inside the box `bounds`.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotFinite`] if a corner of the box is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let limits = Limits::default().with_target_box(Aabb::new(-DVec3::ONE, DVec3::ONE))?;
    /// controller.configure(|settings| settings.limits = limits);
    /// controller.set_target(dvec3(5.0, 0.5, -5.0));
    /// assert_eq!(controller.camera().pose().target(), dvec3(1.0, 0.5, -1.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "boundary")]
    pub fn with_target_box(mut self, bounds: Aabb) -> Result<Self, CameraError> {
        let corners = [bounds.min().to_array(), bounds.max().to_array()];
        CameraError::check_finite("the target's box", corners.as_flattened())?;
        self.target_box = Some(bounds);
        Ok(self)
    }

    /// Returns the minimum and maximum distance. See [`Self::with_distance`].
    pub fn distance(&self) -> Option<(f64, f64)> {
        self.distance
    }

    /// Returns the minimum and maximum orthographic zoom. See [`Self::with_zoom`].
    pub fn zoom(&self) -> Option<(f64, f64)> {
        self.zoom
    }

    /// Returns the minimum and maximum polar angle. See [`Self::with_polar`].
    pub fn polar(&self) -> Option<(f64, f64)> {
        self.polar
    }

    /// Returns the start and the end of the allowed arc of azimuths. The end is never less than
    /// the start. See [`Self::with_azimuth`].
    pub fn azimuth(&self) -> Option<(f64, f64)> {
        self.azimuth
    }

    /// Returns how far the target may move from the home view's target. See [`Self::with_max_pan`].
    pub fn max_pan(&self) -> Option<f64> {
        self.max_pan
    }

    /// Returns the minimum height of the eye. See [`Self::with_floor`].
    pub fn floor(&self) -> Option<f64> {
        self.floor
    }

    /// Returns the box in which the target must stay. See [`Self::with_target_box`].
    pub fn target_box(&self) -> Option<Aabb> {
        self.target_box
    }
}

fn positive_range(name: &'static str, min: f64, max: f64) -> Result<(f64, f64), CameraError> {
    CameraError::check_finite(name, &[min])?;
    if max.is_nan() {
        Err(CameraError::NotFinite(name))
    } else if min > max {
        Err(CameraError::EmptyRange(name))
    } else if min < 0.0 || max < MIN_LENGTH {
        Err(CameraError::NotPositive(name))
    } else {
        Ok((min, max))
    }
}
