//! What a lesson and the inspector draw with.

pub mod depth;
pub mod diagram;
pub mod editor;
pub mod formulas;
mod labels;
pub mod matrix;
pub mod parts;
pub mod pen;
mod picture;
pub mod slider;
pub mod style;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod typeset;
pub mod volume;
pub mod widgets;

pub use picture::PictureView;
