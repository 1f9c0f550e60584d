//! Loads and saves scene files.

mod read;
mod save;
mod source;

#[cfg(test)]
pub use read::parse;
pub use read::parse_view;
pub use save::{camera_text, controls_text, with_view};
pub use source::Source;
