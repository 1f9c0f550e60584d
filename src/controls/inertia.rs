//! The speed of a drag, and the coasting that follows its release.

use glam::DVec2;

use super::gesture::{Gesture, Grab};
use super::glide::Curve;
use super::moves::{CameraMove, pan};
use super::{Controller, Drag};
use crate::camera::Camera;

/// Moves older than this many seconds hardly count toward the speed.
const MEMORY: f64 = 0.05;
/// A pointer that rested this many seconds before its release was put down, not thrown.
const REST: f64 = 0.1;

/// A running mean of the pointer's speed. It depends on when the moves came, not on the frames.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Speed {
    pixels: DVec2,
    seconds: f64,
    since_move: f64,
}

impl Speed {
    pub fn advance(&mut self, seconds: f64) {
        self.since_move += seconds;
    }

    pub fn add(&mut self, drag: DVec2) {
        let kept = if self.since_move > 0.0 { (-self.since_move / MEMORY).exp() } else { 1.0 };
        self.pixels = self.pixels * kept + drag;
        self.seconds = self.seconds * kept + self.since_move;
        self.since_move = 0.0;
    }

    /// Pixels a second, if the pointer is moving and was timed over at least a millisecond.
    pub fn at_release(&self) -> Option<DVec2> {
        let thrown = self.since_move < REST && self.seconds >= 1e-3 && self.pixels != DVec2::ZERO;
        thrown.then(|| self.pixels / self.seconds)
    }
}

/// A drag that goes on by itself, ever slower.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coast {
    /// What one pixel of it does.
    pixel: CameraMove,
    /// The whole way: the speed at release times the time constant.
    pixels: f64,
    curve: Curve,
}

impl Controller {
    pub(super) fn let_go(&mut self, grab: &Grab) {
        self.gesture = Gesture::Idle;
        let Some(curve) = Curve::decay(self.settings.inertia) else { return };
        let Some(speed) = grab.speed.at_release().filter(|_| grab.strayed) else { return };
        let (drag, pixels) = (speed.normalize_or_zero(), speed.length() * self.settings.inertia);
        let pixel = match grab.drag {
            Some(Drag::Orbit) => CameraMove::Orbit { drag, pivot: grab.pivot },
            Some(Drag::Pan) => CameraMove::Slide(pan(
                &self.goal,
                drag,
                Some(grab.last),
                &self.settings,
                self.fence().up(),
            )),
            _ => return,
        };
        self.coast = Some(Coast { pixel, pixels, curve }).filter(|coast| self.has_room_for(coast));
    }

    pub(super) fn advance_coast(&mut self, seconds: f64) {
        if let Some(mut coast) = self.coast {
            let before = coast.curve.progress();
            let goes_on = coast.curve.advance(seconds);
            self.goal = self.coasted(&coast, coast.pixels * (coast.curve.progress() - before));
            self.coast = Some(coast).filter(|coast| goes_on && self.has_room_for(coast));
        }
    }

    fn coasted(&self, coast: &Coast, pixels: f64) -> Camera {
        let camera_move = match coast.pixel {
            CameraMove::Orbit { drag, pivot } => CameraMove::Orbit { drag: drag * pixels, pivot },
            CameraMove::Slide(shift) => CameraMove::Slide(shift * pixels),
            other => other,
        };
        let mut camera = self.goal;
        camera_move.apply(&mut camera, &self.settings, &self.fence());
        camera
    }

    /// Against a limit a coast would ask for frames in which nothing moves.
    fn has_room_for(&self, coast: &Coast) -> bool {
        let (now, next) = (self.goal.pose, self.coasted(coast, 1.0).pose);
        let least = 1e-4 / self.goal.viewport.size().y;
        !now.axes().abs_diff_eq(next.axes(), least)
            || now.target.distance(next.target) > least * self.goal.visible_height()
    }
}
