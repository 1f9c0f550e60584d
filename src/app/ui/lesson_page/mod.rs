//! The lesson page: navigation, the step's text and controls on the left, and its figure on the right.
//!
//! The page keeps only the state of its widgets. Everything that affects the camera or a task is in
//! the session's [`StepState`](crate::lesson::StepState).

mod areas;
mod article;
mod column;
mod contents;
mod context;
mod controls;
mod figure_panel;
mod glossary;
mod icons;
mod links;
mod navigation;
mod page;
mod picture_panel;
mod question;
mod task;
mod text_fit;
mod visit;
mod working_row;

pub use page::Page;
