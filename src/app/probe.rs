//! Measuring the window and provoking its faults: `--frames`, and two variables for tests and bug
//! reports that `docs/testing.md` describes.

use std::collections::VecDeque;
use std::io::Write;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Timeout,
    Occluded,
    Outdated,
    Lost,
    Suboptimal,
    ZeroSize,
    DeviceLost,
}

pub struct Probe {
    started: Instant,
    /// `--frames`.
    wanted: Option<u32>,
    drawn: u32,
    first: Duration,
    latest: Duration,
    tracing: bool,
    srgb: bool,
    /// One for each attempt to draw; `None` lets that attempt through.
    faults: VecDeque<Option<Fault>>,
}

impl Probe {
    pub fn new(started: Instant, wanted: Option<u32>) -> Self {
        let list = std::env::var("ORBITLENS_FAULTS").unwrap_or_default();
        let fault = |word: &str| match word {
            "timeout" => Some(Fault::Timeout),
            "occluded" => Some(Fault::Occluded),
            "outdated" => Some(Fault::Outdated),
            "lost" => Some(Fault::Lost),
            "suboptimal" => Some(Fault::Suboptimal),
            "zero-size" => Some(Fault::ZeroSize),
            "device-lost" => Some(Fault::DeviceLost),
            _ => None,
        };
        Self {
            started,
            wanted,
            drawn: 0,
            first: Duration::ZERO,
            latest: Duration::ZERO,
            tracing: std::env::var_os("ORBITLENS_TRACE").is_some(),
            srgb: list == "srgb-surface",
            faults: list.split_terminator(',').map(fault).collect(),
        }
    }

    pub fn is_timing(&self) -> bool {
        self.wanted.is_some()
    }

    pub fn wants_srgb(&self) -> bool {
        self.srgb
    }

    pub fn next_fault(&mut self) -> Option<Fault> {
        self.faults.pop_front().flatten()
    }

    /// Whether to draw on although nothing has changed.
    pub fn wants_frame(&self) -> bool {
        self.is_timing() || !self.faults.is_empty()
    }

    /// Counts a frame, and returns whether it was the last that `--frames` asked for.
    pub fn count_frame(&mut self, state: impl FnOnce() -> Value) -> bool {
        self.drawn = self.drawn.saturating_add(1);
        self.latest = self.started.elapsed();
        if self.drawn == 1 {
            self.first = self.latest;
        }
        if self.tracing {
            let mut line = state();
            (line["frame"], line["faults_left"]) = (json!(self.drawn), json!(self.faults.len()));
            let _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
        }
        self.wanted == Some(self.drawn)
    }

    /// What `--frames` prints. With one frame there is no rest to take the mean of.
    pub fn times(&self) -> Option<Value> {
        let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
        let mean =
            (self.drawn > 1).then(|| milliseconds((self.latest - self.first) / (self.drawn - 1)));
        self.wanted.map(|_| json!({ "first_frame_ms": milliseconds(self.first), "frame_ms": mean }))
    }
}
