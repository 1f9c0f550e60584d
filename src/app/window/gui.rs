//! The window's events into egui, and a frame's shapes out. `painter.rs` has the GPU's part.

use std::sync::Arc;
use std::time::Duration;

use egui::TextureId;
use egui::epaint::ImageDelta;
use orbitlens::controls;
use winit::event::WindowEvent;
use winit::keyboard::Key;
use winit::keyboard::NamedKey::{Enter, Escape, Tab};
use winit::window::Window;

use crate::platform::clipboard::Clipboard;
use crate::platform::fonts;

/// Every GPU takes a texture of this size.
const MAX_TEXTURE_SIDE: usize = 2048;

pub struct Gui {
    context: egui::Context,
    state: egui_winit::State,
    clipboard: Clipboard,
    /// All that makes up today's textures. egui sends each part once, and a new device needs it again.
    uploads: Vec<(TextureId, ImageDelta)>,
    focus_may_move: bool,
}

/// One frame of the interface, ready to paint.
pub struct GuiFrame {
    pub jobs: Vec<egui::ClippedPrimitive>,
    pub pixels_per_point: f32,
    pub uploads: Vec<(TextureId, ImageDelta)>,
    /// Once it is painted.
    pub to_free: Vec<TextureId>,
    /// How long the interface can wait for another frame.
    pub pause: Duration,
}

impl Gui {
    pub fn new(window: &Window) -> Self {
        let context = egui::Context::default();
        crate::ui::style::set_style(&context);
        crate::ui::typeset::add_fonts(&context);
        context.add_font_provider(Arc::new(fonts::system_font));
        let mut state = egui_winit::State::new(
            context.clone(),
            egui::ViewportId::ROOT,
            window,
            Some(window.scale_factor() as f32),
            None,
            Some(MAX_TEXTURE_SIDE),
        );
        let clipboard = Clipboard::new(window, &mut state);
        Self { context, state, clipboard, uploads: Vec::new(), focus_may_move: false }
    }

    pub fn uploads(&self) -> &[(TextureId, ImageDelta)] {
        &self.uploads
    }

    /// Returns whether to draw again. Unless `interactive`, egui hears only of the window itself,
    /// so that a pointer moving over the plain demo costs no frame.
    pub fn window_event(
        &mut self,
        window: &Window,
        event: &WindowEvent,
        interactive: bool,
    ) -> bool {
        let of_window = matches!(
            event,
            WindowEvent::ScaleFactorChanged { .. }
                | WindowEvent::Focused(_)
                | WindowEvent::ModifiersChanged(_)
        );
        let queued = self.state.egui_input().events.len();
        if !interactive && !of_window {
            // The glue sets no cursor and takes no click until it knows where the pointer is.
            if let WindowEvent::CursorMoved { .. } | WindowEvent::CursorLeft { .. } = event {
                let _ = self.state.on_window_event(window, event);
                self.state.egui_input_mut().events.truncate(queued);
            }
            return false;
        }
        self.focus_may_move |= match event {
            WindowEvent::MouseInput { .. } | WindowEvent::Touch(_) => true,
            WindowEvent::KeyboardInput { event, .. } => {
                matches!(event.logical_key, Key::Named(Enter | Tab | Escape))
            }
            _ => false,
        };
        let repaint = self.state.on_window_event(window, event).repaint;
        self.clipboard.paste(&mut self.state.egui_input_mut().events, queued);
        repaint && interactive
    }

    pub fn focus_may_move(&self) -> bool {
        self.focus_may_move
    }

    /// A field that is typed in and an open menu take every key. Any other widget that has the
    /// focus takes those that one would try on a slider.
    pub fn takes(&self, key: controls::Key) -> bool {
        use controls::Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Character, End, Home};
        let slides = matches!(
            key,
            ArrowDown | ArrowLeft | ArrowRight | ArrowUp | Home | End | Character('0'..='9')
        );
        self.context.text_edit_focused()
            || self.context.any_popup_open()
            || (slides && self.context.egui_wants_keyboard_input())
    }

    pub fn lay_out(&mut self, window: &Window, show: impl FnMut(&mut egui::Ui)) -> GuiFrame {
        self.focus_may_move = false;
        let mut output = self.context.run_ui(self.state.take_egui_input(window), show);
        self.clipboard.copy(&mut output.platform_output.commands);
        self.state.handle_platform_output(window, output.platform_output);
        let changes = output.textures_delta.set.drain();
        let root = output.viewport_output.get(&egui::ViewportId::ROOT);
        let layout = GuiFrame {
            jobs: self.context.tessellate(output.shapes, output.pixels_per_point),
            pixels_per_point: output.pixels_per_point,
            uploads: changes
                .flat_map(|(id, deltas)| deltas.into_iter().map(move |delta| (id, delta)))
                .collect(),
            to_free: output.textures_delta.free.drain().collect(),
            pause: root.map_or(Duration::MAX, |root| root.repaint_delay),
        };
        self.remember_uploads(&layout);
        layout
    }

    fn remember_uploads(&mut self, layout: &GuiFrame) {
        for (id, delta) in &layout.uploads {
            if delta.is_whole() {
                self.uploads.retain(|(earlier, _)| earlier != id);
            }
            self.uploads.push((*id, delta.clone()));
        }
        self.uploads.retain(|(id, _)| !layout.to_free.contains(id));
    }
}
