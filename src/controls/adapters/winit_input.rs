//! The winit adapter.

use glam::{DVec2, DVec3};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{self, ElementState, MouseButton, MouseScrollDelta, WindowEvent};
use winit::window::Window;

use super::controller::LastCall;
use super::scroll::wheel_travel;
use super::winit_keys::{key_from, modifiers_from};
use super::{Button, Controller, Input, Instant, Modifiers, Scroll, TouchPhase};
use crate::camera::Ray;

/// The seconds of a usual frame. winit does not say how long one takes.
const FRAME: f64 = 1.0 / 60.0;

impl Controller {
    /// Takes one of the window's events, lets time pass until `now`, and asks the window for a
    /// redraw when one is needed. Pass it every event, `RedrawRequested` too, before you draw.
    /// A move stops asking while the system says that the window is occluded or minimised, and a
    /// window that is no longer occluded is redrawn.
    /// In a browser, `now` is a `web_time::Instant`.
    ///
    /// ```no_run
    /// # use {orbitlens::controls::Controller, std::time::Instant, winit::event::WindowEvent};
    /// # fn on_event(controller: &mut Controller, window: &winit::window::Window, event: WindowEvent) {
    /// controller.handle_window_event(window, &event, Instant::now());
    /// if event == WindowEvent::RedrawRequested {
    ///     let uniform = controller.projection_view_array();
    /// }
    /// # }
    /// ```
    pub fn handle_window_event(&mut self, window: &Window, event: &WindowEvent, now: Instant) {
        self.handle_window_event_with_pick(window, event, now, |_| None);
    }

    /// As [`Self::handle_window_event`], with the `pick` of [`Self::handle_with_pick`].
    pub fn handle_window_event_with_pick(
        &mut self,
        window: &Window,
        event: &WindowEvent,
        now: Instant,
        pick: impl FnMut(Ray) -> Option<DVec3>,
    ) {
        let LastCall { mut adapter, time, was_drawing } = self.winit.take().unwrap_or_else(|| {
            let mut adapter = WinitInput::new(window.scale_factor()).with_trackpad();
            self.handle(adapter.resize(window.inner_size()));
            LastCall { adapter, time: now, was_drawing: false }
        });
        let seconds = now.saturating_duration_since(time).as_secs_f64();
        let moved = self.catch_up(seconds, was_drawing, FRAME);
        let mut redraw = moved && *event != WindowEvent::RedrawRequested;
        if let Some(input) = adapter.translate(event) {
            redraw |= self.handle_with_pick(input, pick);
        }
        // On macOS a window starts occluded, so its first frame could not be drawn.
        redraw |= *event == WindowEvent::Occluded(false);
        // Asking the system costs a round trip, so it is done once a frame and not for each event.
        let is_minimised =
            || *event == WindowEvent::RedrawRequested && window.is_minimized() == Some(true);
        let draws = (redraw || self.needs_frame()) && !adapter.occluded && !is_minimised();
        if draws {
            window.request_redraw();
        }
        self.winit =
            Some(LastCall { adapter, time: now, was_drawing: draws && self.needs_frame() });
    }
}

/// Turns winit's events into [`Input`], for a program that routes or records its input itself.
///
/// Drags come from cursor positions. Raw device motion is never used, because virtual machines
/// and tablets put absolute positions in it.
#[derive(Clone, Debug)]
pub struct WinitInput {
    scale_factor: f64,
    size: Option<PhysicalSize<u32>>,
    cursor: Option<DVec2>,
    modifiers: Modifiers,
    trackpad: bool,
    occluded: bool,
}

impl WinitInput {
    /// An adapter for a window with this scale factor. It follows later changes.
    pub fn new(scale_factor: f64) -> Self {
        Self {
            scale_factor,
            size: None,
            cursor: None,
            modifiers: Modifiers::NONE,
            trackpad: false,
            occluded: false,
        }
    }

    /// Gives a trackpad's scrolling as [`Input::Scroll`], which can orbit and pan in both axes.
    /// Without this it comes as an [`Input::Wheel`] of [`Scroll::Pixels`].
    ///
    /// On Windows and X11, winit reports all scrolling in lines. There a trackpad is a wheel that
    /// turns by fractions: it has one axis, and follows [`Bindings::wheel`](super::Bindings::wheel).
    #[must_use = "this returns a changed copy"]
    pub fn with_trackpad(self) -> Self {
        Self { trackpad: true, ..self }
    }

    /// The input that an event means, in logical pixels, if it means any.
    pub fn translate(&mut self, event: &WindowEvent) -> Option<Input> {
        let (position, modifiers) = (self.cursor, self.modifiers);
        Some(match *event {
            WindowEvent::CursorMoved { position, .. } => {
                Input::Move(*self.cursor.insert(self.logical(position)))
            }
            WindowEvent::MouseInput { state, button, .. } => {
                let button = match button {
                    MouseButton::Left => Button::Left,
                    MouseButton::Middle => Button::Middle,
                    MouseButton::Right => Button::Right,
                    _ => return None,
                };
                match state {
                    ElementState::Pressed => Input::Down { button, position: position?, modifiers },
                    ElementState::Released => Input::Up(button),
                }
            }
            WindowEvent::MouseWheel { delta, .. } => self.scroll(delta),
            WindowEvent::PinchGesture { delta, .. } if delta.is_finite() => {
                Input::Pinch { scale: 1.0 + delta, position }
            }
            WindowEvent::RotationGesture { delta, .. } => {
                Input::Twist(f64::from(delta).to_radians())
            }
            WindowEvent::DoubleTapGesture { .. } => Input::DoubleTap(position?),
            WindowEvent::Touch(touch) => Input::Touch {
                id: touch.id,
                phase: match touch.phase {
                    event::TouchPhase::Started => TouchPhase::Start,
                    event::TouchPhase::Moved => TouchPhase::Move,
                    event::TouchPhase::Ended => TouchPhase::End,
                    event::TouchPhase::Cancelled => TouchPhase::Cancel,
                },
                position: self.logical(touch.location),
            },
            // Synthetic presses are keys that were already down when the window gained focus.
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                let key = key_from(&event.logical_key, event.physical_key)?;
                Input::Key { key, modifiers, repeat: event.repeat }
            }
            WindowEvent::ModifiersChanged(held) => {
                self.modifiers = modifiers_from(held.state());
                return None;
            }
            WindowEvent::Occluded(occluded) => {
                self.occluded = occluded;
                return None;
            }
            WindowEvent::Focused(false) => {
                self.modifiers = Modifiers::NONE;
                Input::Blur
            }
            WindowEvent::Resized(size) => self.resize(size),
            WindowEvent::ScaleFactorChanged { scale_factor, .. } => {
                self.scale_factor = scale_factor;
                self.resize(self.size?)
            }
            _ => return None,
        })
    }

    fn scroll(&self, delta: MouseScrollDelta) -> Input {
        let (position, modifiers) = (self.cursor, self.modifiers);
        let scroll = match delta {
            MouseScrollDelta::PixelDelta(by) if self.trackpad => {
                return Input::Scroll { delta: self.logical(by), modifiers, position };
            }
            MouseScrollDelta::PixelDelta(by) => {
                Scroll::Pixels(wheel_travel(self.logical(by), modifiers))
            }
            MouseScrollDelta::LineDelta(x, y) => {
                Scroll::Notches(wheel_travel(DVec2::new(x.into(), y.into()), modifiers))
            }
        };
        Input::Wheel { scroll, position }
    }

    fn resize(&mut self, size: PhysicalSize<u32>) -> Input {
        self.size = Some(size);
        Input::Resize(DVec2::new(size.width.into(), size.height.into()) / self.scale_factor)
    }

    fn logical(&self, position: PhysicalPosition<f64>) -> DVec2 {
        DVec2::new(position.x, position.y) / self.scale_factor
    }
}
