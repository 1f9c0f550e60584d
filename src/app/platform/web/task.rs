//! Runs work in the background.
//!
//! Threads need HTTP headers that most static hosts cannot send, so all tasks share the page's only
//! thread. A long task must call [`yield_now`] regularly.

use std::cell::Cell;
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError};
use std::time::Duration;

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_time::Instant;

use super::host;

/// How long a task runs before it lets the page draw a frame and handle input.
const TIME_SLICE: Duration = Duration::from_millis(40);

thread_local! {
    /// The time at which the page last gave control to a task.
    static RESUMED_AT: Cell<Instant> = Cell::new(Instant::now());
}

/// Starts `task` after the page has handled its current event.
pub fn spawn(task: impl AsyncFnOnce() + Send + 'static) {
    spawn_local(async {
        sleep(Duration::ZERO).await;
        task().await;
    });
}

/// Lets the user interface run, if the current task has used up its time slice.
pub async fn yield_now() {
    if RESUMED_AT.get().elapsed() >= TIME_SLICE {
        sleep(Duration::ZERO).await;
    }
}

/// Waits for `duration`. The page keeps running meanwhile.
pub async fn sleep(duration: Duration) {
    // The promise of a timer is never rejected.
    let _ = JsFuture::from(host::get().sleep(duration.as_secs_f64() * 1e3)).await;
    RESUMED_AT.set(Instant::now());
}

/// Returns the result of a task if it is ready. `_timeout` is ignored, because the task runs on the
/// caller's thread and could not continue while the caller waits.
pub fn receive<T>(receiver: &Receiver<T>, _timeout: Duration) -> Result<T, RecvTimeoutError> {
    receiver.try_recv().map_err(|error| match error {
        TryRecvError::Empty => RecvTimeoutError::Timeout,
        TryRecvError::Disconnected => RecvTimeoutError::Disconnected,
    })
}

/// Processes items in the order in which they are sent. In a browser, each is processed at once.
pub struct Worker<T> {
    process: Box<dyn FnMut(T)>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn start(process: impl FnMut(T) + Send + 'static) -> Self {
        Self { process: Box::new(process) }
    }

    pub fn send(&mut self, item: T) {
        (self.process)(item);
    }

    /// Returns at once, because all items have already been processed.
    pub fn finish(self) {}
}
