//! Opens documents in the window: the first one, dropped files, and files that have changed.

use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::task::Waker;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use glam::DVec2;
use winit::event_loop::ActiveEventLoop;

use super::hud::Hud;
use super::loader::{LoadProgress, LoadRequest, Loader, PROGRESS_DELAY, ViewAfterLoad};
use super::pacer::Pacer;
use super::{Options, dropped};
use crate::document::{Document, Source};
use crate::platform::window::{self, PlatformWindow};
use crate::platform::{self, Instant, log, task};
use crate::report::ReportOptions;
use crate::session::shortcuts::Shortcut;
use crate::session::{Event, Recorder, Session};
use crate::text::{excerpt, printable};

/// How often the progress bar is redrawn.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// The largest width and height, in logical pixels, that a replay can give the window. Every
/// desktop GPU supports textures of this many pixels on each side.
const MAX_REPLAY_WINDOW_SIDE: f64 = 8192.0;

pub struct SceneManager {
    options: Options,
    loader: Loader,
    /// The result of the first load, if it finished before the window was opened.
    preloaded: Option<Document>,
    /// The source of the document that is shown, or of the first document while it is loading.
    source: Source,
    /// The document that is shown, or `None` until the first one has loaded.
    shown: Option<Weak<Document>>,
    /// The files that have been dropped since the last call of [`Self::poll`].
    dropped_files: Vec<PathBuf>,
    /// The window's current title, and the problem that is shown with it.
    title: (String, Option<&'static str>),
    has_recording_failed: bool,
}

impl SceneManager {
    /// Starts loading the first document, and waits briefly for it.
    ///
    /// A small file is therefore visible in the first frame, or is rejected before a window opens.
    pub fn new(options: Options, waker: Waker) -> Result<Self> {
        let source = options.startup.source()?;
        let mut loader = Loader::new(waker);
        loader.start(LoadRequest { source: source.clone(), view: ViewAfterLoad::Initial });
        let timeout = if options.frames.is_some() { Duration::MAX } else { PROGRESS_DELAY };
        let mut name = source.name();
        let mut preloaded = None;
        if let Some((_, result)) = loader.take_result(timeout) {
            let document = result?;
            name = document.title.clone();
            preloaded = Some(document);
        }
        Ok(Self {
            options,
            loader,
            preloaded,
            source,
            shown: None,
            dropped_files: Vec::new(),
            title: (window_title(&name), None),
            has_recording_failed: false,
        })
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn open_window(&self, event_loop: &ActiveEventLoop) -> Result<PlatformWindow> {
        let startup = &self.options.startup;
        PlatformWindow::open(event_loop, &self.title.0, startup.size(), startup.size.is_none())
    }

    /// Shows the name of the document in the title, with the `problem` that prevents drawing, if any.
    pub fn update_title(
        &mut self,
        window: &PlatformWindow,
        session: &Session,
        problem: Option<&'static str>,
    ) {
        let text = match self.shown {
            Some(_) => window_title(&session.document().title),
            None => window_title(&self.source.name()),
        };
        let title = (text, problem);
        if title != self.title {
            window.set_title(&title.0, problem);
            self.title = title;
        }
    }

    /// Queues a dropped file. Files that are dropped together arrive in separate events.
    pub fn add_dropped_file(&mut self, path: PathBuf) {
        self.dropped_files.push(path);
    }

    pub fn load_progress(&self) -> Option<LoadProgress> {
        self.loader.progress()
    }

    pub fn reload_deadline(&self) -> Option<Instant> {
        self.loader.reload_deadline()
    }

    /// Shows a document that has finished loading, and starts any pending loads.
    ///
    /// After the first document has loaded, this also plays the input file given with `--replay`.
    /// Some keyboard shortcuts in that file can be handled only by the window, so they are
    /// returned.
    pub fn poll(
        &mut self,
        session: &mut Session,
        hud: &mut Hud,
        window: &PlatformWindow,
        pacer: &mut Pacer,
    ) -> Result<Vec<Shortcut>> {
        let mut shortcuts = Vec::new();
        if let Some((request, result)) = self.take_result() {
            if self.shown.is_none() && request.source == self.source {
                *session =
                    Session::new(request.source, result?, self.options.startup.size().as_dvec2())?;
                shortcuts = self.apply_options(session, window)?;
            } else {
                hud.messages.report(self.show(session, request, result));
            }
            pacer.draw_now();
        }
        if self.has_document_changed(session) {
            self.handle_new_document(session, hud)?;
            pacer.draw_now();
        }
        if let Some(error) = session.take_recording_error() {
            hud.messages.show_error(&error);
            self.has_recording_failed = true;
            pacer.draw_now();
        }
        if let Err(error) = self.start_requested_loads(session) {
            hud.messages.show_error(&error);
            pacer.draw_now();
        }
        if self.loader.is_busy() {
            pacer.draw_after(PROGRESS_INTERVAL);
        }
        Ok(shortcuts)
    }

    fn take_result(&mut self) -> Option<(LoadRequest, Result<Document>)> {
        match self.preloaded.take() {
            Some(document) => Some((self.first_request(), Ok(document))),
            None => self.loader.take_result(Duration::ZERO),
        }
    }

    fn first_request(&self) -> LoadRequest {
        LoadRequest { source: self.source.clone(), view: ViewAfterLoad::Initial }
    }

    fn start_requested_loads(&mut self, session: &mut Session) -> Result<()> {
        self.loader.reload_if_due(session.source());
        if let Some((source, index)) = session.take_requested_file() {
            self.loader.start(LoadRequest { source, view: ViewAfterLoad::Step(index) });
        }
        if !self.dropped_files.is_empty() {
            let paths = std::mem::take(&mut self.dropped_files);
            let previous = self.loader.latest_attempt();
            self.loader.start(dropped::choose_load(&paths, previous, &*platform::user_files())?);
        }
        Ok(())
    }

    /// Applies the command-line options and the replay to the first document.
    fn apply_options(
        &mut self,
        session: &mut Session,
        window: &PlatformWindow,
    ) -> Result<Vec<Shortcut>> {
        self.start_recording(session)?;
        let old_size = session.window_size();
        let shortcuts = match self.options.startup.play(session) {
            Ok(shortcuts) => shortcuts,
            Err(error) if window::CAN_QUIT => return Err(error),
            Err(error) => {
                self.options.initial_error.get_or_insert(format!("{error:#}"));
                Vec::new()
            }
        };
        if session.window_size() != old_size {
            let max_size = DVec2::splat(MAX_REPLAY_WINDOW_SIDE);
            window.request_size(session.window_size().clamp(DVec2::ONE, max_size));
        }
        Ok(shortcuts)
    }

    /// Shows the result of a load. [`Self::poll`] handles the load of the first document itself,
    /// and calls this method for all other loads.
    fn show(
        &mut self,
        session: &mut Session,
        request: LoadRequest,
        result: Result<Document>,
    ) -> Result<()> {
        if result.is_err() && self.shown.is_none() {
            // The failed load cancelled the load of the first document. Load the first document
            // again, so that the window does not stay empty.
            self.loader.start(self.first_request());
        }
        let document = result?;
        match request.view {
            ViewAfterLoad::Unchanged if request.source == *session.source() => {
                session.reload(document)
            }
            ViewAfterLoad::Unchanged | ViewAfterLoad::Initial => {
                session.open(request.source, document)
            }
            ViewAfterLoad::Step(index) => {
                // The file may have been edited, and have fewer steps now.
                let last_index = document.steps.len().saturating_sub(1);
                session.open(request.source, document)?;
                session.apply(Event::step(index.min(last_index)))
            }
        }
    }

    /// Returns whether the session's document differs from the document in `self.shown`.
    ///
    /// Checking the loader's results is not enough, because a keyboard shortcut or a widget can
    /// open a document without using the loader.
    fn has_document_changed(&self, session: &Session) -> bool {
        let document = Arc::downgrade(session.document());
        let is_known = self.shown.as_ref().is_some_and(|shown| shown.ptr_eq(&document));
        // Until the first document has loaded, the session has an empty placeholder.
        !is_known && session.scene().object_count() > 0
    }

    fn handle_new_document(&mut self, session: &mut Session, hud: &mut Hud) -> Result<()> {
        if self.start_recording(session)? {
            // This document was opened before the one from the command line had loaded.
            session.record_opening();
        }
        let document = session.document().clone();
        let is_first = self.shown.is_none();
        let is_other_source = *session.source() != self.source;
        self.shown = Some(Arc::downgrade(&document));
        self.source = session.source().clone();
        if is_first || is_other_source {
            self.loader.switch_to(&self.source);
            hud.messages.report(self.loader.watch(&self.source));
        }
        if let Some(message) = self.options.initial_error.take() {
            hud.messages.show_error(&anyhow!(message));
        }
        hud.shows_note |= is_other_source && !is_first;
        // The notices of the previous document do not apply to this one.
        hud.messages.dismiss_notice();
        hud.messages.announce(&document.notices());
        task::spawn(async move || document.prepare_picking());
        Ok(())
    }

    /// Starts the recording if `--record` is given and it has not started. Returns whether it did.
    fn start_recording(&mut self, session: &mut Session) -> Result<bool> {
        let Some(path) = self.options.record.take() else { return Ok(false) };
        session.record_to(Recorder::create(&path)?);
        Ok(true)
    }

    /// Ends the recording, and prints the camera if `--print-camera` is given.
    pub fn finish(&self, session: &mut Session) -> Result<()> {
        session.apply(Event::Settle {})?;
        if self.options.print_camera && self.shown.is_some() {
            let report = session.report(&ReportOptions::default());
            log::print(&serde_json::to_string(&report)?)?;
        }
        if let Some(error) = session.take_recording_error() {
            return Err(error);
        }
        ensure!(
            !self.has_recording_failed,
            "the replay is incomplete; free some space and record again"
        );
        Ok(())
    }
}

fn window_title(document_name: &str) -> String {
    format!("{} - orbitlens", printable(&excerpt(document_name)))
}
