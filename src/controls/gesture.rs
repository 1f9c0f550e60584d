//! What the hand is in the middle of doing, and what it has hold of.

use glam::{DVec2, DVec3};

use super::controller::Pick;
use super::inertia::Speed;
use super::moves::Focus;
use super::{Button, Controller, Drag};
use crate::camera::LONGEST;

/// A press that strays less than this many pixels is a click.
const CLICK_PIXELS: f64 = 4.0;
/// A finger is less exact.
pub(super) const TAP_PIXELS: f64 = 20.0;
/// Two clicks within this many seconds are a double click.
const DOUBLE_CLICK_SECONDS: f64 = 0.4;

#[derive(Clone, Copy, Debug)]
pub(super) enum Gesture {
    Idle,
    Mouse(Button, Grab),
    OneFinger(u64, Grab),
    /// The first two steer. Up to three more wait, each to take the place of one that lifts.
    TwoFingers([Option<Finger>; 5]),
}

/// A touch's id and position.
pub(super) type Finger = (u64, DVec2);

/// One pointer, from its press to its release.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Grab {
    /// `None` for a press that is bound to no drag, but may yet be part of a click or a pinch.
    pub drag: Option<Drag>,
    pub is_finger: bool,
    pub start: DVec2,
    pub last: DVec2,
    pub strayed: bool,
    pub pivot: Option<DVec3>,
    pub focus: Option<Focus>,
    pub speed: Speed,
}

impl Grab {
    pub fn new(drag: Option<Drag>, position: DVec2) -> Self {
        Self { drag, start: position, last: position, ..Self::default() }
    }

    #[inline]
    pub fn follow(&mut self, position: DVec2) {
        self.speed.add(position - self.last);
        self.last = position;
        self.strayed = self.strayed || !self.is_near(self.start);
    }

    fn is_near(&self, place: DVec2) -> bool {
        let reach = if self.is_finger { TAP_PIXELS } else { CLICK_PIXELS };
        self.last.distance_squared(place) < reach * reach
    }
}

impl Gesture {
    /// Whether it is steering the camera.
    pub fn is_dragging(&self) -> bool {
        match self {
            Self::Idle => false,
            Self::Mouse(_, grab) | Self::OneFinger(_, grab) => grab.drag.is_some(),
            Self::TwoFingers(_) => true,
        }
    }
}

/// Finds double clicks and double taps.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clicks {
    /// The last click's place, its age in seconds, and whether it was a finger's.
    last: Option<(DVec2, f64, bool)>,
}

impl Clicks {
    pub fn advance(&mut self, seconds: f64) {
        let aged = self.last.map(|(place, age, is_finger)| (place, age + seconds, is_finger));
        self.last = aged.filter(|(_, age, _)| *age <= DOUBLE_CLICK_SECONDS);
    }

    /// Whether this release ends a double click.
    pub fn release(&mut self, grab: &Grab) -> bool {
        // Some systems follow a tap with a click of their own making.
        if !grab.is_finger && self.last.is_some_and(|(_, _, is_finger)| is_finger) {
            return false;
        }
        let first = self.last.take().filter(|first| first.2 == grab.is_finger);
        let double = !grab.strayed && first.is_some_and(|(place, ..)| grab.is_near(place));
        if !double && !grab.strayed {
            self.last = Some((grab.last, 0.0, grab.is_finger));
        }
        double
    }
}

impl Controller {
    pub(super) fn grab(&mut self, drag: Option<Drag>, position: DVec2, pick: Pick<'_>) -> Grab {
        let mut grab = Grab::new(drag, position);
        if drag.is_some() {
            self.interrupt();
        }
        match drag {
            Some(Drag::Orbit) if self.settings.orbit_about_cursor => {
                grab.pivot = self.surface_at(position, pick);
            }
            Some(Drag::Zoom) => grab.focus = self.focus(position, pick),
            _ => {}
        }
        grab
    }

    /// Whether a gesture that starts here is this controller's, and not a neighbour's.
    pub(super) fn owns(&self, position: DVec2) -> bool {
        self.fills_window || self.goal.viewport.contains(position)
    }

    /// Slides the camera until the clicked point is the target. The eye keeps its depth from it.
    pub(super) fn recenter(&mut self, pixel: DVec2, pick: Pick<'_>) {
        if let Some(point) = self.surface_at(pixel, pick) {
            let pose = self.goal.pose;
            let mut camera = self.goal;
            camera.pose = pose.with_distance(pose.depth_of(point)).unwrap_or(pose);
            camera.pose.target = point;
            self.start_move(camera);
        }
    }

    pub(super) fn focus(&mut self, pixel: DVec2, pick: Pick<'_>) -> Option<Focus> {
        if !self.settings.zoom_to_cursor {
            return None;
        }
        self.interrupt();
        let pose = self.goal.pose;
        let ratio = self.surface_at(pixel, pick).map(|point| pose.depth_of(point) / pose.distance);
        Some(Focus { pixel, surface: ratio.filter(|ratio| *ratio > 0.0) })
    }

    /// Picks through the goal, so that smoothing cannot change where the camera ends.
    fn surface_at(&self, pixel: DVec2, pick: Pick<'_>) -> Option<DVec3> {
        pick(self.goal.ray(pixel)).filter(|point| point.abs().cmple(DVec3::splat(LONGEST)).all())
    }
}
