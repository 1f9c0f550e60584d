//! What the window has to tell: one error, which stays until it is mended or dismissed, and one
//! piece of news, which goes by itself. Each is said on standard error too.

use std::time::{Duration, Instant};

use anyhow::Result;

use crate::platform::log;
use crate::text::printable;

/// For every 80 characters of news.
const READING_TIME: Duration = Duration::from_secs(4);
/// The terminal gets them all.
const MOST_LINES: usize = 4;

#[derive(Default)]
pub struct Messages {
    pub error: Option<String>,
    is_from_saving: bool,
    /// With the time when it goes.
    pub news: Option<(String, Instant)>,
}

impl Messages {
    /// Shows an error, or clears the last one.
    pub fn report(&mut self, outcome: Result<()>) {
        self.error = outcome.err().map(|error| say(&[format!("{error:#}")]));
        self.is_from_saving = false;
    }

    /// A save that works mends a save that failed, and no other error.
    pub fn report_save(&mut self, outcome: Result<String>) {
        match outcome {
            Ok(news) => {
                self.error.take_if(|_| self.is_from_saving);
                self.announce(&[news]);
            }
            Err(error) => {
                self.report(Err(error));
                self.is_from_saving = true;
            }
        }
    }

    pub fn announce(&mut self, lines: &[String]) {
        if !lines.is_empty() {
            self.show_news(&say(lines));
        }
    }

    /// Shows a message in the window for a limited time, without printing it.
    pub fn show_news(&mut self, text: &str) {
        let reading_time = READING_TIME * text.len().div_ceil(80).min(MOST_LINES) as u32;
        self.news = Some((text.to_owned(), Instant::now() + reading_time));
    }

    pub fn drop_old_news(&mut self) {
        self.news.take_if(|(_, until)| *until <= Instant::now());
    }

    /// For the frame trace.
    pub fn text(&self) -> Option<String> {
        let news = self.news.iter().map(|(news, _)| news);
        news.chain(&self.error).cloned().reduce(|all, next| all + "\n" + &next)
    }
}

/// Returns what the window has room for.
fn say(lines: &[String]) -> String {
    lines.iter().for_each(|line| log::message(line));
    let (shown, rest) = lines.split_at(lines.len().min(MOST_LINES));
    let more = (!rest.is_empty()).then(|| format!("and {} more, in the terminal", rest.len()));
    Vec::from_iter(shown.iter().map(|line| printable(line)).chain(more)).join("\n")
}
