//! The grid behind a flat figure, with numbers and axis names in the margins.

use egui::{Align2, Pos2, Rect, Vec2, vec2};
use glam::{DMat4, DVec2};
use orbitlens::camera::Camera;

use crate::lesson::prose::Prose;
use crate::text::round_below;
use crate::ui::outside::{Pen, Plot, PlotAxis, axis_name, grid_number};
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::to_dvec2;

/// The size of the margins for the numbers, on the left of a flat figure and below it.
pub const MARGIN: Vec2 = vec2(38.0, 22.0);
/// The maximum distance between grid lines on screen, in points.
const MAX_LINE_DISTANCE: f64 = 110.0;

/// Draws the grid. `names` replaces the default names (x, y or z) of the two axes.
pub fn paint(
    pen: &Pen,
    observer: &Camera,
    display_from_figure: DMat4,
    names: Option<&[Prose; 2]>,
    typesetter: &Typesetter<'_>,
) {
    // Find the coordinate axes of the figure that point right and up on screen.
    let view_axes = observer.pose().axes();
    let figure_axes = [view_axes.x_axis, view_axes.y_axis].map(|axis| axis.abs().max_position());
    let figure_from_display = display_from_figure.inverse();
    let values_at = |position: Pos2| {
        let point =
            figure_from_display.transform_point3(observer.ray(to_dvec2(position.to_vec2())).origin);
        DVec2::from(figure_axes.map(|axis| point[axis]))
    };
    let rect = pen.rect;
    let plot =
        Plot { rect, start: values_at(rect.left_bottom()), end: values_at(rect.right_top()) };

    for axis in [PlotAxis::Horizontal, PlotAxis::Vertical] {
        let index = axis as usize;
        let name = match names {
            // An empty name means that positions along this axis have no meaning.
            Some(names) if names[index].is_empty() => continue,
            Some(names) => {
                typeset::paragraph(&typesetter.scaled(1.15), &names[index], f32::INFINITY)
            }
            None => axis_name(typesetter, figure_axes[index]),
        };
        let name_rect = paint_axis_name(name, axis, rect, typesetter);

        let visible_length = (plot.end[index] - plot.start[index]).abs();
        let max_fraction = MAX_LINE_DISTANCE * f64::from(pen.scale / rect.size()[index]);
        let spacing = round_below(max_fraction * visible_length);
        let color_at =
            |value| if value == 0.0 { pen.palette.grid_axis } else { pen.palette.flat_grid };
        for tick in plot.paint_grid_lines(&pen.painter, axis, spacing, color_at) {
            let number = grid_number(typesetter, tick.value);
            let number_rect = tick.label_rect(number.size(), 5.0 * pen.scale);
            if !number_rect.intersects(name_rect.expand(4.0)) {
                number.paint(typesetter.painter, number_rect.min);
            }
        }
    }
}

/// Draws the name of an axis at the end of its margin, and returns the area that it covers.
fn paint_axis_name(name: Block, axis: PlotAxis, figure: Rect, typesetter: &Typesetter<'_>) -> Rect {
    let gap = 0.4 * typesetter.size;
    let rect = match axis {
        PlotAxis::Horizontal => {
            Align2::RIGHT_TOP.anchor_size(figure.right_bottom() + vec2(0.0, gap / 2.0), name.size())
        }
        PlotAxis::Vertical if name.width <= 2.0 * typesetter.size => {
            Align2::RIGHT_TOP.anchor_size(figure.left_top() - vec2(gap, 0.0), name.size())
        }
        // A name that is wider than the margin goes inside the figure, clear of its border.
        PlotAxis::Vertical => Rect::from_min_size(figure.left_top() + vec2(gap, gap), name.size()),
    };
    typesetter.painter.rect_filled(rect, 0.0, typesetter.palette.background);
    name.paint(typesetter.painter, rect.min);
    rect
}
