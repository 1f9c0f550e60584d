//! Opens the desktop window, and reports its state.

mod connection;
mod monitor;
mod visibility;

use std::sync::Arc;

use anyhow::{Error, Result, anyhow, ensure};
use glam::{DVec2, UVec2};
use orbitlens::controls::{Key, Modifiers};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::error::EventLoopError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{CursorIcon, Window, WindowAttributes};

use crate::platform::page::PageState;
use connection::WITHOUT_A_WINDOW;
pub use connection::event_loop;
use monitor::MonitorFit;
use visibility::Visibility;

/// Whether the program can exit. The desktop version can, but the browser version cannot close its
/// tab.
pub const CAN_QUIT: bool = true;
/// Whether the window is part of a web page, which shows the messages and shares the keyboard focus.
pub const IS_IN_PAGE: bool = false;
/// Whether a scroll event that is measured in pixels is treated as trackpad input. This is true
/// because desktop systems measure the events of a mouse wheel in lines.
pub const DETECTS_TRACKPAD: bool = true;
/// Whether to draw an extra frame `REPAINT_DELAY` (see `window/display.rs`) after a window's first
/// frame. The Windows build needs it when it runs under Wine, because Wine paints a new window
/// black soon after its first frames, and does not ask for a redraw.
pub const REPAINTS_NEW_WINDOW: bool = cfg!(windows);

/// The maximum width and height of a window, in pixels. The value is the texture size limit of
/// typical desktop GPUs.
const MAX_SIDE: u32 = 16_384;

/// Runs the event loop until the application exits. `describe_error` explains a failure of the loop.
pub fn run<T, A: ApplicationHandler<T> + 'static>(
    event_loop: EventLoop<T>,
    mut application: A,
    describe_error: impl FnOnce(&A, EventLoopError) -> Error,
) -> Result<()> {
    event_loop.run_app(&mut application).map_err(|error| describe_error(&application, error))
}

/// A winit window, together with the state that only the platform can determine.
pub struct PlatformWindow {
    pub winit: Arc<Window>,
    visibility: Visibility,
    /// The data for correcting the window's initial size when Wayland reports the exact scale
    /// factor. This is `None` after that report, on other systems, and if the window was not fitted
    /// to a monitor.
    unconfirmed_fit: Option<MonitorFit>,
}

impl PlatformWindow {
    /// Opens a window. `size` is in logical pixels, and is reduced to fit the monitor if `may_shrink`.
    pub fn open(
        event_loop: &ActiveEventLoop,
        title: &str,
        size: UVec2,
        may_shrink: bool,
    ) -> Result<Self> {
        ensure!(
            size.max_element() <= MAX_SIDE,
            "a window of {}x{} is too large; choose a --size of at most {MAX_SIDE} a side",
            size.x,
            size.y
        );
        let mut attributes = WindowAttributes::default()
            .with_title(title)
            .with_cursor(CursorIcon::Grab)
            .with_inner_size(LogicalSize::new(size.x, size.y));
        let fit = if may_shrink { MonitorFit::new(event_loop, size.as_dvec2()) } else { None };
        if let Some(fit) = &fit {
            attributes = fit.apply(attributes);
        }
        let window = event_loop.create_window(connection::with_application_id(attributes));
        let window = window.map_err(|cause| {
            anyhow!("cannot open a window ({cause}); try a smaller --size, {WITHOUT_A_WINDOW}")
        })?;
        Ok(Self {
            visibility: Visibility::new(&window),
            unconfirmed_fit: if is_wayland(&window) { fit } else { None },
            winit: Arc::new(window),
        })
    }

    pub fn handle_event(&mut self, event: &WindowEvent) {
        self.visibility.handle_event(event);
        if let WindowEvent::ScaleFactorChanged { .. } = event
            && let Some(fit) = self.unconfirmed_fit.take()
            && let Some(size) = fit.corrected_size(self.winit.scale_factor(), self.logical_size())
        {
            self.request_size(size);
        }
    }

    /// Returns whether the window is minimised, covered or on another workspace.
    pub fn is_hidden(&self) -> bool {
        self.visibility.is_hidden(&self.winit)
    }

    fn logical_size(&self) -> DVec2 {
        let size = self.winit.inner_size().to_logical(self.winit.scale_factor());
        DVec2::new(size.width, size.height)
    }

    /// Asks for a new size in logical pixels. If the system grants it, a resize event follows.
    pub fn request_size(&self, size: DVec2) {
        let _ = self.winit.request_inner_size(LogicalSize::new(size.x, size.y));
    }

    /// Sets the title. `problem` is the reason why nothing can be drawn. It is added to the title,
    /// because a message inside the window could not be drawn either.
    pub fn set_title(&self, title: &str, problem: Option<&str>) {
        match problem {
            Some(problem) => self.winit.set_title(&format!("{title} ({problem})")),
            None => self.winit.set_title(title),
        }
    }
}

pub fn is_wayland(window: &Window) -> bool {
    let handle = window.window_handle();
    handle.is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Wayland(_)))
}

/// Returns whether the browser keeps a key combination for itself. This is always false in the
/// desktop version.
pub fn is_reserved(_key: Key, _modifiers: Modifiers) -> bool {
    false
}

/// Does nothing. In the browser version, this function updates the web page after a frame.
pub fn update_page(_state: impl FnOnce() -> PageState) {}

/// Does nothing. In the browser version, this function moves the keyboard focus out of the canvas.
pub fn move_focus_to_page(_is_backwards: bool) {}
