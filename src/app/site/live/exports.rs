//! The functions that the scripts in `web/site/` call.
//!
//! A function that returns a `String` returns an [`Update`] as JSON, unless its documentation says
//! otherwise. Positions are fractions of the figure's size.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use egui::{Modifiers, PointerButton, TouchPhase};
use js_sys::Uint8Array;
use serde::Deserialize;
use serde_json::json;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::drawing::{self, Shared};
use super::figure::{self, LiveFigure};
use super::reader::{Progress, Reader, Update};
use super::visit::Action;
use crate::lesson::{CourseProgress, progress_file};
use crate::platform::log;
use crate::platform::web::{self, Host, Settings};
use crate::site::RUNTIME_VERSION;
use crate::site::bundle::Bundle;
use crate::ui::Theme;
use crate::window::{Request, RequestSender};

/// The files of a lesson, which the page has downloaded.
#[wasm_bindgen]
pub struct LessonFiles(Bundle);

#[wasm_bindgen]
impl LessonFiles {
    /// `version` is the version of the WebAssembly module that the page was written for.
    #[wasm_bindgen(constructor)]
    pub fn new(version: &str, main_file: String) -> Result<Self, JsError> {
        if version != RUNTIME_VERSION {
            return Err(JsError::new("the site has been updated"));
        }
        Ok(Self(Bundle { main_file, ..Bundle::default() }))
    }

    pub fn add(&mut self, name: String, contents: &Uint8Array) {
        self.0.files.insert(name, contents.to_vec().into());
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    /// The key under which the reader's progress in this lesson is stored.
    lesson_key: String,
    is_built_in: bool,
    /// Whether the page shows only the lesson's scene, without its steps.
    is_demo: bool,
    /// The number of elements in the page that have a `data-part` attribute.
    part_count: usize,
    uses_only_webgl: bool,
    is_tracing: bool,
}

/// The lesson of a page, with its interactive figure.
#[wasm_bindgen]
pub struct LiveLesson {
    shared: Rc<RefCell<Shared>>,
    sender: Arc<RequestSender>,
}

#[wasm_bindgen]
impl LiveLesson {
    /// Loads the lesson. `options_json` holds the [`Options`].
    #[wasm_bindgen(constructor)]
    pub fn new(host: Host, files: LessonFiles, options_json: &str) -> Result<Self, JsError> {
        let Options { lesson_key, is_built_in, is_demo, part_count, uses_only_webgl, is_tracing } =
            serde_json::from_str(options_json)?;
        web::connect(host, Settings { backend: uses_only_webgl.then_some("gl"), is_tracing });
        let (stored, writer, problem) = match progress_file::open() {
            Ok((stored, writer)) => (stored, Some(writer), None),
            Err(error) => (CourseProgress::default(), None, Some(error)),
        };
        let progress = Progress { lesson_key, is_built_in, stored, writer, problem };
        let reader = Reader::new(&files.0, is_demo, progress)
            .map_err(|error| JsError::new(&format!("{error:#}")))?;
        if reader.part_count() != part_count {
            return Err(JsError::new("the page and its runtime are from different versions"));
        }
        let shared = Rc::new(RefCell::new(Shared { reader, figure: LiveFigure::new() }));
        Ok(Self { shared, sender: Arc::default() })
    }

    /// Returns the HTML changes, as JSON, that enable the controls and show the stored progress.
    pub fn activate(&self) -> String {
        self.change(Reader::update_all_steps)
    }

    /// Opens a GPU device, and draws the figure from now on.
    #[wasm_bindgen(js_name = startDrawing)]
    pub fn start_drawing(&self) {
        if let Err(error) = drawing::start(self.shared.clone(), self.sender.clone()) {
            log::fatal(&error);
        }
    }

    /// Makes the figure show the step with this number.
    pub fn show(&self, step: usize) -> String {
        self.change(|reader| reader.show(step))
    }

    /// Sets the figure's theme, its layout width in egui points, and its width in physical pixels.
    #[wasm_bindgen(js_name = setAppearance)]
    pub fn set_appearance(&self, width: f32, pixel_width: f32, is_dark: bool) {
        let figure = &mut self.shared.borrow_mut().figure;
        figure.width = width.max(1.0);
        figure.expected_pixel_width = pixel_width;
        figure.theme = if is_dark { Theme::Dark } else { Theme::Light };
        self.sender.send(Request::Redraw);
    }

    /// Wakes the event loop so that it checks whether the GPU device has been lost. The page calls
    /// this when the WebGL2 context is lost, for example.
    pub fn wake(&self) {
        self.sender.send(Request::Wake);
    }

    // The following functions handle the HTML controls in the text of a step.

    pub fn slide(&self, step: usize, index: usize, position: f64) -> String {
        self.perform(step, Action::Slide { index, position })
    }

    pub fn nudge(&self, step: usize, index: usize, notches: i32) -> String {
        self.perform(step, Action::Nudge { index, notches })
    }

    #[wasm_bindgen(js_name = typeValue)]
    pub fn type_value(&self, step: usize, index: usize, text: String) -> String {
        self.perform(step, Action::TypeValue { index, text })
    }

    #[wasm_bindgen(js_name = setSwitch)]
    pub fn set_switch(&self, step: usize, index: usize, is_on: bool) -> String {
        self.perform(step, Action::SetSwitch { index, is_on })
    }

    pub fn choose(&self, step: usize, index: usize) -> String {
        self.perform(step, Action::Choose { index })
    }

    pub fn answer(&self, step: usize, text: String) -> String {
        self.perform(step, Action::Answer { text })
    }

    pub fn reset(&self, step: usize) -> String {
        self.perform(step, Action::Reset)
    }

    /// Records whether a mouse button or a finger is down anywhere in the page.
    #[wasm_bindgen(js_name = setPointerDown)]
    pub fn set_pointer_down(&self, is_down: bool) -> String {
        to_json(&self.shared.borrow_mut().reader.set_pointer_down(is_down))
    }

    // The following functions handle input to the figure.

    #[wasm_bindgen(js_name = movePointer)]
    pub fn move_pointer(&self, x: f32, y: f32) {
        self.push_event(x, y, egui::Event::PointerMoved);
    }

    /// Presses or releases a mouse button. `number` is the DOM's `MouseEvent.button`. `held_keys`
    /// has the DOM's names of the modifier keys that are held.
    #[wasm_bindgen(js_name = setButton)]
    pub fn set_button(&self, x: f32, y: f32, number: u8, pressed: bool, held_keys: Vec<String>) {
        let button = match number {
            0 => PointerButton::Primary,
            1 => PointerButton::Middle,
            _ => PointerButton::Secondary,
        };
        let is_held = |name: &str| held_keys.iter().any(|key| key == name);
        let modifiers = Modifiers {
            alt: is_held("Alt"),
            ctrl: is_held("Control"),
            shift: is_held("Shift"),
            mac_cmd: is_held("Meta"),
            ..Modifiers::NONE
        };
        self.push_event(x, y, |pos| egui::Event::PointerButton { pos, button, pressed, modifiers });
    }

    /// Reports one finger of a gesture. `phase` is "start", "move" or "end".
    pub fn touch(&self, x: f32, y: f32, finger: u32, phase: &str) {
        let phase = match phase {
            "start" => TouchPhase::Start,
            "move" => TouchPhase::Move,
            _ => TouchPhase::End,
        };
        let id = egui::TouchId(finger.into());
        let device_id = egui::TouchDeviceId(0);
        self.push_event(x, y, |pos| egui::Event::Touch { device_id, id, phase, pos, force: None });
    }

    /// Zooms in by `notches` steps of a mouse wheel.
    pub fn zoom(&self, x: f32, y: f32, notches: f32) {
        self.move_pointer(x, y);
        self.push_event(x, y, |_| egui::Event::MouseWheel {
            unit: egui::MouseWheelUnit::Line,
            delta: egui::vec2(0.0, notches),
            phase: TouchPhase::Move,
            modifiers: Modifiers::NONE,
            source: egui::MouseWheelSource::Wheel,
        });
    }

    /// Moves the camera or the figure when a key is pressed. Returns whether the key was handled.
    #[wasm_bindgen(js_name = pressKey)]
    pub fn press_key(&self, is_for_camera: bool, key: &str, has_shift: bool) -> bool {
        let reader = &mut self.shared.borrow_mut().reader;
        reader.advance_time();
        self.sender.send(Request::Redraw);
        reader
            .shown_visit()
            .is_some_and(|visit| figure::press_key(visit, is_for_camera, key, has_shift))
    }

    /// Returns the stored progress in the lesson `lesson_key` as JSON. That lesson does not have to
    /// be the lesson of this page. `ProgressSummary` in `web/site/progress.js` lists the fields.
    #[wasm_bindgen(js_name = summarizeProgress)]
    pub fn summarize_progress(&self, lesson_key: &str, step_ids: Vec<String>) -> String {
        let stored = progress_file::open().map(|(stored, _)| stored).unwrap_or_default();
        let last_id = stored.last_step_id(lesson_key);
        let last_index = step_ids.iter().position(|id| Some(id.as_str()) == last_id);
        let summary = json!({
            "solvedCount": step_ids.iter().filter(|id| stored.has_solved(lesson_key, id)).count(),
            "lastStep": last_index.map(|index| index + 1),
            "isLastLesson": stored.last_lesson() == Some(lesson_key),
        });
        summary.to_string()
    }
}

impl LiveLesson {
    fn perform(&self, step: usize, action: Action) -> String {
        self.change(|reader| reader.perform(step, action))
    }

    fn change(&self, change: impl FnOnce(&mut Reader) -> Update) -> String {
        let update = change(&mut self.shared.borrow_mut().reader);
        self.sender.send(Request::Redraw);
        to_json(&update)
    }

    fn push_event(&self, x: f32, y: f32, event_at: impl FnOnce(egui::Pos2) -> egui::Event) {
        self.shared.borrow_mut().figure.push_event(x, y, event_at);
        self.sender.send(Request::Redraw);
    }
}

fn to_json(update: &Update) -> String {
    serde_json::to_string(update).unwrap_or_default()
}
