//! 5. It takes only what is its own.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, dvec2};

use super::rig::*;
use crate::support::*;

const AXES: [Axes; 4] = [Axes::Both, Axes::X, Axes::Y, Axes::None];

fn state(rig: &Rig) -> (Camera, Settings) {
    (*rig.controller.destination(), rig.settings())
}

#[test]
fn what_it_does_not_want_changes_nothing_and_what_it_wants_mostly_does() {
    for_rigs(400, |mut rig| {
        let (rotate, pan, zoom) = (rig.one_of(&AXES), rig.one_of(&AXES), rig.one_of(&[0.0, 1.0]));
        let enabled = rig.random.u8(..8) > 0;
        rig.controller.configure(|settings| {
            (settings.rotate_axes, settings.pan_axes, settings.zoom_speed) = (rotate, pan, zoom);
            (settings.enabled, settings.limits) = (enabled, Limits::default());
        });
        if rig.random.bool() {
            rig.controller.set_viewport(Viewport::new(400.0, 600.0).unwrap());
        }
        for _ in 0..20 {
            for input in rig.any_gesture() {
                rig.controller.update(FRAME);
                let (before, wanted) = (state(&rig), rig.controller.wants(input));
                let is_free = !rig.controller.needs_frame();
                rig.give(input);
                assert!(wanted || state(&rig) == before, "{input:?}");
                let orbits = rig.controller.bindings().wheel == Some(Drag::Orbit);
                // A wheel that orbits may be at a pole.
                let is_wheel = matches!(input, Input::Wheel { .. }) && !orbits;
                if is_free && (is_wheel || matches!(input, Input::Pinch { .. } | Input::Twist(_))) {
                    assert_eq!(wanted, state(&rig) != before, "{input:?}");
                }
            }
        }
        true
    });
}

#[test]
fn in_a_shared_window_a_key_or_a_scroll_goes_to_one_view() {
    for_rigs(200, |mut rig| {
        let mut views = [0.0, 400.0].map(|x| {
            let (mut view, half) = (rig.controller.clone(), Viewport::new(400.0, 600.0).unwrap());
            view.set_viewport(half.with_origin(dvec2(x, 0.0)).unwrap());
            view
        });
        let (drag, from, to) = (rig.one_of(&[Drag::Orbit, Drag::Pan]), rig.pixel(), rig.pixel());
        for input in rig.gesture(Device::Mouse, drag, from, to - from, 2) {
            views.iter_mut().for_each(|view| _ = view.handle(input));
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
fn no_key_lifts_a_lock_of_the_hosts() {
    for_rigs(400, |mut rig| {
        // A tilted camera's axes of rotation are tilted too.
        if !rig.pose().up().abs_diff_eq(rig.up, 1e-9) {
            return false;
        }
        let locked = rig.one_of(&AXES[1..]);
        rig.controller.configure(|settings| {
            (settings.rotate_axes, settings.pan_axes, settings.zoom_speed) =
                (locked, Axes::None, 0.0);
            (settings.rotate, settings.orbit_about_cursor) = (RotateMode::Orbit, false);
            settings.limits = Limits::default();
        });
        let (before, height) = (rig.pose(), rig.controller.camera().visible_height());
        for _ in 0..8 {
            rig.wander();
            let key = rig.any_key();
            rig = rig.after(&[key]);
            let now = rig.pose();
            assert_eq!((rig.settings().rotate_axes, now.target()), (locked, before.target()));
            close(rig.controller.camera().visible_height(), height);
            if locked != Axes::Y {
                close(now.axes().z_axis.dot(rig.up), before.axes().z_axis.dot(rig.up));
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
    for_rigs(200, |mut rig| {
        rig.dome = None;
        rig.controller.configure(|settings| {
            (settings.pan_axes, settings.zoom_through) = (Axes::None, false);
            settings.limits = Limits::default();
        });
        let before = rig.pose().target();
        for _ in 0..4 {
            let gesture = rig.any_gesture();
            close(rig.after(&gesture).pose().target(), before);
        }
        true
    });
}

#[test]
#[cfg(feature = "serde")]
fn the_users_own_lock_is_still_theirs_after_the_host_has_kept_it() {
    for_rigs(50, |mut rig| {
        (0..rig.random.u8(1..3)).for_each(|_| rig.controller.key('x'));
        let stored = serde_json::to_string(&rig.settings()).unwrap();
        rig.controller.configure(|settings| settings.rotate_axes = Axes::None);
        rig.controller.configure(|settings| *settings = serde_json::from_str(&stored).unwrap());
        let before = rig.settings().rotate_axes;
        rig.controller.key('x');
        assert_ne!(rig.settings().rotate_axes, before);
        true
    });
}

#[test]
fn a_toggle_pressed_twice_changes_nothing() {
    for_rigs(600, |mut rig| {
        rig.wander();
        let before = rig.clone();
        let (toggle, pause) =
            (rig.one_of(&[' ', ' ', 't', 'g', 'z', 'a']), rig.one_of(&[0.0, 0.1, 9.0]));
        // Time turns a camera that rotates, and the trackball's end brings it within the limits.
        let pause = if toggle == 'a' { 0.0 } else { pause };
        for _ in 0..2 {
            rig.give(key(Key::Character(toggle), Modifiers::NONE));
            rig.controller.update(pause);
        }
        assert_eq!(rig.settings(), before.settings());
        if toggle != 't' || before.settings().rotate == RotateMode::Orbit {
            same_view(&rig.after(&[]), &before);
        }
        true
    });
}

#[test]
fn a_gesture_whose_end_was_missed_does_not_spoil_the_next() {
    for_rigs(400, |mut rig| {
        let (drag, from, to) = (rig.one_of(&DRAGS), rig.pixel(), rig.pixel());
        let [lost, next] = [(); 2].map(|()| rig.one_of(&[Device::Mouse, Device::Finger]));
        let lost_drag = rig.one_of(&DRAGS);
        let mut first = rig.gesture(lost, lost_drag, MIDDLE, DVec2::splat(30.0), 2);
        first.pop();
        if rig.random.bool() && lost == Device::Finger {
            first.push(finger(0, TouchPhase::Start, MIDDLE + 40.0));
        }
        let mut stuck = rig.after(&first);
        let mut second = stuck.gesture(next, drag, from, to - from, 2);
        // The same button or finger again is proof. Anything else takes a silence.
        if (lost, lost_drag) != (next, drag) || rig.random.bool() {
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
