//! Showing frames in the window, with one GPU after another if they fail.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use glam::{DVec2, UVec2};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::Options;
use super::pacer::Pacer;
use super::swapchain::Swapchain;
use crate::files;
use crate::render::{self, Chooser, Gpu, Picture, Renderer, Shot, Trouble};
use crate::scene::Scene;

pub struct Display {
    /// `None` until the first frame, and between losing one device and making the next. The scene
    /// and the camera were never on it, so they stay.
    output: Option<Output>,
    chooser: Chooser,
    window: Arc<Window>,
    /// `--frames`.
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
            timing: options.frames.is_some(),
            too_large: false,
        }
    }

    /// Lets `draw` fill the window's next image, and shows it. With `None` there was no image to
    /// draw in, and the pacer knows when to try again.
    pub fn present<T>(
        &mut self,
        pacer: &mut Pacer,
        draw: impl FnOnce(&mut Renderer, &wgpu::TextureView) -> T,
    ) -> Result<Option<T>> {
        let Some(mut output) = self.take_output()? else {
            pacer.after(self.chooser.pause());
            return Ok(None);
        };
        let size = UVec2::from(<[u32; 2]>::from(self.window.inner_size()));
        if !self.can_draw(size, output.renderer.gpu().max_side())? {
            self.output = Some(output);
            return Ok(None);
        }
        let shown = output.present(&self.window, size, draw);
        match &shown {
            Ok(Some(_)) => self.chooser.drew(&output.renderer),
            Ok(None) => pacer.after(output.swapchain.pause()),
            Err(trouble) => {
                self.chooser.failed(&output.renderer.gpu().identity, trouble.clone());
                pacer.after(Duration::ZERO);
                return Ok(None);
            }
        }
        self.output = Some(output);
        Ok(shown.ok().flatten())
    }

    /// A picture off screen. If that fails, the window goes on, and its adapter is not blamed.
    pub fn picture(&mut self, scene: &Arc<Scene>, shot: &Shot, size: UVec2) -> Result<Picture> {
        let Some(Output { renderer, .. }) = &mut self.output else {
            let mut chooser = Chooser::headless(self.chooser.options());
            let gpu = chooser.next()?;
            return render::picture(chooser, gpu, scene, shot, size);
        };
        let picture = renderer.picture(scene, shot, size);
        if !renderer.gpu().watch.forgive() {
            self.output = None;
        }
        picture.map_err(|trouble| {
            anyhow!("cannot save the picture: {}; {}", trouble.cause, trouble.remedy())
        })?
    }

    pub fn has_device(&self) -> bool {
        self.output.is_some()
    }

    pub fn distrust_surface(&mut self) {
        self.output.iter_mut().for_each(|output| output.swapchain.drop_surface());
    }

    /// Why nothing is drawn. Only the title can say it then.
    pub fn hindrance(&self) -> Option<&'static str> {
        if self.chooser.is_waiting() && !self.has_device() {
            Some("waiting for the GPU")
        } else {
            self.too_large.then_some("too large to draw; make the window smaller")
        }
    }

    pub fn is_srgb(&self) -> bool {
        self.output.as_ref().is_some_and(|output| output.swapchain.format().is_srgb())
    }

    pub fn scale_factor(&self) -> f64 {
        self.window.scale_factor()
    }

    pub fn logical_size(&self) -> DVec2 {
        <[f64; 2]>::from(self.window.inner_size().to_logical::<f64>(self.scale_factor())).into()
    }

    /// The output that there is, or else a new one on the chooser's next GPU.
    fn take_output(&mut self) -> Result<Option<Output>> {
        if self.output.is_none()
            && let Some(gpu) = self.chooser.next()?
        {
            let adapter = gpu.identity.clone();
            match Output::new(gpu, &self.window, !self.timing, self.chooser.options().samples) {
                Ok(output) => self.output = Some(output),
                Err(trouble) => self.chooser.failed(&adapter, trouble),
            }
        }
        Ok(self.output.take())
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
}

impl Output {
    fn new(gpu: Gpu, window: &Arc<Window>, vsync: bool, samples: u32) -> Result<Self, Trouble> {
        let swapchain = Swapchain::new(&gpu, window, vsync)?;
        Ok(Self { renderer: Renderer::new(gpu, samples, swapchain.format())?, swapchain })
    }

    fn present<T>(
        &mut self,
        window: &Window,
        size: UVec2,
        draw: impl FnOnce(&mut Renderer, &wgpu::TextureView) -> T,
    ) -> Result<Option<T>, Trouble> {
        let watch = self.renderer.gpu().watch.clone();
        watch.attempt(|| {
            let Some(image) = self.swapchain.acquire(self.renderer.gpu(), size)? else {
                return Ok(None);
            };
            let drawn = draw(&mut self.renderer, &image.texture.create_view(&Default::default()));
            // A lost device neither presents nor discards a frame. Only unwinding gives it back.
            watch.check();
            window.pre_present_notify();
            self.renderer.gpu().queue.present(image);
            Ok(Some(drawn))
        })?
    }
}
