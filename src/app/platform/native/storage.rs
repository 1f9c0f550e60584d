//! Keeps state between runs, such as the learner's progress, in the system's state folder.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

use super::disk::Disk;
use super::save;
use crate::platform::files::{FileSource, MIB, folder_of};
use crate::text;

const FOLDER_VARIABLE: &str = "ORBITLENS_STATE_DIR";
const MAX_FILE_BYTES: u64 = 16 * MIB;

/// A piece of text that is stored under a name.
pub struct StoredText {
    path: PathBuf,
}

impl StoredText {
    /// Locates the text called `name`, which need not exist yet.
    pub fn named(name: &str) -> Result<Self> {
        Ok(Self { path: state_folder()?.join(name) })
    }

    /// Returns a description of where the text is stored, for messages.
    pub fn location(&self) -> String {
        self.path.display().to_string()
    }

    /// Returns the text, or `None` if nothing has been stored yet.
    pub fn read(&self) -> Result<Option<String>> {
        match self.path.metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            // Only a regular file is accepted, because reading a named pipe could block forever.
            Ok(metadata) if !metadata.is_file() => {
                bail!("{} is not a file; remove it", self.location())
            }
            _ => {}
        }
        let bytes = Disk.read(&self.path, "progress file", MAX_FILE_BYTES)?;
        Ok(Some(text::decode_strictly(&bytes, &self.location())?.into()))
    }

    /// Replaces the text with the result of `change`, which receives the text that is stored now.
    ///
    /// Other instances of the program wait meanwhile, so that no change is lost.
    pub fn update(&self, change: impl FnOnce(Option<String>) -> Result<String>) -> Result<()> {
        let folder = folder_of(&self.path);
        std::fs::create_dir_all(folder).with_context(|| {
            format!(
                "cannot create {}; set {FOLDER_VARIABLE} to a writable folder",
                folder.display()
            )
        })?;
        let _lock = lock_folder(folder);
        let new_text = change(self.read()?)?;
        save::replace_durably(&self.path, new_text.as_bytes())
    }
}

fn state_folder() -> Result<PathBuf> {
    if let Some(folder) = std::env::var_os(FOLDER_VARIABLE)
        && !folder.is_empty()
    {
        return Ok(folder.into());
    }
    let folders = choose_native_strategy()
        .map_err(|_| anyhow!("there is no home folder; set {FOLDER_VARIABLE} to a folder"))?;
    // Windows and macOS have no separate folder for state.
    Ok(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("orbitlens"))
}

/// Locks the folder against other instances of the program, until the returned `File` is dropped.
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

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn simultaneous_updates_are_all_kept() {
        let folder = tempfile::tempdir().unwrap();
        let stored = &StoredText { path: folder.path().join("progress.json") };
        let names = ["first", "second", "third", "fourth"];
        std::thread::scope(|scope| {
            for name in names {
                scope.spawn(move || {
                    stored.update(|old| Ok(old.unwrap_or_default() + name)).unwrap()
                });
            }
        });
        let saved = stored.read().unwrap().unwrap();
        assert!(names.iter().all(|name| saved.contains(name)), "{saved}");
    }
}
