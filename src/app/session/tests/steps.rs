//! Entering, leaving and resetting steps.

use std::sync::Arc;

use glam::DVec3;

use super::*;
use crate::lesson::course::LESSONS;
use crate::lesson::{Quantity, SliderTarget, Step, TracedPoint};
use crate::report::ReportOptions;

/// Every key that changes the camera or a mode, without changing the step.
const CAMERA_KEYS: &str = "op rf137txgza+-";
const TWO_STEPS: &str = "[[object]]\nname = 'a'\n\
    [[step]]\ntext = 'One'\nobject = { name = 'a', position = [2, 0, 0] }\n\
    [[step]]\ntext = 'Two'";

fn place(position: DVec3) -> Event {
    Event::Place { position, rotation: DVec3::ZERO, scale: DVec3::ONE, turn_last: false }
}

/// Returns random things that a learner can do in a step, starting with a switch of projection.
fn random_actions(random: &mut Rng, step: &Step) -> Vec<Event> {
    let mut events = vec![key(' ')];
    for _ in 0..8 {
        events.push(random_event(random, CAMERA_KEYS));
    }
    if let Some(slider) = random.choice(&step.sliders) {
        events.push(Event::slide(&slider.target, slider.range.value_at(random.f64())));
    }
    events.push(place(DVec3::splat(random.f64())));
    events
}

/// Changes everything that can be changed in the open step, including what is not an event.
fn disturb(session: &mut Session, random: &mut Rng) {
    let state = session.step_state_mut().unwrap();
    state.set_traced_point(Some(TracedPoint { object: Some(0), local: DVec3::X.extend(1.0) }));
    state.mark_as_edited_elsewhere();
    state.reveal_solution();
    for event in random_actions(random, &state.step().clone()) {
        // A slider may reject a value after the other changes. That is not what is tested here.
        let _ = session.apply(event);
    }
}

/// Describes everything about the open step that a learner can observe.
fn observe(session: &Session) -> String {
    let state = session.step_state().unwrap();
    let evaluator = state.evaluator();
    let symbols = state.step().symbols.all();
    let values: Vec<_> =
        symbols.iter().map(|symbol| evaluator.value_of(&symbol.name).ok()).collect();
    let report = serde_json::to_string(&session.report(&ReportOptions::default())).unwrap();
    let matrices: Vec<_> = session.scene().parts.iter().map(|part| part.world_from_local).collect();
    let flags = (state.markers(), state.is_altered(), session.controls());
    format!("{report}\n{values:?}\n{matrices:?}\n{flags:?}")
}

/// Performs the events, skips to the end of any motion, and describes the result.
fn outcome(session: &mut Session, events: &[Event]) -> String {
    let accepted: Vec<bool> =
        events.iter().map(|event| session.apply(event.clone()).is_ok()).collect();
    session.apply(Event::Settle {}).unwrap();
    format!("{accepted:?}\n{}", observe(session))
}

#[test]
fn every_step_behaves_the_same_however_it_was_reached() {
    let mut random = Rng::with_seed(4);
    let mut compared = 0;
    for (lesson, entry) in LESSONS.iter().enumerate() {
        let steps = built_in_lesson(lesson).document().steps.clone();
        let mut session = built_in_lesson(lesson);
        for step in &steps {
            // The actions begin while the transition into the step is still running.
            let mut actions = vec![wait(random.f64() * 0.6)];
            actions.extend(random_actions(&mut random, step));
            let mut direct = built_in_lesson(lesson);
            direct.apply(Event::step(step.index)).unwrap();
            direct.apply(Event::Settle {}).unwrap();
            let expected = outcome(&mut direct, &actions);

            // Each way in is given by its first key, which leads away, and the keys that lead back.
            let ways = [
                ("the previous step", Some(Key::PageUp), vec![press(Key::PageDown)]),
                ("the next step", Some(Key::PageDown), vec![press(Key::PageUp)]),
                ("Reset", None, vec![key('r')]),
                (
                    "the plain scene",
                    None,
                    vec![Event::Step { number: None }, key('o'), press(Key::PageDown)],
                ),
            ];
            for (way, away, back) in ways {
                session.apply(Event::step(step.index)).unwrap();
                if let Some(away) = away {
                    session.apply(press(away)).unwrap();
                    if session.step_index() == Some(step.index)
                        && *session.source() == Source::Lesson(lesson)
                    {
                        // This is the first or the last step of the whole course.
                        continue;
                    }
                }
                disturb(&mut session, &mut random);
                for event in back {
                    session.apply(event).unwrap();
                }
                let name = format!("{} {} from {way}", entry.name, step.index + 1);
                assert_eq!(outcome(&mut session, &actions), expected, "{name}");
                compared += 1;
            }
        }
    }
    assert!(compared > 350, "only {compared} cases were compared");
}

#[test]
fn a_step_that_is_resized_has_the_same_start_as_one_that_began_at_that_size() {
    let text = "[[step]]\nprose = ''\nsymbols = { r = 'start(right)', d = 'start(distance)' }";
    let mut resized = from_text(text);
    resized.apply(Event::step(0)).unwrap();
    resized.input(Input::Resize(dvec2(300.0, 900.0))).unwrap();
    let mut direct = from_text(text);
    direct.input(Input::Resize(dvec2(300.0, 900.0))).unwrap();
    direct.apply(Event::step(0)).unwrap();
    assert_eq!(outcome(&mut resized, &[]), outcome(&mut direct, &[]));
}

#[test]
fn a_transition_moves_the_camera_and_the_object_smoothly_and_then_stops() {
    let mut session =
        from_text(&format!("camera.eye = [0, 0, 4]\n{TWO_STEPS}\ncamera.eye = [0, 0, 8]"));
    session.apply(Event::step(0)).unwrap();
    session.apply(Event::Settle {}).unwrap();
    session.apply(Event::step(1)).unwrap();
    let shown =
        |session: &Session| (session.camera().pose().eye().z, session.scene().bounds.center().x);
    let (mut eye, mut object) = shown(&session);
    assert!((eye - 4.0).abs() < 1e-9 && (object - 2.0).abs() < 1e-9, "{eye}, {object}");
    let mut frames = 0;
    while session.needs_frame() {
        session.wait(0.02);
        let (next_eye, next_object) = shown(&session);
        assert!(
            (0.0..0.3).contains(&(next_eye - eye)) && (0.0..0.1).contains(&(object - next_object))
        );
        eye = next_eye;
        object = next_object;
        frames += 1;
        assert!(frames < 50, "the transition does not end");
    }
    assert_eq!((eye, object), (8.0, 0.0));
}

#[test]
fn picking_stays_fast_in_and_after_a_step_that_moves_an_object() {
    let mut session = from_text(&format!("{TWO_STEPS}\nsolid = true"));
    session.document().prepare_picking();
    for event in [
        Event::step(0),
        place(DVec3::Y),
        Event::step(1),
        Event::step(0),
        Event::Step { number: None },
    ] {
        session.apply(event).unwrap();
        for _ in 0..3 {
            assert!(session.scene().is_picking_prepared());
            session.wait(0.4);
        }
    }
    assert!(Arc::ptr_eq(session.scene(), &session.document().scene));
}

#[test]
fn a_step_without_an_object_neither_reads_nor_moves_the_previous_object() {
    let mut session = from_text(TWO_STEPS);
    let translation = SliderTarget::Quantity(Quantity::TranslationX);
    let values = [0, 1].map(|index| {
        session.apply(Event::step(index)).unwrap();
        session.step_state().unwrap().slider_value(&translation)
    });
    assert_eq!(values, [2.0, 0.0]);
    assert!(session.apply(Event::slide(&translation, 1.0)).is_err());

    session.apply(place(DVec3::splat(9.0))).unwrap();
    session.apply(Event::Settle {}).unwrap();
    assert_eq!(session.scene().bounds, session.document().scene.bounds);
}

#[test]
fn a_held_key_resets_a_step_once() {
    let mut session = from_text("[[step]]\nprose = 'One'");
    session.apply(Event::step(0)).unwrap();
    for repeat in [false, true, true] {
        session
            .input(Input::Key { key: Key::Character('r'), modifiers: Modifiers::NONE, repeat })
            .unwrap();
    }
    assert_eq!(session.navigation().step_changes(), 2);
}
