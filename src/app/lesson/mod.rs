//! Lessons: the definition of a step, its file format, and the state of the step that is open.
//!
//! A lesson is a scene file with a list of *steps*. A step is one page of the lesson. It has text,
//! and can have a figure, sliders and a task for the learner.
//!
//! [`Step`] describes a step as it was loaded from the file, and never changes. [`StepState`] holds
//! everything that changes while the learner works on a step. Nothing here uses egui or a GPU.
//! `docs/lesson-file.md` describes the file format.

pub mod article;
pub mod course;
pub mod feedback;
pub mod figure;
pub mod file;
mod glossary;
mod limits;
mod mistake;
mod names;
mod progress;
pub mod progress_file;
pub mod prose;
mod quantity;
mod slider;
pub mod slider_text;
mod state;
mod step;
mod switch;
pub mod task;
#[cfg(test)]
pub mod tests;
mod typed_number;

pub use glossary::{Glossary, Term};
pub use mistake::{Mistake, camera_matrices};
pub use progress::{CourseProgress, ProgressLog, ProgressUpdate};
pub use quantity::{Edit, Quantity};
pub use slider::{STAGE, Slider, SliderRange, SliderTarget};
pub use state::{StepState, TaskKind};
pub use step::{Markers, PictureSize, Space, Step, TracedPoint};
pub use switch::Switch;
pub use typed_number::{MAX_TYPED_LENGTH, parse_typed_number};
