//! The two views that the renderer draws for a lesson's page or the inspector.

use egui::Vec2;

use crate::render::Shot;

/// One `T` for each view.
#[derive(Clone, Copy, Default)]
pub struct Views<T> {
    /// What the camera sees.
    pub picture: T,
    /// The scene as an observer of that camera sees it.
    pub outside: T,
}

/// What each view is taken with, and its size in points, if it is shown.
pub type Shots = Views<Option<(Vec2, Shot)>>;
