//! What a lesson and the inspector draw with.

pub mod diagram;
pub mod editor;
pub mod inspector;
pub mod lesson_page;
pub mod outside;
mod picture;
pub mod slider;
pub mod style;
pub mod trace;
pub mod typeset;
mod views;
pub mod widgets;

pub use picture::PictureView;
pub use views::{Shots, Views};
