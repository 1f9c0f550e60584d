//! Detects double clicks and double taps.

use glam::DVec2;

use super::pointer_drag::PointerDrag;

/// The longest time between the two releases of a double click, in seconds.
const DOUBLE_CLICK_SECONDS: f64 = 0.4;

#[derive(Clone, Copy, Debug, Default)]
pub struct ClickTracker {
    /// A recent click that can still become the first half of a double click.
    first_click: Option<Click>,
}

#[derive(Clone, Copy, Debug)]
struct Click {
    position: DVec2,
    is_finger: bool,
    age_seconds: f64,
}

impl ClickTracker {
    pub fn advance(&mut self, seconds: f64) {
        if let Some(click) = &mut self.first_click {
            click.age_seconds += seconds;
            if click.age_seconds > DOUBLE_CLICK_SECONDS {
                self.first_click = None;
            }
        }
    }

    /// Returns whether releasing `pointer` now would complete a double click.
    pub fn is_double_click(&self, pointer: &PointerDrag) -> bool {
        self.first_click.is_some_and(|click| {
            click.is_finger == pointer.is_finger()
                && !pointer.has_moved()
                && pointer.is_near(click.position)
        })
    }

    pub fn record_release(&mut self, pointer: &PointerDrag) {
        // Some systems send an emulated mouse click after a tap. That click must not replace the
        // recorded tap, or a double tap would not be detected.
        if !pointer.is_finger() && self.first_click.is_some_and(|click| click.is_finger) {
            return;
        }
        let is_first_click = !pointer.has_moved() && !self.is_double_click(pointer);
        self.first_click = is_first_click.then_some(Click {
            position: pointer.position(),
            is_finger: pointer.is_finger(),
            age_seconds: 0.0,
        });
    }
}
