//! What the hand is in the middle of doing.

use glam::{DVec2, DVec3};

use super::inertia::Speed;
use super::steps::{Focus, PIXELS_PER_NOTCH, Step};
use super::{Button, Drag, Settings};

/// A press that strays less than this many pixels is a click.
const CLICK_PIXELS: f64 = 4.0;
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
#[derive(Clone, Copy, Debug)]
pub(super) struct Grab {
    /// `None` for a press that is bound to no drag, but may yet be part of a click or a pinch.
    pub drag: Option<Drag>,
    pub start: DVec2,
    pub last: DVec2,
    pub strayed: bool,
    pub pivot: Option<DVec3>,
    pub focus: Option<Focus>,
    pub speed: Speed,
}

impl Grab {
    pub fn new(drag: Option<Drag>, position: DVec2) -> Self {
        Self {
            drag,
            start: position,
            last: position,
            strayed: false,
            pivot: None,
            focus: None,
            speed: Speed::default(),
        }
    }

    /// Follows the pointer, and returns what that does to the camera.
    pub fn move_to(&mut self, position: DVec2, settings: &Settings) -> Option<Step> {
        let drag = position - self.last;
        self.last = position;
        self.strayed = self.strayed || !is_near(position, self.start);
        self.speed.add(drag);
        Some(match self.drag? {
            Drag::Orbit => Step::Orbit { drag, pivot: self.pivot },
            Drag::Pan => Step::Pan { drag },
            Drag::Zoom => Step::zoom(-drag.y / PIXELS_PER_NOTCH, self.focus, settings),
        })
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

/// Finds double clicks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clicks {
    /// The last click's place, and its age in seconds.
    last: Option<(DVec2, f64)>,
}

impl Clicks {
    pub fn advance(&mut self, seconds: f64) {
        let aged = self.last.map(|(place, age)| (place, age + seconds));
        self.last = aged.filter(|(_, age)| *age <= DOUBLE_CLICK_SECONDS);
    }

    /// Whether this release ends a double click.
    pub fn release(&mut self, grab: &Grab) -> bool {
        let first = self.last.take();
        let double = !grab.strayed && first.is_some_and(|(place, _)| is_near(place, grab.last));
        if !double && !grab.strayed {
            self.last = Some((grab.last, 0.0));
        }
        double
    }
}

fn is_near(a: DVec2, b: DVec2) -> bool {
    a.distance_squared(b) < CLICK_PIXELS * CLICK_PIXELS
}
