//! Recording a session, and playing the recording back.

use orbitlens::controls::Preset;

use super::*;
use crate::scene::Controls;
use crate::session::{Recorder, Startup, replay};

#[test]
fn a_recording_replays_to_exactly_the_same_camera() {
    let mut random = Rng::with_seed(2);
    let folder = tempfile::tempdir().unwrap();
    for round in 0..40 {
        let path = folder.path().join(format!("{round}.jsonl"));
        let mut live = built_in_lesson(0);
        live.record_to(Recorder::create(&path).unwrap());
        let mut controls = Controls::from_preset(random.choice(Preset::ALL).copied().unwrap());
        controls.settings.smoothing = random.f64() / 10.0;
        controls.settings.inertia = random.f64();
        live.apply(Event::set_controls(controls)).unwrap();
        for _ in 0..80 {
            live.apply(random_event(&mut random, "op rf137txgza]")).unwrap();
        }
        live.apply(Event::Settle {}).unwrap();

        let mut replayed = built_in_lesson(0);
        Startup { replay: Some(path), ..Startup::default() }.play(&mut replayed).unwrap();
        assert_eq!(replayed.source(), live.source());
        assert_eq!(replayed.camera(), live.camera(), "round {round}");
    }
}

#[test]
fn a_rule_that_follows_an_azimuth_above_180_degrees_replays_the_same() {
    let text = "[[step]]\nprose = ''\nsliders.azimuth = [0, 360]\nfollow.far = '500 + azimuth'";
    let file = tempfile::NamedTempFile::new().unwrap();
    let [mut live, mut replayed] = [text; 2].map(from_text);
    live.record_to(Recorder::create(file.path()).unwrap());
    live.apply(Event::step(0)).unwrap();
    live.apply(Event::Slide { symbol: "azimuth".into(), value: 270.0 }).unwrap();
    Startup { replay: Some(file.path().into()), ..Startup::default() }.play(&mut replayed).unwrap();
    assert_eq!([live, replayed].map(|session| session.destination().volume().far()), [770.0; 2]);
}

#[test]
fn an_input_with_nan_is_not_recorded() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut live = built_in_lesson(0);
    live.record_to(Recorder::create(file.path()).unwrap());
    let delta = dvec2(f64::NAN, 50.0);
    live.input(Input::Scroll { delta, modifiers: Modifiers::NONE, position: None }).unwrap();
    assert_eq!(replay::read(file.path()).unwrap().len(), 1, "only the initial resize is recorded");
}
