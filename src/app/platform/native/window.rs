//! Opening a window, or saying why that cannot be done.

use anyhow::{Error, Result, anyhow, ensure};
use glam::UVec2;
use winit::dpi::LogicalSize;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{CursorIcon, Window, WindowAttributes};

use super::monitor::MonitorFit;
use crate::text;

/// The longest side that desktop GPUs draw.
const LONGEST_SIDE: u32 = 16_384;
const NO_WINDOW: &str = "or run `orbitlens render -o picture.png`, which needs no display";

pub fn event_loop() -> Result<EventLoop<()>> {
    platform::check_libraries()?;
    // winit's own text names a line of its source, which helps no user.
    EventLoop::new()
        .map_err(|_| anyhow!("cannot reach a display; {}, {NO_WINDOW}", platform::REMEDY))
}

pub fn open(
    event_loop: &ActiveEventLoop,
    size: UVec2,
    fit: Option<&MonitorFit>,
    title: &str,
) -> Result<Window> {
    ensure!(
        size.max_element() <= LONGEST_SIDE,
        "a window of {}x{} is too large; choose a --size of at most {LONGEST_SIDE} a side",
        size.x,
        size.y
    );
    let mut attributes = WindowAttributes::default()
        .with_title(title)
        .with_cursor(CursorIcon::Grab)
        .with_inner_size(LogicalSize::new(size.x, size.y));
    if let Some(fit) = fit {
        attributes = fit.apply(attributes);
    }
    let window = event_loop.create_window(platform::named(attributes));
    window.map_err(|cause| {
        anyhow!("cannot open a window ({cause}); try a smaller --size, {NO_WINDOW}")
    })
}

pub fn lost(cause: impl std::fmt::Display) -> Error {
    anyhow!("lost the display ({cause}); start again when the desktop is back")
}

pub fn title(scene: &str) -> String {
    format!("{} - orbitlens", text::printable(&text::excerpt(scene)))
}

pub fn is_wayland(window: &Window) -> bool {
    window
        .window_handle()
        .is_ok_and(|handle| matches!(handle.as_raw(), RawWindowHandle::Wayland(_)))
}

#[cfg(all(unix, not(target_vendor = "apple")))]
mod platform {
    use winit::platform::wayland::WindowAttributesExtWayland;

    use super::{NO_WINDOW, Result, WindowAttributes, ensure};

    pub const REMEDY: &str = "run this on a desktop or under `xvfb-run`, with DISPLAY or WAYLAND_DISPLAY set \
        and the packages libx11-xcb1, libxcursor1 and libxi6 installed";

    /// winit loads these at run time, and panics without them.
    pub fn check_libraries() -> Result<()> {
        let set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let wayland = set("WAYLAND_DISPLAY") || set("WAYLAND_SOCKET");
        ensure!(
            wayland || set("DISPLAY"),
            "there is no display, since DISPLAY is not set; run this on a desktop, {NO_WINDOW}"
        );
        ensure!(
            xkbcommon_dl::xkbcommon_option().is_some()
                && (wayland || xkbcommon_dl::x11::xkbcommon_x11_option().is_some()),
            "the keyboard library xkbcommon is missing; install it (on Debian or Ubuntu, \
             `apt install libxkbcommon-x11-0`), {NO_WINDOW}"
        );
        Ok(())
    }

    /// Sets Wayland's application id, which winit also uses as X11's window class.
    pub fn named(attributes: WindowAttributes) -> WindowAttributes {
        attributes.with_name("orbitlens", "orbitlens")
    }
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
mod platform {
    use super::{Result, WindowAttributes};

    pub const REMEDY: &str = "run this in a desktop session";

    pub fn check_libraries() -> Result<()> {
        Ok(())
    }

    pub fn named(attributes: WindowAttributes) -> WindowAttributes {
        attributes
    }
}
