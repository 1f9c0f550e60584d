//! The retry policy, which decides which adapters to try next, and when.
//!
//! - If an adapter fails, the next one is tried. When none is left, one error lists all failures.
//! - A device can be lost by chance, so its adapter is first tried a few more times.
//! - If an adapter has worked and then disappears, its driver may be being updated. The chooser
//!   waits for it before accepting a worse adapter.
//!
//! The chooser neither reads the clock nor calls wgpu. The current time is always an argument.

#[cfg(test)]
mod tests;

use std::fmt;
use std::time::Duration;

use anyhow::{Error, Result, anyhow};

use super::adapters::{self, AdapterFilter, AdapterId};
use super::{ErrorKind, Gpu, GpuError, SearchResult};
use crate::platform::{Instant, advice, graphics, log};

/// The delay before each retry of the same adapter. A driver needs some time to reset.
const RETRY_DELAYS: [Duration; 3] =
    [Duration::ZERO, Duration::from_millis(100), Duration::from_millis(800)];
/// If a device works for this long, the failures before it are forgotten.
const RECOVERY_TIME: Duration = Duration::from_secs(5);
/// How long to wait for an adapter that has disappeared.
const MAX_WAIT: Duration = Duration::from_secs(30);
/// The time between two searches for an adapter that has disappeared.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

// The doc comments on these fields are the text of `--help`.
#[derive(Clone, Copy, clap::Args)]
pub struct GpuOptions {
    /// The number of antialiasing samples for each pixel; 1 turns antialiasing off
    #[arg(long, value_name = "N", default_value_t = GpuOptions::default().msaa, value_parser = clap::value_parser!(u32).range(1..))]
    pub msaa: u32,
    /// Print which graphics adapter is used, and why any other failed
    #[arg(long)]
    pub verbose: bool,
}

impl Default for GpuOptions {
    fn default() -> Self {
        Self { msaa: 4, verbose: false }
    }
}

pub struct Chooser {
    options: GpuOptions,
    /// One entry for each adapter that has failed, in the order of their latest failures.
    failures: Vec<Failure>,
    /// The adapter that most recently drew a frame.
    last_working: Option<AdapterId>,
    /// When the current device drew its first frame.
    drawing_since: Option<Instant>,
    /// When the current series of failures began. Failures before the first frame do not count.
    failing_since: Option<Instant>,
    /// The earliest time for the next search.
    retry_at: Option<Instant>,
    /// Whether the latest search was waiting for `last_working`. If it finds nothing, it is repeated.
    is_awaiting_adapter: bool,
}

struct Failure {
    adapter: AdapterId,
    latest_error: GpuError,
    attempts: usize,
    /// Whether the adapter has used up its retries.
    is_excluded: bool,
}

impl Chooser {
    pub fn new(options: GpuOptions) -> Self {
        Self {
            options,
            failures: Vec::new(),
            last_working: None,
            drawing_since: None,
            failing_since: None,
            retry_at: None,
            is_awaiting_adapter: false,
        }
    }

    pub fn options(&self) -> GpuOptions {
        self.options
    }

    /// Returns the adapters to search now, or `None` if [`Self::delay`] has not passed yet.
    pub fn next_filter(&mut self, now: Instant) -> Option<AdapterFilter> {
        if !self.delay(now).is_zero() {
            return None;
        }
        self.forget_device(now);
        if self.has_drawn() {
            self.failing_since.get_or_insert(now);
        }
        let mut filter = AdapterFilter::default();
        if !self.has_waited_too_long(now) {
            filter.awaited = self.awaited_adapter().cloned();
        }
        for failure in self.failures.iter().filter(|failure| failure.is_excluded) {
            filter.excluded.push(failure.adapter.clone());
        }
        self.is_awaiting_adapter = filter.awaited.is_some();
        Some(filter)
    }

    /// Takes the result of a search. Returns the device, or `None` if the caller should try again.
    ///
    /// # Errors
    ///
    /// Fails if no adapter is left to try or to wait for.
    pub fn accept(&mut self, result: SearchResult, now: Instant) -> Result<Option<Gpu>> {
        match result {
            SearchResult::Opened(gpu) => return Ok(Some(gpu)),
            SearchResult::Failed(adapter, error) => self.record_failure(&adapter, error, now),
            SearchResult::NoAdapter if self.is_awaiting_adapter => {
                self.failures.retain(|failure| !failure.latest_error.is_temporary());
                self.retry_at = Some(now + POLL_INTERVAL);
            }
            SearchResult::NoAdapter => return Err(self.final_error(now)),
        }
        Ok(None)
    }

    /// Returns how long the caller must wait before the next search.
    pub fn delay(&self, now: Instant) -> Duration {
        self.retry_at.map_or(Duration::ZERO, |retry_at| retry_at.saturating_duration_since(now))
    }

    /// Returns whether any device has ever drawn a frame.
    pub fn has_drawn(&self) -> bool {
        self.last_working.is_some()
    }

    /// Returns whether the GPU has been unavailable for long enough to tell the user.
    pub fn is_waiting(&self, now: Instant) -> bool {
        self.drawing_since.is_none()
            && self.failing_since.is_some_and(|since| now - since >= POLL_INTERVAL)
    }

    /// Records that the current device has drawn a frame with this MSAA `sample_count`.
    pub fn record_frame(&mut self, adapter: &AdapterId, sample_count: u32, now: Instant) {
        if self.drawing_since.is_some() {
            return;
        }
        self.drawing_since = Some(now);
        if self.last_working.as_ref() != Some(adapter) {
            self.log_new_adapter(adapter, sample_count);
            self.last_working = Some(adapter.clone());
        }
    }

    /// Records that the current device has failed. The caller must drop it.
    pub fn record_failure(&mut self, adapter: &AdapterId, error: GpuError, now: Instant) {
        if self.options.verbose {
            log::message(&format!("{adapter} failed: {}", error.cause));
        }
        // Retry the adapter if its device has drawn a frame, was lost or ran out of memory. In all
        // other cases, a new device would most likely fail with the same error.
        let is_worth_retrying = self.drawing_since.is_some()
            || matches!(error.kind, ErrorKind::Lost | ErrorKind::OutOfMemory);
        self.forget_device(now);
        let earlier_attempts = self.failure_of(adapter).map_or(0, |failure| failure.attempts);
        let delay = if is_worth_retrying { RETRY_DELAYS.get(earlier_attempts) } else { None };
        self.retry_at = delay.map(|delay| now + *delay);
        self.failures.retain(|failure| failure.adapter != *adapter);
        self.failures.push(Failure {
            adapter: adapter.clone(),
            latest_error: error,
            attempts: earlier_attempts + 1,
            is_excluded: delay.is_none(),
        });
    }

    /// Ends the record of the current device. If it worked for long enough, earlier failures are
    /// forgotten too.
    fn forget_device(&mut self, now: Instant) {
        if let Some(drawing_since) = self.drawing_since.take()
            && now - drawing_since >= RECOVERY_TIME
        {
            self.failures.clear();
            self.failing_since = None;
        }
    }

    fn has_waited_too_long(&self, now: Instant) -> bool {
        self.failing_since.is_some_and(|since| now - since >= MAX_WAIT)
    }

    /// Returns the adapter that drew last, unless it has failed in a way that waiting cannot fix.
    fn awaited_adapter(&self) -> Option<&AdapterId> {
        let adapter = self.last_working.as_ref()?;
        match self.failure_of(adapter) {
            Some(failure) if failure.is_excluded && !failure.latest_error.is_temporary() => None,
            _ => Some(adapter),
        }
    }

    fn failure_of(&self, adapter: &AdapterId) -> Option<&Failure> {
        self.failures.iter().find(|failure| failure.adapter == *adapter)
    }

    fn log_new_adapter(&self, adapter: &AdapterId, sample_count: u32) {
        if adapter.is_software()
            && let Some(reason) = self.reason_for_software()
        {
            log::message(&format!("drawing slowly, with {adapter}, because {reason}"));
        } else if self.options.verbose {
            log::message(&format!("drawing with {adapter}"));
        }
        let wanted = self.options.msaa;
        if sample_count != wanted {
            log::message(&format!(
                "this GPU does not support {wanted}× MSAA; using {sample_count}×, the nearest that it does"
            ));
        }
    }

    /// Returns the reason for using a software adapter: a hardware adapter has failed or disappeared.
    /// Returns `None` if no hardware adapter has been found.
    fn reason_for_software(&self) -> Option<String> {
        if let Some(failure) = self.failures.iter().find(|failure| !failure.adapter.is_software()) {
            return Some(format!("{failure}; {}", failure.latest_error.remedy()));
        }
        let adapter = self.last_working.as_ref().filter(|adapter| !adapter.is_software())?;
        Some(format!("{adapter} has disappeared; start again when it is back"))
    }

    /// Returns the error for when no adapter is left.
    fn final_error(&self, now: Instant) -> Error {
        let unset_backend = match graphics::backend_setting() {
            Some(names) => format!("{}, or ", advice::unset_backend(&names)),
            None => String::new(),
        };
        let error = if let Some(first) = self.failures.first() {
            let remedy = first.latest_error.remedy();
            let failures: Vec<String> = self.failures.iter().map(Failure::to_string).collect();
            anyhow!("no graphics adapter works; {unset_backend}{remedy}. {}", failures.join(". "))
        } else if adapters::allowed_backends().is_empty() {
            anyhow!(
                "found no graphics adapter; {unset_backend}choose from dx12, metal, vulkan and gl"
            )
        } else {
            anyhow!("{}; {unset_backend}{}", advice::NO_ADAPTER_CAUSE, advice::no_adapter())
        };
        if self.has_waited_too_long(now) {
            return error.context(format!("waited {} s for the GPU", MAX_WAIT.as_secs()));
        }
        error
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} failed: {}", self.adapter, self.latest_error.cause)?;
        if self.attempts > 1 {
            write!(f, ", gave up after {} tries", self.attempts)?;
        }
        Ok(())
    }
}
