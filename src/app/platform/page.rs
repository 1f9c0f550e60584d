//! The information that the application sends to the web page around its canvas.

use serde::Serialize;

/// The state after a frame. `PageState` in `web/host.js` has the same fields.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PageState {
    /// The graphics API in use: "WebGPU" or "WebGL2".
    pub backend: &'static str,
    pub error: Option<String>,
    pub notice: Option<String>,
    /// Whether the canvas shows widgets that the Tab key can move between.
    pub has_widgets: bool,
    /// Whether a text field in the canvas has the keyboard focus.
    pub is_typing: bool,
    pub is_inspector_open: bool,
    /// The built-in lesson that is open, or `None` if the user's own file is open.
    pub lesson: Option<LessonState>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct LessonState {
    pub name: String,
    /// The number of the open step, counting from 1.
    pub step: Option<usize>,
    /// A replay that restores the current view, in case the page has to restart the application.
    pub restoring_replay: String,
}
