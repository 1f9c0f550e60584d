//! Which adapter to try next, and when. The window and `render` both take their GPU from here, and
//! say what became of it: it [drew](Chooser::drew) a picture, or it [failed](Chooser::failed).
//!
//! - An adapter that fails gives way to the next. When none is left, the error names them all.
//! - A lost device may be bad luck, so its adapter gets a few more tries first.
//! - An adapter that has drawn and is then unavailable may be in a driver update. It is waited for.

use std::time::{Duration, Instant};

use anyhow::{Error, Result, anyhow};
use wgpu::InstanceDescriptor;

use super::adapters::{self, Adapter, AdapterId};
use super::error::ErrorKind;
use super::{Gpu, GpuError};
use crate::platform::advice;
use crate::platform::log::message as say;

/// The pause before each further try of one adapter. A driver that is being reset needs a moment.
const PAUSES: [Duration; 3] =
    [Duration::ZERO, Duration::from_millis(100), Duration::from_millis(800)];
/// A device that draws and then lasts this long shows that the failures before it are over.
const RECOVERED_AFTER: Duration = Duration::from_secs(5);
/// How long to wait for an adapter that has gone, and how often to look for it.
const LONGEST_WAIT: Duration = Duration::from_secs(30);
const POLL: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, clap::Args)]
pub struct GpuOptions {
    /// Samples for each pixel; 1 turns antialiasing off
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..))]
    pub msaa: u32,
    /// Say which graphics adapter draws, and why any other failed
    #[arg(long)]
    pub verbose: bool,
}

pub struct Chooser {
    options: GpuOptions,
    descriptor: Box<dyn Fn() -> InstanceDescriptor>,
    failures: Vec<Failure>,
    /// The adapter that drew last.
    proven: Option<AdapterId>,
    /// When the present device first drew.
    drawing_since: Option<Instant>,
    /// When the proven adapter's present run of failures began.
    failing_since: Option<Instant>,
    not_before: Instant,
}

struct Failure {
    adapter: AdapterId,
    /// The latest.
    error: GpuError,
    tries: usize,
    gave_up: bool,
}

impl Chooser {
    pub fn headless(options: GpuOptions) -> Self {
        Self::new(options, InstanceDescriptor::new_without_display_handle)
    }

    pub fn new(options: GpuOptions, descriptor: impl Fn() -> InstanceDescriptor + 'static) -> Self {
        Self {
            options,
            descriptor: Box::new(descriptor),
            failures: Vec::new(),
            proven: None,
            drawing_since: None,
            failing_since: None,
            not_before: Instant::now(),
        }
    }

    pub fn options(&self) -> GpuOptions {
        self.options
    }

    /// A device on the best adapter that is left. With `None`, ask again after [`Self::pause`].
    ///
    /// Nothing of the last device may be held. The adapters are listed anew each time, since those
    /// of Direct3D 12 and GL are lost with their device.
    pub fn next(&mut self) -> Result<Option<Gpu>> {
        if !self.pause().is_zero() {
            return Ok(None);
        }
        self.end_device();
        let has_time = self.has_drawn()
            && self.failing_since.get_or_insert_with(Instant::now).elapsed() < LONGEST_WAIT;
        let awaited = self.proven.clone().filter(|proven| has_time && !self.is_broken(proven));
        if let Some(adapter) = self.best_left(awaited.as_ref()) {
            let id = adapter.id.clone();
            return Ok(Gpu::open(adapter).map_err(|error| self.failed(&id, error)).ok());
        }
        if awaited.is_none() {
            return Err(self.error(self.has_drawn() && !has_time));
        }
        self.failures.retain(|failure| !failure.may_pass());
        self.not_before = Instant::now() + POLL;
        Ok(None)
    }

    pub fn pause(&self) -> Duration {
        self.not_before.saturating_duration_since(Instant::now())
    }

    pub fn has_drawn(&self) -> bool {
        self.proven.is_some()
    }

    /// Whether the adapter that drew has been away for long enough to be noticed.
    pub fn is_waiting(&self) -> bool {
        self.drawing_since.is_none()
            && self.failing_since.is_some_and(|since| since.elapsed() >= POLL)
    }

    /// The device from [`Self::next`] has drawn a picture.
    pub fn drew(&mut self, gpu: &Gpu, samples: u32) {
        if self.drawing_since.is_some() {
            return;
        }
        self.drawing_since = Some(Instant::now());
        let adapter = &gpu.id;
        if self.proven.as_ref() != Some(adapter) {
            self.announce(adapter, samples);
            self.proven = Some(adapter.clone());
        }
    }

    pub fn failed(&mut self, adapter: &AdapterId, error: GpuError) {
        if self.options.verbose {
            say(&format!("{adapter} failed: {}", error.cause));
        }
        let had_drawn = self.end_device();
        let tries = 1 + self.failure(adapter).map_or(0, |before| before.tries);
        let may_be_luck =
            had_drawn || matches!(error.kind, ErrorKind::Lost | ErrorKind::OutOfMemory);
        let pause = PAUSES.get(tries - 1).filter(|_| may_be_luck);
        self.not_before = Instant::now() + pause.copied().unwrap_or_default();
        self.failures.retain(|failure| failure.adapter != *adapter);
        let (adapter, gave_up) = (adapter.clone(), pause.is_none());
        self.failures.push(Failure { adapter, error, tries, gave_up });
    }

    /// Returns whether the last device drew. If it lasted too, the failures before it are forgotten.
    fn end_device(&mut self) -> bool {
        let Some(drawing_since) = self.drawing_since.take() else { return false };
        if drawing_since.elapsed() >= RECOVERED_AFTER {
            self.failures.clear();
            self.failing_since = None;
        }
        true
    }

    /// While one is awaited, only its equals will do. Otherwise a driver update would leave the
    /// window on the software adapter that the system has meanwhile.
    fn best_left(&self, awaited: Option<&AdapterId>) -> Option<Adapter> {
        let backends =
            awaited.map_or_else(adapters::allowed_backends, |awaited| awaited.backend.into());
        let software_will_do = awaited.is_none_or(AdapterId::is_software);
        adapters::ranked(backends, &self.descriptor).find(|Adapter { id, .. }| {
            let is_out = self.failure(id).is_some_and(|failure| failure.gave_up);
            !is_out && (software_will_do || !id.is_software())
        })
    }

    fn failure(&self, adapter: &AdapterId) -> Option<&Failure> {
        self.failures.iter().find(|failure| failure.adapter == *adapter)
    }

    /// Whether it has failed in a way that waiting will not mend.
    fn is_broken(&self, adapter: &AdapterId) -> bool {
        self.failure(adapter).is_some_and(|failure| failure.gave_up && !failure.may_pass())
    }

    fn announce(&self, adapter: &AdapterId, samples: u32) {
        let is_real = |adapter: &AdapterId| !adapter.is_software();
        let failed = self.failures.iter().find(|failure| is_real(&failure.adapter));
        let gone = self.proven.as_ref().filter(|proven| is_real(proven));
        let why_not_real = failed
            .map(|failure| format!("{failure}; {}", failure.error.remedy()))
            .or(gone.map(|gone| format!("{gone} has gone; start again when it is back")));
        match why_not_real.filter(|_| adapter.is_software()) {
            Some(why) => say(&format!("drawing slowly, with {adapter}, since {why}")),
            None if self.options.verbose => say(&format!("drawing with {adapter}")),
            None => {}
        }
        let wanted = self.options.msaa;
        if samples != wanted {
            say(&format!(
                "this GPU cannot do {wanted}× MSAA; using {samples}×, the nearest that it can"
            ));
        }
    }

    fn error(&self, waited: bool) -> Error {
        let unset = adapters::backend_setting()
            .map(|name| format!("WGPU_BACKEND is `{name}`, so unset it, or "))
            .unwrap_or_default();
        let error = match self.failures.first() {
            None if adapters::allowed_backends().is_empty() => {
                anyhow!("found no graphics adapter; {unset}choose from dx12, metal, vulkan and gl")
            }
            None => anyhow!(
                "found no graphics adapter; {unset}{}, or run `orbitlens inspect`, which needs none",
                advice::no_adapter(std::env::consts::OS)
            ),
            Some(best) => {
                let all: Vec<String> = self.failures.iter().map(Failure::to_string).collect();
                let remedy = best.error.remedy();
                anyhow!("no graphics adapter works; {unset}{remedy}. {}", all.join(". "))
            }
        };
        if waited {
            error.context(format!("waited {} s for the GPU", LONGEST_WAIT.as_secs()))
        } else {
            error
        }
    }
}

impl Failure {
    /// A driver comes back, and other programs give memory up.
    fn may_pass(&self) -> bool {
        matches!(self.error.kind, ErrorKind::Unavailable | ErrorKind::OutOfMemory)
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} failed: {}", self.adapter, self.error.cause)?;
        if self.tries > 1 {
            write!(f, ", gave up after {} tries", self.tries)?;
        }
        Ok(())
    }
}
