//! Orbit controls, which convert the user's input into a camera.
//!
//! Start with [`Controller`].
//!
//! # Guarantees
//!
//! These hold for every combination of preset, projection, up axis, limits, smoothing, inertia and
//! input device. Each is checked by property tests.
//!
//! 1. **There is one world up.** The floor, the angle limits, ground panning and the named views
//!    all use [`Pose::real_up`](crate::camera::Pose::real_up). Only a camera that the application
//!    provides can change it. A trackball tilts only the camera, and its drags ignore the angle
//!    limits.
//! 2. **A small input causes a small movement.** Movement is continuous and bounded, even at the
//!    horizon. The result of a drag does not depend on how many events it consists of, unless it
//!    slides along a floor or a pan limit. Animations do not jump at a limit, except that a floor
//!    behind the eye shortens the dolly zoom of a projection switch.
//! 3. **Smoothing only delays the camera.** The camera follows the same path, and ends at the same
//!    view, as it would without smoothing.
//! 4. **All devices behave alike.** A finger, a wheel and a trackpad cause the same movements as a
//!    mouse drag. Lifting the fingers after a pinch does not start inertia, and a trackpad's
//!    momentum does not interrupt an animation.
//! 5. **The controller uses only its own input,** and [`Controller::wants`] reports which input
//!    that is. No key removes a lock that the application has set. Pressing a toggle key twice
//!    changes nothing. If the end of a gesture is lost, the next gesture still works.
//! 6. **The order of calls and idle time do not matter.** A fit that is requested before the
//!    window's size is known fits the real viewport. A pause does not count toward the next
//!    movement. Limits mean the same after switching the projection and back. Every gesture emits
//!    [`Event::Start`], even if the camera is already moving.
//! 7. **Animations finish.** Every animation emits one `Start` and one [`Event::End`], even if it
//!    has nowhere to go or replaces another. It reaches its view on time, even during auto-rotation
//!    or while the limits change. If it gets a new destination, it keeps its velocity. Only a new
//!    gesture or the application can stop it, and a held pointer that slips by a few pixels does not.

// How to read the source
//
// An input passes through these parts. `controller.rs` connects them, so start there.
//
// | Part             | Converts                          | Owns                                     |
// |------------------|-----------------------------------|------------------------------------------|
// | `adapters/`      | winit and egui events to `Input`  | The cursor and the modifier keys         |
// | `input/`         | `Input` to `Gesture`              | The bindings, held buttons and fingers   |
// | `manipulator/`   | `Gesture` to `CameraMove`         | The picked point that a gesture holds    |
// | `rig/`           | `CameraMove` and time to `Camera` | Cameras, settings, animations, inertia   |
//
// `moves/` has the formulas for orbiting, panning and zooming, which the rig applies.

mod action;
#[cfg(any(feature = "winit", feature = "egui"))]
mod adapters;
mod controller;
mod events;
mod input;
mod limits;
mod locks;
mod manipulator;
mod moves;
mod presets;
mod rig;
mod settings;
#[cfg(feature = "serde")]
mod stored;

pub use action::{Action, Drag, NamedView};
#[cfg(feature = "egui")]
pub use adapters::EguiInput;
#[cfg(feature = "winit")]
pub use adapters::WinitInput;
pub use controller::Controller;
pub use events::Event;
pub use input::{Bindings, Button, Input, Key, Modifiers, Scroll, TouchPhase};
pub use limits::Limits;
pub use presets::Preset;
pub use settings::{Axes, PanMode, RotateMode, Settings};
