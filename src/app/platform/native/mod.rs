//! The desktop version of the platform layer, for Linux, Windows and macOS.

pub mod advice;
pub mod clipboard;
mod disk;
pub mod fonts;
pub mod generated_folder;
pub mod graphics;
pub mod log;
mod panics;
pub mod save;
pub mod storage;
pub mod task;
pub mod watcher;
pub mod window;

pub use std::time::Instant;

use anyhow::{Result, anyhow};
use egui::os::OperatingSystem;

pub use disk::user_files;

/// How the help names the main modifier key.
pub const COMMAND_KEY_PREFIX: &str = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };

/// Returns the user's operating system, which determines the shortcuts in text fields.
pub fn operating_system() -> OperatingSystem {
    OperatingSystem::from_target_os()
}

/// Opens a web address in the user's browser.
pub fn open_link(address: &str) -> Result<()> {
    open::that_detached(address)
        .map_err(|_| anyhow!("No browser could be started; type this address into one: {address}"))
}
