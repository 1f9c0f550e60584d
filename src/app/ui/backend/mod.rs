//! Connects egui to the renderer. The window, exported figures and the site all draw through this.

mod painter;
mod texture_log;

pub use painter::Painter;
pub use texture_log::TextureLog;
