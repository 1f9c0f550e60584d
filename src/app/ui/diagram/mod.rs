//! A step's figure on screen. It is framed once, is true to scale, and moves only if the learner
//! turns or zooms it.

mod frame;
mod grid;
mod marks;
mod view;

pub use frame::Extent;
pub use grid::multiples;
pub use marks::{Canvas, overlay};
pub use view::Diagram;
