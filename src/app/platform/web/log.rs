//! Writes results and messages to the browser's console.

use anyhow::{Error, Result};

use super::host;
use crate::text::printable;

/// Where the user finds the messages that do not fit in the window.
pub const LOCATION: &str = "the browser's console";

/// Logs the result of a command.
pub fn print(text: &str) -> Result<()> {
    trace(text);
    Ok(())
}

/// Logs a message as one line, with control characters escaped.
pub fn message(text: &str) {
    trace(&format!("orbitlens: {}", printable(text)));
}

/// Logs a line unchanged.
pub fn trace(line: &str) {
    host::get().log(line);
}

/// Returns whether a description of each frame should be logged.
pub fn is_tracing() -> bool {
    host::settings().is_tracing
}

/// Reports an error that the program cannot recover from. The page shows it instead of the canvas.
pub fn fatal(error: &Error) {
    let text = format!("{error:#}");
    message(&text);
    host::get().fail(&printable(&text));
}
