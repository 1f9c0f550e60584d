//! 6. Order and idle time do not matter.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, dvec2};

use super::rig::*;
use crate::support::*;

#[test]
fn a_fit_before_the_first_size_ends_as_one_after_it() {
    for_rigs(400, |mut rig| {
        let (settings, transition) = (rig.settings(), rig.one_of(&[0.0, 0.3]));
        rig.controller =
            Controller::new(rig.controller.camera().with_viewport(Viewport::default()));
        rig.controller.configure(|own| *own = settings);
        rig.controller.configure(|settings| settings.transition = transition);
        let resize = Input::Resize(dvec2(rig.number(200.0..1500.0), rig.number(200.0..1000.0)));
        let (selection, margin) = (Aabb::new(rig.point(3.0), rig.point(3.0)), rig.number(0.0..0.5));
        // A limit may cut into a later step at one size and not at the other.
        let then = [Action::LookFrom(NamedView::Top), Action::Zoom(-2.0), Action::ToggleProjection];
        let then = Some(rig.one_of(&then)).filter(|_| settings.limits == Limits::default());
        let (mut early, mut late) = (rig.clone(), rig.after(&[resize]));
        for rig in [&mut early, &mut late] {
            rig.controller.fit(selection, margin);
            then.into_iter().for_each(|action| rig.controller.perform(action));
            rig.controller.finish_motion();
        }
        let [early, late] = [early.after(&[resize]), late].map(|rig| *rig.controller.camera());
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
    for_rigs(300, |mut rig| {
        rig.controller.configure(|settings| settings.limits = Limits::default());
        rig.wander();
        let size = 10_f64.powf(rig.number(-3.0..3.0));
        let (selection, margin) =
            (Aabb::new(rig.point(size), rig.point(size)), rig.number(0.0..0.9));
        rig.controller.fit(selection, margin);
        let camera = *rig.after(&[]).controller.camera();
        let off_centre =
            |corner| (camera.project(corner).unwrap() / MIDDLE - 1.0).abs().max_element();
        let fill = selection.corners().map(off_centre).into_iter().fold(0.0, f64::max);
        // The eye stays out of a long box that points at it.
        let front = selection.corners().map(|corner| camera.pose().depth_of(corner));
        assert!(front.iter().all(|depth| *depth >= camera.volume().near()));
        if front.iter().all(|depth| *depth > 0.06 * camera.pose().distance()) {
            within(fill, 1.0 - margin, 1e-6);
        }
        let resized = rig.after(&[]).after(&[Input::Resize(dvec2(200.0, 600.0))]);
        assert_eq!(resized.pose(), camera.pose());
        true
    });
}

#[test]
fn a_rest_before_a_flick_is_no_part_of_its_speed() {
    for_rigs(200, |mut rig| {
        let (device, drag) = (rig.one_of(&DEVICES[..2]), rig.one_of(&DRAGS));
        let (from, by) = (rig.pixel(), (rig.pixel() - MIDDLE) / 4.0);
        let gesture = rig.gesture(device, drag, from, by, 4);
        let [brief, long] = [0.0, 5.0].map(|rest| {
            let mut rig = rig.clone();
            rig.give(gesture[0]);
            rig.controller.update(rest);
            rig.play(&gesture[1..]);
            rig.after(&[])
        });
        same_view(&long, &brief);
        rig.settings().inertia > 0.0
    });
}

#[test]
#[cfg(feature = "egui")]
fn a_rest_in_egui_is_no_part_of_what_the_host_starts_after_it() {
    for_rigs(60, |mut rig| {
        let actions =
            [Action::ToggleAutoRotate, Action::Fit, Action::Zoom(5.0), Action::ToggleProjection];
        let action = rig.one_of(&actions);
        let [brief, long] = [FRAME, 20.0].map(|rest| {
            let (mut rig, mut screen) = (rig.clone(), crate::screen::Screen::default());
            screen.play(vec![], |ui| crate::screen::fill(ui, &mut rig.controller));
            screen.time += rest - FRAME;
            rig.controller.perform(action);
            screen.frame(vec![], |ui| crate::screen::fill(ui, &mut rig.controller));
            rig
        });
        within(long.pose().axes().z_axis, brief.pose().axes().z_axis, 1e-5);
        within(long.pose().distance().recip(), brief.pose().distance().recip(), 1e-5);
        true
    });
}

#[test]
fn a_switch_back_after_a_resize_keeps_the_pictures_size() {
    for_rigs(50, |mut rig| {
        rig.controller.configure(|settings| settings.limits = Limits::default());
        rig.controller.key(' ');
        rig.give(Input::Resize(dvec2(1600.0, 600.0)));
        let height = rig.controller.camera().visible_height();
        rig.controller.key(' ');
        close(rig.controller.camera().visible_height(), height);
        true
    });
}

#[test]
fn limits_allow_the_same_sizes_after_a_visit_to_the_other_projection() {
    for_rigs(300, |mut rig| {
        let limits =
            rig.settings().limits.with_distance(2.0, 50.0).unwrap().with_zoom(0.5, 8.0).unwrap();
        rig.controller
            .configure(|settings| (settings.limits, settings.zoom_through) = (limits, false));
        let sizes = |rig: &Rig| {
            DVec2::from([300.0, -300.0].map(|notches| {
                let mut controller = rig.controller.clone();
                controller.perform(Action::Zoom(notches));
                controller.destination().visible_height()
            }))
        };
        let before = sizes(&rig);
        for _ in 0..4 {
            let notches = rig.number(-40.0..40.0);
            rig.controller.perform(Action::Zoom(notches));
            rig.controller.perform(Action::ToggleProjection);
            rig.controller.update(rig.random.f64());
        }
        rig.controller.finish_motion();
        // A floor stops a zoom too.
        limits.floor().is_none() && {
            close(sizes(&rig), before);
            true
        }
    });
}

#[test]
fn every_gesture_reports_one_start_whatever_the_camera_is_doing() {
    for_rigs(400, |mut rig| {
        let (first, spins) = (rig.any_gesture(), rig.random.bool());
        rig.play(&first);
        rig.controller.configure(|settings| {
            (settings.auto_rotate, settings.rotate_axes) = (spins, Axes::Both)
        });
        rig.controller.update(0.16);
        rig.events();
        let (device, drag) = (rig.one_of(&DEVICES), rig.one_of(&DRAGS));
        let (from, before) = (rig.pixel(), *rig.controller.destination());
        let gesture = match rig.random.u8(..4) {
            0 => vec![Input::Pinch { scale: 1.01, position: Some(from) }; 5],
            _ => rig.gesture(device, drag, from, DVec2::splat(20.0), 5),
        };
        let mut starts = 0;
        for input in &gesture {
            rig.give(*input);
            starts += rig.events().iter().filter(|event| **event == Event::Start).count();
        }
        let moved = *rig.controller.destination() != before;
        // Each notch is a gesture, and so is each scroll that finds the camera at rest.
        let is_one = !matches!(gesture[0], Input::Wheel { .. }) && rig.settings().smoothing > 0.0;
        assert!(!moved || if is_one { starts == 1 } else { starts >= 1 }, "{starts} starts");
        moved
    });
}
