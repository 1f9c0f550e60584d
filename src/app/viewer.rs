//! The open window: what it holds, and how scenes come and go in it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use orbitlens::controls::WinitInput;
use winit::dpi::LogicalSize;
use winit::event_loop::{ActiveEventLoop, OwnedDisplayHandle};
use winit::window::Window;

use super::display::Display;
use super::gui::Gui;
use super::hud::Hud;
use super::loader::Loader;
use super::probe::Probe;
use super::router::Router;
use super::{Options, window};
use crate::inspector::Inspector;
use crate::scene::{Scene, Source};
use crate::session::report::{Questions, Report};
use crate::session::{Event, Recorder, Session};
use crate::{files, text};

/// How often a progress bar is redrawn.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub struct Viewer {
    /// `None` only while a lost device is being replaced. It is dropped before the window.
    pub graphics: Option<(Gui, Display)>,
    pub window: Arc<Window>,
    pub handle: OwnedDisplayHandle,
    pub options: Options,
    /// `None` while the first scene is still loading.
    pub session: Option<Session>,
    pub inspector: Option<Inspector>,
    pub hud: Hud,
    pub adapter: WinitInput,
    pub router: Router,
    pub loader: Loader,
    pub probe: Probe,
    /// When time last passed for the controllers.
    pub clock: Instant,
    pub redraw_at: Option<Instant>,
    pub quit: bool,
    /// The source and scene that the title, the watcher and the picking trees are set up for.
    known: Option<(Source, Arc<Scene>)>,
}

impl Viewer {
    pub fn new(
        event_loop: &ActiveEventLoop,
        options: Options,
        loader: Loader,
        scene: Option<Scene>,
    ) -> Result<Self> {
        let name = scene.as_ref().map_or(options.source.name(), |scene| scene.title.clone());
        let window = window::open(event_loop, options.size, &title(&name))?;
        let mut viewer = Self {
            graphics: None,
            handle: event_loop.owned_display_handle(),
            session: None,
            inspector: options.inspector.then(Inspector::default),
            hud: Hud::new(options.show_note),
            adapter: WinitInput::new(window.scale_factor()),
            router: Router::default(),
            probe: Probe::new(options.started, options.frames),
            clock: Instant::now(),
            redraw_at: None,
            quit: false,
            known: None,
            window,
            options,
            loader,
        };
        viewer.start_graphics()?;
        scene.map(|scene| viewer.begin(viewer.options.source.clone(), scene)).transpose()?;
        viewer.window.request_redraw();
        Ok(viewer)
    }

    /// The old surface goes first, since a window can have only one.
    pub fn start_graphics(&mut self) -> Result<()> {
        self.graphics = None;
        let display = Display::new(&self.window, &self.handle, self.options.samples, &self.probe)?;
        self.graphics = Some((Gui::new(&self.window, &display), display));
        Ok(())
    }

    /// Starts the session on the first scene, with what the command line asked for.
    fn begin(&mut self, source: Source, scene: Scene) -> Result<()> {
        let size = self.options.size.as_dvec2();
        let mut session = Session::new(source, scene, size)?;
        if let Some(path) = &self.options.record {
            session.record_to(Recorder::create(path)?);
        }
        let shortcuts = session.open_with(&self.options.opening)?;
        if session.size() != size {
            let size = session.size().clamp(glam::DVec2::ONE, glam::DVec2::splat(8192.0));
            // Whatever comes of it arrives as a resize.
            let _ = self.window.request_inner_size(LogicalSize::new(size.x, size.y));
        }
        (self.session, self.clock) = (Some(session), Instant::now());
        shortcuts.into_iter().for_each(|shortcut| self.obey(shortcut));
        self.notice_scene();
        Ok(())
    }

    /// Does what has fallen due between events, and says when to wake next.
    pub fn attend(&mut self) -> Result<Option<Instant>> {
        if let Some((source, loaded)) = self.loader.wait(Duration::ZERO) {
            match &mut self.session {
                None => self.begin(source, loaded?)?,
                Some(session) => {
                    let again = source == *session.source();
                    let shown = loaded.and_then(|scene| {
                        if again { session.reload(scene) } else { session.open(source, scene) }
                    });
                    self.hud.report(shown);
                }
            }
            self.window.request_redraw();
        }
        self.notice_scene();
        if let Some(error) = self.session.as_mut().and_then(Session::take_recording_error) {
            self.hud.report(Err(error));
            self.hud.recording_failed = true;
            self.window.request_redraw();
        }
        let reload_at =
            self.session.as_ref().and_then(|session| self.loader.reload_when_due(session.source()));
        if self.redraw_at.take_if(|due| *due <= Instant::now()).is_some() {
            self.window.request_redraw();
        }
        if self.loader.is_busy() {
            self.redraw_after(PROGRESS_INTERVAL);
        }
        Ok(self.redraw_at.into_iter().chain(reload_at).min())
    }

    pub fn redraw_after(&mut self, pause: Duration) {
        self.redraw_at = self.redraw_at.into_iter().chain(Instant::now().checked_add(pause)).min();
    }

    /// Follows a change of scene, whether a key, the inspector or the loader made it.
    fn notice_scene(&mut self) {
        let Some(session) = &self.session else { return };
        let (source, scene) = (session.source(), session.scene());
        if self.known.as_ref().is_some_and(|known| Arc::ptr_eq(&known.1, scene)) {
            return;
        }
        let before = self.known.replace((source.clone(), scene.clone())).map(|known| known.0);
        if before.as_ref() != Some(source) {
            self.hud.show_note |= before.is_some();
            self.loader.cancel();
            self.hud.report(self.loader.watch(source));
        }
        self.window.set_title(&title(&scene.title));
        self.window.request_redraw();
        let scene = scene.clone();
        std::thread::spawn(move || scene.objects.prepare_picking());
    }

    /// Prints what the command line asked for.
    pub fn close(mut self) -> Result<()> {
        self.probe.times().map(|times| files::print(&times.to_string())).transpose()?;
        let Some(session) = &mut self.session else { return Ok(()) };
        session.apply(Event::Settle)?;
        if self.options.print_camera {
            let report = Report::new(session.scene(), session.camera(), &Questions::default());
            files::print(&serde_json::to_string(&report)?)?;
        }
        let failed = self
            .hud
            .recording_failed
            .then(|| anyhow::anyhow!("the replay is incomplete; make room and record again"));
        session.take_recording_error().or(failed).map_or(Ok(()), Err)
    }
}

fn title(scene: &str) -> String {
    format!("{} - orbitlens", text::printable(&text::excerpt(scene)))
}
