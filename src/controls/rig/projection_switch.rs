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
    /// The rate of change, per second, of the frustum's slope (visible height divided by distance)
    /// at the start of this switch. The rate is 0 unless this switch interrupted an earlier switch.
    initial_slope_rate: f64,
    /// The time, in seconds, in which the effect of `initial_slope_rate` fades out.
    drift_seconds: f64,
}

impl ProjectionSwitch {
    /// Creates a projection switch that finishes at the camera `end`.
    ///
    /// `slope_rate` is the speed at which the field of view is already changing. It is measured as
    /// the change per second in the visible height at one unit from the eye.
    pub fn new(dolly_zoom: DollyZoom, curve: Curve, slope_rate: f64, end: &Camera) -> Self {
        // Because of `slope_rate`, an extra amount is added to the slope for `drift_seconds`. A
        // longer time makes that amount larger. Limit the time, so that the amount stays small
        // compared with the slopes at the start and the end.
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
