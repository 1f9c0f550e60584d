//! What can go wrong with a GPU, and hearing of it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::platform::advice;
use crate::platform::panics;
use crate::text::shortened;

/// A shader compiler's complaint can run to pages.
const LONGEST_CAUSE: usize = 240;

#[derive(Clone, Debug)]
pub struct GpuError {
    pub kind: ErrorKind,
    pub cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ErrorKind {
    /// The driver was reset, and took the device with it.
    Lost,
    OutOfMemory,
    /// The adapter gives no device, or no image to draw in.
    Unavailable,
    /// It refuses what it is asked to do, such as compiling a shader.
    Refused,
}

impl GpuError {
    /// The cause is made one short line.
    pub fn new(kind: ErrorKind, cause: &str) -> Self {
        let line = cause.split_whitespace().collect::<Vec<_>>().join(" ");
        Self { kind, cause: shortened(&line, LONGEST_CAUSE) }
    }

    /// For a failure that wgpu describes only in words, of which it has several for each cause.
    pub fn from_message(kind: ErrorKind, message: &str) -> Self {
        match message.to_lowercase() {
            words if words.contains("memory") => Self::out_of_memory(),
            words if words.contains("is lost") => Self::new(kind, "the GPU stopped answering"),
            words if words.contains("unexpected") => Self::new(kind, "an error in the driver"),
            _ => Self::new(kind, message),
        }
    }

    pub fn making(self, what: &str) -> Self {
        Self { cause: format!("cannot make {what} ({})", self.cause), ..self }
    }

    pub fn remedy(&self) -> &'static str {
        match self.kind {
            ErrorKind::OutOfMemory => {
                "close other programs, or try --msaa 1, a smaller size or a smaller scene"
            }
            _ => advice::bad_driver(std::env::consts::OS),
        }
    }

    fn out_of_memory() -> Self {
        Self::new(ErrorKind::OutOfMemory, "the GPU ran out of memory")
    }

    pub fn from_error(error: &wgpu::Error) -> Self {
        match error {
            wgpu::Error::OutOfMemory { .. } => Self::out_of_memory(),
            wgpu::Error::Validation { description, .. }
            | wgpu::Error::Internal { description, .. } => {
                // Every description opens with the same heading.
                let cause = description.split_once("Caused by:").map(|(_, cause)| cause);
                Self::new(ErrorKind::Refused, cause.unwrap_or(description))
            }
        }
    }
}

/// Hears of one device's first error. All work on the device runs in [`Self::attempt`].
#[derive(Clone, Default)]
pub struct DeviceErrors(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    error: Option<GpuError>,
    device_is_lost: bool,
    /// What is being made just now, to be named in the cause.
    making: Option<&'static str>,
}

impl DeviceErrors {
    pub fn of(device: &wgpu::Device) -> Self {
        let [all, errors, losses] = std::array::repeat(Self::default());
        device.on_uncaptured_error(Arc::new(move |error| {
            errors.note(GpuError::from_error(&error));
        }));
        device.set_device_lost_callback(move |_, message| {
            // A loss outranks an error that came before it.
            losses.state().error = None;
            losses.note_loss(&message);
        });
        all
    }

    /// Runs `work`, unless the device has failed already.
    pub fn attempt<T>(&self, work: impl FnOnce() -> T) -> Result<T, GpuError> {
        let outcome = panics::catch(|| {
            self.unwind_if_failed();
            work()
        });
        // A panic may have left wgpu's state half changed, so the device is not used again.
        let done = outcome.map_err(|message| self.note_loss(&message))?;
        self.state().error.clone().map_or(Ok(done), Err)
    }

    /// An error in `work` is reported as a failure to make `what`.
    pub fn making<T>(&self, what: &'static str, work: impl FnOnce() -> T) -> T {
        self.state().making = Some(what);
        let made = work();
        self.state().making = None;
        made
    }

    /// Leaves the attempt at once if the GPU has failed.
    pub fn unwind_if_failed(&self) {
        if self.state().error.is_some() {
            panics::excuse_all();
            std::panic::resume_unwind(Box::new(()));
        }
    }

    /// Forgets a lack of memory that did not cost the device. Returns whether it can go on.
    pub fn clear_out_of_memory(&self) -> bool {
        let mut state = self.state();
        if !state.device_is_lost {
            state.error.take_if(|error| error.kind == ErrorKind::OutOfMemory);
        }
        state.error.is_none()
    }

    /// wgpu gives a device up for most of a driver's errors, and not only for a reset.
    fn note_loss(&self, message: &str) -> GpuError {
        self.state().device_is_lost = true;
        self.note(GpuError::from_message(ErrorKind::Lost, message))
    }

    /// Returns the first error, of which any later one is only a consequence.
    fn note(&self, mut error: GpuError) -> GpuError {
        panics::excuse_all();
        let mut state = self.state();
        if let Some(what) = state.making {
            error = error.making(what);
        }
        state.error.get_or_insert(error).clone()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
