//! Reads files from the disk.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::platform::files::{EntryKind, FileSource, OpenFile, slashed};

/// Returns the files that the user can refer to by a path. On the desktop, this is the disk.
pub fn user_files() -> Rc<dyn FileSource> {
    Rc::new(Disk)
}

pub struct Disk;

impl FileSource for Disk {
    fn open(&self, path: &Path) -> io::Result<OpenFile> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let size = metadata.is_file().then_some(metadata.len());
        Ok(OpenFile { reader: Box::new(file), size })
    }

    fn entry_kind(&self, path: &Path) -> EntryKind {
        match path.metadata() {
            Ok(metadata) if metadata.is_file() => EntryKind::File,
            Ok(_) => EntryKind::Other,
            Err(_) => EntryKind::Missing,
        }
    }

    fn list_folder(&self, folder: &Path) -> Vec<OsString> {
        match folder.read_dir() {
            Ok(entries) => entries.flatten().map(|entry| entry.file_name()).collect(),
            Err(_) => Vec::new(),
        }
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        let canonical = path.canonicalize()?;
        // On Windows, a canonical path starts with `\\?\`. That prefix is removed, because such a
        // path does not support `..` or `/`.
        if cfg!(windows)
            && let Some(text) = canonical.to_str()
        {
            return Ok(slashed(text).into());
        }
        Ok(canonical)
    }

    fn advice_for_unreadable(&self, kind: &str) -> String {
        format!("check the {kind}'s path")
    }
}
