//! The state of the page that lasts for one visit to a step.
//!
//! A *visit* starts when a step is opened or reset, and lasts until the next one starts. A step can
//! have a *task* for the learner. The task is solved by answering a question, or by making a
//! *condition* true. The condition is a formula, in the task's `done` key in the lesson file.

use std::sync::Arc;

use super::column::Column;
use crate::document::Source;
use crate::lesson::feedback::TaskStatus;
use crate::lesson::{ProgressLog, ProgressUpdate, Step, StepState};

pub struct Visit {
    source: Source,
    step: Arc<Step>,
    /// The key under which the learner's progress in this lesson is stored.
    pub lesson_key: String,
    pub task_status: TaskStatus,
    pub column: Column,
}

impl Visit {
    /// Starts a visit to `step`. `previous` is the visit that has just ended.
    pub fn begin(
        source: &Source,
        step: &Arc<Step>,
        previous: Option<&Self>,
        log: &ProgressLog,
    ) -> Self {
        let lesson_key = source.progress_key();
        let is_reset = previous.is_some_and(|previous| Arc::ptr_eq(&previous.step, step));
        let was_solved = log.progress().is_solved(&lesson_key, step);
        let task_status = TaskStatus::at_start(was_solved, is_reset);
        // Keep the scroll position if the same step is opened again. That happens after Reset, and
        // when the lesson file is reloaded.
        let mut column = Column::default();
        if let Some(previous) = previous
            && previous.source == *source
            && previous.step.index == step.index
        {
            column.scroll_offset = previous.column.scroll_offset;
        }
        Self { source: source.clone(), step: step.clone(), lesson_key, task_status, column }
    }

    /// Records the task as solved if it is done, and shows the solution of a solved question.
    pub fn update_task(
        &mut self,
        state: &mut StepState,
        is_pointer_down: bool,
        log: &mut ProgressLog,
    ) {
        if self.task_status.update(state, is_pointer_down) {
            log.record(ProgressUpdate::Solve {
                lesson: self.lesson_key.clone(),
                step: self.step.id.clone(),
            });
        }
    }
}
