//! Draws a step's figure.
//!
//! The view of a figure is chosen once, so that the figure fits wherever its sliders take it. After
//! that, the view changes only if the learner rotates or zooms it.

mod flat_grid;
mod framing;
mod marks;
mod outline;
#[cfg(test)]
mod tests;
mod view;

pub use framing::Extent;
pub use marks::{Canvas, paint_overlay};
pub use view::{Diagram, Interaction, hints};
