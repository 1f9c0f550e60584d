//! The lesson page, which shows one step of a lesson.
//!
//! A *step* is one page of a lesson. The window has a navigation bar at the top, the step's text
//! and controls on the left, and the step's figure (a 2D or 3D diagram) on the right.
//!
//! The page stores only the state of its widgets, such as the scroll position. Everything that
//! affects the camera or the learner's task is in the session's
//! [`StepState`](crate::lesson::StepState).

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
mod question;
mod task;
mod text_fit;
mod visit;
mod working_row;

pub use page::Page;
