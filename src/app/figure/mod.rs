//! What a lesson and the inspector both draw.

pub mod depth;
mod drawings;
pub mod editor;
pub mod formulas;
mod framing;
pub mod matrix;
mod morph;
pub mod numbers;
mod observer;
mod pen;
mod picture;
pub mod side;
pub mod style;
mod subject;
#[cfg(test)]
mod tests;
mod trace;
mod views;
mod volume;
pub mod widgets;

pub use subject::Subject;
pub use views::Views;
