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

/// What is currently moving the camera.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Activity {
    #[default]
    Idle,
    Animation,
    /// A drag, smoothing, inertia or auto-rotation.
    Other,
}

/// The events that the application has not collected yet.
///
/// This is not a queue, so its size stays the same if the application never collects any events.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PendingEvents {
    /// The activity that the most recent `Start` belongs to, while it is running.
    current: Activity,
    /// The number of `Start` events to report. It stops at 255.
    starts: u8,
    /// Whether the last of those `Start` events belongs to an animation. Any other `Start` is
    /// merged with the next one.
    is_last_start_animation: bool,
    has_change: bool,
    /// Whether the application has received a `Start` without its `End`.
    needs_end: bool,
}

impl PendingEvents {
    /// Records that an animation was requested, even if it has nothing to do.
    pub fn record_animation(&mut self) {
        self.start(Activity::Animation);
    }

    /// Records that a gesture replaces the running activity, if there is one.
    pub fn record_gesture(&mut self) {
        if self.current != Activity::Idle {
            self.start(Activity::Other);
        }
    }

    /// Records that the camera has changed. If the change is `part_of_activity` and none is
    /// running, the change gets its own `Start` and `End`.
    #[inline]
    pub fn record_change(&mut self, part_of_activity: bool) {
        self.has_change = true;
        if part_of_activity && self.current == Activity::Idle {
            self.start(Activity::Other);
        }
    }

    /// Records which activity is running at the end of an operation.
    #[inline]
    pub fn record_state(&mut self, activity: Activity) {
        match (self.current, activity) {
            (_, Activity::Idle) => self.current = Activity::Idle,
            // An animation gets its `End` even if a drag or auto-rotation continues after it.
            (Activity::Idle, _) | (Activity::Animation, Activity::Other) => self.start(activity),
            _ => {}
        }
    }

    pub fn poll(&mut self) -> Option<Event> {
        if self.needs_end && self.starts > 0 {
            self.needs_end = false;
            Some(Event::End)
        } else if self.starts > 0 {
            self.starts -= 1;
            self.needs_end = true;
            Some(Event::Start)
        } else if self.has_change {
            self.has_change = false;
            Some(Event::Change)
        } else if self.needs_end && self.current == Activity::Idle {
            self.needs_end = false;
            Some(Event::End)
        } else {
            None
        }
    }

    fn start(&mut self, activity: Activity) {
        if self.starts == 0 || self.is_last_start_animation {
            self.starts = self.starts.saturating_add(1);
        }
        self.is_last_start_animation = activity == Activity::Animation;
        self.current = activity;
    }
}
