//! Loading scenes off the window's thread, and noticing when a scene's file is saved.

use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use notify::Watcher;
use winit::event_loop::EventLoopProxy;

use crate::document::{Document, Source};
use crate::model::{LoadContext, LoadStatus};
use crate::platform::files::folder_of;

/// An editor saves in several steps. The file is read once they have stopped for this long.
const SAVE_ENDS: Duration = Duration::from_millis(80);

/// A load that takes less than this needs no progress bar.
pub const QUICK_LOAD: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct Loader {
    /// The first load starts before there is an event loop to wake.
    proxy: Arc<OnceLock<EventLoopProxy<()>>>,
    job: Option<Job>,
    watcher: Option<notify::RecommendedWatcher>,
    /// When the watched file was last written to.
    changed: Arc<Mutex<Option<Instant>>>,
}

struct Job {
    source: Source,
    progress: Arc<LoadStatus>,
    started: Instant,
    result: Receiver<Result<Document>>,
}

impl Loader {
    pub fn set_proxy(&self, proxy: EventLoopProxy<()>) {
        self.proxy.get_or_init(|| proxy);
    }

    /// Starts a load. One that is under way is forgotten.
    pub fn start(&mut self, source: Source) {
        let ((sender, result), progress) = (channel(), Arc::new(LoadStatus::default()));
        let (proxy, started) = (self.proxy.clone(), Instant::now());
        self.job =
            Some(Job { source: source.clone(), progress: progress.clone(), started, result });
        std::thread::spawn(move || {
            if sender
                .send(pollster::block_on(source.load_with(&LoadContext {
                    files: crate::platform::user_files(),
                    status: Some(progress),
                })))
                .is_ok()
            {
                wake(&proxy);
            }
        });
    }

    pub fn cancel(&mut self) {
        (self.job, self.changed) = (None, Arc::default());
    }

    /// The load's result, if it comes in time.
    pub fn wait(&mut self, patience: Duration) -> Option<(Source, Result<Document>)> {
        let result = match self.job.as_ref()?.result.recv_timeout(patience) {
            Ok(result) => result,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => {
                Err(anyhow!("a bug in orbitlens stopped the load; please report it with the file"))
            }
        };
        Some((self.job.take()?.source, result))
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// A line and a share done, once a load has taken long enough to be worth showing.
    pub fn progress(&self) -> Option<(String, f32)> {
        let job = self.job.as_ref().filter(|job| job.started.elapsed() > QUICK_LOAD)?;
        let progress = job.progress.progress();
        let (stage, share) = (progress.stage, progress.fraction);
        Some((format!("{}: {stage}", job.source.name()), share))
    }

    /// Watches the file's folder, because editors replace a file rather than write to it.
    pub fn watch(&mut self, source: &Source) -> Result<()> {
        self.watcher = None;
        let path = source.path().and_then(|path| path.canonicalize().ok());
        let Some(path) = path.filter(|path| path.is_file()) else { return Ok(()) };
        let (proxy, changed, file) = (self.proxy.clone(), self.changed.clone(), path.clone());
        let on_event = move |event: notify::Result<notify::Event>| {
            let Ok(notify::Event { kind, paths, .. }) = event else { return };
            if !kind.is_access() && paths.iter().any(|path| path.file_name() == file.file_name()) {
                changed.lock().into_iter().for_each(|mut changed| *changed = Some(Instant::now()));
                wake(&proxy);
            }
        };
        let failed =
            "cannot watch the file, so saving it will not reload it; open it again instead";
        let mut watcher = notify::recommended_watcher(on_event).context(failed)?;
        watcher.watch(folder_of(&path), notify::RecursiveMode::NonRecursive).context(failed)?;
        self.watcher = Some(watcher);
        Ok(())
    }

    /// When a changed file will have been left alone for long enough.
    pub fn reload_due(&self) -> Option<Instant> {
        self.changed.lock().ok()?.map(|changed| changed + SAVE_ENDS)
    }

    pub fn reload_when_due(&mut self, source: &Source) {
        if self.reload_due().is_none_or(|due| due > Instant::now()) {
            return;
        }
        // A dropped file that is still loading goes first.
        let must_wait = self.job.as_ref().is_some_and(|job| job.source != *source);
        self.changed.lock().into_iter().for_each(|mut at| *at = must_wait.then(Instant::now));
        if !must_wait {
            self.start(source.clone());
        }
    }
}

fn wake(proxy: &OnceLock<EventLoopProxy<()>>) {
    // It fails only when the event loop has ended.
    let _ = proxy.get().map(|proxy| proxy.send_event(()));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_waits_for_another_scene_that_is_loading() {
        let (mut loader, [shown, dropped]) = (Loader::default(), [0, 1].map(Source::Lesson));
        loader.start(dropped.clone());
        *loader.changed.lock().unwrap() = Some(Instant::now() - SAVE_ENDS);
        loader.reload_when_due(&shown);
        assert_eq!(loader.wait(Duration::MAX).unwrap().0, dropped);
        assert!(loader.reload_due().is_some());
    }
}
