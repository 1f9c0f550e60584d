//! The one button on the bare picture, which starts the lesson. egui hears nothing of the pointer
//! there, so that a move costs no frame, and this looks at the controller's input instead.

use egui::{Align2, CursorIcon, FontId, Rect, Ui, vec2};
use orbitlens::controls::{Button, Input, TouchPhase};

use super::pacer::Pacer;
use crate::session::Session;
use crate::ui::{style, widgets};

#[derive(Default)]
pub struct StartButton {
    /// `None` while it is not shown.
    pub rect: Option<Rect>,
    /// Whether the button leads to a step from the saved progress.
    pub can_continue: bool,
    is_hovered: bool,
}

impl StartButton {
    /// In the bottom right corner of `screen`, if the scene has steps.
    pub fn show(&mut self, ui: &Ui, session: &Session, screen: Rect) -> Option<Rect> {
        session.document().steps.first()?;
        let text = format!("{} ›", self.label(session));
        let words = ui.painter().layout_no_wrap(text, FontId::proportional(14.0), style::BRIGHT);
        let corner = screen.right_bottom() + vec2(0.0, 4.0);
        let rect = Align2::RIGHT_BOTTOM.anchor_size(corner, words.size() + vec2(20.0, 8.0));
        ui.painter().rect_filled(rect, 5.0, style::ACCENT);
        ui.painter().galley(rect.center() - words.size() / 2.0, words, style::BRIGHT);
        if self.is_hovered && !session.controller().is_dragging() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        self.rect = Some(rect);
        self.rect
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

    /// It also follows the pointer, for the cursor's shape.
    pub fn is_pressed_by(&mut self, input: Input, pacer: &mut Pacer) -> bool {
        let Some((rect, position)) = self.rect.zip(input.position()) else { return false };
        let is_over = rect.contains(widgets::to_pos2(position));
        if std::mem::replace(&mut self.is_hovered, is_over) != is_over {
            pacer.now();
        }
        is_over
            && matches!(
                input,
                Input::Down { button: Button::Left, .. }
                    | Input::Touch { phase: TouchPhase::Start, .. }
            )
    }
}
