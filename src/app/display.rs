//! The window's surface, and getting it back when the system takes it away.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use glam::UVec2;
use wgpu::CurrentSurfaceTexture as Status;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::probe::{Fault, Probe};
use crate::render::{Gpu, PICTURE_FORMAT, Renderer, Stage};

pub struct Display {
    pub renderer: Renderer,
    pub stage: Stage,
    /// `None` between losing one surface and making the next.
    surface: Option<wgpu::Surface<'static>>,
    config: wgpu::SurfaceConfiguration,
    pub gpu: Gpu,
    window: Arc<Window>,
    /// The surface must be configured before the next frame.
    stale: bool,
    /// Frames in a row that could not be had.
    misses: u32,
}

pub enum Frame {
    Ready(wgpu::SurfaceTexture),
    /// Try again after this long.
    Later(Duration),
}

impl Display {
    pub fn new(
        window: &Arc<Window>,
        handle: &OwnedDisplayHandle,
        samples: u32,
        probe: &Probe,
    ) -> Result<Self> {
        // GL needs the display's handle to present.
        let descriptor =
            || wgpu::InstanceDescriptor::new_with_display_handle(Box::new(handle.clone()));
        let (gpu, surface) =
            Gpu::find(descriptor, |instance| Ok(Some(instance.create_surface(window.clone())?)))?;
        let unusable = "the graphics adapter cannot draw to this window; try WGPU_BACKEND=gl, or update its driver";
        let surface = surface.context(unusable)?;
        let mut config = surface.get_default_config(&gpu.adapter, 1, 1).context(unusable)?;
        // Eight bits that are stored as given: colours then come out as written, and edges blend
        // as they do in the PNG.
        let formats = surface.get_capabilities(&gpu.adapter).formats;
        let bytes = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let suits = |format: &&wgpu::TextureFormat| {
            bytes.contains(&format.remove_srgb_suffix()) && format.is_srgb() == probe.wants_srgb()
        };
        config.format = formats.iter().find(suits).copied().unwrap_or(config.format);
        config.present_mode = if probe.is_timing() {
            wgpu::PresentMode::AutoNoVsync
        } else {
            wgpu::PresentMode::AutoVsync
        };
        // One frame in the queue keeps the picture close behind the pointer.
        config.desired_maximum_frame_latency = if probe.is_timing() { 2 } else { 1 };
        let renderer =
            Renderer::new(&gpu, gpu.nearest_samples(samples, &[config.format, PICTURE_FORMAT]));
        let stage = renderer.stage(&gpu);
        Ok(Self {
            renderer,
            stage,
            surface: Some(surface),
            config,
            gpu,
            window: window.clone(),
            stale: true,
            misses: 0,
        })
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.config.format
    }

    /// The next image to draw into. `size` must be one that a texture can have.
    pub fn acquire(&mut self, size: UVec2, fault: Option<Fault>) -> Result<Frame> {
        let surface = match &mut self.surface {
            Some(surface) => surface,
            lost => lost.insert(
                self.gpu
                    .instance
                    .create_surface(self.window.clone())
                    .map_err(super::window::lost)?,
            ),
        };
        if std::mem::take(&mut self.stale)
            || size != UVec2::new(self.config.width, self.config.height)
        {
            (self.config.width, self.config.height) = size.into();
            surface.configure(&self.gpu.device, &self.config);
            // Asking a surface for a frame panics if it has never been configured with success.
            if self.gpu.is_troubled() {
                self.stale = true;
                return Ok(self.later());
            }
        }
        let status = match fault {
            Some(Fault::Timeout) => Status::Timeout,
            Some(Fault::Occluded) => Status::Occluded,
            Some(Fault::Outdated) => Status::Outdated,
            Some(Fault::Lost) => Status::Lost,
            _ => surface.get_current_texture(),
        };
        match status {
            Status::Success(texture) if fault != Some(Fault::Suboptimal) => {
                return Ok(self.ready(texture));
            }
            Status::Success(texture) | Status::Suboptimal(texture) => {
                self.stale = true;
                return Ok(self.ready(texture));
            }
            Status::Timeout | Status::Occluded => {}
            Status::Outdated | Status::Validation => self.stale = true,
            Status::Lost => (self.surface, self.stale) = (None, true),
        }
        Ok(self.later())
    }

    /// Each miss doubles the pause, up to a second, so that a surface that stays away costs nothing.
    fn later(&mut self) -> Frame {
        self.misses += 1;
        Frame::Later(Duration::from_millis(1 << self.misses.min(10)))
    }

    fn ready(&mut self, texture: wgpu::SurfaceTexture) -> Frame {
        self.misses = 0;
        Frame::Ready(texture)
    }
}
