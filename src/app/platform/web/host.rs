//! The connection to the web page.

use std::cell::OnceCell;

use js_sys::Promise;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};
use wgpu::web_sys::HtmlCanvasElement;

#[wasm_bindgen]
extern "C" {
    /// The services of the page. `web/canvas-host.js` and `web/host.js` implement and document
    /// the methods. The page of a lesson has only those that its figure needs.
    #[derive(Clone)]
    pub type Host;

    #[wasm_bindgen(method, js_name = replaceCanvas)]
    pub(super) fn replace_canvas(this: &Host) -> HtmlCanvasElement;

    #[wasm_bindgen(method, js_name = watchWebGlContext)]
    pub(super) fn watch_webgl_context(this: &Host);

    #[wasm_bindgen(method, js_name = isContextLost)]
    pub(super) fn is_context_lost(this: &Host) -> bool;

    #[wasm_bindgen(method, js_name = setTitle)]
    pub(super) fn set_title(this: &Host, title: &str, problem: Option<&str>);

    #[wasm_bindgen(method)]
    pub(super) fn update(this: &Host, state_json: &str);

    #[wasm_bindgen(method, js_name = moveFocus)]
    pub(super) fn move_focus(this: &Host, is_backwards: bool);

    #[wasm_bindgen(method, js_name = userAgent)]
    pub(super) fn user_agent(this: &Host) -> String;

    #[wasm_bindgen(method)]
    pub(super) fn log(this: &Host, line: &str);

    #[wasm_bindgen(method)]
    pub(super) fn fail(this: &Host, message: &str);

    #[wasm_bindgen(method)]
    pub(super) fn crash(this: &Host, message: &str);

    #[wasm_bindgen(method)]
    pub(super) fn download(this: &Host, name: &str, bytes: &[u8]);

    #[wasm_bindgen(method, js_name = copyText)]
    pub(super) fn copy_text(this: &Host, text: &str);

    #[wasm_bindgen(method, js_name = openLink)]
    pub(super) fn open_link(this: &Host, address: &str) -> bool;

    #[wasm_bindgen(method, catch, js_name = readStorage)]
    pub(super) fn read_storage(this: &Host, key: &str) -> Result<Option<String>, JsValue>;

    #[wasm_bindgen(method, catch, js_name = writeStorage)]
    pub(super) fn write_storage(this: &Host, key: &str, text: &str) -> Result<(), JsValue>;

    #[wasm_bindgen(method)]
    pub(super) fn sleep(this: &Host, milliseconds: f64) -> Promise;
}

/// The settings that the browser version reads from the page's URL. The desktop version reads the
/// same settings from the environment variables `WGPU_BACKEND` and `ORBITLENS_TRACE`.
#[derive(Clone)]
pub struct Settings {
    /// The only backend to use, written as a value of `WGPU_BACKEND`: "webgpu" or "gl". `None`
    /// allows both backends.
    pub backend: Option<&'static str>,
    /// Whether to log a description of each frame.
    pub is_tracing: bool,
}

thread_local! {
    static PAGE: OnceCell<(Host, Settings)> = const { OnceCell::new() };
}

/// Connects the platform layer to the page. Call this once, before anything else in `platform`.
pub fn connect(host: Host, settings: Settings) {
    PAGE.with(|page| {
        page.get_or_init(|| (host, settings));
    });
    // A panic cannot be caught in WebAssembly, so the page has to restart the application.
    std::panic::set_hook(Box::new(|info| get().crash(&info.to_string())));
}

pub(super) fn get() -> Host {
    page().0
}

pub(super) fn settings() -> Settings {
    page().1
}

fn page() -> (Host, Settings) {
    PAGE.with(|page| page.get().expect("`connect` is called first").clone())
}
