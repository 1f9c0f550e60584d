//! Reads and writes `progress.json`, which stores the learner's solved tasks and last visited
//! steps.
//!
//! If the existing file cannot be read or parsed, it is never overwritten. The program then runs
//! without saving progress.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use anyhow::{Context, Error, Result, anyhow, bail};
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

use crate::lesson::{CourseProgress, ProgressUpdate};
use crate::platform::files::{self, MIB};
use crate::text;

const FOLDER_VARIABLE: &str = "ORBITLENS_STATE_DIR";
const MAX_FILE_BYTES: u64 = 16 * MIB;

/// Returns the path of the progress file, which need not exist.
pub fn path() -> Result<PathBuf> {
    let folder = match std::env::var_os(FOLDER_VARIABLE) {
        Some(folder) if !folder.is_empty() => PathBuf::from(folder),
        _ => {
            let folders = choose_native_strategy().map_err(|_| {
                anyhow!("there is no home folder; set {FOLDER_VARIABLE} to a folder")
            })?;
            // Windows and macOS have no separate folder for state.
            folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("orbitlens")
        }
    };
    Ok(folder.join("progress.json"))
}

/// Reads the progress. A missing file means that the learner has not started yet.
pub fn read(path: &Path) -> Result<CourseProgress> {
    let name = path.display();
    match path.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(CourseProgress::default()),
        // Anything but a regular file is rejected, because reading a named pipe could block
        // forever.
        Ok(metadata) if !metadata.is_file() => bail!("{name} is not a file; remove it"),
        _ => {}
    }
    let bytes = files::read(path, "progress file", MAX_FILE_BYTES)?;
    let json = text::decode_strictly(&bytes, &name.to_string())?;
    CourseProgress::from_json(&json).map_err(|problem| anyhow!("{name} {problem}"))
}

/// Applies updates to the file. The file is read again first, because another window may have
/// changed it.
fn update(path: &Path, updates: &[ProgressUpdate]) -> Result<()> {
    let folder = files::folder_of(path);
    std::fs::create_dir_all(folder).with_context(|| {
        format!("cannot create {}; set {FOLDER_VARIABLE} to a writable folder", folder.display())
    })?;
    let _lock = lock_folder(folder);
    let mut progress = read(path)?;
    for update in updates {
        progress.apply(update);
    }
    files::replace_durably(path, progress.to_json()?.as_bytes())
}

/// Locks the folder, so that other instances of the program wait before they update the progress
/// file. The lock is released when the returned `File` is dropped.
///
/// Returns `None` if the folder cannot be locked, as on Windows, or if another instance holds the
/// lock for about a second. The caller then saves without a lock, which is better than not saving.
fn lock_folder(folder: &Path) -> Option<File> {
    let folder = File::open(folder).ok()?;
    for _ in 0..100 {
        match folder.try_lock() {
            Ok(()) => return Some(folder),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
            Err(TryLockError::Error(_)) => break,
        }
    }
    None
}

/// Saves updates on another thread, because waiting for the disk would delay a frame.
pub struct Writer {
    updates: Sender<Vec<ProgressUpdate>>,
    errors: Receiver<Error>,
    thread: JoinHandle<()>,
}

impl Writer {
    pub fn start(path: PathBuf) -> Self {
        let (updates, update_receiver) = channel::<Vec<ProgressUpdate>>();
        let (error_sender, errors) = channel();
        let thread = std::thread::spawn(move || {
            // Updates that could not be saved are tried again together with the next ones.
            let mut unsaved = Vec::new();
            let mut has_reported_error = false;
            for batch in update_receiver {
                unsaved.extend(batch);
                match update(&path, &unsaved) {
                    Ok(()) => unsaved.clear(),
                    Err(_) if has_reported_error => {}
                    Err(error) => has_reported_error = error_sender.send(error).is_ok(),
                }
            }
        });
        Self { updates, errors, thread }
    }

    pub fn save(&self, updates: Vec<ProgressUpdate>) {
        // Sending fails only if the thread has panicked, and that has already been reported.
        let _ = self.updates.send(updates);
    }

    /// Returns the error from the first failed save, if there has been one. The error is returned
    /// only once, and later failures are not reported.
    pub fn take_error(&self) -> Option<Error> {
        self.errors.try_recv().ok()
    }

    /// Waits until all updates are written, and returns an error that has not been taken yet.
    pub fn finish(self) -> Option<Error> {
        drop(self.updates);
        let _ = self.thread.join();
        self.errors.try_recv().ok()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn simultaneous_updates_are_all_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = &folder.path().join("progress.json");
        let names = ["first", "second", "third", "fourth"];
        std::thread::scope(|scope| {
            for name in names {
                let solve = ProgressUpdate::Solve { lesson: "orbit".into(), step: name.into() };
                scope.spawn(move || update(path, &[solve]).unwrap());
            }
        });
        let saved = std::fs::read_to_string(path).unwrap();
        assert!(names.iter().all(|name| saved.contains(name)), "{saved}");
    }
}
