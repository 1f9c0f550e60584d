//! Text to and from the system's clipboard. egui's glue does this on Wayland. Anywhere else it
//! would bring an image library into every first build, for pictures that nobody pastes here.

use egui::{Event, OutputCommand};
use winit::window::Window;

use super::window::is_wayland;

pub struct Clipboard(Option<arboard::Clipboard>);

impl Clipboard {
    pub fn new(window: &Window, glue: &mut egui_winit::State) -> Self {
        let system = if is_wayland(window) { None } else { arboard::Clipboard::new().ok() };
        if system.is_some() {
            // The glue reports a paste only while its own clipboard holds something.
            glue.set_clipboard_text(" ".into());
        }
        Self(system)
    }

    /// Puts the system's text into the paste that these new events ask for, if any.
    pub fn paste(&mut self, events: &mut Vec<Event>, first_new: usize) {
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
                let selection = arboard::GetExtLinux::clipboard(system.get(), SELECTION).text();
                events.extend(selection.map(|text| Event::MiddleClickPaste { pos, text }));
            }
            _ => {}
        }
    }

    /// Carries out the commands that copy text, and leaves the others.
    pub fn copy(&mut self, commands: &mut Vec<OutputCommand>) {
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

/// On X11, selecting text copies it here, and the middle button pastes it.
#[cfg(all(unix, not(target_vendor = "apple")))]
const SELECTION: arboard::LinuxClipboardKind = arboard::LinuxClipboardKind::Primary;
