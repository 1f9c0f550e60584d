//! Reading with a limit, and writing that leaves a whole file or none.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use tempfile::NamedTempFile;

use crate::text::printable;

pub const MIB: u64 = 1 << 20;

/// Reads a whole file, unless it is larger than `limit` bytes. `kind` names it in messages.
pub fn read(path: &Path, kind: &str, limit: u64) -> Result<Vec<u8>> {
    let name = path.display();
    let unreadable =
        |error: io::Error| anyhow!("cannot read {name}: {error}; check the {kind}'s path");
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    let mut bytes = Vec::new();
    if size <= limit {
        bytes.reserve_exact(size as usize);
        // A pipe has no size to ask for.
        file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if size.max(bytes.len() as u64) > limit {
        bail!(
            "{name} is larger than {} MiB, the limit for a {kind}; use a smaller one",
            limit / MIB
        );
    }
    Ok(bytes)
}

/// The folder that a file is in.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// A path as every system reads it: with `/`, and without the `\\?\` that Windows puts before a
/// canonical one.
pub fn slashed(path: &str) -> String {
    let path = path.replace('\\', "/").replacen("//?/UNC/", "//", 1);
    path.strip_prefix("//?/").unwrap_or(&path).to_owned()
}

/// Writes a file, replacing what was there only once all of the new one is written.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    replace_with(path, bytes, |_| Ok(()))
}

/// Writes a file like [`replace`], and waits for the disk. After a power cut, the file then has
/// either its old contents or its new contents.
pub fn replace_durably(path: &Path, bytes: &[u8]) -> Result<()> {
    replace_with(path, bytes, File::sync_all)
}

fn replace_with(
    path: &Path,
    bytes: &[u8],
    before_renaming: fn(&File) -> io::Result<()>,
) -> Result<()> {
    let write = || -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            // A device or a pipe is written to, not replaced.
            return fs::OpenOptions::new().write(true).open(path)?.write_all(bytes);
        }
        let path = through_links(path);
        let draft = draft_in(folder_of(&path), bytes)?;
        if let Some(existing) = existing {
            if existing.permissions().readonly() {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            draft.as_file().set_permissions(existing.permissions())?;
        }
        before_renaming(draft.as_file())?;
        draft.persist(path).map(drop).map_err(|failed| failed.error)
    };
    write().map_err(|error| unwritable(path, &error))
}

/// The file that a link names, which need not exist yet.
fn through_links(path: &Path) -> PathBuf {
    // Links may form a circle. Linux gives up after as many.
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

/// Writes `stem-1.extension` in `folder`, or the first such name that is free.
pub fn write_new(folder: &Path, stem: &str, extension: &str, bytes: &[u8]) -> Result<PathBuf> {
    let name = |count: u32| folder.join(format!("{stem}-{count}.{extension}"));
    let mut draft = draft_in(folder, bytes).map_err(|error| unwritable(&name(1), &error))?;
    for path in (1..u32::MAX).map(name) {
        match draft.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => draft = taken.file,
            Err(failed) => return Err(unwritable(&path, &failed.error)),
        }
    }
    bail!("every name for {stem} is taken in {}; save in another folder", folder.display())
}

fn draft_in(folder: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    // Created as any other file is, so that it gets the usual permissions.
    let create = |path: &Path| File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".orbitlens-").make_in(folder, create)?;
    draft.as_file_mut().write_all(bytes)?;
    Ok(draft)
}

pub fn unwritable(path: &Path, error: &io::Error) -> anyhow::Error {
    let path = path.display();
    anyhow!("cannot write {path}: {error}; choose a writable folder that exists and has room")
}

/// Prints a result. A reader that has gone, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match writeln!(stdout, "{text}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write the result; send it somewhere that has room"),
    }
}

/// Says something on standard error. If that is closed, there is nobody left to tell.
pub fn say(message: &str) {
    let _ = writeln!(io::stderr(), "orbitlens: {}", printable(message));
}

/// Ends the program with an error.
pub fn fail(error: &anyhow::Error) -> ! {
    say(&format!("{error:#}"));
    std::process::exit(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_loses_its_prefix_and_its_backslashes() {
        assert_eq!(slashed(r"\\?\C:\work\a.stl"), "C:/work/a.stl");
        assert_eq!(slashed(r"\\?\UNC\server\a.stl"), "//server/a.stl");
        assert_eq!(slashed(r".\parts\a.stl"), "./parts/a.stl");
    }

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
        let first = write_new(folder.path(), "view", "toml", b"one").unwrap();
        let second = write_new(folder.path(), "view", "toml", b"two").unwrap();
        assert_eq!(fs::read(first).unwrap(), b"one");
        assert_eq!(second, folder.path().join("view-2.toml"));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
