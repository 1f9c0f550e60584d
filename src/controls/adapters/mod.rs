//! Converts the events of winit and egui to [`Input`](super::Input).

#[cfg(feature = "egui")]
mod egui_events;
#[cfg(feature = "egui")]
mod egui_input;
#[cfg(feature = "egui")]
mod egui_widget;
#[cfg(feature = "winit")]
mod winit_input;
#[cfg(feature = "winit")]
mod winit_keys;

#[cfg(feature = "egui")]
pub use egui_input::EguiInput;
#[cfg(feature = "egui")]
pub(super) use egui_widget::widget_viewport;
#[cfg(feature = "winit")]
pub use winit_input::WinitInput;
