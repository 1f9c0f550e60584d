//! Chooses a graphics adapter, opens a device on it, and recovers when the device fails.

mod adapters;
mod chooser;
mod device;
mod error;

pub use chooser::{Chooser, GpuOptions};
pub use device::Gpu;
pub use error::{DeviceErrors, ErrorKind, GpuError};
