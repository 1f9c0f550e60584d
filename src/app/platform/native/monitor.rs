//! The window's size, and fitting it to the monitor when no `--size` is given.

use glam::DVec2;
use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::{Window, WindowAttributes};

/// The most of each side that the window takes. The rest holds a title bar and a taskbar, and
/// 1920×1080 at 150% still leaves the height of 600 that the lessons are laid out for.
const SHARE: f64 = 5.0 / 6.0;
/// About the height of a title bar on Windows, in logical pixels.
const TITLE_BAR: f64 = 32.0;

pub struct MonitorFit {
    monitor: MonitorHandle,
    /// In logical pixels.
    wanted: DVec2,
}

impl MonitorFit {
    /// Where no monitor is the primary one, the window may open on any, so it fits the smallest.
    pub fn new(event_loop: &ActiveEventLoop, wanted: DVec2) -> Option<Self> {
        // winit makes up a monitor of one pixel, or of none, where it knows of no real one.
        let is_real = |monitor: &MonitorHandle| pixels(monitor).min_element() > 1.0;
        let height = |monitor: &MonitorHandle| (pixels(monitor).y / monitor.scale_factor()) as u32;
        let smallest = || event_loop.available_monitors().filter(is_real).min_by_key(height);
        let monitor = event_loop.primary_monitor().filter(is_real).or_else(smallest)?;
        Some(Self { monitor, wanted })
    }

    pub fn apply(&self, attributes: WindowAttributes) -> WindowAttributes {
        let scale = self.monitor.scale_factor();
        let size = self.size_at(scale);
        let attributes = attributes.with_inner_size(LogicalSize::new(size.x, size.y));
        // Windows puts each new window lower than the last, even if that is under the taskbar.
        // The other systems find a place where it fits.
        if !cfg!(windows) {
            return attributes;
        }
        let margin = (pixels(&self.monitor) - (size + DVec2::Y * 2.0 * TITLE_BAR) * scale) / 2.0;
        let corner = self.monitor.position().cast::<f64>();
        attributes.with_position(PhysicalPosition::new(corner.x + margin.x, corner.y + margin.y))
    }

    /// Wayland rounds a monitor's scale up to a whole number, and tells the true one only to an open
    /// window. So this fits it again at that scale, unless it has been resized meanwhile.
    pub fn correct(self, window: &Window) {
        let (scale, first) = (window.scale_factor(), self.size_at(self.monitor.scale_factor()));
        // With any other scale, the window is on another monitor, which is no smaller.
        let is_here = scale.ceil() == self.monitor.scale_factor();
        if is_here && logical_size(window).abs_diff_eq(first, 1.0) {
            resize(window, self.size_at(scale));
        }
    }

    fn size_at(&self, scale: f64) -> DVec2 {
        self.wanted.min((pixels(&self.monitor) / scale * SHARE).round())
    }
}

pub fn logical_size(window: &Window) -> DVec2 {
    <[f64; 2]>::from(window.inner_size().to_logical::<f64>(window.scale_factor())).into()
}

/// Whatever comes of it arrives as a resize event.
pub fn resize(window: &Window, size: DVec2) {
    let _ = window.request_inner_size(LogicalSize::new(size.x, size.y));
}

fn pixels(monitor: &MonitorHandle) -> DVec2 {
    <[f64; 2]>::from(monitor.size()).into()
}
