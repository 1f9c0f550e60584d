//! When to draw. At rest the answer is never.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::window::Window;

use crate::platform::window::is_wayland;

/// On Wayland a redraw waits for the last frame to be shown. If presenting that one failed, which
/// wgpu does not report, it would wait for ever. After this long one frame is drawn unasked.
const LONGEST_WAIT: Duration = Duration::from_millis(500);

pub struct Pacer {
    window: Arc<Window>,
    /// When to ask the window for a redraw.
    later: Option<Instant>,
    /// When the redraw that was asked for is overdue.
    overdue: Option<Instant>,
}

impl Pacer {
    pub fn new(window: &Arc<Window>) -> Self {
        Self { window: window.clone(), later: None, overdue: None }
    }

    pub fn window(&self) -> &Window {
        &self.window
    }

    pub fn now(&mut self) {
        self.window.request_redraw();
        if is_wayland(&self.window) {
            self.overdue.get_or_insert_with(|| Instant::now() + LONGEST_WAIT);
        }
    }

    pub fn after(&mut self, pause: Duration) {
        self.later = self.later.into_iter().chain(Instant::now().checked_add(pause)).min();
    }

    pub fn clear_overdue(&mut self) {
        self.overdue = None;
    }

    /// `pause` is how long the interface can wait. Returns whether all is at rest.
    pub fn end_frame(&mut self, moving: bool, pause: Duration) -> bool {
        let at_rest = !moving && !pause.is_zero();
        if at_rest {
            self.after(pause)
        } else {
            self.now()
        }
        at_rest
    }

    pub fn ask_if_due(&mut self) {
        if self.later.take_if(|due| *due <= Instant::now()).is_some() {
            self.now();
        }
    }

    pub fn is_overdue(&self) -> bool {
        self.overdue.is_some_and(|due| due <= Instant::now())
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.later.into_iter().chain(self.overdue).min()
    }
}
