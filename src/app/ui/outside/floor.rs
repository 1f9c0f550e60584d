//! A rectangular grid in 3D, usually below the scene.

use egui::{Rect, Stroke};
use glam::{DMat4, DVec3, DVec4};

use super::pen::Pen;
use super::plot::multiples;
use crate::text::{AXES, number};
use crate::ui::typeset::{Block, Typesetter};

/// A grid between the corners `min` and `max`. It lies in the plane of the box's two longest sides.
pub struct Floor {
    pub min: DVec3,
    pub max: DVec3,
    /// The distance between neighbouring lines.
    pub spacing: f64,
    /// Transforms the grid into the space that the pen draws in.
    pub transform: DMat4,
}

pub enum FloorStyle<'a> {
    /// Only lines, which labels avoid like any other line.
    Plain(Stroke),
    /// Faint lines, with numbers and axis names along two edges. Labels avoid only the text.
    Numbered(&'a Typesetter<'a>),
}

impl Floor {
    pub fn paint(&self, pen: &Pen, style: &FloorStyle<'_>) {
        let normal = (self.max - self.min).min_position();
        let first = (normal + 1) % 3;
        let second = (normal + 2) % 3;
        self.paint_lines(pen, style, first, second);
        self.paint_lines(pen, style, second, first);
    }

    /// Draws the lines that mark values on `axis`. These lines are parallel to the axis `along`.
    fn paint_lines(&self, pen: &Pen, style: &FloorStyle<'_>, axis: usize, along: usize) {
        for value in multiples(self.spacing, self.min[axis], self.max[axis]) {
            let mut start = self.min;
            start[axis] = value;
            let mut end = start;
            end[along] = self.max[along];
            match style {
                FloorStyle::Plain(stroke) => {
                    pen.line(self.point(start), self.point(end), *stroke, false)
                }
                FloorStyle::Numbered(typesetter) => {
                    if let Some(ends) = pen.clip_line(self.point(start), self.point(end)) {
                        let color =
                            if value == 0.0 { pen.palette.grid_axis } else { pen.palette.grid };
                        pen.painter.line_segment(ends, (1.0, color));
                    }
                    end[along] += 0.25 * self.spacing;
                    self.paint_text(pen, grid_number(typesetter, value), end);
                }
            }
        }
        if let FloorStyle::Numbered(typesetter) = style {
            let mut position = self.min.midpoint(self.max);
            position[along] = self.max[along] + 0.75 * self.spacing;
            self.paint_text(pen, axis_name(typesetter, axis), position);
        }
    }

    /// Draws text at a position near the grid, unless it would be cut off or cover something.
    fn paint_text(&self, pen: &Pen, text: Block, position: DVec3) {
        let Some(center) = pen.project(self.point(position)) else { return };
        let rect = Rect::from_center_size(center, text.size());
        let occupied = &mut pen.labels.borrow_mut().background;
        if pen.rect.contains_rect(rect) && !occupied.iter().any(|area| area.intersects(rect)) {
            text.paint(&pen.painter, rect.min);
            occupied.push(rect.expand(3.0));
        }
    }

    fn point(&self, position: DVec3) -> DVec4 {
        self.transform * position.extend(1.0)
    }
}

/// Typesets the number of a grid line.
pub fn grid_number(typesetter: &Typesetter<'_>, value: f64) -> Block {
    typesetter.text(&number(value, 6).replace('-', "−"))
}

/// Typesets x, y or z, for an `axis` of 0, 1 or 2.
pub fn axis_name(typesetter: &Typesetter<'_>, axis: usize) -> Block {
    let (name, _) = AXES[axis];
    typesetter.scaled(1.25).italic(name)
}
