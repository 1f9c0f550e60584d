//! How far a load has come, shared between the thread that loads and the one that draws.

use std::sync::Mutex;

#[derive(Debug, Default)]
pub struct Progress(Mutex<(&'static str, f32)>);

impl Progress {
    pub fn report(&self, stage: &'static str, done: usize, total: usize) {
        if let Ok(mut state) = self.0.lock() {
            *state = (stage, done as f32 / total.max(1) as f32);
        }
    }

    /// The stage, and the share of it that is done.
    pub fn get(&self) -> (&'static str, f32) {
        self.0.lock().map(|state| *state).unwrap_or_default()
    }
}
