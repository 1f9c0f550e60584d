//! A lesson's page: where one is in the course, the step's words and controls, and its figure.

mod bar;
mod column;
mod contents;
mod controls;
mod exhibit;
mod moment;
mod page;
mod quiz;
mod row;
#[cfg(test)]
mod tests;
mod trial;
mod type_scale;

pub use page::Page;
