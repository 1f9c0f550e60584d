//! The window and its event loop.

mod clipboard;
mod display;
mod fonts;
mod gui;
mod hud;
mod loader;
mod monitor;
mod overlay;
mod pacer;
mod painter;
mod save;
mod scenes;
mod screens;
mod stats;
mod swapchain;
mod system;
mod viewer;
mod visibility;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use glam::UVec2;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, DeviceEvents};
use winit::window::WindowId;

use crate::files;
use crate::render::GpuOptions;
use crate::scene::Source;
use crate::session::Startup;
use scenes::SceneManager;
use viewer::Viewer;

#[derive(Clone)]
pub struct Options {
    pub source: Source,
    pub opening: Startup,
    pub size: UVec2,
    /// Without `--size`, the window is made smaller if the monitor needs that.
    pub fit_monitor: bool,
    /// Plain `orbitlens` starts on the bare picture.
    pub show_note: bool,
    pub inspector: bool,
    pub record: Option<PathBuf>,
    pub print_camera: bool,
    pub frames: Option<u32>,
    pub gpu: GpuOptions,
    pub started: Instant,
}

/// Another thread has news.
pub struct Wake;

struct App {
    options: Options,
    /// Until the window exists.
    scenes: Option<SceneManager>,
    viewer: Option<Viewer>,
}

pub fn run(options: Options) -> Result<()> {
    let scenes = SceneManager::new(options.clone())?;
    let event_loop = system::event_loop()?;
    // Raw motion is never used, and would double the events of a drag.
    event_loop.listen_device_events(DeviceEvents::Never);
    scenes.set_proxy(event_loop.create_proxy());
    event_loop
        .run_app(&mut App { options, scenes: Some(scenes), viewer: None })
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
                files::fail(&error)
            }
        }
    }
}

impl ApplicationHandler<Wake> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(scenes) = self.scenes.take() {
            let viewer = Viewer::new(event_loop, &self.options, scenes);
            self.viewer = Some(viewer.unwrap_or_else(|error| files::fail(&error)));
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
            files::fail(&error);
        }
    }
}
