//! All that lies over the picture or takes its place: text, help, a lesson's page and the inspector.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use orbitlens::controls::{Input, Key, Settings};
use serde_json::{Value, json};
use winit::event::WindowEvent;
use winit::window::Window;

use super::Options;
use super::gui::Gui;
use super::hud::Hud;
use super::pacer::Pacer;
use super::painter::Painter;
use super::progress::ProgressTracker;
use super::screens::Screens;
use crate::platform::monitor;
use crate::render::Renderer;
use crate::report::CameraReport;
use crate::session::{Event, Session};
use crate::ui::style::BACKDROP;

pub struct Overlay {
    gui: Gui,
    /// Made for each new device, at its first frame.
    painter: Option<Painter>,
    window: Arc<Window>,
    pub hud: Hud,
    pub progress: ProgressTracker,
    screens: Option<Screens>,
    inspector_open: bool,
    /// The modes that the status line shows, and whether the cursor shows a grab.
    shown: (Settings, bool),
    /// The processor's time for the last frame.
    work: Duration,
}

impl Overlay {
    pub fn new(window: &Arc<Window>, options: &Options) -> Self {
        Self {
            gui: Gui::new(window),
            painter: None,
            window: window.clone(),
            // Plain `orbitlens` starts on the bare picture.
            hud: Hud { show_note: options.startup.scene.is_some(), ..Hud::default() },
            progress: ProgressTracker::new(options),
            screens: None,
            inspector_open: options.inspector,
            shown: Default::default(),
            work: Duration::ZERO,
        }
    }

    /// Opens a lesson's page or the inspector if one is wanted now, and closes it if not.
    pub fn choose_screen(&mut self, session: &Session) {
        let wanted = self.inspector_open || session.step_state().is_some();
        self.screens = wanted.then(|| self.screens.take().unwrap_or_default());
    }

    pub fn shows_bare_picture(&self) -> bool {
        self.screens.is_none()
    }

    /// Whose key this is may depend on a click or an Enter that no frame has seen yet.
    pub fn needs_frame_before(&self, input: Option<Input>) -> bool {
        matches!(input, Some(Input::Key { .. })) && self.gui.focus_may_move()
    }

    /// Shows the event to the interface, and returns the input if it is left for the controller.
    /// While a screen is open, the pointer reaches the controller through its picture.
    pub fn filter_input(
        &mut self,
        event: &WindowEvent,
        input: Option<Input>,
        pacer: &mut Pacer,
    ) -> Option<Input> {
        let open = self.screens.is_some();
        let is_taken = open && matches!(input, Some(Input::Key { key, .. }) if self.gui.takes(key));
        if self.gui.window_event(&self.window, event, open) {
            pacer.now();
        }
        input.filter(|input| match input {
            Input::Key { key: Key::PageUp | Key::PageDown | Key::Function(_), .. } => true,
            Input::Key { .. } => !is_taken,
            Input::Resize(_) | Input::Blur => true,
            _ => !open,
        })
    }

    /// Takes what came of an input, and returns whether to draw again.
    pub fn after_input(&mut self, session: &Session, outcome: Result<bool>) -> bool {
        self.choose_screen(session);
        let now = (*session.controller().settings(), session.controller().is_dragging());
        let changed = std::mem::replace(&mut self.shown, now) != now;
        outcome.map_err(|error| self.hud.messages.report(Err(error))).unwrap_or(true) || changed
    }

    pub fn toggle_inspector(&mut self, session: &mut Session) {
        // The picture is about to move under any drag.
        let _ = session.input(Input::Blur);
        self.inspector_open ^= true;
        self.choose_screen(session);
    }

    /// Closes what is on top. Returns false if nothing is open.
    pub fn close_something(&mut self, session: &mut Session) -> bool {
        if self.hud.close_something()
            || self.screens.as_mut().is_some_and(|screens| screens.page.close_something())
        {
            return true;
        }
        if self.inspector_open {
            self.toggle_inspector(session);
        } else if session.step_state().is_some() {
            self.hud.messages.report(session.apply(Event::Step { number: None }));
        } else {
            return false;
        }
        true
    }

    /// Direct3D 12 makes no new device while anything of the lost one is held.
    pub fn release_device(&mut self) {
        self.painter = None;
    }

    /// Lays itself out and paints on `target`. Returns how long it can wait for another frame.
    pub fn draw(
        &mut self,
        renderer: &mut Renderer,
        target: &wgpu::TextureView,
        session: &mut Session,
    ) -> Duration {
        let began = Instant::now();
        let new_painter = || Painter::new(renderer.gpu(), target.texture().format(), &self.gui);
        let painter = self.painter.get_or_insert_with(new_painter);
        let textures = self.screens.is_some().then(|| painter.view_textures());
        let mut toggles_inspector = false;
        self.hud.start_button.can_continue = self.progress.can_continue(session);
        let layout = self.gui.lay_out(&self.window, |ui| {
            if let Some((screens, textures)) = self.screens.as_mut().zip(textures) {
                screens.picture.textures = textures;
                screens.picture.reversed_z_has_no_effect = !renderer.gpu().gains_by_reversed_z();
                toggles_inspector |=
                    screens.show(ui, session, &mut self.progress.log, self.inspector_open);
            }
            self.hud.show(ui, session, self.screens.is_none(), renderer.gpu());
        });
        let shots = self.screens.as_ref().map(|screens| screens.views_to_draw(session));
        let mut commands =
            painter.draw_views(renderer, session.scene(), &layout, shots.unwrap_or_default());
        commands.push(painter.paint(renderer.gpu(), target, &layout, shots.map(|_| BACKDROP)));
        self.work = began.elapsed();
        renderer.gpu().queue.submit(commands);
        if toggles_inspector {
            self.toggle_inspector(session);
            return Duration::ZERO;
        }
        layout.pause
    }

    /// For the frame trace.
    pub fn describe(&self, session: &Session, is_srgb: bool) -> Value {
        json!({
            "message": self.hud.messages.text(),
            "help": self.hud.help,
            "start_button": self.hud.start_button.rect.map(|rect| <[f32; 2]>::from(rect.center())),
            "start_label": self.hud.start_button.label(session),
            "loading": self.hud.loading.as_ref().map(|(text, _)| text),
            "work_ms": self.work.as_secs_f64() * 1e3,
            "inspector": self.screens.as_ref().map(|screens| screens.describe(session)),
            "size": monitor::logical_size(&self.window).to_array(),
            "srgb_surface": is_srgb,
            "scene": Some(&session.document().title).filter(|title| !title.is_empty()),
            "step": session.step_index().map(|index| index + 1),
            "camera": CameraReport::new(session.camera()),
        })
    }
}
