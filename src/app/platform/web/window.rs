//! Uses a canvas as the window.

use std::sync::Arc;

use anyhow::{Context, Error, Result};
use glam::{DVec2, UVec2};
use orbitlens::controls::{Key, Modifiers};
use serde::Serialize;
use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::web::{EventLoopExtWebSys, WindowAttributesExtWebSys};
use winit::window::{Window, WindowAttributes};

use super::host;

/// Whether the program can exit. The browser version cannot close its tab, so it keeps running
/// after an error in a replay, and ignores a request to quit from the keyboard.
pub const CAN_QUIT: bool = false;
/// Whether the window is part of a web page, which shows the messages and shares the keyboard focus.
pub const IS_IN_PAGE: bool = true;
/// Whether a scroll event that is measured in pixels is treated as trackpad input. This is false
/// because browsers also measure the events of a mouse wheel in pixels.
pub const DETECTS_TRACKPAD: bool = false;
/// Whether to draw an extra frame `REPAINT_DELAY` (see `window/display.rs`) after a window's first
/// frame. The extra frame works around a problem in Wine, so a browser does not need it.
pub const REPAINTS_NEW_WINDOW: bool = false;

pub fn event_loop<T>() -> Result<EventLoop<T>> {
    EventLoop::with_user_event().build().context("cannot start; reload the page")
}

/// Passes the event loop to the browser, and returns immediately. `_describe_error` is unused,
/// because the browser's event loop reports no errors.
pub fn run<T, A: ApplicationHandler<T> + 'static>(
    event_loop: EventLoop<T>,
    application: A,
    _describe_error: impl FnOnce(&A, EventLoopError) -> Error,
) -> Result<()> {
    event_loop.spawn_app(application);
    Ok(())
}

/// A winit window for the page's canvas.
pub struct PlatformWindow {
    pub winit: Arc<Window>,
}

impl PlatformWindow {
    /// Puts a new canvas in the page, in place of any earlier one. The style sheet sets its size.
    pub fn open(
        event_loop: &ActiveEventLoop,
        title: &str,
        _size: UVec2,
        _may_shrink: bool,
    ) -> Result<Self> {
        let attributes = WindowAttributes::default()
            .with_canvas(Some(host::get().replace_canvas()))
            // winit would otherwise cancel every key, including Tab and the browser's shortcuts.
            .with_prevent_default(false)
            // The page decides which element has the focus.
            .with_active(false);
        let window = event_loop.create_window(attributes).context("cannot use the canvas")?;
        host::get().set_title(title, None);
        Ok(Self { winit: Arc::new(window) })
    }

    pub fn handle_event(&mut self, _event: &WindowEvent) {}

    /// Returns false, because the browser itself stops sending redraw events to a hidden page.
    pub fn is_hidden(&self) -> bool {
        false
    }

    /// Does nothing, because the page controls the size of the canvas.
    pub fn request_size(&self, _size: DVec2) {}

    /// Sets the title of the page. If nothing can be drawn, `problem` is the reason, and the page
    /// shows that reason.
    pub fn set_title(&self, title: &str, problem: Option<&str>) {
        host::get().set_title(title, problem);
    }
}

pub fn is_wayland(_window: &Window) -> bool {
    false
}

/// Returns whether a key combination is left to the browser, so that the help must not list it.
///
/// `isBrowserShortcut` in `web/keyboard.js` applies the same rule to key events.
pub fn is_reserved(key: Key, modifiers: Modifiers) -> bool {
    let is_save = key == Key::Character('s');
    matches!(key, Key::Function(_)) || (modifiers.contains(Modifiers::CTRL) && !is_save)
}

/// Updates the surrounding web page after a frame.
pub fn update_page<T: Serialize>(state: impl FnOnce() -> T) {
    if let Ok(json) = serde_json::to_string(&state()) {
        host::get().update(&json);
    }
}

/// Moves the keyboard focus to the element of the page after the canvas, or before it.
pub fn move_focus_to_page(is_backwards: bool) {
    host::get().move_focus(is_backwards);
}
