//! Guarantee 7: animations finish.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::DVec2;

use crate::support::scenario::*;
use crate::support::*;

/// Starts an animation in one of the available ways. Some of them have nowhere to go.
fn start_any_animation(scenario: &mut Scenario) {
    let view = scenario.any_view();
    let bounds = Aabb::new(scenario.point(3.0), scenario.point(3.0));
    let seconds = scenario.one_of(&[0.0, 0.2, 1.0]);
    let controller = &mut scenario.controller;
    match scenario.random.u8(..10) {
        0 => controller.animate_to(view),
        1 => controller.animate_to(*controller.destination()),
        2 => controller.animate_to_with_duration(view, seconds),
        3 => controller.look_at(view.pose().eye(), view.pose().target()),
        4 => controller.fit(bounds, 0.1),
        5 => controller.fit_in_area(bounds, Viewport::new(300.0, 400.0).unwrap()),
        6 => controller.perform(Action::Reset),
        7 => controller.perform(Action::LookFrom(NamedView::Right)),
        8 => controller.perform(Action::SetProjection(Projection::Orthographic)),
        _ => controller.perform(Action::ToggleProjection),
    }
}

fn finish_animation(scenario: &mut Scenario) {
    for _ in 0..62 {
        if !scenario.controller.is_animating() {
            return;
        }
        scenario.controller.update(FRAME);
    }
    panic!("an animation of at most one second is still running");
}

fn count(events: &[Event], wanted: Event) -> usize {
    events.iter().filter(|event| **event == wanted).count()
}

#[test]
fn every_animation_emits_one_start_and_one_end() {
    for_scenarios(400, |mut scenario| {
        scenario.wander();
        let animations = scenario.random.usize(1..5);
        let mut events = Vec::new();
        for _ in 0..animations {
            start_any_animation(&mut scenario);
            run_frames(&mut scenario.controller, scenario.random.usize(..25));
            if scenario.random.bool() {
                events.extend(scenario.events());
            }
        }
        finish_animation(&mut scenario);
        events.extend(scenario.events());
        events.retain(|event| *event != Event::Change);
        assert_eq!(events, [Event::Start, Event::End].repeat(animations));
        true
    });
}

#[test]
fn an_animation_reaches_its_view_and_ends_during_auto_rotation() {
    for_scenarios(400, |mut scenario| {
        scenario.controller.configure(|settings| settings.auto_rotate = true);
        run_frames(&mut scenario.controller, 5);
        let view = scenario.any_view();
        scenario.controller.animate_to(view);
        let destination = *scenario.controller.destination();
        scenario.events();
        finish_animation(&mut scenario);
        assert_eq!(*scenario.controller.camera(), destination);
        assert_eq!(count(&scenario.events(), Event::End), 1);

        let resumes = scenario.controller.needs_frame();
        assert_eq!(scenario.controller.update(0.1), resumes);
        resumes
    });
}

#[test]
fn an_animation_reaches_its_view_on_time_while_the_limits_change() {
    for_scenarios(400, |mut scenario| {
        let view = scenario.any_view();
        let final_limits = scenario.settings().limits;
        let mut undisturbed = scenario.clone();
        for scenario in [&mut scenario, &mut undisturbed] {
            scenario.controller.animate_to_with_duration(view, 0.5);
        }
        for frame in 0..31 {
            let limits = match scenario.random.u8(..4) {
                _ if frame >= 25 => Ok(final_limits),
                0 => final_limits.with_floor(scenario.number(-3.0..8.0)),
                1 => final_limits.with_distance(scenario.number(1.0..15.0), 20.0),
                2 => final_limits.with_polar(0.5, scenario.number(1.0..2.0)),
                _ => final_limits.with_max_pan(scenario.number(0.0..3.0)),
            };
            scenario.controller.configure(|settings| settings.limits = limits.unwrap());
            scenario.controller.update(FRAME);
        }
        assert!(!scenario.controller.is_animating());
        same_view(&scenario, &undisturbed.after(&[]));
        assert_eq!(count(&scenario.events(), Event::Start), 1);
        true
    });
}

#[test]
fn a_new_destination_does_not_change_the_velocity() {
    /// Returns the velocities of the eye, the target and the up axis, over a very short time.
    fn velocities(scenario: &Scenario) -> [orbitlens::glam::DVec3; 3] {
        const SECONDS: f64 = 1e-6;
        let mut later = scenario.clone();
        later.controller.update(SECONDS);
        let points = |pose: Pose| [pose.eye(), pose.target(), pose.axes().y_axis * 10.0];
        let (before, after) = (points(scenario.pose()), points(later.pose()));
        [0, 1, 2].map(|index| (after[index] - before[index]) / SECONDS)
    }
    for_scenarios(400, |mut scenario| {
        scenario.controller.configure(|settings| settings.limits = Limits::default());
        scenario.wander();
        let projection = scenario.controller.camera().lens().projection();
        // The measured velocity has an error that is proportional to the length of the flight.
        let min_speed = 1.0 + 0.05 * scenario.pose().eye().length();
        for round in 0..4 {
            let before = velocities(&scenario);
            let view = scenario.any_view().with_projection(projection);
            let seconds = scenario.number(0.5..2.0);
            scenario.controller.animate_to_with_duration(view, seconds);
            let after = velocities(&scenario);
            let speed =
                before.map(|velocity| velocity.length()).into_iter().fold(min_speed, f64::max);
            for (before, after) in before.into_iter().zip(after) {
                assert!(before.distance(after) < 0.02 * speed, "{round}: {before} then {after}");
            }
            scenario.controller.update(seconds * scenario.random.f64() * 0.95);
            // The camera stops at a pole, like at any other limit.
            if scenario.pose().polar().sin() < 1e-3 {
                return false;
            }
        }
        true
    });
}

#[test]
fn a_pointer_that_slips_does_not_stop_an_animation_and_a_drag_does() {
    for_scenarios(400, |mut scenario| {
        let device = scenario.one_of(&[Device::Mouse, Device::Finger]);
        let (drag, from) = (scenario.one_of(&DRAGS), scenario.pixel());
        let direction = DVec2::from_angle(scenario.number(0.0..7.0));
        let slip = scenario.gesture(device, drag, from, direction * 3.0, 3);
        let real_drag = scenario.gesture(device, drag, from, direction * 60.0, 3);
        scenario.give(slip[0]);
        let view = scenario.any_view();
        scenario.controller.animate_to(view);
        let destination = *scenario.controller.destination();

        let mut dragged = scenario.clone();
        dragged.play(&real_drag[1..]);
        assert_ne!(dragged.after(&[]).pose(), destination.pose());
        scenario.play(&slip[1..]);
        assert_eq!(*scenario.after(&[]).controller.camera(), destination);
        true
    });
}

#[test]
fn releasing_a_fast_drag_does_not_disturb_an_animation_that_started_after_it() {
    for_scenarios(200, |mut scenario| {
        let (drag, from) = (scenario.one_of(&DRAGS), scenario.pixel());
        let mut gesture = scenario.gesture(Device::Mouse, drag, from, DVec2::splat(100.0), 4);
        let release = gesture.pop().unwrap();
        scenario.play(&gesture);
        scenario.controller.perform(Action::Fit);
        let destination = *scenario.controller.destination();
        assert_eq!(*scenario.after(&[release]).controller.camera(), destination);
        scenario.settings().inertia > 0.0
    });
}

#[test]
fn stop_ends_all_motion_without_a_jump() {
    for_scenarios(400, |mut scenario| {
        let rotate_mode = scenario.settings().rotate;
        if scenario.random.bool() {
            start_any_animation(&mut scenario);
        } else {
            let gesture = scenario.any_gesture();
            scenario.play(&gesture);
            scenario.controller.configure(|settings| settings.auto_rotate = false);
        }
        run_frames(&mut scenario.controller, scenario.random.usize(..12));
        let before = scenario.clone();
        scenario.controller.stop();

        let camera = *scenario.controller.camera();
        assert!(!scenario.controller.is_animating() && !scenario.controller.update(1.0));
        assert_eq!(camera, *scenario.controller.destination());
        assert_eq!(camera.lens().near(), 0.1, "the lens must not be that of a dolly zoom");
        // The camera does jump during a projection switch, or if it was returning from a
        // trackball view that the angle limits do not allow.
        let displayed = before.controller.camera();
        let is_switching = displayed.lens().near() != camera.lens().near();
        if !is_switching && scenario.settings().rotate == rotate_mode {
            within(camera.pose().eye(), displayed.pose().eye(), 1e-6);
            within(camera.pose().target(), displayed.pose().target(), 1e-6);
        }
        let events = scenario.events();
        assert_eq!(count(&events, Event::Start), count(&events, Event::End));
        before.controller.needs_frame()
    });
}

#[test]
fn interpolate_gives_the_path_of_an_animation() {
    for_scenarios(300, |mut scenario| {
        scenario.controller.configure(|settings| {
            settings.limits = Limits::default();
            settings.surface_anchor = false;
        });
        scenario.wander();
        // Without this, a projection switch could undo an earlier one instead of converting.
        scenario.controller.perform(Action::Zoom(1.0));
        scenario.controller.finish_motion();
        let (start, end) = (*scenario.controller.camera(), scenario.any_view());
        let t = scenario.random.f64();
        scenario.controller.animate_to_with_duration(end, 1.0);
        scenario.controller.update(t);
        let eased = t * t * (3.0 - 2.0 * t);
        within(&start.interpolate(&end, eased), scenario.controller.camera(), 1e-6);
        assert_eq!((start.interpolate(&end, 0.0), start.interpolate(&end, 1.0)), (start, end));
        true
    });
}

#[test]
fn the_controller_reports_whether_the_user_interrupted_an_animation() {
    for_scenarios(400, |mut scenario| {
        scenario.wander();
        let view = scenario.any_view();
        scenario.controller.animate_to_with_duration(view, 1.0);
        scenario.controller.update(0.2);
        assert!(!scenario.controller.has_user_taken_control());
        let undisturbed = scenario.after(&[]);
        assert!(!undisturbed.controller.has_user_taken_control());

        let gesture = scenario.any_gesture();
        let disturbed = scenario.after(&gesture);
        let has_arrived = disturbed.controller.camera() == undisturbed.controller.camera();
        assert!(has_arrived || disturbed.controller.has_user_taken_control());
        !has_arrived
    });
}
