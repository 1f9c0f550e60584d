//! A running animation from one projection to the other.

use super::curve::Curve;
use super::velocity::{MEASURING_FRACTION, drift_weight};
use crate::camera::{Camera, DollyZoom};

/// An animated projection switch: a dolly zoom together with its timing. In a dolly zoom, the eye
/// moves while the field of view changes, so that one plane keeps its size on screen.
#[derive(Clone, Copy, Debug)]
pub struct ProjectionSwitch {
    dolly_zoom: DollyZoom,
    curve: Curve,
    /// How fast the frustum's slope was changing when this switch started, per second. The slope is
    /// the visible height divided by the distance from the eye. This rate is 0 unless this switch
    /// interrupted an earlier switch.
    initial_slope_rate: f64,
    /// `initial_slope_rate` adds a temporary offset to the frustum's slope. This is the time from
    /// the start of the switch until that offset is 0 again, in seconds.
    drift_seconds: f64,
}

impl ProjectionSwitch {
    /// Creates a projection switch that finishes at the camera `end`.
    ///
    /// The field of view may already be changing when the switch starts. `slope_rate` gives the
    /// speed of that change, as the change in the frustum's slope per second. The slope is the
    /// visible height at a distance of 1 from the eye.
    pub fn new(dolly_zoom: DollyZoom, curve: Curve, slope_rate: f64, end: &Camera) -> Self {
        // The slope must initially change at the rate `slope_rate`. So a temporary offset is
        // added to the slope. The offset lasts for `drift_seconds`, and a longer time makes the
        // offset larger. Limit that time, so that the offset stays small compared with
        // `start_slope + end_slope`.
        let (start_slope, end_slope) = dolly_zoom.slopes(end);
        let drift_seconds =
            curve.duration().min(2.0 * (start_slope + end_slope) / slope_rate.abs());
        Self { dolly_zoom, curve, initial_slope_rate: slope_rate, drift_seconds }
    }

    #[cfg(any(feature = "winit", feature = "egui"))]
    pub fn has_started(&self) -> bool {
        self.curve.elapsed() > 0.0
    }

    /// Returns this projection switch advanced by `seconds`, or `None` if it has ended by then.
    pub fn advanced(mut self, seconds: f64) -> Option<Self> {
        self.curve.advance(seconds);
        (!self.curve.is_finished()).then_some(self)
    }

    /// Returns this projection switch sped up so that it ends within `seconds`. Returns `None` if
    /// `seconds` is 0.
    pub fn ending_within(mut self, seconds: f64) -> Option<Self> {
        let factor = self.curve.finish_within(seconds);
        if self.curve.is_finished() {
            return None;
        }
        self.drift_seconds *= factor;
        self.initial_slope_rate /= factor;
        Some(self)
    }

    /// Returns the camera to display, on the way to `end`. Its eye is at most `max_distance` from
    /// the target.
    pub fn sample(&self, end: &Camera, max_distance: f64) -> Camera {
        let extra_slope = self.extra_slope(self.curve.elapsed());
        self.dolly_zoom.sample(end, self.curve.progress(), extra_slope, max_distance)
    }

    /// Returns how fast the frustum's slope (visible height divided by distance) is changing now,
    /// per second.
    pub fn slope_rate(&self, end: &Camera) -> f64 {
        let (start_slope, end_slope) = self.dolly_zoom.slopes(end);
        let slope_at = |seconds: f64| {
            (end_slope - start_slope) * self.curve.progress_at(seconds) + self.extra_slope(seconds)
        };
        let now = self.curve.elapsed();
        let interval = self.curve.duration() * MEASURING_FRACTION;
        (slope_at(now + interval) - slope_at(now)) / interval
    }

    fn extra_slope(&self, seconds: f64) -> f64 {
        self.initial_slope_rate * drift_weight(seconds, self.drift_seconds)
    }
}
