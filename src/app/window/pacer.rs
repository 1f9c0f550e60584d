//! Decides when to draw. Nothing is drawn while the program is idle.

use std::sync::Arc;
use std::time::Duration;

use winit::window::Window;

use crate::platform::Instant;
use crate::platform::window::is_wayland;

/// On Wayland, a redraw event arrives only after the previous frame has been shown. If presenting
/// that frame failed, which wgpu does not report, the event never arrives. After this long, one
/// frame is therefore drawn without the event.
const MAX_REDRAW_WAIT: Duration = Duration::from_millis(500);

pub struct Pacer {
    window: Arc<Window>,
    /// The time at which to request the next redraw.
    redraw_at: Option<Instant>,
    /// The time at which the requested redraw event is considered lost.
    overdue_at: Option<Instant>,
}

impl Pacer {
    pub fn new(window: &Arc<Window>) -> Self {
        Self { window: window.clone(), redraw_at: None, overdue_at: None }
    }

    pub fn window(&self) -> &Window {
        &self.window
    }

    /// Requests a frame as soon as possible.
    pub fn draw_now(&mut self) {
        self.window.request_redraw();
        if is_wayland(&self.window) {
            self.overdue_at.get_or_insert_with(|| Instant::now() + MAX_REDRAW_WAIT);
        }
    }

    /// Requests a frame after `delay` at the latest. `Duration::MAX` requests none.
    pub fn draw_after(&mut self, delay: Duration) {
        if delay == Duration::MAX {
            return;
        }
        self.redraw_at = earliest(self.redraw_at, Instant::now().checked_add(delay));
    }

    /// Requests a redraw if the delay that was passed to [`Self::draw_after`] has elapsed.
    pub fn request_redraw_if_due(&mut self) {
        if self.redraw_at.is_some_and(|time| time <= Instant::now()) {
            self.redraw_at = None;
            self.draw_now();
        }
    }

    /// Returns whether a requested redraw event has failed to arrive.
    pub fn is_overdue(&self) -> bool {
        self.overdue_at.is_some_and(|time| time <= Instant::now())
    }

    pub fn clear_overdue(&mut self) {
        self.overdue_at = None;
    }

    /// Returns the time at which the event loop must wake up for this pacer.
    pub fn deadline(&self) -> Option<Instant> {
        earliest(self.redraw_at, self.overdue_at)
    }
}

fn earliest(a: Option<Instant>, b: Option<Instant>) -> Option<Instant> {
    [a, b].into_iter().flatten().min()
}
