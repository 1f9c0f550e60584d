//! The `step` field of `inspect --json`.

use serde::Serialize;

use crate::lesson::{Slider, StepState, TaskKind};

#[derive(Serialize)]
pub struct StepReport {
    /// The number of the step, counting from 1.
    number: usize,
    sliders: Vec<SliderReport>,
    /// The task, or `None` if the step checks nothing.
    task: Option<TaskReport>,
}

#[derive(Serialize)]
struct SliderReport {
    /// The name that a replay's `slide` event uses for this slider.
    symbol: String,
    min: f64,
    max: f64,
    value: f64,
}

#[derive(Serialize)]
struct TaskReport {
    kind: TaskKind,
    done: bool,
}

impl StepReport {
    pub fn new(state: &StepState) -> Self {
        let slider_report = |slider: &Slider| SliderReport {
            symbol: slider.target.name().to_owned(),
            min: slider.range.min,
            max: slider.range.max,
            // Adding zero converts -0 to 0.
            value: state.slider_value(&slider.target) + 0.0,
        };
        Self {
            number: state.step().index + 1,
            sliders: state.step().sliders.iter().map(slider_report).collect(),
            task: state.task_kind().map(|kind| TaskReport { kind, done: state.is_task_done() }),
        }
    }
}
