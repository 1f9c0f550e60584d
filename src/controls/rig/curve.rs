//! Timing curves for animations, smoothing and inertia.
//!
//! A curve gives the progress of a motion as a function of the elapsed time. Each curve has a fixed
//! duration, so the motion always ends. The timing does not depend on the frame rate or on the size
//! of the scene.

use glam::FloatExt;

/// The duration of a decay curve, measured in time constants. One time constant is the time in
/// which an exponential decay decreases by 63%.
///
/// An exponential decay never reaches 0, so the curve must stop early. After this duration, only
/// 0.03% of the initial value remains. The curve's progress is scaled up slightly, so that it ends
/// at exactly 1.
const DECAY_TIME_CONSTANTS: f64 = 8.0;

/// A progress value that increases from 0 to 1 over time.
#[derive(Clone, Copy, Debug)]
pub struct Curve {
    shape: Shape,
    elapsed: f64,
    duration: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    /// Slow at the start and at the end.
    EaseInOut,
    /// Fast at the start, and then exponentially slower.
    Decay,
}

impl Curve {
    /// Returns a curve that starts and ends slowly, or `None` if `seconds` is 0.
    pub fn ease_in_out(seconds: f64) -> Option<Self> {
        Self::new(Shape::EaseInOut, seconds)
    }

    /// Returns an exponential decay curve, or `None` if `time_constant` is 0.
    ///
    /// Every `time_constant` seconds, the progress moves 63% of the remaining way to 1.
    pub fn decay(time_constant: f64) -> Option<Self> {
        Self::new(Shape::Decay, time_constant * DECAY_TIME_CONSTANTS)
    }

    fn new(shape: Shape, duration: f64) -> Option<Self> {
        (duration > 0.0).then_some(Self { shape, elapsed: 0.0, duration })
    }

    pub fn restarted(self) -> Self {
        Self { elapsed: 0.0, ..self }
    }

    /// Returns a new curve of the same shape, whose duration is the remaining time of this curve.
    pub fn remainder(self) -> Self {
        Self { elapsed: 0.0, duration: self.duration - self.elapsed, ..self }
    }

    /// Speeds the curve up if necessary, so that it ends within `seconds`.
    ///
    /// The elapsed time and the duration are multiplied by the same factor, so the current progress
    /// does not change. Returns that factor.
    pub fn finish_within(&mut self, seconds: f64) -> f64 {
        let factor = (seconds / (self.duration - self.elapsed)).min(1.0);
        self.elapsed *= factor;
        self.duration *= factor;
        factor
    }

    pub fn advance(&mut self, seconds: f64) {
        self.elapsed = (self.elapsed + seconds).min(self.duration);
    }

    pub fn elapsed(&self) -> f64 {
        self.elapsed
    }

    pub fn duration(&self) -> f64 {
        self.duration
    }

    pub fn is_finished(&self) -> bool {
        self.elapsed >= self.duration
    }

    pub fn progress(&self) -> f64 {
        self.progress_at(self.elapsed)
    }

    pub fn progress_at(&self, seconds: f64) -> f64 {
        let t = seconds / self.duration;
        match self.shape {
            Shape::EaseInOut => t.smoothstep(0.0, 1.0),
            Shape::Decay => (-DECAY_TIME_CONSTANTS * t).exp_m1() / (-DECAY_TIME_CONSTANTS).exp_m1(),
        }
    }
}
