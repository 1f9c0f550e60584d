//! The mistakes that learners make in a projection matrix, found and mended one after another.

use glam::{DMat3, DMat4, DVec2, DVec4, Vec4Swizzles};
use orbitlens::camera::{Convention, Projection};

use super::{Layout, Shape};
use crate::text;

/// How closely a number that was printed with four decimals can be trusted, relative to its size.
const PRINTED: f64 = 3e-4;

pub struct Findings {
    /// With the warnings so far mended.
    pub matrix: DMat4,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
}

impl Findings {
    pub fn of_layout(matrix: DMat4, by_numbers: Option<Layout>, by_words: Option<Layout>) -> Self {
        let (mut warnings, mut notes) = (Vec::new(), Vec::new());
        let name = |layout: Layout| if layout == Layout::Rows { "rows" } else { "columns" };
        match (by_numbers, by_words) {
            (Some(found), Some(asked)) if found != asked => warnings.push(format!(
                "Rows and columns are swapped: the numbers are listed by {}, but the code round them takes {}. Transpose it.",
                name(found),
                name(asked)
            )),
            (Some(found), None) => notes.push(format!(
                "The numbers are listed by {}. WGSL, GLSL, glam and GLM take columns, and paper has rows; \
                 in the other order, rows and columns are swapped and it needs a transpose.",
                name(found)
            )),
            (None, _) if matrix.is_finite() && matrix != matrix.transpose() => {
                notes.push("The numbers do not show whether they are rows or columns, so the layout is a guess.".to_owned());
            }
            _ => {}
        }
        Self { matrix, warnings, notes }
    }

    pub fn examine(&mut self) {
        if let Some(mended) = undo_transposed_correction(self.matrix) {
            self.warnings.push(
                "The matrix that corrects OpenGL's depth for WebGPU was applied transposed: its 0.5 went into w, \
                 not z, so the picture has the wrong size. It should compute z' = 0.5 z + 0.5 w."
                    .to_owned(),
            );
            self.matrix = mended;
        }
        let Some(mut shape) = Shape::of(self.matrix) else {
            return self.not_a_projection();
        };
        if shape.projection == Projection::Perspective {
            self.degrees_as_radians(&mut shape);
            self.scaled_field_of_view(&mut shape);
            self.zero_near(&mut shape);
        } else if DMat3::from_mat4(self.matrix) == DMat3::IDENTITY {
            return self.notes.push(
                "It only moves, so it is more likely a view or a model matrix than a projection."
                    .to_owned(),
            );
        } else {
            self.notes.push("The handedness is a guess: a box with reversed Z looks like one of the other hand.".to_owned());
        }
        self.flipped_axes(&mut shape);
        self.opengl_depth(&mut shape);
        self.tiny_near(&mut shape);
        self.matrix = shape.matrix();
    }

    fn not_a_projection(&mut self) {
        let (turn, w) = (DMat3::from_mat4(self.matrix), self.matrix.row(3));
        if !self.matrix.is_finite() || (w == DVec4::W && turn.determinant() == 0.0) {
            self.warnings.push(
                "It holds NaN or an infinity, or an axis has collapsed. A guess: a look-at was looking along up, \
                 or had its eye on its target, and normalised a zero vector; choose another up. \
                 In a projection, near = far or an aspect of 0 does the same."
                    .to_owned(),
            );
            // Nothing is left to mend it from.
            self.matrix = DMat4::NAN;
        } else if w == DVec4::W && (turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, 1e-2) {
            self.notes.push(
                "It only turns and moves, so it is a view or a model matrix, not a projection."
                    .to_owned(),
            );
        } else if w == DVec4::W || (w.xyz().length() - 1.0).abs() < 1e-3 {
            self.notes.push("A guess: this is a projection times a view or a model matrix. Paste the projection alone.".to_owned());
        } else {
            self.notes.push(
                "Its zeros are not where a projection has them, by rows or by columns.".to_owned(),
            );
        }
    }

    fn degrees_as_radians(&mut self, shape: &mut Shape) {
        let upside_down = shape.scale.max_element() < 0.0;
        if !upside_down && has_round_angle(shape) {
            return;
        }
        // With nothing else amiss, only the commonest angles are evidence enough.
        let step = if upside_down { 1 } else { 5 };
        let y_scale = |radians: f64| (radians / 2.0).tan().recip();
        let miss = |degrees: &f64| (y_scale(*degrees) / shape.scale.y - 1.0).abs();
        let angles = (step..=150).step_by(step as usize).map(f64::from);
        if let Some(degrees) = angles
            .filter(|degrees| miss(degrees) < PRINTED / 2.0)
            .min_by(|a, b| miss(a).total_cmp(&miss(b)))
        {
            let right = y_scale(degrees.to_radians());
            self.warnings.push(format!(
                "{}a field of view of {degrees} degrees was passed as radians. The y scale is {} and should be {}. \
                 Convert the angle to radians.",
                if upside_down { "The picture is upside down because " } else { "A guess: " },
                number(shape.scale.y),
                number(right)
            ));
            shape.scale *= right / shape.scale.y;
        }
    }

    fn scaled_field_of_view(&mut self, shape: &mut Shape) {
        let (fov_y, aspect) = (shape.fov_y().to_degrees(), shape.aspect());
        let across = fov_y * aspect;
        let common = (across / 5.0 - (across / 5.0).round()).abs() < 0.004
            && (30.0..180.0).contains(&across);
        if common && !has_round_angle(shape) {
            let x_scale = (across.round().to_radians() / 2.0).tan().recip();
            shape.scale *= x_scale / shape.scale.x.abs();
            self.warnings.push(format!(
                "A guess: a horizontal field of view of {}° was divided by the aspect to give fov_y {}°. \
                 The tangents scale with the aspect, not the angles: fov_y should be {}°.",
                across.round(),
                text::number(fov_y, 4),
                text::number(shape.fov_y().to_degrees(), 4)
            ));
        }
    }

    fn zero_near(&mut self, shape: &mut Shape) {
        if shape.b == 0.0 {
            self.warnings.push(format!(
                "near is 0, so every depth is {} and the depth test cannot work. Use a near above 0. \
                 The matrix has lost its far plane; the corrected one guesses near 0.1 and far 1000.",
                number(shape.a)
            ));
            set_planes(shape, 0.1, 1000.0);
        } else if ![Convention::WebGpu, Convention::OpenGl]
            .iter()
            .any(|convention| shape.reading(*convention).valid)
        {
            let near = shape.reading(Convention::WebGpu).near.abs().clamp(1e-9, 1e9);
            self.warnings.push(format!(
                "Under neither convention do near and far both lie in front of the eye. A guess: one was given as \
                 a negative z, or the matrix was printed with too few digits. The corrected one has near {} and no far plane.",
                number(near)
            ));
            set_planes(shape, near, f64::INFINITY);
        }
    }

    fn flipped_axes(&mut self, shape: &mut Shape) {
        let upright = number(shape.scale.y.abs());
        if shape.scale.x < 0.0 {
            self.warnings.push("The x scale is negative, so the picture is mirrored. Check left and right, and the aspect.".to_owned());
        }
        if shape.scale.y < 0.0 {
            self.warnings.push(format!(
                "The y scale is negative. That is right for Vulkan, whose Y points down; in WebGPU, OpenGL \
                 and Direct3D the picture is upside down, and the y scale should be {upright}."
            ));
        } else {
            self.notes.push(format!("In Vulkan, whose Y points down, the picture would be upside down: there the y scale is -{upright}."));
        }
        shape.shift *= shape.scale.signum();
        shape.scale = shape.scale.abs();
    }

    /// People choose round numbers, so the convention with the rounder near plane is the likelier.
    fn opengl_depth(&mut self, shape: &mut Shape) {
        let (opengl, webgpu) =
            (shape.reading(Convention::OpenGl), shape.reading(Convention::WebGpu));
        if !opengl.valid || opengl.reversed_z {
            return;
        }
        let miss = |value: f64, digits: usize| {
            (text::number(value, digits).parse().unwrap_or(value) / value - 1.0).abs()
        };
        let roughness = |value: f64| miss(value, 2);
        let likely = match shape.projection {
            Projection::Perspective => {
                roughness(opengl.near) < PRINTED
                    && roughness(webgpu.near) > 10.0 * roughness(opengl.near) + 1e-6
            }
            Projection::Orthographic => {
                let share = opengl.near / opengl.far;
                let digits =
                    |value: f64| (1..5).find(|digits| miss(value, *digits) < PRINTED).unwrap_or(5);
                let own = if share.abs() < PRINTED { 1 } else { digits(opengl.near) };
                let rounder = share > -PRINTED && own < digits(webgpu.near);
                // Nobody starts a box a hair past half way to its far plane, which is how WebGPU
                // reads an OpenGL box with a small near.
                let just_past_half = (1e-6..0.02).contains(&share) && roughness(webgpu.near) > 1e-6;
                rounder || just_past_half
            }
        };
        let harm = format!(
            "WebGPU, Vulkan and Direct3D clip depth to 0..1, so they cut everything nearer than {}.",
            number(webgpu.near)
        );
        if likely {
            self.warnings.push(format!(
                "A guess, from near {}: this is an OpenGL matrix, with depth -1..1. {harm} Use a 0..1 projection there.",
                number(opengl.near)
            ));
            (shape.a, shape.b) = match shape.projection {
                Projection::Perspective => ((shape.a + 1.0) / 2.0, shape.b / 2.0),
                Projection::Orthographic => (shape.a / 2.0, (shape.b + 1.0) / 2.0),
            };
        } else {
            self.notes.push(format!("The numbers alone cannot tell the depth convention. If this is an OpenGL matrix: {harm}"));
        }
    }

    fn tiny_near(&mut self, shape: &mut Shape) {
        let reading = shape.reading(Convention::WebGpu);
        let (near, far) = (reading.near, reading.far);
        // In `f32` a far plane this many times further is hard to tell from none.
        let starved = if far.is_finite() { far / near > 5e5 } else { near < 2e-3 };
        if shape.projection == Projection::Perspective
            && reading.valid
            && !reading.reversed_z
            && starved
        {
            let (distance, better) =
                if far.is_finite() { (far / 100.0, far / 1e4) } else { (10.0, 0.1) };
            let [distance, better] =
                [distance, better].map(|value| text::number(value, 1).parse().unwrap_or(value));
            let step = |near: f64| text::number(distance * distance / near / f64::from(1 << 24), 1);
            self.warnings.push(format!(
                "near is tiny ({}), so distant surfaces will z-fight: at distance {distance}, a 24-bit depth moves in \
                 steps of {}. Raise near (at {better} the steps are {}), or use reversed Z with a float depth buffer.",
                number(near),
                step(near),
                step(better)
            ));
            set_planes(shape, better, far);
        }
    }
}

/// The WebGPU matrix that was meant, if this one looks like an OpenGL projection times the
/// transposed correction, which gives z' = z / 2 and w' = z / 2 + w.
pub fn undo_transposed_correction(matrix: DMat4) -> Option<DMat4> {
    let [x, y, half_z, mixed] = [0, 1, 2, 3].map(|row| matrix.row(row));
    let w = (mixed - half_z).round();
    let fits =
        (mixed - half_z).abs_diff_eq(w, PRINTED) && w.length() == 1.0 && w.xy() == DVec2::ZERO;
    let meant = DMat4::from_cols(x, y, half_z + w / 2.0, w).transpose();
    (fits && Shape::of(matrix).is_none() && Shape::of(meant).is_some()).then_some(meant)
}

/// Whether the vertical or the horizontal angle is a whole number of degrees, as far as the
/// decimals that were given can tell.
fn has_round_angle(shape: &Shape) -> bool {
    let decimals = |scale: f64| scale.to_string().split_once('.').map_or(0, |(_, part)| part.len());
    let half_step =
        0.5 / 10_f64.powi(decimals(shape.scale.x).max(decimals(shape.scale.y)).max(2) as i32);
    let degrees = |scale: f64| 2.0 * scale.recip().atan().to_degrees();
    shape.scale.abs().to_array().into_iter().any(|scale| {
        let doubt = (degrees(scale) - degrees(scale + half_step)).max(0.01);
        (degrees(scale) - degrees(scale).round()).abs() <= doubt
    })
}

/// Gives a perspective these planes, for WebGPU.
fn set_planes(shape: &mut Shape, near: f64, far: f64) {
    shape.a = 1.0 / (1.0 - near / far);
    shape.b = -near * shape.a;
}

fn number(value: f64) -> String {
    text::number(value, 5)
}
