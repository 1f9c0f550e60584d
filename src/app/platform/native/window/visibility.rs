//! Detects that the window is hidden, which each system reports in a different way.
//!
//! Wayland does not report it at all. It only stops sending redraw events, so nothing is drawn.

use winit::event::WindowEvent;
use winit::window::Window;

pub struct Visibility {
    /// Whether other windows cover this one completely.
    is_occluded: bool,
    x11: Option<x11::MapStateQuery>,
}

impl Visibility {
    pub fn new(window: &Window) -> Self {
        Self { is_occluded: false, x11: x11::MapStateQuery::new(window) }
    }

    pub fn handle_event(&mut self, event: &WindowEvent) {
        if let WindowEvent::Occluded(is_occluded) = event {
            self.is_occluded = *is_occluded;
        }
    }

    pub fn is_hidden(&self, window: &Window) -> bool {
        self.is_occluded
            || self.x11.as_ref().is_some_and(x11::MapStateQuery::is_unmapped)
            || window.is_minimized() == Some(true)
    }
}

/// X11 unmaps a window that is on another workspace, and winit has no event for that.
#[cfg(all(unix, not(target_vendor = "apple")))]
mod x11 {
    use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
    use winit::window::Window;
    use x11rb::protocol::xproto::{ConnectionExt, MapState};
    use x11rb::rust_connection::RustConnection;

    pub struct MapStateQuery {
        connection: RustConnection,
        window_id: u32,
    }

    impl MapStateQuery {
        /// Returns `None` if `window` is not an X11 window.
        pub fn new(window: &Window) -> Option<Self> {
            let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else {
                return None;
            };
            let (connection, _screen) = x11rb::connect(None).ok()?;
            Some(Self { connection, window_id: handle.window as u32 })
        }

        pub fn is_unmapped(&self) -> bool {
            let Ok(request) = self.connection.get_window_attributes(self.window_id) else {
                return false;
            };
            request.reply().is_ok_and(|attributes| attributes.map_state != MapState::VIEWABLE)
        }
    }
}

/// Windows and macOS have no X11 windows.
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
mod x11 {
    pub enum MapStateQuery {}

    impl MapStateQuery {
        pub fn new(_window: &winit::window::Window) -> Option<Self> {
            None
        }

        pub fn is_unmapped(&self) -> bool {
            match *self {}
        }
    }
}
