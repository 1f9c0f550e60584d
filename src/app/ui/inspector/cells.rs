//! The formula behind each cell of a matrix.

use orbitlens::camera::{Convention, Handedness, Projection, ViewVolume};

#[derive(Clone, Copy)]
pub enum Which {
    Projection,
    View,
    Product,
}

pub fn summary(convention: Convention) -> String {
    let spaces = match convention {
        Convention::OpenGl => "Depth -1 to 1, Y up",
        Convention::Vulkan => "Depth 0 to 1, Y down",
        Convention::Direct3d => "Depth 0 to 1, left-handed view space",
        _ => "Depth 0 to 1, Y up",
    };
    format!("{spaces}. Hover over a cell for its formula.")
}

/// A cell's formula, and what it does.
pub fn of(
    which: Which,
    row: usize,
    column: usize,
    volume: &ViewVolume,
    convention: Convention,
) -> (String, &'static str) {
    let left_handed = convention.handedness() == Handedness::Left;
    match which {
        Which::Product => {
            (format!("row {row} of P · column {column} of V"), "V acts first, then P.")
        }
        Which::View if row == 3 => (
            (if column == 3 { "1" } else { "0" }).to_owned(),
            "A view only turns and moves, so w stays.",
        ),
        Which::View => {
            let (axis, mirrored) = (["u", "v", "n"][row], left_handed && row == 2);
            let meaning = [
                "u = normalise(up × n), the camera's right.",
                "v = n × u, the camera's up.",
                "n = normalise(eye - target), the camera's back.",
            ][row];
            match ["x", "y", "z"].get(column) {
                Some(component) => (signed(&format!("{axis}.{component}"), mirrored), meaning),
                None => {
                    (signed(&format!("{axis} · eye"), !mirrored), "Takes the eye to the origin.")
                }
            }
        }
        Which::Projection => {
            let (formula, meaning) = projection_cell(row, column, volume, convention);
            let flipped =
                (convention == Convention::Vulkan && row == 1) != (left_handed && column == 2);
            (signed(formula, flipped), meaning)
        }
    }
}

fn signed(formula: &str, negate: bool) -> String {
    match formula.strip_prefix('-') {
        _ if !negate || formula == "0" => formula.to_owned(),
        Some(positive) => positive.to_owned(),
        None => format!("-{formula}"),
    }
}

/// For a right-handed view space with Y up.
fn projection_cell(
    row: usize,
    column: usize,
    volume: &ViewVolume,
    convention: Convention,
) -> (&'static str, &'static str) {
    use Projection::{Orthographic, Perspective};
    const SHEAR: &str = "Shears an off-centre frustum back onto the axis.";
    const DIVIDE: &str = "Puts the distance in w. Dividing by it makes far things small.";
    const DEPTH: &str =
        "With its neighbour, takes near (n) and far (f) to the ends of the depth range.";
    match (volume.projection(), row, column) {
        (Orthographic, 0, 0) => ("2 / (r - l)", "Scales the width, from left to right, to 2."),
        (Orthographic, 1, 1) => ("2 / (t - b)", "Scales the height, from bottom to top, to 2."),
        (Orthographic, 0, 3) => ("-(r + l) / (r - l)", "Moves the box's middle to x = 0."),
        (Orthographic, 1, 3) => ("-(t + b) / (t - b)", "Moves the box's middle to y = 0."),
        (Orthographic, 3, 3) => ("1", "w stays 1, so distance changes no size."),
        (Perspective, 0, 0) => ("2 n / (r - l)", "When centred, 1 / (aspect · tan(fov y / 2))."),
        (Perspective, 1, 1) => ("2 n / (t - b)", "When centred, 1 / tan(fov y / 2)."),
        (Perspective, 0, 2) => ("(r + l) / (r - l)", SHEAR),
        (Perspective, 1, 2) => ("(t + b) / (t - b)", SHEAR),
        (Perspective, 3, 2) => ("-1", DIVIDE),
        (_, 2, 2 | 3) => (depth_cells(volume, convention == Convention::OpenGl)[column - 2], DEPTH),
        _ => ("0", "This input has no effect on this output."),
    }
}

fn depth_cells(volume: &ViewVolume, opengl: bool) -> [&'static str; 2] {
    let boxed = volume.projection() == Projection::Orthographic;
    match (boxed, volume.far().is_infinite(), opengl, volume.reversed_z()) {
        (true, _, false, false) => ["-1 / (f - n)", "-n / (f - n)"],
        (true, _, false, true) => ["1 / (f - n)", "f / (f - n)"],
        (true, _, true, false) => ["-2 / (f - n)", "-(f + n) / (f - n)"],
        (true, _, true, true) => ["2 / (f - n)", "(f + n) / (f - n)"],
        (false, false, false, false) => ["-f / (f - n)", "-f n / (f - n)"],
        (false, false, false, true) => ["n / (f - n)", "f n / (f - n)"],
        (false, false, true, false) => ["-(f + n) / (f - n)", "-2 f n / (f - n)"],
        (false, false, true, true) => ["(f + n) / (f - n)", "2 f n / (f - n)"],
        (false, true, false, false) => ["-1", "-n"],
        (false, true, false, true) => ["0", "n"],
        (false, true, true, false) => ["-1", "-2 n"],
        (false, true, true, true) => ["1", "2 n"],
    }
}
