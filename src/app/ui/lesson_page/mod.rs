//! A lesson's page: where one is in the course, the step's words and controls, and its figure.

mod column;
mod contents;
mod context;
mod controls;
mod figure_panel;
mod navigation;
mod page;
mod quiz;
#[cfg(test)]
mod tests;
mod text_fit;
mod trial;
mod working_row;

pub use page::Page;
