//! The result of laying out one frame, and the egui context that produces it.

use std::sync::Arc;
use std::time::Duration;

use super::texture_log::TextureLog;
use crate::model::Color;
use crate::platform::{self, fonts};
use crate::ui::views::ViewsToDraw;
use crate::ui::{Palette, style, typeset};

/// Creates an egui context that has the application's style and fonts.
pub fn new_context() -> egui::Context {
    let context = egui::Context::default();
    context.set_os(platform::operating_system());
    style::set_style(&context);
    typeset::add_fonts(&context);
    context.add_font_provider(Arc::new(fonts::fallback_font));
    context
}

/// Everything that is needed to draw one frame of the interface.
pub struct Interface {
    pub shapes: Shapes,
    /// The 3D views that must be rendered to textures, which `shapes` then displays. This is `None`
    /// if the 3D scene fills the window and `shapes` is drawn over the scene.
    pub views: Option<ViewsToDraw>,
    /// The processor time that the layout took.
    pub layout_time: Duration,
}

/// The triangles of one frame of the interface.
pub struct Shapes {
    pub primitives: Vec<egui::ClippedPrimitive>,
    pub pixels_per_point: f32,
    /// The background colour. It is not used if the interface is drawn over a 3D scene.
    pub background: Color,
    /// The time after which egui needs another frame, even without input.
    pub repaint_delay: Duration,
}

impl Shapes {
    /// Converts egui's output to triangles, and records the output's texture changes in `textures`.
    pub fn from_output(
        context: &egui::Context,
        mut output: egui::FullOutput,
        textures: &mut TextureLog,
    ) -> Self {
        textures.record(&mut output.textures_delta);
        let viewport = output.viewport_output.get(&egui::ViewportId::ROOT);
        let [red, green, blue, _] = Palette::of(context).background.to_array();
        Self {
            primitives: context.tessellate(output.shapes, output.pixels_per_point),
            pixels_per_point: output.pixels_per_point,
            background: [red, green, blue],
            repaint_delay: viewport.map_or(Duration::MAX, |viewport| viewport.repaint_delay),
        }
    }
}
