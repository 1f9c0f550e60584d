//! 3. Smoothing only delays.

use orbitlens::controls::*;
use orbitlens::glam::DVec2;

use super::rig::*;
use crate::support::*;

#[test]
fn smoothing_never_changes_where_a_run_of_gestures_ends() {
    for_rigs(400, |mut rig| {
        // A move that is interrupted stops where the camera is, and that is later with smoothing.
        rig.controller.configure(|settings| (settings.smoothing, settings.transition) = (0.2, 0.0));
        let mut plain = rig.clone();
        plain.controller.configure(|settings| settings.smoothing = 0.0);
        for rig in [&mut rig, &mut plain] {
            rig.wander();
        }
        same_view(&rig, &plain);
        true
    });
}

#[test]
fn the_pivot_stays_under_the_pointer() {
    for_rigs(600, |mut rig| {
        rig.controller
            .configure(|settings| (settings.smoothing, settings.orbit_about_cursor) = (0.32, true));
        let (device, from, to) = (rig.one_of(&DEVICES), rig.pixel(), rig.pixel());
        let pivot = rig.pick()(rig.controller.camera().ray(from));
        let Some(pivot) = pivot.filter(|_| !rig.has_walls()) else { return false };
        let mut inputs = rig.gesture(device, Drag::Orbit, from, (to - from) * 2.0, 8).into_iter();
        for _ in 0..100 {
            rig.controller.update(FRAME);
            // The host finds the same point again, though the camera may have left the dome.
            inputs.next().map(|input| rig.controller.handle_with_pick(input, |_| Some(pivot)));
            within(rig.controller.camera().project(pivot).unwrap(), from, 1e-6);
        }
        true
    });
}

#[test]
fn a_fast_drag_never_turns_back() {
    for_rigs(400, |mut rig| {
        if rig.settings().limits.floor().is_some() {
            return false;
        }
        rig.controller.configure(|settings| settings.smoothing = 0.32);
        let (device, from, pieces) = (rig.one_of(&DEVICES), rig.pixel(), rig.random.u32(1..12));
        // Up to three whole turns. An orbit that also meets a pole would bend.
        let way = match rig.settings().rotate {
            RotateMode::Trackball => DVec2::from_angle(rig.number(0.0..7.0)),
            _ => rig.one_of(&[DVec2::X, DVec2::NEG_X, DVec2::Y]),
        };
        let by = way * rig.number(300.0..1800.0);
        // A coast of half a turn a frame would only seem to go back.
        if by.length() / f64::from(pieces) > 200.0 {
            rig.controller.configure(|settings| settings.inertia = 0.0);
        }
        let nudge = rig.gesture(device, Drag::Orbit, from, way * 5.0, 1);
        let turn = |from: &Rig, to: &Rig| {
            let turn = to.orientation() * from.orientation().inverse();
            turn.xyz() * turn.w.signum()
        };
        let axis = turn(&rig, &rig.after(&nudge)).normalize_or_zero();
        let mut inputs = rig.gesture(device, Drag::Orbit, from, by, pieces).into_iter();
        for _ in 0..120 {
            let before = rig.clone();
            inputs.next().into_iter().for_each(|input| rig.give(input));
            rig.controller.update(FRAME);
            assert!(turn(&before, &rig).dot(axis) > -1e-9);
        }
        axis.length() > 0.0
    });
}

#[test]
fn following_a_target_ends_no_turn() {
    for_rigs(300, |mut rig| {
        if rig.has_walls() {
            return false;
        }
        let (device, from, to) = (rig.one_of(&DEVICES), rig.pixel(), rig.pixel());
        let drag = rig.gesture(device, Drag::Orbit, from, to - from, 5);
        let top = key(Key::Character('7'), Modifiers::NONE);
        let inputs = if rig.random.bool() { drag } else { vec![top] };
        let (mut still, velocity) = (rig.clone(), rig.point(0.5));
        for frame in 0..60 {
            let target = velocity * frame as f64;
            for rig in [&mut rig, &mut still] {
                rig.controller.update(FRAME);
                inputs.get(frame).into_iter().for_each(|input| rig.give(*input));
            }
            rig.controller.set_target(target);
            close(rig.pose().target(), target);
            close(rig.pose().axes().z_axis, still.pose().axes().z_axis);
        }
        true
    });
}
