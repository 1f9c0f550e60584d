//! The button in the corner of the plain scene, which starts or continues the lesson.
//!
//! It is not an egui widget, because egui would need a frame for every movement of the pointer. It
//! reads the controller's input instead.

use egui::{Align2, CursorIcon, FontId, Rect, Ui, Vec2, vec2};
use orbitlens::controls::{Button, Input, TouchPhase};

use super::pacer::Pacer;
use crate::session::Session;
use crate::ui::{style, widgets};

/// The space on each side of the label, in points.
const PADDING: Vec2 = vec2(10.0, 4.0);

#[derive(Default)]
pub struct StartButton {
    /// The position in logical pixels, or `None` while the button is hidden.
    pub rect: Option<Rect>,
    /// Whether the button leads to a step from the saved progress.
    pub can_continue: bool,
    is_hovered: bool,
}

impl StartButton {
    /// Shows the button in the bottom right corner of `area`, if the document has steps. Returns the
    /// button's position in points.
    pub fn show(&mut self, ui: &Ui, session: &Session, area: Rect) -> Option<Rect> {
        if session.document().steps.is_empty() {
            return None;
        }
        let painter = ui.painter();
        let text = format!("{} ›", self.label(session));
        let label = painter.layout_no_wrap(text, FontId::proportional(14.0), style::BRIGHT);
        // The label, not the button's edge, is aligned with the status line.
        let corner = area.right_bottom() + vec2(0.0, PADDING.y);
        let rect = Align2::RIGHT_BOTTOM.anchor_size(corner, label.size() + 2.0 * PADDING);
        painter.rect_filled(rect, 5.0, style::ACCENT);
        painter.galley(rect.min + PADDING, label, style::BRIGHT);
        if self.is_hovered && !session.controller().is_dragging() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        self.rect = Some(rect * ui.ctx().zoom_factor());
        Some(rect)
    }

    pub fn label(&self, session: &Session) -> &'static str {
        if session.navigation().can_resume() {
            "Back to the lesson"
        } else if self.can_continue {
            "Continue"
        } else {
            "Start the lesson"
        }
    }

    /// Updates the hover state, and returns whether `input` presses the button.
    pub fn handle_input(&mut self, input: Input, pacer: &mut Pacer) -> bool {
        let (Some(rect), Some(position)) = (self.rect, input.position()) else { return false };
        let is_hovered = rect.contains(widgets::to_pos2(position));
        if is_hovered != self.is_hovered {
            self.is_hovered = is_hovered;
            // A frame is needed to change the cursor.
            pacer.draw_now();
        }
        let is_press = matches!(
            input,
            Input::Down { button: Button::Left, .. }
                | Input::Touch { phase: TouchPhase::Start, .. }
        );
        is_hovered && is_press
    }
}
