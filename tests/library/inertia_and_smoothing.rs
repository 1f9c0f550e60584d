//! Inertia and smoothing.

use orbitlens::controls::*;
use orbitlens::glam::{DVec2, dvec2};

use crate::support::*;

#[test]
fn smoothing_does_not_follow_the_frame_rate() {
    let azimuth_after = |frames: u32, seconds: f64| {
        let mut controller = controller();
        controller.configure(|settings| settings.smoothing = 0.2);
        controller.drag(Button::Left, DVec2::X * pixels(-60.0));
        for _ in 0..frames {
            controller.update(seconds / f64::from(frames));
            assert!((0.0..60.000_001).contains(&controller.angles().y), "it overshot");
        }
        controller.angles().y
    };
    within(azimuth_after(15, 0.5), 60.0 * (1.0 - (-2.5_f64).exp()), 1e-3);
    close(azimuth_after(30, 0.5), azimuth_after(15, 0.5));
    close(azimuth_after(150, 0.5), azimuth_after(15, 0.5));
    close(azimuth_after(1, 10.0), 60.0);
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
fn by_default_a_drag_has_no_lag_and_no_inertia() {
    let controller = throw(Settings::default().inertia, 0.0);
    close(controller.angles().y, 18.0);
    assert!(!controller.needs_frame());
}

#[test]
fn inertia_travels_equally_far_at_any_frame_rate() {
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
