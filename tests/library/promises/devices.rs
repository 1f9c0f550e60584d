//! 4. The device does not matter.

use orbitlens::controls::*;
use orbitlens::glam::DVec2;

use super::rig::*;
use crate::support::*;

#[test]
fn every_device_makes_the_same_move_of_the_same_way() {
    for_rigs(600, |mut rig| {
        rig.wander();
        let (drag, from) = (rig.one_of(&DRAGS), rig.pixel());
        let by = DVec2::Y * (rig.pixel() - from);
        let [first, others @ ..] = DEVICES.map(|device| {
            let gesture = rig.gesture(device, drag, from, by, 1);
            rig.after(&gesture)
        });
        others.iter().for_each(|other| same_view(other, &first));
        true
    });
}

#[test]
fn fingers_and_a_trackpad_pinch_to_the_surface_that_a_wheel_zooms_to() {
    for_rigs(600, |mut rig| {
        rig.controller
            .configure(|settings| (settings.zoom_to_cursor, settings.zoom_through) = (true, false));
        let (at, notches, pieces) = (rig.pixel(), rig.number(-8.0..8.0), rig.random.u32(1..9));
        let scale = 0.95_f64.powf(-notches);
        let wheel = rig.gesture(Device::Wheel, Drag::Zoom, at, DVec2::NEG_Y * notches * 100.0, 1);
        let wanted = rig.after(&wheel);
        same_view(&rig.after(&[Input::Pinch { scale, position: Some(at) }]), &wanted);
        let gap = at.min(SIZE - at).x.min(100.0);
        let apart = |half: f64| [at - DVec2::X * half, at + DVec2::X * half];
        // Along a wall, how far it slides depends on the pieces.
        let pieces = if rig.has_walls() { 1 } else { pieces };
        same_view(&rig.after(&two_fingers(apart(gap), apart(gap * scale), pieces)), &wanted);
        true
    });
}

#[test]
fn a_trackpad_twists_about_the_point_that_fingers_do() {
    for_rigs(600, |mut rig| {
        rig.controller.configure(|settings| settings.zoom_to_cursor = true);
        rig.controller.bindings_mut().two_finger_twist = true;
        let (at, angle) =
            (rig.pixel().clamp(DVec2::splat(60.0), SIZE - 60.0), rig.number(-1.0..1.0));
        let [from, to] = [0.0, -angle]
            .map(|angle| [-50.0, 50.0].map(|half| at + DVec2::from_angle(angle) * half));
        let trackpad = [Input::Move(at), Input::Twist(angle)];
        same_view(&rig.after(&trackpad), &rig.after(&two_fingers(from, to, 1)));
        true
    });
}

#[test]
fn two_fingers_pan_as_a_mouse_does() {
    for_rigs(600, |mut rig| {
        rig.wander();
        let (from, by) = (rig.pixel().clamp(DVec2::splat(60.0), SIZE - 60.0), rig.pixel() - MIDDLE);
        let pieces = rig.random.u32(1..30);
        let mouse = rig.gesture(Device::Mouse, Drag::Pan, from, by, pieces);
        let fingers = [from - DVec2::X * 50.0, from + DVec2::X * 50.0];
        let fingers = two_fingers(fingers, fingers.map(|place| place + by), pieces);
        same_view(&rig.after(&fingers), &rig.after(&mouse));
        true
    });
}

#[test]
fn the_end_of_a_pinch_is_no_throw() {
    for_rigs(200, |mut rig| {
        let [from, to] = [(); 2].map(|()| [rig.pixel(), rig.pixel()]);
        let mut inputs = two_fingers(from, to, 4);
        let lift = inputs.pop().unwrap();
        for frame in 1..=rig.random.u32(1..5) {
            inputs.push(finger(1, TouchPhase::Move, to[1] + 12.0 * f64::from(frame)));
        }
        rig.play(&inputs);
        let lifted = *rig.controller.destination();
        assert_eq!(*rig.after(&[lift]).controller.camera(), lifted);
        rig.settings().inertia > 0.0
    });
}

#[test]
fn momentum_does_not_take_over_and_a_new_scroll_does() {
    for_rigs(200, |mut rig| {
        let (drag, at) = (rig.one_of(&DRAGS), rig.pixel());
        let scrolls = rig.gesture(Device::Trackpad, drag, at, DVec2::splat(80.0), 40);
        rig.play(&scrolls[..5]);
        rig.give(key(Key::Character('3'), Modifiers::NONE));
        let (goal, mut paused) = (*rig.controller.destination(), rig.clone());
        rig.play(&scrolls[5..]);
        assert_eq!(*rig.controller.camera(), goal);
        paused.controller.update(0.2);
        paused.give(scrolls[0]);
        assert_ne!(*paused.controller.destination(), goal);
        true
    });
}
