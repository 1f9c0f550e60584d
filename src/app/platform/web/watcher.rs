//! A placeholder for the file watcher, because a web page cannot watch a file on the disk.

use std::path::Path;

use anyhow::Result;

/// A file watcher that can never be created. The browser version has only a copy of each file, and
/// the user drops the file again to update that copy.
pub enum FileWatcher {}

impl FileWatcher {
    pub fn start(_path: &Path, _on_change: impl Fn() + Send + 'static) -> Result<Option<Self>> {
        Ok(None)
    }
}
