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
