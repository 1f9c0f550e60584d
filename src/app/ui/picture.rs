//! The camera's picture inside the lesson page or the inspector.
//!
//! The picture is a scaled-down copy of the whole window, with the same aspect ratio. Opening the
//! page or the inspector therefore does not change the camera's matrices.

use egui::{Align2, Color32, Painter, Rect, Response, Ui, vec2};
use glam::{DVec2, DVec4};
use orbitlens::controls::{EguiInput, Input};

use super::style;
use super::trace::{self, Click};
use super::views::VIEW_TEXTURES;
use super::widgets::{self, FULL_UV, to_dvec2, to_pos2};
use crate::lesson::{Markers, TracedPoint};
use crate::scene::depth;
use crate::session::Session;

/// The picture widget. The lesson page and the inspector share one instance.
pub struct PictureView {
    /// The position on screen, or `Rect::ZERO` while the picture is hidden.
    pub rect: Rect,
    /// Whether reversed Z has no benefit on the current graphics backend, as with OpenGL.
    pub reversed_z_has_no_effect: bool,
    /// Whether the inspector currently shows the view through a pasted camera.
    pub shows_pasted_camera: bool,
    /// The point that the inspector traces while no step is open. A step stores its own.
    traced_without_step: Option<TracedPoint>,
    input: EguiInput,
}

impl Default for PictureView {
    fn default() -> Self {
        Self {
            rect: Rect::ZERO,
            reversed_z_has_no_effect: false,
            shows_pasted_camera: false,
            traced_without_step: None,
            input: EguiInput::default(),
        }
    }
}

impl PictureView {
    /// Forgets the traced point. Call this when the document or the step changes.
    pub fn reset(&mut self) {
        self.traced_without_step = None;
    }

    pub fn markers(&self, session: &Session) -> Markers {
        match session.step_state() {
            Some(state) => state.markers(),
            None => Markers { traced: self.traced_without_step, ..Markers::default() },
        }
    }

    pub fn set_traced_point(&mut self, session: &mut Session, traced: Option<TracedPoint>) {
        match session.step_state_mut() {
            Some(state) => state.set_traced_point(traced),
            None => self.traced_without_step = traced,
        }
    }

    /// Returns the traced point or direction in world space.
    pub fn traced_world_point(&self, session: &Session) -> Option<DVec4> {
        self.markers(session).traced.map(|traced| traced.world(session.scene()))
    }

    /// Returns whether the picture uses the session's camera. The result is false if it uses
    /// matrices that have a deliberate mistake, or matrices that the user pasted.
    pub fn shows_session_camera(&self, session: &Session) -> bool {
        self.markers(session).mistake.is_none() && !self.shows_pasted_camera
    }

    /// Returns a warning if the step is about reversed Z, but this backend cannot show its effect.
    pub fn depth_warning(&self, session: &Session) -> Option<&'static str> {
        let teaches_reversed_z = session.step_state()?.step().teaches_reversed_z();
        (teaches_reversed_z && self.reversed_z_has_no_effect).then_some(depth::OPENGL_WARNING)
    }

    /// Shows the picture as large as fits in `area`, and passes its pointer input to the session.
    pub fn show(&mut self, ui: &mut Ui, area: Rect, session: &mut Session) -> Response {
        let window_size = to_pos2(session.window_size()).to_vec2();
        let size = window_size * (area.size() / window_size).min_elem();
        self.rect = widgets::snap_to_pixels(ui, Rect::from_min_size(area.min, size));
        let is_dragging = session.controller().is_dragging();
        let response = widgets::draggable_view(ui, self.rect, "picture", is_dragging);

        let mapping = self.mapping(session);
        self.input.translate(&response, |input| {
            // The window passes keys to the session itself, wherever the pointer is.
            if matches!(input, Input::Key { .. }) {
                return;
            }
            if session.input(mapping.input_to_camera(input)).unwrap_or(true) {
                ui.ctx().request_repaint();
            }
        });
        ui.painter().image(VIEW_TEXTURES.picture, self.rect, FULL_UV, Color32::WHITE);
        response
    }

    /// Draws the markers on the picture, and handles a click on it.
    ///
    /// In a step that has a picking ray, a click moves that ray. Any other click is returned. Nothing
    /// happens if the picture is not drawn with the session's camera.
    pub fn show_markers(
        &mut self,
        ui: &Ui,
        response: &Response,
        session: &mut Session,
    ) -> Option<Click> {
        if !self.shows_session_camera(session) {
            return None;
        }
        let mapping = self.mapping(session);
        let window_size = session.window_size();
        let mut clicked_at = widgets::clicked_at(response);
        if let Some(position) = clicked_at
            && let Some(state) = session.step_state_mut()
            && state.markers().pixel.is_some()
        {
            state.set_picking_pixel(mapping.to_camera(position) / window_size);
            clicked_at = None;
        }
        self.paint_markers(&ui.painter_at(self.rect), session);

        let position = clicked_at?;
        ui.ctx().request_repaint();
        let camera = session.camera();
        let scene = session.scene();
        let hit_at = |position| scene.pick_pixel(camera, mapping.to_camera(position));
        let project = |point| camera.project(point).map(|pixel| mapping.to_screen(pixel));
        Some(Click { traced: trace::pick(scene, position, hit_at, project) })
    }

    /// Draws the traced point and the start of the picking ray.
    fn paint_markers(&self, painter: &Painter, session: &Session) {
        let mapping = self.mapping(session);
        if let Some(world) = self.traced_world_point(session)
            && let Some(pixel) = trace::pixel_of(world, session.camera())
        {
            let position = to_pos2(mapping.to_screen(pixel));
            trace::paint_marker(painter, position);
            if world.w == 0.0 {
                let font = egui::FontId::proportional(14.0);
                let above = position - vec2(0.0, 9.0);
                painter.text(above, Align2::CENTER_BOTTOM, "vanishing point", font, style::TRACE);
            }
        }
        if let Some(fraction) = self.markers(session).pixel {
            let position = mapping.to_screen(fraction * session.window_size());
            trace::paint_marker(painter, to_pos2(position));
        }
    }

    fn mapping(&self, session: &Session) -> PictureMapping {
        PictureMapping {
            top_left: to_dvec2(self.rect.min.to_vec2()),
            scale: session.window_size().y / f64::from(self.rect.height()),
        }
    }
}

/// Converts between positions on screen and the pixels of the camera's full-size viewport.
struct PictureMapping {
    top_left: DVec2,
    /// The number of camera pixels for each point on screen.
    scale: f64,
}

impl PictureMapping {
    fn to_camera(&self, position: DVec2) -> DVec2 {
        (position - self.top_left) * self.scale
    }

    fn to_screen(&self, pixel: DVec2) -> DVec2 {
        self.top_left + pixel / self.scale
    }

    fn input_to_camera(&self, mut input: Input) -> Input {
        match &mut input {
            Input::Down { position, .. }
            | Input::Move(position)
            | Input::Touch { position, .. }
            | Input::Wheel { position: Some(position), .. }
            | Input::Scroll { position: Some(position), .. }
            | Input::Pinch { position: Some(position), .. } => {
                *position = self.to_camera(*position)
            }
            _ => {}
        }
        input
    }
}
