//! Writes results to standard output, and messages to standard error.

use std::io::{self, Write};

use anyhow::{Context, Error, Result};

use crate::text::printable;

/// Where the user finds the messages that do not fit in the window.
pub const LOCATION: &str = "the terminal";

/// Prints the result of a command. A closed pipe is not an error, because a program such as `head`
/// exits before it has read all of its input.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match writeln!(stdout, "{text}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write the result; send it somewhere that has free space"),
    }
}

/// Logs a message as one line, with control characters escaped.
pub fn message(text: &str) {
    trace(&format!("orbitlens: {}", printable(text)));
}

/// Logs a line unchanged.
pub fn trace(line: &str) {
    // A failure is ignored, because there is nowhere else to report it.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Returns whether a description of each frame should be logged.
pub fn is_tracing() -> bool {
    std::env::var_os("ORBITLENS_TRACE").is_some()
}

/// Reports an error that the program cannot recover from, and exits with status 1.
pub fn fatal(error: &Error) {
    message(&format!("{error:#}"));
    std::process::exit(1);
}
