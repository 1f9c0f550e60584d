//! The window's surface, which provides an image to draw each frame in.

use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;
use wgpu::{CurrentSurfaceTexture as Status, PresentMode, SurfaceTexture, TextureFormat};
use winit::window::Window;

use crate::gpu::{ErrorKind, Gpu, GpuError, Guarded};
use crate::platform::graphics;
use crate::platform::window::is_wayland;

/// The number of consecutive failures to configure the surface after which the adapter is
/// considered to have failed.
const MAX_CONFIGURE_FAILURES: u32 = 3;
/// The number of consecutive failures to acquire an image after which the adapter is considered to
/// have failed. With the retry delays, these attempts take about 3 seconds. The limit is high
/// because such failures are common while a window is being resized or first shown.
const MAX_ACQUIRE_FAILURES: u32 = 20;
const MAX_RETRY_DELAY: Duration = Duration::from_millis(256);

type Surface = Guarded<wgpu::Surface<'static>>;

pub struct Swapchain {
    /// This is `None` after the surface has been lost, until the next one is created.
    surface: Option<Surface>,
    window: Arc<Window>,
    config: wgpu::SurfaceConfiguration,
    uses_vsync: bool,
    is_configured: bool,
    /// The number of images that have been acquired since the last failure.
    consecutive_images: u32,
    /// The number of failures of each kind since the swapchain last worked or changed its size.
    configure_failures: u32,
    acquire_failures: u32,
}

impl Swapchain {
    pub fn new(gpu: &Gpu, window: &Arc<Window>, uses_vsync: bool) -> Result<Self, GpuError> {
        let surface = create_surface(gpu, window)?;
        let mut config = surface
            .get_default_config(&gpu.adapter, 0, 0)
            .ok_or_else(|| unavailable("cannot present to this window"))?;
        let capabilities = surface.get_capabilities(&gpu.adapter);
        if let Some(format) = capabilities.formats.into_iter().find(is_preferred_format) {
            config.format = format;
        }
        config.present_mode = if !uses_vsync {
            PresentMode::AutoNoVsync
        } else if is_wayland(window) && capabilities.present_modes.contains(&PresentMode::Mailbox) {
            // Wayland paces the frames itself, and waiting for vsync blocks while the window is hidden.
            PresentMode::Mailbox
        } else {
            PresentMode::AutoVsync
        };
        // Queueing only one frame minimises the delay between the pointer and the image.
        config.desired_maximum_frame_latency = if uses_vsync { 1 } else { 2 };
        Ok(Self {
            surface: Some(surface),
            window: window.clone(),
            config,
            uses_vsync,
            is_configured: false,
            consecutive_images: 0,
            configure_failures: 0,
            acquire_failures: 0,
        })
    }

    pub fn format(&self) -> TextureFormat {
        self.config.format
    }

    /// Returns the next image to draw in. After `Ok(None)`, try again after [`Self::retry_delay`].
    pub fn acquire(&mut self, gpu: &Gpu, size: UVec2) -> Result<Option<SurfaceTexture>, GpuError> {
        self.resize(size);
        // The surface is stored again below, unless it turns out to be lost.
        let surface = match self.surface.take() {
            Some(surface) => surface,
            None => create_surface(gpu, &self.window)?,
        };
        if !self.is_configured
            && let Err(error) = self.configure(gpu, &surface)
        {
            self.consecutive_images = 0;
            self.configure_failures += 1;
            return if self.configure_failures < MAX_CONFIGURE_FAILURES {
                Ok(None)
            } else {
                Err(error)
            };
        }

        let status = surface.get_current_texture();
        // A covered window, or a previous frame that is still being drawn, is not a failure.
        let is_harmless = matches!(status, Status::Occluded)
            || (matches!(status, Status::Timeout) && is_busy(gpu));
        self.is_configured = is_harmless || matches!(status, Status::Success(_));
        if !matches!(status, Status::Lost) {
            self.surface = Some(surface);
        }
        if let Status::Success(image) | Status::Suboptimal(image) = status {
            self.count_image();
            return Ok(Some(image));
        }
        if !is_harmless {
            self.consecutive_images = 0;
            self.acquire_failures += 1;
        }
        if self.acquire_failures >= MAX_ACQUIRE_FAILURES {
            return Err(unavailable("its swapchain gives no image"));
        }
        Ok(None)
    }

    fn resize(&mut self, size: UVec2) {
        if size != UVec2::new(self.config.width, self.config.height) {
            self.config.width = size.x;
            self.config.height = size.y;
            self.is_configured = false;
            self.reset_failures();
        }
    }

    fn configure(&self, gpu: &Gpu, surface: &wgpu::Surface<'_>) -> Result<(), GpuError> {
        let configure = || graphics::configure_surface(surface, &gpu.device, &self.config);
        let result = gpu.errors.creating("a swapchain", configure);
        result.map_err(|error| {
            unavailable(&GpuError::from_wgpu(&error).cause).while_creating("a swapchain")
        })
    }

    fn count_image(&mut self) {
        self.consecutive_images = self.consecutive_images.saturating_add(1);
        if self.is_confirmed() {
            self.reset_failures();
        }
    }

    fn reset_failures(&mut self) {
        self.configure_failures = 0;
        self.acquire_failures = 0;
    }

    pub fn present(&self, gpu: &Gpu, image: SurfaceTexture) {
        if self.uses_vsync {
            // On Wayland, this delays the next redraw event until this frame has been shown.
            self.window.pre_present_notify();
        }
        gpu.queue.present(image);
    }

    /// Releases the image that was acquired last, after the device has failed.
    ///
    /// A lost device can neither present nor discard an image. The surface would keep it, and wgpu
    /// would then panic when the surface is dropped.
    pub fn release(&self, image: &wgpu::Texture) {
        let _ = graphics::catch_wgpu_panic(|| image.destroy());
    }

    /// Returns whether presenting is known to work.
    ///
    /// wgpu does not report a failure to present, but such a failure makes acquiring the next image
    /// fail. Two images acquired in a row therefore show that the first image was presented.
    pub fn is_confirmed(&self) -> bool {
        self.consecutive_images >= 2
    }

    /// Returns whether acquiring has failed for long enough to tell the user.
    pub fn is_stalled(&self) -> bool {
        self.acquire_failures > 0 && self.retry_delay() == MAX_RETRY_DELAY
    }

    /// Returns the delay before the next attempt to acquire an image. It doubles with each failure.
    pub fn retry_delay(&self) -> Duration {
        match self.configure_failures + self.acquire_failures {
            // The window is covered or the GPU is busy, so a quick retry would not help.
            0 => MAX_RETRY_DELAY,
            failures => Duration::from_millis(1 << failures).min(MAX_RETRY_DELAY),
        }
    }

    /// Drops the surface. The next image comes from a new one.
    pub fn drop_surface(&mut self) {
        self.surface = None;
        self.is_configured = false;
    }
}

fn is_busy(gpu: &Gpu) -> bool {
    gpu.device.poll(wgpu::PollType::Poll).is_ok_and(|status| !status.is_queue_empty())
}

fn create_surface(gpu: &Gpu, window: &Arc<Window>) -> Result<Surface, GpuError> {
    match gpu.instance.create_surface(window.clone()) {
        Ok(surface) => Ok(Guarded::new(surface)),
        Err(cause) => Err(unavailable(&cause.to_string()).while_creating("a surface")),
    }
}

/// Returns whether a format stores 8 bits for each channel, without sRGB encoding.
///
/// With such a format, colours and antialiased edges look exactly as they do in a saved PNG.
fn is_preferred_format(format: &TextureFormat) -> bool {
    let has_8_bits = matches!(
        format.remove_srgb_suffix(),
        TextureFormat::Bgra8Unorm | TextureFormat::Rgba8Unorm
    );
    has_8_bits && format.is_srgb() == graphics::prefers_srgb_surface()
}

fn unavailable(cause: &str) -> GpuError {
    GpuError::new(ErrorKind::Unavailable, cause)
}
