//! Orbit controls: input in, a camera out.
//!
//! ```text
//! Input -> gesture -> move (orbit, pan, zoom) -> limits -> motion -> Camera
//! ```
//!
//! Start at [`Controller`]. It knows no scene and reads no clock: the host passes in time, and the
//! point under the pointer if it has one.

mod bindings;
mod claims;
mod commands;
mod controller;
mod dolly_zoom;
#[cfg(feature = "egui")]
mod egui_events;
#[cfg(feature = "egui")]
mod egui_input;
mod events;
mod fence;
mod fit;
mod gesture;
mod glide;
mod ground;
mod inertia;
mod input;
mod limits;
mod modes;
mod motion;
mod moves;
mod picking;
mod placing;
mod presets;
mod scroll;
mod settings;
mod state;
#[cfg(feature = "serde")]
mod stored;
mod stream;
mod touch;
mod visit;
#[cfg(feature = "winit")]
mod winit_input;
#[cfg(feature = "winit")]
mod winit_keys;
mod zoom;

// `std::time::Instant::now()` panics in a browser.
#[cfg(all(feature = "winit", not(all(target_family = "wasm", target_os = "unknown"))))]
use std::time::Instant;
#[cfg(all(feature = "winit", target_family = "wasm", target_os = "unknown"))]
use web_time::Instant;

pub use bindings::{Action, Bindings, Drag, NamedView};
pub use controller::Controller;
#[cfg(feature = "egui")]
pub use egui_input::EguiInput;
pub use events::Event;
pub use input::{Button, Input, Key, Modifiers, Scroll, TouchPhase};
pub use limits::Limits;
pub use presets::Preset;
pub use settings::{Axes, PanMode, RotateMode, Settings};
#[cfg(feature = "winit")]
pub use winit_input::WinitInput;
