//! Orbit controls and camera maths for winit + wgpu programs, or any others.
//!
//! A host program needs five types.
//!
//! | Type | Is |
//! |---|---|
//! | [`Controller`](controls::Controller) | Input and time in, a camera out. Start here |
//! | [`Camera`](camera::Camera) | What it starts from and gives back: the matrices, and rays for picking |
//! | [`Input`](controls::Input) | One thing that the user did. With winit or egui, the controller makes these itself |
//! | [`Settings`](controls::Settings) | Its modes, speeds and smoothing |
//! | [`Limits`](controls::Limits) | Where the camera may go |
//!
//! [`controls`] has the promises that the controller keeps, and [`camera`] the maths. The types that
//! show a matrix's working are [set apart](camera#for-teaching) there, and a host needs none of them.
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
mod compatibility;
pub mod controls;

pub use glam;

/// The manual's snippets are compiled with the tests.
#[cfg(all(doctest, feature = "app"))]
#[doc = include_str!("../docs/library.md")]
struct Manual;
