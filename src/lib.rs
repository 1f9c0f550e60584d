//! Orbit controls and camera maths for winit + wgpu programs, or any others.
//!
//! - [`controls`] turns input into camera moves: orbit, trackball, pan, zoom, touch, limits and
//!   animation. Start at [`controls::Controller`].
//! - [`camera`] holds the maths: view and projection matrices in four conventions, rays, frustums.
//!   Start at [`camera::Camera`].
//!
//! # Features
//!
//! With `default-features = false` the library depends on [`glam`] alone.
//!
//! - `winit` adds `Controller::handle_window_event`.
//! - `egui` adds `Controller::handle_response`.
//! - `serde` lets a program store a camera, settings, limits and bindings.
//! - `app`, the default, builds the `orbitlens` application, which a library user does not need.

#![warn(clippy::return_self_not_must_use)]

pub mod camera;
pub mod controls;

pub use glam;

/// The manual's snippets are compiled with the tests.
#[cfg(all(doctest, feature = "app"))]
#[doc = include_str!("../docs/library.md")]
struct Manual;
