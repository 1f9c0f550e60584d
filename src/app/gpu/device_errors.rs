//! Turns the errors of a device into `Result`s.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Waker;

use super::error::{ErrorKind, GpuError};
use crate::platform::graphics;

/// Stores the first error of one device. Any later error is only a consequence of the first.
///
/// Most wgpu functions return no `Result`. They report errors to callbacks instead, which this type
/// installs. Clones share their state.
#[derive(Clone, Default)]
pub struct DeviceErrors(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    error: Option<GpuError>,
    is_device_lost: bool,
    /// The object that is being created now. An error message names it.
    creating: Option<&'static str>,
}

impl DeviceErrors {
    /// Starts collecting the errors of `device`.
    ///
    /// `waker` is woken after each error, because a browser reports errors between frames.
    pub fn watch(device: &wgpu::Device, waker: Waker) -> Self {
        let errors = Self::default();
        device.on_uncaptured_error(Arc::new({
            let errors = errors.clone();
            let waker = waker.clone();
            move |error| {
                errors.record(GpuError::from_wgpu(&error));
                waker.wake_by_ref();
            }
        }));
        device.set_device_lost_callback({
            let errors = errors.clone();
            move |_reason, message| {
                // Discard any earlier error, because the message about the lost device describes
                // the cause of the failure better.
                errors.state().error = None;
                errors.record_loss(&message);
                waker.wake_by_ref();
            }
        });
        errors
    }

    /// Returns the device's error, if it has failed.
    pub fn check(&self) -> Result<(), GpuError> {
        if graphics::is_context_lost() {
            self.record_loss("the context is lost");
        }
        match &self.state().error {
            Some(error) => Err(error.clone()),
            None => Ok(()),
        }
    }

    /// Runs calls to wgpu, and returns the error that they cause, if any.
    ///
    /// If the device has already failed, `work` is not run.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, GpuError> {
        self.check()?;
        // A panic may leave wgpu's state inconsistent, so it counts as a loss of the device.
        let output =
            graphics::catch_wgpu_panic(work).map_err(|message| self.record_loss(&message))?;
        self.check()?;
        Ok(output)
    }

    /// Runs `create`, and describes any error in it as a failure to create `object`.
    pub fn creating<T>(&self, object: &'static str, create: impl FnOnce() -> T) -> T {
        self.state().creating = Some(object);
        let created = create();
        self.state().creating = None;
        created
    }

    /// Clears an out-of-memory error if the device has survived it.
    pub fn clear_out_of_memory(&self) {
        let mut state = self.state();
        if !state.is_device_lost {
            state.error.take_if(|error| error.kind == ErrorKind::OutOfMemory);
        }
    }

    /// Records that the device is lost. wgpu treats most errors of the driver as a loss, so
    /// `message` may describe another cause, such as a lack of memory.
    fn record_loss(&self, message: &str) -> GpuError {
        self.state().is_device_lost = true;
        self.record(GpuError::from_message(ErrorKind::Lost, message))
    }

    /// Stores `error` if it is the first, and returns the first error.
    fn record(&self, mut error: GpuError) -> GpuError {
        let mut state = self.state();
        if let Some(object) = state.creating {
            error = error.while_creating(object);
        }
        state.error.get_or_insert(error).clone()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
