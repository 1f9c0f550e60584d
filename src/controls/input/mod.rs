//! Recognises gestures in the user's input.
//!
//! This module works only with pixels and seconds, and it has no access to a camera. It handles
//! each input in two steps:
//!
//! 1. `recognizer/classify.rs` decides what the input means, without changing any state. The result
//!    is an `Intent`. `Controller::wants` and `Controller::handle` both use this step, so they
//!    always agree on whether an input is used.
//! 2. `recognizer/mod.rs` updates the recogniser's state according to the `Intent`, and returns a
//!    [`Gesture`].

mod bindings;
mod clicks;
mod contact;
mod gesture;
mod pointer_drag;
mod recognizer;
mod scroll_stream;
mod types;
mod velocity;

pub use bindings::Bindings;
pub(super) use bindings::DEFAULT_DRAGS;
pub(super) use gesture::{DragStep, Fling, Gesture};
#[cfg(feature = "egui")]
pub(super) use pointer_drag::PIXELS_PER_NOTCH;
pub(super) use recognizer::Recognizer;
#[cfg(any(feature = "winit", feature = "egui"))]
pub(super) use recognizer::wheel_delta;
pub(super) use recognizer::{Context, MAX_PIXELS};
#[cfg(feature = "egui")]
pub(super) use scroll_stream::MAX_SCROLL_GAP_SECONDS;
pub use types::{Button, Input, Key, Modifiers, Scroll, TouchPhase};
