use std::path::Path;

use fastrand::Rng;
use glam::dvec2;
use orbitlens::camera::{Lens, Projection, Ray};

use super::*;
use crate::model::Progress;

fn vector(random: &mut Rng, size: f64) -> DVec3 {
    (DVec3::new(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0) * size
}

/// Cubes and triangle soups about `center`: turned, mirrored, flattened, in grids and in heaps.
fn random_objects(seed: u64, center: DVec3) -> Objects {
    let mut random = Rng::with_seed(seed);
    let mut text = String::new();
    for number in 0..8 {
        let soup: Vec<DVec3> = (0..90).map(|_| vector(&mut random, 1.0)).collect();
        let soup: Vec<String> = soup.iter().map(DVec3::to_string).collect();
        let shape = match number % 2 {
            0 => "shape = 'cube'".to_owned(),
            _ => format!("vertices = [{}]", soup.join(",")),
        };
        let scale =
            vector(&mut random, 2.0) * if number == 3 { DVec3::X - 1.0 } else { DVec3::ONE };
        let step = vector(&mut random, if number == 4 { 0.0 } else { 2.0 });
        text += &format!(
            "[[object]]\n{shape}\nposition = {}\nrotation = {}\nscale = {scale}\n\
             repeat = {{ count = [3, 1, 3], step = {step} }}\n",
            center + vector(&mut random, 5.0),
            vector(&mut random, 180.0)
        );
    }
    crate::document::parse(&text, "test", Path::new("."), &Progress::default()).unwrap().objects
}

fn random_camera(random: &mut Rng, center: DVec3) -> Camera {
    let camera = Camera::look_at(center + vector(random, 12.0), center + vector(random, 5.0));
    let (camera, near) = (camera.unwrap(), 10_f64.powi(random.i32(-4..=0)));
    let far = random.choice([8.0, 1e3, f64::INFINITY]).unwrap();
    let lens = Lens::perspective(camera.lens().field_of_view(), near, far).unwrap();
    let projection = random.choice([Projection::Orthographic, Projection::Perspective]).unwrap();
    camera.with_lens(lens.with_reversed_z(random.bool())).with_projection(projection)
}

const CENTERS: [DVec3; 2] = [DVec3::ZERO, DVec3::splat(5e7)];

#[test]
fn the_tree_picks_what_brute_force_picks() {
    let mut random = Rng::with_seed(1);
    let mut hits = 0;
    for (seed, center) in (0..6).zip(CENTERS.into_iter().cycle()) {
        let (plain, indexed) = (random_objects(seed, center), random_objects(seed, center));
        indexed.prepare_picking();
        for _ in 0..400 {
            let aim = center + vector(&mut random, 5.0);
            // One ray in four runs along an axis, where a slab test divides by zero.
            let direction = match random.usize(..12) {
                axis @ 0..3 => DVec3::AXES[axis],
                _ => vector(&mut random, 1.0).normalize(),
            };
            let ray = Ray { origin: aim - direction * 10_f64.powi(random.i32(-1..6)), direction };
            assert_eq!(indexed.pick(ray), plain.pick(ray), "{ray:?}");
            hits += usize::from(plain.pick(ray).is_some());
        }
    }
    assert!(hits > 500, "only {hits} rays hit anything");
}

#[test]
fn a_heap_of_identical_objects_can_be_picked() {
    let text = "[[object]]\nrepeat = { count = [20, 20, 20], step = [0, 0, 0] }";
    let objects =
        crate::document::parse(text, "", Path::new("."), &Progress::default()).unwrap().objects;
    objects.prepare_picking();
    let hit = objects.pick(Ray { origin: DVec3::Z, direction: DVec3::NEG_Z }).unwrap();
    assert_eq!((hit.object, hit.point), (7999, DVec3::ZERO));
}

#[test]
fn culling_never_drops_an_object_that_a_pixel_shows() {
    let mut random = Rng::with_seed(2);
    let (mut shown, mut dropped, mut visible) = (0, 0, Vec::new());
    for (seed, center) in (0..6).zip(CENTERS.into_iter().cycle()) {
        let objects = random_objects(seed, center);
        objects.prepare_picking();
        for _ in 0..60 {
            let camera = random_camera(&mut random, center);
            objects.cull(&camera, &mut visible);
            dropped += objects.count() - visible.len();
            let mut seen = std::collections::BTreeSet::new();
            for _ in 0..60 {
                // Mostly on the picture's edge, where a mistake would show.
                let share = (dvec2(random.f64(), random.f64()) * 3.0 - 1.0).saturate();
                let hit = objects.pick_pixel(&camera, share * camera.viewport().size());
                seen.extend(hit.map(|hit| hit.object as u32));
            }
            assert!(seen.iter().all(|object| visible.contains(object)), "{camera:?}");
            assert!((seen.len()..=visible.len()).contains(&objects.count_visible(&camera)));
            shown += seen.len();
        }
    }
    assert!(shown > 500 && dropped > 5000, "{shown} shown and {dropped} dropped");
}

#[test]
fn a_plate_keeps_the_colour_of_its_triangle() {
    let flat = Mesh::new(&[DVec3::ZERO, DVec3::X, DVec3::Y].map(|at| (at, Some([255, 0, 0]))));
    let plate = flat.unwrap().thickened(0.25).unwrap();
    assert_eq!((plate.triangle_count(), plate.bounds().min().z), (8, -0.25));
    assert!(plate.vertices().iter().all(|vertex| vertex.color == [255, 0, 0, 255]));
}
