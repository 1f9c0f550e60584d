//! Where the camera may go.

use std::f64::consts::{PI, TAU};

use crate::camera::{Aabb, CameraError, MIN_LENGTH, Uncompared};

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
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::LimitKeys", into = "super::stored::LimitKeys")
)]
pub struct Limits {
    pub(super) distance: Option<(f64, f64)>,
    pub(super) zoom: Option<(f64, f64)>,
    pub(super) polar: Option<(f64, f64)>,
    pub(super) azimuth: Option<(f64, f64)>,
    pub(super) max_pan: Option<f64>,
    pub(super) floor: Option<f64>,
    pub(super) target_box: Option<Aabb>,
    /// Whether the host set `polar`, so that it outlasts a change of preset.
    pub(super) own_polar: Uncompared<bool>,
}

impl Limits {
    /// Limits the distance from eye to target in perspective. `max` may be infinite.
    pub fn with_distance(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        self.distance = Some(positive_range("the distance limit", min, max)?);
        Ok(self)
    }

    /// Limits the zoom in orthographic. `max` may be infinite. Zoom 1 is the same size after a visit
    /// to perspective; for a camera that began there, it is the size at its first switch.
    pub fn with_zoom(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        self.zoom = Some(positive_range("the zoom limit", min, max)?);
        Ok(self)
    }

    /// Limits the polar angle, within 0..=π, from the real up. A trackball's drag is free of this
    /// and of the azimuth limit. The camera comes back within them when the trackball goes off.
    pub fn with_polar(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the polar limit", &[min, max])?;
        if min > max {
            return Err(CameraError::EmptyRange("the polar limit"));
        }
        self.polar = Some((min.clamp(0.0, PI), max.clamp(0.0, PI)));
        self.own_polar = Uncompared(true);
        Ok(self)
    }

    /// Limits the azimuth to the arc from `from`, increasing, to `to`. It may cross π. An arc of
    /// a whole turn is no limit.
    pub fn with_azimuth(mut self, from: f64, to: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the azimuth limit", &[from, to])?;
        // A whole turn that was converted from degrees may fall short by rounding.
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

    /// Keeps the eye at or above this height along the real up, by any move.
    pub fn with_floor(mut self, height: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the floor", &[height])?;
        self.floor = Some(height);
        Ok(self)
    }

    /// Keeps the target inside this box.
    pub fn with_target_box(mut self, room: Aabb) -> Result<Self, CameraError> {
        let corners = [room.min().to_array(), room.max().to_array()];
        CameraError::check_finite("the target's box", corners.as_flattened())?;
        self.target_box = Some(room);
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

    /// The least height of the eye along the real up.
    pub fn floor(&self) -> Option<f64> {
        self.floor
    }

    /// The box that the target stays in.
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
