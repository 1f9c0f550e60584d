use fastrand::Rng;
use glam::dvec2;
use orbitlens::camera::{Lens, Projection, Ray};

use super::*;
use crate::document::parse_for_test;

fn vector(random: &mut Rng, size: f64) -> DVec3 {
    (DVec3::new(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0) * size
}

/// Returns cubes and random triangles around `center`. They include rotated, mirrored and flattened
/// objects, grids of copies, and copies that are all in the same place.
fn random_scene(seed: u64, center: DVec3) -> Arc<Scene> {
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
    parse_for_test(&text).scene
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
        let (plain, indexed) = (random_scene(seed, center), random_scene(seed, center));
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
fn a_scene_with_a_moved_object_reuses_the_trees_and_picks_what_brute_force_picks() {
    let mut random = Rng::with_seed(3);
    let mut hits_on_moved_objects = 0;
    for (seed, center) in (0..6).zip(CENTERS.into_iter().cycle()) {
        let original = random_scene(seed, center);
        let first_part = random.usize(..7);
        let object = NamedObject {
            name: String::new(),
            parts: first_part..first_part + 2,
            object_from_local: vec![DAffine3::IDENTITY, DAffine3::from_translation(DVec3::X)],
            placement: Placement::default(),
        };
        let placement = Placement {
            position: center + vector(&mut random, 9.0),
            rotation: vector(&mut random, 180.0),
            ..Placement::default()
        };
        let moved = original.with_object_at(&object, &placement).unwrap();
        let brute_force = Scene::new(moved.meshes.clone(), moved.parts.clone(), moved.background);
        original.prepare_picking();
        assert!(moved.is_picking_prepared() && !brute_force.is_picking_prepared());
        for _ in 0..300 {
            let part = random.choice(original.parts.iter().chain(&moved.parts).collect::<Vec<_>>());
            let direction = vector(&mut random, 1.0).normalize();
            let ray = Ray { origin: part.unwrap().bounds.center() - 30.0 * direction, direction };
            let hit = moved.pick(ray);
            assert_eq!(hit, brute_force.pick(ray), "{ray:?}");
            let part_index = hit.map(|hit| moved.part_index_of(hit.object));
            hits_on_moved_objects +=
                usize::from(part_index.is_some_and(|index| object.parts.contains(&index)));
        }
    }
    assert!(hits_on_moved_objects > 100, "only {hits_on_moved_objects} rays hit a moved object");
}

#[test]
fn many_objects_in_the_same_place_can_be_picked() {
    let text = "[[object]]\nrepeat = { count = [20, 20, 20], step = [0, 0, 0] }";
    let scene = parse_for_test(text).scene;
    scene.prepare_picking();
    let hit = scene.pick(Ray { origin: DVec3::Z, direction: DVec3::NEG_Z }).unwrap();
    assert_eq!((hit.object, hit.point), (7999, DVec3::ZERO));
}

#[test]
fn culling_never_drops_an_object_that_a_pixel_shows() {
    let mut random = Rng::with_seed(2);
    let (mut shown, mut dropped, mut visible) = (0, 0, Vec::new());
    for (seed, center) in (0..6).zip(CENTERS.into_iter().cycle()) {
        let scene = random_scene(seed, center);
        scene.prepare_picking();
        for _ in 0..60 {
            let camera = random_camera(&mut random, center);
            scene.cull(&camera, &mut visible);
            dropped += scene.object_count() - visible.len();
            let mut seen = std::collections::BTreeSet::new();
            for _ in 0..60 {
                // Most pixels are on the edge of the viewport, where a culling error would be visible.
                let fraction = (dvec2(random.f64(), random.f64()) * 3.0 - 1.0).saturate();
                let hit = scene.pick_pixel(&camera, fraction * camera.viewport().size());
                seen.extend(hit.map(|hit| hit.object as u32));
            }
            assert!(seen.iter().all(|object| visible.contains(object)), "{camera:?}");
            assert!((seen.len()..=visible.len()).contains(&scene.count_visible(&camera)));
            shown += seen.len();
        }
    }
    assert!(shown > 500 && dropped > 5000, "{shown} shown and {dropped} dropped");
}

#[test]
fn an_extruded_triangle_keeps_its_colour() {
    let flat = Mesh::new(&[DVec3::ZERO, DVec3::X, DVec3::Y].map(|at| (at, Some([255, 0, 0]))));
    let extruded = flat.unwrap().extruded(0.25).unwrap();
    assert_eq!((extruded.triangle_count(), extruded.bounds().min().z), (8, -0.25));
    assert!(extruded.vertices().iter().all(|vertex| vertex.color == [255, 0, 0, 255]));
}
