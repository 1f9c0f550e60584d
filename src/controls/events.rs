//! Start, change and end, for the host program.

/// What happened to the camera. `Start` and `End` always come in pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A gesture or a move began. If the camera was moving already, an `End` comes first.
    Start,
    /// The camera differs from when this was last reported.
    Change,
    /// The gesture is over and the camera has come to rest, or the next gesture has taken over.
    End,
}

/// Flags instead of a queue: nothing grows when the host never asks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Events {
    active: bool,
    began: bool,
    changed: bool,
    /// The host has had a `Start` and is owed an `End`.
    announced: bool,
}

impl Events {
    /// `active` is whether the activity goes on after this moment.
    pub fn note(&mut self, changed: bool, active: bool) {
        self.began |= !self.active && (active || changed);
        self.changed |= changed;
        self.active = active;
    }

    /// Another activity takes the place of the present one, if there is one.
    pub fn restart(&mut self) {
        self.began |= self.active;
    }

    /// A change that is no activity of its own, such as a resize or a target that is followed.
    pub fn note_change(&mut self) {
        self.changed = true;
    }

    pub fn poll(&mut self) -> Option<Event> {
        if self.announced && self.began {
            self.announced = false;
            Some(Event::End)
        } else if std::mem::take(&mut self.began) {
            self.announced = true;
            Some(Event::Start)
        } else if std::mem::take(&mut self.changed) {
            Some(Event::Change)
        } else if self.announced && !self.active {
            self.announced = false;
            Some(Event::End)
        } else {
            None
        }
    }
}
