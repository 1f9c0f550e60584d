//! Writes a replay file while the program runs.

use std::path::Path;

use anyhow::{Error, Result};

use super::event::Event;
use super::line;
use crate::platform::save::LineFile;

/// Appends events to a file, which stays valid if the program crashes.
pub struct Recorder {
    /// The open file, or `None` after a write has failed.
    file: Option<LineFile>,
    error: Option<Error>,
}

impl Recorder {
    /// Creates the file. It is an error if the file exists and is not empty.
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self { file: Some(LineFile::create(path)?), error: None })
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
        if let Err(error) = file.append(&text) {
            self.file = None;
            self.error = Some(error.context("the recording stopped"));
        }
    }

    pub fn take_error(&mut self) -> Option<Error> {
        self.error.take()
    }
}
