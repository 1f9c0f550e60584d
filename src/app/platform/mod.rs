//! Everything that depends on the operating system.

pub mod files;
mod native;

pub use native::{clipboard, fonts, monitor, panics, visibility, window};
