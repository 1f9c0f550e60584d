//! What the hand is in the middle of doing, and what it has hold of.

use glam::{DVec2, DVec3, FloatExt};

use super::glide::Curve;
use super::inertia::{Coast, Velocity};
use super::moves::{CameraMove, pan};
use super::zoom::{Focus, PIXELS_PER_NOTCH};
use super::{Button, Drag, Settings};
use crate::camera::Camera;

/// A press that strays less than this many pixels is a click.
const CLICK_PIXELS: f64 = 4.0;
/// A finger is less exact.
const TAP_PIXELS: f64 = 20.0;
/// Two clicks within this many seconds are a double click.
const DOUBLE_CLICK_SECONDS: f64 = 0.4;
/// No hand keeps quite still for this many seconds while it sets about something else. If a new
/// press or finger comes after them, the old gesture's end was missed.
const SILENCE: f64 = 2.0;
/// One hand's. A fixed number, so that a touch allocates nothing.
pub(super) const MOST_FINGERS: usize = 5;

#[derive(Clone, Copy, Debug)]
pub(super) enum Gesture {
    Idle,
    Mouse(Button, Grab),
    OneFinger(u64, Grab),
    TwoFingers {
        /// The first two steer. Up to three more wait, each to take the place of one that lifts.
        fingers: [Option<Finger>; MOST_FINGERS],
        since_move: f64,
    },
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
    /// Whether it has gone too far to be a click.
    pub strayed: bool,
    /// Whether a zoom follows x as well as y.
    pub zooms_sideways: bool,
    pub pivot: Option<DVec3>,
    pub focus: Option<Focus>,
    pub velocity: Velocity,
}

impl Grab {
    pub fn new(drag: Option<Drag>, position: DVec2) -> Self {
        Self { drag, start: position, last: position, ..Self::default() }
    }

    /// Follows the pointer, and returns what that does to the camera.
    #[inline]
    pub fn drag_to(&mut self, position: DVec2, settings: &Settings) -> Option<CameraMove> {
        let (from, drag) = (self.last, position - self.last);
        // Some systems repeat the position before a release, which is no sign of a throw.
        if drag == DVec2::ZERO {
            return None;
        }
        self.velocity.add(drag);
        self.last = position;
        self.strayed = self.strayed || !self.is_near(self.start);
        Some(match self.drag? {
            Drag::Orbit => CameraMove::Orbit { drag, pivot: self.pivot },
            Drag::Pan => {
                let from = self.start + settings.pan_axes.keep(from - self.start);
                CameraMove::Pan { drag, from: Some(from) }
            }
            Drag::Zoom => {
                let inward = self.inward(position) - self.inward(from);
                CameraMove::zoom(inward / PIXELS_PER_NOTCH, self.focus, settings)
            }
        })
    }

    /// How far a zoom drag has gone in at this position. Sideways, it follows y within 45° of
    /// upright and x within half that slope of level, and blends the two between.
    fn inward(&self, position: DVec2) -> f64 {
        let way = position - self.start;
        let is_sideways = self.zooms_sideways && way.x.abs() > way.y.abs();
        let share = if is_sideways { (2.0 * (1.0 - (way.y / way.x).abs())).min(1.0) } else { 0.0 };
        (-way.y).lerp(way.x, share)
    }

    /// How the camera coasts on if the pointer is released now.
    pub fn thrown(&self, camera: &Camera, settings: &Settings) -> Option<Coast> {
        let curve = Curve::decay(settings.inertia)?;
        let velocity = self.velocity.at_release().filter(|_| self.strayed)?;
        let drag = velocity.normalize_or_zero();
        let per_pixel = match self.drag? {
            Drag::Orbit => CameraMove::Orbit { drag, pivot: self.pivot },
            Drag::Pan => {
                // Toward the horizon the last pixel goes furthest. A coast keeps to the drag's mean.
                let [last, mean] = [1.0, self.last.distance(self.start).max(1.0)].map(|pixels| {
                    pan(camera, drag * pixels, Some(self.last - drag * pixels), settings) / pixels
                });
                CameraMove::Slide(last.clamp_length_max(mean.length()))
            }
            Drag::Zoom => return None,
        };
        Some(Coast { per_pixel, pixels: velocity.length() * settings.inertia, curve })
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
            Self::TwoFingers { .. } => true,
        }
    }

    pub fn is_touch(&self) -> bool {
        matches!(self, Self::OneFinger(..) | Self::TwoFingers { .. })
    }

    pub fn fingers(&self) -> impl Iterator<Item = Finger> + use<> {
        let fingers = match *self {
            Self::OneFinger(id, grab) => [Some((id, grab.last)), None, None, None, None],
            Self::TwoFingers { fingers, .. } => fingers,
            _ => [None; MOST_FINGERS],
        };
        fingers.into_iter().flatten()
    }

    pub fn has_finger(&self, id: u64) -> bool {
        self.fingers().any(|(down, _)| down == id)
    }

    pub fn advance(&mut self, seconds: f64) {
        match self {
            Self::Mouse(_, grab) | Self::OneFinger(_, grab) => grab.velocity.advance(seconds),
            Self::TwoFingers { since_move, .. } => *since_move += seconds,
            Self::Idle => {}
        }
    }

    fn is_silent(&self) -> bool {
        match self {
            Self::Mouse(_, grab) | Self::OneFinger(_, grab) => grab.velocity.since_move > SILENCE,
            Self::TwoFingers { since_move, .. } => *since_move > SILENCE,
            Self::Idle => true,
        }
    }

    /// Whether a new finger joins others. If it is down already, their ends were missed.
    pub fn is_joined_by(&self, id: u64) -> bool {
        self.is_touch() && !self.has_finger(id) && !self.is_silent()
    }

    /// Whether a press takes its place.
    pub fn yields_to(&self, button: Button, position: DVec2) -> bool {
        // Some systems send a press for a finger too. Any other comes from a real mouse.
        let is_copy = |place: DVec2| place.distance(position) <= TAP_PIXELS;
        match self {
            _ if self.is_silent() => true,
            // A second press of the held button means that its release was missed.
            Self::Mouse(held, grab) => *held == button || grab.drag.is_none(),
            Self::OneFinger(_, grab) if is_copy(grab.start) => false,
            _ => !self.fingers().any(|(_, place)| is_copy(place)),
        }
    }

    /// A real mouse drag goes on under a finger. Any other press is the system's copy of it.
    pub fn yields_to_finger(&self, position: DVec2) -> bool {
        match self {
            Self::Mouse(_, grab) if grab.strayed && !self.is_silent() => {
                grab.last.distance(position) <= TAP_PIXELS
            }
            _ => true,
        }
    }

    /// Takes the points that it has hold of along with the camera.
    pub fn carry(&mut self, shift: DVec3) {
        if let Self::Mouse(_, grab) | Self::OneFinger(_, grab) = self {
            let surface = grab.focus.iter_mut().flat_map(|focus| &mut focus.surface);
            surface.chain(&mut grab.pivot).for_each(|point| *point += shift);
        }
    }
}

/// Finds double clicks and double taps.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clicks {
    last: Option<Click>,
}

#[derive(Clone, Copy, Debug)]
struct Click {
    place: DVec2,
    seconds_ago: f64,
    is_finger: bool,
}

impl Clicks {
    pub fn advance(&mut self, seconds: f64) {
        self.last.iter_mut().for_each(|click| click.seconds_ago += seconds);
        self.last.take_if(|click| click.seconds_ago > DOUBLE_CLICK_SECONDS);
    }

    /// Whether this release ends a double click.
    pub fn release(&mut self, grab: &Grab) -> bool {
        // Some systems follow a tap with a click of their own making.
        if !grab.is_finger && self.last.is_some_and(|click| click.is_finger) {
            return false;
        }
        let first = self.last.take().filter(|first| first.is_finger == grab.is_finger);
        let double = !grab.strayed && first.is_some_and(|first| grab.is_near(first.place));
        if !double && !grab.strayed {
            self.last =
                Some(Click { place: grab.last, seconds_ago: 0.0, is_finger: grab.is_finger });
        }
        double
    }
}
