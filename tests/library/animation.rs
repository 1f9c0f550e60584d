//! Animations, and `Camera::interpolate`.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

#[test]
fn a_move_takes_the_short_way_round() {
    let mut controller = Controller::new(turned(90.0, 179.0));
    controller.animate_to(turned(90.0, -179.0));
    let mut travel = 0.0;
    while controller.needs_frame() {
        let before = controller.camera().pose().eye();
        controller.update(0.02);
        travel += before.angle_between(controller.camera().pose().eye()).to_degrees();
    }
    within(travel, 2.0, 1e-5);
}

#[test]
fn a_lens_is_animated_with_the_rest() {
    let bounds = Bounds { left: -0.1, right: 0.5, bottom: 0.0, top: 0.3 };
    for lens in [
        Lens::perspective(fov(20.0), 1.0, f64::INFINITY),
        Lens::perspective(FieldOfView::Horizontal(0.4), 0.1, 100.0),
        camera().lens().with_zoom(3.0),
        ViewVolume::new(Projection::Perspective, bounds, 1.0, 50.0).map(Lens::from_volume),
    ] {
        let (mut controller, goal) = (controller(), camera().with_lens(lens.unwrap()));
        controller.animate_to(goal);
        close(
            controller.camera().project(DVec3::ONE).unwrap(),
            camera().project(DVec3::ONE).unwrap(),
        );
        assert!(
            heights(&mut controller)
                .windows(2)
                .all(|pair| (0.9..1.000_001).contains(&(pair[1] / pair[0])))
        );
        assert_eq!(*controller.camera(), goal);
    }
}

#[test]
fn a_move_looks_the_same_at_any_scale() {
    let pixels = [1e-6, 1.0, 1e6].map(|scale| {
        let at = |eye: DVec3, target: DVec3| Camera::look_at(eye * scale, target * scale).unwrap();
        let mut controller = Controller::new(at(DVec3::Z * 10.0, DVec3::ZERO));
        controller.animate_to(at(dvec3(3.0, 2.0, 1.0), DVec3::X));
        controller.update(0.1);
        let pixel = controller.camera().project(DVec3::Y * scale).unwrap();
        within(run_to_rest(&mut controller, 1000.0), 0.2, 2e-3);
        pixel
    });
    close(pixels[0], pixels[1]);
    close(pixels[2], pixels[1]);
}

#[test]
fn a_move_yields_to_input_where_it_is() {
    let mut controller = controller();
    controller.perform(Action::LookFrom(NamedView::Right));
    controller.update(0.15);
    close(controller.angles().y, 45.0);
    controller.drag(Button::Left, DVec2::X * pixels(10.0));
    close(controller.angles().y, 35.0);
    assert!(!controller.needs_frame());
}

/// Returns a controller whose animations take one second.
fn slow_controller() -> Controller {
    let mut controller = controller();
    controller.configure(|settings| settings.transition = 1.0);
    controller
}

#[test]
fn an_animation_to_the_current_view_emits_start_and_end_without_a_frame() {
    let mut controller = controller();
    controller.animate_to(*controller.destination());
    assert_eq!(events(&mut controller), [Event::Start, Event::End]);
    assert!(!controller.needs_frame());
}

#[test]
fn an_animation_that_replaces_another_emits_end_and_then_start() {
    let mut controller = controller();
    controller.animate_to(turned(90.0, 90.0));
    run_frames(&mut controller, 5);
    events(&mut controller);
    controller.animate_to(turned(90.0, -90.0));
    run_frames(&mut controller, 1);
    assert_eq!(events(&mut controller), [Event::End, Event::Start, Event::Change]);
}

#[test]
fn a_new_destination_ahead_of_the_camera_is_never_overshot() {
    for frames in [10, 30, 50, 58] {
        for ahead in [0.5, 5.0, 50.0] {
            let mut controller = slow_controller();
            controller.animate_to(turned(90.0, 90.0));
            run_frames(&mut controller, frames);
            let goal = controller.angles().y + ahead;
            controller.animate_to(turned(90.0, goal));
            while controller.is_animating() {
                let before = controller.angles().y;
                controller.update(FRAME);
                assert!((before - 1e-6..goal + 1e-6).contains(&controller.angles().y));
            }
        }
    }
}

#[test]
fn requesting_the_same_view_in_every_frame_still_gets_there() {
    let mut controller = slow_controller();
    for _ in 0..120 {
        controller.animate_to(turned(60.0, 90.0));
        controller.update(FRAME);
    }
    within(controller.angles(), dvec2(60.0, 90.0), 1e-3);
}

#[test]
fn a_flight_over_changing_terrain_stays_above_it_and_lands_on_time() {
    let start = Camera::look_at_with_up([0.0, -100.0, 30.0], [0.0; 3], DVec3::Z).unwrap();
    let mut controller = sized(start);
    controller.configure(|settings| settings.transition = 1.0);
    let eye = dvec3(1000.0, -100.0, 30.0);
    controller.look_at(eye, dvec3(1000.0, 0.0, 0.0));
    for _ in 0..61 {
        let x = pose(&controller).eye().x;
        let floor = 2.0 + 60.0 * (-((x - 500.0) / 200.0).powi(2)).exp();
        set_limits(&mut controller, Limits::default().with_floor(floor));
        controller.update(FRAME);
        assert!(pose(&controller).eye().z > floor - 1e-9);
    }
    assert!(!controller.needs_frame());
    close(pose(&controller).eye(), eye);
}

#[test]
fn a_drag_just_after_a_change_of_limits_stops_the_animation_where_it_is() {
    let mut controller = slow_controller();
    controller.animate_to(turned(90.0, 90.0));
    controller.update(0.5);
    set_limits(&mut controller, Limits::default().with_floor(1.0));
    controller.press(Button::Left, MIDDLE);
    close(controller.angles().y, 45.0);
}

#[test]
fn an_explicit_duration_also_applies_to_a_projection_switch() {
    let view = turned(60.0, 90.0).with_projection(Projection::Orthographic);
    for (transition, seconds) in [(0.0, 2.0), (5.0, 0.5)] {
        let mut controller = controller();
        controller.configure(|settings| settings.transition = transition);
        controller.animate_to_with_duration(view, seconds);
        controller.update(seconds * 0.99);
        assert_eq!(controller.camera().lens().projection(), Projection::Perspective);
        controller.update(seconds * 0.02);
        assert_eq!((*controller.camera(), controller.is_animating()), (view, false));
    }
    for seconds in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let mut controller = slow_controller();
        controller.perform(Action::ToggleProjection);
        controller.update(0.1);
        controller.animate_to_with_duration(view, seconds);
        assert_eq!((*controller.camera(), controller.is_animating()), (view, false));
    }
}

#[test]
fn stop_keeps_the_displayed_view() {
    for seconds in [0.0, 0.4] {
        let mut controller = slow_controller();
        controller.animate_to(turned(60.0, 90.0));
        controller.update(seconds);
        let displayed = *controller.camera();
        controller.stop();
        close(controller.destination(), &displayed);
    }
}

#[test]
fn stop_during_a_projection_switch_selects_the_nearer_projection() {
    for (frames, projection) in
        [(0, Projection::Perspective), (6, Projection::Perspective), (12, Projection::Orthographic)]
    {
        let mut controller = controller();
        controller.perform(Action::ToggleProjection);
        run_frames(&mut controller, frames);
        controller.stop();
        assert_eq!(*controller.camera(), camera().with_projection(projection));
        controller.key('p');
        assert_eq!(*controller.camera(), camera());
    }
}

#[test]
fn interpolate_clamps_its_parameter() {
    let (start, end) = (camera(), turned(60.0, 90.0));
    for (t, wanted) in [(-1.0, start), (f64::NAN, start), (2.0, end), (f64::INFINITY, end)] {
        assert_eq!(start.interpolate(&end, t), wanted);
    }
}

#[test]
fn an_animation_that_only_switches_the_projection_pauses_auto_rotation() {
    let mut controller = slow_controller();
    controller.key('a');
    controller.animate_to(camera().with_projection(Projection::Orthographic));
    run_frames(&mut controller, 61);
    close(controller.angles(), dvec2(90.0, 0.0));
}

#[test]
fn an_unrelated_limit_does_not_disturb_the_return_from_the_trackball() {
    let limits = Limits::default().with_polar(0.5, 2.0).unwrap();
    let mut controller = limited(camera(), Ok(limits));
    controller.key('t');
    controller.perform(Action::Orbit(dvec2(90.0, 90.0)));
    controller.perform(Action::ToggleTrackball);
    run_frames(&mut controller, 3);
    let before = *controller.camera();
    set_limits(&mut controller, limits.with_floor(-1000.0));
    close(controller.camera(), &before);
}

#[test]
fn a_press_just_after_a_new_destination_stops_the_camera_where_it_is() {
    let mut controller = slow_controller();
    controller.animate_to(turned(90.0, 90.0));
    controller.update(0.5);
    controller.animate_to(turned(90.0, 170.0));
    controller.press(Button::Left, MIDDLE);
    close(controller.angles().y, 45.0);
}

#[test]
fn a_double_tap_on_empty_space_does_not_end_an_animation() {
    let mut controller = slow_controller();
    controller.animate_to(turned(90.0, 90.0));
    controller.update(0.5);
    events(&mut controller);
    controller.handle(Input::DoubleTap(MIDDLE));
    assert_eq!(events(&mut controller), []);
}

#[test]
fn a_double_tap_during_a_flight_picks_in_the_displayed_view() {
    let mut controller = slow_controller();
    controller.look_at(DVec3::new(500.0, 0.0, 10.0), DVec3::X * 500.0);
    controller.update(0.1);
    let pixel = dvec2(600.0, 200.0);
    let point = wall(0.0)(controller.camera().ray(pixel)).unwrap();
    controller.handle_with_pick(Input::DoubleTap(pixel), wall(0.0));
    close(controller.destination().pose().target(), point);
    assert!(controller.has_user_taken_control());
}

#[test]
fn a_key_that_changes_nothing_does_not_take_control() {
    let mut controller = slow_controller();
    controller.animate_to(turned(90.0, 90.0));
    controller.update(0.1);
    press_key(&mut controller, 'p');
    assert!(!controller.has_user_taken_control() && controller.is_animating());
}

#[test]
fn auto_rotation_resumes_after_an_animation_that_ends_early() {
    let mut controller = controller();
    controller.key('a');
    controller.animate_to_with_duration(camera().with_projection(Projection::Orthographic), 10.0);
    controller.set_lens(camera().lens());
    run_frames(&mut controller, 10);
    assert!(controller.angles().y < -1.0);
}
