//! The library, through its public API alone. Nothing here needs a GPU or a display.

#![allow(clippy::unwrap_used)]

mod controller;
mod field_cases;
mod matrices;
mod motion;
mod random_cameras;
mod random_input;
mod support;
#[cfg(feature = "winit")]
mod winit_input;
