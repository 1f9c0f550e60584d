use glam::{DVec3, DVec4, Vec4Swizzles};
use orbitlens::camera::{Bounds, Camera, Convention, Projection, ViewVolume, Viewport};

use super::formulas::{self, Which};
use super::framing::Framing;
use super::morph::{Anchor, Morph};
use super::subject::Subject;
use super::volume::face;
use crate::model::Progress;
use crate::scene::Source;
use crate::scene::lessons::LESSONS;
use crate::scene::step::Drawing;

/// Works out a formula such as `-2 f n / (f - n)`, in which only brackets hold sums.
fn evaluate(formula: &str, volume: &ViewVolume) -> f64 {
    let (Bounds { left: l, right: r, bottom: b, top: t }, n, f) =
        (volume.bounds(), volume.near(), volume.far());
    let names = [
        ("(r - l)", r - l),
        ("(r + l)", r + l),
        ("(t - b)", t - b),
        ("(t + b)", t + b),
        ("(f - n)", f - n),
        ("(f + n)", f + n),
        ("f", f),
        ("n", n),
    ];
    let numbers = names
        .iter()
        .fold(formula.to_owned(), |text, (name, value)| text.replace(name, &value.to_string()));
    let product = |text: &str| text.split(' ').map(|word| word.parse::<f64>().unwrap()).product();
    numbers.split(" / ").map(product).reduce(|above: f64, below| above / below).unwrap()
}

#[test]
fn each_formula_gives_its_cell_of_the_projection() {
    use Convention::*;
    use Projection::*;
    let bounds = Bounds { left: -1.0, right: 2.5, bottom: -0.5, top: 4.0 };
    for (kind, far) in [(Orthographic, 11.0), (Perspective, 11.0), (Perspective, f64::INFINITY)] {
        for (convention, reversed_z) in
            [WebGpu, OpenGl, Vulkan, Direct3d].into_iter().flat_map(|c| [(c, false), (c, true)])
        {
            let volume =
                ViewVolume::new(kind, bounds, 3.0, far).unwrap().with_reversed_z(reversed_z);
            for (row, column) in (0..16).map(|cell| (cell / 4, cell % 4)) {
                let (formula, _) =
                    formulas::of(Which::Projection, row, column, &volume, convention);
                let cell = volume.clip_from_view(convention).row(row)[column];
                assert!(
                    (evaluate(&formula, &volume) - cell).abs() < 1e-12,
                    "{formula} is not {cell} in {convention:?} {volume:?}"
                );
            }
        }
    }
}

/// Every lesson's camera in both projections.
fn cameras() -> impl Iterator<Item = (Camera, Anchor)> {
    (0..LESSONS.len()).flat_map(|index| {
        let scene = Source::Lesson(index).load(&Progress::default()).unwrap();
        let camera = scene.camera.build(scene.objects.bounds, Viewport::default()).unwrap();
        [Projection::Orthographic, Projection::Perspective].map(|projection| {
            let camera = camera.with_projection(projection);
            let drawings = vec![Drawing::Volume, Drawing::Eye];
            let subject = Subject { drawings, ..Subject::default() };
            (camera, Framing::of(&camera, &scene.objects, &subject).anchor)
        })
    })
}

#[test]
fn the_slider_ends_with_the_view_volume_as_a_cube() {
    for (camera, anchor) in cameras() {
        let (morph, volume) = (Morph::new(&camera, &anchor, 3.0), camera.volume());
        let stage_from_view = morph.stage_from_world * camera.world_from_view(Convention::WebGpu);
        let corners = [volume.near(), volume.far()].into_iter().flat_map(|end| face(&volume, end));
        for corner in corners.map(|corner| (stage_from_view * corner).project()) {
            assert!(corner.abs().abs_diff_eq(DVec3::splat(0.525), 1e-6), "{corner} {camera:?}");
        }
    }
}

#[test]
fn the_slider_never_jumps_and_draws_nothing_from_behind_the_eye() {
    for (camera, anchor) in cameras() {
        let pose = camera.pose();
        let on_axis = |depth: f64| (pose.eye() - pose.axes().z_axis * depth).extend(1.0);
        let inside = on_axis(camera.volume().near().max(pose.distance() / 2.0));
        let mut last: Option<DVec3> = None;
        for stage in (0..=600).map(|step| f64::from(step) / 200.0) {
            let morph = Morph::new(&camera, &anchor, stage);
            let drawn = |point: DVec4| morph.horizon.dot(point) >= 0.0;
            let place = (morph.stage_from_world * inside).project();
            let jump = last.replace(place).map_or(0.0, |last| last.distance(place));
            assert!(drawn(inside) && jump < 0.05, "{jump} at {stage}: {camera:?}");
            // Past w = 0, a point would come back from the other side.
            for point in [-1e4, -10.0, -1.0, 0.0].map(on_axis).into_iter().filter(|p| drawn(*p)) {
                let staged = morph.stage_from_world * point;
                assert!(staged.w > 0.0 && staged.xyz().is_finite(), "{stage}: {camera:?}");
            }
        }
    }
}

#[test]
fn a_tiny_near_coarsens_the_depth_and_reversed_floats_cure_it() {
    let gaps = |near: f64, reversed_z: bool| {
        let bounds = Bounds { left: -near, right: near, bottom: -near, top: near };
        let volume = ViewVolume::new(Projection::Perspective, bounds, near, 1000.0).unwrap();
        super::depth::smallest_gaps(&volume.with_reversed_z(reversed_z), 10.0)
    };
    for (found, wanted) in [(gaps(1e-4, false)[0], 0.06), (gaps(0.1, false)[0], 0.00006)] {
        assert!((found / wanted - 1.0).abs() < 0.01, "{found}");
    }
    assert!(gaps(1e-4, false)[1] > 0.05 && gaps(1e-4, true)[1] < 2e-6);
}
