//! Tracks the buttons, fingers and scrolling, and converts each input to a gesture.

mod classify;

use glam::DVec2;

use super::bindings::Bindings;
use super::clicks::ClickTracker;
use super::contact::{Contact, Finger, MAX_FINGERS};
use super::gesture::Gesture;
use super::pointer_drag::PointerDrag;
use super::scroll_stream::ScrollStream;
use super::types::{Input, TouchPhase};
#[cfg(any(feature = "winit", feature = "egui"))]
pub use classify::wheel_delta;
pub use classify::{Context, MAX_PIXELS};
use classify::{Intent, ScrollEffect, has_valid_position};

#[derive(Clone, Debug)]
pub struct Recognizer {
    bindings: Bindings,
    /// Whether the viewport is the whole window. If not, input outside the viewport is ignored.
    fills_window: bool,
    /// The last known position of the mouse pointer.
    pointer: Option<DVec2>,
    /// The position of the most recent mouse event or new touch. A window can contain several
    /// views, and a key press controls only the view that contains this position.
    ///
    /// Before the first mouse event or touch, this position is the window's top left corner. At
    /// most one view contains that corner, so a key press still controls at most one view.
    last_position: DVec2,
    contact: Contact,
    clicks: ClickTracker,
    scroll_stream: Option<ScrollStream>,
    /// Whether the user has started a gesture since the last call to [`Self::take_new_gesture`].
    has_new_gesture: bool,
}

impl Recognizer {
    pub fn new() -> Self {
        Self {
            bindings: Bindings::default(),
            fills_window: true,
            pointer: None,
            last_position: DVec2::ZERO,
            contact: Contact::None,
            clicks: ClickTracker::default(),
            scroll_stream: None,
            has_new_gesture: false,
        }
    }

    /// Updates the recogniser's state for `input`, and returns the resulting gesture, if there is
    /// one.
    #[inline(always)]
    pub fn recognize(&mut self, input: Input, context: Context<'_>) -> Option<Gesture> {
        let intent = self.classify(input, context);
        self.track_position(input);
        match intent {
            Intent::Ignore | Intent::Slip => None,
            Intent::Press { button, position, drag, zooms_horizontally } => {
                self.contact = Contact::None;
                let pointer = PointerDrag::mouse(drag, position, zooms_horizontally);
                self.set_contact(Contact::Mouse(button, pointer));
                Some(Gesture::DragStart { drag: drag?, position })
            }
            Intent::PressElsewhere { button, position } => {
                let pointer = PointerDrag::mouse(None, position, false);
                self.contact = Contact::MouseElsewhere(button, pointer);
                None
            }
            Intent::FirstFinger { finger, drag } => {
                // This finger starts a new touch, so no other finger should be down. If
                // `self.contact` still holds fingers, their release events were lost. Forget those
                // fingers.
                //
                // `self.contact` may instead hold a mouse press that the system emulated for this
                // touch. Do not clear that press here. Otherwise, `set_contact` would count the
                // touch as a second gesture.
                if self.contact.is_touch() {
                    self.contact = Contact::None;
                }
                let pointer = PointerDrag::finger(drag, finger.position);
                self.set_contact(Contact::OneFinger(finger.id, pointer));
                Some(Gesture::DragStart { drag: drag?, position: finger.position })
            }
            Intent::AddFinger(finger) => {
                self.set_fingers(self.contact.fingers().chain([finger]), context)
            }
            Intent::RemoveFinger(id) => {
                self.set_fingers(self.contact.fingers().filter(|finger| finger.id != id), context)
            }
            Intent::MovePointer(position) => self.move_pointer(position, context),
            Intent::MoveFinger(finger) => self.move_finger(finger),
            Intent::Release { can_double_click, is_double_click } => {
                self.release(can_double_click, is_double_click)
            }
            Intent::Blur | Intent::DiscardContact => {
                self.cancel_drag();
                None
            }
            Intent::Scroll { effect, is_discrete } => self.scroll(effect, is_discrete, context),
            Intent::EndScroll => {
                self.end_scroll();
                None
            }
            Intent::Key(action) => Some(Gesture::Key { action, pointer: self.pointer }),
            Intent::Resize(viewport) => Some(Gesture::Resize(viewport)),
        }
    }

    /// Advances the timers that detect double clicks, flings (drags that are released while moving)
    /// and the end of a scroll.
    pub fn advance(&mut self, seconds: f64) {
        self.clicks.advance(seconds);
        self.contact.advance(seconds);
        if let Some(stream) = &mut self.scroll_stream {
            stream.advance(seconds);
            if stream.has_ended() {
                self.scroll_stream = None;
            }
        }
    }

    pub fn bindings(&self) -> &Bindings {
        &self.bindings
    }

    pub fn bindings_mut(&mut self) -> &mut Bindings {
        &mut self.bindings
    }

    /// Makes the recogniser ignore window resizes and any input outside the viewport.
    pub fn restrict_to_viewport(&mut self) {
        self.fills_window = false;
    }

    #[inline]
    pub fn is_dragging(&self) -> bool {
        self.contact.is_dragging()
    }

    /// Returns whether the user has started a gesture since the previous call.
    #[inline]
    pub fn take_new_gesture(&mut self) -> bool {
        std::mem::take(&mut self.has_new_gesture)
    }

    pub fn cancel_drag(&mut self) {
        self.contact = Contact::None;
    }

    pub fn end_scroll(&mut self) {
        self.scroll_stream = None;
    }

    /// Returns whether the recogniser is ignoring momentum scroll events. These are the scroll
    /// events that the system continues to send after the fingers have left the trackpad.
    #[inline]
    pub fn is_ignoring_momentum(&self) -> bool {
        self.scroll_stream.as_ref().is_some_and(ScrollStream::is_momentum)
    }

    /// Tells the recogniser that an animation has just started. The recogniser then ignores the
    /// remaining events of the current scroll, so that they do not interrupt the animation.
    pub fn note_animation(&mut self) {
        if let Some(stream) = &mut self.scroll_stream {
            stream.note_animation();
        }
    }

    /// Sets whether the next scroll event is ignored.
    ///
    /// A trackpad scroll event comes either from moving fingers or from momentum scrolling.
    /// Momentum scrolling means that the system continues to send events after the fingers have
    /// left the trackpad. The egui integration calls this method when it knows the source of the
    /// next event.
    #[cfg(feature = "egui")]
    pub fn set_ignores_momentum(&mut self, ignores_momentum: bool) {
        if ignores_momentum {
            self.scroll_stream.get_or_insert(ScrollStream::new(DVec2::ZERO)).set_momentum(true);
        } else if self.is_ignoring_momentum() {
            self.end_scroll();
        }
    }

    #[inline]
    fn track_position(&mut self, input: Input) {
        let Some(position) = input.position() else { return };
        match input {
            _ if !has_valid_position(input) => {}
            Input::Touch { phase: TouchPhase::Start, .. } => self.last_position = position,
            Input::Touch { .. } => {}
            _ => {
                self.pointer = Some(position);
                self.last_position = position;
            }
        }
    }

    fn set_contact(&mut self, contact: Contact) {
        self.has_new_gesture |= contact.is_dragging() && !self.contact.is_dragging();
        self.contact = contact;
    }

    #[inline]
    fn move_pointer(&mut self, position: DVec2, context: Context<'_>) -> Option<Gesture> {
        let (Contact::Mouse(_, pointer)
        | Contact::MouseElsewhere(_, pointer)
        | Contact::OneFinger(_, pointer)) = &mut self.contact
        else {
            return None;
        };
        pointer.move_to(position, context.settings.pan_axes).map(Gesture::Drag)
    }

    fn release(&mut self, can_double_click: bool, is_double_click: bool) -> Option<Gesture> {
        let contact = std::mem::take(&mut self.contact);
        let (Contact::Mouse(_, pointer) | Contact::OneFinger(_, pointer)) = contact else {
            return None;
        };
        if can_double_click {
            self.clicks.record_release(&pointer);
        }
        if is_double_click {
            Some(Gesture::DoubleClick(pointer.position()))
        } else {
            pointer.fling().map(Gesture::Fling)
        }
    }

    /// Replaces the set of fingers that are down. Further movement is measured from each finger's
    /// current position, so the camera does not jump.
    fn set_fingers(
        &mut self,
        mut fingers: impl Iterator<Item = Finger>,
        context: Context<'_>,
    ) -> Option<Gesture> {
        let fingers: [Option<Finger>; MAX_FINGERS] = std::array::from_fn(|_| fingers.next());
        let contact = match fingers {
            [None, ..] => Contact::None,
            [Some(finger), None, ..] => {
                let drag = self.one_finger_drag(context);
                let pointer = PointerDrag::finger_after_pinch(drag, finger.position);
                Contact::OneFinger(finger.id, pointer)
            }
            _ => Contact::ManyFingers {
                fingers,
                is_used: self.uses_two_fingers(context),
                seconds_since_move: 0.0,
            },
        };
        self.set_contact(contact);
        let single = match contact {
            Contact::OneFinger(_, pointer) => pointer.drag().map(|drag| (drag, pointer.position())),
            _ => None,
        };
        Some(Gesture::FingersChanged { single })
    }

    fn move_finger(&mut self, finger: Finger) -> Option<Gesture> {
        let Contact::ManyFingers { fingers, is_used, seconds_since_move } = &mut self.contact
        else {
            return None;
        };
        let moved_finger = fingers.iter().flatten().position(|other| other.id == finger.id)?;
        let from = [fingers[0]?.position, fingers[1]?.position];
        fingers[moved_finger] = Some(finger);
        *seconds_since_move = 0.0;
        let to = [fingers[0]?.position, fingers[1]?.position];
        (*is_used && to != from).then_some(Gesture::TwoFingers { moved_finger, from, to })
    }

    fn scroll(
        &mut self,
        effect: ScrollEffect,
        is_discrete: bool,
        context: Context<'_>,
    ) -> Option<Gesture> {
        let starts_gesture = is_discrete || self.scroll_stream.is_none();
        self.has_new_gesture |= starts_gesture && !self.is_dragging();

        let position = self.pointer.unwrap_or(context.viewport.center());
        let stream = self.scroll_stream.get_or_insert(ScrollStream::new(position));
        stream.extend(position);
        // After the fingers have left the trackpad, the system can continue to send scroll events
        // (momentum events). This happens only for continuous scrolling. A wheel notch, a pinch, a
        // twist or a double tap always comes directly from the user. These four inputs must
        // therefore never be ignored as momentum events.
        if is_discrete || !matches!(effect, ScrollEffect::Drag(..)) {
            stream.set_momentum(false);
        }
        if stream.is_momentum() {
            return None;
        }
        Some(match effect {
            ScrollEffect::Drag(drag, delta) => {
                stream.drag_by(drag, delta, context.viewport, context.settings.pan_axes)
            }
            ScrollEffect::Pinch(scale) => Gesture::Pinch { scale, position },
            ScrollEffect::Twist(angle) => Gesture::Twist { angle, position },
            ScrollEffect::DoubleTap => Gesture::DoubleClick(position),
        })
    }
}
