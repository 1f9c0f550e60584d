//! Properties of random cameras.

use orbitlens::camera::*;
use orbitlens::glam::{DMat4, DVec2, DVec3, Vec4Swizzles, dvec2};
use proptest::prelude::*;

use crate::support::*;

pub fn point(reach: f64) -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-reach..reach).prop_map(DVec3::from)
}

/// Returns a position in the viewport, as fractions of its size.
pub fn fraction() -> impl Strategy<Value = DVec2> {
    prop::array::uniform2(0.01..0.99).prop_map(DVec2::from)
}

fn lens() -> impl Strategy<Value = Lens> {
    let plain = (0..7, 10.0..150.0_f64, 0.05..2.0, 20.0..500.0, point(1.0));
    let plain = plain.prop_map(|(kind, size, near, far, shift)| {
        let bounds = Bounds::from_center_size(shift.truncate(), dvec2(2.0, 1.5 + shift.z));
        let by_bounds =
            |projection| ViewVolume::new(projection, bounds, near, far).map(Lens::from_volume);
        match kind {
            0 => Lens::perspective(fov(size), near, far),
            1 => Lens::perspective(FieldOfView::Horizontal(size.to_radians()), near, far),
            2 => Lens::perspective(fov(size), near, f64::INFINITY),
            3 => by_bounds(Projection::Perspective),
            4 => Lens::orthographic(size / 10.0, near, far),
            5 => Lens::orthographic(size / 10.0, -near, far),
            _ => by_bounds(Projection::Orthographic),
        }
    });
    let tile =
        fraction().prop_map(|at| Tile { full_size: dvec2(3000.0, 2000.0), offset: at * 1000.0 });
    let extras = (any::<bool>(), 0.5..3.0, prop::option::of(-8.0..8.0), prop::option::of(tile));
    (plain, extras).prop_map(|(lens, (reversed_z, zoom, film, tile))| {
        let lens = lens.unwrap().with_reversed_z(reversed_z).with_zoom(zoom).unwrap();
        lens.with_film_offset(film.unwrap_or(0.0)).unwrap().with_tile(tile).unwrap()
    })
}

pub fn any_camera() -> impl Strategy<Value = Camera> {
    let up = prop_oneof![Just(DVec3::Y), Just(DVec3::Z), point(1.0)];
    (point(10.0), point(10.0), up, lens(), fraction()).prop_filter_map(
        "the eye must not be on the target",
        |(eye, target, up, lens, size)| {
            let viewport = Viewport::new(100.0 + 1500.0 * size.x, 100.0 + 1000.0 * size.y).unwrap();
            Some(Camera::new(Pose::look_at(eye, target, up).ok()?, lens).with_viewport(viewport))
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_factors_multiply_to_the_closed_form(camera in any_camera()) {
        for convention in CONVENTIONS {
            let f = camera.volume().factors(convention);
            let product = f.convention * f.flip * f.scale * f.translate * f.squash * f.mirror;
            close(product, camera.clip_from_view(convention));
        }
    }

    #[test]
    fn the_rotation_and_the_eye_are_the_cameras_transform(camera in any_camera()) {
        let transform = DMat4::from_rotation_translation(camera.pose().rotation(), camera.pose().eye());
        close(transform, camera.world_from_view(Convention::WebGpu));
    }

    #[test]
    fn an_interpolated_camera_is_finite_and_close_to_each_end(a in any_camera(), b in any_camera(), t in 0.0..1.0) {
        prop_assert!(a.interpolate(&b, t).clip_from_world(Convention::WebGpu).is_finite());
        for (t, end) in [(1e-9, a), (1.0 - 1e-9, b)] {
            let point = end.unproject(end.viewport().size() / 4.0, end.pose().distance());
            within(a.interpolate(&b, t).project(point).unwrap(), end.project(point).unwrap(), 1e-3);
        }
    }

    #[test]
    fn the_inverses_undo_the_matrices(camera in any_camera()) {
        for convention in CONVENTIONS {
            let there_and_back = camera.world_from_clip(convention) * camera.clip_from_world(convention);
            close(there_and_back, DMat4::IDENTITY);
        }
    }

    #[test]
    fn project_then_unproject_returns_the_point(camera in any_camera(), point in point(20.0)) {
        let depth = camera.pose().depth_of(point);
        match camera.project(point) {
            Some(pixel) => close(camera.unproject(pixel, depth), point),
            None => prop_assert!(depth <= 0.0 && camera.lens().projection() == Projection::Perspective),
        }
    }

    #[test]
    fn a_ray_starts_on_the_near_plane_and_projects_back_to_its_pixel(
        camera in any_camera(), fraction in fraction(), t in 0.0..50.0
    ) {
        let pixel = fraction * camera.viewport().size();
        let ray = camera.ray(pixel);
        close(ray.direction.length(), 1.0);
        close(camera.pose().depth_of(ray.origin), camera.volume().near());
        for convention in CONVENTIONS {
            let trace = camera.trace(ray.at(t).extend(1.0), DMat4::IDENTITY, convention);
            within(trace.screen.unwrap().truncate(), pixel, 1e-7);
        }
    }

    #[test]
    fn near_and_far_land_on_the_ends_of_each_depth_range(camera in any_camera(), fraction in fraction()) {
        let volume = camera.volume();
        for convention in CONVENTIONS {
            let depth = |distance| {
                let point = camera.unproject(fraction * camera.viewport().size(), distance);
                camera.clip_from_world(convention).project_point3(point).z
            };
            let low = if convention == Convention::OpenGl { -1.0 } else { 0.0 };
            let wanted = if volume.reversed_z() { dvec2(1.0, low) } else { dvec2(low, 1.0) };
            close(dvec2(depth(volume.near()), depth(volume.far().min(1e12))), wanted);
        }
    }

    #[test]
    fn the_planes_keep_exactly_what_the_gpu_would_draw(
        camera in any_camera(), at in point(1.0), depth in -2.0..40.0
    ) {
        // Some way past the picture's edges, so that about half are in view.
        let point = camera.unproject((at.truncate() * 0.7 + 0.5) * camera.viewport().size(), depth);
        let clip = camera.clip_from_world(Convention::WebGpu) * point.extend(1.0);
        let drawn = clip.xy().abs().max_element() <= clip.w && (0.0..=clip.w).contains(&clip.z);
        for convention in CONVENTIONS {
            let matrix = camera.clip_from_world(convention);
            let frustum = Frustum::from_matrix(matrix, convention, camera.lens().reversed_z());
            prop_assert_eq!(frustum.contains_point(point), drawn);
            let holds_it = frustum.intersects_sphere(point + at, at.length() * 1.000_001)
                && frustum.intersects_box(Aabb::new(point, point + at * 5.0));
            prop_assert!(holds_it || !drawn);
        }
    }

    #[test]
    fn the_frustums_corners_are_the_pictures(camera in any_camera()) {
        let (volume, size) = (camera.volume(), camera.viewport().size());
        for convention in CONVENTIONS {
            let frustum = Frustum::from_matrix(camera.clip_from_world(convention), convention, volume.reversed_z());
            prop_assert_eq!(frustum.corners().is_some(), volume.far().is_finite());
            for (i, corner) in frustum.corners().into_iter().flatten().enumerate() {
                let pixel = dvec2((i & 1) as f64, 1.0 - (i >> 1 & 1) as f64) * size;
                within(corner, camera.unproject(pixel, [volume.near(), volume.far()][i >> 2]), 1e-6);
            }
        }
    }

    #[test]
    fn a_switch_keeps_the_height_at_the_target_there_and_back(camera in any_camera()) {
        for projection in PROJECTIONS {
            let switched = camera.with_projection(projection);
            close(switched.visible_height(), camera.visible_height());
            close(switched.with_projection(camera.lens().projection()).visible_height(), camera.visible_height());
        }
    }

    #[test]
    fn a_fitted_box_shows_whole_and_tight(camera in any_camera(), a in point(50.0), b in point(50.0)) {
        let scene = Aabb::new(a, b);
        let fitted = camera.with_auto_clip(Some(scene)).fitted_to(scene);
        let ndc = scene.corners().map(|corner| fitted.clip_from_world(Convention::WebGpu).project_point3(corner));
        prop_assert!(scene.corners().iter().all(|corner| fitted.frustum().contains_point(*corner)));
        let widest = ndc.iter().map(|ndc| ndc.truncate().abs().max_element()).fold(0.0, f64::max);
        // A wide lens may have to stay back, so as not to stand inside the box.
        let nearest = scene.corners().map(|corner| fitted.pose().depth_of(corner)).into_iter().fold(f64::MAX, f64::min);
        prop_assert!(widest > 0.94 || nearest < 0.06 * fitted.pose().distance(), "{}", widest);
    }
}
