//! Limits on the angles, the distance, the zoom and the position.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

#[test]
fn an_azimuth_limit_may_cross_180() {
    let mut controller = Controller::new(turned(90.0, 170.0));
    let limits = Limits::default().with_azimuth(150_f64.to_radians(), 210_f64.to_radians());
    controller.configure(|settings| settings.limits = limits.unwrap());
    for (turn, wanted) in [(20.0, 190.0), (330.0, 210.0)] {
        controller.drag(Button::Left, DVec2::X * pixels(-turn));
        close(controller.angles().y.rem_euclid(360.0), wanted);
    }
}

#[test]
fn after_the_trackball_a_limit_is_about_the_world_up_again() {
    for by_key in [true, false] {
        let mut controller =
            limited(turned(60.0, 0.0), Limits::default().with_polar(0.0, 80_f64.to_radians()));
        controller.key('t');
        controller.drag(Button::Left, dvec2(70.0, -150.0));
        assert!(controller.camera().pose().eye().y < 0.0);
        if by_key {
            controller.perform(Action::ToggleTrackball)
        } else {
            controller.configure(|settings| settings.rotate = RotateMode::Orbit)
        }
        controller.update(0.1);
        for _ in 0..20 {
            controller.drag(Button::Left, dvec2(40.0, -40.0));
            assert!(controller.camera().pose().eye().y > 10.0 * 80.01_f64.to_radians().cos());
        }
    }
}

#[test]
fn a_throw_into_a_limit_comes_to_rest() {
    let none = Limits::default();
    for (button, limits) in [
        (Button::Left, none.with_polar(0.0, 1.7)),
        (Button::Left, none.with_floor(-1.0)),
        (Button::Right, none.with_floor(-1.0)),
        (Button::Right, none.with_max_pan(1.0)),
        (Button::Right, none.with_target_box(Aabb::new(-DVec3::ONE, DVec3::ONE))),
    ] {
        let mut controller = limited(camera(), limits);
        controller.configure(|settings| settings.inertia = 1.0);
        controller.press(button, MIDDLE);
        controller.update(0.01);
        controller.handle(Input::Move(MIDDLE - DVec2::Y * 5.0));
        controller.handle(Input::Up(button));
        assert!(controller.needs_frame());
        while controller.needs_frame() {
            assert!(controller.update(0.01), "a frame in which nothing moved: {limits:?}");
        }
    }
}

#[test]
fn at_the_floor_an_orbit_slides_along_it_and_a_zoom_stops() {
    let mut controller = limited(turned(60.0, 0.0), Limits::default().with_floor(0.5));
    controller.wheel(200.0, MIDDLE);
    close(controller.camera().pose().distance(), 1.0);
    controller.drag(Button::Left, dvec2(pixels(-30.0), -200.0));
    close(controller.angles(), dvec2(60.0, 30.0));
    close(controller.camera().pose().target(), DVec3::ZERO);
}

#[test]
fn with_the_trackball_on_only_its_drag_is_free_of_the_polar_limit() {
    let height_after = |make: fn(&mut Controller)| {
        let mut controller = limited(turned(60.0, 0.0), Limits::default().with_polar(0.5, 1.5));
        controller.key('t');
        make(&mut controller);
        controller.finish_motion();
        controller.camera().pose().axes().z_axis.y
    };
    let bottom = height_after(|controller| controller.perform(Action::LookFrom(NamedView::Bottom)));
    assert!((bottom - 1.5_f64.cos()).abs() < 1e-9, "{bottom}");
    assert!(
        height_after(|controller| {
            let (position, modifiers) = (dvec2(400.0, 400.0), Modifiers::NONE);
            controller.handle(Input::Down { button: Button::Left, position, modifiers });
            controller.handle(Input::Move(dvec2(400.0, 250.0)));
        }) < -0.4
    );
}

#[test]
fn an_applications_polar_limit_outlasts_every_preset_even_if_it_equals_the_maps() {
    let limits = Limits::default().with_polar(0.0, 85_f64.to_radians());
    let mut controller = limited(camera(), limits);
    for preset in [Preset::Cad, Preset::Map, Preset::Three] {
        controller.set_preset(preset);
        assert_eq!(Ok(controller.settings().limits), limits, "{preset:?}");
    }
}

#[test]
fn an_orbit_far_below_the_floor_does_not_move_the_target() {
    // A world up that differs from the pose's only by rounding makes the pose count as tilted.
    for step in 1..200 {
        let up = dvec3(f64::from(step).sin(), 0.3, f64::from(step).cos());
        let start = Camera::look_at_with_up(up * 5.0 + DVec3::X, DVec3::ZERO, up).unwrap();
        let mut controller = limited(start, Limits::default().with_floor(-1.0));
        controller
            .set_home(Camera::look_at_with_up(DVec3::X, DVec3::ZERO, start.pose().up()).unwrap());
        controller.perform(Action::Orbit(dvec2(0.0, -5000.0)));
        close(pose(&controller).target(), DVec3::ZERO);
        close(pose(&controller).distance(), start.pose().distance());
    }
}
