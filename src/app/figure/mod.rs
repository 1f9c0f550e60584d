//! What a lesson and the inspector both draw.

pub mod depth;
mod formulas;
mod framing;
mod gizmos;
pub mod matrices;
mod morph;
pub mod numbers;
pub mod observer;
mod pen;
pub mod picture;
pub mod side;
pub mod style;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod widgets;
