//! How scenes come and go in the window: the first one, dropped files, and reloads.

use std::path::Path;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use glam::DVec2;
use winit::dpi::LogicalSize;
use winit::event_loop::EventLoopProxy;
use winit::window::Window;

use super::loader::Loader;
use super::overlay::Overlay;
use super::pacer::Pacer;
use super::stats::FrameStats;
use super::{Options, Wake, system};
use crate::files;
use crate::report::{Questions, Report};
use crate::scene::{Scene, Source};
use crate::session::shortcuts::Shortcut;
use crate::session::{Event, Recorder, Session};

/// How often a progress bar is redrawn.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub struct SceneManager {
    options: Options,
    loader: Loader,
    /// The first scene, if it loaded before the window opened.
    first: Option<Scene>,
    /// What the watcher and the picking trees are set up for. `None` until the first scene.
    known: Option<(Source, Weak<Scene>)>,
    recording_failed: bool,
    title: String,
}

impl SceneManager {
    /// A scene that loads quickly is shown in the first frame, or refused before any window opens.
    pub fn new(options: Options) -> Result<Self> {
        let mut loader = Loader::default();
        loader.start(options.source.clone());
        let patience =
            if options.frames.is_some() { Duration::MAX } else { super::loader::PATIENCE };
        let first = loader.wait(patience).map(|(_, scene)| scene).transpose()?;
        Ok(Self {
            options,
            loader,
            first,
            known: None,
            recording_failed: false,
            title: String::new(),
        })
    }

    pub fn set_proxy(&self, proxy: EventLoopProxy<Wake>) {
        self.loader.set_proxy(proxy);
    }

    /// For the window's first title.
    pub fn name(&self) -> String {
        self.first.as_ref().map_or(self.options.source.name(), |scene| scene.title.clone())
    }

    pub fn open(&mut self, path: &Path) {
        self.loader.start(Source::File(path.to_owned()));
    }

    pub fn progress(&self) -> Option<(String, f32)> {
        self.loader.progress()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.loader.reload_due()
    }

    /// Shows what has loaded. Returns the shortcuts in the opening replay, for the window to obey.
    pub fn poll(
        &mut self,
        session: &mut Session,
        overlay: &mut Overlay,
        pacer: &mut Pacer,
    ) -> Result<Vec<Shortcut>> {
        let mut shortcuts = Vec::new();
        let first = self.first.take().map(|scene| (self.options.source.clone(), Ok(scene)));
        if let Some((source, loaded)) = first.or_else(|| self.loader.wait(Duration::ZERO)) {
            match self.known {
                None => shortcuts = self.begin(session, source, loaded?, pacer)?,
                Some(_) if source == *session.source() => {
                    overlay.report(loaded.and_then(|scene| session.reload(scene)))
                }
                Some(_) => overlay.report(loaded.and_then(|scene| session.open(source, scene))),
            }
            pacer.now();
        }
        if session.scene().objects.count() > 0 {
            self.on_scene_change(session, overlay, pacer);
        }
        if let Some(error) = session.take_recording_error() {
            overlay.report(Err(error));
            self.recording_failed = true;
            pacer.now();
        }
        self.loader.reload_when_due(session.source());
        if self.loader.is_busy() {
            pacer.after(PROGRESS_INTERVAL);
        }
        Ok(shortcuts)
    }

    /// `why_blank` is why nothing can be drawn.
    pub fn update_title(&mut self, window: &Window, session: &Session, why_blank: Option<&str>) {
        let name = if self.known.is_some() { &session.scene().title } else { &self.name() };
        let remark = why_blank.map(|why| format!(" ({why})")).unwrap_or_default();
        let title = system::title(name) + &remark;
        if title != self.title {
            window.set_title(&title);
            self.title = title;
        }
    }

    /// Prints what the command line asked for.
    pub fn finish(&mut self, session: &mut Session, stats: &FrameStats) -> Result<()> {
        stats.times().map(|times| files::print(&times.to_string())).transpose()?;
        session.apply(Event::Settle)?;
        if self.options.print_camera && self.known.is_some() {
            let report = Report::new(session.scene(), session.camera(), &Questions::default());
            files::print(&serde_json::to_string(&report)?)?;
        }
        session.take_recording_error().map_or(Ok(()), Err)?;
        ensure!(!self.recording_failed, "the replay is incomplete; make room and record again");
        Ok(())
    }

    /// Starts the session on the first scene, with what the command line asked for.
    fn begin(
        &self,
        session: &mut Session,
        source: Source,
        scene: Scene,
        pacer: &Pacer,
    ) -> Result<Vec<Shortcut>> {
        let size = self.options.size.as_dvec2();
        *session = Session::new(source, scene, size)?;
        if let Some(path) = &self.options.record {
            session.record_to(Recorder::create(path)?);
        }
        let shortcuts = session.open_with(&self.options.opening)?;
        if session.size() != size {
            let size = session.size().clamp(DVec2::ONE, DVec2::splat(8192.0));
            // Whatever comes of it arrives as a resize.
            let _ = pacer.window().request_inner_size(LogicalSize::new(size.x, size.y));
        }
        Ok(shortcuts)
    }

    /// Follows a change of scene, whether a key, the inspector or the loader made it.
    fn on_scene_change(&mut self, session: &Session, overlay: &mut Overlay, pacer: &mut Pacer) {
        let (source, scene) = (session.source(), session.loaded().clone());
        if self.known.as_ref().is_some_and(|known| known.1.ptr_eq(&Arc::downgrade(&scene))) {
            return;
        }
        let before =
            self.known.replace((source.clone(), Arc::downgrade(&scene))).map(|known| known.0);
        if before.as_ref() != Some(source) {
            self.loader.cancel();
            overlay.report(self.loader.watch(source));
        }
        overlay.show_notices(&scene, before.is_some_and(|before| before != *source));
        pacer.now();
        std::thread::spawn(move || scene.objects.prepare_picking());
    }
}
