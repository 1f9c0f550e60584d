//! What a lesson and the inspector draw with.

pub mod diagram;
pub mod editor;
mod labels;
pub mod parts;
pub mod pen;
mod picture;
pub mod slider;
pub mod style;
pub mod trace;
pub mod typeset;
mod views;
pub mod widgets;

pub use picture::PictureView;
pub use views::{Shots, Views};
