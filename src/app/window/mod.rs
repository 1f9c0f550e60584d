//! The window and its event loop.

mod display;
mod gui;
mod hud;
mod loader;
mod messages;
mod options;
mod overlay;
mod pacer;
mod painter;
mod progress;
mod progress_file;
mod save;
mod scenes;
mod screens;
mod start_button;
mod stats;
mod swapchain;
mod viewer;

use std::time::Instant;

use anyhow::Result;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, DeviceEvents};
use winit::window::WindowId;

use crate::platform::{log, window as system};
pub use options::Options;
use scenes::SceneManager;
use stats::FrameStats;
use viewer::Viewer;

struct App {
    /// Until the window exists.
    waiting: Option<(SceneManager, FrameStats)>,
    viewer: Option<Viewer>,
}

pub fn run(options: Options, started: Instant) -> Result<()> {
    let stats = FrameStats::new(started, options.frames);
    let scenes = SceneManager::new(options)?;
    let event_loop = system::event_loop()?;
    // Raw motion is never used, and would double the events of a drag.
    event_loop.listen_device_events(DeviceEvents::Never);
    scenes.loader.set_proxy(event_loop.create_proxy());
    event_loop
        .run_app(&mut App { waiting: Some((scenes, stats)), viewer: None })
        .map_err(system::lost)
}

impl App {
    fn with_viewer(
        &mut self,
        event_loop: &ActiveEventLoop,
        act: impl FnOnce(&mut Viewer) -> Result<()>,
    ) {
        let Some(viewer) = self.viewer.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match act(viewer) {
            Ok(()) if viewer.wants_to_quit() => event_loop.exit(),
            Ok(()) => {}
            Err(error) => {
                self.viewer = None;
                log::fatal(&error)
            }
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some((scenes, stats)) = self.waiting.take() {
            let viewer = Viewer::new(event_loop, scenes, stats);
            self.viewer = viewer.map_err(|error| log::fatal(&error)).ok();
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.with_viewer(event_loop, |viewer| viewer.window_event(&event));
    }

    /// Sleeps until the next event or deadline. This is why the program costs nothing at rest.
    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.with_viewer(event_loop, |viewer| {
            let deadline = viewer.poll()?;
            event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
            Ok(())
        });
    }

    /// All of the ending is here. After Cmd+Q on macOS, `run_app` never returns; and the GPU's
    /// objects must go while the display connection is still there.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(Err(error)) = self.viewer.take().map(Viewer::close) {
            log::fatal(&error);
        }
    }
}
