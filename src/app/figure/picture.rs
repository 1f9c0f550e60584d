//! What the camera sees: a small copy of the window, so that the matrices stay the window's.

use egui::{Align2, Color32, Painter, Pos2, Rect, TextureId, Ui, vec2};
use glam::DVec2;
use orbitlens::controls::{EguiInput, Input};

use super::subject::Subject;
use super::widgets::{self, WHOLE};
use super::{style, trace};
use crate::session::Session;

pub struct PictureView {
    pub rect: Rect,
    input: EguiInput,
}

impl Default for PictureView {
    fn default() -> Self {
        Self { rect: Rect::ZERO, input: EguiInput::default() }
    }
}

impl PictureView {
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
        let size = shape * (room.size() / shape).min_elem();
        self.rect = widgets::snapped(ui, Rect::from_min_size(room.min, size));
        let response = widgets::view(ui, self.rect, "picture", session.controller().is_dragging());
        let corner = widgets::vector(self.rect.min.to_vec2());
        let scale = session.size().y / f64::from(self.rect.height());
        let to_pixel = |position: DVec2| (position - corner) * scale;
        let from_pixel = |pixel: DVec2| corner + pixel / scale;
        self.input.translate(&response, |input| {
            // Keys reach the camera from anywhere in the window.
            let is_key = matches!(input, Input::Key { .. });
            if !is_key && session.input(moved(input, to_pixel)).unwrap_or(true) {
                ui.ctx().request_repaint();
            }
        });

        let (camera, objects) = (session.camera(), &session.scene().objects);
        let clicked = widgets::clicked_at(&response);
        if let Some((at, pixel)) = clicked.zip(subject.pixel.as_mut()) {
            *pixel = to_pixel(at) / session.size();
        } else if let Some(at) = clicked {
            let hit_at = |at| objects.pick_pixel(camera, to_pixel(at));
            subject.retrace(trace::pick(objects, at, hit_at, |point| {
                camera.project(point).map(from_pixel)
            }));
        }
        let painter = ui.painter_at(self.rect);
        painter.image(texture, self.rect, WHOLE, Color32::WHITE);
        paint_marks(&painter, session, subject, |pixel| widgets::point(from_pixel(pixel)));
        clicked.is_some()
    }
}

/// The traced point, unless the camera is broken, and the start of the picking ray.
fn paint_marks(
    painter: &Painter,
    session: &Session,
    subject: &Subject,
    place: impl Fn(DVec2) -> Pos2,
) {
    if let Some(world) = subject.point(&session.scene().objects)
        && let Some(at) = trace::pixel_of(world, session.camera()).map(&place)
        && session.step().is_none_or(|step| step.mistake.is_none())
    {
        trace::mark(painter, at);
        if world.w == 0.0 {
            style::label(
                painter,
                at - vec2(0.0, 9.0),
                Align2::CENTER_BOTTOM,
                "vanishing point",
                style::TRACE,
            );
        }
    }
    if let Some(share) = subject.pixel {
        trace::mark(painter, place(share * session.size()));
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
