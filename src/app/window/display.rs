//! Presents frames in the window, and replaces the device when it fails.
//!
//! The scene, the camera and the interface are not stored on the GPU, so a failure loses nothing.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use glam::UVec2;
use winit::window::Window;

use super::Options;
use super::output::{Frame, Output};
use super::pacer::Pacer;
use crate::gpu::{self, AdapterId, Chooser, Gpu, GpuError, SearchResult};
use crate::platform::window::{self, PlatformWindow};
use crate::platform::{Instant, graphics, log};
use crate::render::{HeadlessGpu, Picture, PictureError, ViewParams};
use crate::scene::Scene;

/// How often to check whether a hidden window is visible again. Not every system sends an event.
const VISIBILITY_INTERVAL: Duration = Duration::from_millis(500);
/// The delay before the extra frame that [`window::REPAINTS_NEW_WINDOW`] asks for.
const REPAINT_DELAY: Duration = Duration::from_millis(250);
/// The period after the first frame in which the adapter is reported as the likely cause if the
/// connection to the Wayland compositor is lost.
const NEW_ADAPTER_TIME: Duration = Duration::from_secs(5);

type BoxedFuture<T> = Pin<Box<dyn Future<Output = T>>>;

pub struct Display {
    /// This is `None` before the first device is open, and after a device has failed.
    output: Option<Output>,
    chooser: Chooser,
    /// The search for a device that is in progress, and the window that the device is for.
    search: Option<(BoxedFuture<SearchResult>, Arc<Window>)>,
    /// The picture that is being read back from the GPU.
    picture: Option<BoxedFuture<Result<Picture>>>,
    /// Wakes the event loop when a future can continue, or when the device fails.
    waker: Waker,
    /// The first adapter that presented a frame, and the time of that frame.
    first_frame: Option<(AdapterId, Instant)>,
    /// With `--frames`, drawing waits neither for vsync nor for the window to be visible.
    is_benchmark: bool,
    is_too_large: bool,
    needs_new_window: bool,
}

impl Display {
    pub fn new(options: &Options, waker: Waker) -> Self {
        Self {
            output: None,
            chooser: Chooser::new(options.gpu),
            search: None,
            picture: None,
            waker,
            first_frame: None,
            is_benchmark: options.frames.is_some(),
            is_too_large: false,
            needs_new_window: false,
        }
    }

    // Drawing.

    /// Returns the GPU if a frame of `size` physical pixels can be drawn now. Otherwise arranges for
    /// a later attempt.
    ///
    /// # Errors
    ///
    /// Fails if no adapter works.
    pub fn prepare(
        &mut self,
        window: &PlatformWindow,
        size: UVec2,
        pacer: &mut Pacer,
    ) -> Result<Option<&Gpu>> {
        // Open the device before checking whether the window is visible, so that the driver starts
        // while the system is still opening the window.
        if self.output.is_none() {
            self.start_search(window, pacer);
            self.continue_search(pacer)?;
        }
        if !self.is_benchmark && window.is_hidden() {
            pacer.draw_after(VISIBILITY_INTERVAL);
            return Ok(None);
        }
        if !self.is_drawable(size)? {
            return Ok(None);
        }
        Ok(self.output.as_ref().map(Output::gpu))
    }

    /// Draws and presents a frame, and returns the processor time that encoding it took.
    ///
    /// Returns `None` if the frame could not be presented. Another attempt is then scheduled.
    pub fn present(&mut self, frame: &Frame<'_>, pacer: &mut Pacer) -> Option<Duration> {
        let output = self.output.as_mut()?;
        self.first_frame.get_or_insert_with(|| (output.gpu().id.clone(), Instant::now()));
        match output.present(frame) {
            Ok(Some(encoding_time)) => {
                if output.swapchain.is_confirmed() || self.is_benchmark {
                    let sample_count = output.renderer.sample_count();
                    self.chooser.record_frame(&output.gpu().id, sample_count, Instant::now());
                } else {
                    // Only a second frame can confirm that the first one was presented.
                    pacer.draw_now();
                    if window::REPAINTS_NEW_WINDOW {
                        pacer.draw_after(REPAINT_DELAY);
                    }
                }
                return Some(encoding_time);
            }
            Ok(None) => pacer.draw_after(output.swapchain.retry_delay()),
            Err(error) => self.handle_failure(error, pacer),
        }
        None
    }

    /// Returns false for an empty window, and for one that is larger than the GPU's largest texture.
    /// The next resize event causes another attempt.
    fn is_drawable(&mut self, size: UVec2) -> Result<bool> {
        let max_side =
            self.output.as_ref().map_or(u32::MAX, |output| output.gpu().max_texture_size());
        let was_too_large = self.is_too_large;
        self.is_too_large = size.max_element() > max_side;
        if self.is_too_large && !was_too_large {
            let message = format!(
                "the window is {}x{} pixels, and this GPU draws at most {max_side} a side; make it smaller",
                size.x, size.y
            );
            // A benchmark would otherwise never end.
            if self.is_benchmark {
                bail!("{message} with --size");
            }
            log::message(&message);
        }
        Ok(size.min_element() > 0 && !self.is_too_large)
    }

    /// Makes the next frame use a new surface.
    ///
    /// On Wayland, OpenGL blocks until the surface's previous frame has been shown. A new surface
    /// has no previous frame.
    pub fn replace_surface(&mut self) {
        if let Some(output) = &mut self.output {
            output.swapchain.drop_surface();
        }
    }

    // Opening and replacing the device.

    /// Handles two events that can occur between frames: the search for a GPU device finishes, or
    /// the current device fails.
    pub fn poll(&mut self, pacer: &mut Pacer) -> Result<()> {
        if let Some(output) = &self.output
            && let Err(error) = output.gpu().errors.check()
        {
            self.handle_failure(error, pacer);
        }
        if self.search.is_some() {
            self.continue_search(pacer)?;
            if self.output.is_some() {
                pacer.draw_now();
            }
        }
        Ok(())
    }

    fn start_search(&mut self, window: &PlatformWindow, pacer: &mut Pacer) {
        if self.search.is_some() || self.needs_new_window {
            return;
        }
        let now = Instant::now();
        let Some(filter) = self.chooser.next_filter(now) else {
            return pacer.draw_after(self.chooser.delay(now));
        };
        let search = gpu::open_best(filter, Some(window.winit.clone()), self.waker.clone());
        self.search = Some((Box::pin(search), window.winit.clone()));
    }

    /// Polls the search for a device. In the desktop version, the first poll finishes the search.
    /// In the browser version, the search is asynchronous and can need several polls.
    fn continue_search(&mut self, pacer: &mut Pacer) -> Result<()> {
        let Some((search, window)) = &mut self.search else { return Ok(()) };
        let Some(result) = poll_once(search, &self.waker) else { return Ok(()) };
        let window = window.clone();
        self.search = None;

        let has_tried_adapter = !matches!(result, SearchResult::NoAdapter);
        if let Some(gpu) = self.chooser.accept(result, Instant::now())? {
            let adapter = gpu.id.clone();
            match Output::new(gpu, &window, !self.is_benchmark, self.chooser.options().msaa) {
                Ok(output) => self.output = Some(output),
                Err(error) => self.chooser.record_failure(&adapter, error, Instant::now()),
            }
        }
        if self.output.is_none() {
            self.needs_new_window = has_tried_adapter && graphics::NEW_DEVICE_NEEDS_NEW_WINDOW;
            pacer.draw_after(self.chooser.delay(Instant::now()));
        }
        Ok(())
    }

    fn handle_failure(&mut self, error: GpuError, pacer: &mut Pacer) {
        if let Some(output) = &self.output {
            self.chooser.record_failure(&output.gpu().id, error, Instant::now());
        }
        self.drop_device();
        pacer.draw_after(Duration::ZERO);
    }

    fn drop_device(&mut self) {
        self.output = None;
        self.needs_new_window = graphics::NEW_DEVICE_NEEDS_NEW_WINDOW;
    }

    /// Returns true once if the caller must replace the window before the next device can be opened.
    pub fn take_window_request(&mut self) -> bool {
        std::mem::take(&mut self.needs_new_window)
    }

    // Saving a picture.

    /// Starts drawing a picture off screen. [`Self::take_picture`] returns the result.
    pub fn start_picture(&mut self, scene: &Arc<Scene>, params: ViewParams, size: UVec2) {
        self.picture = Some(if let Some(output) = &mut self.output {
            let picture = output.renderer.picture(scene, &params, size);
            Box::pin(async { picture.await.map_err(describe_picture_error) })
        } else if self.chooser.has_drawn() {
            Box::pin(async {
                bail!(
                    "cannot save the picture while the GPU is unavailable; try again when it is back"
                )
            })
        } else {
            // A replay can save a picture before the window has drawn its first frame.
            let options = self.chooser.options();
            let scene = scene.clone();
            Box::pin(async move {
                HeadlessGpu::open(options).await?.render(&scene, &params, size).await
            })
        });
    }

    /// Returns the picture from [`Self::start_picture`] once it is finished.
    pub fn take_picture(&mut self) -> Option<Result<Picture>> {
        let result = poll_once(self.picture.as_mut()?, &self.waker)?;
        self.picture = None;
        // The failure is not reported to the chooser, because a working adapter can also fail to
        // draw a picture that is very large.
        if let Some(output) = &self.output
            && result.is_err()
        {
            output.gpu().errors.clear_out_of_memory();
            if output.gpu().errors.check().is_err() {
                self.drop_device();
            }
        }
        Some(result)
    }

    // State.

    /// Returns the reason why the window stays blank, if there is one.
    pub fn problem(&self, window: &PlatformWindow) -> Option<&'static str> {
        let is_waiting = match &self.output {
            None => self.chooser.is_waiting(Instant::now()),
            // A new device cannot prove that it works while the window is hidden.
            Some(output) => {
                output.swapchain.is_stalled()
                    || (self.chooser.is_waiting(Instant::now()) && !window.is_hidden())
            }
        };
        if is_waiting {
            Some("waiting for the GPU")
        } else if self.is_too_large {
            Some("too large to draw; make the window smaller")
        } else {
            None
        }
    }

    pub fn is_srgb(&self) -> bool {
        self.output.as_ref().is_some_and(|output| output.swapchain.format().is_srgb())
    }

    pub fn backend_name(&self) -> &'static str {
        self.output.as_ref().map_or("", |output| output.gpu().id.backend_name())
    }

    /// Returns the adapter of the window's first frame, if less than [`NEW_ADAPTER_TIME`] has
    /// passed since that frame.
    pub fn new_adapter(&self) -> Option<AdapterId> {
        let (adapter, time) = self.first_frame.as_ref()?;
        (time.elapsed() < NEW_ADAPTER_TIME).then(|| adapter.clone())
    }
}

/// Returns the output of a future if it is ready. Otherwise `waker` is woken when it can continue.
fn poll_once<T>(future: &mut BoxedFuture<T>, waker: &Waker) -> Option<T> {
    match future.as_mut().poll(&mut Context::from_waker(waker)) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    }
}

fn describe_picture_error(error: PictureError) -> anyhow::Error {
    match error {
        PictureError::Gpu(error) => {
            anyhow!("cannot save the picture: {}; {}", error.cause, error.remedy())
        }
        PictureError::Other(error) => error,
    }
}
