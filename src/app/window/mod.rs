//! The window and its event loop. In a browser, the window is a canvas.
//!
//! `viewer.rs` has the path from an event to a frame. The other files are its parts.

mod display;
mod dropped;
mod gui;
mod hud;
mod loader;
mod messages;
mod options;
mod output;
mod overlay;
mod pacer;
mod progress;
mod request;
mod save;
mod scenes;
mod screens;
mod start_button;
mod stats;
mod swapchain;
mod viewer;

use std::sync::Arc;
use std::task::Waker;

use anyhow::{Error, Result, anyhow};
use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, DeviceEvents};
use winit::window::WindowId;

use crate::gpu::AdapterId;
use crate::platform::{self, Instant, log};
pub use options::Options;
pub use request::{Request, RequestSender};
use scenes::SceneManager;
use stats::FrameStats;
use viewer::Viewer;
#[cfg(target_family = "wasm")]
pub use {display::Display, output::Frame, pacer::Pacer};

/// Opens the window and runs it. `started` is the time at which the program started.
///
/// In the desktop version, this function returns when the window has closed. In the browser
/// version, it returns immediately, and the web page then sends its requests through `sender`.
pub fn run(options: Options, sender: Arc<RequestSender>, started: Instant) -> Result<()> {
    let waker = Waker::from(sender.clone());
    let stats = FrameStats::new(started, options.frames);
    let scenes = SceneManager::new(options, waker.clone())?;
    let event_loop = platform::window::event_loop()?;
    // Raw device motion is never used, and would double the number of events in a drag.
    event_loop.listen_device_events(DeviceEvents::Never);
    sender.connect(event_loop.create_proxy());

    let startup = Some(StartupParts { scenes, stats, waker });
    let application = Application { startup, viewer: None, rejected_adapter: None };
    platform::window::run(event_loop, application, Application::describe_error)
}

struct Application {
    /// This is `Some` until the window is opened.
    startup: Option<StartupParts>,
    viewer: Option<Viewer>,
    /// The adapter that had just begun to draw on Wayland when the event loop ended, if any.
    rejected_adapter: Option<AdapterId>,
}

/// The parts of the [`Viewer`] that are created before the event loop starts.
struct StartupParts {
    scenes: SceneManager,
    stats: FrameStats,
    waker: Waker,
}

impl ApplicationHandler<Request> for Application {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some(StartupParts { scenes, stats, waker }) = self.startup.take() else { return };
        match Viewer::new(event_loop, scenes, stats, waker) {
            Ok(viewer) => self.viewer = Some(viewer),
            Err(error) => self.fail(event_loop, &error),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        self.with_viewer(event_loop, |viewer| viewer.window_event(id, &event));
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, request: Request) {
        self.with_viewer(event_loop, |viewer| {
            viewer.handle_request(request);
            Ok(())
        });
    }

    /// Sleeps until the next event or deadline, so that the idle program uses no processor time.
    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.with_viewer(event_loop, |viewer| {
            let deadline = viewer.poll(event_loop)?;
            event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
            Ok(())
        });
    }

    /// Shuts down. This cannot wait until the event loop has returned, for two reasons: after Cmd+Q
    /// on macOS it never returns, and GPU objects must be dropped while the display is connected.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        let Some(viewer) = self.viewer.take() else { return };
        self.rejected_adapter = viewer.new_wayland_adapter();
        if let Err(error) = viewer.close() {
            log::fatal(&error);
        }
    }
}

impl Application {
    /// Runs `action` if the window is open, and ends the event loop after an error or a quit.
    fn with_viewer(
        &mut self,
        event_loop: &ActiveEventLoop,
        action: impl FnOnce(&mut Viewer) -> Result<()>,
    ) {
        let Some(viewer) = &mut self.viewer else { return };
        if event_loop.exiting() {
            return;
        }
        match action(viewer) {
            Ok(()) if viewer.wants_to_quit() => event_loop.exit(),
            Ok(()) => {}
            Err(error) => self.fail(event_loop, &error),
        }
    }

    fn fail(&mut self, event_loop: &ActiveEventLoop, error: &Error) {
        self.viewer = None;
        event_loop.exit();
        log::fatal(error);
    }

    /// Explains why the event loop failed, which means that the display connection was closed.
    fn describe_error(&self, cause: EventLoopError) -> Error {
        let Some(adapter) = &self.rejected_adapter else {
            return anyhow!("lost the display ({cause}); start again when the desktop is back");
        };
        let other_backend = if adapter.backend == wgpu::Backend::Gl { "vulkan" } else { "gl" };
        anyhow!(
            "the Wayland compositor closed the connection when {adapter} began to draw, probably \
             because it cannot use that driver's buffers; run again with WGPU_BACKEND={other_backend}"
        )
    }
}
