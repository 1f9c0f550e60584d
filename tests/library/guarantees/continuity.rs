//! Guarantee 2: a small input causes a small movement.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, dvec2};

use crate::support::FRAME;
use crate::support::scenario::*;

/// How far the eye goes. It starts 10 from its target.
fn travel(scenario: &Scenario, inputs: &[Input]) -> f64 {
    scenario.after(inputs).pose().eye().distance(scenario.pose().eye())
}

#[test]
fn two_pixels_never_move_the_eye_as_far_as_its_target() {
    for_scenarios(300, |mut scenario| {
        for row in (1..600).step_by(11) {
            let from = dvec2(scenario.number(100.0..700.0), row.into());
            let by = DVec2::from_angle(scenario.number(0.0..7.0)) * 2.0;
            let (device, drag) = (scenario.one_of(&DEVICES), scenario.one_of(&DRAGS));
            let fingers = [from - DVec2::X * 80.0, from + DVec2::X * 80.0];
            for inputs in [
                scenario.gesture(device, drag, from, by, 1),
                two_fingers(fingers, [fingers[0], fingers[1] + by], 1),
            ] {
                assert!(travel(&scenario, &inputs) < 10.0, "{inputs:?}");
            }
        }
        true
    });
}

#[test]
fn a_gesture_is_bounded_and_ends_alike_however_it_is_cut() {
    for_scenarios(1500, |mut scenario| {
        let (from, to) = (scenario.pixel(), scenario.pixel());
        let (device, drag) = (scenario.one_of(&DEVICES), scenario.one_of(&DRAGS));
        let twist = scenario.random.u8(..5) == 0;
        let [one, some, many] = [1, 7, 60].map(|pieces| {
            let inputs = match twist {
                true => vec![Input::Twist(1.0 / f64::from(pieces)); pieces as usize],
                false => scenario.gesture(device, drag, from, to - from, pieces),
            };
            // An orthographic view along the ground covers up to 50 times its height of 8 units.
            let most =
                if scenario.controller.camera().intrinsics().is_some() { 130.0 } else { 420.0 };
            // An anchor on the dome is up to five times as far away as the target.
            let most = if scenario.settings().surface_anchor { 5.0 * most } else { most };
            assert!(travel(&scenario, &inputs) < most, "{inputs:?}");
            scenario.after(&inputs)
        });
        // Along a wall the camera slides, and how far depends on where it met the wall.
        if !scenario.has_walls() {
            same_view(&some, &one);
            same_view(&many, &one);
        }
        !scenario.has_walls()
    });
}

#[test]
fn the_inertia_of_a_pan_is_no_faster_than_its_drag() {
    for_scenarios(600, |mut scenario| {
        let (from, to, frames) = (scenario.pixel(), scenario.pixel(), scenario.random.u32(1..20));
        let device = scenario.one_of(&[Device::Mouse, Device::Finger]);
        let gesture = scenario.gesture(device, Drag::Pan, from, to - from, frames);
        let mut free = scenario.clone();
        free.controller.configure(|settings| settings.limits = Limits::default());
        let speed = travel(&free, &gesture) / (f64::from(frames) * FRAME);
        scenario.play(&gesture);
        let released = scenario.controller.destination().pose().eye();
        let after_release = scenario.after(&[]).pose().eye().distance(released);
        assert!(
            after_release <= speed * scenario.settings().inertia * 1.001 + 1e-9,
            "{after_release} at {speed}"
        );
        after_release > 0.1
    });
}

#[test]
fn zooming_through_keeps_its_speed() {
    for_scenarios(400, |mut scenario| {
        let limits = scenario.settings().limits.with_distance(6.0, 14.0).unwrap();
        scenario
            .controller
            .configure(|settings| (settings.limits, settings.zoom_through) = (limits, true));
        scenario.controller.perform(Action::SetProjection(Projection::Perspective));
        scenario.controller.finish_motion();
        if scenario.has_walls() {
            return false;
        }
        let (device, at) = (scenario.one_of(&DEVICES), scenario.pixel());
        let notch = scenario.gesture(device, Drag::Zoom, at, DVec2::NEG_Y * 100.0, 1);
        let steps = [(); 60].map(|()| {
            let step = travel(&scenario, &notch);
            scenario = scenario.after(&notch);
            step
        });
        assert!(steps.windows(2).all(|pair| pair[1] > 0.7 * pair[0]), "{steps:.2?}");
        true
    });
}

/// Returns the size of the change between two frames. A value of 1 or more is a visible jump.
fn step_between(before: &Scenario, after: &Scenario, way: f64) -> f64 {
    let [old, new] = [before, after].map(|scenario| *scenario.controller.camera());
    let turn = after.orientation().angle_between(before.orientation()).to_degrees() / 5.0;
    let slide =
        after.pose().target().distance(before.pose().target()) / way.max(old.visible_height());
    let zoom = (new.visible_height() / old.visible_height()).ln().abs();
    // This measures the strength of the perspective. It may jump if a floor stops the dolly zoom.
    let perspective = |camera: Camera| {
        camera.intrinsics().map_or(0.0, |_| camera.visible_height() / camera.pose().distance())
    };
    let is_free = before.settings().limits.floor().is_none();
    let flattening = (perspective(new) - perspective(old)).abs() * f64::from(is_free);
    turn.max(slide.max(zoom).max(flattening) / 0.05)
}

#[test]
fn no_animation_jerks() {
    for_scenarios(500, |mut scenario| {
        scenario.wander();
        // An anchored switch moves the target along the line of sight, which `step_between` would
        // count although it is invisible. `surface_anchor.rs` checks the image during such a switch.
        scenario.controller.configure(|settings| settings.surface_anchor = false);
        let (eye, target) = (scenario.point(15.0), scenario.point(8.0));
        let mut before = scenario.clone();
        match scenario.random.u8(..7) {
            0 => scenario.controller.look_at(eye, target),
            1 => scenario.controller.fit(Aabb::new(eye, target), 0.1),
            2 => scenario.controller.perform(Action::Reset),
            3 => scenario.controller.perform(Action::ToggleTrackball),
            4 => scenario.controller.perform(Action::LookFrom(NamedView::Bottom)),
            _ => scenario.controller.perform(Action::ToggleProjection),
        }
        let (goal, moves) = (*scenario.controller.destination(), scenario.controller.needs_frame());
        let way = goal.pose().target().distance(before.pose().target()) + goal.visible_height();
        // In 1/300 of its duration, an animation covers at most 1/200 of its path.
        for step in 0..305 {
            assert!(step_between(&before, &scenario, way) < 1.0, "at step {step}");
            before = scenario.clone();
            scenario.controller.update(0.001);
        }
        assert_eq!(*scenario.controller.camera(), goal);
        moves
    });
}
