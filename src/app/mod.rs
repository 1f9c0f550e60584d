//! The window and its event loop.

mod display;
mod frame;
mod gui;
mod hud;
mod input;
mod loader;
mod probe;
mod router;
mod save;
mod viewer;
mod window;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Error, Result};
use glam::UVec2;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, DeviceEvents};
use winit::window::WindowId;

use crate::scene::{Scene, Source};
use crate::session::Opening;
use loader::Loader;
use viewer::Viewer;

/// A scene that loads this quickly is shown in the first frame, or refused before any window opens.
const PATIENCE: Duration = Duration::from_millis(250);

pub struct Options {
    pub source: Source,
    pub opening: Opening,
    pub size: UVec2,
    /// Plain `orbitlens` starts on the bare picture.
    pub show_note: bool,
    pub inspector: bool,
    pub record: Option<PathBuf>,
    pub print_camera: bool,
    pub frames: Option<u32>,
    pub samples: u32,
    pub started: Instant,
}

/// Another thread has news.
pub enum Wake {
    Loaded,
    FileChanged,
}

struct App {
    /// Until the window exists.
    start: Option<(Options, Loader, Option<Scene>)>,
    viewer: Option<Viewer>,
    failure: Option<Error>,
}

pub fn run(options: Options) -> Result<()> {
    let mut loader = Loader::default();
    loader.start(options.source.clone());
    let patience = if options.frames.is_some() { Duration::MAX } else { PATIENCE };
    let scene = loader.wait(patience).map(|(_, scene)| scene).transpose()?;
    let event_loop = window::event_loop()?;
    // Raw motion is never used, and would double the events of a drag.
    event_loop.listen_device_events(DeviceEvents::Never);
    loader.wake_through(event_loop.create_proxy());
    let mut app = App { start: Some((options, loader, scene)), viewer: None, failure: None };
    let ended = event_loop.run_app(&mut app);
    app.failure.map_or(ended.map_err(window::lost), Err)
}

impl App {
    fn with_viewer(
        &mut self,
        event_loop: &ActiveEventLoop,
        act: impl FnOnce(&mut Viewer) -> Result<()>,
    ) {
        if let Some(viewer) = self.viewer.as_mut().filter(|_| !event_loop.exiting()) {
            self.failure = act(viewer).err();
            if viewer.quit || self.failure.is_some() {
                event_loop.exit();
            }
        }
    }
}

impl ApplicationHandler<Wake> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some((options, loader, scene)) = self.start.take() else { return };
        match Viewer::new(event_loop, options, loader, scene) {
            Ok(viewer) => self.viewer = Some(viewer),
            Err(error) => {
                self.failure = Some(error);
                event_loop.exit();
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.with_viewer(event_loop, |viewer| viewer.window_event(&event));
    }

    fn user_event(&mut self, _: &ActiveEventLoop, wake: Wake) {
        if let (Wake::FileChanged, Some(viewer)) = (wake, &mut self.viewer) {
            viewer.loader.note_change();
        }
    }

    /// Sleeps until the next event or deadline. This is why the program costs nothing at rest.
    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.with_viewer(event_loop, |viewer| {
            let deadline = viewer.attend()?;
            event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
            Ok(())
        });
    }

    /// The GPU's objects must go while the display connection is still there.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(viewer) = self.viewer.take().filter(|_| self.failure.is_none()) {
            self.failure = viewer.close().err();
        }
    }
}
