//! Small icons that are placed on the baseline of a line of text, with the size and colour of that
//! text.

use egui::{Pos2, Shape, Stroke, pos2};

use crate::ui::typeset::{Block, Typesetter};

/// The width of an icon including the space after it, as a multiple of the font size.
pub const WIDTH: f32 = 1.3;

pub fn tick(typesetter: &Typesetter<'_>) -> Block {
    let points = [pos2(0.05, -0.4), pos2(0.32, -0.08), pos2(0.85, -0.78)];
    icon(vec![line(&points, typesetter)], typesetter)
}

pub fn cross(typesetter: &Typesetter<'_>) -> Block {
    let falling = line(&[pos2(0.1, -0.7), pos2(0.74, -0.06)], typesetter);
    let rising = line(&[pos2(0.1, -0.06), pos2(0.74, -0.7)], typesetter);
    icon(vec![falling, rising], typesetter)
}

pub fn empty_circle(typesetter: &Typesetter<'_>) -> Block {
    let size = typesetter.size;
    let stroke = Stroke::new(size / 12.0, typesetter.color);
    icon(vec![Shape::circle_stroke(pos2(0.42, -0.36) * size, 0.38 * size, stroke)], typesetter)
}

/// Returns a line through points that are given as multiples of the font size.
fn line(points: &[Pos2], typesetter: &Typesetter<'_>) -> Shape {
    let points = points.iter().map(|point| *point * typesetter.size).collect();
    Shape::line(points, Stroke::new(typesetter.size / 7.0, typesetter.color))
}

fn icon(shapes: Vec<Shape>, typesetter: &Typesetter<'_>) -> Block {
    Block { shapes, ..Block::space(WIDTH * typesetter.size) }
}
