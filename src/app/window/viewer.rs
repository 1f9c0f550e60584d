//! The open window. An event goes to the controller, and a frame shows the camera that results.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use orbitlens::controls::{Input, WinitInput};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;

use super::display::Display;
use super::overlay::Overlay;
use super::pacer::Pacer;
use super::save;
use super::scenes::SceneManager;
use super::stats::FrameStats;
use crate::document::Source;
use crate::platform::log;
use crate::platform::monitor::MonitorFit;
use crate::platform::{monitor, window as system};
use crate::session::Session;
use crate::session::shortcuts::Shortcut;

pub struct Viewer {
    /// Turns winit's events into the controller's input.
    translator: WinitInput,
    /// The scene and its controller.
    session: Session,
    /// When time last passed for the controller.
    clock: Instant,
    /// Says when to draw.
    pacer: Pacer,
    /// Text and the inspector, over the picture.
    overlay: Overlay,
    /// The GPU and the window's surface.
    display: Display,
    /// Scenes that load, reload and are recorded.
    scenes: SceneManager,
    /// Frame times, for `--frames` and tests.
    stats: FrameStats,
    /// The first size, while it may need correcting.
    fit: Option<MonitorFit>,
    quit: bool,
}

impl Viewer {
    pub fn new(
        event_loop: &ActiveEventLoop,
        scenes: SceneManager,
        stats: FrameStats,
    ) -> Result<Self> {
        let (options, size) = (&scenes.options, scenes.options.startup.size());
        let fit =
            MonitorFit::new(event_loop, size.as_dvec2()).filter(|_| options.startup.size.is_none());
        let window = Arc::new(system::open(event_loop, size, fit.as_ref(), &scenes.title)?);
        let mut viewer = Self {
            translator: WinitInput::new(window.scale_factor()).with_trackpad(),
            session: Session::empty(size.as_dvec2())?,
            clock: Instant::now(),
            pacer: Pacer::new(&window),
            overlay: Overlay::new(&window, options),
            display: Display::new(&window, event_loop, options),
            scenes,
            stats,
            fit: fit.filter(|_| system::is_wayland(&window)),
            quit: false,
        };
        viewer.poll()?;
        viewer.pacer.now();
        Ok(viewer)
    }

    pub fn window_event(&mut self, event: &WindowEvent) -> Result<()> {
        match event {
            WindowEvent::RedrawRequested => return self.frame(),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.quit = true,
            WindowEvent::DroppedFile(path) => self.scenes.loader.start(Source::File(path.clone())),
            WindowEvent::Resized(_) | WindowEvent::Occluded(false) => self.pacer.now(),
            WindowEvent::ScaleFactorChanged { .. } if let Some(fit) = self.fit.take() => {
                fit.correct(self.pacer.window())
            }
            _ => {}
        }
        self.display.window_event(event);
        let input = self.translator.translate(event);
        if self.overlay.needs_frame_before(input) {
            self.frame()?;
        }
        if let Some(input) = self.overlay.filter_input(event, input, &mut self.pacer) {
            self.input(input);
        }
        Ok(())
    }

    /// The controller moves the camera. However many events come, one frame is drawn after them.
    fn input(&mut self, input: Input) {
        self.advance();
        if let Some(shortcut) =
            Shortcut::from_input(input).filter(|shortcut| shortcut.needs_window())
        {
            return self.run_shortcut(shortcut);
        }
        let is_next_step = self.overlay.hud.start_button.is_pressed_by(input, &mut self.pacer)
            || Shortcut::from_input(input) == Some(Shortcut::Step(1));
        let outcome = if is_next_step {
            self.overlay.progress.next_step(&mut self.session)
        } else {
            self.session.input(input)
        };
        if self.overlay.after_input(&self.session, outcome) {
            self.pacer.now();
        }
    }

    /// The renderer uploads the camera's PV and draws the scene, and the overlay goes on top.
    fn frame(&mut self) -> Result<()> {
        self.begin_frame()?;
        let (session, overlay) = (&mut self.session, &mut self.overlay);
        let pause = self.display.present(&mut self.pacer, |renderer, target| {
            if overlay.shows_bare_picture() {
                renderer.draw(session.scene(), &session.view_params(), target);
            }
            overlay.draw(renderer, target, session)
        })?;
        if let Some(pause) = pause {
            self.end_frame(pause);
        }
        Ok(())
    }

    /// Takes in the time, the window's size and all else that has changed without an input.
    fn begin_frame(&mut self) -> Result<()> {
        self.pacer.clear_overdue();
        self.advance();
        self.session.input(Input::Resize(monitor::logical_size(self.pacer.window())))?;
        if !self.display.has_device() {
            self.overlay.release_device();
        }
        self.overlay.hud.loading = self.scenes.loader.progress();
        self.overlay.choose_screen(&self.session);
        Ok(())
    }

    /// Asks for another if the camera is moving, or else after the `pause` that the overlay allows.
    fn end_frame(&mut self, pause: Duration) {
        let moving = self.session.needs_frame() || self.stats.is_timing();
        let at_rest = self.pacer.end_frame(moving, pause);
        let describe = || self.overlay.describe(&self.session, self.display.is_srgb());
        self.quit |= self.stats.count_frame(at_rest, describe);
    }

    /// Time passes before every input and every frame, so a pause is never counted into a move.
    fn advance(&mut self) {
        let seconds = std::mem::replace(&mut self.clock, Instant::now()).elapsed().as_secs_f64();
        self.session.wait(seconds);
    }

    fn run_shortcut(&mut self, shortcut: Shortcut) {
        let Self { session, display, overlay, pacer, .. } = self;
        match shortcut {
            Shortcut::Help => overlay.hud.help ^= true,
            Shortcut::Inspector => overlay.toggle_inspector(session),
            Shortcut::Close => self.quit |= !overlay.close_something(session),
            Shortcut::SaveScene => overlay.hud.messages.report_save(save::scene(session)),
            Shortcut::SavePicture => {
                let saved = save::picture(session, display, pacer.window().scale_factor());
                overlay.hud.messages.report_save(saved)
            }
            // The session obeys these itself.
            Shortcut::Lesson(_) | Shortcut::Step(_) => {}
        }
        pacer.now();
    }

    /// Does what has fallen due between events, and says when to wake next.
    pub fn poll(&mut self) -> Result<Option<Instant>> {
        let Self { scenes, session, overlay, pacer, .. } = self;
        for shortcut in scenes.poll(session, &mut overlay.hud, pacer)? {
            self.run_shortcut(shortcut);
        }
        if let Some(problem) = self.overlay.progress.update(&self.session) {
            self.overlay.hud.messages.show_news(&problem);
            self.pacer.now();
        }
        self.scenes.update_title(self.pacer.window(), &self.session, self.display.why_blank());
        self.pacer.ask_if_due();
        if self.pacer.is_overdue() {
            self.display.renew_surface();
            self.frame()?;
            // If no redraw follows that frame either, the window is hidden, and nothing is drawn.
            self.pacer.clear_overdue();
        }
        Ok(self.pacer.deadline().into_iter().chain(self.scenes.loader.reload_due()).min())
    }

    pub fn wants_to_quit(&self) -> bool {
        self.quit
    }

    /// Prints what the command line asked for.
    pub fn close(mut self) -> Result<()> {
        self.overlay.progress.finish(&self.session);
        self.stats.times().map(|times| log::print(&times.to_string())).transpose()?;
        self.scenes.finish(&mut self.session)
    }
}
