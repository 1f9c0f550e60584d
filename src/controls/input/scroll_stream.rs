//! Scrolls that follow each other without a pause, which together are one movement of the hand.

use glam::{DVec2, DVec3};

use crate::camera::Pose;

/// A longer gap between two scrolls ends their stream, in seconds. It is egui's figure for a Mac.
pub(super) const PAUSE: f64 = 0.15;

#[derive(Clone, Copy, Debug)]
pub(super) struct ScrollStream {
    /// Where the pointer is.
    pub place: DVec2,
    /// Where a pan that was dragged from there would be by now.
    pub reached: DVec2,
    /// What an orbit has taken hold of, and where it left the camera.
    pub pivot: Option<(DVec3, Pose)>,
    /// An animated move began while it ran. macOS goes on scrolling after the fingers have lifted,
    /// and that is what the rest is taken for.
    pub is_momentum: bool,
    /// Whether time has passed on it. In a script without waits, every scroll is meant.
    is_timed: bool,
    since_scroll: f64,
}

impl ScrollStream {
    pub fn new(place: DVec2) -> Self {
        Self {
            place,
            reached: place,
            pivot: None,
            is_momentum: false,
            is_timed: false,
            since_scroll: 0.0,
        }
    }

    /// Returns whether more of it may come.
    pub fn advance(&mut self, seconds: f64) -> bool {
        (self.is_timed, self.since_scroll) = (true, self.since_scroll + seconds);
        self.since_scroll <= PAUSE
    }

    /// Notes that an animated move begins.
    pub fn overtake(&mut self) {
        self.is_momentum = self.is_timed;
    }

    /// Notes one more scroll, with the pointer here.
    pub fn extend(&mut self, place: DVec2) {
        if place != self.place {
            (self.place, self.reached, self.pivot) = (place, place, None);
        }
        self.since_scroll = 0.0;
    }
}
