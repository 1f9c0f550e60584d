//! Orbit controls, which convert the user's input into a camera.
//!
//! Start with [`Controller`].
//!
//! # Guarantees
//!
//! The following guarantees hold for every combination of preset, projection, up axis, limits,
//! smoothing, inertia and input device. Each guarantee is checked by property tests.
//!
//! 1. **The world has one up direction (the world up).** The floor (the minimum height of the eye),
//!    the angle limits, ground panning and the named views all use
//!    [`Pose::real_up`](crate::camera::Pose::real_up). The world up changes only when the
//!    application provides a camera. A drag in trackball mode can tilt (roll) the camera, but it
//!    does not change the world up. Such a drag ignores the angle limits.
//! 2. **A small input causes a small movement.** Movement is continuous and bounded, even at the
//!    horizon. The result of a drag does not depend on how many events it consists of, unless the
//!    camera slides along the floor or a pan limit. Animations do not jump at a limit, with one
//!    exception. A change of projection is animated as a dolly zoom, in which the eye moves back
//!    while the field of view narrows. If the floor stops the eye, the rest of that change happens
//!    immediately.
//! 3. **Smoothing only delays the camera.** The camera follows the same path, and ends at the same
//!    view, as it would without smoothing.
//! 4. **All devices behave alike.** A finger, a wheel and a trackpad cause the same movements as a
//!    mouse drag. Lifting the fingers after a pinch does not start inertia, and momentum scrolling
//!    (the scroll events that continue after the fingers leave a trackpad) does not interrupt an
//!    animation.
//! 5. **The controller uses only the input that is meant for it,** and [`Controller::wants`]
//!    reports whether an input would be used. No key enables a movement that the application has
//!    locked (disabled). Pressing a toggle key twice changes nothing. If the event that ends a
//!    gesture is lost, the next gesture still works.
//! 6. **The order of calls and idle time do not matter.** If you ask to fit a box into the view
//!    before the window's size is known, the box is fitted to the real viewport later. Time in
//!    which nothing moves is not counted as part of the next movement. Limits have the same effect
//!    after changing to the other projection and back. Every gesture emits [`Event::Start`], even
//!    if the camera is already moving.
//! 7. **Animations finish.** Every animation emits one `Start` and one [`Event::End`], even if the
//!    camera already shows the requested view, or if the animation replaces another animation. An
//!    animation reaches its view on time, even during auto-rotation or while the limits change. If
//!    a different view is requested during an animation, the camera keeps its velocity. Only a new
//!    gesture or the application can stop an animation. Moving the pointer by a few pixels while a
//!    button or a finger is down does not stop it.

// How to read the source
//
// An input passes through these parts. `controller.rs` connects them, so start there.
//
// | Part             | Converts                          | Owns                                   |
// |------------------|-----------------------------------|----------------------------------------|
// | `adapters/`      | winit and egui events to `Input`  | The cursor and the modifier keys       |
// | `input/`         | `Input` to `Gesture`              | The bindings, held buttons and fingers |
// | `manipulator/`   | `Gesture` to `CameraMove`         | The scene point that a gesture acts on |
// | `rig/`           | `CameraMove` and time to `Camera` | Cameras, settings, animations, inertia |
//
// `moves/` has the formulas for orbiting, panning and zooming, which the rig (the part that owns
// and moves the camera) applies.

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
