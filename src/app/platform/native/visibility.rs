//! Whether the window is hidden, which each system says in a way of its own. Wayland does not say:
//! it only stops asking for frames, and the pacer sees to that.

use std::sync::Arc;

use winit::event::WindowEvent;
use winit::window::Window;

pub struct Visibility {
    window: Arc<Window>,
    /// Other windows cover all of it.
    occluded: bool,
    #[cfg(all(unix, not(target_vendor = "apple")))]
    x11: Option<x11::Window>,
}

impl Visibility {
    pub fn new(window: &Arc<Window>) -> Self {
        Self {
            window: window.clone(),
            occluded: false,
            #[cfg(all(unix, not(target_vendor = "apple")))]
            x11: x11::Window::of(window),
        }
    }

    pub fn window_event(&mut self, event: &WindowEvent) {
        if let WindowEvent::Occluded(occluded) = event {
            self.occluded = *occluded;
        }
    }

    pub fn is_hidden(&self) -> bool {
        #[cfg(all(unix, not(target_vendor = "apple")))]
        if self.x11.as_ref().is_some_and(x11::Window::is_unmapped) {
            return true;
        }
        self.occluded || self.window.is_minimized() == Some(true)
    }
}

/// X11 unmaps a window that is on another workspace, and winit does not pass that on.
#[cfg(all(unix, not(target_vendor = "apple")))]
mod x11 {
    use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
    use x11rb::protocol::xproto::{ConnectionExt, MapState};
    use x11rb::rust_connection::RustConnection;

    pub struct Window {
        connection: RustConnection,
        id: u32,
    }

    impl Window {
        pub fn of(window: &super::Window) -> Option<Self> {
            let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else {
                return None;
            };
            Some(Self { connection: x11rb::connect(None).ok()?.0, id: handle.window as u32 })
        }

        pub fn is_unmapped(&self) -> bool {
            let answer = self.connection.get_window_attributes(self.id).map(|asked| asked.reply());
            matches!(answer, Ok(Ok(attributes)) if attributes.map_state != MapState::VIEWABLE)
        }
    }
}
