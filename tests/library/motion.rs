//! Smoothing, inertia, animated moves and auto-rotation.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

/// Returns the seconds that it took.
fn run_to_rest(controller: &mut Controller, hertz: f64) -> f64 {
    let mut frames = 0.0;
    while controller.needs_frame() {
        controller.update(1.0 / hertz);
        frames += 1.0;
        assert!(frames < 10.0 * hertz, "it never stops");
    }
    assert!(!controller.update(1.0), "it moved after saying that it would not");
    frames / hertz
}

/// A drag at 600 pixels a second, released after `pause`.
fn throw(inertia: f64, pause: f64) -> Controller {
    let mut controller = controller();
    controller.configure(|settings| settings.inertia = inertia);
    controller.press(Button::Left, MIDDLE);
    for step in 1..=5 {
        controller.update(0.01);
        controller.handle(Input::Move(MIDDLE - DVec2::X * 6.0 * f64::from(step)));
    }
    controller.update(pause);
    controller.handle(Input::Up(Button::Left));
    controller
}

#[test]
fn by_default_a_drag_has_no_lag_and_no_coasting() {
    let controller = throw(Settings::default().inertia, 0.0);
    close(controller.angles().y, 18.0);
    assert!(!controller.needs_frame());
}

#[test]
fn a_throw_coasts_as_far_at_any_frame_rate() {
    for hertz in [30.0, 60.0, 300.0] {
        let mut controller = throw(0.25, 0.0);
        run_to_rest(&mut controller, hertz);
        // 600 pixels a second for 0.25 seconds is a quarter turn.
        close(controller.angles().y, 18.0 + 90.0);
    }
}

#[test]
fn a_pointer_that_rested_throws_nothing_and_a_press_catches_a_throw() {
    assert!(!throw(0.25, 0.5).needs_frame());
    let mut controller = throw(0.25, 0.0);
    controller.update(0.1);
    controller.press(Button::Left, MIDDLE);
    assert!(!controller.needs_frame());
}

#[test]
fn smoothing_changes_when_the_camera_arrives_and_never_where() {
    let [plain, smooth] = [0.0, 0.2].map(|smoothing| {
        let mut controller = controller();
        controller.configure(|settings| {
            (settings.smoothing, settings.zoom_to_cursor) = (smoothing, true)
        });
        controller.drag(Button::Left, dvec2(70.0, 30.0));
        controller.update(0.03);
        controller.wheel(8.0, dvec2(100.0, 100.0));
        controller.update(0.03);
        controller.drag(Button::Right, dvec2(70.0, 30.0));
        assert_eq!(controller.needs_frame(), smoothing > 0.0);
        run_to_rest(&mut controller, 60.0);
        *controller.camera()
    });
    assert_eq!(plain, smooth);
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

#[test]
fn a_switch_is_a_dolly_zoom_that_holds_the_targets_plane_still() {
    let (in_plane, behind) = (dvec3(2.0, 1.0, 0.0), dvec3(2.0, 1.0, -3.0));
    let mut controller = controller();
    for outward in [1.0, -1.0] {
        controller.perform(Action::ToggleProjection);
        let mut frames = 0;
        while controller.needs_frame() {
            let before = controller.camera().project(behind).unwrap().x;
            controller.update(1.0 / 60.0);
            close(
                controller.camera().project(in_plane).unwrap(),
                camera().project(in_plane).unwrap(),
            );
            let step = (controller.camera().project(behind).unwrap().x - before) * outward;
            assert!((-0.1..3.0).contains(&step), "a jump of {step} pixels");
            frames += 1;
        }
        assert!((18..=19).contains(&frames));
    }
    close(controller.camera(), &camera());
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
