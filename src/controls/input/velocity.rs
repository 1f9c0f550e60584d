//! Estimates the pointer's velocity at the end of a drag.

use glam::DVec2;

/// The time constant of the average velocity, in seconds. Older pointer movements have less weight
/// in the average. Each time this many seconds pass, the weight of a movement decreases by 63%.
const AVERAGING_SECONDS: f64 = 0.05;
/// A pointer that has not moved for this many seconds has stopped, and its velocity is zero.
const STOPPED_SECONDS: f64 = 0.1;
/// A velocity is computed only if the recorded movements cover at least this many seconds.
const MIN_MEASURED_SECONDS: f64 = 1e-3;
/// The minimum drag duration, in seconds. The velocity of a shorter drag is computed with this
/// duration instead of the measured duration. Such a short drag has only one or two events. The
/// times of those events are unreliable, because they depend more on the system's event queue than
/// on the user.
const MIN_DRAG_SECONDS: f64 = 0.025;
/// At the end of a pinch, users never lift both fingers at exactly the same moment. After the first
/// finger is lifted, the tracker ignores the second finger for this many seconds, because the
/// movement of that finger is still part of the pinch.
const PINCH_RELEASE_SECONDS: f64 = 0.15;

/// An exponentially weighted average of the pointer's velocity.
///
/// The average depends on the times of the movements, and not on the frame rate.
#[derive(Clone, Copy, Debug, Default)]
pub struct VelocityTracker {
    weighted_pixels: DVec2,
    weighted_seconds: f64,
    seconds_since_move: f64,
    /// The remaining time, in seconds, during which the tracker ignores movements.
    seconds_to_ignore: f64,
}

impl VelocityTracker {
    /// Returns a tracker for the finger that remains after a pinch. Lifting that finger soon
    /// afterwards does not start inertia.
    pub fn after_pinch() -> Self {
        Self { seconds_to_ignore: PINCH_RELEASE_SECONDS, ..Self::default() }
    }

    pub fn advance(&mut self, seconds: f64) {
        self.seconds_since_move += (seconds - self.seconds_to_ignore).max(0.0);
        self.seconds_to_ignore = (self.seconds_to_ignore - seconds).max(0.0);
    }

    #[inline]
    pub fn add_movement(&mut self, delta: DVec2) {
        if self.seconds_since_move > 0.0 {
            // `weighted_seconds` is the weighted duration of the recorded movements. It stays close
            // to `AVERAGING_SECONDS` while the pointer moves continuously. If it exceeds
            // `STOPPED_SECONDS`, the duration includes a pause. That pause would make the estimated
            // velocity too low. In that case, use a weight of zero to discard the recorded
            // movements.
            let weight = if self.weighted_seconds > STOPPED_SECONDS {
                0.0
            } else {
                (-self.seconds_since_move / AVERAGING_SECONDS).exp()
            };
            self.weighted_pixels *= weight;
            self.weighted_seconds = self.weighted_seconds * weight + self.seconds_since_move;
            self.seconds_since_move = 0.0;
        }
        if self.seconds_to_ignore == 0.0 {
            self.weighted_pixels += delta;
        }
    }

    pub fn seconds_since_move(&self) -> f64 {
        self.seconds_since_move
    }

    /// Returns the velocity in pixels per second, or `None` if the pointer is not moving.
    pub fn velocity(&self) -> Option<DVec2> {
        let is_moving = self.seconds_since_move < STOPPED_SECONDS
            && self.weighted_seconds >= MIN_MEASURED_SECONDS
            && self.weighted_pixels != DVec2::ZERO;
        is_moving.then(|| self.weighted_pixels / self.weighted_seconds.max(MIN_DRAG_SECONDS))
    }
}
