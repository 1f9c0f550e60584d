//! How scenes come and go in the window: the first one, dropped files, and reloads.

use std::sync::{Arc, Weak};
use std::time::Duration;

use anyhow::{Result, ensure};
use glam::DVec2;
use winit::window::Window;

use super::Options;
use super::hud::Hud;
use super::loader::{Loader, QUICK_LOAD};
use super::pacer::Pacer;
use crate::document::{Document, Source};
use crate::platform::log;
use crate::platform::{monitor, window as system};
use crate::report::Questions;
use crate::session::shortcuts::Shortcut;
use crate::session::{Event, Recorder, Session};

/// How often a progress bar is redrawn.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub struct SceneManager {
    pub options: Options,
    pub loader: Loader,
    /// The first scene, if it loaded before the window opened.
    early: Option<Document>,
    /// What is shown and watched, or what will be first.
    source: Source,
    /// `None` until the first scene has come.
    shown: Option<Weak<Document>>,
    pub title: String,
    recording_failed: bool,
}

impl SceneManager {
    /// A scene that loads quickly is shown in the first frame, or refused before any window opens.
    pub fn new(options: Options) -> Result<Self> {
        let (source, mut loader) = (options.startup.source()?, Loader::default());
        loader.start(source.clone());
        let patience = if options.frames.is_some() { Duration::MAX } else { QUICK_LOAD };
        let early = loader.wait(patience).map(|(_, scene)| scene).transpose()?;
        let title =
            system::title(&early.as_ref().map_or(source.name(), |scene| scene.title.clone()));
        Ok(Self { options, loader, early, source, shown: None, title, recording_failed: false })
    }

    pub fn update_title(&mut self, window: &Window, session: &Session, why_blank: Option<&str>) {
        let name =
            if self.shown.is_some() { &session.document().title } else { &self.source.name() };
        let title =
            system::title(name) + &why_blank.map_or(String::new(), |why| format!(" ({why})"));
        if title != self.title {
            window.set_title(&title);
            self.title = title;
        }
    }

    /// Shows what has loaded. Returns the shortcuts in the opening replay, for the window to obey.
    pub fn poll(
        &mut self,
        session: &mut Session,
        hud: &mut Hud,
        pacer: &mut Pacer,
    ) -> Result<Vec<Shortcut>> {
        let mut shortcuts = Vec::new();
        let early = self.early.take().map(|scene| (self.source.clone(), Ok(scene)));
        if let Some((source, loaded)) = early.or_else(|| self.loader.wait(Duration::ZERO)) {
            if self.shown.is_none() && source == self.source {
                *session = Session::new(source, loaded?, self.options.startup.size().as_dvec2())?;
                shortcuts = self.start(session, pacer)?;
            } else {
                hud.messages.report(self.show(session, source, loaded));
            }
            pacer.now();
        }
        let document = Arc::downgrade(session.document());
        let is_known = self.shown.as_ref().is_some_and(|known| known.ptr_eq(&document));
        if session.scene().object_count() > 0 && !is_known {
            if self.start_recording(session)? {
                // It has overtaken the scene that the command line named.
                session.record_opening();
            }
            self.on_scene_change(session, hud);
            pacer.now();
        }
        if let Some(error) = session.take_recording_error() {
            hud.messages.report(Err(error));
            self.recording_failed = true;
            pacer.now();
        }
        self.loader.reload_when_due(session.source());
        if self.loader.is_busy() {
            pacer.after(PROGRESS_INTERVAL);
        }
        Ok(shortcuts)
    }

    /// A file that was dropped or saved.
    fn show(
        &mut self,
        session: &mut Session,
        source: Source,
        loaded: Result<Document>,
    ) -> Result<()> {
        if loaded.is_err() && self.shown.is_none() {
            // Its load took the place of the first one, which must go on after all.
            self.loader.start(self.source.clone());
        }
        if source == *session.source() {
            session.reload(loaded?)
        } else {
            session.open(source, loaded?)
        }
    }

    /// Returns whether one was still to be started.
    fn start_recording(&mut self, session: &mut Session) -> Result<bool> {
        let Some(path) = self.options.record.take() else { return Ok(false) };
        session.record_to(Recorder::create(&path)?);
        Ok(true)
    }

    /// Does what the command line asked for.
    fn start(&mut self, session: &mut Session, pacer: &Pacer) -> Result<Vec<Shortcut>> {
        self.start_recording(session)?;
        let size = session.window_size();
        let shortcuts = self.options.startup.play(session)?;
        if session.window_size() != size {
            monitor::resize(
                pacer.window(),
                session.window_size().clamp(DVec2::ONE, DVec2::splat(8192.0)),
            );
        }
        Ok(shortcuts)
    }

    pub fn finish(&self, session: &mut Session) -> Result<()> {
        session.apply(Event::Settle {})?;
        if self.options.print_camera && self.shown.is_some() {
            let report = session.report(&Questions::default());
            log::print(&serde_json::to_string(&report)?)?;
        }
        session.take_recording_error().map_or(Ok(()), Err)?;
        ensure!(!self.recording_failed, "the replay is incomplete; make room and record again");
        Ok(())
    }

    /// A key, the inspector or the loader may have made it.
    fn on_scene_change(&mut self, session: &Session, hud: &mut Hud) {
        let document = session.document().clone();
        let is_first = self.shown.replace(Arc::downgrade(&document)).is_none();
        let is_other = *session.source() != self.source;
        self.source = session.source().clone();
        if is_first || is_other {
            self.loader.cancel();
            hud.messages.report(self.loader.watch(&self.source));
        }
        hud.show_note |= is_other && !is_first;
        hud.messages.announce(&document.notices());
        std::thread::spawn(move || document.prepare_picking());
    }
}
