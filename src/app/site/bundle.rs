//! A *bundle* is a lesson file together with the model files that it refers to.
//!
//! The site generator collects the files while it loads the lesson, and copies them to the site. In
//! the reader's browser, the WebAssembly module loads the lesson from the downloaded copies.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Result;

use crate::document::{Document, Source};
use crate::model::LoadContext;
use crate::platform::files::{self, EntryKind, FileSource, OpenFile};

#[derive(Clone, Default)]
pub struct Bundle {
    /// The name of the lesson file, which is one of `files`.
    pub main_file: String,
    /// The contents of each file, by its path relative to the lesson's folder.
    pub files: BTreeMap<String, Rc<[u8]>>,
}

impl Bundle {
    /// Loads the lesson file at `path`, and returns every file that was read for it.
    pub fn collect(path: &Path, source: Rc<dyn FileSource>) -> Result<Self> {
        let main_file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let folder = files::folder_of(path).to_owned();
        let recorder = Rc::new(Recorder { source, folder, opened: RefCell::default() });
        load(&main_file, recorder.clone())?;
        let mut files = BTreeMap::new();
        for path in recorder.opened.take() {
            // The call to `load` has already checked the size of each file.
            let bytes = recorder.read(&path, "file", u64::from(u32::MAX))?;
            files.insert(key_of(&path), bytes.into());
        }
        Ok(Self { main_file, files })
    }

    pub fn source(&self) -> Source {
        Source::File(PathBuf::from(&self.main_file))
    }

    pub fn load(&self) -> Result<Document> {
        load(&self.main_file, Rc::new(self.clone()))
    }
}

fn load(main_file: &str, files: Rc<dyn FileSource>) -> Result<Document> {
    let source = Source::File(PathBuf::from(main_file));
    pollster::block_on(source.load_with(&LoadContext { files, status: None }))
}

/// Returns the key under which the file at `path` is stored in a bundle. The key is the same on
/// every operating system.
fn key_of(path: &Path) -> String {
    let slashed = files::slashed(&path.to_string_lossy());
    let components: Vec<&str> = slashed.split('/').filter(|part| *part != ".").collect();
    components.join("/")
}

impl FileSource for Bundle {
    fn open(&self, path: &Path) -> io::Result<OpenFile> {
        let bytes = self.files.get(&key_of(path)).ok_or(io::ErrorKind::NotFound)?;
        Ok(OpenFile {
            size: Some(bytes.len() as u64),
            reader: Box::new(Cursor::new(bytes.clone())),
        })
    }

    fn entry_kind(&self, path: &Path) -> EntryKind {
        if self.files.contains_key(&key_of(path)) { EntryKind::File } else { EntryKind::Missing }
    }

    fn list_folder(&self, folder: &Path) -> Vec<OsString> {
        let paths = self.files.keys().map(Path::new);
        let in_folder = paths.filter(|path| key_of(files::folder_of(path)) == key_of(folder));
        in_folder.filter_map(Path::file_name).map(OsString::from).collect()
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(key_of(path).into())
    }

    fn advice_for_unreadable(&self, _kind: &str) -> String {
        "write the site again".to_owned()
    }
}

/// Reads files relative to `folder`, and records which ones are opened.
struct Recorder {
    source: Rc<dyn FileSource>,
    folder: PathBuf,
    opened: RefCell<BTreeSet<PathBuf>>,
}

impl FileSource for Recorder {
    fn open(&self, path: &Path) -> io::Result<OpenFile> {
        let file = self.source.open(&self.folder.join(path))?;
        self.opened.borrow_mut().insert(path.to_owned());
        Ok(file)
    }

    fn entry_kind(&self, path: &Path) -> EntryKind {
        self.source.entry_kind(&self.folder.join(path))
    }

    fn list_folder(&self, folder: &Path) -> Vec<OsString> {
        self.source.list_folder(&self.folder.join(folder))
    }

    /// Returns the same canonical path as a [`Bundle`] does. The lesson loader must request the
    /// same files now, while they are recorded, as it will request later from the bundle.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(key_of(path).into())
    }

    fn advice_for_unreadable(&self, kind: &str) -> String {
        self.source.advice_for_unreadable(kind)
    }
}
