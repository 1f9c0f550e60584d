//! The `Start`, `Change` and `End` events.

/// A notification from [`Controller::poll_event`](super::Controller::poll_event).
///
/// An *activity* is one camera movement from its beginning to its end. It can be an animation,
/// auto-rotation, or a gesture together with its smoothing and inertia. `Start` is reported when an
/// activity begins, and `End` when it ends. These two events always alternate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A camera movement (a gesture, an animation or auto-rotation) has started. If it replaces
    /// another movement, the `End` of that movement is reported first.
    Start,
    /// The [camera](super::Controller::camera) has changed since the previous `Change`.
    Change,
    /// A camera movement (a gesture, an animation or auto-rotation) has finished, was stopped, or
    /// was replaced by another movement.
    End,
}

/// The kind of movement that the camera is currently making.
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
/// The events are stored as a counter and flags instead of a queue, so memory use does not grow if
/// the application never collects any events.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PendingEvents {
    /// The kind of movement that caused the most recent `Start` event, or `Idle` if that movement
    /// has ended.
    current: Activity,
    /// The number of `Start` events that have not been reported yet. The count saturates at 255.
    starts: u8,
    /// Whether the most recent `Start` event belongs to an animation.
    ///
    /// A new movement may begin before the application has collected that `Start`. If this flag is
    /// true, the new movement gets its own `Start`. Otherwise both movements share one `Start`.
    is_last_start_animation: bool,
    has_change: bool,
    /// Whether the application has received a `Start` without its `End`.
    needs_end: bool,
}

impl PendingEvents {
    /// Records that an animation was requested. The animation gets a `Start` event even if the
    /// camera already shows the requested view.
    pub fn record_animation(&mut self) {
        self.start(Activity::Animation);
    }

    /// Records that a gesture has started. If the camera was already moving, that movement gets an
    /// `End` event, and the gesture gets a new `Start` event.
    pub fn record_gesture(&mut self) {
        if self.current != Activity::Idle {
            self.start(Activity::Other);
        }
    }

    /// Records that the camera has changed.
    ///
    /// If `part_of_activity` is true, the `Change` event must come between a `Start` and an `End`
    /// event. If no movement is in progress, a `Start` and an `End` are added for this purpose.
    #[inline]
    pub fn record_change(&mut self, part_of_activity: bool) {
        self.has_change = true;
        if part_of_activity && self.current == Activity::Idle {
            self.start(Activity::Other);
        }
    }

    /// Records which kind of movement is now in progress. The controller calls this after each
    /// operation that may change the camera.
    #[inline]
    pub fn record_state(&mut self, activity: Activity) {
        match (self.current, activity) {
            (_, Activity::Idle) => self.current = Activity::Idle,
            // An animation may finish while a drag or auto-rotation continues. Treat the drag or
            // auto-rotation as a new movement, so that the animation gets its `End` event.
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
