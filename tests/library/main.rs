//! The library, through its public API alone. Nothing here needs a GPU or a display.

#![allow(clippy::unwrap_used)]

mod controller;
#[cfg(feature = "egui")]
mod egui_input;
#[cfg(feature = "egui")]
mod features_meet;
mod field_cases;
mod hosts;
mod matrices;
mod motion;
mod promises;
mod random_cameras;
mod random_input;
mod recover;
mod released_behaviour;
#[cfg(feature = "egui")]
mod screen;
#[cfg(feature = "serde")]
mod stored;
mod support;
#[cfg(feature = "winit")]
mod winit_input;
