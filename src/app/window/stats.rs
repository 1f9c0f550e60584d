//! Measures frames, for `--frames` and for the trace that `docs/testing.md` describes.

use std::time::Duration;

use serde_json::{Value, json};

use crate::platform::{Instant, log};

pub struct FrameStats {
    /// The time at which the program started.
    started: Instant,
    /// The value of `--frames`.
    frame_limit: Option<u32>,
    frame_count: u32,
    /// The time from `started` to the end of the first frame.
    first_frame: Duration,
    /// The time from `started` to the end of the latest frame.
    latest_frame: Duration,
    is_tracing: bool,
}

impl FrameStats {
    pub fn new(started: Instant, frame_limit: Option<u32>) -> Self {
        Self {
            started,
            frame_limit,
            frame_count: 0,
            first_frame: Duration::ZERO,
            latest_frame: Duration::ZERO,
            is_tracing: log::is_tracing(),
        }
    }

    pub fn is_benchmark(&self) -> bool {
        self.frame_limit.is_some()
    }

    pub fn is_tracing(&self) -> bool {
        self.is_tracing
    }

    /// Counts a frame, and returns whether it was the last one that `--frames` asked for.
    pub fn count_frame(&mut self) -> bool {
        self.frame_count = self.frame_count.saturating_add(1);
        self.latest_frame = self.started.elapsed();
        if self.frame_count == 1 {
            self.first_frame = self.latest_frame;
        }
        self.frame_limit == Some(self.frame_count)
    }

    /// Logs the `description` of the latest frame, together with its number and its processor time.
    pub fn trace(&self, mut description: Value, is_idle: bool, work_time: Duration) {
        description["frame"] = self.frame_count.into();
        description["at_rest"] = is_idle.into();
        description["work_ms"] = milliseconds(work_time).into();
        log::trace(&description.to_string());
    }

    /// Returns the JSON that `--frames` prints, or `None` without that option.
    pub fn benchmark_result(&self) -> Option<Value> {
        self.frame_limit?;
        // The mean excludes the first frame, so `frame_ms` is null if only one frame was drawn.
        let later_frames = self.frame_count.saturating_sub(1);
        let mean = (self.latest_frame - self.first_frame).checked_div(later_frames);
        Some(json!({
            "first_frame_ms": milliseconds(self.first_frame),
            "frame_ms": mean.map(milliseconds),
        }))
    }
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1e3
}
