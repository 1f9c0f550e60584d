//! Orbit controls and camera maths for Rust graphics programs.
//!
//! The library works with any window system and any renderer. It has adapters for winit and egui,
//! and its default matrices are for wgpu.
//!
//! ```
//! use orbitlens::camera::Camera;
//! use orbitlens::controls::{Controller, Input, Scroll};
//! use orbitlens::glam::dvec2;
//!
//! let mut controller = Controller::new(Camera::look_at([3.0, 2.0, 5.0], [0.0; 3])?);
//!
//! // For each event:
//! controller.handle(Input::Resize(dvec2(800.0, 600.0)));
//! controller.handle(Input::Wheel { scroll: Scroll::Notches(1.0), position: None });
//!
//! // For each frame:
//! controller.update(1.0 / 60.0);
//! let uniform: [[f32; 4]; 4] = controller.projection_view_array();
//! # Ok::<(), orbitlens::camera::CameraError>(())
//! ```
//!
//! Most applications need only these five types:
//!
//! | Type | Purpose |
//! |---|---|
//! | [`Controller`](controls::Controller) | Converts input and elapsed time into a camera. Start here |
//! | [`Camera`](camera::Camera) | Provides the matrices, and rays for picking |
//! | [`Input`](controls::Input) | One input event. The winit and egui adapters create these for you |
//! | [`Settings`](controls::Settings) | The controller's modes, speeds and smoothing |
//! | [`Limits`](controls::Limits) | Limits on the camera's position and zoom |
//!
//! The [`controls`] module lists the controller's guarantees, and the [`camera`] module explains
//! the coordinate spaces. The file `docs/library.md` in the package is a guide to common tasks.
//!
//! # Features
//!
//! With `default-features = false`, the library depends only on [`glam`].
//!
//! - `winit` adds `Controller::handle_window_event`.
//! - `egui` adds `Controller::handle_response`.
//! - `serde` adds serialisation of cameras, settings, limits and bindings.
//! - `app` is on by default. It builds the `orbitlens` application. Users of the library do not
//!   need this feature.

#![warn(clippy::missing_errors_doc, clippy::return_self_not_must_use)]

pub mod camera;
mod compatibility;
pub mod controls;

pub use glam;

/// Compiles and runs the examples of the library guide as doctests.
#[cfg(all(doctest, feature = "app"))]
#[doc = include_str!("../docs/library.md")]
struct Manual;
