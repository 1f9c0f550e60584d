//! egui with no window, and its events in one line.

use egui::{Event as Ui, MouseWheelSource, MouseWheelUnit, PointerButton, Rect, Sense, pos2, vec2};
use orbitlens::controls::Controller;

use crate::support::FRAME;

/// 800 x 600 points, at 60 frames a second.
#[derive(Default)]
pub struct Screen {
    context: egui::Context,
    pub time: f64,
}

impl Screen {
    pub fn frame(&mut self, events: Vec<Ui>, show: impl FnMut(&mut egui::Ui)) {
        self.time += FRAME;
        let screen_rect = Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(800.0, 600.0)));
        let input =
            egui::RawInput { events, screen_rect, time: Some(self.time), ..Default::default() };
        self.context.run_ui(input, show).textures_delta.clear();
    }

    /// Three frames to lay out, one for each event, and thirty to come to rest.
    pub fn play(&mut self, events: Vec<Ui>, mut show: impl FnMut(&mut egui::Ui)) {
        (0..3).for_each(|_| self.frame(vec![], &mut show));
        events.into_iter().for_each(|event| self.frame(vec![event], &mut show));
        (0..30).for_each(|_| self.frame(vec![], &mut show));
    }
}

pub fn fill(ui: &mut egui::Ui, controller: &mut Controller) {
    controller.handle_response(&ui.allocate_response(ui.available_size(), Sense::click_and_drag()));
}

pub fn point(x: f32, y: f32) -> Ui {
    Ui::PointerMoved(pos2(x, y))
}

pub fn left(x: f32, y: f32, pressed: bool) -> Ui {
    let (button, modifiers) = (PointerButton::Primary, egui::Modifiers::NONE);
    Ui::PointerButton { pos: pos2(x, y), button, pressed, modifiers }
}

pub fn scroll(unit: MouseWheelUnit, source: MouseWheelSource, y: f32) -> Ui {
    let (phase, modifiers) = (egui::TouchPhase::Move, egui::Modifiers::NONE);
    Ui::MouseWheel { unit, delta: vec2(0.0, y), phase, source, modifiers }
}
