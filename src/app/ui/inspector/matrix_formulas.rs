//! The formula and the meaning of each element of P, V and PV, for tooltips.

use orbitlens::camera::{Convention, Handedness, Projection, ViewVolume};

#[derive(Clone, Copy)]
pub enum MatrixKind {
    Projection,
    View,
    Product,
}

/// Returns the line of text that is shown above the matrices.
pub fn convention_summary(convention: Convention) -> String {
    let summary = match convention {
        Convention::OpenGl => "Depth -1 to 1, Y up",
        Convention::Vulkan => "Depth 0 to 1, Y down",
        Convention::Direct3d => "Depth 0 to 1, left-handed view space",
        _ => "Depth 0 to 1, Y up",
    };
    format!("{summary}. Hover over a cell for its formula.")
}

/// Returns the formula of one element, and a sentence about its effect.
pub fn describe(
    kind: MatrixKind,
    row: usize,
    column: usize,
    volume: &ViewVolume,
    convention: Convention,
) -> (String, &'static str) {
    let is_left_handed = convention.handedness() == Handedness::Left;
    match kind {
        MatrixKind::Product => {
            (format!("row {row} of P · column {column} of V"), "V is applied first, and then P.")
        }
        MatrixKind::View => describe_view(row, column, is_left_handed),
        MatrixKind::Projection => {
            let (formula, meaning) = describe_projection(row, column, volume, convention);
            // Vulkan negates the y row, and a left-handed view space negates the z column.
            let flips_y = convention == Convention::Vulkan && row == 1;
            let flips_z = is_left_handed && column == 2;
            (negate_if(flips_y != flips_z, formula), meaning)
        }
    }
}

fn describe_view(row: usize, column: usize, is_left_handed: bool) -> (String, &'static str) {
    let (axis, meaning) = match row {
        0 => ("u", "u = normalise(up × back) is the camera's right direction."),
        1 => ("v", "v = back × u is the camera's up direction."),
        2 => ("back", "back = normalise(eye - target) is the camera's backward direction."),
        _ => {
            let value = if column == 3 { "1" } else { "0" };
            return (value.to_owned(), "V only rotates and translates, so w does not change.");
        }
    };
    // In a left-handed view space, z points forward instead of backward.
    let is_negated = is_left_handed && row == 2;
    match ["x", "y", "z"].get(column) {
        Some(component) => (negate_if(is_negated, &format!("{axis}.{component}")), meaning),
        None => {
            (negate_if(is_negated, &format!("-{axis} · eye")), "Translates the eye to the origin.")
        }
    }
}

fn negate_if(negate: bool, formula: &str) -> String {
    if !negate || formula == "0" {
        return formula.to_owned();
    }
    match formula.strip_prefix('-') {
        Some(positive) => positive.to_owned(),
        None => format!("-{formula}"),
    }
}

/// Describes an element of P for a right-handed view space and a clip space with y up.
fn describe_projection(
    row: usize,
    column: usize,
    volume: &ViewVolume,
    convention: Convention,
) -> (&'static str, &'static str) {
    use Projection::{Orthographic, Perspective};
    const SHEAR: &str = "Shears an off-centre frustum back onto the axis.";
    const DIVIDE: &str = "Copies the distance into w. Dividing by w makes distant objects smaller.";
    const DEPTH: &str =
        "These two elements map near (n) and far (f) to the ends of the depth range.";
    match (volume.projection(), row, column) {
        (Orthographic, 0, 0) => ("2 / (r - l)", "Scales the width, from left to right, to 2."),
        (Orthographic, 1, 1) => ("2 / (t - b)", "Scales the height, from bottom to top, to 2."),
        (Orthographic, 0, 3) => ("-(r + l) / (r - l)", "Translates the volume's centre to x = 0."),
        (Orthographic, 1, 3) => ("-(t + b) / (t - b)", "Translates the volume's centre to y = 0."),
        (Orthographic, 3, 3) => ("1", "w stays 1, so size does not depend on distance."),
        (Perspective, 0, 0) => ("2 n / (r - l)", "When centred, 1 / (aspect · tan(fov y / 2))."),
        (Perspective, 1, 1) => ("2 n / (t - b)", "When centred, 1 / tan(fov y / 2)."),
        (Perspective, 0, 2) => ("(r + l) / (r - l)", SHEAR),
        (Perspective, 1, 2) => ("(t + b) / (t - b)", SHEAR),
        (Perspective, 3, 2) => ("-1", DIVIDE),
        (_, 2, 2 | 3) => (depth_row(volume, convention)[column - 2], DEPTH),
        _ => ("0", "This input has no effect on this output."),
    }
}

/// Returns the formulas of the last two elements in row 2 of P.
fn depth_row(volume: &ViewVolume, convention: Convention) -> [&'static str; 2] {
    // Each table has the formulas for: depth 0 to 1, depth 1 to 0, depth -1 to 1, depth 1 to -1.
    const ORTHOGRAPHIC: [[&str; 2]; 4] = [
        ["-1 / (f - n)", "-n / (f - n)"],
        ["1 / (f - n)", "f / (f - n)"],
        ["-2 / (f - n)", "-(f + n) / (f - n)"],
        ["2 / (f - n)", "(f + n) / (f - n)"],
    ];
    const PERSPECTIVE: [[&str; 2]; 4] = [
        ["-f / (f - n)", "-f n / (f - n)"],
        ["n / (f - n)", "f n / (f - n)"],
        ["-(f + n) / (f - n)", "-2 f n / (f - n)"],
        ["(f + n) / (f - n)", "2 f n / (f - n)"],
    ];
    const INFINITE_PERSPECTIVE: [[&str; 2]; 4] =
        [["-1", "-n"], ["0", "n"], ["-1", "-2 n"], ["1", "2 n"]];

    let [normal, reversed, opengl_normal, opengl_reversed] = match volume.projection() {
        Projection::Orthographic => ORTHOGRAPHIC,
        Projection::Perspective if volume.far().is_infinite() => INFINITE_PERSPECTIVE,
        Projection::Perspective => PERSPECTIVE,
    };
    match (convention, volume.reversed_z()) {
        (Convention::OpenGl, false) => opengl_normal,
        (Convention::OpenGl, true) => opengl_reversed,
        (_, false) => normal,
        (_, true) => reversed,
    }
}
