//! Orbit controls: input in, a camera out.
//!
//! ```text
//! Input -> gesture -> move (orbit, pan, zoom) -> limits -> goal -> motion -> Camera
//! ```
//!
//! Start at [`Controller`]. It knows no scene and reads no clock: the host passes in time, and the
//! point under the pointer if it has one.
//!
//! # Promises
//!
//! They hold for any mixture of preset, projection, up axis, limits, smoothing, inertia and device.
//! Each ends with the file that keeps it.
//!
//! 1. **There is one real up,** [`Pose::real_up`](crate::camera::Pose::real_up), and only a camera
//!    that the host gives can change it. The floor, the angle limits, ground pan and the named
//!    views use it. A trackball or a rolled view tilts only the picture, and a trackball's drag
//!    is free of the angle limits. (`placing.rs`)
//! 2. **A small input makes a small move.** Travel is continuous and bounded, even at the horizon.
//!    It does not depend on how a drag is cut into events, unless it slides along a floor or a pan
//!    limit. No animation jerks at a limit, but a projection switch is partly a cut where a floor
//!    leaves its dolly zoom no room. (`ground.rs`, `limiter.rs`)
//! 3. **Smoothing only delays.** The camera goes the way that it would have gone. (`glide.rs`)
//! 4. **The device does not matter.** Every device makes the moves that a drag makes. The end of a
//!    pinch is no throw, and a trackpad's momentum is not the user taking over. (`moves.rs`, which
//!    `scroll.rs` and `touch.rs` translate to)
//! 5. **It takes only what is its own,** and [`Controller::wants`] says what that is. No key lifts
//!    a lock of the host's, a toggle pressed twice changes nothing, and a gesture whose end was
//!    missed gives way to the next. (`claims.rs`, `modes.rs`)
//! 6. **Order and idle time do not matter.** An early fit fits the real viewport (`fit.rs`), a rest
//!    is no part of a move (`time.rs`), limits outlast a switch of projection and back
//!    (`projection_history.rs`), and every gesture reports its start (`events.rs`).

// To read the source, start at `controller.rs`, which follows one mouse drag to the camera.
//
// `Controller` has a file for each way in: `controller` (the mouse), `scroll`, `touch`, `commands`
// (keys), `placing` and `state` (the host), `time`, and the adapters. They ask `claims` whether an
// input is theirs, and `picking` what is under the pointer. The other files know no controller.
//
// | Word      | Means                                                                | In        |
// |-----------|----------------------------------------------------------------------|-----------|
// | gesture   | What the hand does from a press to its release                       | `gesture` |
// | move      | One orbit, twist, pan or zoom, which changes the goal at once        | `moves`   |
// | goal      | The camera that input has asked for                                  | `motion`  |
// | glide     | The shown camera's way to the goal: an animation, or smoothing's lag | `glide`   |
// | coast     | A thrown drag that goes on by itself                                 | `inertia` |
// | box       | An orthographic view volume, as against a frustum                    |           |

#[path = "input/bindings.rs"]
mod bindings;
#[path = "input/classify.rs"]
mod claims;
#[path = "controller/commands.rs"]
mod commands;
mod controller;
#[path = "../camera/dolly_zoom.rs"]
mod dolly_zoom;
#[cfg(feature = "egui")]
#[path = "adapters/egui_events.rs"]
mod egui_events;
#[cfg(feature = "egui")]
#[path = "adapters/egui_input.rs"]
mod egui_input;
mod events;
#[path = "rig/fit.rs"]
mod fit;
#[path = "input/contact.rs"]
mod gesture;
#[path = "rig/transition.rs"]
mod glide;
#[path = "moves/ground.rs"]
mod ground;
#[path = "rig/inertia.rs"]
mod inertia;
#[path = "input/types.rs"]
mod input;
#[path = "rig/limiter.rs"]
mod limiter;
mod limits;
#[path = "locks.rs"]
mod modes;
#[path = "rig/mod.rs"]
mod motion;
mod moves;
mod picking;
mod pinch;
#[path = "controller/placing.rs"]
mod placing;
mod presets;
#[path = "rig/projection_history.rs"]
mod projection_history;
mod scroll;
mod settings;
#[path = "controller/configure.rs"]
mod state;
#[cfg(feature = "serde")]
mod stored;
#[path = "input/scroll_stream.rs"]
mod stream;
#[path = "controller/time.rs"]
mod time;
mod touch;
#[cfg(feature = "winit")]
#[path = "adapters/winit_input.rs"]
mod winit_input;
#[cfg(feature = "winit")]
#[path = "adapters/winit_keys.rs"]
mod winit_keys;
#[path = "moves/zoom.rs"]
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
