//! `Settings::surface_anchor`.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::scenario::*;
use crate::support::*;

fn anchored(mut controller: Controller) -> Controller {
    controller.configure(|settings| settings.surface_anchor = true);
    controller
}

fn notches_at(notches: f64, position: DVec2) -> Input {
    Input::Wheel { scroll: Scroll::Notches(notches), position: Some(position) }
}

fn down(button: Button, position: DVec2) -> Input {
    Input::Down { button, position, modifiers: Modifiers::NONE }
}

fn pixel_of(controller: &Controller, point: DVec3) -> DVec2 {
    controller.camera().project(point).unwrap()
}

/// Turns the anchor on and the limits off, and returns a pixel and a point under it.
fn prepare(scenario: &mut Scenario) -> (DVec2, DVec3) {
    scenario.controller.configure(|settings| {
        settings.surface_anchor = true;
        settings.zoom_through = false;
        settings.limits = Limits::default();
    });
    let pixel = scenario.pixel().clamp(DVec2::splat(110.0), SIZE - 110.0);
    let depth = scenario.number(1.5..30.0);
    (pixel, scenario.controller.camera().unproject(pixel, depth))
}

/// Plays `inputs` to their end, in a scene where every ray hits `point`.
fn play_on(scenario: &mut Scenario, inputs: &[Input], point: DVec3) {
    for input in inputs {
        scenario.controller.handle_with_pick(*input, |_| Some(point));
    }
    scenario.controller.finish_motion();
}

/// Returns whether a pan at `pixel` can hold `point`. Near the horizon, a ground pan cannot.
fn can_hold(scenario: &Scenario, pixel: DVec2, point: DVec3) -> bool {
    let camera = scenario.controller.camera();
    let mut slope = camera.ray(pixel).direction.dot(scenario.up);
    if camera.lens().projection() == Projection::Perspective {
        slope *= (point - camera.pose().eye()).dot(scenario.up).signum();
    } else {
        slope = slope.abs();
    }
    scenario.settings().pan == PanMode::Screen || slope > 0.04
}

#[test]
fn it_is_off_by_default_and_presets_leave_it_alone() {
    let mut controller = anchored(controller());
    for &preset in Preset::ALL {
        assert!(!preset.settings().surface_anchor);
        controller.set_preset(preset);
        assert!(controller.settings().surface_anchor);
    }
}

#[test]
fn a_picked_point_follows_a_pan_on_every_device() {
    for_scenarios(600, |mut scenario| {
        let (from, point) = prepare(&mut scenario);
        let device = scenario.one_of(&DEVICES);
        let mut by = scenario.point(100.0).truncate();
        if device == Device::Wheel {
            by.x = 0.0;
        }
        if !can_hold(&scenario, from, point) || !can_hold(&scenario, from + by, point) {
            return false;
        }
        let fingers = [from - DVec2::X * 50.0, from + DVec2::X * 50.0];
        let inputs = if scenario.random.u8(..5) == 0 {
            two_fingers(fingers, fingers.map(|finger| finger + by), 5)
        } else {
            scenario.gesture(device, Drag::Pan, from, by, 5)
        };
        play_on(&mut scenario, &inputs, point);
        within(pixel_of(&scenario.controller, point), from + by, 1e-6);
        true
    });
}

#[test]
fn a_picked_point_stays_fixed_during_an_orbit_a_zoom_and_the_next_projection_switch() {
    for_scenarios(600, |mut scenario| {
        let (pixel, point) = prepare(&mut scenario);
        let (device, drag) =
            (scenario.one_of(&DEVICES), scenario.one_of(&[Drag::Orbit, Drag::Zoom]));
        let by = scenario.point(300.0).truncate();
        let mut inputs = scenario.gesture(device, drag, pixel, by, 4);
        if scenario.random.u8(..5) == 0 {
            inputs = vec![Input::Pinch { scale: 3.0, position: Some(pixel) }, Input::Twist(1.0)];
        }
        let before = *scenario.controller.camera();
        play_on(&mut scenario, &inputs, point);
        assert_ne!(*scenario.controller.camera(), before);
        for _ in 0..3 {
            within(pixel_of(&scenario.controller, point), pixel, 1e-6);
            scenario.controller.perform(Action::ToggleProjection);
            for _ in 0..scenario.random.u8(1..25) {
                scenario.controller.update(FRAME);
                within(pixel_of(&scenario.controller, point), pixel, 1e-6);
            }
        }
        true
    });
}

#[test]
fn a_map_pan_moves_a_hill_as_far_as_the_pointer_and_keeps_the_eyes_height() {
    let mut controller = anchored(map_view(45.0));
    let hill = controller.camera().unproject(MIDDLE, 10.0 / 1.75);
    let height = pose(&controller).eye().y;
    controller.handle_with_pick(down(Button::Left, MIDDLE), |_| Some(hill));
    controller.handle(Input::Move(MIDDLE + dvec2(200.0, 80.0)));
    close(pixel_of(&controller, hill), MIDDLE + dvec2(200.0, 80.0));
    close(pose(&controller).eye().y, height);
}

#[test]
fn empty_space_and_keys_use_the_depth_that_was_last_picked() {
    let mut controller = anchored(controller());
    let point = dvec3(0.0, 0.0, 9.0);
    controller.handle_with_pick(notches_at(20.0, MIDDLE), wall(9.0));

    controller.drag(Button::Right, dvec2(100.0, 0.0));
    close(pixel_of(&controller, point), MIDDLE + dvec2(100.0, 0.0));
    controller.handle(key(Key::ArrowLeft, Modifiers::NONE));
    close(pixel_of(&controller, point), MIDDLE + dvec2(107.0, 0.0));

    let gap = pose(&controller).depth_of(point);
    controller.wheel(10.0, dvec2(100.0, 100.0));
    controller.perform(Action::Zoom(10.0));
    close(pose(&controller).depth_of(point), gap * 0.95_f64.powi(20));

    let pivot = controller.camera().unproject(MIDDLE, pose(&controller).depth_of(point));
    controller.drag(Button::Left, dvec2(50.0, 20.0));
    close(pixel_of(&controller, pivot), MIDDLE);
}

#[test]
fn a_fit_forgets_the_picked_depth() {
    let mut controller = anchored(controller());
    controller.handle_with_pick(notches_at(20.0, MIDDLE), wall(9.0));
    controller.fit(cube(DVec3::X, 1.0), 0.1);
    controller.finish_motion();
    controller.drag(Button::Right, dvec2(100.0, 0.0));
    close(pixel_of(&controller, DVec3::X), MIDDLE + dvec2(100.0, 0.0));
}

#[test]
fn a_switch_to_perspective_after_an_orthographic_zoom_keeps_the_eye_outside_the_part() {
    let limits = [Ok(Limits::default()), Limits::default().with_target_box(cube(DVec3::ZERO, 2.0))];
    for limits in limits {
        let mut controller =
            anchored(Controller::new(camera().with_projection(Projection::Orthographic)));
        set_limits(&mut controller, limits);
        let pixel = dvec2(450.0, 280.0);
        let point = wall(5.0)(controller.camera().ray(pixel)).unwrap();
        controller.handle_with_pick(notches_at(60.0, pixel), wall(5.0));
        controller.key('p');
        assert!(pose(&controller).eye().z > 5.0);
        close(pixel_of(&controller, point), pixel);
    }
}

#[test]
fn a_projection_key_picks_under_the_pointer_if_nothing_was_picked_before() {
    let mut controller = anchored(controller());
    let pixel = dvec2(600.0, 200.0);
    let point = wall(6.0)(controller.camera().ray(pixel)).unwrap();
    controller.handle(Input::Move(pixel));
    controller.handle_with_pick(key(Key::Character('o'), Modifiers::NONE), wall(6.0));
    controller.finish_motion();
    close(pixel_of(&controller, point), pixel);
}

#[test]
fn inertia_continues_at_the_speed_of_the_picked_point() {
    let mut controller = anchored(controller());
    controller.configure(|settings| settings.inertia = 0.25);
    controller.handle_with_pick(down(Button::Right, MIDDLE), wall(8.0));
    for step in 1..=5 {
        controller.update(0.01);
        controller.handle(Input::Move(MIDDLE + DVec2::X * 6.0 * f64::from(step)));
    }
    controller.handle(Input::Up(Button::Right));
    controller.finish_motion();
    // 30 pixels of drag, and then 600 pixels per second for 0.25 seconds.
    close(pixel_of(&controller, dvec3(0.0, 0.0, 8.0)), MIDDLE + dvec2(180.0, 0.0));
}

#[test]
fn with_panning_locked_the_target_stays_where_it_is() {
    let mut controller = anchored(controller());
    controller.configure(|settings| settings.pan_axes = Axes::None);
    let pixel = dvec2(600.0, 200.0);
    let space = key(Key::Character(' '), Modifiers::NONE);
    let drag = [down(Button::Left, pixel), Input::Move(pixel + 30.0), Input::Up(Button::Left)];
    for input in drag.into_iter().chain([space, notches_at(5.0, pixel), space]) {
        controller.handle_with_pick(input, wall(2.0));
        close(controller.destination().pose().target(), DVec3::ZERO);
    }
}

fn anchored_orthographic() -> Controller {
    anchored(Controller::new(camera().with_projection(Projection::Orthographic)))
}

#[test]
fn after_a_deep_orthographic_zoom_named_views_and_saved_views_stay_on_the_surface() {
    for wall_z in [7.0, -30.0] {
        let mut controller = anchored_orthographic();
        let pixel = dvec2(450.0, 280.0);
        let point = wall(wall_z)(controller.camera().ray(pixel)).unwrap();
        controller.handle_with_pick(notches_at(110.0, pixel), wall(wall_z));
        assert!(pose(&controller).eye().z >= 10.0 - 1e-9);
        let saved = *controller.destination();
        controller.key('r');
        controller.set_camera(saved);
        for key in ['7', '3', '1'] {
            controller.key(key);
            let distance = controller.camera().visible_height() * 3.0;
            assert!(pose(&controller).target().distance(point) < distance);
        }
    }
}

#[test]
fn a_pan_still_holds_its_point_after_a_projection_switch_during_the_drag() {
    for wall_z in [8.0, -20.0] {
        let mut controller = anchored_orthographic();
        controller.handle_with_pick(down(Button::Right, MIDDLE), wall(wall_z));
        controller.key(' ');
        controller.handle(Input::Move(MIDDLE + dvec2(100.0, 0.0)));
        close(pixel_of(&controller, DVec3::Z * wall_z), MIDDLE + dvec2(100.0, 0.0));
    }
}

#[test]
fn switching_back_uses_a_point_that_was_picked_in_between() {
    let mut controller = anchored(controller());
    controller.key('o');
    let pixel = dvec2(600.0, 300.0);
    let point = wall(7.0)(controller.camera().ray(pixel)).unwrap();
    controller.handle_with_pick(down(Button::Left, pixel), wall(7.0));
    controller.handle(Input::Up(Button::Left));
    controller.key('p');
    close(pixel_of(&controller, point), pixel);
}

#[test]
fn a_projection_switch_during_an_animation_does_not_jump() {
    let mut controller = anchored(controller());
    controller.look_at(DVec3::Z * 40.0, DVec3::Z * 30.0);
    run_frames(&mut controller, 2);
    let before = pixel_of(&controller, DVec3::X);
    controller.handle_with_pick(key(Key::Character(' '), Modifiers::NONE), wall(31.0));
    close(pixel_of(&controller, DVec3::X), before);
}
