//! Connects egui to the renderer. The window, exported figures and the site all draw through this
//! module.
//!
//! A frame is made in two stages. The layout runs the widgets and produces an [`Interface`], without
//! using the GPU. A [`Painter`] then draws that interface.

mod interface;
mod painter;
mod texture_log;

pub use interface::{Interface, Shapes, new_context};
pub use painter::Painter;
pub use texture_log::TextureLog;
