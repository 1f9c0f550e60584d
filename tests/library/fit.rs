//! Fitting a box into the viewport.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec3, dvec2, dvec3};

use crate::support::*;

#[test]
fn a_scene_that_the_quick_start_was_fitted_to_keeps_its_back_as_the_eye_goes_in() {
    let mut controller = Controller::new(Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap());
    controller.fit(Aabb::new(DVec3::splat(-1000.0), DVec3::splat(1000.0)), 0.05);
    controller.wheel(100.0, MIDDLE);
    let camera = controller.camera();
    assert!(camera.volume().far() > camera.pose().depth_of(DVec3::splat(-1000.0)));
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
fn a_fit_shows_a_scene_of_any_size() {
    for (projection, size) in
        PROJECTIONS.into_iter().flat_map(|kind| [(kind, 3000.0), (kind, 1e-3)])
    {
        let scene = Aabb::new(DVec3::splat(-size / 2.0), DVec3::splat(size / 2.0));
        let mut controller = Controller::new(
            Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap().with_projection(projection),
        );
        controller.set_scene_bounds(scene);
        controller.key('f');
        let camera = controller.camera();
        assert!(scene.corners().iter().all(|corner| camera.frustum().contains_point(*corner)));
        assert!(camera.visible_height() < 3.0 * size);
    }
}

#[test]
fn a_box_is_fitted_into_an_area_before_or_after_the_window_has_its_size() {
    let area = Viewport::new(300.0, 400.0).unwrap().with_origin(dvec2(480.0, 50.0)).unwrap();
    let part = Aabb::new(dvec3(2.0, -1.0, 0.0), dvec3(6.0, 1.0, 3.0));
    for projection in PROJECTIONS {
        for is_early in [false, true] {
            let start = turned(60.0, 30.0).with_viewport(Viewport::default());
            let mut controller = Controller::new(start.with_projection(projection));
            if !is_early {
                controller.handle(Input::Resize(dvec2(800.0, 600.0)));
            }
            controller.fit_in_area(part, area);
            controller.handle(Input::Resize(dvec2(800.0, 600.0)));
            controller.finish_motion();

            let half_size = area.size() / 2.0;
            let fill = part.corners().map(|corner| {
                let pixel = controller.camera().project(corner).unwrap();
                ((pixel - area.origin() - half_size) / half_size).abs().max_element()
            });
            close(fill.into_iter().fold(0.0, f64::max), 0.95);
            close(controller.angles(), dvec2(60.0, 30.0));
        }
    }
}

#[test]
fn a_box_stays_in_the_centre_of_its_area_at_a_distance_limit() {
    let mut controller = limited(camera(), Limits::default().with_distance(8.0, 20.0));
    controller.fit_in_area(cube(DVec3::X, 0.01), Viewport::new(200.0, 600.0).unwrap());
    close(controller.destination().project(DVec3::X).unwrap(), dvec2(100.0, 300.0));
}

#[test]
fn only_the_part_of_an_area_inside_the_viewport_is_used() {
    let center_after = |x: f64| {
        let mut controller = controller();
        let area = Viewport::new(1000.0, 600.0).unwrap().with_origin(dvec2(x, 0.0)).unwrap();
        controller.fit_in_area(cube(DVec3::X, 1.0), area);
        controller.destination().project(DVec3::X).unwrap()
    };
    close(center_after(600.0), dvec2(700.0, 300.0));
    close(center_after(900.0), MIDDLE);
}

#[test]
fn nan_points_are_skipped_wherever_they_are() {
    for index in 0..4 {
        let mut points = vec![-DVec3::ONE, DVec3::ZERO, DVec3::ONE];
        points.insert(index, dvec3(9.0, f64::NAN, 9.0));
        assert_eq!(Aabb::from_points(points), Some(cube(DVec3::ZERO, 1.0)));
    }
    for invalid in [Aabb::new(DVec3::NAN, DVec3::ONE), Aabb::new(DVec3::ONE, DVec3::NAN)] {
        assert_eq!(camera().fitted_to(invalid), camera());
    }
}
