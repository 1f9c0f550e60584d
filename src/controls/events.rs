//! The `Start`, `Change` and `End` events.

/// A notification from [`Controller::poll_event`](super::Controller::poll_event).
///
/// An *activity* is a gesture together with its smoothing and inertia, an animation, or
/// auto-rotation. `Start` and `End` mark the ends of an activity, and they always alternate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// An activity has started. If it replaces another activity, an `End` is reported first.
    Start,
    /// The [camera](super::Controller::camera) has changed since the previous `Change`.
    Change,
    /// An activity has finished, was stopped, or was replaced by another.
    End,
}

/// The events that the application has not collected yet.
///
/// This is not a queue, so its size stays the same if the application never collects any events.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PendingEvents {
    /// Whether an activity is running.
    is_active: bool,
    has_start: bool,
    has_change: bool,
    /// Whether the application has received a `Start` without its `End`.
    needs_end: bool,
}

impl PendingEvents {
    /// Records the state after an operation. A change without a running activity is reported as a
    /// complete activity, with its own `Start` and `End`.
    #[inline]
    pub fn record_activity(&mut self, has_changed: bool, is_active: bool) {
        self.has_start |= !self.is_active && (is_active || has_changed);
        self.has_change |= has_changed;
        self.is_active = is_active;
    }

    /// Records that a gesture replaces the running activity, if there is one.
    pub fn record_gesture(&mut self) {
        self.has_start |= self.is_active;
    }

    /// Records a change that is not an activity, such as a resize.
    pub fn record_change(&mut self) {
        self.has_change = true;
    }

    pub fn poll(&mut self) -> Option<Event> {
        if self.needs_end && self.has_start {
            self.needs_end = false;
            Some(Event::End)
        } else if self.has_start {
            self.has_start = false;
            self.needs_end = true;
            Some(Event::Start)
        } else if self.has_change {
            self.has_change = false;
            Some(Event::Change)
        } else if self.needs_end && !self.is_active {
            self.needs_end = false;
            Some(Event::End)
        } else {
            None
        }
    }
}
