//! Measuring the window: `--frames`, and the trace that `docs/testing.md` describes.

use std::io::Write;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

pub struct FrameStats {
    started: Instant,
    /// `--frames`.
    wanted: Option<u32>,
    drawn: u32,
    first: Duration,
    latest: Duration,
    tracing: bool,
}

impl FrameStats {
    pub fn new(started: Instant, wanted: Option<u32>) -> Self {
        let tracing = std::env::var_os("ORBITLENS_TRACE").is_some();
        let (drawn, first, latest) = Default::default();
        Self { started, wanted, drawn, first, latest, tracing }
    }

    pub fn is_timing(&self) -> bool {
        self.wanted.is_some()
    }

    /// Counts a frame, and returns whether it was the last that `--frames` asked for.
    pub fn count_frame(&mut self, at_rest: bool, describe: impl FnOnce() -> Value) -> bool {
        self.drawn = self.drawn.saturating_add(1);
        self.latest = self.started.elapsed();
        if self.drawn == 1 {
            self.first = self.latest;
        }
        if self.tracing {
            let mut line = describe();
            (line["frame"], line["at_rest"]) = (json!(self.drawn), json!(at_rest));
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
