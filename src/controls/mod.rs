//! Orbit controls: input in, a camera out.
//!
//! ```text
//! Input -> gesture -> step (orbit, pan, zoom) -> limits -> motion -> Camera
//! ```
//!
//! Start at [`Controller`]. It knows no scene and reads no clock: the host passes in time, and the
//! point under the pointer if it has one.

mod bindings;
mod commands;
mod controller;
mod events;
mod gesture;
mod inertia;
mod input;
mod limits;
mod motion;
mod pointer;
mod settings;
mod steps;
#[cfg(feature = "winit")]
mod winit_input;
#[cfg(feature = "winit")]
mod winit_keys;

pub use bindings::{Action, Bindings, Drag, NamedView};
pub use controller::Controller;
pub use events::Event;
pub use input::{Button, Input, Key, Modifiers, Scroll, TouchPhase};
pub use limits::Limits;
pub use settings::{Axes, PanMode, RotateMode, Settings};
#[cfg(feature = "winit")]
pub use winit_input::WinitInput;
