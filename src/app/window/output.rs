//! Everything that belongs to one device, and the GPU's work for one frame.

use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;
use winit::window::Window;

use super::swapchain::Swapchain;
use crate::gpu::{Gpu, GpuError};
use crate::platform::Instant;
use crate::render::{Renderer, ViewParams};
use crate::scene::Scene;
use crate::ui::backend::{Interface, Painter, TextureLog};

/// A complete description of a frame. Creating it needs no GPU.
pub struct Frame<'a> {
    /// The size of the window, in physical pixels.
    pub size: UVec2,
    pub scene: &'a Arc<Scene>,
    /// The view that fills the window, unless a lesson page or the inspector is open.
    pub camera_view: ViewParams,
    pub interface: &'a Interface,
    pub textures: &'a TextureLog,
}

/// The objects that draw in the window. They are dropped together when their device fails.
// Fields are dropped in order. The renderer's queue can hold a frame, and that frame must be dropped
// before the surface that it came from.
pub struct Output {
    painter: Painter,
    pub renderer: Renderer,
    pub swapchain: Swapchain,
}

impl Output {
    pub fn new(
        gpu: Gpu,
        window: &Arc<Window>,
        uses_vsync: bool,
        wanted_samples: u32,
    ) -> Result<Self, GpuError> {
        let swapchain = gpu.errors.run(|| Swapchain::new(&gpu, window, uses_vsync))??;
        let painter = gpu.errors.run(|| Painter::new(&gpu, swapchain.format()))?;
        let renderer = Renderer::new(gpu, wanted_samples, swapchain.format())?;
        Ok(Self { painter, renderer, swapchain })
    }

    pub fn gpu(&self) -> &Gpu {
        self.renderer.gpu()
    }

    /// Draws and presents a frame, and returns the processor time that encoding it took.
    ///
    /// Returns `Ok(None)` if the surface has no image to draw in at the moment.
    pub fn present(&mut self, frame: &Frame<'_>) -> Result<Option<Duration>, GpuError> {
        let errors = self.gpu().errors.clone();
        let acquired = errors.run(|| self.swapchain.acquire(self.renderer.gpu(), frame.size))??;
        let Some(image) = acquired else { return Ok(None) };
        let texture = image.texture.clone();
        let result = self.draw(frame, &texture).and_then(|encoding_time| {
            errors.run(|| self.swapchain.present(self.renderer.gpu(), image))?;
            Ok(Some(encoding_time))
        });
        if result.is_err() {
            self.swapchain.release(&texture);
        }
        result
    }

    fn draw(&mut self, frame: &Frame<'_>, texture: &wgpu::Texture) -> Result<Duration, GpuError> {
        let errors = self.gpu().errors.clone();
        let started = Instant::now();
        let target = errors.run(|| texture.create_view(&Default::default()))?;
        let mut commands = errors.run(|| match &frame.interface.views {
            None => vec![self.renderer.encode(frame.scene, &frame.camera_view, &target)],
            Some(views) => {
                let scale = frame.interface.shapes.pixels_per_point;
                self.painter.encode_views(&mut self.renderer, frame.scene, views, scale)
            }
        })?;
        let gpu = self.renderer.gpu();
        commands.push(
            errors.run(|| self.painter.encode(gpu, frame.interface, frame.textures, &target))?,
        );
        let encoding_time = started.elapsed();
        errors.run(|| gpu.queue.submit(commands))?;
        Ok(encoding_time)
    }
}
