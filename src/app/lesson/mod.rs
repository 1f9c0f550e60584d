//! Lessons: steps, tasks, figures and their file format.

pub mod course;
pub mod figure;
pub mod file;
pub mod names;
pub mod prose;
pub mod slider;
pub mod step;
