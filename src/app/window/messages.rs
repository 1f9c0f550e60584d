//! The messages that the window shows. Each is also written to the log.
//!
//! There is at most one error, which stays until it is fixed or dismissed, and at most one notice,
//! which disappears after a few seconds.

use std::time::Duration;

use anyhow::{Error, Result};

use crate::platform::{Instant, log};
use crate::text::printable;

/// The time for which a notice stays visible, per [`LINE_LENGTH`] bytes of its text.
const TIME_PER_LINE: Duration = Duration::from_secs(4);
const LINE_LENGTH: usize = 80;
/// The maximum number of lines that [`Messages::announce`] shows, not counting the line that says
/// how many were omitted. All lines are written to the log.
const MAX_LINES: usize = 4;

#[derive(Default)]
pub struct Messages {
    error: Option<String>,
    /// Whether the error is from an attempt to save.
    is_save_error: bool,
    notice: Option<Notice>,
}

struct Notice {
    text: String,
    expires_at: Instant,
}

impl Messages {
    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    pub fn notice(&self) -> Option<&str> {
        self.notice.as_ref().map(|notice| notice.text.as_str())
    }

    pub fn show_error(&mut self, error: &Error) {
        let text = format!("{error:#}");
        log::message(&text);
        self.error = Some(printable(&text));
        self.is_save_error = false;
    }

    /// Shows the error of an action that failed, or clears the previous error if it succeeded.
    pub fn report(&mut self, result: Result<()>) {
        match result {
            Ok(()) => self.error = None,
            Err(error) => self.show_error(&error),
        }
    }

    /// Shows the result of saving. Success clears an error only if an earlier save caused it.
    pub fn report_save(&mut self, result: Result<String>) {
        match result {
            Ok(confirmation) => {
                if self.is_save_error {
                    self.error = None;
                }
                self.announce(&[confirmation]);
            }
            Err(error) => {
                self.show_error(&error);
                self.is_save_error = true;
            }
        }
    }

    /// Logs each line, and shows the first few as a notice.
    pub fn announce(&mut self, lines: &[String]) {
        if lines.is_empty() {
            return;
        }
        for line in lines {
            log::message(line);
        }
        let mut shown: Vec<String> =
            lines.iter().take(MAX_LINES).map(|line| printable(line)).collect();
        if lines.len() > MAX_LINES {
            shown.push(format!("and {} more, in {}", lines.len() - MAX_LINES, log::LOCATION));
        }
        self.show_notice(&shown.join("\n"));
    }

    /// Shows a notice without logging it.
    pub fn show_notice(&mut self, text: &str) {
        let lines = text.len().div_ceil(LINE_LENGTH).min(MAX_LINES);
        let expires_at = Instant::now() + TIME_PER_LINE * lines as u32;
        self.notice = Some(Notice { text: text.to_owned(), expires_at });
    }

    /// Removes the notice if it has expired. Otherwise returns the time until it expires.
    pub fn expire_notice(&mut self) -> Option<Duration> {
        let remaining = self.notice.as_ref()?.expires_at.saturating_duration_since(Instant::now());
        if remaining.is_zero() {
            self.notice = None;
            return None;
        }
        Some(remaining)
    }

    /// Removes the error, and returns whether there was one.
    pub fn dismiss_error(&mut self) -> bool {
        self.error.take().is_some()
    }

    pub fn dismiss_notice(&mut self) {
        self.notice = None;
    }

    pub fn dismiss_all(&mut self) {
        self.error = None;
        self.notice = None;
    }

    /// Returns the notice and the error on separate lines, or `None` if there is neither.
    pub fn combined_text(&self) -> Option<String> {
        let lines: Vec<&str> = [self.notice(), self.error()].into_iter().flatten().collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}
