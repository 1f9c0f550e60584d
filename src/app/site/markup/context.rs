//! The data from which the HTML of a step is written.

use super::addresses::Addresses;
use crate::lesson::StepState;
use crate::lesson::feedback::TaskStatus;

#[derive(Clone, Copy)]
pub struct StepContext<'a> {
    pub state: &'a StepState,
    pub addresses: Addresses<'a>,
    /// Whether the controls work. This is false until the WebAssembly module has started.
    pub is_live: bool,
    pub status: TaskStatus,
    /// Warnings to show in addition to the warning that `state` reports, such as the reason why a
    /// value was rejected.
    pub warnings: &'a [&'a str],
    /// The error message to show if the reader's typed answer cannot be read as a number.
    pub answer_error: Option<&'a str>,
}

impl<'a> StepContext<'a> {
    /// Returns the context for a step's initial HTML, which the site generator writes to the page's
    /// file.
    pub fn initial(state: &'a StepState, addresses: Addresses<'a>) -> Self {
        Self {
            state,
            addresses,
            is_live: false,
            status: TaskStatus::Unsolved,
            warnings: &[],
            answer_error: None,
        }
    }
}
