//! What a lesson and the inspector both draw.

pub mod depth;
pub mod editor;
mod formulas;
mod framing;
mod gizmos;
pub mod matrices;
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
pub mod widgets;

pub use subject::Subject;
pub use views::Views;
