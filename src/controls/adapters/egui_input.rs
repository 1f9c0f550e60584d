//! The egui adapter.

use egui::{Context, Event, LayerId, MouseWheelSource, PointerButton, Pos2, Response, Sense, Vec2};
use glam::{DVec2, DVec3};

use super::controller::LastCall;
use super::egui_events::{held, key_from, scroll, vector};
use super::stream::PAUSE;
use super::{Button, Controller, Input, TouchPhase};
use crate::camera::{Ray, Viewport};

const BUTTONS: [(PointerButton, Button); 3] = [
    (PointerButton::Primary, Button::Left),
    (PointerButton::Middle, Button::Middle),
    (PointerButton::Secondary, Button::Right),
];

impl Controller {
    /// Drives the controller from a widget. Call it once a frame, before you draw.
    ///
    /// The widget's rectangle becomes the viewport, so
    /// [`Camera::project`](crate::camera::Camera::project) gives egui's own points. Time passes, and
    /// a repaint is requested while the camera moves. What another widget has taken is left alone,
    /// and a drag goes on outside the rectangle. Keys count while the pointer is over the widget and
    /// nothing else has the keyboard. A scroll that the controller has no use for goes to the scroll
    /// area round it.
    ///
    /// ```
    /// # fn show(ui: &mut egui::Ui, controller: &mut orbitlens::controls::Controller) {
    /// let response = ui.allocate_response(ui.available_size(), egui::Sense::click_and_drag());
    /// controller.handle_response(&response);
    /// let uniform = controller.projection_view_array();
    /// # }
    /// ```
    pub fn handle_response(&mut self, response: &Response) {
        self.handle_response_with_pick(response, |_| None);
    }

    /// As [`Self::handle_response`], with the `pick` of [`Self::handle_with_pick`].
    pub fn handle_response_with_pick(
        &mut self,
        response: &Response,
        mut pick: impl FnMut(Ray) -> Option<DVec3>,
    ) {
        if let Some(viewport) = viewport_of(response) {
            self.set_viewport(viewport);
        }
        let (now, frame) = response.ctx.input(|input| (input.time, f64::from(input.stable_dt)));
        let first = LastCall { adapter: EguiInput::default(), time: now, was_drawing: false };
        let LastCall { mut adapter, time, was_drawing } = self.egui.take().unwrap_or(first);
        let was_drawing = was_drawing && !adapter.was_hidden(&response.ctx);
        let mut changed = self.catch_up(now - time, was_drawing, frame);
        adapter.offer(response, self.settings.enabled, |input, source| {
            if source != MouseWheelSource::Unknown {
                self.expect_momentum(source == MouseWheelSource::Momentum);
            }
            let wanted = self.wants(input);
            changed |= self.handle_with_pick(input, &mut pick);
            wanted
        });
        // One more frame lets what was laid out before this call show the new camera.
        if changed || self.needs_frame() {
            response.ctx.request_repaint();
        }
        self.egui = Some(LastCall { adapter, time: now, was_drawing: self.needs_frame() });
    }
}

/// Turns a widget's share of egui's events into [`Input`], for a program that routes or records its
/// input itself.
#[derive(Clone, Debug, Default)]
pub struct EguiInput {
    /// The buttons that went down on the widget, in the order of `BUTTONS`.
    held: [bool; 3],
    /// Whether a finger has come down on it, and the screen has been touched ever since.
    is_touched: bool,
    /// Whether the last scroll was taken. egui spreads a wheel's notch over the next frames.
    took_scroll: bool,
    /// Where the pointer was, and when, at the last scroll that was not over the widget.
    page_scroll: Option<(Option<Pos2>, f64)>,
    /// Where the last input said that the pointer is.
    pointer: Option<DVec2>,
    /// egui's number of the last frame that had the widget.
    frame: u64,
}

impl EguiInput {
    /// Passes this frame's input to `take`, with positions in egui's points. All of it counts as
    /// taken, so a scroll area round the widget stays still.
    pub fn translate(&mut self, response: &Response, mut take: impl FnMut(Input)) {
        self.offer(response, true, |input, _| {
            take(input);
            true
        });
    }

    /// `take` is also told what drives a scroll, and says whether it had a use for the input.
    fn offer(
        &mut self,
        response: &Response,
        drags: bool,
        mut take: impl FnMut(Input, MouseWheelSource) -> bool,
    ) {
        // Otherwise a window or a scroll area would take the same drag.
        let lacks_sense = drags && !response.sense.senses_drag();
        let response =
            if lacks_sense { response.interact(Sense::drag()) } else { response.clone() };
        let context = &response.ctx;
        // A gesture may have ended while the widget was not shown.
        if self.was_hidden(context) && self.let_go() {
            take(Input::Blur, MouseWheelSource::Unknown);
        }
        self.frame = context.cumulative_frame_nr();
        let (mut events, pointer) =
            context.input(|input| (input.events.clone(), input.pointer.latest_pos()));
        let over = self.held.contains(&true)
            || (response.hovered() && pointer.is_some_and(|at| is_free(&response, at)));
        let has_keys = response.has_focus() || (over && !context.egui_wants_keyboard_input());
        let scrolls = self.has_scroll(&events, over, context);
        let position = pointer.map(|at| vector(in_layer(&response, at)));
        if !self.held.contains(&true) {
            drop_scrolls_made_elsewhere(&mut events, &response);
        }
        for event in events {
            let input = match event {
                Event::Key { key, pressed: true, repeat, modifiers, .. } if has_keys => {
                    key_from(key).map(|key| Input::Key { key, modifiers: held(modifiers), repeat })
                }
                Event::WindowFocused(false) => {
                    self.let_go();
                    Some(Input::Blur)
                }
                _ => {
                    self.pointer(&event, &response).or(scroll(&event, position).filter(|_| scrolls))
                }
            };
            let Some(input) = input else { continue };
            if let Some(pointer_move) = self.move_before(input, position, &response) {
                take(pointer_move, MouseWheelSource::Unknown);
            }
            match event {
                Event::MouseWheel { source, delta, .. } => {
                    let took = take(input, source);
                    self.took_scroll = if delta == Vec2::ZERO { self.took_scroll } else { took };
                }
                _ if take(input, MouseWheelSource::Unknown) => take_keyboard(input, &response),
                _ => {}
            }
        }
        self.is_touched &= context.input(|input| input.any_touches());
        if self.took_scroll {
            // A scroll area round the widget must not scroll too.
            context.input_mut(|input| input.smooth_scroll_delta = Vec2::ZERO);
        }
    }

    /// Whether this frame's scroll is the widget's. One that began on the page stays the page's
    /// when it brings the widget under a pointer at rest.
    fn has_scroll(&mut self, events: &[Event], over: bool, context: &Context) -> bool {
        let (pointer, now) = context.input(|input| (input.pointer.latest_pos(), input.time));
        let goes_on =
            self.page_scroll.is_some_and(|(at, then)| at == pointer && now - then <= PAUSE);
        let is_own = over && !goes_on;
        if !is_own && events.iter().any(|event| matches!(event, Event::MouseWheel { .. })) {
            (self.page_scroll, self.took_scroll) = (Some((pointer, now)), false);
        }
        is_own
    }

    /// Whether egui has drawn a frame without the widget.
    fn was_hidden(&self, context: &Context) -> bool {
        context.cumulative_frame_nr() > self.frame + 1
    }

    /// Forgets every gesture, and returns whether there was a button or a finger down.
    fn let_go(&mut self) -> bool {
        self.took_scroll = false;
        std::mem::take(&mut self.held).contains(&true) | std::mem::take(&mut self.is_touched)
    }

    /// The controller hears of the pointer only in gestures, but a key or a twist has no position
    /// of its own. This is the move that must go before one, if the pointer is no longer where the
    /// controller believes. A widget with the focus takes keys from anywhere, as from its middle.
    fn move_before(
        &mut self,
        input: Input,
        position: Option<DVec2>,
        response: &Response,
    ) -> Option<Input> {
        let is_inside = |at| viewport_of(response).is_some_and(|viewport| viewport.contains(at));
        let is_stale = match input {
            Input::Twist(_) => self.pointer != position,
            Input::Key { .. } => !self.pointer.is_none_or(is_inside),
            Input::Touch { .. } => false,
            _ => {
                self.pointer = input.position().or(self.pointer);
                false
            }
        };
        if !is_stale || self.held.contains(&true) {
            return None;
        }
        let middle = vector(response.rect.min).midpoint(vector(response.rect.max));
        let at = position.filter(|at| is_inside(*at)).unwrap_or(middle);
        self.pointer = Some(at);
        Some(Input::Move(at))
    }

    /// The mouse and fingers.
    fn pointer(&mut self, event: &Event, response: &Response) -> Option<Input> {
        let place = |position: Pos2| vector(in_layer(response, position));
        match *event {
            Event::PointerButton { pos, button, pressed, modifiers } => {
                let mut all = self.held.iter_mut().zip(BUTTONS);
                let (is_held, (_, button)) = all.find(|(_, (theirs, _))| *theirs == button)?;
                let was_held = std::mem::replace(is_held, pressed && is_free(response, pos));
                if !*is_held {
                    return was_held.then_some(Input::Up(button));
                }
                Some(Input::Down { button, position: place(pos), modifiers: held(modifiers) })
            }
            Event::PointerMoved(to) if self.held.contains(&true) => Some(Input::Move(place(to))),
            Event::Touch { id, phase, pos, .. } => {
                let phase = match phase {
                    egui::TouchPhase::Start if !is_free(response, pos) => return None,
                    egui::TouchPhase::Start => TouchPhase::Start,
                    egui::TouchPhase::Move => TouchPhase::Move,
                    egui::TouchPhase::End => TouchPhase::End,
                    egui::TouchPhase::Cancel => TouchPhase::Cancel,
                };
                self.is_touched |= phase == TouchPhase::Start;
                Some(Input::Touch { id: id.0, phase, position: place(pos) })
            }
            _ => None,
        }
    }
}

/// A slow frame may hold a scroll from before the pointer came over the widget.
fn drop_scrolls_made_elsewhere(events: &mut Vec<Event>, response: &Response) {
    let mut pointer =
        response.ctx.input(|input| Some(input.pointer.latest_pos()? - input.pointer.delta()));
    events.retain(|event| {
        if let Event::PointerMoved(to) = event {
            pointer = Some(*to);
        }
        let is_over = |at| response.interact_rect.contains(in_layer(response, at));
        scroll(event, None).is_none() || pointer.is_some_and(is_over)
    });
}

/// egui takes the keyboard from a field at a click, but not at a drag.
fn take_keyboard(input: Input, response: &Response) {
    let focused = response.ctx.memory(|memory| memory.focused()).filter(|id| *id != response.id);
    if let (Input::Down { .. }, Some(other)) = (input, focused) {
        response.ctx.memory_mut(|memory| memory.surrender_focus(other));
    }
}

/// `None` for a widget with no area.
fn viewport_of(response: &Response) -> Option<Viewport> {
    let (corner, size) = (vector(response.rect.min), vector(response.rect.size().to_pos2()));
    Viewport::new(size.x, size.y).and_then(|whole| whole.with_origin(corner)).ok()
}

fn in_layer(response: &Response, position: Pos2) -> Pos2 {
    response.ctx.layer_transform_from_global(response.layer_id).unwrap_or_default() * position
}

/// Whether the widget is at this place, with no window, menu or other widget over it.
fn is_free(response: &Response, position: Pos2) -> bool {
    let (context, within) = (&response.ctx, in_layer(response, position));
    let hit: Vec<egui::Id> = context.interaction_snapshot(|hits| {
        let active = [hits.clicked, hits.dragged, hits.drag_stopped].into_iter().flatten();
        hits.hovered.iter().copied().chain(active).collect()
    });
    let mut others =
        hit.into_iter().filter(|id| *id != response.id).filter_map(|id| context.read_response(id));
    let is_in_the_way = |other: Response| {
        other.sense.interactive() && other.interact_rect.contains(in_layer(&other, position))
    };
    // The layer of an `egui::Scene` has no area of its own, so the one that it lies on is found.
    let parent = |layer: &LayerId| context.memory(|memory| memory.areas().parent_layer(*layer));
    let mut own_layers = std::iter::successors(Some(response.layer_id), parent);
    response.enabled()
        && response.interact_rect.contains(within)
        && context.layer_id_at(position).is_none_or(|top| own_layers.any(|own| own == top))
        && !others.any(is_in_the_way)
}
