//! Loads documents in the background, and reloads the open file when it changes.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Waker;
use std::time::Duration;

use anyhow::{Result, anyhow};

use crate::document::{Document, Source};
use crate::model::{LoadContext, LoadStatus};
use crate::platform::watcher::FileWatcher;
use crate::platform::{self, Instant, task};

/// The time between the last change to the watched file and its reload. The delay is needed because
/// an editor saves a file in several steps.
const RELOAD_DELAY: Duration = Duration::from_millis(80);
/// A progress bar is shown only for a load that takes longer than this.
pub const PROGRESS_DELAY: Duration = Duration::from_millis(250);

/// A document to load, and how to show it.
#[derive(Clone, Debug, PartialEq)]
pub struct LoadRequest {
    pub source: Source,
    pub view: ViewAfterLoad,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ViewAfterLoad {
    /// Show the document from its own camera.
    Initial,
    /// Keep the camera and the step if the same file is already open.
    Unchanged,
    /// Open the step at this index.
    Step(usize),
}

/// The state of a progress bar.
pub struct LoadProgress {
    pub text: String,
    /// The filled part of the bar, from 0 to 1.
    pub fraction: f32,
}

pub struct Loader {
    /// Wakes the event loop when a load has finished or the watched file has changed.
    waker: Waker,
    job: Option<Job>,
    /// The most recent load, which may have ended.
    latest: Option<(Source, Arc<LoadStatus>)>,
    watcher: Option<FileWatcher>,
    /// The time of the latest change to the watched file, until it is reloaded.
    changed_at: SharedTime,
}

/// A load in progress. Dropping it cancels the load.
struct Job {
    request: LoadRequest,
    status: Arc<LoadStatus>,
    started: Instant,
    result: Receiver<Result<Document>>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.status.cancel();
    }
}

#[derive(Clone, Default)]
struct SharedTime(Arc<Mutex<Option<Instant>>>);

impl SharedTime {
    fn lock(&self) -> MutexGuard<'_, Option<Instant>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loader {
    pub fn new(waker: Waker) -> Self {
        Self { waker, job: None, latest: None, watcher: None, changed_at: SharedTime::default() }
    }

    /// Starts a load, and cancels the one that is in progress.
    pub fn start(&mut self, request: LoadRequest) {
        let (sender, result) = channel();
        let source = request.source.clone();
        let status = Arc::new(LoadStatus::default());
        self.latest = Some((source.clone(), status.clone()));
        self.job = Some(Job { request, status: status.clone(), started: Instant::now(), result });
        let waker = self.waker.clone();
        task::spawn(async move || {
            let context = LoadContext { files: platform::user_files(), status: Some(status) };
            // Sending fails if the load has been cancelled.
            if sender.send(source.load_with(&context).await).is_ok() {
                waker.wake();
            }
        });
    }

    /// Cancels all work for earlier documents, because the window now shows `source`.
    pub fn switch_to(&mut self, source: &Source) {
        self.latest.take_if(|(latest, _)| latest != source);
        self.job = None;
        self.changed_at = SharedTime::default();
    }

    /// Returns the result of the load if it finishes within `timeout`. The browser version ignores
    /// `timeout`, and returns a result only if the load has already finished.
    pub fn take_result(&mut self, timeout: Duration) -> Option<(LoadRequest, Result<Document>)> {
        let result = match task::receive(&self.job.as_ref()?.result, timeout) {
            Ok(result) => result,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => {
                Err(anyhow!("a bug in orbitlens stopped the load; please report it with the file"))
            }
        };
        Some((self.job.take()?.request.clone(), result))
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Returns the progress of the load, once it has taken long enough to be worth showing.
    pub fn progress(&self) -> Option<LoadProgress> {
        let job = self.job.as_ref().filter(|job| job.started.elapsed() > PROGRESS_DELAY)?;
        let progress = job.status.progress();
        let text = format!("{}: {}", job.request.source.name(), progress.stage);
        Some(LoadProgress { text, fraction: progress.fraction })
    }

    /// Returns the source of the most recent load, and the files that it did not find.
    pub fn latest_attempt(&self) -> Option<(Source, Vec<PathBuf>)> {
        let (source, status) = self.latest.as_ref()?;
        Some((source.clone(), status.missing_files()))
    }

    /// Starts watching the file of `source` for changes, instead of the previous file.
    pub fn watch(&mut self, source: &Source) -> Result<()> {
        self.watcher = None;
        let Some(path) = source.path() else { return Ok(()) };
        let changed_at = self.changed_at.clone();
        let waker = self.waker.clone();
        self.watcher = FileWatcher::start(path, move || {
            *changed_at.lock() = Some(Instant::now());
            waker.wake_by_ref();
        })?;
        Ok(())
    }

    /// Returns the time at which the watched file should be reloaded, if it has changed.
    pub fn reload_deadline(&self) -> Option<Instant> {
        self.changed_at.lock().map(|time| time + RELOAD_DELAY)
    }

    /// Reloads `source`, which is the watched file, if [`Self::reload_deadline`] has passed.
    pub fn reload_if_due(&mut self, source: &Source) {
        if self.reload_deadline().is_none_or(|deadline| deadline > Instant::now()) {
            return;
        }
        // A file that the user has asked for must not be cancelled by an automatic reload.
        if self.job.as_ref().is_some_and(|job| job.request.source != *source) {
            *self.changed_at.lock() = Some(Instant::now());
            return;
        }
        *self.changed_at.lock() = None;
        self.start(LoadRequest { source: source.clone(), view: ViewAfterLoad::Unchanged });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lesson(index: usize) -> LoadRequest {
        LoadRequest { source: Source::Lesson(index), view: ViewAfterLoad::Initial }
    }

    #[test]
    fn a_reload_waits_for_another_scene_that_is_loading() {
        let mut loader = Loader::new(Waker::noop().clone());
        loader.start(lesson(1));
        *loader.changed_at.lock() = Some(Instant::now() - RELOAD_DELAY);
        loader.reload_if_due(&Source::Lesson(0));
        assert_eq!(loader.take_result(Duration::MAX).unwrap().0, lesson(1));
        assert!(loader.reload_deadline().is_some());
    }

    #[test]
    fn a_new_load_cancels_the_previous_one() {
        let mut loader = Loader::new(Waker::noop().clone());
        loader.start(lesson(0));
        let first_status = loader.job.as_ref().unwrap().status.clone();
        let context = LoadContext { status: Some(first_status), ..LoadContext::blocking() };
        let load_with_first_status = || pollster::block_on(Source::Lesson(0).load_with(&context));
        assert!(load_with_first_status().is_ok());

        loader.start(lesson(1));
        let error = load_with_first_status().err().unwrap();
        assert!(error.to_string().contains("cancelled"), "{error}");
        let (request, result) = loader.take_result(Duration::MAX).unwrap();
        assert_eq!(request, lesson(1));
        assert!(result.is_ok());
    }
}
