//! Drives a controller from the events of a winit window.

// `std::time::Instant::now()` panics in a browser.
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
use std::time::Instant;

use glam::DVec3;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
use web_time::Instant;
use winit::event::WindowEvent;
use winit::window::Window;

use super::Controller;
use crate::camera::Ray;
use crate::controls::adapters::WinitInput;

/// The assumed duration of a frame in seconds, because winit does not report it.
const FRAME_SECONDS: f64 = 1.0 / 60.0;

/// The state that is kept between calls to [`Controller::handle_window_event`].
#[derive(Clone, Debug)]
pub(super) struct WinitState {
    adapter: WinitInput,
    last_call: Instant,
    /// Whether the previous call to `handle_window_event` requested another frame because the
    /// camera was still moving.
    was_drawing: bool,
}

impl Controller {
    /// Handles one event of a winit window, advances the time to `now`, and requests a redraw if
    /// one is needed.
    ///
    /// Pass every event, including `RedrawRequested`, before you draw. This replaces both
    /// [`Self::handle`] and [`Self::update`]. If you start an animation while you are not handling
    /// a window event, call `window.request_redraw()` once yourself.
    ///
    /// No redraws are requested while the window is occluded or minimised. In a browser, `now` is
    /// a `web_time::Instant`.
    ///
    /// # Examples
    ///
    /// ```
    /// use orbitlens::controls::Controller;
    /// use std::time::Instant;
    /// use winit::{event::WindowEvent, window::Window};
    ///
    /// fn on_event(controller: &mut Controller, window: &Window, event: &WindowEvent) {
    ///     controller.handle_window_event(window, event, Instant::now());
    ///     if *event == WindowEvent::RedrawRequested {
    ///         let uniform = controller.projection_view_array();
    ///         // Upload `uniform`, and draw.
    ///     }
    /// }
    /// ```
    pub fn handle_window_event(&mut self, window: &Window, event: &WindowEvent, now: Instant) {
        self.handle_window_event_with_pick(window, event, now, |_| None);
    }

    /// Handles one event like [`Self::handle_window_event`], and uses `pick` to find the surface
    /// under the pointer. See [`Self::handle_with_pick`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::Ray, controls::Controller, glam::DVec3};
    /// # use {std::time::Instant, winit::event::WindowEvent, winit::window::Window};
    /// /// Returns the point where `ray` hits the plane y = 0.
    /// fn pick(ray: Ray) -> Option<DVec3> {
    ///     let distance = -ray.origin.y / ray.direction.y;
    ///     (distance > 0.0).then(|| ray.at(distance))
    /// }
    ///
    /// fn on_event(controller: &mut Controller, window: &Window, event: &WindowEvent) {
    ///     controller.handle_window_event_with_pick(window, event, Instant::now(), pick);
    /// }
    /// ```
    pub fn handle_window_event_with_pick(
        &mut self,
        window: &Window,
        event: &WindowEvent,
        now: Instant,
        pick: impl FnMut(Ray) -> Option<DVec3>,
    ) {
        let mut state = match self.winit.take() {
            Some(state) => state,
            None => self.attach_to_window(window, now),
        };
        let is_redraw = *event == WindowEvent::RedrawRequested;
        let seconds = now.saturating_duration_since(state.last_call).as_secs_f64();
        let has_moved = self.catch_up(seconds, state.was_drawing, FRAME_SECONDS);

        let mut needs_redraw = has_moved && !is_redraw;
        if let Some(input) = state.adapter.translate(event) {
            needs_redraw |= self.handle_with_pick(input, pick);
        }
        // Redraw when the window becomes visible. On macOS a new window is occluded (hidden) at
        // first, so the application could not draw its first frame earlier.
        needs_redraw |= *event == WindowEvent::Occluded(false);
        needs_redraw |= self.needs_frame();

        // `is_minimized` is a slow request to the window system, so it is called only once per
        // frame.
        let requests_redraw = needs_redraw
            && !state.adapter.is_occluded()
            && !(is_redraw && window.is_minimized() == Some(true));
        if requests_redraw {
            window.request_redraw();
        }
        state.last_call = now;
        state.was_drawing = requests_redraw && self.needs_frame();
        self.winit = Some(state);
    }

    /// Reads the window's size and scale factor. This is done before the first event is handled.
    fn attach_to_window(&mut self, window: &Window, now: Instant) -> WinitState {
        let mut adapter = WinitInput::new(window.scale_factor()).with_trackpad();
        self.handle(adapter.resize(window.inner_size()));
        WinitState { adapter, last_call: now, was_drawing: false }
    }
}
