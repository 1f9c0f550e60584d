//! Connects to the display server, or explains why that is not possible.

use anyhow::{Result, anyhow};
use winit::event_loop::EventLoop;

pub use system::with_application_id;

/// The advice at the end of an error message that says that a window cannot be opened.
pub const WITHOUT_A_WINDOW: &str =
    "or run `orbitlens render -o picture.png`, which needs no display";

pub fn event_loop<T>() -> Result<EventLoop<T>> {
    let mut builder = EventLoop::with_user_event();
    system::choose_display(&mut builder)?;
    // winit's own message is left out, because it only names a line of winit's source code.
    builder
        .build()
        .map_err(|_| anyhow!("cannot reach a display; {}, {WITHOUT_A_WINDOW}", system::REMEDY))
}

/// Linux and the BSDs, which use Wayland or X11.
#[cfg(all(unix, not(target_vendor = "apple")))]
mod system {
    use anyhow::{Result, bail, ensure};
    use winit::event_loop::EventLoopBuilder;
    use winit::platform::wayland::WindowAttributesExtWayland;
    use winit::platform::x11::EventLoopBuilderExtX11;
    use winit::window::WindowAttributes;

    use super::WITHOUT_A_WINDOW;
    use crate::text::excerpt;

    pub const REMEDY: &str = "run this on a desktop or under `xvfb-run`, with DISPLAY or \
        WAYLAND_DISPLAY set and the packages libx11-xcb1, libxcursor1 and libxi6 installed";

    /// Selects Wayland if a compositor can be reached, and X11 otherwise.
    ///
    /// winit uses Wayland whenever `WAYLAND_DISPLAY` is set, and cannot retry with X11 if the
    /// connection fails. This function therefore tests the connection before winit uses it.
    pub fn choose_display<T>(builder: &mut EventLoopBuilder<T>) -> Result<()> {
        let wayland_display = variable("WAYLAND_DISPLAY");
        // WAYLAND_SOCKET names a connection that is already open. It is not tested, because the
        // test would take that connection and close it, and winit could then not use it.
        let uses_wayland = variable("WAYLAND_SOCKET").is_some()
            || (wayland_display.is_some() && wayland_client::Connection::connect_to_env().is_ok());
        if !uses_wayland {
            match (variable("DISPLAY"), wayland_display) {
                (Some(_), _) => builder.with_x11(),
                (None, Some(name)) => bail!(
                    "cannot reach a display, because no compositor answers at WAYLAND_DISPLAY \
                     (`{}`) and DISPLAY is not set; correct either of them, {WITHOUT_A_WINDOW}",
                    excerpt(&name)
                ),
                (None, None) => bail!(
                    "there is no display, because DISPLAY is not set; run this on a desktop, \
                     {WITHOUT_A_WINDOW}"
                ),
            };
        }
        // winit loads these libraries at run time, and panics if they are missing.
        ensure!(
            xkbcommon_dl::xkbcommon_option().is_some()
                && (uses_wayland || xkbcommon_dl::x11::xkbcommon_x11_option().is_some()),
            "the keyboard library xkbcommon is missing; install it (on Debian or Ubuntu, \
             `apt install libxkbcommon-x11-0`), {WITHOUT_A_WINDOW}"
        );
        Ok(())
    }

    /// Returns an environment variable. An empty variable counts as unset.
    fn variable(name: &str) -> Option<String> {
        let value = std::env::var_os(name).filter(|value| !value.is_empty())?;
        Some(value.to_string_lossy().into_owned())
    }

    /// Sets the Wayland application id, which winit also uses as the X11 window class.
    pub fn with_application_id(attributes: WindowAttributes) -> WindowAttributes {
        attributes.with_name("orbitlens", "orbitlens")
    }
}

/// Windows and macOS, which have only one kind of display.
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
mod system {
    use anyhow::Result;
    use winit::event_loop::EventLoopBuilder;
    use winit::window::WindowAttributes;

    pub const REMEDY: &str = "run this in a desktop session";

    pub fn choose_display<T>(_builder: &mut EventLoopBuilder<T>) -> Result<()> {
        Ok(())
    }

    pub fn with_application_id(attributes: WindowAttributes) -> WindowAttributes {
        attributes
    }
}
