//! Writes files to the disk. A failed write never leaves a partial file.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, anyhow, bail};
use tempfile::NamedTempFile;

use crate::platform::files::folder_of;

/// The maximum number of symbolic links to follow in a chain, so that a cycle of links does not
/// cause an endless loop. Linux uses the same limit.
const MAX_LINKS: usize = 40;

/// Saves a new file in the working folder, and returns a message that tells the user where it is.
///
/// The name is `stem-1.extension`, or the first name of that form that is not in use.
pub fn new_file(stem: &str, extension: &str, bytes: &[u8]) -> Result<String> {
    let path = write_numbered(Path::new("."), stem, extension, bytes)?;
    let absolute = std::path::absolute(&path).unwrap_or(path);
    Ok(format!("saved {}", absolute.display()))
}

/// Returns the folder that paths in a saved scene file must be relative to.
///
/// On the desktop this is the working folder, where [`new_file`] writes, whichever folder the scene
/// came from.
pub fn target_folder(_scene_folder: &Path) -> &Path {
    Path::new(".")
}

/// Writes a file. An existing file is replaced only after all new bytes have been written.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    replace_file(path, bytes, Durability::Cached).map_err(|error| unwritable(path, &error))
}

/// Writes a file like [`replace`], and waits for the disk. After a power cut, the file then has
/// either its old contents or its new contents.
pub fn replace_durably(path: &Path, bytes: &[u8]) -> Result<()> {
    replace_file(path, bytes, Durability::OnDisk).map_err(|error| unwritable(path, &error))
}

#[derive(PartialEq)]
enum Durability {
    /// The bytes may stay in the operating system's cache.
    Cached,
    OnDisk,
}

fn replace_file(path: &Path, bytes: &[u8], durability: Durability) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must be written to directly, because renaming would replace it.
        return OpenOptions::new().write(true).open(path)?.write_all(bytes);
    }
    let path = follow_links(path);
    let temporary = write_temporary(folder_of(&path), bytes)?;
    if let Some(existing) = existing {
        if existing.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    if durability == Durability::OnDisk {
        temporary.as_file().sync_all()?;
    }
    temporary.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}

/// Returns the final target of a chain of symbolic links. The target need not exist.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else { break };
        path = folder_of(&path).join(target);
    }
    path
}

fn write_numbered(folder: &Path, stem: &str, extension: &str, bytes: &[u8]) -> Result<PathBuf> {
    let numbered = |number: u32| folder.join(format!("{stem}-{number}.{extension}"));
    let mut temporary =
        write_temporary(folder, bytes).map_err(|error| unwritable(&numbered(1), &error))?;
    for path in (1..u32::MAX).map(numbered) {
        match temporary.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => {
                temporary = failure.file;
            }
            Err(failure) => return Err(unwritable(&path, &failure.error)),
        }
    }
    bail!("every name for {stem} is taken in {}; save in another folder", folder.display())
}

fn write_temporary(folder: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    // `tempfile` would make the file private. `File::create_new` gives it the usual permissions.
    let create = |path: &Path| File::create_new(path);
    let mut temporary = tempfile::Builder::new().prefix(".orbitlens-").make_in(folder, create)?;
    temporary.as_file_mut().write_all(bytes)?;
    Ok(temporary)
}

pub(super) fn unwritable(path: &Path, error: &io::Error) -> Error {
    let path = path.display();
    anyhow!("cannot write {path}: {error}; choose a writable folder that exists and has free space")
}

/// A file that grows one line at a time, such as a recording.
///
/// Each line is written with one unbuffered call, so the file is still valid if the program crashes.
pub struct LineFile {
    path: PathBuf,
    file: File,
    bytes_written: u64,
}

impl LineFile {
    /// Creates the file. It is an error if the file exists and is not empty.
    pub fn create(path: &Path) -> Result<Self> {
        if path.metadata().is_ok_and(|existing| existing.is_file() && existing.len() > 0) {
            bail!(
                "{} exists, and --record never overwrites; remove it or choose another name",
                path.display()
            );
        }
        let file = OpenOptions::new().create(true).append(true).open(path);
        let file = file.map_err(|error| unwritable(path, &error))?;
        Ok(Self { path: path.to_owned(), file, bytes_written: 0 })
    }

    /// Appends `line`, which must end with a line break. A failure leaves the file as it was.
    pub fn append(&mut self, line: &str) -> Result<()> {
        if let Err(error) = self.file.write_all(line.as_bytes()) {
            // Remove the incomplete line. This fails for a pipe, where it is not needed.
            let _ = self.file.set_len(self.bytes_written);
            return Err(unwritable(&self.path, &error));
        }
        self.bytes_written += line.len() as u64;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(unix)]
    fn a_link_stays_whether_or_not_its_file_exists() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("file", &link).unwrap();
        for bytes in [b"new", b"old"] {
            replace(&link, bytes).unwrap();
            assert_eq!(fs::read(folder.path().join("file")).unwrap(), bytes);
        }
    }

    #[test]
    fn a_new_file_never_takes_an_old_name() {
        let folder = tempfile::tempdir().unwrap();
        let first = write_numbered(folder.path(), "view", "toml", b"one").unwrap();
        let second = write_numbered(folder.path(), "view", "toml", b"two").unwrap();
        assert_eq!(fs::read(first).unwrap(), b"one");
        assert_eq!(second, folder.path().join("view-2.toml"));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
