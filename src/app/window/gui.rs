//! Connects egui to the window: passes events in, and returns the shapes of each frame.
//!
//! Nothing here uses the GPU. `ui/backend/painter.rs` draws the shapes.

use egui::{Id, Rect, Sense, Ui, Vec2};
use orbitlens::controls::Key;
use winit::event::WindowEvent;
use winit::keyboard::{Key as WinitKey, NamedKey};
use winit::window::Window;

use crate::platform::clipboard::Clipboard;
use crate::platform::window;
use crate::ui::backend::{self, Shapes, TextureLog};

/// The maximum width and height of the font atlas. Every GPU supports textures of this size.
const MAX_TEXTURE_SIDE: usize = 2048;
/// The smallest factor by which the interface is scaled. Text is unreadable at a smaller factor.
const MIN_ZOOM: f32 = 0.5;

pub struct Gui {
    context: egui::Context,
    state: egui_winit::State,
    clipboard: Clipboard,
    textures: TextureLog,
    /// Whether an event since the last layout may move the keyboard focus to another widget.
    focus_may_move: bool,
    /// The direction of the user's latest action, if that was a press of the Tab key.
    latest_tab: Option<TabDirection>,
}

#[derive(Clone, Copy, PartialEq)]
enum TabDirection {
    Forwards,
    Backwards,
}

impl Gui {
    pub fn new(window: &Window) -> Self {
        let context = backend::new_context();
        let mut state = egui_winit::State::new(
            context.clone(),
            egui::ViewportId::ROOT,
            window,
            Some(window.scale_factor() as f32),
            None,
            Some(MAX_TEXTURE_SIDE),
        );
        Self {
            clipboard: Clipboard::new(window, &mut state),
            context,
            state,
            textures: TextureLog::default(),
            focus_may_move: false,
            latest_tab: None,
        }
    }

    pub fn textures(&self) -> &TextureLog {
        &self.textures
    }

    /// Passes an event to egui, and returns whether a new frame is needed.
    ///
    /// Unless the window `has_widgets`, egui receives no input. Moving the pointer over the plain
    /// scene therefore causes no frames.
    pub fn window_event(
        &mut self,
        window: &Window,
        event: &WindowEvent,
        has_widgets: bool,
    ) -> bool {
        let is_window_state = matches!(
            event,
            WindowEvent::ScaleFactorChanged { .. }
                | WindowEvent::Focused(_)
                | WindowEvent::ModifiersChanged(_)
        );
        let queued_count = self.state.egui_input().events.len();
        if !has_widgets && !is_window_state {
            // `egui-winit` must know the pointer's position before it sets a cursor or accepts a click.
            if let WindowEvent::CursorMoved { .. } | WindowEvent::CursorLeft { .. } = event {
                let _ = self.state.on_window_event(window, event);
                self.state.egui_input_mut().events.truncate(queued_count);
            }
            return false;
        }
        self.focus_may_move |= can_move_focus(event);
        let response = self.state.on_window_event(window, event);
        self.clipboard.handle_paste(&mut self.state.egui_input_mut().events, queued_count);
        response.repaint && has_widgets
    }

    /// Queues an event that did not come from winit.
    pub fn push_event(&mut self, event: egui::Event) {
        self.state.egui_input_mut().events.push(event);
    }

    pub fn focus_may_move(&self) -> bool {
        self.focus_may_move
    }

    pub fn is_typing(&self) -> bool {
        self.context.text_edit_focused()
    }

    /// Returns whether a widget uses this key, so that the controller must not receive it.
    ///
    /// A text field and an open menu use every key. Any other focused widget uses the keys that can
    /// move a slider.
    pub fn consumes(&self, key: Key) -> bool {
        let is_slider_key = matches!(
            key,
            Key::ArrowDown
                | Key::ArrowLeft
                | Key::ArrowRight
                | Key::ArrowUp
                | Key::Home
                | Key::End
                | Key::Character('0'..='9')
        );
        self.is_typing()
            || self.context.any_popup_open()
            || (is_slider_key && self.context.egui_wants_keyboard_input())
    }

    /// Scales the interface down, if necessary, so that at least `size` points fit in the window.
    pub fn zoom_to_fit(&self, window: &Window, size: Vec2) {
        let available = window.inner_size().to_logical::<f32>(window.scale_factor());
        let fit = (Vec2::new(available.width, available.height) / size).min_elem();
        self.context.set_zoom_factor(fit.clamp(MIN_ZOOM, 1.0));
    }

    /// Runs `show` with the queued input, and returns the shapes that it has painted.
    pub fn lay_out(&mut self, window: &Window, mut show: impl FnMut(&mut Ui)) -> Shapes {
        self.focus_may_move = false;
        let input = self.state.take_egui_input(window);
        self.update_latest_tab(&input.events);
        let mut output = self.context.run_ui(input, |ui| {
            show(ui);
            if window::IS_IN_PAGE {
                add_focus_exit(ui, self.latest_tab);
            }
        });
        self.clipboard.handle_copy(&mut output.platform_output.commands);
        self.state.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        Shapes::from_output(&self.context, output, &mut self.textures)
    }

    fn update_latest_tab(&mut self, events: &[egui::Event]) {
        for event in events {
            self.latest_tab = match event {
                egui::Event::Key { key: egui::Key::Tab, pressed: true, modifiers, .. } => {
                    Some(if modifiers.shift {
                        TabDirection::Backwards
                    } else {
                        TabDirection::Forwards
                    })
                }
                egui::Event::Key { pressed: true, .. } | egui::Event::PointerButton { .. } => None,
                _ => continue,
            };
        }
    }
}

fn can_move_focus(event: &WindowEvent) -> bool {
    match event {
        WindowEvent::MouseInput { .. } | WindowEvent::Touch(_) => true,
        WindowEvent::KeyboardInput { event, .. } => matches!(
            event.logical_key,
            WinitKey::Named(NamedKey::Enter | NamedKey::Tab | NamedKey::Escape)
        ),
        _ => false,
    }
}

/// Adds an invisible last widget, which passes the keyboard focus on to the surrounding web page.
///
/// egui's Tab order is a cycle, which would trap the focus in the canvas. This widget lies between
/// the last visible widget and the first, so Tab and Shift+Tab both reach it instead of wrapping.
fn add_focus_exit(ui: &Ui, latest_tab: Option<TabDirection>) {
    let exit = ui.interact(Rect::ZERO, Id::unique("focus exit"), Sense::focusable_noninteractive());
    if exit.has_focus() {
        exit.surrender_focus();
        // The arrow keys can also move the focus here, and they should not leave the canvas.
        if let Some(direction) = latest_tab {
            window::move_focus_to_page(direction == TabDirection::Backwards);
        }
    }
}
