//! Writes a replay file while the program runs.

use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, bail};

use super::event::Event;
use super::line;
use crate::platform::files::unwritable;

/// Appends events to a file. Each event is written with one unbuffered call, so the file is still
/// valid if the program crashes.
pub struct Recorder {
    path: PathBuf,
    /// The open file, or `None` after a write has failed.
    file: Option<File>,
    bytes_written: u64,
    error: Option<Error>,
}

impl Recorder {
    /// Creates the file. It is an error if the file exists and is not empty.
    pub fn create(path: &Path) -> Result<Self> {
        if path.metadata().is_ok_and(|existing| existing.is_file() && existing.len() > 0) {
            bail!(
                "{} exists, and --record never overwrites; remove it or choose another name",
                path.display()
            );
        }
        let file = OpenOptions::new()
            .create(true)
            .append(true)
            .open(path)
            .map_err(|error| unwritable(path, &error))?;
        Ok(Self { path: path.to_owned(), file: Some(file), bytes_written: 0, error: None })
    }

    /// Appends an event. If that fails, recording stops and [`Self::take_error`] returns the cause.
    pub fn write(&mut self, event: &Event) {
        let Some(file) = &mut self.file else { return };
        let Some(text) = line::write(event) else { return };
        // JSON cannot represent NaN, so an input that contains NaN could not be read back. Skipping
        // it is safe, because the controller ignores such input.
        let is_input = matches!(event.to_input(), Ok(Some(_)));
        if is_input && !line::read(&text).is_ok_and(|parsed| parsed == *event) {
            return;
        }
        match file.write_all(text.as_bytes()) {
            Ok(()) => self.bytes_written += text.len() as u64,
            Err(error) => {
                // Remove the incomplete line. This fails for a pipe, where it is not needed.
                let _ = file.set_len(self.bytes_written);
                self.file = None;
                self.error = Some(unwritable(&self.path, &error).context("the recording stopped"));
            }
        }
    }

    pub fn take_error(&mut self) -> Option<Error> {
        self.error.take()
    }
}
