//! Tests that call [`Reader`] in the same way as the page's script does, without a browser or a
//! GPU.
//!
//! A *part* is an HTML element that can change, and a *patch* is a change to one part.

use std::rc::Rc;

use super::reader::{Progress, Reader, Update};
use super::visit::Action;
use crate::lesson::course::LESSONS;
use crate::lesson::{CourseProgress, ProgressUpdate};
use crate::site::bundle::Bundle;
use crate::site::html::{Html, Part};
use crate::site::markup::{Addresses, Linking, StepContext, write_step};
use crate::site::open_session;

const LESSON: &str = r#"
version = 2
[[step]]
title = "Condition"
prose = "Twice $k$ is ${2 k}$."
symbols = { k = 1 }
sliders = { k = [0, 10, 0.5] }
task = { say = "Make it 14.", done = "k = 7", explanation = "Seven." }

[[step]]
title = "Number"
prose = "Text."
task = { say = "Half of 5?", answer = 2.5, wrong_answers = [{ answer = 10, reply = "Doubled." }] }

[[step]]
title = "Logarithmic"
prose = "Text."
symbols = { k = 1 }
sliders = { k = [0.01, 100] }
"#;

fn bundle(text: &str) -> Bundle {
    let files = [("a.toml".to_owned(), Rc::from(text.as_bytes()))].into();
    Bundle { main_file: "a.toml".to_owned(), files }
}

fn open(text: &str, stored: CourseProgress) -> Reader {
    let lesson_key = "a".to_owned();
    let progress = Progress { lesson_key, is_built_in: false, stored, writer: None, problem: None };
    let mut reader = Reader::new(&bundle(text), false, progress).unwrap();
    reader.show(1);
    reader
}

fn json(update: &Update) -> String {
    serde_json::to_string(update).unwrap()
}

const SOLVED: &str = r#""data-solved":"""#;

#[test]
fn a_slider_changes_only_the_parts_that_depend_on_it() {
    let mut reader = open(LESSON, CourseProgress::default());
    let update = reader.perform(1, Action::Slide { index: 0, position: 3.2 });
    let [formula, range, readout] = &update.steps[&1][..] else { panic!("{}", json(&update)) };
    assert!(formula.content.as_ref().unwrap().contains("<mn>6</mn>"));
    assert_eq!(range.attributes["value"].as_deref(), Some("3"));
    assert_eq!(readout.attributes["value"].as_deref(), Some("3"));
    assert_eq!(reader.update_shown_step().steps[&1], []);
}

#[test]
fn the_middle_of_a_logarithmic_slider_is_the_geometric_mean() {
    let mut reader = open(LESSON, CourseProgress::default());
    reader.perform(3, Action::Slide { index: 0, position: 100.0 });
    let update = reader.perform(3, Action::Slide { index: 0, position: 50.005 });
    assert!(json(&update).contains(r#""aria-valuetext":"1""#), "{}", json(&update));
}

#[test]
fn a_condition_counts_only_after_the_pointer_is_released() {
    let mut reader = open(LESSON, CourseProgress::default());
    reader.set_pointer_down(true);
    assert!(!json(&reader.perform(1, Action::Slide { index: 0, position: 7.0 })).contains(SOLVED));
    assert!(json(&reader.set_pointer_down(false)).contains(SOLVED));
    assert!(json(&reader.perform(1, Action::Reset)).contains("Solved before. Try it again"));
}

#[test]
fn a_rejected_value_gives_a_warning_and_restores_the_field() {
    let mut reader = open(LESSON, CourseProgress::default());
    let update = json(&reader.perform(1, Action::TypeValue { index: 0, text: "11".to_owned() }));
    assert!(update.contains("takes values from 0 to 10") && update.contains(r#""value":"1""#));
    let update = json(&reader.perform(1, Action::Nudge { index: 0, notches: 1 }));
    assert!(update.contains(r#""content":"""#) && update.contains(r#""value":"1.5""#), "{update}");
}

#[test]
fn a_typed_answer_is_checked() {
    let mut reader = open(LESSON, CourseProgress::default());
    let mut answer =
        |text: &str| json(&reader.perform(2, Action::Answer { text: text.to_owned() }));
    assert!(answer("<b>").contains("Type a number such as"));
    let wrong = answer("10");
    assert!(wrong.contains("10 is not right") && wrong.contains(r#""hidden":null"#), "{wrong}");
    let right = answer("5/2");
    assert!(right.contains("Correct.") && right.contains(SOLVED), "{right}");
}

#[test]
fn stored_progress_shows_the_solution() {
    let step = bundle(LESSON).load().unwrap().steps[1].id.clone();
    let mut stored = CourseProgress::default();
    stored.apply(&ProgressUpdate::Solve { lesson: "a".to_owned(), step });
    let update = open(LESSON, stored).update_all_steps();
    let second = serde_json::to_string(&update.steps[&2]).unwrap();
    assert!(second.contains(SOLVED) && second.contains(r#""value":"2.5""#), "{second}");
    assert!(!serde_json::to_string(&update.steps[&3]).unwrap().contains(SOLVED));
}

/// The page's script finds each HTML element that it updates by the number in `data-part`. These
/// numbers must not depend on the state of the step, or on the link addresses, which only the site
/// generator knows.
#[test]
fn every_built_in_step_has_the_same_parts_in_the_generator_and_in_any_state() {
    let shape = |parts: &[Part]| -> Vec<(Vec<&str>, bool)> {
        let of_part =
            |part: &Part| (part.attributes.keys().copied().collect(), part.content.is_some());
        parts.iter().map(of_part).collect()
    };
    let linking = Linking {
        built_in_lessons: (0..LESSONS.len()).collect(),
        has_runtime: true,
        ..Linking::default()
    };
    for lesson in LESSONS {
        let bundle = bundle(lesson.text);
        let document = bundle.load().unwrap().into();
        for number in 1..=lesson.step_count() {
            let session = open_session(bundle.source(), &document, number).unwrap();
            let mut state = session.step_state().unwrap().clone();
            let addresses =
                Addresses { linking: &linking, lesson: lesson.name, is_whole_course: false };
            let context = StepContext::initial(&state, addresses);
            let generated = Html::default().recording_parts(|html| write_step(html, &context));

            for slider in &state.step().clone().sliders {
                let _ = state.slide(&slider.target, slider.range.min);
            }
            state.reveal_solution();
            let addresses = Addresses { linking: &Linking::default(), lesson: "", ..addresses };
            let context = StepContext {
                is_live: true,
                warnings: &["A warning."],
                ..StepContext::initial(&state, addresses)
            };
            let live = Html::default().recording_parts(|html| write_step(html, &context));
            assert_eq!(shape(&generated), shape(&live), "{} {number}", lesson.name);
        }
    }
}
