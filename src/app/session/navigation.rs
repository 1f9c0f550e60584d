//! Remembers where the learner has been, and decides where Next and Back lead.

use std::sync::Arc;

use crate::document::{Document, Source};

#[derive(Default)]
pub struct Navigation {
    /// The step of the current document that was left most recently.
    last_step: Option<usize>,
    step_changes: u64,
    /// The most recently opened file that has steps.
    user_lesson: Option<(Source, Arc<Document>)>,
    /// A lesson file that the learner has selected, and the index of the step to open in it.
    pub(super) requested_file: Option<(Source, usize)>,
}

/// The destination of Next or Back.
pub enum StepChange {
    /// The step with this index in the current document.
    SameLesson(usize),
    /// The first step (for Next) or the last step (for Back) of this built-in lesson.
    OtherLesson(Source),
}

impl Navigation {
    /// Returns whether Next resumes a step that the learner has left.
    pub fn can_resume(&self) -> bool {
        self.last_step.is_some()
    }

    /// Returns how many times a step has been entered, reset or left. The lesson page watches this
    /// number to know when to reset its own layout.
    pub fn step_changes(&self) -> u64 {
        self.step_changes
    }

    /// Returns the user's own lesson, which the contents page lists before the built-in lessons.
    pub fn user_lesson(&self) -> Option<&(Source, Arc<Document>)> {
        self.user_lesson.as_ref()
    }

    /// Returns the destination of Next (`offset` = 1) or Back (`offset` = -1), if there is one.
    pub(super) fn step_change(
        &self,
        source: &Source,
        document: &Document,
        current_step: Option<usize>,
        offset: isize,
    ) -> Option<StepChange> {
        let Some(current) = current_step else {
            // On the plain scene, both keys resume the lesson, but only Next starts it.
            let can_start = offset > 0 && !document.steps.is_empty();
            return self.last_step.or(can_start.then_some(0)).map(StepChange::SameLesson);
        };
        match current.checked_add_signed(offset) {
            Some(index) if index < document.steps.len() => Some(StepChange::SameLesson(index)),
            _ => source.neighbouring_lesson(offset).map(StepChange::OtherLesson),
        }
    }

    /// Records a change of step. `step` is the one that was open before, if there was one.
    pub(super) fn leave_step(&mut self, step: Option<usize>) {
        self.last_step = step.or(self.last_step);
        self.step_changes += 1;
    }

    pub(super) fn open_document(&mut self, source: &Source, document: &Arc<Document>) {
        self.last_step = None;
        self.reload_document(source, document);
    }

    /// Takes note of a new version of the current document, which may have fewer steps.
    pub(super) fn reload_document(&mut self, source: &Source, document: &Arc<Document>) {
        self.last_step = self.last_step.min(document.steps.len().checked_sub(1));
        if !source.is_built_in() && !document.steps.is_empty() {
            self.user_lesson = Some((source.clone(), document.clone()));
        }
    }
}
