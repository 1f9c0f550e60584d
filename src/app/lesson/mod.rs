//! A lesson's page: one step's picture and figure, its numbers, and its text with its controls.

mod controls;
mod page;
mod quiz;

pub use page::Page;
