//! Draws a [`Sheet`] off screen, and returns its pixels.
//!
//! A *sheet* shows a step's figure and the camera's image, without the step's text.

use super::canvas::{SheetCanvas, SheetFormat};
use super::sheet::Sheet;
use crate::gpu::GpuError;
use crate::render::{PICTURE_FORMAT, Picture, PictureError, Renderer};
use crate::session::Session;
use crate::ui::backend::Painter;

/// Exports any number of figures with one GPU device.
pub struct FigureExporter<'a> {
    renderer: &'a mut Renderer,
    painter: Painter,
    canvas: SheetCanvas,
}

impl<'a> FigureExporter<'a> {
    pub fn new(renderer: &'a mut Renderer) -> Result<Self, GpuError> {
        let gpu = renderer.gpu();
        let painter = gpu.errors.run(|| Painter::new(gpu, PICTURE_FORMAT))?;
        Ok(Self { renderer, painter, canvas: SheetCanvas::new() })
    }

    pub async fn export(
        &mut self,
        sheet: &mut Sheet,
        session: &mut Session,
        format: SheetFormat,
    ) -> Result<Picture, PictureError> {
        let Self { renderer, painter, canvas } = self;
        // The layout happens inside `picture_with`, which first rejects a size that is too large.
        let draw = |renderer: &mut Renderer, target: &wgpu::TextureView| {
            // An export has no user input, so the returned list of slider changes is empty.
            let (interface, _) = canvas.lay_out(sheet, session, format);
            let views = interface.views.unwrap_or_default();
            let mut commands =
                painter.encode_views(renderer, session.scene(), &views, format.pixels_per_point);
            commands.push(painter.encode(renderer.gpu(), &interface, canvas.textures(), target));
            renderer.gpu().queue.submit(commands);
        };
        renderer.picture_with(format.size, draw).await
    }
}
