//! Detects changes to a file.

use std::path::Path;

use anyhow::{Context, Result};
use notify::{RecursiveMode, Watcher};

use crate::platform::files::folder_of;

/// Watches one file until it is dropped.
pub struct FileWatcher {
    _watcher: notify::RecommendedWatcher,
}

impl FileWatcher {
    /// Calls `on_change` on another thread whenever the file is written or replaced.
    ///
    /// Returns `None` if `path` is not a regular file.
    pub fn start(path: &Path, on_change: impl Fn() + Send + 'static) -> Result<Option<Self>> {
        let path = match path.canonicalize() {
            Ok(path) if path.is_file() => path,
            _ => return Ok(None),
        };
        let watched = path.clone();
        let on_event = move |event: notify::Result<notify::Event>| {
            if let Ok(notify::Event { kind, paths, .. }) = event
                && !kind.is_access()
                && paths.iter().any(|path| path.file_name() == watched.file_name())
            {
                on_change();
            }
        };
        let failure =
            "cannot watch the file, so saving it will not reload it; open it again instead";
        let mut watcher = notify::recommended_watcher(on_event).context(failure)?;
        // The whole folder is watched, because many editors save by replacing the file.
        watcher.watch(folder_of(&path), RecursiveMode::NonRecursive).context(failure)?;
        Ok(Some(Self { _watcher: watcher }))
    }
}
