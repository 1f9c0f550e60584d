//! The user interface: the lesson page, the inspector, and the widgets that they share.

pub mod backend;
mod diagram;
pub mod editor;
pub mod figure;
pub mod inspector;
pub mod lesson_page;
pub mod outside;
mod palette;
mod picture;
mod slider;
pub mod style;
mod trace;
pub mod typeset;
mod views;
pub mod widgets;

pub use palette::{Palette, Theme};
pub use picture::PictureView;
pub use views::{VIEW_TEXTURES, ViewsToDraw};
