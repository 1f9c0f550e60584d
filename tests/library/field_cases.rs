//! Faults that people met in other orbit controls. Display scale and raw motion are in
//! `winit_input.rs`, and input through a panel is in the window tests.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DQuat, DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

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

#[test]
fn an_eye_on_the_target_is_an_error() {
    assert_eq!(Camera::look_at([1.0; 3], [1.0; 3]), Err(CameraError::EyeOnTarget));
}

#[test]
fn zoom_to_the_cursor_does_not_stall() {
    let mut controller = controller();
    controller.configure(|settings| settings.zoom_to_cursor = true);
    let wall = |ray: Ray| Some(ray.at((-20.0 - ray.origin.z) / ray.direction.z));
    let notch = Input::Wheel { scroll: Scroll::Notches(1.0), position: Some(dvec2(500.0, 200.0)) };
    let gap = |controller: &Controller| controller.camera().pose().eye().z + 20.0;
    for _ in 0..200 {
        let before = gap(&controller);
        controller.handle_with_pick(notch, wall);
        close(gap(&controller) / before, 0.95);
    }
}

#[test]
fn a_pan_heeds_the_zoom() {
    let lens = Lens::orthographic(12.0, 0.1, 100.0).unwrap().with_zoom(20.0).unwrap();
    let mut controller = Controller::new(camera().with_lens(lens));
    controller.drag(Button::Right, dvec2(100.0, 0.0));
    close(controller.camera().pose().target(), dvec3(-0.1, 0.0, 0.0));
}

#[test]
fn many_small_scrolls_equal_one_large_one() {
    let [mut many, mut one] = [controller(), controller()];
    let scroll = |pixels| Input::Wheel { scroll: Scroll::Pixels(pixels), position: None };
    for _ in 0..100 {
        many.handle(scroll(1.0));
    }
    one.handle(scroll(100.0));
    close(many.camera(), one.camera());
    close(one.camera().pose().distance(), 9.5);
}

#[test]
fn losing_focus_ends_a_drag() {
    let mut controller = controller();
    controller.press(Button::Left, MIDDLE);
    controller.handle(Input::Move(MIDDLE + DVec2::X * pixels(10.0)));
    controller.handle(Input::Blur);
    controller.handle(Input::Move(MIDDLE + 200.0));
    close(controller.angles(), dvec2(90.0, -10.0));
}

#[test]
fn nothing_jumps_when_one_of_two_fingers_lifts() {
    let mut controller = controller();
    controller.touch(1, TouchPhase::Start, dvec2(100.0, 100.0));
    controller.touch(2, TouchPhase::Start, dvec2(500.0, 400.0));
    controller.touch(1, TouchPhase::End, dvec2(100.0, 100.0));
    controller.touch(2, TouchPhase::Move, dvec2(501.0, 400.0));
    close(controller.angles(), dvec2(90.0, -0.6));
}

#[test]
fn a_third_finger_waits_and_then_takes_the_place_of_one_that_lifts() {
    let mut controller = controller();
    for (id, x) in [(1, 100.0), (2, 300.0), (3, 700.0)] {
        controller.touch(id, TouchPhase::Start, dvec2(x, 300.0));
    }
    controller.touch(3, TouchPhase::Move, dvec2(500.0, 300.0));
    assert_eq!(*controller.camera(), camera());
    controller.touch(1, TouchPhase::End, DVec2::ZERO);
    controller.touch(3, TouchPhase::Move, dvec2(700.0, 300.0));
    assert!((controller.camera().pose().distance() - 5.0).abs() < 1e-9);
    controller.touch(2, TouchPhase::End, DVec2::ZERO);
    controller.touch(3, TouchPhase::Move, dvec2(701.0, 300.0));
    close(controller.angles(), dvec2(90.0, -0.6));
}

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
fn a_switch_keeps_the_view() {
    let mut controller = controller();
    controller.key('o');
    within(controller.camera().visible_height(), 11.547, 1e-5);
    controller.handle(Input::Pinch { scale: 2.0, position: None });
    controller.key('p');
    close(controller.camera().pose().distance(), 5.0);
}

#[test]
fn orthographic_zoom_does_not_slice_the_model() {
    let ball = Aabb::new(DVec3::splat(-5.0), DVec3::splat(5.0));
    let lens = Lens::orthographic(12.0, 0.1, 100.0).unwrap().with_zoom(100.0).unwrap();
    let pose = Pose::look_at(DVec3::Z * 6.0, DVec3::Z * 5.0, DVec3::Y).unwrap();
    let mut controller =
        Controller::new(camera().with_pose(pose).with_lens(lens).with_auto_clip(Some(ball)));
    for _ in 0..18 {
        controller.drag(Button::Left, DVec2::X * pixels(10.0));
        let (middle, volume) =
            (controller.camera().pose().depth_of(DVec3::ZERO), controller.camera().volume());
        assert!(volume.near() <= middle - 5.0 && middle + 5.0 <= volume.far());
    }
}

#[test]
fn a_fit_does_not_assume_y_up() {
    use NamedView::*;
    let scene = Aabb::new(dvec3(-10.0, -40.0, 0.0), dvec3(10.0, 40.0, 5.0));
    let pose = Pose::look_at(dvec3(5.0, -9.0, 3.0), DVec3::ZERO, DVec3::Z).unwrap();
    for projection in PROJECTIONS {
        for size in [dvec2(1200.0, 400.0), dvec2(400.0, 1200.0)] {
            for view in [Front, Back, Left, Right, Top, Bottom] {
                let camera = camera().with_pose(pose).with_projection(projection);
                let mut controller = Controller::new(camera.with_auto_clip(Some(scene)));
                controller.handle(Input::Resize(size));
                controller.perform(Action::LookFrom(view));
                controller.key('f');
                let camera = controller.camera();
                assert!(
                    scene.corners().iter().all(|corner| camera.frustum().contains_point(*corner))
                );
                let off_center =
                    |corner| (camera.project(corner).unwrap() / size - 0.5).abs().max_element();
                close(scene.corners().map(off_center).into_iter().fold(0.0, f64::max), 0.475);
            }
        }
    }
}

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
