use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use glam::dvec2;
use orbitlens::camera::Convention;
use orbitlens::controls::{Bindings, Button, Key, Modifiers, RotateMode, Scroll, TouchPhase};

use super::*;
use crate::document;
use crate::formula::{self, Formula, Function};
use crate::lesson::course::LESSONS;
use crate::lesson::names::BuiltIn;
use crate::lesson::slider::{Quantity, SliderTarget};
use crate::text::NamedEnum;

const SIZE: DVec2 = dvec2(800.0, 600.0);

fn lesson(index: usize) -> Session {
    Session::load(Source::Lesson(index), SIZE).unwrap()
}

fn scene(text: &str) -> Scene {
    let scene = document::parse(text, "test", Path::new("."), &Progress::default());
    scene.unwrap_or_else(|error| panic!("{error:#}\n{text}"))
}

fn from_text(text: &str) -> Session {
    Session::new(Source::File("test".into()), scene(text), SIZE).unwrap()
}

fn random_event(random: &mut Rng, keys: &str) -> Event {
    let position = dvec2(random.f64(), random.f64()) * SIZE;
    let button = random.choice([Button::Left, Button::Middle, Button::Right]).unwrap();
    let modifiers = random.choice([Modifiers::NONE, Modifiers::SHIFT, Modifiers::META]).unwrap();
    let phase = random.choice([TouchPhase::Start, TouchPhase::Move, TouchPhase::End]).unwrap();
    let (amount, at) = (random.f64() * 10.0 - 5.0, Some(position));
    let input = match random.u8(..14) {
        0 | 1 => Input::Down { button, position, modifiers },
        2..=4 => Input::Move(position),
        5 => Input::Up(button),
        6 => Input::Wheel { scroll: Scroll::Notches(amount), position: at },
        7 => Input::Scroll { delta: position * amount / 50.0, modifiers, position: None },
        8 => Input::Pinch { scale: 1.1_f64.powf(amount), position: at },
        9 => Input::Touch { id: random.u64(..2), phase, position },
        12 if keys.contains(']') => {
            Input::Key { key: Key::PageDown, modifiers: Modifiers::NONE, repeat: false }
        }
        10 => Input::Key { key: Key::ArrowUp, modifiers, repeat: random.bool() },
        11 => return Event::Wait { seconds: NotNegative(random.f64() / 5.0) },
        _ => return key(random.choice(keys.chars().collect::<Vec<_>>()).unwrap()),
    };
    Event::from_input(input).unwrap()
}

fn key(character: char) -> Event {
    Event::from_input(Input::Key {
        key: Key::Character(character),
        modifiers: Modifiers::NONE,
        repeat: false,
    })
    .unwrap()
}

fn saved(session: &Session) -> String {
    let (controller, here) = (session.controller(), Path::new("."));
    document::with_view(session.loaded(), controller.destination(), session.controls(), here, here)
        .unwrap()
}

#[test]
fn saving_then_loading_changes_nothing() {
    let mut random = Rng::with_seed(1);
    for round in 0..130 {
        let mut session = lesson(round % LESSONS.len());
        for _ in 0..random.u8(..30) {
            session.apply(random_event(&mut random, "op137ftxgz")).unwrap();
        }
        session.apply(Event::Settle {}).unwrap();
        let text = saved(&session);
        let again = from_text(&text);

        let [before, after] =
            [&session, &again].map(|session| session.camera().clip_from_world(Convention::WebGpu));
        let largest = before.to_cols_array().into_iter().fold(1.0, |a, b: f64| b.abs().max(a));
        assert!(before.abs_diff_eq(after, 1e-9 * largest), "{before}\n{after}\n{text}");
        assert_eq!(session.controls(), again.controls());
        assert!(session.up().abs_diff_eq(again.camera().pose().real_up(), 1e-9), "{text}");
        assert_eq!(again.loaded().notices, [""; 0]);
        assert_eq!(session.loaded().steps.len(), again.loaded().steps.len());
        let [before, after] = [&session, &again].map(|session| {
            let Scene { note, background, objects, .. } = &**session.scene();
            format!("{note} {background:?} {:?}", objects.parts)
        });
        assert_eq!(before, after);
    }
}

#[test]
fn a_saved_view_leaves_every_step_its_own_camera() {
    let mut session = from_text(
        "[[step]]\ntext = ''\n[[step]]\ntext = ''\n[step.camera]\nzoom = 2\nfilm_offset = 3\n\
         bounds = { left = -1, right = 2, bottom = -1, top = 1 }\n\
         tile = { full_width = 1600, full_height = 900 }",
    );
    session.apply(Event::step(1)).unwrap();
    let mut again = from_text(&saved(&session));
    for index in 0..2 {
        let [before, after] = [&mut session, &mut again].map(|session| {
            session.apply(Event::step(index)).unwrap();
            session.destination().clip_from_world(Convention::WebGpu)
        });
        assert!(before.abs_diff_eq(after, 1e-9), "step {index}\n{before}\n{after}");
    }
}

#[test]
fn a_recording_replays_to_exactly_the_same_camera() {
    let mut random = Rng::with_seed(2);
    let folder = tempfile::tempdir().unwrap();
    for round in 0..40 {
        let path = folder.path().join(format!("{round}.jsonl"));
        let mut live = lesson(0);
        live.record_to(Recorder::create(&path).unwrap());
        let mut controls = Controls::of(random.choice(Preset::ALL).copied().unwrap());
        (controls.settings.smoothing, controls.settings.inertia) =
            (random.f64() / 10.0, random.f64());
        live.apply(Event::set_controls(controls)).unwrap();
        for _ in 0..80 {
            live.apply(random_event(&mut random, "op rf137txgza]")).unwrap();
        }
        live.apply(Event::Settle {}).unwrap();

        let mut replayed = lesson(0);
        Startup { replay: Some(path), ..Startup::default() }.play(&mut replayed).unwrap();
        assert_eq!(replayed.source(), live.source());
        assert_eq!(replayed.camera(), live.camera(), "round {round}");
    }
}

#[test]
fn what_follows_an_azimuth_beyond_half_a_turn_replays_the_same() {
    let text = "[[step]]\nprose = ''\nsliders.azimuth = [0, 360]\nfollow.far = '500 + azimuth'";
    let file = tempfile::NamedTempFile::new().unwrap();
    let [mut live, mut replayed] = [text; 2].map(from_text);
    live.record_to(Recorder::create(file.path()).unwrap());
    live.apply(Event::step(0)).unwrap();
    live.slide(&SliderTarget::Quantity(Quantity::Azimuth), 270.0).unwrap();
    Startup { replay: Some(file.path().into()), ..Startup::default() }.play(&mut replayed).unwrap();
    assert_eq!([live, replayed].map(|session| session.camera().volume().far()), [770.0; 2]);
}

#[test]
fn an_input_with_nan_is_not_recorded() {
    let (file, mut live) = (tempfile::NamedTempFile::new().unwrap(), lesson(0));
    live.record_to(Recorder::create(file.path()).unwrap());
    let delta = dvec2(f64::NAN, 50.0);
    live.input(Input::Scroll { delta, modifiers: Modifiers::NONE, position: None }).unwrap();
    assert_eq!(replay::read(file.path()).unwrap().len(), 1, "only the opening resize");
}

#[test]
fn a_reload_keeps_the_camera_unless_the_file_changed_it() {
    let text = "[camera]\neye = [0, 0, 5]\n[[object]]\ncolor = 'red'";
    let mut session = from_text(text);
    session.apply(key('+')).unwrap();
    session.reload(scene(&text.replace("red", "blue"))).unwrap();
    assert_eq!(session.scene().objects.parts[0].color, [0, 0, 255]);
    assert_eq!(session.camera().pose().distance(), 4.75);
    session.reload(scene(&text.replace('5', "7"))).unwrap();
    assert_eq!(session.camera().pose().distance(), 7.0);
}

#[test]
fn a_reload_in_a_step_keeps_the_camera_unless_that_step_changed_it() {
    let text = "[[step]]\ntext = 'Old'\ncamera = { eye = [0, 0, 5], target = [0, 0, 0] }";
    let mut session = from_text(text);
    for event in [Event::step(0), Event::Settle {}, key('+'), key('t')] {
        session.apply(event).unwrap();
    }
    session.reload(scene(&text.replace("Old", "New"))).unwrap();
    assert_eq!(session.step().unwrap().text(), "New");
    assert_eq!(session.camera().pose().distance(), 4.75);
    assert_eq!(session.controls().settings.rotate, RotateMode::Trackball);
    session.reload(scene(&text.replace('5', "7"))).unwrap();
    assert_eq!(session.camera().pose().distance(), 7.0);
}

#[test]
#[cfg_attr(target_os = "macos", ignore = "the help says Cmd there")]
fn the_manual_lists_every_row_of_the_help() {
    let manual = include_str!("../../../docs/controls.md").replace('`', "");
    for (effect, inputs) in shortcuts::help(&Bindings::default()) {
        let row = format!("| {effect} | {} |", inputs.join(", "));
        assert!(manual.contains(&row), "docs/controls.md lacks {row}");
    }
}

#[test]
fn the_way_back_into_a_lesson_outlasts_the_loss_of_its_step() {
    let steps = |count| "[[step]]\ntext = ''\n".repeat(count);
    let mut session = from_text(&steps(3));
    session.apply(Event::step(2)).unwrap();
    session.apply(Event::Step { number: None }).unwrap();
    session.reload(scene(&steps(2))).unwrap();
    assert!(session.change_step(1).unwrap() && session.step_index() == Some(1));
}

#[test]
fn the_floor_and_the_level_are_about_the_real_up() {
    let mut session = from_text(
        "camera = { eye = [0, -9, 0], up = [0.6, 0, 0.8], real_up = [0, 0, 1] }\n\
         [[object]]\nshape = 'cube'\n[[step]]\ntext = ''\nshow = ['grid', 'angles']",
    );
    session.apply(Event::step(0)).unwrap();
    let step = session.step().unwrap();
    for claim in [
        "floor = ground.z = -0.5 and across.z = 0",
        "Level (0, 0, 1) = (0, 1, 0)",
        "target + distance rotation(u, polar) up = eye",
    ] {
        let scope = session.scope(step, Markers::default());
        assert!(scope.holds(&formula::parse(claim).unwrap()), "{claim}");
    }
}

#[test]
fn every_name_and_function_is_in_a_fixtures_comparison_that_holds() {
    let mut used = BTreeSet::new();
    for folder in ["figures-v1", "words-v1"] {
        let path = format!("{}/tests/fixtures/{folder}/lesson.toml", env!("CARGO_MANIFEST_DIR"));
        let mut session = Session::load(Source::File(path.into()), SIZE).unwrap();
        let scene = session.loaded().clone();
        for (index, step) in scene.steps.iter().enumerate().filter(|(_, step)| step.has_prose) {
            session.apply(Event::step(index)).unwrap();
            session.apply(Event::Settle {}).unwrap();
            let scope = session.scope(step, Markers::at_start(step));
            let lines = step.formulas.iter().chain(step.working.iter().flatten());
            let formulas = lines.flat_map(|line| &line.formulas);
            for claim in formulas.filter(|formula| matches!(formula, Formula::Comparison(..))) {
                assert!(scope.holds(claim), "{folder}, step {}: {claim:?}", index + 1);
                used.extend(claim.descendants().into_iter().filter_map(|part| match part {
                    Formula::Name(name) => Some(name.clone()),
                    Formula::Call(function, _) => Some(function.name().to_owned()),
                    _ => None,
                }));
            }
        }
    }
    let all = BuiltIn::names().chain(Function::variants().into_iter().map(|(word, _)| word));
    let missing: Vec<&str> = all.filter(|word| !used.contains(*word)).collect();
    assert!(missing.is_empty(), "add a fixture with {missing:?}");
}

#[test]
fn a_step_without_an_object_reads_nothing_of_the_last_steps() {
    let object = "[[object]]\nname = 'a'\nposition = [2, 0, 0]\n";
    let steps = "[[step]]\ntext = 'One'\nobject.name = 'a'\n[[step]]\ntext = 'Two'";
    let mut session = from_text(&[object, steps].concat());
    let moves = [0, 1].map(|index| {
        session.apply(Event::step(index)).unwrap();
        Quantity::MoveX.get(&session)
    });
    assert_eq!(moves, [2.0, 0.0]);
    assert!(session.slide(&SliderTarget::Quantity(Quantity::MoveY), 1.0).is_err());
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
    assert_eq!(session.steps_begun(), 2);
}
