//! What the camera sees: a small copy of the window, so that the matrices stay the window's.

use egui::{Align2, Color32, Painter, Rect, Response, TextureId, Ui, vec2};
use glam::{DVec2, DVec4};
use orbitlens::controls::{EguiInput, Input};

use super::widgets::{self, WHOLE};
use super::{Views, style, trace};
use crate::lesson::step::TracedPoint;
use crate::scene::depth;
use crate::session::{Markers, Session};

/// It outlasts a change between a lesson's page and the inspector, and so does what is marked in it.
pub struct PictureView {
    pub rect: Rect,
    /// The renderer will draw in these, once the frame is laid out.
    pub textures: Views<TextureId>,
    /// Whether the GPU that draws it gains nothing by reversed Z.
    pub wastes_reversed_z: bool,
    pub marked: Markers,
    /// Whether the inspector shows a pasted camera's picture in it.
    pub shows_pasted: bool,
    input: EguiInput,
}

impl Default for PictureView {
    fn default() -> Self {
        let (textures, wastes_reversed_z, marked, shows_pasted, input) = Default::default();
        Self { rect: Rect::ZERO, textures, wastes_reversed_z, marked, shows_pasted, input }
    }
}

impl PictureView {
    /// The traced point or direction, in the world.
    pub fn point(&self, session: &Session) -> Option<DVec4> {
        self.marked.traced.map(|traced| traced.world(&session.scene().objects))
    }

    /// Whether things lie in it where the session's camera puts them.
    pub fn is_the_cameras(&self) -> bool {
        self.marked.mistake.is_none() && !self.shows_pasted
    }

    /// Why it cannot show what the step says.
    pub fn caveat(&self, session: &Session) -> Option<&'static str> {
        let teaches_it = session.step().is_some_and(|step| step.teaches_reversed_z());
        (teaches_it && self.wastes_reversed_z).then_some(depth::OPENGL_WARNING)
    }

    /// Takes as much of `room` as the window's shape allows, and hands its drags to the session.
    pub fn show(&mut self, ui: &mut Ui, room: Rect, session: &mut Session) -> Response {
        let shape = widgets::point(session.size()).to_vec2();
        let size = shape * (room.size() / shape).min_elem();
        self.rect = widgets::snapped(ui, Rect::from_min_size(room.min, size));
        let response = widgets::view(ui, self.rect, "picture", session.controller().is_dragging());
        let copy = self.copy_of(session);
        self.input.translate(&response, |input| {
            // Keys reach the camera from anywhere in the window.
            let is_key = matches!(input, Input::Key { .. });
            if !is_key && session.input(moved(input, |at| copy.pixel_at(at))).unwrap_or(true) {
                ui.ctx().request_repaint();
            }
        });
        ui.painter().image(self.textures.picture, self.rect, WHOLE, Color32::WHITE);
        response
    }

    /// Marks what is traced, and returns what a click found, if there was one. Another camera's
    /// picture has neither.
    pub fn trace(
        &mut self,
        ui: &Ui,
        shown: &Response,
        session: &Session,
    ) -> Option<Option<TracedPoint>> {
        if !self.is_the_cameras() {
            return None;
        }
        let (camera, objects) = (session.camera(), &session.scene().objects);
        let (copy, clicked) = (self.copy_of(session), widgets::clicked_at(shown));
        if let Some((at, share)) = clicked.zip(self.marked.pixel.as_mut()) {
            *share = copy.pixel_at(at) / session.size();
        }
        self.paint_marks(&ui.painter_at(self.rect), session);
        let clicked = clicked.filter(|_| self.marked.pixel.is_none())?;
        ui.ctx().request_repaint();
        let hit_at = |at| objects.pick_pixel(camera, copy.pixel_at(at));
        let place_of = |point| camera.project(point).map(|pixel| copy.place_of(pixel));
        Some(trace::pick(objects, clicked, hit_at, place_of))
    }

    /// The traced point, and the start of the picking ray.
    fn paint_marks(&self, painter: &Painter, session: &Session) {
        let place = |pixel| widgets::point(self.copy_of(session).place_of(pixel));
        if let Some(world) = self.point(session)
            && let Some(at) = trace::pixel_of(world, session.camera()).map(place)
        {
            trace::mark(painter, at);
            if world.w == 0.0 {
                let above = at - vec2(0.0, 9.0);
                style::label(
                    painter,
                    above,
                    Align2::CENTER_BOTTOM,
                    "vanishing point",
                    style::TRACE,
                );
            }
        }
        if let Some(share) = self.marked.pixel {
            trace::mark(painter, place(share * session.size()));
        }
    }

    fn copy_of(&self, session: &Session) -> SmallCopy {
        let scale = session.size().y / f64::from(self.rect.height());
        SmallCopy { corner: widgets::vector(self.rect.min.to_vec2()), scale }
    }
}

/// Between a place in the picture on screen, and the camera's pixel that is shown there.
struct SmallCopy {
    corner: DVec2,
    scale: f64,
}

impl SmallCopy {
    fn pixel_at(&self, place: DVec2) -> DVec2 {
        (place - self.corner) * self.scale
    }

    fn place_of(&self, pixel: DVec2) -> DVec2 {
        self.corner + pixel / self.scale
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
