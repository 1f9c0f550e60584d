//! Reads and writes `progress.json`, which stores the learner's solved tasks and last visited
//! steps.
//!
//! If the stored progress cannot be read or parsed, it is never overwritten. The program then runs
//! without saving progress.

use std::sync::mpsc::{Receiver, channel};

use anyhow::{Error, Result, anyhow};

use super::progress::{CourseProgress, ProgressUpdate};
use crate::platform::storage::StoredText;
use crate::platform::task::Worker;

/// Returns the saved progress, and a writer for changes to it.
pub fn open() -> Result<(CourseProgress, Writer)> {
    let stored = StoredText::named("progress.json")?;
    let progress = parse(stored.read()?, &stored)?;
    Ok((progress, Writer::start(stored)))
}

/// Parses the stored JSON. If there is none, the learner has not started yet.
fn parse(json: Option<String>, stored: &StoredText) -> Result<CourseProgress> {
    let Some(json) = json else { return Ok(CourseProgress::default()) };
    CourseProgress::from_json(&json).map_err(|problem| anyhow!("{} {problem}", stored.location()))
}

/// Applies updates to the progress that is stored now, which another window may have changed.
fn save(stored: &StoredText, updates: &[ProgressUpdate]) -> Result<()> {
    stored.update(|json| {
        let mut progress = parse(json, stored)?;
        for update in updates {
            progress.apply(update);
        }
        progress.to_json()
    })
}

/// Saves updates in the background, because waiting for the disk would delay a frame.
pub struct Writer {
    worker: Worker<Vec<ProgressUpdate>>,
    errors: Receiver<Error>,
}

impl Writer {
    fn start(stored: StoredText) -> Self {
        let (error_sender, errors) = channel();
        // Updates that could not be saved are tried again together with the next ones.
        let mut unsaved = Vec::new();
        let mut has_reported_error = false;
        let worker = Worker::start(move |updates: Vec<ProgressUpdate>| {
            unsaved.extend(updates);
            match save(&stored, &unsaved) {
                Ok(()) => unsaved.clear(),
                Err(_) if has_reported_error => {}
                Err(error) => has_reported_error = error_sender.send(error).is_ok(),
            }
        });
        Self { worker, errors }
    }

    pub fn save(&mut self, updates: Vec<ProgressUpdate>) {
        self.worker.send(updates);
    }

    /// Returns the error from the first failed save, if there has been one. The error is returned
    /// only once, and later failures are not reported.
    pub fn take_error(&self) -> Option<Error> {
        self.errors.try_recv().ok()
    }

    /// Waits until all updates are written, and returns an error that has not been taken yet.
    pub fn finish(self) -> Option<Error> {
        self.worker.finish();
        self.errors.try_recv().ok()
    }
}
