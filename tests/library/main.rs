//! Tests of the library through its public API. They need neither a GPU nor a display.

#![allow(clippy::unwrap_used)]

mod animation;
mod bindings;
mod camera_properties;
#[cfg(feature = "egui")]
mod egui_adapter;
#[cfg(feature = "egui")]
mod egui_containers;
mod events;
mod fit;
mod guarantees;
mod inertia_and_smoothing;
mod input_properties;
mod limits;
mod matrices;
mod orbit;
mod pan;
mod placing;
mod projection_switch;
mod recover;
mod released_behaviour;
#[cfg(feature = "serde")]
mod serialization;
mod split_views;
mod support;
mod surface_anchor;
mod touch;
#[cfg(feature = "winit")]
mod winit_adapter;
mod zoom;
