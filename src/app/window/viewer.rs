//! The open window. Events go to the controller, and each frame shows the resulting camera.

use std::task::Waker;
use std::time::Duration;

use anyhow::{Result, anyhow};
use glam::{DVec2, UVec2};
use orbitlens::controls::{Input, WinitInput};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::WindowId;

use super::display::Display;
use super::output::Frame;
use super::overlay::Overlay;
use super::pacer::Pacer;
use super::request::Request;
use super::save;
use super::scenes::SceneManager;
use super::stats::FrameStats;
use crate::gpu::AdapterId;
use crate::platform::window::{self, PlatformWindow};
use crate::platform::{Instant, log};
use crate::session::Session;
use crate::session::shortcuts::Shortcut;

pub struct Viewer {
    /// Converts winit's events to the controller's input.
    translator: WinitInput,
    /// The scene and its controller.
    session: Session,
    /// The time up to which the controller has been advanced.
    clock: Instant,
    /// Decides when to draw.
    pacer: Pacer,
    /// The text over the scene, the lesson page and the inspector.
    overlay: Overlay,
    /// The GPU and the window's surface.
    display: Display,
    /// Loads and reloads files.
    scenes: SceneManager,
    /// The frame times, for `--frames` and for tests.
    stats: FrameStats,
    window: PlatformWindow,
    wants_to_quit: bool,
}

impl Viewer {
    pub fn new(
        event_loop: &ActiveEventLoop,
        scenes: SceneManager,
        stats: FrameStats,
        waker: Waker,
    ) -> Result<Self> {
        let window = scenes.open_window(event_loop)?;
        let mut translator = WinitInput::new(window.winit.scale_factor());
        if window::DETECTS_TRACKPAD {
            translator = translator.with_trackpad();
        }
        let options = scenes.options();
        let mut viewer = Self {
            translator,
            session: Session::empty(options.startup.size().as_dvec2())?,
            clock: Instant::now(),
            pacer: Pacer::new(&window.winit),
            overlay: Overlay::new(&window.winit, options),
            display: Display::new(options, waker),
            scenes,
            stats,
            window,
            wants_to_quit: false,
        };
        viewer.poll(event_loop)?;
        viewer.pacer.draw_now();
        Ok(viewer)
    }

    pub fn window_event(&mut self, id: WindowId, event: &WindowEvent) -> Result<()> {
        // A window that has been replaced can still send its last events.
        if id != self.window.winit.id() {
            return Ok(());
        }
        match event {
            WindowEvent::RedrawRequested => return self.draw_frame(),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.wants_to_quit = true,
            WindowEvent::DroppedFile(path) => self.scenes.add_dropped_file(path.clone()),
            WindowEvent::Resized(_) | WindowEvent::Occluded(false) => self.pacer.draw_now(),
            _ => {}
        }
        self.window.handle_event(event);
        let input = self.translator.translate(event);
        if self.overlay.needs_frame_before(input) {
            self.draw_frame()?;
        }
        if let Some(input) = self.overlay.filter_input(event, input, &mut self.pacer) {
            self.handle_input(input);
        }
        Ok(())
    }

    /// Passes an input to the controller, which moves the camera.
    ///
    /// This only requests a frame, so one frame is drawn however many events arrive together.
    fn handle_input(&mut self, input: Input) {
        self.advance_time();
        let shortcut = Shortcut::from_input(input);
        if let Some(shortcut) = shortcut
            && shortcut.needs_window()
        {
            return self.run_shortcut(shortcut);
        }
        let presses_start = self.overlay.hud.start_button.handle_input(input, &mut self.pacer);
        let result = if presses_start || shortcut == Some(Shortcut::Step(1)) {
            self.overlay.progress.next_step(&mut self.session)
        } else {
            self.session.input(input)
        };
        if self.overlay.after_input(&self.session, result) {
            self.pacer.draw_now();
        }
    }

    /// Lays out the interface, and then has the GPU draw the scene with the interface on top.
    fn draw_frame(&mut self) -> Result<()> {
        let size = self.begin_frame()?;
        let Some(gpu) = self.display.prepare(&self.window, size, &mut self.pacer)? else {
            return Ok(());
        };
        let interface = self.overlay.lay_out(&self.window.winit, &mut self.session, gpu);
        let frame = Frame {
            size,
            scene: self.session.scene(),
            camera_view: self.session.view_params(),
            interface: &interface,
            textures: self.overlay.textures(),
        };
        if let Some(encoding_time) = self.display.present(&frame, &mut self.pacer) {
            self.end_frame(
                size,
                interface.shapes.repaint_delay,
                interface.layout_time + encoding_time,
            );
        }
        Ok(())
    }

    /// Updates everything that changes without input. Returns the window's size in physical pixels.
    fn begin_frame(&mut self) -> Result<UVec2> {
        self.pacer.clear_overdue();
        self.advance_time();
        let size = self.window.winit.inner_size();
        let size = UVec2::new(size.width, size.height);
        self.session.input(Input::Resize(self.to_logical(size)))?;
        self.overlay.hud.loading = self.scenes.load_progress();
        self.overlay.update_screens(&self.session);
        Ok(size)
    }

    /// Schedules the next frame: at once if the camera is moving, or else after `repaint_delay`.
    fn end_frame(&mut self, size: UVec2, repaint_delay: Duration, work_time: Duration) {
        let is_moving = self.session.needs_frame() || self.stats.is_benchmark();
        let is_idle = !is_moving && !repaint_delay.is_zero();
        if is_idle {
            self.pacer.draw_after(repaint_delay);
        } else {
            self.pacer.draw_now();
        }
        self.wants_to_quit |= self.stats.count_frame();
        if self.stats.is_tracing() {
            let mut description = self.overlay.describe(&self.session);
            description["size"] = self.to_logical(size).to_array().into();
            description["srgb_surface"] = self.display.is_srgb().into();
            self.stats.trace(description, is_idle, work_time);
        }
        window::update_page(|| self.overlay.page_state(&self.session, self.display.backend_name()));
    }

    fn to_logical(&self, physical_size: UVec2) -> DVec2 {
        physical_size.as_dvec2() / self.window.winit.scale_factor()
    }

    /// Advances the controller to the current time.
    ///
    /// This runs before every input as well as every frame. Otherwise the idle time before an input
    /// would count towards the animation that the input starts.
    fn advance_time(&mut self) {
        let now = Instant::now();
        self.session.wait((now - self.clock).as_secs_f64());
        self.clock = now;
    }

    fn run_shortcut(&mut self, shortcut: Shortcut) {
        match shortcut {
            Shortcut::Help => self.overlay.hud.shows_help = !self.overlay.hud.shows_help,
            Shortcut::Inspector => self.overlay.toggle_inspector(&mut self.session),
            Shortcut::Close => {
                let has_closed_something = self.overlay.close_something(&mut self.session);
                self.wants_to_quit |= !has_closed_something && window::CAN_QUIT;
            }
            Shortcut::SaveScene => {
                self.overlay.hud.messages.report_save(save::scene(&self.session))
            }
            Shortcut::SavePicture => {
                let size = self.session.window_size() * self.window.winit.scale_factor();
                let size = size.round().as_uvec2().max(UVec2::ONE);
                self.display.start_picture(self.session.scene(), self.session.view_params(), size);
                self.save_finished_picture();
            }
            // The session handles these itself.
            Shortcut::Lesson(_) | Shortcut::Step(_) => {}
        }
        self.pacer.draw_now();
    }

    fn save_finished_picture(&mut self) {
        if let Some(picture) = self.display.take_picture() {
            let result = picture.and_then(|picture| save::picture(&self.session, &picture));
            self.overlay.hud.messages.report_save(result);
            self.pacer.draw_now();
        }
    }

    pub fn handle_request(&mut self, request: Request) {
        match request {
            // `poll` runs after every event, and does the actual work.
            Request::Wake => return,
            Request::Redraw => {}
            Request::OpenFiles(paths) => {
                for path in paths {
                    self.scenes.add_dropped_file(path);
                }
            }
            Request::Input(input) => self.handle_input(input),
            Request::WidgetEvent(event) => self.overlay.push_widget_event(event),
            Request::Explain(text) => self.overlay.explain(text, &mut self.session),
            Request::ShowError(message) => self.overlay.hud.messages.show_error(&anyhow!(message)),
            Request::DismissMessages => self.overlay.hud.messages.dismiss_all(),
        }
        self.pacer.draw_now();
    }

    /// Checks on background tasks and timers. Returns the time at which to do so again, if any.
    pub fn poll(&mut self, event_loop: &ActiveEventLoop) -> Result<Option<Instant>> {
        let hud = &mut self.overlay.hud;
        for shortcut in self.scenes.poll(&mut self.session, hud, &self.window, &mut self.pacer)? {
            self.run_shortcut(shortcut);
        }
        if let Some(problem) = self.overlay.progress.update(&self.session) {
            self.overlay.hud.messages.show_notice(&problem);
            self.pacer.draw_now();
        }
        self.save_finished_picture();
        self.display.poll(&mut self.pacer)?;
        if self.display.take_window_request() {
            self.replace_window(event_loop)?;
        }
        self.scenes.update_title(&self.window, &self.session, self.display.problem(&self.window));

        self.pacer.request_redraw_if_due();
        if self.pacer.is_overdue() {
            self.display.replace_surface();
            self.draw_frame()?;
            // `draw_frame` may have requested a new redraw event. Do not set a deadline for that
            // event: if it is also missing, the window is hidden and needs no more frames.
            self.pacer.clear_overdue();
        }
        let deadlines = [self.pacer.deadline(), self.scenes.reload_deadline()];
        Ok(deadlines.into_iter().flatten().min())
    }

    /// Replaces the window with a new one, for a device that cannot draw in the old one.
    fn replace_window(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        // End any drag, because the old window will not report the release of the button.
        self.window_event(self.window.winit.id(), &WindowEvent::Focused(false))?;
        self.window = self.scenes.open_window(event_loop)?;
        self.pacer = Pacer::new(&self.window.winit);
        self.pacer.draw_now();
        Ok(())
    }

    pub fn wants_to_quit(&self) -> bool {
        self.wants_to_quit
    }

    /// Returns the adapter if the window is on Wayland and has only just presented its first frame.
    pub fn new_wayland_adapter(&self) -> Option<AdapterId> {
        if window::is_wayland(&self.window.winit) { self.display.new_adapter() } else { None }
    }

    /// Saves the learner's progress, and prints the results that the command line asked for.
    pub fn close(mut self) -> Result<()> {
        self.overlay.progress.finish(&self.session);
        if let Some(times) = self.stats.benchmark_result() {
            log::print(&times.to_string())?;
        }
        self.scenes.finish(&mut self.session)
    }
}
