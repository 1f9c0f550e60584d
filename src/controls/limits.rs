//! Where the camera may go.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use crate::camera::{Camera, CameraError, LONGEST, Projection, SHORTEST};

/// Limits on the camera. There are none by default.
///
/// ```
/// use orbitlens::controls::Limits;
///
/// let above_ground = Limits::default()
///     .with_polar(0.0, 90_f64.to_radians())?
///     .with_distance(2.0, f64::INFINITY)?;
/// assert_eq!(above_ground.distance(), Some((2.0, f64::INFINITY)));
/// # Ok::<(), orbitlens::camera::CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Limits {
    distance: Option<(f64, f64)>,
    zoom: Option<(f64, f64)>,
    polar: Option<(f64, f64)>,
    azimuth: Option<(f64, f64)>,
    max_pan: Option<f64>,
}

impl Limits {
    /// Limits the distance from eye to target in perspective. `max` may be infinite.
    pub fn with_distance(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        self.distance = Some(positive_range("the distance limit", min, max)?);
        Ok(self)
    }

    /// Limits the zoom in orthographic. `max` may be infinite.
    pub fn with_zoom(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        self.zoom = Some(positive_range("the zoom limit", min, max)?);
        Ok(self)
    }

    /// Limits the polar angle, within 0..=π.
    pub fn with_polar(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the polar limit", &[min, max])?;
        if min > max {
            return Err(CameraError::EmptyRange("the polar limit"));
        }
        self.polar = Some((min.clamp(0.0, PI), max.clamp(0.0, PI)));
        Ok(self)
    }

    /// Limits the azimuth to the arc from `from`, increasing, to `to`. It may cross π. An arc of
    /// a whole turn is no limit.
    pub fn with_azimuth(mut self, from: f64, to: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the azimuth limit", &[from, to])?;
        let whole_turn = to - from >= TAU - 1e-12;
        self.azimuth = (!whole_turn).then(|| (from, from + (to - from).rem_euclid(TAU)));
        Ok(self)
    }

    /// Keeps the target within `radius` of the home view's target.
    pub fn with_max_pan(mut self, radius: f64) -> Result<Self, CameraError> {
        if radius != 0.0 {
            CameraError::check_positive("the pan limit", radius)?;
        }
        self.max_pan = Some(radius);
        Ok(self)
    }

    /// The least and greatest distance.
    pub fn distance(&self) -> Option<(f64, f64)> {
        self.distance
    }

    /// The least and greatest zoom.
    pub fn zoom(&self) -> Option<(f64, f64)> {
        self.zoom
    }

    /// The least and greatest polar angle.
    pub fn polar(&self) -> Option<(f64, f64)> {
        self.polar
    }

    /// The ends of the azimuth's arc, the second never below the first.
    pub fn azimuth(&self) -> Option<(f64, f64)> {
        self.azimuth
    }

    /// How far the target may stray.
    pub fn max_pan(&self) -> Option<f64> {
        self.max_pan
    }

    /// Moves a camera from anywhere to the nearest place that is allowed.
    pub(super) fn apply(&self, camera: &mut Camera, anchor: DVec3) {
        let pose = &mut camera.pose;
        if let Some((from, to)) = self.azimuth
            && !(from..=to).contains(&pose.azimuth)
        {
            pose.wrap_near((from + to) / 2.0);
        }
        pose.azimuth = self.clamp_azimuth(pose.azimuth);
        pose.polar = self.clamp_polar(pose.polar);
        pose.target = self.clamp_target(pose.target, anchor);
        self.clamp_scale(camera);
    }

    pub(super) fn clamp_polar(&self, polar: f64) -> f64 {
        clamp(polar, self.polar.or(Some((0.0, PI))))
    }

    /// For an azimuth that left the arc by turning: it stops at the end that it ran into, however
    /// far it went.
    pub(super) fn clamp_azimuth(&self, azimuth: f64) -> f64 {
        clamp(azimuth, self.azimuth)
    }

    pub(super) fn clamp_target(&self, target: DVec3, anchor: DVec3) -> DVec3 {
        let world = DVec3::splat(LONGEST / 2.0);
        let target = target.clamp(-world, world);
        match self.max_pan {
            Some(radius) if target.distance(anchor) > radius => {
                anchor + (target - anchor).normalize_or_zero() * radius
            }
            _ => target,
        }
    }

    pub(super) fn clamp_scale(&self, camera: &mut Camera) {
        match camera.lens.projection {
            Projection::Perspective => {
                camera.pose.distance = clamp(camera.pose.distance, self.distance);
            }
            Projection::Orthographic => camera.lens.zoom = clamp(camera.lens.zoom, self.zoom),
        }
    }
}

fn clamp(value: f64, range: Option<(f64, f64)>) -> f64 {
    range.map_or(value, |(min, max)| value.clamp(min, max))
}

fn positive_range(name: &'static str, min: f64, max: f64) -> Result<(f64, f64), CameraError> {
    CameraError::check_finite(name, &[min])?;
    if max.is_nan() {
        Err(CameraError::NotFinite(name))
    } else if min > max {
        Err(CameraError::EmptyRange(name))
    } else if min < 0.0 || max < SHORTEST {
        Err(CameraError::NotPositive(name))
    } else {
        Ok((min, max))
    }
}
