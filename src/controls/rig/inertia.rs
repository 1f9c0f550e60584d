//! The speed of a drag, and the coasting that follows its release.

use glam::{DVec2, DVec3};

use super::glide::Curve;
use super::moves::CameraMove;

/// Moves older than this many seconds hardly count toward the speed.
const MEMORY: f64 = 0.05;
/// A pointer that rested this many seconds before its release was put down, not thrown.
const REST: f64 = 0.1;
/// A shorter flick counts as this many seconds long. The times of one or two events say more about
/// the system's queue than about the hand.
const SHORTEST_FLICK: f64 = 0.025;
/// Two fingers never lift together. For this many seconds the one that stays is still in the pinch.
const PINCH_END: f64 = 0.15;

/// A running mean of the pointer's speed. It depends on when the moves came, not on the frames.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Velocity {
    pixels: DVec2,
    seconds: f64,
    pub since_move: f64,
    /// Seconds to go before moves count.
    wait: f64,
}

impl Velocity {
    pub fn after_pinch() -> Self {
        Self { wait: PINCH_END, ..Self::default() }
    }

    pub fn advance(&mut self, seconds: f64) {
        self.since_move += (seconds - self.wait).max(0.0);
        self.wait = (self.wait - seconds).max(0.0);
    }

    #[inline]
    pub fn add(&mut self, drag: DVec2) {
        if self.since_move > 0.0 {
            // A move that took longer than a rest began with one, which is no part of what follows.
            let kept = if self.seconds > REST { 0.0 } else { (-self.since_move / MEMORY).exp() };
            self.pixels *= kept;
            self.seconds = self.seconds * kept + std::mem::take(&mut self.since_move);
        }
        if self.wait == 0.0 {
            self.pixels += drag;
        }
    }

    /// Pixels a second, if the pointer is moving and was timed over at least a millisecond.
    pub fn at_release(&self) -> Option<DVec2> {
        let thrown = self.since_move < REST && self.seconds >= 1e-3 && self.pixels != DVec2::ZERO;
        thrown.then(|| self.pixels / self.seconds.max(SHORTEST_FLICK))
    }
}

/// A drag that goes on by itself, ever slower.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coast {
    /// What one pixel of it does.
    pub per_pixel: CameraMove,
    /// The whole way: the speed at release times the time constant.
    pub pixels: f64,
    pub curve: Curve,
}

impl Coast {
    /// Takes the pivot along with the camera.
    pub fn carry(&mut self, shift: DVec3) {
        if let CameraMove::Orbit { pivot: Some(pivot), .. } = &mut self.per_pixel {
            *pivot += shift;
        }
    }

    pub fn by(&self, pixels: f64) -> CameraMove {
        match self.per_pixel {
            CameraMove::Orbit { drag, pivot } => CameraMove::Orbit { drag: drag * pixels, pivot },
            CameraMove::Slide(shift) => CameraMove::Slide(shift * pixels),
            other => other,
        }
    }
}
