//! The window's surface, and the images that it lends to be drawn in.

use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;
use wgpu::{CurrentSurfaceTexture as Status, PresentMode, SurfaceTexture, TextureFormat};
use winit::window::Window;

use crate::gpu::{ErrorKind, Gpu, GpuError};
use crate::platform::panics::Guarded;
use crate::platform::window as system;

/// How often in a row a swapchain may fail to be made, and how often it may give no image. The
/// second is common while a window is resized or first shown, so it gets some seconds.
const MOST_REFUSALS: u32 = 3;
const MOST_MISSES: u32 = 20;
const LONGEST_PAUSE: Duration = Duration::from_millis(256);

type Surface = Guarded<wgpu::Surface<'static>>;

pub struct Swapchain {
    window: Arc<Window>,
    /// `None` between losing one surface and making the next.
    surface: Option<Surface>,
    config: wgpu::SurfaceConfiguration,
    vsync: bool,
    is_configured: bool,
    /// Images since the last miss.
    images: u32,
    /// At this size, and since it last worked: swapchains not made, and images not given.
    refusals: u32,
    misses: u32,
}

impl Swapchain {
    pub fn new(gpu: &Gpu, window: &Arc<Window>, vsync: bool) -> Result<Self, GpuError> {
        let surface = make_surface(gpu, window)?;
        let mut config = surface
            .get_default_config(&gpu.adapter, 0, 0)
            .ok_or_else(|| unavailable("cannot present to this window"))?;
        let offered = surface.get_capabilities(&gpu.adapter);
        config.format = offered.formats.into_iter().find(is_suitable).unwrap_or(config.format);
        // Wayland paces the frames itself, and waiting for vsync there blocks while the window is hidden.
        let paced =
            system::is_wayland(window) && offered.present_modes.contains(&PresentMode::Mailbox);
        // One frame in the queue keeps the picture close behind the pointer.
        (config.present_mode, config.desired_maximum_frame_latency) = match (vsync, paced) {
            (false, _) => (PresentMode::AutoNoVsync, 2),
            (true, true) => (PresentMode::Mailbox, 1),
            (true, false) => (PresentMode::AutoVsync, 1),
        };
        Ok(Self {
            window: window.clone(),
            surface: Some(surface),
            config,
            vsync,
            is_configured: false,
            images: 0,
            refusals: 0,
            misses: 0,
        })
    }

    pub fn format(&self) -> TextureFormat {
        self.config.format
    }

    /// The next image to draw in. With `None`, try again after [`Self::pause`].
    pub fn acquire(&mut self, gpu: &Gpu, size: UVec2) -> Result<Option<SurfaceTexture>, GpuError> {
        if size != UVec2::new(self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size.into();
            (self.is_configured, self.refusals, self.misses) = (false, 0, 0);
        }
        // It is put back only if it is not lost.
        let surface = self.surface.take().map_or_else(|| make_surface(gpu, &self.window), Ok)?;
        if !self.is_configured
            && let Err(error) = self.configure(gpu, &surface)
        {
            (self.images, self.refusals) = (0, self.refusals + 1);
            return if self.refusals < MOST_REFUSALS { Ok(None) } else { Err(error) };
        }
        let status = surface.get_current_texture();
        // Neither is the adapter's fault: the window is covered, or the last frame is a slow one.
        let is_excused = matches!(status, Status::Occluded)
            || (matches!(status, Status::Timeout) && is_busy(gpu));
        self.is_configured = is_excused || matches!(status, Status::Success(_));
        self.surface = Some(surface).filter(|_| !matches!(status, Status::Lost));
        match status {
            Status::Success(image) | Status::Suboptimal(image) => {
                self.images = self.images.saturating_add(1);
                if self.works() {
                    (self.refusals, self.misses) = (0, 0);
                }
                return Ok(Some(image));
            }
            _ if is_excused => {}
            _ => (self.images, self.misses) = (0, self.misses + 1),
        }
        if self.misses < MOST_MISSES {
            Ok(None)
        } else {
            Err(unavailable("its swapchain gives no image"))
        }
    }

    /// wgpu does not say whether an image was presented. A second one in a row shows that it was.
    pub fn works(&self) -> bool {
        self.images >= 2
    }

    /// Whether it has failed for long enough to be noticed.
    pub fn is_stalled(&self) -> bool {
        self.misses > 0 && self.pause() == LONGEST_PAUSE
    }

    pub fn present(&self, gpu: &Gpu, image: SurfaceTexture) {
        if self.vsync {
            // On Wayland, the next redraw then waits until this frame is shown.
            self.window.pre_present_notify();
        }
        gpu.queue.present(image);
    }

    /// Each failure doubles it, so that a surface that stays away costs next to nothing.
    pub fn pause(&self) -> Duration {
        match self.refusals + self.misses {
            // The window is covered or the GPU is busy, so there is no hurry.
            0 => LONGEST_PAUSE,
            failures => Duration::from_millis(1 << failures).min(LONGEST_PAUSE),
        }
    }

    /// The next image will come from a new surface.
    pub fn drop_surface(&mut self) {
        (self.surface, self.is_configured) = (None, false);
    }

    /// A lost surface is reported as a validation error, which must not be taken for the device's.
    fn configure(&self, gpu: &Gpu, surface: &wgpu::Surface<'_>) -> Result<(), GpuError> {
        let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
        gpu.errors.making("a swapchain", || surface.configure(&gpu.device, &self.config));
        let Some(error) = pollster::block_on(scope.pop()) else { return Ok(()) };
        Err(unavailable(&GpuError::from_error(&error).cause).making("a swapchain"))
    }
}

fn is_busy(gpu: &Gpu) -> bool {
    gpu.device.poll(wgpu::PollType::Poll).is_ok_and(|status| !status.is_queue_empty())
}

fn make_surface(gpu: &Gpu, window: &Arc<Window>) -> Result<Surface, GpuError> {
    let surface = gpu.instance.create_surface(window.clone()).map(Guarded::new);
    surface.map_err(|cause| unavailable(&cause.to_string()).making("a surface"))
}

/// Eight bits that are stored as given: colours then come out as written, and edges blend as they
/// do in the PNG.
fn is_suitable(format: &TextureFormat) -> bool {
    let bytes = [TextureFormat::Bgra8Unorm, TextureFormat::Rgba8Unorm];
    // Some systems offer only sRGB surfaces, and a test must be able to get one.
    let wants_srgb = std::env::var_os("ORBITLENS_SRGB").is_some();
    bytes.contains(&format.remove_srgb_suffix()) && format.is_srgb() == wants_srgb
}

fn unavailable(cause: &str) -> GpuError {
    GpuError::new(ErrorKind::Unavailable, cause)
}
