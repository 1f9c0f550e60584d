//! Lessons: the definition of a step, its file format, and the state of the step that is open.
//!
//! [`Step`] is the unchanging description that a file loads to. [`StepState`] holds everything that
//! changes while the learner works on a step. Nothing here uses egui or a GPU.

pub mod course;
pub mod figure;
pub mod file;
mod limits;
mod mistake;
mod names;
pub mod prose;
mod quantity;
mod slider;
mod state;
mod step;
mod switch;
#[cfg(test)]
pub mod tests;

pub use mistake::{Mistake, Quiz, camera_matrices};
pub use quantity::{Edit, Quantity};
pub use slider::{STAGE, STAGES, Slider, SliderRange, SliderTarget};
pub use state::{StepState, TaskKind};
pub use step::{Markers, PictureSize, Space, Step, Task, TracedPoint};
pub use switch::Switch;
