//! The two off-screen views that the renderer draws for the lesson page or the inspector.

use egui::{TextureId, Vec2};

use crate::render::ViewParams;

/// The ids by which widgets refer to the two views. The textures are drawn after the layout.
pub const VIEW_TEXTURES: Views<TextureId> =
    Views { picture: TextureId::User(0), outside: TextureId::User(1) };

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
