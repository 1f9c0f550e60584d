//! Tests of steps and their state, and the helpers that they share.

mod course;
mod follow;
mod limits;
mod markup;
mod names;
mod pitfalls;

use glam::{DVec2, dvec2};

use super::StepState;
use crate::document::{Document, Source, parse_for_test};
use crate::scene::SceneView;

const SMALL_WINDOW: DVec2 = dvec2(800.0, 600.0);
const DEFAULT_WINDOW: DVec2 = dvec2(1280.0, 720.0);

/// Starts every step of a document.
fn begin_all(document: &Document, window_size: DVec2) -> Vec<StepState> {
    let mut states = Vec::new();
    for step in &document.steps {
        let scene = document.scene.clone();
        let setup = &step.setup;
        let view = SceneView::new(scene, &setup.camera, None, &setup.controls, window_size);
        states.push(StepState::begin(step.clone(), view.unwrap()).unwrap());
    }
    states
}

/// Starts the first step of a lesson file.
pub fn begin(text: &str) -> StepState {
    begin_all(&parse_for_test(text), SMALL_WINDOW).remove(0)
}

/// Loads the lesson in a folder of `tests/fixtures`.
fn fixture(folder: &str) -> Document {
    let path = format!("{}/tests/fixtures/{folder}/lesson.toml", env!("CARGO_MANIFEST_DIR"));
    Source::File(path.into()).load().unwrap()
}

fn is_true(state: &StepState, condition: &str) -> bool {
    state.evaluator().is_true(&crate::formula::parse(condition).unwrap())
}
