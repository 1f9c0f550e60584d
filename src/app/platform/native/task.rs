//! Runs work in the background. On the desktop, each task has its own thread.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// Starts `task` in the background.
pub fn spawn(task: impl AsyncFnOnce() + Send + 'static) {
    thread::spawn(move || pollster::block_on(task()));
}

/// Lets the user interface run. This does nothing here, because a task has its own thread.
pub async fn yield_now() {}

/// Waits for `duration`. This blocks the calling thread.
pub async fn sleep(duration: Duration) {
    thread::sleep(duration);
}

/// Waits up to `timeout` for the result of a task.
pub fn receive<T>(receiver: &Receiver<T>, timeout: Duration) -> Result<T, RecvTimeoutError> {
    receiver.recv_timeout(timeout)
}

/// Processes items in the background, in the order in which they are sent.
pub struct Worker<T> {
    sender: Sender<T>,
    thread: JoinHandle<()>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn start(process: impl FnMut(T) + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        let thread = thread::spawn(move || receiver.into_iter().for_each(process));
        Self { sender, thread }
    }

    pub fn send(&mut self, item: T) {
        // Sending fails only if the thread has panicked, and that has already been reported.
        let _ = self.sender.send(item);
    }

    /// Waits until all items have been processed.
    pub fn finish(self) {
        drop(self.sender);
        let _ = self.thread.join();
    }
}
