//! What the camera sees: a small copy of the window, so that the matrices stay the window's.

use egui::{Align2, Color32, FontId, Pos2, Rect, TextureId, Ui, vec2};
use glam::DVec2;
use orbitlens::camera::Convention;
use orbitlens::controls::{EguiInput, Input};

use super::subject::Subject;
use super::widgets::{self, WHOLE};
use super::{style, trace};
use crate::session::Session;

pub struct Picture {
    pub rect: Rect,
    input: EguiInput,
}

impl Default for Picture {
    fn default() -> Self {
        Self { rect: Rect::ZERO, input: EguiInput::default() }
    }
}

impl Picture {
    /// Takes as much of `room` as the window's shape allows. Returns whether it was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        session: &mut Session,
        subject: &mut Subject,
        texture: TextureId,
    ) -> bool {
        let shape = widgets::point(session.size()).to_vec2();
        self.rect = widgets::snapped(
            ui,
            Rect::from_min_size(room.min, shape * (room.size() / shape).min_elem()),
        );
        let response = widgets::view(ui, self.rect, "picture", session.controller().is_dragging());
        let (corner, scale) = (
            widgets::vector(self.rect.min.to_vec2()),
            session.size().y / f64::from(self.rect.height()),
        );
        let to_pixel = |position: DVec2| (position - corner) * scale;
        self.input.translate(&response, |input| {
            // Keys reach the camera from anywhere in the window.
            if !matches!(input, Input::Key { .. })
                && session.input(moved(input, to_pixel)).unwrap_or(true)
            {
                ui.ctx().request_repaint();
            }
        });

        let (camera, objects, clicked) =
            (session.camera(), &session.scene().objects, widgets::clicked_at(&response));
        match clicked {
            Some(at) if subject.pixel.is_some() => {
                subject.pixel = Some(to_pixel(at) / session.size())
            }
            Some(at) => {
                let place_of = |point| Some(corner + camera.project(point)? / scale);
                subject.retrace(trace::pick(
                    objects,
                    at,
                    |at| objects.pick_pixel(camera, to_pixel(at)),
                    place_of,
                ));
            }
            None => {}
        }
        let painter = ui.painter_at(self.rect);
        painter.image(texture, self.rect, WHOLE, Color32::WHITE);
        let on_screen = |pixel: DVec2| -> Pos2 { widgets::point(corner + pixel / scale) };
        let traced =
            subject.traced.filter(|_| session.step().is_none_or(|step| step.mistake.is_none()));
        let traced = traced.map(|traced| {
            camera.trace(traced.world(objects), glam::DMat4::IDENTITY, Convention::WebGpu)
        });
        if let Some((trace, screen)) = traced.and_then(|trace| Some((trace, trace.screen?))) {
            let at = on_screen(screen.truncate());
            trace::mark(&painter, at);
            if trace.world.w == 0.0 {
                painter.text(
                    at - vec2(0.0, 9.0),
                    Align2::CENTER_BOTTOM,
                    "vanishing point",
                    FontId::proportional(14.0),
                    style::TRACE,
                );
            }
        }
        subject
            .pixel
            .into_iter()
            .for_each(|share| trace::mark(&painter, on_screen(share * session.size())));
        clicked.is_some()
    }
}

fn moved(mut input: Input, to_pixel: impl Fn(DVec2) -> DVec2) -> Input {
    match &mut input {
        Input::Down { position, .. }
        | Input::Move(position)
        | Input::Touch { position, .. }
        | Input::Wheel { position: Some(position), .. }
        | Input::Scroll { position: Some(position), .. }
        | Input::Pinch { position: Some(position), .. } => *position = to_pixel(*position),
        _ => {}
    }
    input
}
