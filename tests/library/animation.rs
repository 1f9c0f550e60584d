//! Animations, and `Camera::interpolate`.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec3};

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
