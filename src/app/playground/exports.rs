//! The functions that the scripts in `web/` call.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::UVec2;
use js_sys::Uint8Array;
use orbitlens::controls::{Input, Key, Modifiers};
use wasm_bindgen::prelude::wasm_bindgen;

use super::address::Address;
use crate::platform::web::{self, Host, Settings};
use crate::platform::{Instant, log};
use crate::session::Startup;
use crate::window::{self, Request, RequestSender};

/// The file name given to the replay that restores the view after a restart. The name is a phrase
/// because it appears in messages to the user.
const RESTORING_REPLAY: &str = "the previous view";

/// The running application.
#[wasm_bindgen]
pub struct Playground {
    sender: Arc<RequestSender>,
}

#[wasm_bindgen]
impl Playground {
    /// Starts the application. `query` is the part of the page's address from the `?` onwards, and
    /// `width` and `height` are the size of the canvas in CSS pixels.
    ///
    /// After a restart, `restoring_replay` restores the previous view, and `error` says what happened.
    #[wasm_bindgen(constructor)]
    pub fn new(
        host: Host,
        query: &str,
        width: u32,
        height: u32,
        restoring_replay: Option<String>,
        error: Option<String>,
    ) -> Self {
        let Address { mut options, backend, is_tracing } = Address::parse(query);
        web::connect(host, Settings { backend, is_tracing });
        // Log the adapter and its failures. Only a user who opens the console sees them.
        options.gpu.verbose = true;
        // The lessons' cameras are made for a wide window, and would crop the scene on a phone.
        options.startup.fits_scene = width < height;
        if let Some(replay) = restoring_replay {
            let path = PathBuf::from(RESTORING_REPLAY);
            web::add_file(&path, replay.len() as u64, replay.as_bytes().into());
            options.startup = Startup { replay: Some(path), ..Startup::default() };
            options.initial_error = None;
        }
        options.startup.size = Some(UVec2::new(width, height).max(UVec2::ONE));
        if error.is_some() {
            options.initial_error = error;
        }
        let sender = Arc::new(RequestSender::default());
        if let Err(error) = window::run(options, sender.clone(), Instant::now()) {
            log::fatal(&error);
        }
        Self { sender }
    }

    /// Makes a file available to scenes and models. `size` is its size in bytes. Returns the path
    /// to pass to `openFiles`.
    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&self, path: &str, size: f64, contents: Uint8Array) -> String {
        web::add_file(Path::new(path), size as u64, contents).to_string_lossy().into_owned()
    }

    /// Opens the main file among `paths`, which have been added together.
    #[wasm_bindgen(js_name = openFiles)]
    pub fn open_files(&self, paths: Vec<String>) {
        self.sender.send(Request::OpenFiles(paths.into_iter().map(PathBuf::from).collect()));
    }

    /// Acts as if the user had pressed the key for `character`.
    #[wasm_bindgen(js_name = pressKey)]
    pub fn press_key(&self, character: char, ctrl: bool, shift: bool) {
        let mut modifiers = Modifiers::NONE;
        if ctrl {
            modifiers = modifiers | Modifiers::CTRL;
        }
        if shift {
            modifiers = modifiers | Modifiers::SHIFT;
        }
        let key = Key::Character(character);
        self.sender.send(Request::Input(Input::Key { key, modifiers, repeat: false }));
    }

    /// Opens the inspector, and explains the camera in `text`.
    pub fn explain(&self, text: &str) {
        self.sender.send(Request::Explain(text.replace("\r\n", "\n")));
    }

    /// Pastes `text` into the focused text field.
    pub fn paste(&self, text: &str) {
        self.sender.send(Request::WidgetEvent(egui::Event::Paste(text.replace("\r\n", "\n"))));
    }

    /// Copies the selected text.
    pub fn copy(&self) {
        self.sender.send(Request::WidgetEvent(egui::Event::Copy));
    }

    /// Cuts the selected text.
    pub fn cut(&self) {
        self.sender.send(Request::WidgetEvent(egui::Event::Cut));
    }

    /// Tells the widgets that the device has a touch screen.
    ///
    /// egui lets a finger drag a scroll area only after it has seen a touch. Without this call, the
    /// first swipe would do nothing.
    #[wasm_bindgen(js_name = announceTouchScreen)]
    pub fn announce_touch_screen(&self) {
        self.sender.send(Request::WidgetEvent(egui::Event::Touch {
            device_id: egui::TouchDeviceId(0),
            id: egui::TouchId(0),
            phase: egui::TouchPhase::Cancel,
            pos: egui::Pos2::ZERO,
            force: None,
        }));
    }

    /// Shows an error that happened in the page's own code.
    #[wasm_bindgen(js_name = showError)]
    pub fn show_error(&self, message: String) {
        self.sender.send(Request::ShowError(message));
    }

    /// Removes the error and the notice.
    #[wasm_bindgen(js_name = dismissMessages)]
    pub fn dismiss_messages(&self) {
        self.sender.send(Request::DismissMessages);
    }

    /// Makes the application check its device, for example because the WebGL2 context is lost.
    pub fn wake(&self) {
        self.sender.send(Request::Wake);
    }
}
