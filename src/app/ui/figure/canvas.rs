//! Lays out a [`Sheet`] in an egui context of its own, which needs no window.
//!
//! A *sheet* shows a step's figure and the camera's image, without the step's text.

use egui::{Pos2, RawInput, Rect, Vec2, ViewportId, vec2};
use glam::UVec2;

use super::sheet::Sheet;
use crate::platform::Instant;
use crate::session::{Event, Session};
use crate::ui::Theme;
use crate::ui::backend::{self, Interface, Shapes, TextureLog};

/// The area of an exported figure, in square points. A figure in the application's window has about
/// the same area, so labels have the same size relative to the drawing in both.
const SLIDE_AREA: f32 = 900.0 * 506.0;
/// The lowest resolution at which a figure is laid out. egui cannot rasterise smaller glyphs.
const MIN_PIXELS_PER_POINT: f32 = 0.1;
/// The maximum width and height of the font atlas, in pixels. Every GPU supports textures of this
/// size.
const MAX_TEXTURE_SIDE: usize = 2048;

/// The size and the appearance of a [`Sheet`], which shows a step's diagram and the camera's image.
#[derive(Clone, Copy)]
pub struct SheetFormat {
    /// The size in pixels.
    pub size: UVec2,
    pub pixels_per_point: f32,
    pub theme: Theme,
    pub shows_caption: bool,
}

impl SheetFormat {
    /// Returns the format of an exported figure. The figure's text and lines grow with `size`, so
    /// two images with the same aspect ratio differ only in their resolution.
    pub fn for_slide(size: UVec2, theme: Theme) -> Self {
        let pixels_per_point = (size.as_vec2().element_product() / SLIDE_AREA).sqrt();
        let pixels_per_point = pixels_per_point.max(MIN_PIXELS_PER_POINT);
        Self { size, pixels_per_point, theme, shows_caption: true }
    }

    pub fn size_in_points(&self) -> Vec2 {
        vec2(self.size.x as f32, self.size.y as f32) / self.pixels_per_point
    }
}

pub struct SheetCanvas {
    context: egui::Context,
    textures: TextureLog,
    /// The input for the next frame.
    events: Vec<egui::Event>,
    created: Instant,
}

impl SheetCanvas {
    pub fn new() -> Self {
        Self {
            context: backend::new_context(),
            textures: TextureLog::default(),
            events: Vec::new(),
            created: Instant::now(),
        }
    }

    pub fn textures(&self) -> &TextureLog {
        &self.textures
    }

    /// Queues an event for the next frame. Positions in the event are in egui points.
    pub fn push_event(&mut self, event: egui::Event) {
        self.events.push(event);
    }

    /// Lays out one frame. Returns the interface to draw, and the slider changes that a drag in the
    /// figure has caused. The caller must apply these changes to the session.
    pub fn lay_out(
        &mut self,
        sheet: &mut Sheet,
        session: &mut Session,
        format: SheetFormat,
    ) -> (Interface, Vec<Event>) {
        let started = Instant::now();
        format.theme.apply(&self.context);
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, format.size_in_points())),
            max_texture_side: Some(MAX_TEXTURE_SIDE),
            time: Some((started - self.created).as_secs_f64()),
            events: self.take_events(),
            ..RawInput::default()
        };
        let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(format.pixels_per_point);

        let mut changes = Vec::new();
        let output = self.context.run_ui(input, |ui| {
            changes = sheet.show(ui, session, format.shows_caption);
            if !self.events.is_empty() {
                ui.ctx().request_repaint();
            }
        });
        let interface = Interface {
            shapes: Shapes::from_output(&self.context, output, &mut self.textures),
            views: Some(sheet.views_to_draw(session)),
            layout_time: started.elapsed(),
        };
        (interface, changes)
    }

    /// Returns the events for one frame. Events that follow a button press stay in the queue for
    /// the next frame, because egui gives the press to the widget that is under the pointer after
    /// the frame's last event.
    fn take_events(&mut self) -> Vec<egui::Event> {
        let is_press =
            |event: &_| matches!(event, egui::Event::PointerButton { pressed: true, .. });
        let count =
            self.events.iter().position(is_press).map_or(self.events.len(), |index| index + 1);
        self.events.drain(..count).collect()
    }
}
