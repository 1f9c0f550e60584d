//! Guarantee 5: the controller uses only its own input.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, dvec2};

use crate::support::scenario::*;
use crate::support::*;

const AXES: [Axes; 4] = [Axes::Both, Axes::X, Axes::Y, Axes::None];

fn state(scenario: &Scenario) -> (Camera, Settings) {
    (*scenario.controller.destination(), scenario.settings())
}

#[test]
fn what_it_does_not_want_changes_nothing_and_what_it_wants_mostly_does() {
    for_scenarios(400, |mut scenario| {
        let (rotate, pan, zoom) =
            (scenario.one_of(&AXES), scenario.one_of(&AXES), scenario.one_of(&[0.0, 1.0]));
        let enabled = scenario.random.u8(..8) > 0;
        scenario.controller.configure(|settings| {
            (settings.rotate_axes, settings.pan_axes, settings.zoom_speed) = (rotate, pan, zoom);
            (settings.enabled, settings.limits) = (enabled, Limits::default());
        });
        if scenario.random.bool() {
            scenario.controller.set_viewport(Viewport::new(400.0, 600.0).unwrap());
        }
        for _ in 0..20 {
            for input in scenario.any_gesture() {
                scenario.controller.update(FRAME);
                let (before, wanted) = (state(&scenario), scenario.controller.wants(input));
                let is_free = !scenario.controller.needs_frame();
                scenario.give(input);
                assert!(wanted || state(&scenario) == before, "{input:?}");
                let orbits = scenario.controller.bindings().wheel == Some(Drag::Orbit);
                // A wheel that orbits may be at a pole.
                let is_wheel = matches!(input, Input::Wheel { .. }) && !orbits;
                if is_free && (is_wheel || matches!(input, Input::Pinch { .. } | Input::Twist(_))) {
                    assert_eq!(wanted, state(&scenario) != before, "{input:?}");
                }
            }
        }
        true
    });
}

#[test]
fn in_a_shared_window_a_key_or_a_scroll_goes_to_one_view() {
    for_scenarios(200, |mut scenario| {
        let mut views = [0.0, 400.0].map(|x| {
            let (mut view, half) =
                (scenario.controller.clone(), Viewport::new(400.0, 600.0).unwrap());
            view.set_viewport(half.with_origin(dvec2(x, 0.0)).unwrap());
            view
        });
        let (drag, from, to) =
            (scenario.one_of(&[Drag::Orbit, Drag::Pan]), scenario.pixel(), scenario.pixel());
        for input in scenario.gesture(Device::Mouse, drag, from, to - from, 2) {
            for view in &mut views {
                view.handle(input);
            }
            let place = input.position().unwrap_or(to);
            let wanted = [place.x < 400.0, place.x >= 400.0];
            let wants = |asked| views.each_ref().map(|view| view.wants(asked));
            assert_eq!(wants(key(Key::Character('r'), Modifiers::NONE)), wanted);
            if matches!(input, Input::Up(_)) {
                assert_eq!(
                    wants(Input::Wheel { scroll: Scroll::Notches(1.0), position: None }),
                    wanted
                );
            }
        }
        true
    });
}

#[test]
fn no_key_lifts_a_lock_of_the_application() {
    for_scenarios(400, |mut scenario| {
        // A tilted camera's axes of rotation are tilted too.
        if !scenario.pose().up().abs_diff_eq(scenario.up, 1e-9) {
            return false;
        }
        let locked = scenario.one_of(&AXES[1..]);
        scenario.controller.configure(|settings| {
            (settings.rotate_axes, settings.pan_axes, settings.zoom_speed) =
                (locked, Axes::None, 0.0);
            (settings.rotate, settings.orbit_about_cursor) = (RotateMode::Orbit, false);
            settings.limits = Limits::default();
        });
        let (before, height) = (scenario.pose(), scenario.controller.camera().visible_height());
        for _ in 0..8 {
            scenario.wander();
            let key = scenario.any_key();
            scenario = scenario.after(&[key]);
            let now = scenario.pose();
            assert_eq!((scenario.settings().rotate_axes, now.target()), (locked, before.target()));
            close(scenario.controller.camera().visible_height(), height);
            if locked != Axes::Y {
                close(now.axes().z_axis.dot(scenario.up), before.axes().z_axis.dot(scenario.up));
            }
            if locked != Axes::X {
                close(now.axes().x_axis, before.axes().x_axis);
            }
        }
        true
    });
}

#[test]
fn with_the_pan_locked_no_zoom_over_empty_space_moves_the_target() {
    for_scenarios(200, |mut scenario| {
        scenario.dome = None;
        scenario.controller.configure(|settings| {
            (settings.pan_axes, settings.zoom_through) = (Axes::None, false);
            settings.limits = Limits::default();
        });
        let before = scenario.pose().target();
        for _ in 0..4 {
            let gesture = scenario.any_gesture();
            close(scenario.after(&gesture).pose().target(), before);
        }
        true
    });
}

#[test]
#[cfg(feature = "serde")]
fn the_users_own_lock_is_still_theirs_after_the_application_has_kept_it() {
    for_scenarios(50, |mut scenario| {
        (0..scenario.random.u8(1..3)).for_each(|_| scenario.controller.key('x'));
        let stored = serde_json::to_string(&scenario.settings()).unwrap();
        scenario.controller.configure(|settings| settings.rotate_axes = Axes::None);
        scenario
            .controller
            .configure(|settings| *settings = serde_json::from_str(&stored).unwrap());
        let before = scenario.settings().rotate_axes;
        scenario.controller.key('x');
        assert_ne!(scenario.settings().rotate_axes, before);
        true
    });
}

#[test]
fn a_toggle_pressed_twice_changes_nothing() {
    for_scenarios(600, |mut scenario| {
        scenario.wander();
        let before = scenario.clone();
        let (toggle, pause) =
            (scenario.one_of(&[' ', ' ', 't', 'g', 'z', 'a']), scenario.one_of(&[0.0, 0.1, 9.0]));
        // A pause would let auto-rotation move the camera.
        let pause = if toggle == 'a' { 0.0 } else { pause };
        for _ in 0..2 {
            scenario.give(key(Key::Character(toggle), Modifiers::NONE));
            scenario.controller.update(pause);
        }
        assert_eq!(scenario.settings(), before.settings());
        if toggle != 't' || before.settings().rotate == RotateMode::Orbit {
            same_view(&scenario.after(&[]), &before);
        }
        true
    });
}

#[test]
fn a_gesture_whose_end_was_missed_does_not_spoil_the_next() {
    for_scenarios(400, |mut scenario| {
        let (drag, from, to) = (scenario.one_of(&DRAGS), scenario.pixel(), scenario.pixel());
        let [lost, next] = [(); 2].map(|()| scenario.one_of(&[Device::Mouse, Device::Finger]));
        let lost_drag = scenario.one_of(&DRAGS);
        let mut first = scenario.gesture(lost, lost_drag, MIDDLE, DVec2::splat(30.0), 2);
        first.pop();
        if scenario.random.bool() && lost == Device::Finger {
            first.push(finger(0, TouchPhase::Start, MIDDLE + 40.0));
        }
        let mut stuck = scenario.after(&first);
        let mut second = stuck.gesture(next, drag, from, to - from, 2);
        // The same button or finger starts a new gesture immediately. Any other needs a pause.
        if (lost, lost_drag) != (next, drag) || scenario.random.bool() {
            stuck.controller.update(3.0);
            for input in &mut second {
                if let Input::Touch { id, .. } = input {
                    *id = 77;
                }
            }
        }
        let found = stuck.after(&second);
        same_view(&found, &stuck.after(&[Input::Blur]).after(&second));
        assert!(!found.controller.is_dragging());
        true
    });
}
