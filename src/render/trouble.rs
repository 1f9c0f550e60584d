//! Surviving a GPU that fails.
//!
//! wgpu reports a lost device through a callback, and most of its calls then do nothing. But some
//! panic: `Device::poll`, `create_buffer_init`, a first `get_current_texture`, and egui's buffer
//! uploads. No check beforehand can help, since that very call may be the one that finds the loss.
//! So all work on the GPU runs in [`Watch::attempt`], which turns such a panic into an error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, Once};

use anyhow::anyhow;

use crate::advice;

/// How many devices in a row may be lost before the program gives up.
pub const TRIES: u32 = 4;

thread_local! {
    /// The GPU has failed during this thread's attempt, so a panic is no news.
    static EXCUSED: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Debug)]
pub enum Trouble {
    /// The driver was reset. A new device may well work.
    DeviceLost,
    Error(String),
}

impl From<Trouble> for anyhow::Error {
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::DeviceLost => anyhow!("the GPU stopped answering; {}", advice::bad_driver()),
            Trouble::Error(cause) => {
                anyhow!("the GPU failed ({cause}); try a smaller --size or scene, or --msaa 1")
            }
        }
    }
}

/// Hears of one device's first trouble. There is no way back from it.
#[derive(Clone, Default)]
pub struct Watch(Arc<Mutex<Option<Trouble>>>);

impl Watch {
    pub fn over(device: &wgpu::Device) -> Self {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let usual = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                if !EXCUSED.get() {
                    usual(panic);
                }
            }));
        });
        let [watch, errors, losses] = std::array::repeat(Self::default());
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            errors.note(Trouble::Error(error.to_string()));
        }));
        device.set_device_lost_callback(move |_, _| losses.note(Trouble::DeviceLost));
        watch
    }

    /// Runs `work`. A panic that the GPU did not cause is a bug, and goes on.
    pub fn attempt<T>(&self, work: impl FnOnce() -> T) -> Result<T, Trouble> {
        EXCUSED.set(self.trouble().is_some());
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        EXCUSED.set(false);
        match self.trouble() {
            Some(trouble) => Err(trouble),
            None => Ok(outcome.unwrap_or_else(|bug| panic::resume_unwind(bug))),
        }
    }

    /// Leaves the attempt at once if the GPU has failed.
    pub fn check(&self) {
        if let Some(trouble) = self.trouble() {
            panic::resume_unwind(Box::new(trouble));
        }
    }

    fn trouble(&self) -> Option<Trouble> {
        self.0.lock().ok()?.clone()
    }

    fn note(&self, trouble: Trouble) {
        EXCUSED.set(true);
        // A loss outranks the errors that follow from it.
        if let Ok(mut slot) = self.0.lock()
            && (slot.is_none() || matches!(trouble, Trouble::DeviceLost))
        {
            *slot = Some(trouble);
        }
    }
}
