//! Converts winit's window events.

use glam::DVec2;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{self, ElementState, MouseButton, MouseScrollDelta, WindowEvent};

use super::winit_keys::{convert_key, convert_modifiers};
use crate::controls::input::{Button, Input, Modifiers, Scroll, TouchPhase, wheel_delta};

/// Converts winit's window events to [`Input`].
///
/// Most applications should call
/// [`Controller::handle_window_event`](crate::controls::Controller::handle_window_event) instead.
/// Use this type if you need to filter, route or record the input yourself.
///
/// The adapter computes drags from cursor positions. It never uses raw mouse motion events, because
/// virtual machines and tablets report absolute positions in those events.
///
/// # Examples
///
/// ```
/// use orbitlens::controls::{Input, WinitInput};
/// use orbitlens::glam::dvec2;
/// use winit::{dpi::PhysicalSize, event::WindowEvent};
///
/// let mut adapter = WinitInput::new(2.0).with_trackpad();
/// let input = adapter.translate(&WindowEvent::Resized(PhysicalSize::new(1600, 1200)));
/// assert_eq!(input, Some(Input::Resize(dvec2(800.0, 600.0))));
/// ```
#[derive(Clone, Debug)]
pub struct WinitInput {
    scale_factor: f64,
    size: Option<PhysicalSize<u32>>,
    cursor: Option<DVec2>,
    modifiers: Modifiers,
    reports_both_scroll_axes: bool,
    is_occluded: bool,
}

impl WinitInput {
    /// Creates an adapter for a window that has this scale factor. Later changes of the scale
    /// factor are read from the events.
    pub fn new(scale_factor: f64) -> Self {
        Self {
            scale_factor,
            size: None,
            cursor: None,
            modifiers: Modifiers::NONE,
            reports_both_scroll_axes: false,
            is_occluded: false,
        }
    }

    /// Returns an adapter that converts trackpad scrolling to [`Input::Scroll`], which can orbit
    /// and pan along both axes. By default, trackpad scrolling becomes an [`Input::Wheel`] with
    /// [`Scroll::Pixels`].
    ///
    /// On Windows and X11, winit reports all scrolling in lines instead of pixels. The adapter then
    /// treats a trackpad like a mouse wheel: the trackpad scrolls along only one axis, and uses
    /// [`Bindings::wheel`](crate::controls::Bindings::wheel).
    #[must_use = "this returns a changed copy"]
    pub fn with_trackpad(self) -> Self {
        Self { reports_both_scroll_axes: true, ..self }
    }

    /// Returns the input for `event`, in logical pixels, or `None` if the event is not an input.
    ///
    /// Pass every event, because the adapter also tracks the cursor and the modifier keys.
    pub fn translate(&mut self, event: &WindowEvent) -> Option<Input> {
        let modifiers = self.modifiers;
        match *event {
            WindowEvent::CursorMoved { position, .. } => {
                let position = self.to_logical(position);
                self.cursor = Some(position);
                Some(Input::Move(position))
            }
            WindowEvent::MouseInput { state, button, .. } => {
                let button = convert_button(button)?;
                Some(match state {
                    ElementState::Pressed => {
                        Input::Down { button, position: self.cursor?, modifiers }
                    }
                    ElementState::Released => Input::Up(button),
                })
            }
            WindowEvent::MouseWheel { delta, .. } => Some(self.convert_scroll(delta)),
            WindowEvent::PinchGesture { delta, .. } if delta.is_finite() => {
                Some(Input::Pinch { scale: 1.0 + delta, position: self.cursor })
            }
            WindowEvent::RotationGesture { delta, .. } => {
                Some(Input::Twist(f64::from(delta).to_radians()))
            }
            WindowEvent::DoubleTapGesture { .. } => Some(Input::DoubleTap(self.cursor?)),
            WindowEvent::Touch(touch) => Some(Input::Touch {
                id: touch.id,
                phase: convert_phase(touch.phase),
                position: self.to_logical(touch.location),
            }),
            // Ignore synthetic presses. winit generates them for keys that were already down when
            // the window gained the focus.
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. }
                if event.state.is_pressed() =>
            {
                let key = convert_key(&event.logical_key, event.physical_key)?;
                Some(Input::Key { key, modifiers, repeat: event.repeat })
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                self.modifiers = convert_modifiers(modifiers.state());
                None
            }
            WindowEvent::Occluded(is_occluded) => {
                self.is_occluded = is_occluded;
                None
            }
            WindowEvent::Focused(false) => {
                self.modifiers = Modifiers::NONE;
                Some(Input::Blur)
            }
            WindowEvent::Resized(size) => Some(self.resize(size)),
            WindowEvent::ScaleFactorChanged { scale_factor, .. } => {
                self.scale_factor = scale_factor;
                Some(self.resize(self.size?))
            }
            _ => None,
        }
    }

    pub(in crate::controls) fn is_occluded(&self) -> bool {
        self.is_occluded
    }

    pub(in crate::controls) fn resize(&mut self, size: PhysicalSize<u32>) -> Input {
        self.size = Some(size);
        Input::Resize(DVec2::new(size.width.into(), size.height.into()) / self.scale_factor)
    }

    fn convert_scroll(&self, delta: MouseScrollDelta) -> Input {
        let position = self.cursor;
        let modifiers = self.modifiers;
        let scroll = match delta {
            MouseScrollDelta::PixelDelta(pixels) if self.reports_both_scroll_axes => {
                return Input::Scroll { delta: self.to_logical(pixels), modifiers, position };
            }
            MouseScrollDelta::PixelDelta(pixels) => {
                Scroll::Pixels(wheel_delta(self.to_logical(pixels), modifiers))
            }
            MouseScrollDelta::LineDelta(x, y) => {
                Scroll::Notches(wheel_delta(DVec2::new(x.into(), y.into()), modifiers))
            }
        };
        Input::Wheel { scroll, position }
    }

    fn to_logical(&self, position: PhysicalPosition<f64>) -> DVec2 {
        DVec2::new(position.x, position.y) / self.scale_factor
    }
}

fn convert_button(button: MouseButton) -> Option<Button> {
    match button {
        MouseButton::Left => Some(Button::Left),
        MouseButton::Middle => Some(Button::Middle),
        MouseButton::Right => Some(Button::Right),
        _ => None,
    }
}

fn convert_phase(phase: event::TouchPhase) -> TouchPhase {
    match phase {
        event::TouchPhase::Started => TouchPhase::Start,
        event::TouchPhase::Moved => TouchPhase::Move,
        event::TouchPhase::Ended => TouchPhase::End,
        event::TouchPhase::Cancelled => TouchPhase::Cancel,
    }
}
