//! Everything that depends on the operating system.

#[cfg(any(test, target_family = "wasm"))]
pub mod dropped_files;
pub mod files;
mod native;

pub use native::{
    Instant, advice, clipboard, fonts, log, monitor, open_link, panics, save, storage, task,
    user_files, visibility, watcher, window,
};
