//! A [`FileSource`] for files that the user has dropped on a web page or chosen in its file dialog.

use std::cell::RefCell;
use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::files::{EntryKind, FileSource, OpenFile};

/// The files that have been added so far, each under a relative path.
///
/// A browser reveals a file's folder only if a whole folder is dropped. A reference such as
/// `parts/a.stl` therefore also matches a file `a.stl` that was added without a folder.
#[derive(Default)]
pub struct DroppedFiles {
    /// The files in the order in which they were added.
    files: RefCell<Vec<DroppedFile>>,
}

struct DroppedFile {
    path: PathBuf,
    /// Returns a new reader for the contents.
    open: Box<dyn Fn() -> OpenFile>,
}

impl DroppedFiles {
    /// Adds a file, and returns the path under which it is stored.
    ///
    /// It replaces an earlier file that has the same path. A file without a folder also replaces a
    /// file in any folder, if that is the only one with its name. This lets the user drop a folder,
    /// edit one of its files, and then drop that file alone.
    pub fn add(&self, path: &Path, open: impl Fn() -> OpenFile + 'static) -> PathBuf {
        let mut path = normalize(path);
        let mut files = self.files.borrow_mut();
        let matches: Vec<&DroppedFile> =
            files.iter().filter(|file| file.path.ends_with(&path)).collect();
        if let [only_match] = matches[..] {
            path = only_match.path.clone();
        }
        files.retain(|file| file.path != path);
        files.push(DroppedFile { path: path.clone(), open: Box::new(open) });
        path
    }

    /// Returns the index of the file that `path` refers to.
    fn find(&self, path: &Path) -> Option<usize> {
        let path = normalize(path);
        path.file_name()?;
        let files = self.files.borrow();
        let exact_match = files.iter().position(|file| file.path == path);
        // Otherwise, take the newest file whose path differs only by missing or additional folders.
        let is_similar =
            |file: &DroppedFile| path.ends_with(&file.path) || file.path.ends_with(&path);
        exact_match.or_else(|| files.iter().rposition(is_similar))
    }
}

impl FileSource for DroppedFiles {
    fn open(&self, path: &Path) -> io::Result<OpenFile> {
        match self.find(path) {
            Some(index) => Ok((self.files.borrow()[index].open)()),
            None => {
                Err(io::Error::new(io::ErrorKind::NotFound, "the page does not have this file"))
            }
        }
    }

    fn entry_kind(&self, path: &Path) -> EntryKind {
        if self.find(path).is_some() { EntryKind::File } else { EntryKind::Missing }
    }

    fn list_folder(&self, folder: &Path) -> Vec<OsString> {
        let mut names = Vec::new();
        for file in self.files.borrow().iter() {
            if let Some(name) = file.path.file_name()
                && self.is_file(&folder.join(name))
            {
                names.push(name.to_owned());
            }
        }
        names.sort();
        names.dedup();
        names
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(normalize(path))
    }

    fn advice_for_unreadable(&self, kind: &str) -> String {
        format!("drop the {kind} on the page, or choose it with Open")
    }
}

/// Removes the root, and resolves `.` and `..` without looking at any file.
fn normalize(path: &Path) -> PathBuf {
    let mut normalized = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => normalized.push(name),
            Component::ParentDir => {
                normalized.pop();
            }
            Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
        }
    }
    normalized
}

#[cfg(test)]
impl DroppedFiles {
    /// Creates a collection from pairs of a path and the file's contents.
    pub fn from_bytes(contents: &[(&str, &[u8])]) -> Self {
        let files = Self::default();
        for (path, bytes) in contents {
            let bytes = bytes.to_vec();
            files.add(Path::new(path), move || OpenFile {
                size: Some(bytes.len() as u64),
                reader: Box::new(io::Cursor::new(bytes.clone())),
            });
        }
        files
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(files: &DroppedFiles, path: &str) -> Option<String> {
        let bytes = files.read(Path::new(path), "file", 100).ok()?;
        String::from_utf8(bytes).ok()
    }

    #[test]
    fn a_file_without_a_folder_matches_a_reference_with_one() {
        let files = DroppedFiles::from_bytes(&[("a.stl", b"flat")]);
        for path in ["a.stl", "./a.stl", "parts/a.stl", "../other/a.stl", "/home/x/a.stl"] {
            assert_eq!(read(&files, path).as_deref(), Some("flat"), "{path}");
        }
        assert_eq!(read(&files, "extra.stl"), None);
    }

    #[test]
    fn files_of_the_same_name_in_different_folders_stay_apart() {
        let files = DroppedFiles::from_bytes(&[("car/a.bin", b"car"), ("bus/a.bin", b"bus")]);
        assert_eq!(read(&files, "car/a.bin").as_deref(), Some("car"));
        assert_eq!(read(&files, "car/../bus/a.bin").as_deref(), Some("bus"));
        assert_eq!(read(&files, "van/a.bin"), None);
        assert_eq!(files.list_folder(Path::new("car")), ["a.bin"]);
        assert!(files.list_folder(Path::new("van")).is_empty());
    }

    #[test]
    fn an_edited_file_replaces_the_one_from_a_dropped_folder() {
        let files = DroppedFiles::from_bytes(&[("car/parts/a.mtl", b"old"), ("a.mtl", b"new")]);
        for path in ["car/parts/a.mtl", "parts/a.mtl", "a.mtl"] {
            assert_eq!(read(&files, path).as_deref(), Some("new"), "{path}");
        }
    }

    #[test]
    fn a_later_file_replaces_an_earlier_one() {
        let files = DroppedFiles::from_bytes(&[("a.obj", b"old"), ("./a.obj", b"new")]);
        assert_eq!(read(&files, "a.obj").as_deref(), Some("new"));
    }
}
