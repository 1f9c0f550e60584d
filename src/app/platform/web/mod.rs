//! The browser version of the platform layer.
//!
//! All access to the document goes through [`Host`], which is implemented in `web/host.js`.

pub mod advice;
pub mod clipboard;
pub mod fonts;
pub mod graphics;
mod host;
pub mod log;
mod page_files;
pub mod save;
pub mod storage;
pub mod task;
pub mod watcher;
pub mod window;

use anyhow::{Result, ensure};
use egui::os::OperatingSystem;
pub use web_time::Instant;

pub use host::{Host, Settings, connect};
pub use page_files::{add_file, user_files};

/// How the help names the main modifier key. The shortcuts also accept Cmd.
pub const COMMAND_KEY_PREFIX: &str = "Ctrl+";

/// Returns the user's operating system, which determines the shortcuts in text fields.
pub fn operating_system() -> OperatingSystem {
    OperatingSystem::from_user_agent(&host::get().user_agent())
}

/// Opens a web address in a new tab.
pub fn open_link(address: &str) -> Result<()> {
    ensure!(
        host::get().open_link(address),
        "The browser blocked a new tab; open {address} yourself"
    );
    Ok(())
}
