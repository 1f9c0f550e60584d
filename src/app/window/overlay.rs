//! The user interface: the text over the scene, the lesson page and the inspector.

use std::time::Duration;

use anyhow::Result;
use egui::{Vec2, vec2};
use orbitlens::controls::{Input, Key, Settings};
use serde_json::{Value, json};
use winit::event::WindowEvent;
use winit::window::Window;

use super::Options;
use super::gui::Gui;
use super::hud::Hud;
use super::pacer::Pacer;
use super::progress::ProgressTracker;
use super::screens::Screens;
use crate::gpu::Gpu;
use crate::platform::page::{LessonState, PageState};
use crate::platform::{Instant, window};
use crate::report::CameraReport;
use crate::session::{Event, Session};
use crate::ui::backend::{Interface, TextureLog};

const MIN_LESSON_PAGE_SIZE: Vec2 = vec2(680.0, 480.0);
const MIN_HELP_SIZE: Vec2 = vec2(640.0, 460.0);

pub struct Overlay {
    gui: Gui,
    pub hud: Hud,
    pub progress: ProgressTracker,
    /// The lesson page and the inspector. This is `None` while the scene fills the window.
    screens: Option<Screens>,
    is_inspector_open: bool,
    controller_status: ControllerStatus,
}

/// The state of the controller that is visible even if the camera does not move.
#[derive(Default, PartialEq)]
struct ControllerStatus {
    /// The status line shows some of these.
    settings: Settings,
    /// This selects the shape of the cursor.
    is_dragging: bool,
}

impl Overlay {
    pub fn new(window: &Window, options: &Options) -> Self {
        Self {
            gui: Gui::new(window),
            // The note is hidden if no scene was named, so that the program starts by showing only
            // the default scene of four triangles.
            hud: Hud { shows_note: options.startup.scene.is_some(), ..Hud::default() },
            progress: ProgressTracker::new(options),
            screens: None,
            is_inspector_open: options.inspector,
            controller_status: ControllerStatus::default(),
        }
    }

    /// Creates the screens if a step or the inspector is open, and drops them otherwise.
    pub fn update_screens(&mut self, session: &Session) {
        if self.is_inspector_open || session.step_state().is_some() {
            self.screens.get_or_insert_default();
        } else {
            self.screens = None;
        }
    }

    /// Returns whether a frame must be drawn before `input` can be routed.
    ///
    /// A key belongs to the focused widget, and egui moves the focus only during a layout.
    pub fn needs_frame_before(&self, input: Option<Input>) -> bool {
        matches!(input, Some(Input::Key { .. })) && self.gui.focus_may_move()
    }

    /// Passes an event to the widgets, and returns its `input` if the controller should get it too.
    ///
    /// While a screen is open, pointer input reaches the controller through the picture widget instead.
    pub fn filter_input(
        &mut self,
        event: &WindowEvent,
        input: Option<Input>,
        pacer: &mut Pacer,
    ) -> Option<Input> {
        let has_widgets = self.screens.is_some();
        let is_for_controller = match input {
            Some(Input::Key { key: Key::PageUp | Key::PageDown | Key::Function(_), .. }) => true,
            Some(Input::Key { key, .. }) => !(has_widgets && self.gui.consumes(key)),
            Some(Input::Resize(_) | Input::Blur) => true,
            _ => !has_widgets,
        };
        if self.gui.window_event(pacer.window(), event, has_widgets) {
            pacer.draw_now();
        }
        if is_for_controller { input } else { None }
    }

    pub fn push_widget_event(&mut self, event: egui::Event) {
        self.gui.push_event(event);
    }

    /// Takes the result of [`Session::input`], and returns whether a new frame is needed.
    pub fn after_input(&mut self, session: &Session, result: Result<bool>) -> bool {
        self.update_screens(session);
        let status = ControllerStatus {
            settings: *session.controller().settings(),
            is_dragging: session.controller().is_dragging(),
        };
        let has_status_changed = status != self.controller_status;
        self.controller_status = status;
        match result {
            Ok(needs_frame) => needs_frame || has_status_changed,
            Err(error) => {
                self.hud.messages.show_error(&error);
                true
            }
        }
    }

    pub fn toggle_inspector(&mut self, session: &mut Session) {
        // End any drag, because the picture is about to move to another part of the window.
        let _ = session.input(Input::Blur);
        self.is_inspector_open = !self.is_inspector_open;
        self.update_screens(session);
    }

    /// Opens the inspector, and explains the camera in `text`.
    pub fn explain(&mut self, text: String, session: &mut Session) {
        if !self.is_inspector_open {
            self.toggle_inspector(session);
        }
        self.screens.get_or_insert_default().inspector.explain(text);
    }

    /// Closes the topmost thing that is open. Returns false if nothing is open.
    pub fn close_something(&mut self, session: &mut Session) -> bool {
        if self.hud.close_something()
            || self.screens.as_mut().is_some_and(|screens| screens.page.close_something())
        {
            return true;
        }
        if self.is_inspector_open {
            self.toggle_inspector(session);
        } else if session.step_state().is_some() {
            self.hud.messages.report(session.apply(Event::Step { number: None }));
        } else {
            return false;
        }
        true
    }

    /// Runs the widgets for one frame, which may change the session. Nothing is drawn here: `gpu`
    /// only provides the adapter's name and whether reversed Z improves its depth precision.
    pub fn lay_out(&mut self, window: &Window, session: &mut Session, gpu: &Gpu) -> Interface {
        let started = Instant::now();
        // Only the browser version scales the interface down to fit, because it may run on a phone.
        // In the desktop version, the user can enlarge the window instead.
        if window::IS_IN_PAGE {
            self.gui.zoom_to_fit(window, self.required_size());
        }
        let mut toggles_inspector = false;
        self.hud.start_button.can_continue = self.progress.can_continue(session);
        let mut shapes = self.gui.lay_out(window, |ui| {
            if let Some(screens) = &mut self.screens {
                screens.picture.reversed_z_has_no_effect = !gpu.benefits_from_reversed_z();
                toggles_inspector |=
                    screens.show(ui, session, &mut self.progress.log, self.is_inspector_open);
            }
            self.hud.show(ui, session, self.screens.is_none(), &gpu.id);
        });
        let views = self.screens.as_ref().map(|screens| screens.views_to_draw(session));
        if toggles_inspector {
            self.toggle_inspector(session);
            shapes.repaint_delay = Duration::ZERO;
        }
        Interface { shapes, views, layout_time: started.elapsed() }
    }

    /// Returns the smallest size, in points, at which everything that is open can be laid out.
    fn required_size(&self) -> Vec2 {
        if self.screens.is_some() && !self.is_inspector_open {
            MIN_LESSON_PAGE_SIZE
        } else if self.hud.shows_help {
            MIN_HELP_SIZE
        } else {
            Vec2::ONE
        }
    }

    pub fn textures(&self) -> &TextureLog {
        self.gui.textures()
    }

    pub fn page_state(&self, session: &Session, backend: &'static str) -> PageState {
        PageState {
            backend,
            error: self.hud.messages.error().map(str::to_owned),
            notice: self.hud.messages.notice().map(str::to_owned),
            has_widgets: self.screens.is_some(),
            is_typing: self.gui.is_typing(),
            is_inspector_open: self.is_inspector_open,
            lesson: session.source().is_built_in().then(|| LessonState {
                name: session.source().name(),
                step: session.step_index().map(|index| index + 1),
                restoring_replay: session.restoring_replay(),
            }),
        }
    }

    /// Describes the interface and the camera for the `ORBITLENS_TRACE` log, which tests read.
    pub fn describe(&self, session: &Session) -> Value {
        let title = &session.document().title;
        json!({
            "message": self.hud.messages.combined_text(),
            "help": self.hud.shows_help,
            "start_button": self.hud.start_button.rect.map(|rect| <[f32; 2]>::from(rect.center())),
            "start_label": self.hud.start_button.label(session),
            "loading": self.hud.loading.as_ref().map(|loading| &loading.text),
            "inspector": self.screens.as_ref().map(|screens| screens.describe(session)),
            "scene": if title.is_empty() { None } else { Some(title) },
            "step": session.step_index().map(|index| index + 1),
            "camera": CameraReport::new(session.camera()),
        })
    }
}
