//! The error type for everything that can fail on a GPU.

use crate::platform::advice;
use crate::text::shortened;

/// The length, in characters, to which [`GpuError::cause`] is shortened. The limit is needed
/// because a shader compiler's message can be very long.
const MAX_CAUSE_LENGTH: usize = 240;

#[derive(Clone, Debug)]
pub struct GpuError {
    pub kind: ErrorKind,
    /// A description on a single line.
    pub cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ErrorKind {
    /// The device was lost, for example because the driver was reset.
    Lost,
    OutOfMemory,
    /// The adapter provides no device, or the surface provides no image to draw in.
    Unavailable,
    /// The driver rejected a request, such as compiling a shader.
    Rejected,
}

impl GpuError {
    /// Creates an error. The cause is joined into one line and shortened.
    pub fn new(kind: ErrorKind, cause: &str) -> Self {
        let words: Vec<&str> = cause.split_whitespace().collect();
        Self { kind, cause: shortened(&words.join(" "), MAX_CAUSE_LENGTH) }
    }

    /// Creates an error from a failure that wgpu reports only as text.
    ///
    /// wgpu has several messages for each common cause, and they are replaced by one plain phrase.
    pub fn from_message(kind: ErrorKind, message: &str) -> Self {
        let lower_case = message.to_lowercase();
        if lower_case.contains("memory") {
            Self::out_of_memory()
        } else if lower_case.contains("is lost") {
            Self::new(kind, "the GPU stopped answering")
        } else if lower_case.contains("unexpected") {
            Self::new(kind, "an error in the driver")
        } else {
            Self::new(kind, message)
        }
    }

    pub fn from_wgpu(error: &wgpu::Error) -> Self {
        match error {
            wgpu::Error::OutOfMemory { .. } => Self::out_of_memory(),
            wgpu::Error::Validation { description, .. }
            | wgpu::Error::Internal { description, .. } => {
                // Skip the heading, which is the same in every description.
                let cause = description.split_once("Caused by:").map(|(_, cause)| cause);
                Self::new(ErrorKind::Rejected, cause.unwrap_or(description))
            }
        }
    }

    fn out_of_memory() -> Self {
        Self::new(ErrorKind::OutOfMemory, "the GPU ran out of memory")
    }

    /// Adds the object that could not be created, such as "a pipeline", to the cause.
    pub fn while_creating(self, object: &str) -> Self {
        Self { cause: format!("cannot make {object} ({})", self.cause), ..self }
    }

    /// Returns what the user can do about this error.
    pub fn remedy(&self) -> &'static str {
        match self.kind {
            ErrorKind::OutOfMemory => advice::OUT_OF_MEMORY,
            _ => advice::faulty_driver(),
        }
    }

    /// Returns whether waiting can help: a driver can return, and other programs can free memory.
    pub fn is_temporary(&self) -> bool {
        matches!(self.kind, ErrorKind::Unavailable | ErrorKind::OutOfMemory)
    }
}
