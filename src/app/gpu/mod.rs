//! Chooses a graphics adapter, opens a device on it, and recovers when the device fails.
//!
//! The window and the `render` command use the same loop:
//!
//! 1. [`Chooser::next_filter`] says which adapters may be tried now.
//! 2. [`open_best`] opens a device on the best of them, and [`Chooser::accept`] takes the result.
//! 3. The caller draws, and reports the outcome with [`Chooser::record_frame`] or
//!    [`Chooser::record_failure`]. After a failure it drops the device and starts again.
//!
//! `docs/gpus.md` describes the resulting behaviour. Nothing in this folder draws.

mod adapters;
mod chooser;
mod device;
mod device_errors;
mod error;
mod guarded;

pub use adapters::AdapterId;
pub use chooser::{Chooser, GpuOptions};
pub use device::{Gpu, SearchResult, open_best};
pub use device_errors::DeviceErrors;
pub use error::{ErrorKind, GpuError};
pub use guarded::Guarded;
