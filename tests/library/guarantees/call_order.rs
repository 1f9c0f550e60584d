//! Guarantee 6: the order of calls and idle time do not matter.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, dvec2};

use crate::support::scenario::*;
use crate::support::*;

#[test]
fn a_fit_before_the_first_size_ends_as_one_after_it() {
    for_scenarios(400, |mut scenario| {
        let (settings, transition) = (scenario.settings(), scenario.one_of(&[0.0, 0.3]));
        scenario.controller =
            Controller::new(scenario.controller.camera().with_viewport(Viewport::default()));
        scenario.controller.configure(|own| *own = settings);
        scenario.controller.configure(|settings| settings.transition = transition);
        let resize =
            Input::Resize(dvec2(scenario.number(200.0..1500.0), scenario.number(200.0..1000.0)));
        let (selection, margin) =
            (Aabb::new(scenario.point(3.0), scenario.point(3.0)), scenario.number(0.0..0.5));
        // A limit may cut into a later step at one size and not at the other.
        let then = [Action::LookFrom(NamedView::Top), Action::Zoom(-2.0), Action::ToggleProjection];
        let then = Some(scenario.one_of(&then)).filter(|_| settings.limits == Limits::default());
        let (mut early, mut late) = (scenario.clone(), scenario.after(&[resize]));
        for scenario in [&mut early, &mut late] {
            scenario.controller.fit(selection, margin);
            then.into_iter().for_each(|action| scenario.controller.perform(action));
            scenario.controller.finish_motion();
        }
        let [early, late] =
            [early.after(&[resize]), late].map(|scenario| *scenario.controller.camera());
        for corner in selection.corners() {
            assert_eq!(early.project(corner).is_some(), late.project(corner).is_some());
            within(
                early.project(corner).unwrap_or_default(),
                late.project(corner).unwrap_or_default(),
                1e-6,
            );
        }
        true
    });
}

#[test]
fn a_fit_leaves_its_margin_and_once_at_rest_no_longer_follows_the_window() {
    for_scenarios(300, |mut scenario| {
        scenario.controller.configure(|settings| settings.limits = Limits::default());
        scenario.wander();
        let size = 10_f64.powf(scenario.number(-3.0..3.0));
        let (selection, margin) =
            (Aabb::new(scenario.point(size), scenario.point(size)), scenario.number(0.0..0.9));
        scenario.controller.fit(selection, margin);
        let camera = *scenario.after(&[]).controller.camera();
        let off_centre =
            |corner| (camera.project(corner).unwrap() / MIDDLE - 1.0).abs().max_element();
        let fill = selection.corners().map(off_centre).into_iter().fold(0.0, f64::max);
        // The eye stays out of a long box that points at it.
        let front = selection.corners().map(|corner| camera.pose().depth_of(corner));
        assert!(front.iter().all(|depth| *depth >= camera.volume().near()));
        if front.iter().all(|depth| *depth > 0.06 * camera.pose().distance()) {
            within(fill, 1.0 - margin, 1e-6);
        }
        let resized = scenario.after(&[]).after(&[Input::Resize(dvec2(200.0, 600.0))]);
        assert_eq!(resized.pose(), camera.pose());
        true
    });
}

#[test]
fn a_rest_before_a_flick_is_no_part_of_its_speed() {
    for_scenarios(200, |mut scenario| {
        let (device, drag) = (scenario.one_of(&DEVICES[..2]), scenario.one_of(&DRAGS));
        let (from, by) = (scenario.pixel(), (scenario.pixel() - MIDDLE) / 4.0);
        let gesture = scenario.gesture(device, drag, from, by, 4);
        let [brief, long] = [0.0, 5.0].map(|rest| {
            let mut scenario = scenario.clone();
            scenario.give(gesture[0]);
            scenario.controller.update(rest);
            scenario.play(&gesture[1..]);
            scenario.after(&[])
        });
        same_view(&long, &brief);
        scenario.settings().inertia > 0.0
    });
}

#[test]
#[cfg(feature = "egui")]
fn a_rest_in_egui_is_no_part_of_what_the_application_starts_after_it() {
    for_scenarios(60, |mut scenario| {
        let actions =
            [Action::ToggleAutoRotate, Action::Fit, Action::Zoom(5.0), Action::ToggleProjection];
        let action = scenario.one_of(&actions);
        let [brief, long] = [FRAME, 20.0].map(|rest| {
            let (mut scenario, mut screen) =
                (scenario.clone(), crate::support::egui_screen::Screen::default());
            screen
                .play(vec![], |ui| crate::support::egui_screen::fill(ui, &mut scenario.controller));
            screen.time += rest - FRAME;
            scenario.controller.perform(action);
            screen.frame(vec![], |ui| {
                crate::support::egui_screen::fill(ui, &mut scenario.controller)
            });
            scenario
        });
        within(long.pose().axes().z_axis, brief.pose().axes().z_axis, 1e-5);
        within(long.pose().distance().recip(), brief.pose().distance().recip(), 1e-5);
        true
    });
}

#[test]
fn a_switch_back_after_a_resize_keeps_the_pictures_size() {
    for_scenarios(50, |mut scenario| {
        scenario.controller.configure(|settings| settings.limits = Limits::default());
        scenario.controller.key(' ');
        scenario.give(Input::Resize(dvec2(1600.0, 600.0)));
        let height = scenario.controller.camera().visible_height();
        scenario.controller.key(' ');
        close(scenario.controller.camera().visible_height(), height);
        true
    });
}

#[test]
fn limits_allow_the_same_sizes_after_a_visit_to_the_other_projection() {
    for_scenarios(300, |mut scenario| {
        let limits = scenario
            .settings()
            .limits
            .with_distance(2.0, 50.0)
            .unwrap()
            .with_zoom(0.5, 8.0)
            .unwrap();
        scenario
            .controller
            .configure(|settings| (settings.limits, settings.zoom_through) = (limits, false));
        let sizes = |scenario: &Scenario| {
            DVec2::from([300.0, -300.0].map(|notches| {
                let mut controller = scenario.controller.clone();
                controller.perform(Action::Zoom(notches));
                controller.destination().visible_height()
            }))
        };
        let before = sizes(&scenario);
        for _ in 0..4 {
            let notches = scenario.number(-40.0..40.0);
            scenario.controller.perform(Action::Zoom(notches));
            scenario.controller.perform(Action::ToggleProjection);
            scenario.controller.update(scenario.random.f64());
        }
        scenario.controller.finish_motion();
        // A floor stops a zoom too.
        limits.floor().is_none() && {
            close(sizes(&scenario), before);
            true
        }
    });
}

#[test]
fn every_gesture_reports_one_start_whatever_the_camera_is_doing() {
    for_scenarios(400, |mut scenario| {
        let (first, spins) = (scenario.any_gesture(), scenario.random.bool());
        scenario.play(&first);
        scenario.controller.configure(|settings| {
            (settings.auto_rotate, settings.rotate_axes) = (spins, Axes::Both)
        });
        scenario.controller.update(0.16);
        scenario.events();
        let (device, drag) = (scenario.one_of(&DEVICES), scenario.one_of(&DRAGS));
        let (from, before) = (scenario.pixel(), *scenario.controller.destination());
        let gesture = match scenario.random.u8(..4) {
            0 => vec![Input::Pinch { scale: 1.01, position: Some(from) }; 5],
            _ => scenario.gesture(device, drag, from, DVec2::splat(20.0), 5),
        };
        let mut starts = 0;
        for input in &gesture {
            scenario.give(*input);
            starts += scenario.events().iter().filter(|event| **event == Event::Start).count();
        }
        let moved = *scenario.controller.destination() != before;
        // Each notch is a gesture, and so is each scroll that finds the camera at rest.
        let is_one =
            !matches!(gesture[0], Input::Wheel { .. }) && scenario.settings().smoothing > 0.0;
        assert!(!moved || if is_one { starts == 1 } else { starts >= 1 }, "{starts} starts");
        moved
    });
}
