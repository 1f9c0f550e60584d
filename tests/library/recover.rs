//! Recovering a camera from its matrices.

use orbitlens::camera::*;
use orbitlens::controls::{Action, NamedView};
use orbitlens::glam::{DMat3, DMat4, DVec3, dvec2, dvec3};
use proptest::prelude::*;

use crate::camera_properties::{any_camera, fraction};
use crate::support::*;

type Rounding = fn(f64) -> f64;

/// Exact, through `f32`, and with four decimals; each with its largest error in a cell near 1.
const ROUNDINGS: [(Rounding, f64); 3] = [
    (|cell| cell, 1e-12),
    (|cell| f64::from(cell as f32), 1e-7),
    (|cell| (cell * 1e4).round() / 1e4, 5e-5),
];

fn rounded(matrix: DMat4, round: Rounding) -> DMat4 {
    DMat4::from_cols_array(&matrix.to_cols_array().map(round))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_camera_comes_back_within_its_rounding(camera in any_camera(), at in fraction()) {
        let (pose, volume) = (camera.pose(), camera.volume());
        let (distance, up) = (pose.distance(), pose.up());
        for (convention, (round, step)) in CONVENTIONS.into_iter().flat_map(|c| ROUNDINGS.map(|r| (c, r))) {
            let back = Pose::from_view(rounded(camera.view_from_world(convention), round), convention, distance, up)?;
            within(back.eye(), pose.eye(), 60.0 * step);
            // Near a pole an error in the view direction changes the azimuth by more. Beyond 2e-4 it
            // is corrected as roll.
            let azimuth_error = (step / pose.polar().sin()).min(2e-4);
            prop_assert!(back.axes().abs_diff_eq(pose.axes(), 8.0 * step + 2.0 * azimuth_error));
            let tilted = Pose::from_view(camera.view_from_world(convention), convention, distance, DVec3::ONE)?;
            prop_assert!(tilted.axes().abs_diff_eq(pose.axes(), 2e-4));

            // A cell's error counts in proportion to the smallest cell that matters.
            let p = camera.clip_from_view(convention);
            let is_box = volume.projection() == Projection::Orthographic;
            let least = p.x_axis.x.min(p.y_axis.y.abs()).min(if is_box { p.z_axis.z } else { p.w_axis.z }.abs()).min(1.0);
            for (lens, from) in [
                (Lens::from_projection(rounded(p, round), convention)?, p),
                (Lens::from_inverse_projection(rounded(volume.view_from_clip(convention), round), convention)?, p),
            ] {
                let again = camera.with_lens(lens).clip_from_view(convention);
                within(again, from, 4.0 * step * p.y_axis.y.abs().max(p.x_axis.x).max(4.0).powi(2));
                prop_assert_eq!((lens.projection(), lens.reversed_z()), (volume.projection(), volume.reversed_z()));
            }

            let product = camera.clip_from_world(convention);
            let whole = Camera::from_projection_view(rounded(product, round), convention, distance, up)?;
            let slack = 40.0 * step / least;
            prop_assert!(whole.pose().axes().abs_diff_eq(pose.axes(), slack.max(2e-4)));
            let (pixel, depth) = (at * camera.viewport().size(), volume.near() + 10.0);
            let seen = whole.with_viewport(camera.viewport()).project(camera.unproject(pixel, depth)).unwrap();
            within(seen / camera.viewport().size(), at, 10.0 * slack * p.x_axis.x.max(p.y_axis.y.abs()).max(1.0));
            if !is_box {
                within(whole.pose().eye(), pose.eye(), 10.0 * slack);
                within(whole.volume().near(), volume.near(), 10.0 * slack);
            }
        }
    }

    #[test]
    fn intrinsics_and_extrinsics_give_the_pixel_and_the_camera(camera in any_camera(), at in fraction()) {
        let (pose, volume, pixel) = (camera.pose(), camera.volume(), at * camera.viewport().size());
        let Some(k) = camera.intrinsics() else { return Ok(()) };
        let seen = k * camera.extrinsics().transform_point3(camera.unproject(pixel, 3.0));
        within(seen.truncate() / seen.z, pixel, 1e-8);
        let planes = (volume.near(), volume.far());
        let back = Camera::from_intrinsics(k, camera.extrinsics(), camera.viewport(), planes, pose.distance(), pose.up())?;
        within(&back.with_lens(back.lens().with_reversed_z(volume.reversed_z())), &camera, 1e-8);
    }
}

#[test]
fn a_matrix_of_another_kind_is_refused() {
    let (camera, webgpu) = (turned(70.0, 30.0), Convention::WebGpu);
    let (p, v) = (camera.clip_from_view(webgpu), camera.view_from_world(webgpu));
    for wrong in [v * p, DMat4::NAN, DMat4::ZERO, v.transpose()] {
        assert!(Lens::from_projection(wrong, webgpu).is_err());
        assert!(Lens::from_inverse_projection(wrong, webgpu).is_err());
        assert!(Pose::from_view(wrong, webgpu, 1.0, DVec3::Y).is_err());
        assert!(Camera::from_projection_view(wrong, webgpu, 1.0, DVec3::Y).is_err());
    }
    assert_eq!(Lens::from_projection(p, Convention::Vulkan), Err(CameraError::Mirrored));
    assert_eq!(Pose::from_view(v, Convention::Direct3d, 1.0, DVec3::Y), Err(CameraError::Mirrored));
}

#[test]
fn a_lens_from_k_follows_the_window_when_asked_and_keeps_its_centre() {
    let k = DMat3::from_cols(DVec3::X * 300.0, DVec3::Y * 300.0, dvec3(420.0, 280.0, 1.0));
    let lens = Lens::from_intrinsics(k, dvec2(800.0, 600.0), 0.1, 100.0).unwrap();
    assert_eq!(lens.field_of_view(), fov(90.0));
    let wide = camera().with_viewport(Viewport::new(1600.0, 600.0).unwrap());
    let [fixed, following] =
        [lens, lens.with_viewport_aspect()].map(|lens| wide.with_lens(lens).intrinsics().unwrap());
    close(fixed.x_axis.x, 600.0);
    close(following * DVec3::ONE, dvec3(300.0 + 820.0, 300.0 + 280.0, 1.0));
}

/// A photograph is never quite level.
#[test]
fn a_camera_from_a_rolled_photograph_keeps_the_up_that_it_was_given() {
    let level = Camera::look_at([0.0, 2.0, 10.0], [0.0; 3]).unwrap();
    let extrinsics =
        orbitlens::glam::DMat4::from_rotation_z(5_f64.to_radians()) * level.extrinsics();
    let (viewport, distance) = (Viewport::new(800.0, 600.0).unwrap(), level.pose().distance());
    let camera = Camera::from_intrinsics(
        square_intrinsics(),
        extrinsics,
        viewport,
        (0.1, 100.0),
        distance,
        DVec3::Y,
    );
    let mut controller = sized(camera.unwrap());
    controller.perform(Action::LookFrom(NamedView::Top));
    settle(&mut controller);
    let eye = pose(&controller).eye();
    assert!(eye.abs_diff_eq(DVec3::Y * distance, 1e-6), "the top view's eye is at {eye:.2}");
}

fn square_intrinsics() -> DMat3 {
    DMat3::from_cols(DVec3::X * 300.0, DVec3::Y * 300.0, dvec3(400.0, 300.0, 1.0))
}

/// 2 atan(300 / 300) is 90 degrees, and `Lens::from_projection` says so for the same lens.
#[test]
fn a_lens_from_intrinsics_reports_its_field_of_view() {
    let lens = Lens::from_intrinsics(square_intrinsics(), dvec2(800.0, 600.0), 0.1, 100.0).unwrap();
    let FieldOfView::Vertical(angle) = lens.field_of_view() else { panic!("not vertical") };
    assert_eq!(angle.to_degrees().round(), 90.0);
}

#[test]
fn a_wide_orthographic_product_with_four_decimals_is_accepted() {
    for azimuth in 0..360 {
        let lens = Lens::orthographic(40.0, 0.5, 490.0).unwrap();
        let camera = turned(125.0, azimuth.into()).with_lens(lens);
        let product = rounded(camera.clip_from_world(Convention::WebGpu), ROUNDINGS[2].0);
        let recovered = Camera::from_projection_view(product, Convention::WebGpu, 10.0, DVec3::Y);
        within(recovered.unwrap().pose().axes().z_axis, camera.pose().axes().z_axis, 0.01);
    }
}
