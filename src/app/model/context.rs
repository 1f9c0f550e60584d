//! The state that all readers share while a scene or a model is loading.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, bail, ensure};

use crate::platform::files::{self, EntryKind, FileSource};
use crate::platform::{self, task};
use crate::text::excerpt;

/// The maximum number of missing files that a load records. A file can refer to thousands of them.
const MAX_MISSING_FILES: usize = 256;

/// Gives a reader its files, and connects it to the window that waits for the result.
///
/// The readers are `async` because a web page has only one thread. They let the page draw and
/// handle input at each [`checkpoint`](Self::checkpoint). A reader never yields anywhere else.
pub struct LoadContext {
    pub files: Rc<dyn FileSource>,
    /// The progress and the cancellation flag, which are shared with the window. This is `None` if
    /// the caller blocks until the load has finished.
    pub status: Option<Arc<LoadStatus>>,
}

impl LoadContext {
    /// Creates a context for a load that reports no progress and cannot be cancelled.
    pub fn blocking() -> Self {
        Self { files: platform::user_files(), status: None }
    }

    /// Reports that `done` of the `total` items of a stage have been processed.
    ///
    /// # Errors
    ///
    /// Fails if the load has been cancelled, so that `?` ends the reader.
    pub async fn checkpoint(&self, stage: &'static str, done: usize, total: usize) -> Result<()> {
        let Some(status) = &self.status else { return Ok(()) };
        status.lock().progress = Progress { stage, fraction: done as f32 / total.max(1) as f32 };
        task::yield_now().await;
        ensure!(!status.lock().is_cancelled, "the load was cancelled");
        Ok(())
    }

    /// Returns the path for `name`, a file name that was found in a scene or model file. `folder`
    /// contains that scene or model file, and a relative name starts from `folder`.
    ///
    /// # Errors
    ///
    /// Fails for a web address, a network share, and anything that exists but is not a regular
    /// file.
    pub fn resolve(&self, folder: &Path, name: &str) -> Result<PathBuf> {
        let slashed = files::slashed(name);
        if slashed.contains("://") || slashed.starts_with("//") {
            bail!(
                "`{}` is a network address, and orbitlens never reads from the network; \
                 save the file beside this one and refer to it by a relative path",
                excerpt(name)
            );
        }
        let path = folder.join(slashed);
        match self.files.entry_kind(&path) {
            EntryKind::File => {}
            EntryKind::Missing => self.record_missing(&path),
            // Reading a pipe or a device could block forever.
            EntryKind::Other => bail!("{} is not a plain file; name one", path.display()),
        }
        Ok(path)
    }

    fn record_missing(&self, path: &Path) {
        let Some(status) = &self.status else { return };
        let missing = &mut status.lock().missing_files;
        if missing.len() < MAX_MISSING_FILES {
            missing.push(path.to_owned());
        }
    }
}

/// The state of a background load, which is shared between the reader and the window.
#[derive(Default)]
pub struct LoadStatus(Mutex<Status>);

#[derive(Default)]
struct Status {
    progress: Progress,
    is_cancelled: bool,
    missing_files: Vec<PathBuf>,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// A description of the current stage, such as "Reading the meshes".
    pub stage: &'static str,
    /// How much of that stage is done, from 0 to 1.
    pub fraction: f32,
}

impl LoadStatus {
    pub fn progress(&self) -> Progress {
        self.lock().progress
    }

    /// Makes the load fail at its next checkpoint.
    pub fn cancel(&self) {
        self.lock().is_cancelled = true;
    }

    /// Returns the files that the load has looked for and not found.
    pub fn missing_files(&self) -> Vec<PathBuf> {
        self.lock().missing_files.clone()
    }

    fn lock(&self) -> MutexGuard<'_, Status> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
