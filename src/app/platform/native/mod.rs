//! The desktop version of the platform layer.

pub mod clipboard;
pub mod fonts;
pub mod monitor;
pub mod panics;
pub mod visibility;
pub mod window;
