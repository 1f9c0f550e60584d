//! Records and saves the learner's progress, and uses it to continue at the last visited step.
//!
//! The progress consists of the tasks that are solved, and the last step that was open in each
//! lesson.

use anyhow::{Error, Result};

use super::Options;
use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::lesson::progress_file::{self, Writer};
use crate::lesson::{CourseProgress, ProgressLog, ProgressUpdate};
use crate::platform::log;
use crate::session::{Event, Session};
use crate::text::printable;

pub struct ProgressTracker {
    pub log: ProgressLog,
    /// This is `None` if progress is not saved.
    writer: Option<Writer>,
    /// An error message about the progress file that the window has not shown yet.
    problem: Option<String>,
    /// The lesson and the index of the step that was open at the last update.
    current_step: Option<(Source, usize)>,
    /// Whether the Continue button may switch to the built-in lesson that the learner had open
    /// last. This is true if no lesson or scene was named on the command line, and only until the
    /// first step is opened.
    continues_whole_course: bool,
}

impl ProgressTracker {
    pub fn new(options: &Options) -> Self {
        let mut tracker = Self {
            log: ProgressLog::new(CourseProgress::default()),
            writer: None,
            problem: None,
            current_step: None,
            continues_whole_course: options.startup.scene.is_none(),
        };
        // Progress is neither read nor saved with `--frames`, which is only for benchmarks.
        if options.frames.is_some() {
            return tracker;
        }
        match progress_file::open() {
            Ok((progress, writer)) => {
                tracker.log = ProgressLog::new(progress);
                tracker.writer = Some(writer);
            }
            Err(error) => tracker.problem = Some(report(&error)),
        }
        tracker
    }

    /// Records the step that is open, and sends all unsaved changes to the writer.
    ///
    /// Returns an error message if progress cannot be saved. If no step is open, the message is
    /// kept, and a later call returns it once a step is open.
    pub fn update(&mut self, session: &Session) -> Option<String> {
        let state = session.step_state();
        let current_step = session.step_index().map(|index| (session.source().clone(), index));
        if let Some(state) = state
            && current_step != self.current_step
        {
            self.current_step = current_step;
            self.continues_whole_course = false;
            self.log.record(ProgressUpdate::Visit {
                lesson: session.source().progress_key(),
                step: state.step().id.clone(),
                is_built_in: session.source().is_built_in(),
            });
        }
        let updates = self.log.take_unsaved();
        if let Some(writer) = &mut self.writer {
            if !updates.is_empty() {
                writer.save(updates);
            }
            if let Some(error) = writer.take_error() {
                self.problem = Some(report(&error));
            }
        }
        self.problem.take_if(|_| state.is_some())
    }

    /// Saves the last changes, and waits until they are written.
    pub fn finish(&mut self, session: &Session) {
        self.update(session);
        if let Some(error) = self.writer.take().and_then(Writer::finish) {
            report(&error);
        }
    }

    /// Returns whether starting the lesson would continue at a saved step.
    pub fn can_continue(&self, session: &Session) -> bool {
        if session.step_state().is_some() || session.navigation().can_resume() {
            return false;
        }
        self.last_built_in_lesson(session).is_some() || self.last_step(session).is_some()
    }

    /// Opens the saved step if [`Self::can_continue`] is true, and otherwise the next step. Returns
    /// `false` if there is no step to open.
    ///
    /// This method changes the session through events that specify which lesson and step to open.
    /// A recording of the session can therefore be replayed without the progress file.
    pub fn next_step(&self, session: &mut Session) -> Result<bool> {
        if !self.can_continue(session) {
            return session.change_step(1);
        }
        if let Some(scene) = self.last_built_in_lesson(session)
            && scene != *session.source()
        {
            session.apply(Event::Open { scene })?;
        }
        session.apply(Event::step(self.last_step(session).unwrap_or(0)))?;
        Ok(true)
    }

    /// Returns the built-in lesson that was open last, if the Continue button should open it.
    fn last_built_in_lesson(&self, session: &Session) -> Option<Source> {
        if !self.continues_whole_course || *session.source() != Source::Lesson(0) {
            return None;
        }
        let name = self.log.progress().last_lesson()?;
        LESSONS.iter().position(|lesson| lesson.name == name).map(Source::Lesson)
    }

    fn last_step(&self, session: &Session) -> Option<usize> {
        let steps = &session.document().steps;
        if steps.is_empty() {
            return None;
        }
        self.log.progress().last_step(&session.source().progress_key(), steps)
    }
}

/// Logs the reason why progress is not saved, and returns the message.
fn report(error: &Error) -> String {
    let message = format!("progress is not being saved: {error:#}");
    log::message(&message);
    printable(&message)
}
