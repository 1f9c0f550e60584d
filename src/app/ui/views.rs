//! The two off-screen views that the renderer draws for the lesson page or the inspector.

use egui::Vec2;

use crate::render::ViewParams;

/// Holds one value for each of the two views.
#[derive(Clone, Copy, Default)]
pub struct Views<T> {
    /// The scene as the camera sees it.
    pub picture: T,
    /// The scene as seen by a second camera, from outside.
    pub outside: T,
}

/// The size in points and the rendering parameters of each view, or `None` if it is not visible.
pub type ViewsToDraw = Views<Option<(Vec2, ViewParams)>>;
