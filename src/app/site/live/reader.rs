//! The state of an open page: the steps of its lesson, and the reader's progress.
//!
//! A step is identified by its number, counting from 1. Number 0 is the demo on the front page.
//!
//! A [`Visit`] holds the state of one step. A [`Part`] is an HTML element that can change.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;
use serde::Serialize;

use super::visit::{Action, Visit};
use crate::lesson::progress_file::Writer;
use crate::lesson::{CourseProgress, ProgressUpdate};
use crate::platform::Instant;
use crate::site::bundle::Bundle;
use crate::site::html::Part;
use crate::site::open_session;

/// The changes that the page's script must make. `Update` in `web/site/patches.js` has the same
/// fields.
#[derive(Default, Serialize)]
pub struct Update {
    /// The changes to the HTML of each step, by the step's number.
    pub steps: BTreeMap<usize, Vec<Part>>,
    /// A general message to show to the user. It does not belong to any particular step.
    pub notice: Option<String>,
}

/// The reader's stored progress in all lessons, and the key that identifies this page's lesson.
pub struct Progress {
    pub lesson_key: String,
    pub is_built_in: bool,
    pub stored: CourseProgress,
    /// Saves changes to the progress. This is `None` if progress cannot be saved.
    pub writer: Option<Writer>,
    /// The reason why progress cannot be saved. This field is cleared when the error is shown to
    /// the reader.
    pub problem: Option<anyhow::Error>,
}

impl Progress {
    fn save(&mut self, update: ProgressUpdate) {
        if let Some(writer) = &mut self.writer {
            writer.save(vec![update]);
            self.problem = self.problem.take().or(writer.take_error());
        }
    }
}

pub struct Reader {
    visits: BTreeMap<usize, Visit>,
    /// The number of the step whose figure is shown.
    shown_step: Option<usize>,
    progress: Progress,
    is_demo: bool,
    is_pointer_down: bool,
    /// Whether the figure is drawn with a graphics API, such as WebGL2, on which reversed Z does
    /// not improve depth precision.
    pub lacks_reversed_z: bool,
    /// The time at which the animations of the shown step were last advanced.
    clock: Instant,
}

impl Reader {
    /// Loads a lesson. If `is_demo` is true, the page shows only the lesson's scene.
    pub fn new(bundle: &Bundle, is_demo: bool, progress: Progress) -> Result<Self> {
        let document = Arc::new(bundle.load()?);
        let numbers = if is_demo { 0..=0 } else { 1..=document.steps.len() };
        let mut visits = BTreeMap::new();
        for number in numbers {
            let session = open_session(bundle.source(), &document, number)?;
            let was_solved = session
                .step_state()
                .is_some_and(|state| progress.stored.is_solved(&progress.lesson_key, state.step()));
            visits.insert(number, Visit::new(session, was_solved));
        }
        Ok(Self {
            visits,
            shown_step: None,
            progress,
            is_demo,
            is_pointer_down: false,
            lacks_reversed_z: false,
            clock: Instant::now(),
        })
    }

    pub fn shown_step(&self) -> Option<usize> {
        self.shown_step
    }

    /// Returns the number of HTML elements that can be updated, summed over all steps.
    pub fn part_count(&self) -> usize {
        self.visits.values().map(Visit::part_count).sum()
    }

    pub fn shown_visit(&mut self) -> Option<&mut Visit> {
        self.visits.get_mut(&self.shown_step?)
    }

    /// Makes the figure show another step. The previous step keeps its state.
    pub fn show(&mut self, number: usize) -> Update {
        if self.shown_step == Some(number) {
            return Update::default();
        }
        if let Some(visit) = self.shown_visit() {
            visit.pause();
        }
        let previous_step = self.shown_step.replace(number);
        if let Some(state) = self.visits.get(&number).and_then(|visit| visit.session.step_state()) {
            self.progress.save(ProgressUpdate::Visit {
                lesson: self.progress.lesson_key.clone(),
                step: state.step().id.clone(),
                is_built_in: self.progress.is_built_in,
            });
        }
        self.update(previous_step.into_iter().chain([number]), false)
    }

    pub fn perform(&mut self, number: usize, action: Action) -> Update {
        self.advance_time();
        if let Some(visit) = self.visits.get_mut(&number) {
            visit.perform(action);
        }
        self.update([number], true)
    }

    /// Records whether a mouse button or a finger is down. While one is down, a task is not marked
    /// as solved, even if its condition is true.
    pub fn set_pointer_down(&mut self, is_down: bool) -> Update {
        self.is_pointer_down = is_down;
        if is_down { Update::default() } else { self.update_shown_step() }
    }

    /// Advances the animations of the shown step to the current time.
    ///
    /// This runs before every frame, and also before every user action. If it ran only before
    /// frames, the idle time before an action would count towards the animation that the action
    /// starts.
    pub fn advance_time(&mut self) {
        let now = Instant::now();
        let seconds = (now - self.clock).as_secs_f64();
        self.clock = now;
        if let Some(visit) = self.shown_visit() {
            visit.session.wait(seconds);
        }
    }

    pub fn update_all_steps(&mut self) -> Update {
        let numbers: Vec<usize> = self.visits.keys().copied().collect();
        self.update(numbers, false)
    }

    pub fn update_shown_step(&mut self) -> Update {
        self.update(self.shown_step, false)
    }

    /// Checks the tasks of the steps in `numbers`, and returns the changes to their HTML.
    fn update(
        &mut self,
        numbers: impl IntoIterator<Item = usize>,
        restores_inputs: bool,
    ) -> Update {
        let mut update = Update::default();
        for number in numbers {
            let Some(visit) = self.visits.get_mut(&number) else { continue };
            if let Some(state) = visit.session.step_state_mut()
                && visit.status.update(state, self.is_pointer_down)
            {
                let lesson = self.progress.lesson_key.clone();
                self.progress.save(ProgressUpdate::Solve { lesson, step: state.step().id.clone() });
            }
            update.steps.insert(number, visit.take_patches(restores_inputs, self.lacks_reversed_z));
        }
        // The front page has no progress to save, so it does not report that saving has failed.
        if !self.is_demo {
            let problem = self.progress.problem.take();
            update.notice =
                problem.map(|error| format!("Your progress is not being saved: {error:#}."));
        }
        update
    }
}
