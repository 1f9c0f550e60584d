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

#[test]
fn a_saved_view_uses_the_current_scene_bounds() {
    let ways = [Controller::set_camera, Controller::animate_to, Controller::set_home];
    for restore in ways {
        let mut controller = Controller::new(camera().with_auto_clip(Some(cube(DVec3::ZERO, 1.0))));
        let saved = *controller.destination();
        let scene = cube(DVec3::ZERO, 5000.0);
        controller.set_scene_bounds(scene);
        restore(&mut controller, saved);
        assert_eq!(controller.destination().auto_clip(), Some(scene));
        assert_eq!(controller.home().auto_clip(), Some(scene));
    }
}

#[test]
fn without_scene_bounds_a_cameras_own_box_is_used_for_clipping_and_for_fit() {
    let mut controller = Controller::new(camera().with_auto_clip(Some(cube(DVec3::ZERO, 1.0))));
    let scene = cube(DVec3::X * 50.0, 5.0);
    controller.set_camera(camera().with_auto_clip(Some(scene)));
    controller.key('f');
    assert_eq!(controller.camera().auto_clip(), Some(scene));
    close(pose(&controller).target(), scene.center());
}

#[test]
fn a_stated_world_up_is_never_mistaken_for_a_tilt() {
    let mut tilted = controller();
    tilted.key('t');
    tilted.drag(Button::Left, dvec2(80.0, 50.0));
    let eye = DVec3::Z * 10.0;
    for up in [pose(&tilted).up(), dvec3(1.0, 2.0, 0.5).normalize()] {
        let assumed = Pose::look_at(eye, DVec3::ZERO, up).unwrap();
        let view = camera().with_pose(assumed).view_from_world(Convention::WebGpu);
        for (given, world_up) in [
            (Camera::look_at_with_up(eye, DVec3::ZERO, up).unwrap().pose(), up),
            (assumed.with_real_up(up).unwrap(), up),
            (Pose::from_view(view, Convention::WebGpu, 10.0, up).unwrap(), up),
            (Controller::new(camera().with_pose(assumed)).destination().pose(), up),
            (assumed, DVec3::Y),
        ] {
            let mut controller = tilted.clone();
            controller.set_camera(camera().with_pose(given));
            close(pose(&controller).real_up(), world_up);
        }
    }
}

#[test]
fn a_controller_that_was_never_tilted_accepts_any_up() {
    let mut controller = controller();
    controller.key('t');
    let up = dvec3(1.0, 2.0, 0.5).normalize();
    controller.set_camera(camera().with_pose(Pose::look_at(DVec3::X, DVec3::ZERO, up).unwrap()));
    close(pose(&controller).real_up(), up);
}

#[test]
fn set_lens_applies_at_once_and_the_motion_continues() {
    let lens = Lens::perspective(fov(30.0), 0.5, 50.0).unwrap();
    let motions: [fn(&mut Controller); 3] = [
        |controller| drag_over_frames(controller, Button::Left, [400.0, 300.0], [450.0, 320.0], 5),
        |controller| controller.perform(Action::LookFrom(NamedView::Right)),
        |controller| controller.press(Button::Left, MIDDLE),
    ];
    for start_motion in motions {
        let mut unchanged = controller();
        unchanged.configure(|settings| {
            settings.smoothing = 0.1;
            settings.inertia = 0.3;
        });
        start_motion(&mut unchanged);
        run_frames(&mut unchanged, 3);
        events(&mut unchanged);
        let mut changed = unchanged.clone();
        changed.set_lens(lens);
        assert_eq!(events(&mut changed), [Event::Change]);
        for frame in 0..30 {
            assert_eq!(changed.camera().lens(), lens);
            close(changed.angles(), unchanged.angles());
            for controller in [&mut changed, &mut unchanged] {
                controller.handle(Input::Move(MIDDLE + f64::from(frame)));
                controller.update(FRAME);
            }
        }
        assert_ne!(changed.angles(), dvec2(90.0, 0.0));
    }
}

#[test]
fn set_lens_does_not_end_the_smoothing_of_an_orthographic_zoom() {
    let mut controller = Controller::new(camera().with_projection(Projection::Orthographic));
    controller.configure(|settings| settings.smoothing = 0.2);
    controller.wheel(10.0, MIDDLE);
    controller.update(0.1);
    let height = controller.camera().visible_height();
    controller.set_lens(controller.destination().lens().with_reversed_z(true));
    close(controller.camera().visible_height(), height);
    assert!(controller.camera().lens().reversed_z() && controller.needs_frame());
}

#[test]
fn a_camera_with_a_new_box_is_not_clipped_by_older_scene_bounds() {
    let mut controller = Controller::new(camera().with_auto_clip(Some(cube(DVec3::ZERO, 900.0))));
    let saved = *controller.destination();
    controller.set_scene_bounds(cube(DVec3::ZERO, 1.0));
    controller.set_camera(saved);
    assert_eq!(controller.camera().volume().far(), 100.0);
    controller.set_camera(camera().with_auto_clip(Some(cube(DVec3::ZERO, 5000.0))));
    assert!(controller.camera().volume().far() > 5010.0);
}

#[test]
fn setting_the_destinations_own_lens_does_not_disturb_an_orthographic_fit() {
    let mut controller = Controller::new(camera().with_projection(Projection::Orthographic));
    controller.fit(cube(DVec3::X, 0.2), 0.1);
    run_frames(&mut controller, 3);
    let before = *controller.camera();
    controller.set_lens(controller.destination().lens());
    close(controller.camera(), &before);
}
