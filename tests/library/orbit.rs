//! Orbiting, the trackball and auto-rotation.

use orbitlens::controls::*;
use orbitlens::glam::{DQuat, DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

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
fn the_view_stops_at_the_pole_and_does_not_flip() {
    let mut controller = Controller::new(turned(1.0, 30.0));
    controller.press(Button::Left, MIDDLE);
    let facing = |controller: &Controller| DQuat::from_mat3(&controller.camera().pose().axes());
    for step in 1..=10 {
        let before = facing(&controller);
        controller.handle(Input::Move(MIDDLE + DVec2::Y * pixels(0.5 * f64::from(step))));
        assert!(before.angle_between(facing(&controller)).to_degrees() < 0.5001);
    }
    close(controller.angles(), dvec2(0.0, 30.0));
}

#[test]
fn the_top_view_is_not_tilted() {
    let mut controller = Controller::new(turned(60.0, 40.0));
    controller.key('o');
    controller.key('7');
    let camera = controller.camera();
    assert_eq!(camera.project(dvec3(1.0, 0.0, 1.0)), camera.project(dvec3(1.0, 5.0, 1.0)));
}

/// Without smoothing the pivot stays exactly. 0.32 s is the docs' figure for three.js's damping.
#[test]
fn with_smoothing_an_orbit_about_the_cursor_keeps_its_pivot_still() {
    let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
    controller
        .configure(|settings| (settings.smoothing, settings.orbit_about_cursor) = (0.32, true));
    let position = dvec2(700.0, 300.0);
    let pivot = wall(0.0)(controller.camera().ray(position)).unwrap();
    let press = Input::Down { button: Button::Left, position, modifiers: Modifiers::NONE };
    controller.handle_with_pick(press, wall(0.0));
    let mut worst = 0_f64;
    for frame in 1..=200 {
        controller.handle(Input::Move(position - DVec2::X * 15.0 * f64::from(frame.min(15))));
        controller.update(FRAME);
        worst = worst.max(controller.camera().project(pivot).unwrap().distance(position));
    }
    assert!(worst < 2.0, "the pivot strayed {worst:.0} px");
}

#[test]
fn auto_rotation_turns_steadily_and_rests_during_a_drag() {
    let mut controller = controller();
    controller.key('a');
    controller.update(2.5);
    close(controller.angles().y, -30.0);
    controller.press(Button::Left, MIDDLE);
    assert!(!controller.update(1.0));
    controller.handle(Input::Up(Button::Left));
    assert!(controller.needs_frame());
    controller.key('a');
    assert!(!controller.needs_frame());
}
