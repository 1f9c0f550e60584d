//! Saves files by downloading them.

use std::path::Path;

use anyhow::{Result, bail};

use super::host;

/// Downloads a file, and returns a message for the user.
///
/// The name has a suffix, so that the download is not mistaken for the file that was opened. The
/// browser adds a number if the name is already in use.
pub fn new_file(stem: &str, extension: &str, bytes: &[u8]) -> Result<String> {
    let name = format!("{stem}-view.{extension}");
    host::get().download(&name, bytes);
    Ok(format!("saved {name} as a download"))
}

/// Returns the folder that paths in a saved scene file must be relative to.
///
/// A page does not know where a download goes, so the paths stay as they were in the original file.
pub fn target_folder(scene_folder: &Path) -> &Path {
    scene_folder
}

/// A file that is written one line at a time, such as a recording. The browser version cannot write
/// such a file, so this enum has no variants and `create` always fails.
pub enum LineFile {}

impl LineFile {
    pub fn create(_path: &Path) -> Result<Self> {
        bail!("a browser cannot record to a file; use the desktop program")
    }

    pub fn append(&mut self, _line: &str) -> Result<()> {
        match *self {}
    }
}
