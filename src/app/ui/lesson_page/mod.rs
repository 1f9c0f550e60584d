//! The lesson page: navigation, the step's text and controls on the left, and its figure on the right.
//!
//! The page keeps only layout state. Everything that the learner changes is in the session's
//! [`StepState`](crate::lesson::StepState).

mod column;
mod contents;
mod context;
mod controls;
mod figure_panel;
mod navigation;
mod page;
mod quiz;
mod text_fit;
mod working_row;

pub use page::Page;
