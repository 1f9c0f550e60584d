//! Everything that differs between the desktop and a browser.
//!
//! `native/` and `web/` define the same items, and this module exports one of the two sets. The
//! rest of the application therefore needs no conditional compilation.
//!
//! | Item | Desktop | Browser |
//! |---|---|---|
//! | [`user_files`] | The disk | The files that were dropped on the page |
//! | [`save`] | New files in the working folder | Downloads |
//! | `generated_folder` | The folder of a site | Not available |
//! | [`storage`] | The system's state folder | `localStorage` |
//! | [`watcher`] | Notifications from the file system | Nothing |
//! | [`Instant`] | The system clock | `performance.now()` |
//! | [`task`] | Threads | Futures on the page's only thread |
//! | [`log`] | The terminal | The console |
//! | [`clipboard`] | The system clipboard | Clipboard events |
//! | [`fonts`] | The installed fonts | Only the built-in fonts |
//! | [`window`] | A window | A canvas |
//! | [`graphics`], [`advice`] | Direct3D 12, Metal, Vulkan and OpenGL | WebGPU and WebGL2 |

#[cfg(any(test, target_family = "wasm"))]
pub mod dropped_files;
pub mod files;
#[cfg(not(target_family = "wasm"))]
mod native;
pub mod page;
#[cfg(target_family = "wasm")]
pub mod web;

#[cfg(not(target_family = "wasm"))]
use native as current;
#[cfg(target_family = "wasm")]
use web as current;

pub use current::{
    COMMAND_KEY_PREFIX, Instant, advice, clipboard, fonts, graphics, log, open_link,
    operating_system, save, storage, task, user_files, watcher, window,
};
#[cfg(not(target_family = "wasm"))]
pub use native::generated_folder;
