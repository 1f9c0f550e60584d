use orbitlens::camera::{Bounds, Convention, Projection, ViewVolume};

use super::matrix_formulas::{self, MatrixKind};

/// Evaluates a formula such as `-2 f n / (f - n)`, in which sums appear only inside brackets.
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
fn each_formula_gives_its_element_of_the_projection() {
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
                let (formula, _) = matrix_formulas::describe(
                    MatrixKind::Projection,
                    row,
                    column,
                    &volume,
                    convention,
                );
                let cell = volume.clip_from_view(convention).row(row)[column];
                assert!(
                    (evaluate(&formula, &volume) - cell).abs() < 1e-12,
                    "{formula} is not {cell} in {convention:?} {volume:?}"
                );
            }
        }
    }
}

#[test]
fn a_tiny_near_reduces_depth_precision_and_reversed_floats_restore_it() {
    let gaps = |near: f64, reversed_z: bool| {
        let bounds = Bounds { left: -near, right: near, bottom: -near, top: near };
        let volume = ViewVolume::new(Projection::Perspective, bounds, near, 1000.0).unwrap();
        crate::scene::depth::resolution_at(&volume.with_reversed_z(reversed_z), 10.0)
    };
    for (found, wanted) in [(gaps(1e-4, false).integer, 0.06), (gaps(0.1, false).integer, 0.00006)]
    {
        assert!((found / wanted - 1.0).abs() < 0.01, "{found}");
    }
    assert!(gaps(1e-4, false).float > 0.05 && gaps(1e-4, true).float < 2e-6);
}
