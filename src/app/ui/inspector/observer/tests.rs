use glam::{DVec3, DVec4, Vec4Swizzles};
use orbitlens::camera::{Camera, Convention, Pose, Projection, Viewport};

use super::framing::Framing;
use super::stages::{NDC_BOX_SIZE, StageTransform, Subject};
use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::scene::volume::cross_section;

/// Returns the camera of every lesson, in both projections.
fn cameras() -> impl Iterator<Item = (Camera, Subject)> {
    (0..LESSONS.len()).flat_map(|index| {
        let document = Source::Lesson(index).load().unwrap();
        let camera = document.camera.build(document.scene.bounds, Viewport::default()).unwrap();
        [Projection::Orthographic, Projection::Perspective].map(|projection| {
            let camera = camera.with_projection(projection);
            (camera, Framing::new(&camera, None, &document.scene, None).subject)
        })
    })
}

#[test]
fn the_slider_ends_with_the_view_volume_as_the_ndc_box() {
    for (camera, subject) in cameras() {
        let (transform, volume) = (StageTransform::new(&camera, &subject, 3.0), camera.volume());
        let display_from_view =
            transform.display.display_from_world * camera.world_from_view(Convention::WebGpu);
        let corners =
            [volume.near(), volume.far()].into_iter().flat_map(|end| cross_section(&volume, end));
        for corner in corners.map(|corner| (display_from_view * corner).project()) {
            assert!(corner.abs().abs_diff_eq(NDC_BOX_SIZE / 2.0, 1e-6), "{corner} {camera:?}");
        }
    }
}

#[test]
fn the_slider_never_jumps_and_draws_nothing_from_behind_the_eye() {
    for (camera, subject) in cameras() {
        let pose = camera.pose();
        let on_axis = |depth: f64| (pose.eye() - pose.axes().z_axis * depth).extend(1.0);
        let inside = on_axis(camera.volume().near().max(pose.distance() / 2.0));
        let mut last: Option<DVec3> = None;
        for stage in (0..=600).map(|step| f64::from(step) / 200.0) {
            let transform = StageTransform::new(&camera, &subject, stage);
            let drawn = |point: DVec4| transform.display.clip_plane.dot(point) >= 0.0;
            let position = (transform.display.display_from_world * inside).project();
            let jump = last.replace(position).map_or(0.0, |last| last.distance(position));
            assert!(drawn(inside) && jump < 0.05, "{jump} at {stage}: {camera:?}");
            // A point with a negative w would appear on the wrong side of the view.
            for point in [-1e4, -10.0, -1.0, 0.0].map(on_axis).into_iter().filter(|p| drawn(*p)) {
                let displayed = transform.display.display_from_world * point;
                assert!(displayed.w > 0.0 && displayed.xyz().is_finite(), "{stage}: {camera:?}");
            }
        }
    }
}

#[test]
fn the_observer_stands_the_world_on_a_new_up_axis_but_does_not_follow_an_orbit() {
    let scene = &Source::Lesson(0).load().unwrap().scene;
    let framing = |eye: DVec3, up: DVec3| {
        let camera = Camera::look_at(eye, DVec3::ZERO).unwrap();
        let tilted = Pose::look_at(eye, DVec3::ZERO, up + DVec3::X).unwrap();
        let pose = tilted.with_real_up(up).unwrap();
        Framing::new(&camera.with_pose(pose), None, scene, None)
    };
    let first = framing(DVec3::new(3.0, 2.0, 5.0), DVec3::Y);
    let orbited = first.successor(framing(DVec3::new(-30.0, 2.0, 5.0), DVec3::Y)).unwrap();
    assert_eq!(orbited.subject.upright, first.subject.upright);
    let z_up = first.successor(framing(DVec3::new(3.0, 2.0, 5.0), DVec3::Z)).unwrap();
    assert!((z_up.subject.upright * DVec3::Z).abs_diff_eq(DVec3::Y, 1e-9));
}
