//! Showing frames in the window, with one GPU after another if they fail.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, anyhow, bail, ensure};
use glam::UVec2;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::Options;
use super::pacer::Pacer;
use super::swapchain::Swapchain;
use crate::gpu::{Chooser, Gpu, GpuError};
use crate::platform::log;
use crate::platform::visibility::Visibility;
use crate::render::{self, Picture, Renderer, ViewParams};
use crate::scene::Scene;

/// Not every system has an event for a window that shows again, so a frame that is owed looks.
const LOOK_AGAIN: Duration = Duration::from_millis(500);

/// Wine paints a new window black soon after its first frames, and asks for no other.
const REPAINT: Duration = Duration::from_millis(250);

pub struct Display {
    /// `None` until the first frame, and between losing one device and making the next. The scene
    /// and the camera were never on it, so they stay.
    output: Option<Output>,
    chooser: Chooser,
    window: Arc<Window>,
    visibility: Visibility,
    /// `--frames`, which waits for nothing: not for vsync, nor for the window to be seen.
    timing: bool,
    too_large: bool,
}

/// The renderer is dropped first: its queue may hold a frame, which must not outlive its surface.
struct Output {
    renderer: Renderer,
    swapchain: Swapchain,
}

impl Display {
    pub fn new(window: &Arc<Window>, event_loop: &ActiveEventLoop, options: &Options) -> Self {
        // GL needs the display's handle to present.
        let handle = event_loop.owned_display_handle();
        let descriptor =
            move || wgpu::InstanceDescriptor::new_with_display_handle(Box::new(handle.clone()));
        Self {
            output: None,
            chooser: Chooser::new(options.gpu, descriptor),
            window: window.clone(),
            visibility: Visibility::new(window),
            timing: options.frames.is_some(),
            too_large: false,
        }
    }

    pub fn window_event(&mut self, event: &WindowEvent) {
        self.visibility.window_event(event);
    }

    /// Lets `draw` fill the window's next image, and shows it. With `None` there was no image to
    /// draw in, and the pacer knows when to try again.
    pub fn present<T>(
        &mut self,
        pacer: &mut Pacer,
        draw: impl FnOnce(&mut Renderer, &wgpu::TextureView) -> T,
    ) -> Result<Option<T>> {
        // The driver starts while the system is still putting the window on the screen.
        if self.output.is_none() {
            self.output = self.next_output()?;
        }
        if !self.timing && self.visibility.is_hidden() {
            pacer.after(LOOK_AGAIN);
            return Ok(None);
        }
        let Some(size) = self.drawable_size()? else { return Ok(None) };
        let Some(output) = &mut self.output else {
            pacer.after(self.chooser.pause());
            return Ok(None);
        };
        match output.present(size, draw) {
            Ok(Some(drawn)) => {
                if output.swapchain.works() || self.timing {
                    self.chooser.drew(output.renderer.gpu(), output.renderer.samples());
                } else {
                    pacer.now();
                    if cfg!(windows) {
                        pacer.after(REPAINT);
                    }
                }
                return Ok(Some(drawn));
            }
            Ok(None) => pacer.after(output.swapchain.pause()),
            Err(error) => {
                self.chooser.failed(&output.renderer.gpu().id, error);
                self.output = None;
                pacer.after(Duration::ZERO);
            }
        }
        Ok(None)
    }

    /// A picture off screen. If that fails, the window goes on, and its adapter is not blamed.
    pub fn picture(
        &mut self,
        scene: &Arc<Scene>,
        params: &ViewParams,
        size: UVec2,
    ) -> Result<Picture> {
        let Some(Output { renderer, .. }) = &mut self.output else {
            ensure!(
                !self.chooser.has_drawn(),
                "cannot save the picture while the GPU is away; save it again when that is back"
            );
            // A replay can ask before the first frame.
            return render::picture(
                Chooser::headless(self.chooser.options()),
                None,
                scene,
                params,
                size,
            );
        };
        let picture = renderer.picture(scene, params, size);
        if !renderer.gpu().errors.clear_out_of_memory() {
            self.output = None;
        }
        picture.map_err(|error| {
            anyhow!("cannot save the picture: {}; {}", error.cause, error.remedy())
        })?
    }

    pub fn has_device(&self) -> bool {
        self.output.is_some()
    }

    /// A new surface has no frame to wait for. On Wayland, GL would wait until the last is shown.
    pub fn renew_surface(&mut self) {
        self.output.iter_mut().for_each(|output| output.swapchain.drop_surface());
    }

    /// Why nothing is drawn. Only the title can say it then.
    pub fn why_blank(&self) -> Option<&'static str> {
        let is_stalled = self.output.as_ref().is_some_and(|output| output.swapchain.is_stalled());
        // A hidden window draws nothing that would show its new device to work.
        let is_untried = || self.has_device() && self.visibility.is_hidden();
        if is_stalled || (self.chooser.is_waiting() && !is_untried()) {
            Some("waiting for the GPU")
        } else {
            self.too_large.then_some("too large to draw; make the window smaller")
        }
    }

    pub fn is_srgb(&self) -> bool {
        self.output.as_ref().is_some_and(|output| output.swapchain.format().is_srgb())
    }

    fn next_output(&mut self) -> Result<Option<Output>> {
        let Some(gpu) = self.chooser.next()? else { return Ok(None) };
        let adapter = gpu.id.clone();
        let output = Output::new(gpu, &self.window, !self.timing, self.chooser.options().msaa);
        Ok(output.map_err(|error| self.chooser.failed(&adapter, error)).ok())
    }

    /// A window that has no area, or is larger than any texture, is drawn on its next resize.
    fn drawable_size(&mut self) -> Result<Option<UVec2>> {
        let size = UVec2::from(<[u32; 2]>::from(self.window.inner_size()));
        let max_side =
            self.output.as_ref().map_or(u32::MAX, |output| output.renderer.gpu().max_side());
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
            log::message(&why);
        }
        Ok((size.min_element() > 0 && !self.too_large).then_some(size))
    }
}

impl Output {
    fn new(gpu: Gpu, window: &Arc<Window>, vsync: bool, samples: u32) -> Result<Self, GpuError> {
        let swapchain = gpu.errors.attempt(|| Swapchain::new(&gpu, window, vsync))??;
        Ok(Self { renderer: Renderer::new(gpu, samples, swapchain.format())?, swapchain })
    }

    fn present<T>(
        &mut self,
        size: UVec2,
        draw: impl FnOnce(&mut Renderer, &wgpu::TextureView) -> T,
    ) -> Result<Option<T>, GpuError> {
        let errors = self.renderer.gpu().errors.clone();
        errors.attempt(|| {
            let Some(image) = self.swapchain.acquire(self.renderer.gpu(), size)? else {
                return Ok(None);
            };
            let drawn = draw(&mut self.renderer, &image.texture.create_view(&Default::default()));
            // A lost device neither presents nor discards a frame. Only unwinding gives it back.
            errors.unwind_if_failed();
            self.swapchain.present(self.renderer.gpu(), image);
            Ok(Some(drawn))
        })?
    }
}
