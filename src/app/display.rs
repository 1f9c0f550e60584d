//! The GPU and the window's surface, and getting them back when the system takes them away.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use glam::{DVec2, UVec2};
use wgpu::{CurrentSurfaceTexture as Status, PresentMode};
use winit::event_loop::{ActiveEventLoop, OwnedDisplayHandle};
use winit::window::Window;

use super::pacer::Pacer;
use super::{Options, probe, window};
use crate::render::{Gpu, PICTURE_FORMAT, Renderer, TRIES, Trouble};
use crate::{advice, files};

/// A device that has drawn for this long has proved that the driver works.
const PROVEN: Duration = Duration::from_secs(20);

pub struct Display {
    /// `None` between losing one device and making the next. The scene and the camera were never
    /// on it, so they stay.
    output: Option<Output>,
    window: Arc<Window>,
    handle: OwnedDisplayHandle,
    samples: u32,
    timing: bool,
    /// Devices in a row that did not last.
    losses: u32,
    /// Frames in a row that could not be had.
    misses: u32,
    too_large: bool,
}

/// The renderer is dropped first: its queue may hold a frame, which must not outlive its surface.
struct Output {
    renderer: Renderer,
    /// `None` between losing one surface and making the next.
    surface: Option<wgpu::Surface<'static>>,
    /// A width of zero says that the surface must be configured before the next frame.
    config: wgpu::SurfaceConfiguration,
    first_frame: Option<Instant>,
}

impl Display {
    pub fn new(
        window: &Arc<Window>,
        event_loop: &ActiveEventLoop,
        options: &Options,
    ) -> Result<Self> {
        let mut display = Self {
            output: None,
            window: window.clone(),
            handle: event_loop.owned_display_handle(),
            samples: options.samples,
            timing: options.frames.is_some(),
            losses: 0,
            misses: 0,
            too_large: false,
        };
        display.output = Some(display.open()?);
        Ok(display)
    }

    /// Lets `draw` fill the window's next image, and shows it. With `None` there was no image to
    /// draw in, and the pacer knows when to try again.
    pub fn present<T>(
        &mut self,
        pacer: &mut Pacer,
        draw: impl FnOnce(&mut Renderer, &wgpu::TextureView) -> T,
    ) -> Result<Option<T>> {
        let mut output = match self.output.take().map_or_else(|| self.open(), Ok) {
            Ok(output) => output,
            Err(cause) => return self.lose(pacer, cause).map(|()| None),
        };
        let size = UVec2::from(<[u32; 2]>::from(self.window.inner_size()));
        if !self.can_draw(size, output.renderer.gpu().max_side())? {
            self.output = Some(output);
            return Ok(None);
        }
        let watch = output.renderer.gpu().watch.clone();
        let attempt = watch.attempt(|| -> Result<Option<T>> {
            let Some(frame) = output.acquire(&self.window, size)? else { return Ok(None) };
            let drawn = draw(&mut output.renderer, &frame.texture.create_view(&Default::default()));
            // A lost device neither presents nor discards a frame. Only unwinding gives it back.
            watch.check();
            self.window.pre_present_notify();
            output.renderer.gpu().queue.present(frame);
            Ok(Some(drawn))
        });
        let drawn = match attempt {
            Ok(drawn) => drawn?,
            Err(lost @ Trouble::DeviceLost) => return self.lose(pacer, lost.into()).map(|()| None),
            Err(error) => return Err(error.into()),
        };
        if drawn.is_none() {
            self.miss(pacer);
        } else if output.first_frame.get_or_insert_with(Instant::now).elapsed() > PROVEN {
            (self.misses, self.losses) = (0, 0);
        } else {
            self.misses = 0;
        }
        self.output = Some(output);
        Ok(drawn)
    }

    pub fn has_device(&self) -> bool {
        self.output.is_some()
    }

    pub fn renderer(&mut self) -> Option<&mut Renderer> {
        self.output.as_mut().map(|output| &mut output.renderer)
    }

    pub fn distrust_surface(&mut self) {
        self.output.iter_mut().for_each(|output| output.config.width = 0);
    }

    pub fn is_too_large(&self) -> bool {
        self.too_large
    }

    pub fn is_srgb(&self) -> bool {
        self.output.as_ref().is_some_and(|output| output.config.format.is_srgb())
    }

    pub fn scale_factor(&self) -> f64 {
        self.window.scale_factor()
    }

    pub fn logical_size(&self) -> DVec2 {
        <[f64; 2]>::from(self.window.inner_size().to_logical::<f64>(self.scale_factor())).into()
    }

    /// A window that is minimised, or larger than any texture, is drawn on its next resize.
    fn can_draw(&mut self, size: UVec2, max_side: u32) -> Result<bool> {
        let was_too_large = std::mem::replace(&mut self.too_large, size.max_element() > max_side);
        if self.too_large && !was_too_large {
            let (width, height) = size.into();
            let why = format!(
                "the window is {width}x{height} pixels, and this GPU draws at most {max_side} a side; \
                 make it smaller"
            );
            // `--frames` would wait for ever.
            if self.timing {
                bail!("{why} with --size");
            }
            files::say(&why);
        }
        Ok(size.min_element() > 0 && !self.too_large)
    }

    /// Each miss doubles the pause, up to a second, so that a surface that stays away costs nothing.
    fn miss(&mut self, pacer: &mut Pacer) {
        self.misses += 1;
        pacer.after(Duration::from_millis(1 << self.misses.min(10)));
    }

    fn lose(&mut self, pacer: &mut Pacer, cause: anyhow::Error) -> Result<()> {
        self.losses += 1;
        if self.losses >= TRIES {
            return Err(cause.context(format!("gave up after {TRIES} tries")));
        }
        // A driver that is being reset needs a moment.
        pacer.after(Duration::from_millis(100) * (self.losses - 1).pow(3));
        Ok(())
    }

    fn open(&mut self) -> Result<Output> {
        // GL needs the display's handle to present.
        let descriptor =
            || wgpu::InstanceDescriptor::new_with_display_handle(Box::new(self.handle.clone()));
        let (gpu, surface) = Gpu::find(descriptor, |instance| {
            Ok(Some(instance.create_surface(self.window.clone())?))
        })?;
        let unusable =
            || format!("the graphics adapter cannot draw to this window; {}", advice::bad_driver());
        let surface = surface.with_context(unusable)?;
        let mut config = surface.get_default_config(&gpu.adapter, 0, 0).with_context(unusable)?;
        let offered = surface.get_capabilities(&gpu.adapter);
        // Eight bits that are stored as given: colours then come out as written, and edges blend
        // as they do in the PNG.
        let bytes = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let suits = |format: &wgpu::TextureFormat| {
            bytes.contains(&format.remove_srgb_suffix()) && format.is_srgb() == probe::wants_srgb()
        };
        config.format = offered.formats.into_iter().find(suits).unwrap_or(config.format);
        // Wayland paces the frames itself, and waiting for vsync there blocks while the window is hidden.
        let paced = window::is_wayland(&self.window)
            && offered.present_modes.contains(&PresentMode::Mailbox);
        // One frame in the queue keeps the picture close behind the pointer.
        (config.present_mode, config.desired_maximum_frame_latency) = match (self.timing, paced) {
            (true, _) => (PresentMode::AutoNoVsync, 2),
            (false, true) => (PresentMode::Mailbox, 1),
            (false, false) => (PresentMode::AutoVsync, 1),
        };
        self.samples = gpu.nearest_samples(self.samples, &[config.format, PICTURE_FORMAT]);
        let renderer = Renderer::new(gpu, self.samples);
        Ok(Output { renderer, surface: Some(surface), config, first_frame: None })
    }
}

impl Output {
    /// The next image to draw in, if there is one just now.
    fn acquire(
        &mut self,
        window: &Arc<Window>,
        size: UVec2,
    ) -> Result<Option<wgpu::SurfaceTexture>> {
        let gpu = self.renderer.gpu();
        let surface = match &mut self.surface {
            Some(surface) => surface,
            lost => lost.insert(gpu.instance.create_surface(window.clone()).map_err(window::lost)?),
        };
        if size != UVec2::new(self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size.into();
            surface.configure(&gpu.device, &self.config);
        }
        let status = surface.get_current_texture();
        if !matches!(status, Status::Success(_) | Status::Timeout | Status::Occluded) {
            self.config.width = 0;
        }
        self.surface.take_if(|_| matches!(status, Status::Lost));
        Ok(match status {
            Status::Success(frame) | Status::Suboptimal(frame) => Some(frame),
            _ => None,
        })
    }
}
