//! Copies text to the system clipboard.
//!
//! A page can read the clipboard only in a `paste` event. `web/keyboard.js` forwards that event,
//! and the `copy` and `cut` events.

use egui::{Event, OutputCommand};
use winit::window::Window;

use super::host;

pub struct Clipboard;

impl Clipboard {
    pub fn new(_window: &Window, egui_state: &mut egui_winit::State) -> Self {
        // The browser turns the shortcuts into events, so egui must not react to them as well.
        egui_state.set_clipboard_shortcuts(false);
        Self
    }

    /// Does nothing, because a paste event from the page already contains its text.
    pub fn handle_paste(&mut self, _events: &mut [Event], _first_new: usize) {}

    /// Executes the commands that copy text, and removes them from `commands`.
    pub fn handle_copy(&mut self, commands: &mut Vec<OutputCommand>) {
        commands.retain(|command| {
            let OutputCommand::CopyText(text) = command else { return true };
            host::get().copy_text(text);
            false
        });
    }
}
