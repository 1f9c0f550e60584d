//! The learner's progress: the tasks that are solved, and the step at which to continue each
//! lesson.
//!
//! Progress never changes the camera or the result of a task, so a replay of recorded input gives
//! the same result with any progress. These types also define the format of the progress file,
//! which `docs/lessons.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::step::Step;

/// The newest version of the format that this program can read.
const VERSION: u64 = 1;

/// The learner's progress in all lessons.
///
/// A built-in lesson is identified by its name, and any other lesson by the path of its file. A
/// step is identified by its [`Step::id`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CourseProgress {
    version: u64,
    /// The built-in lesson that was open most recently.
    last_lesson: Option<String>,
    lessons: BTreeMap<String, LessonProgress>,
    /// Fields that this program does not know, because a newer release wrote them. They are written
    /// back unchanged.
    #[serde(flatten)]
    unknown_fields: Map<String, Value>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct LessonProgress {
    /// The step that was open most recently.
    last_step: Option<String>,
    solved: BTreeSet<String>,
    #[serde(flatten)]
    unknown_fields: Map<String, Value>,
}

/// One change to the progress.
#[derive(Clone, Debug)]
pub enum ProgressUpdate {
    Visit { lesson: String, step: String, is_built_in: bool },
    Solve { lesson: String, step: String },
}

impl Default for CourseProgress {
    fn default() -> Self {
        Self {
            version: VERSION,
            last_lesson: None,
            lessons: BTreeMap::new(),
            unknown_fields: Map::new(),
        }
    }
}

impl CourseProgress {
    /// Parses the text of a progress file. An error message has no subject, as in "is damaged",
    /// because the caller puts the file's name in front of it.
    pub fn from_json(text: &str) -> Result<Self> {
        let json: Value = match serde_json::from_str(text) {
            Ok(json) => json,
            Err(cause) => bail!("is damaged ({cause}); delete or repair it"),
        };
        // The version is checked first, because a newer file may have a different structure.
        match json["version"].as_u64() {
            Some(VERSION) => {}
            Some(version) if version > VERSION => {
                bail!("has version {version}, which is newer than {VERSION}; upgrade orbitlens")
            }
            _ => bail!("is damaged (it has no valid `version`); delete or repair it"),
        }
        match serde_json::from_value(json) {
            Ok(progress) => Ok(progress),
            Err(cause) => bail!("is damaged ({cause}); delete or repair it"),
        }
    }

    pub fn to_json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
    }

    pub fn apply(&mut self, update: &ProgressUpdate) {
        match update {
            ProgressUpdate::Visit { lesson, step, is_built_in } => {
                self.lessons.entry(lesson.clone()).or_default().last_step = Some(step.clone());
                if *is_built_in {
                    self.last_lesson = Some(lesson.clone());
                }
            }
            ProgressUpdate::Solve { lesson, step } => {
                self.lessons.entry(lesson.clone()).or_default().solved.insert(step.clone());
            }
        }
    }

    pub fn is_solved(&self, lesson: &str, step: &Step) -> bool {
        step.has_checked_task() && self.has_solved(lesson, &step.id)
    }

    /// Returns whether the step with this [`Step::id`] has been recorded as solved.
    pub fn has_solved(&self, lesson: &str, step_id: &str) -> bool {
        self.lessons.get(lesson).is_some_and(|progress| progress.solved.contains(step_id))
    }

    /// Returns the [`Step::id`] of the step of a lesson that was open most recently.
    pub fn last_step_id(&self, lesson: &str) -> Option<&str> {
        self.lessons.get(lesson)?.last_step.as_deref()
    }

    /// Returns the name of the built-in lesson that was open most recently.
    pub fn last_lesson(&self) -> Option<&str> {
        self.last_lesson.as_deref()
    }

    /// Returns the index of the step at which to continue a lesson, if it has been started.
    ///
    /// If that step has since been removed or renamed, the lesson continues at its first step.
    pub fn last_step(&self, lesson: &str, steps: &[Arc<Step>]) -> Option<usize> {
        let id = self.last_step_id(lesson)?;
        let step = steps.iter().find(|step| step.id == id).or(steps.first())?;
        Some(step.index)
    }
}

/// The progress in memory, with the changes that have not been saved yet.
pub struct ProgressLog {
    progress: CourseProgress,
    unsaved: Vec<ProgressUpdate>,
}

impl ProgressLog {
    pub fn new(progress: CourseProgress) -> Self {
        Self { progress, unsaved: Vec::new() }
    }

    pub fn progress(&self) -> &CourseProgress {
        &self.progress
    }

    pub fn record(&mut self, update: ProgressUpdate) {
        self.progress.apply(&update);
        self.unsaved.push(update);
    }

    pub fn take_unsaved(&mut self) -> Vec<ProgressUpdate> {
        std::mem::take(&mut self.unsaved)
    }
}
