//! Saving the view to a scene file, and reloading a file that has changed.

use std::path::Path;

use orbitlens::camera::Convention;
use orbitlens::controls::RotateMode;

use super::*;
use crate::document::text_with_view;
use crate::lesson::course::LESSONS;

fn saved_text(session: &Session) -> String {
    let folder = Path::new(".");
    text_with_view(session.document(), session.destination(), session.controls(), folder, folder)
        .unwrap()
}

#[test]
fn saving_then_loading_changes_nothing() {
    let mut random = Rng::with_seed(1);
    for round in 0..130 {
        let mut session = built_in_lesson(round % LESSONS.len());
        for _ in 0..random.u8(..30) {
            session.apply(random_event(&mut random, "op137ftxgz")).unwrap();
        }
        session.apply(Event::Settle {}).unwrap();
        let text = saved_text(&session);
        let loaded = from_text(&text);

        let before = session.camera().clip_from_world(Convention::WebGpu);
        let after = loaded.camera().clip_from_world(Convention::WebGpu);
        let largest = before.to_cols_array().into_iter().fold(1.0, |a, b: f64| b.abs().max(a));
        assert!(before.abs_diff_eq(after, 1e-9 * largest), "{before}\n{after}\n{text}");
        assert_eq!(session.controls(), loaded.controls());
        assert!(session.world_up().abs_diff_eq(loaded.camera().pose().real_up(), 1e-9), "{text}");
        assert_eq!(loaded.document().notices(), [""; 0]);
        assert_eq!(session.document().steps.len(), loaded.document().steps.len());
        assert_eq!(session.document().note, loaded.document().note);
        assert_eq!(session.scene().background, loaded.scene().background);
        assert_eq!(format!("{:?}", session.scene().parts), format!("{:?}", loaded.scene().parts));
    }
}

#[test]
fn saving_a_view_does_not_change_the_camera_of_any_step() {
    let mut session = from_text(
        "[[step]]\ntext = ''\n[[step]]\ntext = ''\n[step.camera]\nzoom = 2\nfilm_offset = 3\n\
         bounds = { left = -1, right = 2, bottom = -1, top = 1 }\n\
         tile = { full_width = 1600, full_height = 900 }",
    );
    session.apply(Event::step(1)).unwrap();
    let mut loaded = from_text(&saved_text(&session));
    for index in 0..2 {
        let [before, after] = [&mut session, &mut loaded].map(|session| {
            session.apply(Event::step(index)).unwrap();
            session.destination().clip_from_world(Convention::WebGpu)
        });
        assert!(before.abs_diff_eq(after, 1e-9), "step {index}\n{before}\n{after}");
    }
}

#[test]
fn a_reload_keeps_the_camera_unless_the_file_changed_it() {
    let text = "[camera]\neye = [0, 0, 5]\n[[object]]\ncolor = 'red'";
    let mut session = from_text(text);
    session.apply(key('+')).unwrap();
    session.reload(parse_for_test(&text.replace("red", "blue"))).unwrap();
    assert_eq!(session.scene().parts[0].color, [0, 0, 255]);
    assert_eq!(session.camera().pose().distance(), 4.75);
    session.reload(parse_for_test(&text.replace('5', "7"))).unwrap();
    assert_eq!(session.camera().pose().distance(), 7.0);
}

#[test]
fn a_reload_in_a_step_keeps_the_camera_unless_that_step_changed_it() {
    let text = "[[step]]\ntext = 'Old'\ncamera = { eye = [0, 0, 5], target = [0, 0, 0] }";
    let mut session = from_text(text);
    for event in [Event::step(0), Event::Settle {}, key('+'), key('t')] {
        session.apply(event).unwrap();
    }
    session.reload(parse_for_test(&text.replace("Old", "New"))).unwrap();
    let state = session.step_state().unwrap();
    assert_eq!(state.step().plain_text(&state.evaluator()), "New");
    assert_eq!(session.camera().pose().distance(), 4.75);
    assert_eq!(session.controls().settings.rotate, RotateMode::Trackball);
    session.reload(parse_for_test(&text.replace('5', "7"))).unwrap();
    assert_eq!(session.camera().pose().distance(), 7.0);
}

#[test]
fn a_lesson_resumes_at_its_last_step_if_a_reload_removed_the_step_that_was_left() {
    let steps = |count| "[[step]]\ntext = ''\n".repeat(count);
    let mut session = from_text(&steps(3));
    session.apply(Event::step(2)).unwrap();
    session.apply(Event::Step { number: None }).unwrap();
    session.reload(parse_for_test(&steps(2))).unwrap();
    assert!(session.change_step(1).unwrap());
    assert_eq!(session.step_index(), Some(1));
}
