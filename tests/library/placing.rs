//! Setting the camera from the application.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec3, dvec2, dvec3};

use crate::support::*;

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
fn an_eye_on_the_target_is_an_error() {
    assert_eq!(Camera::look_at([1.0; 3], [1.0; 3]), Err(CameraError::EyeOnTarget));
}

#[test]
fn scene_bounds_that_are_not_finite_are_ignored() {
    let scene = Aabb::new(-DVec3::ONE, DVec3::ONE);
    let mut controller = Controller::new(camera().with_auto_clip(Some(scene)));
    controller.set_scene_bounds(Aabb::new(DVec3::ZERO, DVec3::INFINITY));
    assert_eq!(controller.camera().auto_clip(), Some(scene));
    controller.key('f');
    close(controller.camera(), &camera().fitted_to(scene));
}
