//! Fits the initial size of the window to the monitor. This is used if no `--size` is given.

use glam::DVec2;
use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::WindowAttributes;

/// The largest fraction of the monitor's width and height that the window takes.
///
/// The remainder is for the title bar and the taskbar. On a 1920×1080 monitor at 150% scale, this
/// fraction gives a height of 600 logical pixels, which is what the lessons are designed for.
const MAX_FRACTION: f64 = 5.0 / 6.0;
/// The approximate height of a title bar on Windows, in logical pixels.
const TITLE_BAR_HEIGHT: f64 = 32.0;

pub struct MonitorFit {
    monitor: MonitorHandle,
    /// The size of the window in logical pixels, before it is reduced to fit the monitor.
    preferred_size: DVec2,
}

impl MonitorFit {
    /// Selects the primary monitor. If the system has no primary monitor, the window could open on
    /// any monitor, so the monitor with the smallest logical height is selected. Returns `None` if
    /// no monitor is known.
    pub fn new(event_loop: &ActiveEventLoop, preferred_size: DVec2) -> Option<Self> {
        // If winit finds no monitor, it reports a placeholder of at most one pixel.
        let is_real = |monitor: &MonitorHandle| physical_size(monitor).min_element() > 1.0;
        let logical_height =
            |monitor: &MonitorHandle| (physical_size(monitor).y / monitor.scale_factor()) as u32;
        let smallest =
            || event_loop.available_monitors().filter(is_real).min_by_key(logical_height);
        let monitor = event_loop.primary_monitor().filter(is_real).or_else(smallest)?;
        Some(Self { monitor, preferred_size })
    }

    /// Sets the size of a new window. On Windows, this also centres the window.
    pub fn apply(&self, attributes: WindowAttributes) -> WindowAttributes {
        let scale = self.monitor.scale_factor();
        let size = self.size_at(scale);
        let attributes = attributes.with_inner_size(LogicalSize::new(size.x, size.y));
        // Windows places each new window below the previous one, even if that is behind the taskbar.
        // The other systems find a position where the window fits.
        if !cfg!(windows) {
            return attributes;
        }
        let outer_size = (size + DVec2::Y * 2.0 * TITLE_BAR_HEIGHT) * scale;
        let margin = (physical_size(&self.monitor) - outer_size) / 2.0;
        let origin = self.monitor.position().cast::<f64>();
        attributes.with_position(PhysicalPosition::new(origin.x + margin.x, origin.y + margin.y))
    }

    /// Returns the size for the exact `scale`, or `None` if the window should keep `current_size`.
    ///
    /// Wayland rounds a monitor's scale up to an integer, and reports the exact scale only to an
    /// open window. The size is not corrected if the user has already changed it.
    pub fn corrected_size(&self, scale: f64, current_size: DVec2) -> Option<DVec2> {
        let rounded_scale = self.monitor.scale_factor();
        // If `scale` does not round up to `rounded_scale`, the window has opened on a different
        // monitor than `self.monitor`. Its size is then kept. Wayland has no primary monitor, so
        // `new` selected the monitor with the smallest logical height, and a height that fits that
        // monitor also fits the others.
        let is_same_monitor = scale.ceil() == rounded_scale;
        let has_initial_size = current_size.abs_diff_eq(self.size_at(rounded_scale), 1.0);
        (is_same_monitor && has_initial_size).then(|| self.size_at(scale))
    }

    fn size_at(&self, scale: f64) -> DVec2 {
        let available = physical_size(&self.monitor) / scale * MAX_FRACTION;
        self.preferred_size.min(available.round())
    }
}

fn physical_size(monitor: &MonitorHandle) -> DVec2 {
    DVec2::new(monitor.size().width.into(), monitor.size().height.into())
}
