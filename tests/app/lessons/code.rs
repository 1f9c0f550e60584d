//! Checks that the code in the lessons is real code, and compares its results with the library's.

use std::f32::consts::PI;

use glam::{DMat4, Mat4, Quat, Vec2, Vec3, dvec2, vec2, vec3};
use orbitlens::camera::{
    Bounds, Camera, Convention, FieldOfView, Lens, Projection, ViewVolume, Viewport,
};
use orbitlens::controls::{Button, Controller, Input, Modifiers, RotateMode, Scroll};

use super::extensions::{self, diagnose, is_culled, unproject};
use super::from_scratch::{self, FOV_Y, OrbitCamera, look_at};
use crate::support::ROOT;

const WINDOW: Vec2 = vec2(800.0, 600.0);
const ASPECT: f32 = WINDOW.x / WINDOW.y;
const NEAR: f32 = 0.5;
const FAR: f32 = 30.0;

fn random_point(random: &mut fastrand::Rng, radius: f32) -> Vec3 {
    Vec3::from_array([(); 3].map(|()| radius * (2.0 * random.f32() - 1.0)))
}

/// Returns cameras that look from many directions, but not from close to a pole.
fn orbit_cameras() -> impl Iterator<Item = OrbitCamera> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..50).map(move |_| OrbitCamera {
        target: random_point(&mut random, 3.0),
        distance: 2.0 + 8.0 * random.f32(),
        azimuth: 7.0 * random.f32(),
        polar: 0.7 + 1.7 * random.f32(),
        is_perspective: true,
    })
}

fn eye(orbit: &OrbitCamera) -> Vec3 {
    orbit.target + orbit.offset()
}

fn view(orbit: &OrbitCamera) -> Mat4 {
    look_at(eye(orbit), orbit.target, Vec3::Y)
}

/// Returns the library's camera with the same eye, target and field of view.
fn library_camera(orbit: &OrbitCamera) -> Camera {
    let fov = FieldOfView::Vertical(FOV_Y.into());
    Camera::look_at(eye(orbit).as_dvec3(), orbit.target.as_dvec3())
        .unwrap()
        .with_lens(Lens::perspective(fov, NEAR.into(), FAR.into()).unwrap())
        .with_viewport(Viewport::new(WINDOW.x.into(), WINDOW.y.into()).unwrap())
}

fn dragged(mut controller: Controller, button: Button, drag: Vec2) -> Camera {
    let position = dvec2(400.0, 300.0);
    controller.handle(Input::Down { button, position, modifiers: Modifiers::NONE });
    controller.handle(Input::Move(position + drag.as_dvec2()));
    *controller.destination()
}

/// The tolerance allows for the lessons' code using `f32`.
#[track_caller]
fn assert_close(found: Mat4, expected: DMat4) {
    assert!(found.as_dmat4().abs_diff_eq(expected, 1e-4), "found {found}\nexpected {expected}");
}

fn without_indentation(code: &str) -> String {
    code.lines().map(|line| format!("{}\n", line.trim())).collect()
}

#[test]
fn every_listing_is_copied_from_code_that_is_compiled() {
    let sources = [
        "examples/from_scratch.rs",
        "examples/support/gpu.rs",
        "examples/support/triangles.wgsl",
        "tests/app/lessons/extensions.rs",
    ];
    let read = |path| std::fs::read_to_string(format!("{ROOT}/{path}")).unwrap();
    let compiled = without_indentation(&sources.map(read).concat());
    let mut paragraph_count = 0;
    for file in std::fs::read_dir(format!("{ROOT}/assets")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let lesson: toml::Table = text.parse().unwrap();
        let steps = lesson.get("step").and_then(toml::Value::as_array).into_iter().flatten();
        for code in steps.filter_map(|step| step.get("code")) {
            for paragraph in without_indentation(code.as_str().unwrap()).split("\n\n") {
                assert!(compiled.contains(paragraph), "this is not in {sources:?}:\n{paragraph}");
                paragraph_count += 1;
            }
        }
    }
    assert!(paragraph_count > 20);
}

#[test]
fn the_example_does_not_use_the_library() {
    for path in ["from_scratch.rs", "support/mod.rs", "support/gpu.rs"] {
        let source = std::fs::read_to_string(format!("{ROOT}/examples/{path}")).unwrap();
        assert!(!source.contains("orbitlens::"), "{path}");
    }
}

#[test]
fn the_model_matrix_scales_then_rotates_then_translates() {
    let position = vec3(1.0, -2.0, 3.0);
    let rotation = Quat::from_rotation_z(0.7);
    let expected = Mat4::from_scale_rotation_translation(Vec3::splat(2.0), rotation, position);
    assert_close(from_scratch::model_matrix(position, 0.7, 2.0), expected.as_dmat4());
}

#[test]
fn the_view_matrix_and_the_spherical_coordinates_match_the_library() {
    for orbit in orbit_cameras() {
        let expected = library_camera(&orbit).view_from_world(Convention::WebGpu);
        assert_close(view(&orbit), expected);
        assert_close(view(&OrbitCamera::new(eye(&orbit), orbit.target)), expected);
    }
}

#[test]
fn the_projection_matrices_match_the_library() {
    let camera = library_camera(&orbit_cameras().next().unwrap());
    let perspective = from_scratch::perspective(FOV_Y, ASPECT, NEAR, FAR);
    assert_close(perspective, camera.clip_from_view(Convention::WebGpu));
    let reversed = camera.with_lens(camera.lens().with_reversed_z(true));
    let reversed_z = extensions::reversed_z(FOV_Y, ASPECT, NEAR, FAR);
    assert_close(reversed_z, reversed.clip_from_view(Convention::WebGpu));

    let bounds = Bounds { left: -1.0, right: 3.0, bottom: -2.0, top: 0.5 };
    let expected =
        |kind| ViewVolume::new(kind, bounds, 1.5, 9.0).unwrap().clip_from_view(Convention::WebGpu);
    let orthographic = from_scratch::orthographic(-1.0, 3.0, -2.0, 0.5, 1.5, 9.0);
    assert_close(orthographic, expected(Projection::Orthographic));
    let frustum = extensions::frustum(-1.0, 3.0, -2.0, 0.5, 1.5, 9.0);
    assert_close(frustum, expected(Projection::Perspective));
}

#[test]
fn both_projections_show_the_plane_of_the_target_as_the_library_does() {
    for mut orbit in orbit_cameras() {
        let library = library_camera(&orbit).clip_from_world(Convention::WebGpu).as_mat4();
        let point = view(&orbit).inverse().transform_point3(vec3(0.7, -0.4, -orbit.distance));
        for is_perspective in [true, false] {
            orbit.is_perspective = is_perspective;
            let ndc = orbit.projection_view(ASPECT).project_point3(point);
            assert!(ndc.truncate().abs_diff_eq(library.project_point3(point).truncate(), 1e-4));
            assert!((0.0..1.0).contains(&ndc.z));
        }
    }
}

#[test]
fn orbit_pan_and_zoom_match_the_library() {
    let drag = vec2(70.0, -45.0);
    for mut orbit in orbit_cameras() {
        let mut camera = dragged(Controller::new(library_camera(&orbit)), Button::Left, drag);
        orbit.orbit(drag, WINDOW.y);
        assert_close(view(&orbit), camera.view_from_world(Convention::WebGpu));

        camera = dragged(Controller::new(camera), Button::Right, drag);
        orbit.pan(drag, WINDOW.y);
        assert_close(view(&orbit), camera.view_from_world(Convention::WebGpu));

        let mut controller = Controller::new(camera);
        controller.handle(Input::Wheel { scroll: Scroll::Notches(3.0), position: None });
        orbit.zoom(3.0);
        assert_close(view(&orbit), controller.destination().view_from_world(Convention::WebGpu));
    }
}

#[test]
fn the_camera_stays_valid_at_the_poles() {
    for height in [5.0, -5.0] {
        let mut orbit = OrbitCamera::new(vec3(0.0, height, 0.0), Vec3::ZERO);
        assert!(orbit.projection_view(ASPECT).is_finite());
        orbit.orbit(vec2(0.0, 100.0 * height), WINDOW.y);
        assert!(orbit.projection_view(ASPECT).is_finite() && (0.0..PI).contains(&orbit.polar));

        // Far from the origin, rounding could make `eye - target` vertical.
        for azimuth in 0..24 {
            orbit.azimuth = azimuth as f32 * PI / 12.0;
            orbit.zoom(-1000.0);
            orbit.pan(vec2(900.0, 700.0), WINDOW.y);
            orbit.zoom(1000.0);
            assert!(orbit.projection_view(ASPECT).is_finite(), "{}", orbit.target);
        }
    }
}

#[test]
fn the_trackball_matches_the_library() {
    for (orbit, drag) in orbit_cameras().zip([vec2(70.0, -45.0), Vec2::ZERO, vec2(0.0, 400.0)]) {
        let camera = library_camera(&orbit);
        let mut controller = Controller::new(camera);
        controller.configure(|settings| settings.rotate = RotateMode::Trackball);
        let expected = dragged(controller, Button::Left, drag).view_from_world(Convention::WebGpu);

        let before = Quat::from_mat3(&camera.pose().axes().as_mat3());
        let after = extensions::trackball(before, drag, WINDOW.y);
        let (eye, up) = extensions::eye_and_up(after, orbit.target, orbit.distance);
        assert_close(look_at(eye, orbit.target, up), expected);
    }
}

#[test]
fn the_reversed_depth_test_keeps_the_nearer_surface() {
    let projection = extensions::reversed_z(FOV_Y, ASPECT, NEAR, FAR);
    let depth = |distance: f32| projection.project_point3(-distance * Vec3::Z).z;
    assert!(depth(2.0) > depth(29.0) && depth(29.0) > extensions::CLEAR_DEPTH);
    assert_eq!(extensions::KEEP, wgpu::CompareFunction::GreaterEqual);
    assert_eq!(extensions::FORMAT, wgpu::TextureFormat::Depth32Float);
}

#[test]
fn culling_and_visibility_match_the_library() {
    let camera = library_camera(&orbit_cameras().next().unwrap());
    let pv = camera.clip_from_world(Convention::WebGpu).as_mat4();
    let frustum = camera.frustum();
    let mut random = fastrand::Rng::with_seed(1);
    let mut visible_count = 0;
    for _ in 0..2000 {
        let point = random_point(&mut random, 15.0);
        let is_visible = diagnose(pv, point) == "visible";
        assert_eq!(is_visible, frustum.contains_point(point.as_dvec3()), "{point}");
        let intersects = frustum.intersects_sphere(point.as_dvec3(), 2.0);
        assert_eq!(is_culled(pv, point, 2.0), !intersects, "{point}");
        visible_count += usize::from(is_visible);
    }
    assert!((20..1900).contains(&visible_count));
}

#[test]
fn diagnose_names_each_cause() {
    let projection = from_scratch::perspective(FOV_Y, ASPECT, NEAR, FAR);
    for (point, cause) in [
        (Vec3::NAN, "a matrix contains NaN"),
        (vec3(0.0, 0.0, 3.0), "behind the camera"),
        (vec3(0.0, 9.0, -3.0), "beside the image"),
        (vec3(0.0, 0.0, -0.4), "nearer than the near plane"),
        (vec3(0.0, 0.0, -31.0), "beyond the far plane"),
    ] {
        assert_eq!(diagnose(projection, point), cause);
    }
}

#[test]
fn unproject_returns_points_that_project_to_the_same_pixel_and_depth() {
    for orbit in orbit_cameras() {
        let pv = library_camera(&orbit).clip_from_world(Convention::WebGpu);
        for depth in [0.0, 1.0] {
            let point = unproject(pv.as_mat4(), vec2(600.0, 450.0), WINDOW, depth);
            let ndc = pv.project_point3(point.as_dvec3()).as_vec3();
            assert!(ndc.abs_diff_eq(vec3(0.5, -0.5, depth), 1e-3), "{ndc}");
        }
    }
}
