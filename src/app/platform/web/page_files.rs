//! The files that the user has added to the page.
//!
//! Their bytes stay in JavaScript arrays, because WebAssembly's own memory is limited to 4 GiB and
//! never shrinks. The readers copy one piece at a time.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use js_sys::Uint8Array;

use crate::platform::dropped_files::DroppedFiles;
use crate::platform::files::{FileSource, OpenFile};

thread_local! {
    static FILES: Rc<DroppedFiles> = Rc::default();
}

/// Returns the files that the user can refer to by a path.
pub fn user_files() -> Rc<dyn FileSource> {
    FILES.with(Rc::clone)
}

/// Adds a file of `size` bytes, and returns the path under which it is stored.
///
/// The page passes empty `contents` for a texture, and for a file that is too large to open.
pub fn add_file(path: &Path, size: u64, contents: Uint8Array) -> PathBuf {
    let open = move || {
        let reader = ArrayReader { array: contents.clone(), position: 0 };
        OpenFile { reader: Box::new(reader), size: Some(size) }
    };
    FILES.with(|files| files.add(path, open))
}

struct ArrayReader {
    array: Uint8Array,
    position: u32,
}

impl Read for ArrayReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (self.array.length() - self.position).min(buffer.len() as u32);
        let end = self.position + count;
        self.array.subarray(self.position, end).copy_to(&mut buffer[..count as usize]);
        self.position = end;
        Ok(count as usize)
    }
}
