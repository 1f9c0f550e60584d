//! Detects changes to a file, which a page cannot do.

use std::path::Path;

use anyhow::Result;

/// This type has no values. A page has only a copy of a file, and the user drops the file again to
/// update that copy.
pub enum FileWatcher {}

impl FileWatcher {
    pub fn start(_path: &Path, _on_change: impl Fn() + Send + 'static) -> Result<Option<Self>> {
        Ok(None)
    }
}
