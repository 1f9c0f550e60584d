//! Selects the egui events that belong to one widget, and converts them.

use egui::{Context, Event, MouseWheelSource, Pos2, Response, Sense, Vec2};
use glam::DVec2;

use super::egui_events::{convert_button, convert_key, convert_modifiers};
use super::egui_events::{convert_phase, convert_position, convert_scroll};
use super::egui_widget::{is_uncovered_at, to_layer, widget_viewport};
use crate::controls::input::{Input, MAX_SCROLL_GAP_SECONDS, TouchPhase};

/// Converts the egui events that belong to one widget to [`Input`].
///
/// Most applications should call
/// [`Controller::handle_response`](crate::controls::Controller::handle_response) instead. Use this
/// type if you need to filter, route or record the input yourself.
#[derive(Clone, Debug, Default)]
pub struct EguiInput {
    /// One flag for each `Button`. A flag is `true` if that button was pressed on the widget and is
    /// still down.
    held_buttons: [bool; 3],
    /// Whether the user is touching the widget. This becomes `true` when a finger touches the
    /// widget, and stays `true` until all fingers are lifted.
    is_touched: bool,
    /// Whether the controller used the last scroll event. If so, a scroll area around the widget
    /// must not scroll too. This flag is kept between frames, because egui spreads the scrolling of
    /// one wheel notch over several frames.
    was_scroll_used: bool,
    /// The last scroll that belonged to the page around the widget, and not to the widget itself.
    page_scroll: Option<PageScroll>,
    /// The pointer position that was last passed to the controller.
    reported_pointer: Option<DVec2>,
    /// The number of the last egui frame that contained the widget.
    last_frame: u64,
}

#[derive(Clone, Copy, Debug)]
struct PageScroll {
    pointer: Option<Pos2>,
    /// egui's time, in seconds.
    time: f64,
}

impl EguiInput {
    /// Calls `take` with each of this frame's inputs for the widget. Positions are in egui's
    /// points.
    ///
    /// This method assumes that `take` uses every input. Scrolling over the widget therefore does
    /// not move a surrounding scroll area.
    ///
    /// # Examples
    ///
    /// ```
    /// use orbitlens::controls::{Controller, EguiInput, Input};
    ///
    /// fn handle_without_keys(
    ///     adapter: &mut EguiInput,
    ///     controller: &mut Controller,
    ///     response: &egui::Response,
    /// ) {
    ///     adapter.translate(response, |input| {
    ///         if !matches!(input, Input::Key { .. }) {
    ///             controller.handle(input);
    ///         }
    ///     });
    /// }
    /// ```
    pub fn translate(&mut self, response: &Response, mut take: impl FnMut(Input)) {
        self.offer(response, true, |input, _| {
            take(input);
            true
        });
    }

    /// Calls `take` with each of this frame's inputs for the widget. For a scroll, the second
    /// argument is the source of the scroll, such as a wheel. `take` returns whether it used the
    /// input.
    pub(in crate::controls) fn offer(
        &mut self,
        response: &Response,
        senses_drag: bool,
        mut take: impl FnMut(Input, MouseWheelSource) -> bool,
    ) {
        // Make the widget sense drags. Otherwise a drag on the widget would also move the
        // surrounding window or scroll area.
        let response = if senses_drag && !response.sense.senses_drag() {
            response.interact(Sense::drag())
        } else {
            response.clone()
        };
        let context = &response.ctx;
        // A hidden widget receives no events, so it may have missed the release of a button or a
        // finger. Send `Blur` to end the drag.
        if self.was_hidden(context) && self.release_all() {
            take(Input::Blur, MouseWheelSource::Unknown);
        }
        self.last_frame = context.cumulative_frame_nr();

        let mut events = context.input(|input| input.events.clone());
        let pointer = context.input(|input| input.pointer.latest_pos());
        let has_pointer = self.is_button_held()
            || (response.hovered() && pointer.is_some_and(|at| is_uncovered_at(&response, at)));
        let has_keys =
            response.has_focus() || (has_pointer && !context.egui_wants_keyboard_input());
        let has_scroll = self.claim_scroll(&events, has_pointer, context);
        let position = pointer.map(|at| convert_position(to_layer(&response, at)));
        if !self.is_button_held() {
            remove_scrolls_outside_widget(&mut events, &response);
        }

        for event in events {
            let input = match event {
                Event::Key { key, pressed: true, repeat, modifiers, .. } if has_keys => {
                    let modifiers = convert_modifiers(modifiers);
                    convert_key(key).map(|key| Input::Key { key, modifiers, repeat })
                }
                Event::WindowFocused(false) => {
                    self.release_all();
                    Some(Input::Blur)
                }
                _ if has_scroll && let Some(input) = convert_scroll(&event, position) => {
                    Some(input)
                }
                _ => self.convert_pointer_event(&event, &response),
            };
            let Some(input) = input else { continue };
            if let Some(pointer_move) = self.pointer_move_before(input, position, &response) {
                take(pointer_move, MouseWheelSource::Unknown);
            }
            if let Event::MouseWheel { source, delta, .. } = event {
                let is_used = take(input, source);
                if delta != Vec2::ZERO {
                    self.was_scroll_used = is_used;
                }
            } else if take(input, MouseWheelSource::Unknown) && matches!(input, Input::Down { .. })
            {
                remove_focus_from_other_widget(&response);
            }
        }

        self.is_touched &= context.input(|input| input.any_touches());
        if self.was_scroll_used {
            // Prevent a surrounding scroll area from scrolling too.
            context.input_mut(|input| input.smooth_scroll_delta = Vec2::ZERO);
        }
    }

    /// Returns whether egui has drawn a frame without the widget since the last call.
    pub(in crate::controls) fn was_hidden(&self, context: &Context) -> bool {
        context.cumulative_frame_nr() > self.last_frame + 1
    }

    fn is_button_held(&self) -> bool {
        self.held_buttons.contains(&true)
    }

    /// Forgets every gesture, and returns whether a button or a finger was down.
    fn release_all(&mut self) -> bool {
        let was_down = self.is_button_held() || self.is_touched;
        self.held_buttons = [false; 3];
        self.is_touched = false;
        self.was_scroll_used = false;
        was_down
    }

    /// Returns whether this frame's scroll events belong to the widget.
    ///
    /// A scroll that started on the surrounding page continues to scroll the page, even if the
    /// scrolling brings the widget under the pointer.
    fn claim_scroll(&mut self, events: &[Event], has_pointer: bool, context: &Context) -> bool {
        let pointer = context.input(|input| input.pointer.latest_pos());
        let time = context.input(|input| input.time);
        let is_page_scrolling = self.page_scroll.is_some_and(|scroll| {
            scroll.pointer == pointer && time - scroll.time <= MAX_SCROLL_GAP_SECONDS
        });
        let is_claimed = has_pointer && !is_page_scrolling;
        if !is_claimed && events.iter().any(|event| matches!(event, Event::MouseWheel { .. })) {
            self.page_scroll = Some(PageScroll { pointer, time });
            self.was_scroll_used = false;
        }
        is_claimed
    }

    /// Returns an `Input::Move` to send before `input`, or `None` if no such move is needed.
    ///
    /// Key presses and trackpad twists have no position, so the controller uses the last position
    /// that it received. That position may be out of date, because this adapter normally sends
    /// pointer movements only during a drag. The returned move updates the position.
    ///
    /// The widget can have the keyboard focus while the pointer is outside the widget. In that
    /// case, the move goes to the widget's centre.
    fn pointer_move_before(
        &mut self,
        input: Input,
        position: Option<DVec2>,
        response: &Response,
    ) -> Option<Input> {
        let is_inside = |at| widget_viewport(response).is_some_and(|area| area.contains(at));
        let is_out_of_date = match input {
            Input::Twist(_) => self.reported_pointer != position,
            Input::Key { .. } => !is_inside(self.reported_pointer.unwrap_or(DVec2::ZERO)),
            Input::Touch { .. } => false,
            _ => {
                self.reported_pointer = input.position().or(self.reported_pointer);
                false
            }
        };
        if !is_out_of_date || self.is_button_held() {
            return None;
        }
        let position = match position {
            Some(position) if is_inside(position) => position,
            _ => convert_position(response.rect.min).midpoint(convert_position(response.rect.max)),
        };
        self.reported_pointer = Some(position);
        Some(Input::Move(position))
    }

    /// Converts a mouse or touch event, if it belongs to the widget.
    fn convert_pointer_event(&mut self, event: &Event, response: &Response) -> Option<Input> {
        let convert = |position: Pos2| convert_position(to_layer(response, position));
        match *event {
            Event::PointerButton { pos, button, pressed, modifiers } => {
                let button = convert_button(button)?;
                let is_held = pressed && is_uncovered_at(response, pos);
                let was_held = std::mem::replace(&mut self.held_buttons[button as usize], is_held);
                if is_held {
                    let modifiers = convert_modifiers(modifiers);
                    Some(Input::Down { button, position: convert(pos), modifiers })
                } else {
                    was_held.then_some(Input::Up(button))
                }
            }
            Event::PointerMoved(pos) if self.is_button_held() => Some(Input::Move(convert(pos))),
            Event::Touch { id, phase, pos, .. } => {
                let phase = convert_phase(phase);
                if phase == TouchPhase::Start {
                    if !is_uncovered_at(response, pos) {
                        return None;
                    }
                    self.is_touched = true;
                }
                Some(Input::Touch { id: id.0, phase, position: convert(pos) })
            }
            _ => None,
        }
    }
}

/// Removes the scroll events that happened while the pointer was outside the widget. If a frame
/// takes a long time, its events can include scrolls from before the pointer entered the widget.
fn remove_scrolls_outside_widget(events: &mut Vec<Event>, response: &Response) {
    let mut pointer =
        response.ctx.input(|input| Some(input.pointer.latest_pos()? - input.pointer.delta()));
    events.retain(|event| {
        if let Event::PointerMoved(position) = event {
            pointer = Some(*position);
        }
        let is_inside = |at| response.interact_rect.contains(to_layer(response, at));
        convert_scroll(event, None).is_none() || pointer.is_some_and(is_inside)
    });
}

/// If another widget has the keyboard focus, removes the focus from that widget. egui does this
/// automatically when the user clicks, but not when the user drags.
fn remove_focus_from_other_widget(response: &Response) {
    if let Some(focused) = response.ctx.memory(|memory| memory.focused())
        && focused != response.id
    {
        response.ctx.memory_mut(|memory| memory.surrender_focus(focused));
    }
}
