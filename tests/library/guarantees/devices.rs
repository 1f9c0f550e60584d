//! Guarantee 4: all devices behave alike.

use orbitlens::controls::*;
use orbitlens::glam::DVec2;

use crate::support::scenario::*;
use crate::support::*;

#[test]
fn every_device_makes_the_same_move_of_the_same_way() {
    for_scenarios(600, |mut scenario| {
        scenario.wander();
        let (drag, from) = (scenario.one_of(&DRAGS), scenario.pixel());
        let by = DVec2::Y * (scenario.pixel() - from);
        let [first, others @ ..] = DEVICES.map(|device| {
            let gesture = scenario.gesture(device, drag, from, by, 1);
            scenario.after(&gesture)
        });
        others.iter().for_each(|other| same_view(other, &first));
        true
    });
}

#[test]
fn fingers_and_a_trackpad_pinch_to_the_surface_that_a_wheel_zooms_to() {
    for_scenarios(600, |mut scenario| {
        scenario
            .controller
            .configure(|settings| (settings.zoom_to_cursor, settings.zoom_through) = (true, false));
        let (at, notches, pieces) =
            (scenario.pixel(), scenario.number(-8.0..8.0), scenario.random.u32(1..9));
        let scale = 0.95_f64.powf(-notches);
        let wheel =
            scenario.gesture(Device::Wheel, Drag::Zoom, at, DVec2::NEG_Y * notches * 100.0, 1);
        let wanted = scenario.after(&wheel);
        same_view(&scenario.after(&[Input::Pinch { scale, position: Some(at) }]), &wanted);
        let gap = at.min(SIZE - at).x.min(100.0);
        let apart = |half: f64| [at - DVec2::X * half, at + DVec2::X * half];
        // Along a wall, how far it slides depends on the pieces.
        let pieces = if scenario.has_walls() { 1 } else { pieces };
        same_view(&scenario.after(&two_fingers(apart(gap), apart(gap * scale), pieces)), &wanted);
        true
    });
}

#[test]
fn a_trackpad_twists_about_the_point_that_fingers_do() {
    for_scenarios(600, |mut scenario| {
        scenario.controller.configure(|settings| settings.zoom_to_cursor = true);
        scenario.controller.bindings_mut().two_finger_twist = true;
        let (at, angle) =
            (scenario.pixel().clamp(DVec2::splat(60.0), SIZE - 60.0), scenario.number(-1.0..1.0));
        let [from, to] = [0.0, -angle]
            .map(|angle| [-50.0, 50.0].map(|half| at + DVec2::from_angle(angle) * half));
        let trackpad = [Input::Move(at), Input::Twist(angle)];
        same_view(&scenario.after(&trackpad), &scenario.after(&two_fingers(from, to, 1)));
        true
    });
}

#[test]
fn two_fingers_pan_as_a_mouse_does() {
    for_scenarios(600, |mut scenario| {
        scenario.wander();
        let (from, by) =
            (scenario.pixel().clamp(DVec2::splat(60.0), SIZE - 60.0), scenario.pixel() - MIDDLE);
        // The first finger could pick a surface that the mouse misses, and its depth would be used.
        let misses_dome = scenario.pick()(scenario.controller.camera().ray(from)).is_none();
        if scenario.settings().surface_anchor && scenario.dome.is_some() && misses_dome {
            return false;
        }
        let pieces = scenario.random.u32(1..30);
        let mouse = scenario.gesture(Device::Mouse, Drag::Pan, from, by, pieces);
        let fingers = [from - DVec2::X * 50.0, from + DVec2::X * 50.0];
        let fingers = two_fingers(fingers, fingers.map(|place| place + by), pieces);
        same_view(&scenario.after(&fingers), &scenario.after(&mouse));
        true
    });
}

#[test]
fn the_end_of_a_pinch_is_no_throw() {
    for_scenarios(200, |mut scenario| {
        let [from, to] = [(); 2].map(|()| [scenario.pixel(), scenario.pixel()]);
        let mut inputs = two_fingers(from, to, 4);
        let lift = inputs.pop().unwrap();
        for frame in 1..=scenario.random.u32(1..5) {
            inputs.push(finger(1, TouchPhase::Move, to[1] + 12.0 * f64::from(frame)));
        }
        scenario.play(&inputs);
        let lifted = *scenario.controller.destination();
        assert_eq!(*scenario.after(&[lift]).controller.camera(), lifted);
        scenario.settings().inertia > 0.0
    });
}

#[test]
fn momentum_does_not_take_over_and_a_new_scroll_does() {
    for_scenarios(200, |mut scenario| {
        let (drag, at) = (scenario.one_of(&DRAGS), scenario.pixel());
        let scrolls = scenario.gesture(Device::Trackpad, drag, at, DVec2::splat(80.0), 40);
        scenario.play(&scrolls[..5]);
        scenario.give(key(Key::Character('3'), Modifiers::NONE));
        if !scenario.controller.is_animating() {
            return false;
        }
        let (goal, mut paused) = (*scenario.controller.destination(), scenario.clone());
        scenario.play(&scrolls[5..]);
        assert_eq!(*scenario.controller.camera(), goal);
        paused.controller.update(0.2);
        paused.give(scrolls[0]);
        assert_ne!(*paused.controller.destination(), goal);
        true
    });
}
