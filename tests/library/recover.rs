//! From matrices back to a camera.

use orbitlens::camera::*;
use orbitlens::glam::{DMat3, DMat4, DVec3, dvec2, dvec3};
use proptest::prelude::*;

use crate::random_cameras::{any_camera, share};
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
    fn any_camera_comes_back_within_its_rounding(camera in any_camera(), at in share()) {
        let (pose, volume) = (camera.pose(), camera.volume());
        let (distance, up) = (pose.distance(), pose.up());
        for (convention, (round, step)) in CONVENTIONS.into_iter().flat_map(|c| ROUNDINGS.map(|r| (c, r))) {
            let back = Pose::from_view(rounded(camera.view_from_world(convention), round), convention, distance, up)?;
            within(back.eye(), pose.eye(), 60.0 * step);
            prop_assert!(back.axes().abs_diff_eq(pose.axes(), 8.0 * step));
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
    fn intrinsics_and_extrinsics_give_the_pixel_and_the_camera(camera in any_camera(), at in share()) {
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
