//! Copies text to and from the system clipboard.
//!
//! On Wayland, `egui-winit` handles the clipboard. On other systems, this module uses `arboard`
//! directly. The `clipboard` feature of `egui-winit` is not used, because it depends on an image
//! library, which would make compiling slower.

use egui::{Event, OutputCommand};
use winit::window::Window;

use super::window::is_wayland;

/// The system clipboard, or `None` if it is unavailable or `egui-winit` handles it.
pub struct Clipboard(Option<arboard::Clipboard>);

impl Clipboard {
    pub fn new(window: &Window, egui_state: &mut egui_winit::State) -> Self {
        let system = if is_wayland(window) { None } else { arboard::Clipboard::new().ok() };
        if system.is_some() {
            // `egui-winit` creates a paste event only if its internal clipboard is not empty.
            egui_state.set_clipboard_text(" ".into());
        }
        Self(system)
    }

    /// If the last event in `events[first_new..]` requests a paste, reads the system clipboard and
    /// puts its text in a paste event.
    pub fn handle_paste(&mut self, events: &mut Vec<Event>, first_new: usize) {
        let Some(system) = &mut self.0 else { return };
        match events[first_new..].last_mut() {
            Some(Event::Paste(text)) => match system.get_text() {
                Ok(pasted) => *text = pasted.replace("\r\n", "\n"),
                Err(_) => events.truncate(first_new),
            },
            #[cfg(all(unix, not(target_vendor = "apple")))]
            Some(&mut Event::PointerButton {
                button: egui::PointerButton::Middle,
                pressed: true,
                pos,
                ..
            }) => {
                if let Ok(text) = arboard::GetExtLinux::clipboard(system.get(), SELECTION).text() {
                    events.push(Event::MiddleClickPaste { pos, text });
                }
            }
            _ => {}
        }
    }

    /// Executes the commands that copy text, and removes them from `commands`.
    pub fn handle_copy(&mut self, commands: &mut Vec<OutputCommand>) {
        let Some(system) = &mut self.0 else { return };
        commands.retain(|command| {
            let _ = match command {
                OutputCommand::CopyText(text) => system.set_text(text),
                #[cfg(all(unix, not(target_vendor = "apple")))]
                OutputCommand::TextSelectionSettled(text) => {
                    arboard::SetExtLinux::clipboard(system.set(), SELECTION).text(text)
                }
                _ => return true,
            };
            false
        });
    }
}

/// On X11, selected text is copied to this second clipboard, and the middle button pastes it.
#[cfg(all(unix, not(target_vendor = "apple")))]
const SELECTION: arboard::LinuxClipboardKind = arboard::LinuxClipboardKind::Primary;
