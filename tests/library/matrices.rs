//! Known cameras: agreement with glam, the frustum's tests, and what the constructors refuse.

use orbitlens::camera::*;
use orbitlens::glam::dcamera::{lh, rh};
use orbitlens::glam::{DMat4, DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

const BOUNDS: Bounds = Bounds { left: -1.0, right: 2.0, bottom: -0.5, top: 1.5 };

#[test]
fn projections_agree_with_glam() {
    type Six = fn(f64, f64, f64, f64, f64, f64) -> DMat4;
    type Four = fn(f64, f64, f64, f64) -> DMat4;
    use {lh::proj as left, rh::proj as right};
    #[rustfmt::skip]
    let table: [(Convention, Six, Six, Four); 4] = [
        (Convention::WebGpu, right::directx::orthographic, right::directx::frustum, right::directx::perspective),
        (Convention::OpenGl, right::opengl::orthographic, right::opengl::frustum, right::opengl::perspective),
        (Convention::Vulkan, right::vulkan::orthographic, right::vulkan::frustum, right::vulkan::perspective),
        (Convention::Direct3d, left::directx::orthographic, left::directx::frustum, left::directx::perspective),
    ];
    for (convention, orthographic, frustum, perspective) in table {
        for (projection, theirs, near) in [
            (Projection::Orthographic, orthographic, -3.0),
            (Projection::Perspective, frustum, 0.5),
        ] {
            let volume = ViewVolume::new(projection, BOUNDS, near, 40.0).unwrap();
            close(volume.clip_from_view(convention), theirs(-1.0, 2.0, -0.5, 1.5, near, 40.0));
        }
        let wanted = perspective(60_f64.to_radians(), 4.0 / 3.0, 0.1, 100.0);
        close(camera().clip_from_view(convention), wanted);
    }
}

#[test]
fn infinite_and_reversed_projections_agree_with_glam() {
    use rh::proj::directx::{perspective_infinite, perspective_infinite_reverse};
    let lens = Lens::perspective(FieldOfView::Vertical(1.0), 0.1, f64::INFINITY).unwrap();
    let ours = |lens| camera().with_lens(lens).clip_from_view(Convention::WebGpu);
    close(ours(lens), perspective_infinite(1.0, 4.0 / 3.0, 0.1));
    close(ours(lens.with_reversed_z(true)), perspective_infinite_reverse(1.0, 4.0 / 3.0, 0.1));
}

#[test]
fn views_agree_with_glam_in_both_hands() {
    let (eye, target) = (dvec3(1.0, 2.0, 3.0), dvec3(-2.0, 0.5, 1.0));
    for up in [DVec3::Y, DVec3::Z, DVec3::NEG_Y, dvec3(1.0, 2.0, -0.5).normalize()] {
        let right = rh::view::look_at_mat4(eye, target, up);
        close(look_at(eye, target, up, Handedness::Right).unwrap(), right);
        let left = lh::view::look_at_mat4(eye, target, up);
        close(look_at(eye, target, up, Handedness::Left).unwrap(), left);
        let posed = camera().with_pose(Pose::look_at(eye, target, up).unwrap());
        close(posed.view_from_world(Convention::WebGpu), right);
    }
}

#[test]
fn looking_along_up_is_a_valid_top_view() {
    let (eye, target) = (dvec3(100.0, 30.0, 100.0), dvec3(100.0, 0.0, 100.0));
    let view = look_at(eye, target, DVec3::Y, Handedness::Right).unwrap();
    assert_eq!(view.transform_point3(target + DVec3::X), dvec3(1.0, 0.0, -30.0));
    assert_eq!(Camera::look_at(eye, target).unwrap().view_from_world(Convention::WebGpu), view);
}

#[test]
fn what_makes_no_camera_is_refused_with_its_cause() {
    use CameraError::*;
    let perspective = |degrees, near, far| Lens::perspective(fov(degrees), near, far).unwrap_err();
    assert_eq!(perspective(45.0, 0.0, 1.0), NearNotPositive(0.0));
    assert_eq!(perspective(45.0, -1.0, 1.0), NearNotPositive(-1.0));
    assert_eq!(perspective(45.0, 2.0, 2.0), FarNotBeyondNear);
    assert_eq!(perspective(45.0, f64::NAN, 2.0), NotFinite("near"));
    assert_eq!(perspective(45.0, 1.0, f64::NAN), NotFinite("far"));
    for degrees in [0.0, 180.0, -5.0, 200.0, f64::NAN] {
        assert!(matches!(perspective(degrees, 1.0, 2.0), FieldOfView(_)));
    }
    assert_eq!(Lens::orthographic(0.0, 1.0, 2.0), Err(NotPositive("height")));
    assert_eq!(Lens::orthographic(1.0, 1.0, f64::INFINITY), Err(InfiniteBox));
    assert_eq!(Pose::look_at(DVec3::X, DVec3::ZERO, DVec3::ZERO), Err(ZeroUp));
    assert_eq!(Pose::look_at(DVec3::NAN, DVec3::ZERO, DVec3::Y), Err(NotFinite("eye")));
    let flat = Bounds { right: -1.0, ..BOUNDS };
    assert!(matches!(
        ViewVolume::new(Projection::Orthographic, flat, 0.0, 1.0),
        Err(EmptyRange(_))
    ));
    assert!(matches!(Viewport::new(0.0, 600.0), Err(NotPositive(_))));
}

#[test]
fn a_horizontal_field_of_view_scales_by_its_tangent() {
    let lens = Lens::perspective(FieldOfView::Horizontal(95_f64.to_radians()), 1.0, 20.0).unwrap();
    let top = Camera::new(camera().pose(), lens).volume().bounds().top;
    within(2.0 * top.atan().to_degrees(), 63.09, 1e-4);
}

#[test]
fn the_viewport_maps_ndc_to_its_rectangle_and_depth_range() {
    let viewport = Viewport::new(200.0, 100.0).unwrap().with_origin(dvec2(10.0, 20.0)).unwrap();
    let viewport = viewport.with_depth_range(0.25, 0.75).unwrap();
    for (convention, corner) in [
        (Convention::WebGpu, dvec3(-1.0, 1.0, 0.0)),
        (Convention::OpenGl, dvec3(-1.0, 1.0, -1.0)),
        (Convention::Vulkan, dvec3(-1.0, -1.0, 0.0)),
    ] {
        assert_eq!(viewport.screen_from_ndc(corner, convention), dvec3(10.0, 20.0, 0.25));
        assert_eq!(viewport.ndc_from_screen(dvec3(10.0, 20.0, 0.25), convention), corner);
    }
    assert_eq!(viewport.screen_from_ndc(DVec3::ONE, Convention::WebGpu), dvec3(210.0, 20.0, 0.75));
}

#[test]
fn parallel_lines_meet_at_the_vanishing_point_of_their_direction() {
    let (camera, direction) = (turned(70.0, 20.0), dvec3(0.2, 0.0, -1.0));
    let vanishing = camera.vanishing_point(direction).unwrap();
    for start in [DVec3::ZERO, dvec3(5.0, -3.0, 1.0)] {
        within(camera.project(start + direction * 1e9).unwrap(), vanishing, 1e-6);
    }
    assert_eq!(camera.vanishing_point(-direction), None);
    assert_eq!(camera.with_projection(Projection::Orthographic).vanishing_point(direction), None);
}

#[test]
fn a_trace_names_the_plane_that_cuts_a_point() {
    for (point, side) in [
        (dvec3(0.0, 0.0, 0.0), None),
        (dvec3(-9.0, 0.0, 0.0), Some(Side::Left)),
        (dvec3(9.0, 0.0, 0.0), Some(Side::Right)),
        (dvec3(0.0, -7.0, 0.0), Some(Side::Bottom)),
        (dvec3(0.0, 7.0, 0.0), Some(Side::Top)),
        (dvec3(0.0, 0.0, 9.95), Some(Side::Near)),
        (dvec3(0.0, 0.0, -91.0), Some(Side::Far)),
    ] {
        for convention in CONVENTIONS {
            let trace =
                camera().trace(DVec3::ZERO.extend(1.0), DMat4::from_translation(point), convention);
            assert_eq!((trace.world.truncate(), trace.cut_by), (point, side));
        }
    }
}

#[test]
fn spheres_and_boxes_are_tested_against_the_planes() {
    let frustum = camera().frustum();
    let beyond = dvec3(0.0, 0.0, -92.0);
    assert!(frustum.intersects_sphere(beyond, 2.1) && !frustum.intersects_sphere(beyond, 1.9));
    let around = |half: f64| Aabb::new(beyond - half, beyond + half);
    assert!(frustum.intersects_box(around(2.1)) && !frustum.intersects_box(around(1.9)));
    assert!(frustum.intersects_box(around(1e4)), "a box round the whole frustum");
}

#[test]
fn an_infinite_frustum_has_no_far_plane_and_no_corners() {
    for reversed_z in [false, true] {
        let lens = Lens::perspective(fov(60.0), 0.1, f64::INFINITY).unwrap();
        let camera = camera().with_lens(lens.with_reversed_z(reversed_z));
        for convention in CONVENTIONS {
            let frustum =
                Frustum::from_matrix(camera.clip_from_world(convention), convention, reversed_z);
            assert_eq!((frustum.plane(Side::Far), frustum.corners()), (None, None));
            assert!(frustum.contains_point(DVec3::NEG_Z * 1e15));
            assert!(!frustum.contains_point(DVec3::Z * 9.95));
        }
    }
}

#[test]
fn automatic_clipping_moves_a_plane_only_when_it_would_cut() {
    let planes = |half: f64| {
        let scene = Aabb::new(DVec3::splat(-half), DVec3::splat(half));
        let volume = camera().with_auto_clip(Some(scene)).volume();
        (volume.near(), volume.far())
    };
    assert_eq!(planes(1.0), (0.1, 100.0));
    assert!(planes(9.95).0 < 0.05 && planes(9.95).1 == 100.0);
    assert!(planes(500.0).1 > 510.0);
}

#[test]
fn a_negative_near_is_replaced_in_perspective_and_returns() {
    let flat = camera().with_lens(Lens::orthographic(10.0, -20.0, 40.0).unwrap());
    let deep = flat.with_projection(Projection::Perspective);
    assert!((0.0..1.0).contains(&deep.volume().near()) && deep.volume().near() != 0.0);
    assert_eq!(deep.with_projection(Projection::Orthographic).volume().near(), -20.0);
}

#[test]
fn a_distant_scene_keeps_its_digits_in_f32() {
    let far_away = DVec3::splat(5e7);
    let moved = camera().with_pose(camera().pose().with_target(far_away).unwrap());
    assert_eq!(moved.projection_view_about(far_away), camera().projection_view_about(DVec3::ZERO));
    close(moved.project(far_away + DVec3::X).unwrap(), camera().project(DVec3::X).unwrap());
    assert_ne!(moved.project(far_away + DVec3::X).unwrap(), DVec2::new(400.0, 300.0));
}
