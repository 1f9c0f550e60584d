//! Guarantee 3: smoothing only delays the camera.

use orbitlens::controls::*;
use orbitlens::glam::DVec2;

use crate::support::scenario::*;
use crate::support::*;

#[test]
fn smoothing_never_changes_where_a_run_of_gestures_ends() {
    for_scenarios(400, |mut scenario| {
        // A move that is interrupted stops where the camera is, and that is later with smoothing.
        scenario
            .controller
            .configure(|settings| (settings.smoothing, settings.transition) = (0.2, 0.0));
        let mut plain = scenario.clone();
        plain.controller.configure(|settings| settings.smoothing = 0.0);
        for scenario in [&mut scenario, &mut plain] {
            scenario.wander();
        }
        same_view(&scenario, &plain);
        true
    });
}

#[test]
fn the_pivot_stays_under_the_pointer() {
    for_scenarios(600, |mut scenario| {
        scenario
            .controller
            .configure(|settings| (settings.smoothing, settings.orbit_about_cursor) = (0.32, true));
        let (device, from, to) = (scenario.one_of(&DEVICES), scenario.pixel(), scenario.pixel());
        let pivot = scenario.pick()(scenario.controller.camera().ray(from));
        let Some(pivot) = pivot.filter(|_| !scenario.has_walls()) else { return false };
        let mut inputs =
            scenario.gesture(device, Drag::Orbit, from, (to - from) * 2.0, 8).into_iter();
        for _ in 0..100 {
            scenario.controller.update(FRAME);
            // Picking returns the same point again, though the camera may have left the dome.
            inputs.next().map(|input| scenario.controller.handle_with_pick(input, |_| Some(pivot)));
            within(scenario.controller.camera().project(pivot).unwrap(), from, 1e-6);
        }
        true
    });
}

#[test]
fn a_fast_drag_never_turns_back() {
    for_scenarios(400, |mut scenario| {
        if scenario.settings().limits.floor().is_some() {
            return false;
        }
        scenario.controller.configure(|settings| settings.smoothing = 0.32);
        let (device, from, pieces) =
            (scenario.one_of(&DEVICES), scenario.pixel(), scenario.random.u32(1..12));
        // Up to three whole turns. An orbit that also meets a pole would bend.
        let way = match scenario.settings().rotate {
            RotateMode::Trackball => DVec2::from_angle(scenario.number(0.0..7.0)),
            _ => scenario.one_of(&[DVec2::X, DVec2::NEG_X, DVec2::Y]),
        };
        let by = way * scenario.number(300.0..1800.0);
        // Inertia of half a revolution per frame would look like a reversal.
        if by.length() / f64::from(pieces) > 200.0 {
            scenario.controller.configure(|settings| settings.inertia = 0.0);
        }
        let nudge = scenario.gesture(device, Drag::Orbit, from, way * 5.0, 1);
        let turn = |from: &Scenario, to: &Scenario| {
            let turn = to.orientation() * from.orientation().inverse();
            turn.xyz() * turn.w.signum()
        };
        let axis = turn(&scenario, &scenario.after(&nudge)).normalize_or_zero();
        let mut inputs = scenario.gesture(device, Drag::Orbit, from, by, pieces).into_iter();
        for _ in 0..120 {
            let before = scenario.clone();
            inputs.next().into_iter().for_each(|input| scenario.give(input));
            scenario.controller.update(FRAME);
            assert!(turn(&before, &scenario).dot(axis) > -1e-9);
        }
        axis.length() > 0.0
    });
}

#[test]
fn following_a_target_ends_no_turn() {
    for_scenarios(300, |mut scenario| {
        if scenario.has_walls() {
            return false;
        }
        let (device, from, to) = (scenario.one_of(&DEVICES), scenario.pixel(), scenario.pixel());
        let drag = scenario.gesture(device, Drag::Orbit, from, to - from, 5);
        let top = key(Key::Character('7'), Modifiers::NONE);
        let inputs = if scenario.random.bool() { drag } else { vec![top] };
        let (mut still, velocity) = (scenario.clone(), scenario.point(0.5));
        for frame in 0..60 {
            let target = velocity * frame as f64;
            for scenario in [&mut scenario, &mut still] {
                scenario.controller.update(FRAME);
                inputs.get(frame).into_iter().for_each(|input| scenario.give(*input));
            }
            scenario.controller.set_target(target);
            close(scenario.pose().target(), target);
            close(scenario.pose().axes().z_axis, still.pose().axes().z_axis);
        }
        true
    });
}
