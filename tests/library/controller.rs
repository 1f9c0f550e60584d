//! Gestures, keys, bindings, events and viewports.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

fn events(controller: &mut Controller) -> Vec<Event> {
    std::iter::from_fn(|| controller.poll_event()).collect()
}

#[test]
fn a_modifier_turns_a_left_drag_into_a_pan() {
    let mut wanted = controller();
    wanted.drag(Button::Right, dvec2(30.0, 40.0));
    assert_ne!(wanted.camera(), &camera());
    for modifiers in [Modifiers::SHIFT, Modifiers::CTRL, Modifiers::META] {
        let mut controller = controller();
        controller.handle(Input::Down { button: Button::Left, position: MIDDLE, modifiers });
        controller.handle(Input::Move(MIDDLE + dvec2(30.0, 40.0)));
        assert_eq!(controller.camera(), wanted.camera());
    }
}

#[test]
fn every_way_to_zoom_one_notch_agrees() {
    let ways: [fn(&mut Controller); 4] = [
        |controller| controller.wheel(1.0, MIDDLE),
        |controller| controller.key('+'),
        |controller| controller.drag(Button::Middle, dvec2(0.0, -100.0)),
        |controller| _ = controller.handle(Input::Pinch { scale: 1.0 / 0.95, position: None }),
    ];
    for zoom in ways {
        for (projection, distance) in
            [(Projection::Perspective, 9.5), (Projection::Orthographic, 10.0)]
        {
            let mut controller = Controller::new(camera().with_projection(projection));
            zoom(&mut controller);
            close(controller.camera().visible_height(), 0.95 * camera().visible_height());
            close(controller.camera().pose().distance(), distance);
        }
    }
}

#[test]
fn the_left_arrow_moves_the_camera_left_and_with_shift_orbits() {
    let mut controller = controller();
    controller.handle(key(Key::ArrowLeft, Modifiers::NONE));
    close(controller.camera().project(DVec3::ZERO).unwrap(), MIDDLE + dvec2(7.0, 0.0));
    controller.handle(key(Key::ArrowLeft, Modifiers::SHIFT));
    close(controller.angles(), dvec2(90.0, -4.2));
}

#[test]
fn digits_look_along_the_axes_and_ctrl_or_cmd_from_the_other_side() {
    for (digit, axis) in [('1', DVec3::Z), ('3', DVec3::X), ('7', DVec3::Y)] {
        for (modifiers, side) in
            [(Modifiers::NONE, 10.0), (Modifiers::CTRL, -10.0), (Modifiers::META, -10.0)]
        {
            let mut controller = Controller::new(turned(50.0, 20.0));
            // A named view also undoes a trackball's roll.
            controller.key('t');
            controller.drag(Button::Left, dvec2(80.0, 50.0));
            controller.handle(key(Key::Character(digit), modifiers));
            controller.finish_motion();
            assert_eq!(controller.camera().pose().eye(), axis * side);
        }
    }
}

#[test]
fn switching_to_the_trackball_and_back_moves_nothing() {
    let mut controller = controller();
    controller.key('t');
    controller.drag(Button::Left, DVec2::Y * pixels(180.0));
    close(controller.camera().pose().eye(), dvec3(0.0, 0.0, -10.0));
    close(controller.camera().pose().up(), DVec3::NEG_Y);
    let before = *controller.camera();
    controller.key('t');
    assert_eq!((controller.camera(), controller.settings().rotate), (&before, RotateMode::Orbit));
}

#[test]
fn a_locked_pan_axis_does_not_move() {
    for (axes, moved) in
        [(Axes::X, dvec2(30.0, 0.0)), (Axes::Y, dvec2(0.0, 40.0)), (Axes::None, DVec2::ZERO)]
    {
        let mut controller = controller();
        controller.configure(|settings| settings.pan_axes = axes);
        controller.drag(Button::Right, dvec2(30.0, 40.0));
        close(controller.camera().project(DVec3::ZERO).unwrap(), MIDDLE + moved);
    }
}

#[test]
fn both_fingers_stay_on_their_points() {
    for projection in PROJECTIONS {
        let mut controller = Controller::new(turned(60.0, 30.0).with_projection(projection));
        let (starts, ends) = (
            [dvec2(300.0, 200.0), dvec2(400.0, 250.0)],
            [dvec2(200.0, 150.0), dvec2(600.0, 350.0)],
        );
        let points = starts.map(|pixel| controller.camera().unproject(pixel, 10.0));
        for (phase, places) in [(TouchPhase::Start, starts), (TouchPhase::Move, ends)] {
            (0..).zip(places).for_each(|(id, place)| controller.touch(id, phase, place));
        }
        for (point, end) in points.into_iter().zip(ends) {
            close(controller.camera().project(point).unwrap(), end);
        }
    }
}

#[test]
fn an_orbit_about_the_cursor_neither_jumps_nor_moves_its_point() {
    for rotate in [RotateMode::Orbit, RotateMode::Trackball] {
        let mut controller = controller();
        controller
            .configure(|settings| (settings.orbit_about_cursor, settings.rotate) = (true, rotate));
        let position = dvec2(600.0, 200.0);
        let point = camera().unproject(position, 7.0);
        let down = Input::Down { button: Button::Left, position, modifiers: Modifiers::NONE };
        controller.handle_with_pick(down, |_| Some(point));
        assert_eq!(controller.camera(), &camera());
        controller.handle(Input::Move(position + dvec2(90.0, 40.0)));
        close(controller.camera().project(point).unwrap(), position);
        assert!(controller.camera().pose().eye().distance(camera().pose().eye()) > 1.0);
    }
}

#[test]
fn a_double_click_recenters_and_two_slow_clicks_do_not() {
    let point = dvec3(1.0, 2.0, 3.0);
    for (pause, target) in [(0.1, point), (1.0, DVec3::ZERO)] {
        let mut controller = controller();
        for _ in 0..2 {
            controller.update(pause);
            controller.press(Button::Left, MIDDLE);
            controller.handle_with_pick(Input::Up(Button::Left), |_| Some(point));
        }
        controller.finish_motion();
        assert_eq!(controller.camera().pose().target(), target);
    }
}

#[test]
fn events_bracket_a_gesture_and_the_motion_after_it() {
    let mut controller = controller();
    controller.configure(|settings| settings.smoothing = 0.1);
    controller.handle(Input::Move(MIDDLE));
    assert_eq!(events(&mut controller), []);
    controller.press(Button::Left, MIDDLE);
    assert_eq!(events(&mut controller), [Event::Start]);
    controller.handle(Input::Move(MIDDLE + 20.0));
    controller.handle(Input::Up(Button::Left));
    controller.update(0.1);
    assert_eq!(events(&mut controller), [Event::Change]);
    controller.update(10.0);
    assert_eq!(events(&mut controller), [Event::Change, Event::End]);

    let mut controller = self::controller();
    controller.wheel(1.0, MIDDLE);
    assert_eq!(events(&mut controller), [Event::Start, Event::Change, Event::End]);
}

#[test]
fn bindings_can_be_changed_and_freed() {
    let mut controller = controller();
    let bindings = controller.bindings_mut();
    bindings.bind_drag(Button::Left, Modifiers::NONE, None);
    bindings.bind_drag(Button::Right, Modifiers::NONE, Some(Drag::Orbit));
    bindings.bind_key(Key::Character('O'), Modifiers::NONE, None);
    bindings.bind_key(Key::Character('q'), Modifiers::NONE, Some(Action::Reset));
    bindings.wheel = None;
    controller.drag(Button::Left, dvec2(50.0, 0.0));
    controller.wheel(1.0, MIDDLE);
    controller.key('o');
    assert_eq!(controller.camera(), &camera());
    controller.drag(Button::Right, DVec2::X * pixels(30.0));
    close(controller.angles(), dvec2(90.0, -30.0));
    controller.key('q');
    assert_eq!(controller.camera(), &camera());
}

#[test]
fn a_held_key_repeats_a_step_but_not_a_switch() {
    let mut controller = controller();
    for character in [' ', '+'] {
        controller.handle(Input::Key {
            key: Key::Character(character),
            modifiers: Modifiers::NONE,
            repeat: true,
        });
    }
    assert_eq!(controller.destination().lens().projection(), Projection::Perspective);
    close(controller.destination().pose().distance(), 9.5);
}

#[test]
fn a_saved_view_is_restored() {
    let mut controller = controller();
    controller.drag(Button::Left, dvec2(50.0, 20.0));
    let saved = *controller.destination();
    controller.key('o');
    controller.drag(Button::Right, dvec2(50.0, 20.0));
    controller.set_camera(saved);
    assert_eq!(controller.camera(), &saved);
}

#[test]
fn two_controllers_share_a_window() {
    let mut pair = [0.0, 400.0].map(|left| {
        let mut controller = controller();
        controller.set_viewport(
            Viewport::new(400.0, 300.0).unwrap().with_origin(dvec2(left, 0.0)).unwrap(),
        );
        controller
    });
    for controller in &mut pair {
        controller.handle(Input::Resize(dvec2(800.0, 300.0)));
        controller.wheel(1.0, dvec2(600.0, 100.0));
        // It begins on the left and ends on the right.
        controller.press(Button::Left, dvec2(350.0, 100.0));
        controller.handle(Input::Move(dvec2(425.0, 100.0)));
    }
    let state = |controller: &Controller| {
        dvec2(controller.angles().y, controller.camera().pose().distance())
    };
    close(state(&pair[0]), dvec2(-90.0, 10.0));
    close(state(&pair[1]), dvec2(0.0, 9.5));
    close(pair[1].camera().project(DVec3::ZERO).unwrap(), dvec2(600.0, 150.0));
}

#[test]
fn a_disabled_controller_heeds_nothing_but_its_size() {
    let mut controller = controller();
    controller.configure(|settings| settings.enabled = false);
    controller.drag(Button::Left, dvec2(50.0, 20.0));
    controller.key('o');
    assert_eq!(controller.camera(), &camera());
    assert!(controller.handle(Input::Resize(dvec2(300.0, 300.0))));
}

#[test]
fn the_quick_start_never_loses_its_target_to_a_plane() {
    for notch in [1.0, -1.0] {
        let mut controller = Controller::new(Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap());
        for _ in 0..500 {
            controller.wheel(notch, MIDDLE);
            let depth = controller.projection_view().project_point3(Default::default()).z;
            assert!((0.8..0.9999).contains(&depth), "{depth}");
        }
    }
    let mut controller = controller();
    controller.wheel(-100.0, MIDDLE);
    assert_eq!(controller.camera().volume().far(), 100.0, "planes that the host chose stay");
}

#[test]
fn an_inverted_axis_reverses_that_part_of_an_orbit() {
    for (axes, wanted) in [
        (Axes::None, dvec2(80.0, -20.0)),
        (Axes::X, dvec2(80.0, 20.0)),
        (Axes::Y, dvec2(100.0, -20.0)),
        (Axes::Both, dvec2(100.0, 20.0)),
    ] {
        let mut controller = controller();
        controller.configure(|settings| settings.invert_axes = axes);
        controller.drag(Button::Left, dvec2(pixels(20.0), pixels(10.0)));
        close(controller.angles(), wanted);
    }
}

#[test]
fn looking_elsewhere_keeps_the_lens_and_the_up_axis() {
    let lens = Lens::orthographic(3.0, 1.0, 50.0).unwrap().with_reversed_z(true);
    let pose = Pose::look_at(DVec3::X, DVec3::ZERO, DVec3::Z).unwrap();
    let mut controller = Controller::new(Camera::new(pose, lens));
    let (eye, target) = (dvec3(1.0, 5.0, 2.0), DVec3::ONE);
    controller.look_at(eye, target);
    assert!(controller.needs_frame());
    assert_eq!(
        *controller.destination(),
        Camera::new(Pose::look_at(eye, target, DVec3::Z).unwrap(), lens)
    );
}

#[test]
fn a_place_that_makes_no_camera_moves_nothing() {
    let (mut controller, unit) = (controller(), Aabb::new(DVec3::ZERO, DVec3::ONE));
    controller.look_at(DVec3::ONE, DVec3::ONE);
    controller.look_at(DVec3::NAN, DVec3::ONE);
    controller.set_target(DVec3::INFINITY);
    controller.fit(unit, f64::NAN);
    controller.fit(Aabb::new(DVec3::ZERO, DVec3::INFINITY), 0.1);
    assert_eq!((*controller.destination(), controller.poll_event()), (camera(), None));
}

#[test]
fn placing_the_camera_allocates_nothing() {
    let mut controller = controller();
    let counted = allocation_counter::measure(|| {
        controller.fit(Aabb::new(DVec3::ZERO, DVec3::ONE), 0.2);
        assert!(
            controller.wants(Input::Resize(MIDDLE)) && controller.handle(Input::Resize(MIDDLE))
        );
        controller.look_at(DVec3::ONE, DVec3::ZERO);
        controller.set_target(DVec3::X);
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn a_scene_that_the_quick_start_was_fitted_to_keeps_its_back_as_the_eye_goes_in() {
    let mut controller = Controller::new(Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap());
    controller.fit(Aabb::new(DVec3::splat(-1000.0), DVec3::splat(1000.0)), 0.05);
    controller.wheel(100.0, MIDDLE);
    let camera = controller.camera();
    assert!(camera.volume().far() > camera.pose().depth_of(DVec3::splat(-1000.0)));
}
