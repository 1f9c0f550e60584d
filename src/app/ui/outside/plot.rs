//! The grid of a 2D plot.

use egui::{Align2, Color32, Painter, Pos2, Rect, Vec2, pos2, vec2};
use glam::DVec2;

/// The maximum number of grid lines in one direction. This bounds the work if the spacing is
/// invalid, for example 0.
const MAX_GRID_LINES: u32 = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum PlotAxis {
    Horizontal,
    Vertical,
}

/// A linear mapping from pairs of values to a rectangle on screen.
#[derive(Clone, Copy)]
pub struct Plot {
    pub rect: Rect,
    /// The values at the bottom left corner of `rect`.
    pub start: DVec2,
    /// The values at the top right corner of `rect`.
    pub end: DVec2,
}

/// The position of one grid line at the edge of a plot, where its number belongs.
pub struct Tick {
    pub value: f64,
    /// A position on the bottom edge for the horizontal axis, or on the left edge for the vertical.
    pub position: Pos2,
    axis: PlotAxis,
}

impl Tick {
    /// Returns the rectangle for a number of the given `size`, at a distance `gap` outside the plot.
    pub fn label_rect(&self, size: Vec2, gap: f32) -> Rect {
        match self.axis {
            PlotAxis::Horizontal => {
                Align2::CENTER_TOP.anchor_size(self.position + vec2(0.0, gap), size)
            }
            PlotAxis::Vertical => {
                Align2::RIGHT_CENTER.anchor_size(self.position - vec2(gap, 0.0), size)
            }
        }
    }
}

impl Plot {
    /// Returns the position on screen of a pair of values.
    pub fn position(&self, values: DVec2) -> Pos2 {
        let fraction = ((values - self.start) / (self.end - self.start)).as_vec2();
        let rect = self.rect;
        pos2(rect.left() + fraction.x * rect.width(), rect.bottom() - fraction.y * rect.height())
    }

    /// Draws a grid line at each multiple of `spacing` along `axis`, and returns their ticks.
    pub fn paint_grid_lines(
        &self,
        painter: &Painter,
        axis: PlotAxis,
        spacing: f64,
        color_at: impl Fn(f64) -> Color32,
    ) -> Vec<Tick> {
        let mut ticks = Vec::new();
        let index = axis as usize;
        for value in multiples(spacing, self.start[index], self.end[index]) {
            let mut values = self.start;
            values[index] = value;
            let position = self.position(values);
            let other_end = match axis {
                PlotAxis::Horizontal => pos2(position.x, self.rect.top()),
                PlotAxis::Vertical => pos2(self.rect.right(), position.y),
            };
            painter.line_segment([position, other_end], (1.0, color_at(value)));
            ticks.push(Tick { value, position, axis });
        }
        ticks
    }
}

/// Returns the multiples of `spacing` between `a` and `b` inclusive, in increasing order.
pub fn multiples(spacing: f64, a: f64, b: f64) -> impl Iterator<Item = f64> {
    // The tolerance keeps a value that a rounding error has put just outside the range.
    let first = (a.min(b) / spacing - 1e-6).ceil();
    let last_value = a.max(b) + spacing * 1e-6;
    (0..MAX_GRID_LINES)
        .map(move |index| (first + f64::from(index)) * spacing)
        .take_while(move |value| *value <= last_value)
}
