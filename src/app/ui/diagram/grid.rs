//! Grids, with numbers that give the scale.

use egui::{Align2, Pos2, Rect, Vec2, pos2, vec2};
use glam::{DMat4, DVec3, DVec4};
use orbitlens::camera::Camera;

use crate::lesson::prose::Prose;
use crate::text::{number, round_below};
use crate::ui::outside::pen::Pen;
use crate::ui::style;
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::vector;

/// The room for a flat figure's numbers, on its left and below it.
pub const GUTTER: Vec2 = vec2(38.0, 22.0);
/// The most points from one line to the next. There are at least 0.4 times as many.
const WIDEST: f64 = 110.0;
const NAMES: [&str; 3] = ["x", "y", "z"];

/// Behind all of a flat figure. `setter` may paint in the gutters.
pub fn paper(
    pen: &Pen,
    observer: &Camera,
    display_from_figure: DMat4,
    names: Option<&[Prose; 2]>,
    setter: &Typesetter<'_>,
) {
    let (rect, axes) = (pen.rect, observer.pose().axes());
    let figure_at = |at: Pos2| {
        display_from_figure.inverse().transform_point3(observer.ray(vector(at.to_vec2())).origin)
    };
    let (start, end) = (figure_at(rect.left_bottom()), figure_at(rect.right_top()));
    for (side, way) in [axes.x_axis, axes.y_axis].into_iter().enumerate() {
        let axis = way.abs().max_position();
        let (from, length) = (start[axis], end[axis] - start[axis]);
        let spacing = round_below(WIDEST * f64::from(pen.unit / rect.size()[side]) * length.abs());
        let name = match names {
            // An axis with no name has no meaning.
            Some(names) if names[side].is_empty() => continue,
            Some(names) => typeset::paragraph(&setter.scaled(1.15), &names[side], f32::INFINITY),
            None => setter.scaled(1.25).italic(NAMES[axis]),
        };
        let named = name_axis(name, side, rect, setter);
        for value in multiples(spacing, from, from + length) {
            let share = ((value - from) / length) as f32;
            let (x, y) =
                (rect.left() + share * rect.width(), rect.bottom() - share * rect.height());
            let (ends, away, align) = match side {
                0 => (
                    [pos2(x, rect.bottom()), pos2(x, rect.top())],
                    vec2(0.0, 5.0),
                    Align2::CENTER_TOP,
                ),
                _ => (
                    [pos2(rect.left(), y), pos2(rect.right(), y)],
                    vec2(-5.0, 0.0),
                    Align2::RIGHT_CENTER,
                ),
            };
            pen.painter
                .line_segment(ends, (1.0, if value == 0.0 { style::AXIS } else { style::PAPER }));
            let tick = tick(setter, value);
            let place = align.anchor_size(ends[0] + away * pen.unit, tick.size());
            if !place.intersects(named.expand(4.0)) {
                tick.paint(setter.painter, place.min);
            }
        }
    }
}

/// At the far end of its gutter. Returns where.
fn name_axis(name: Block, side: usize, rect: Rect, setter: &Typesetter<'_>) -> Rect {
    let gutter = 0.4 * setter.size;
    let place = match side {
        0 => Align2::RIGHT_TOP
            .anchor_size(rect.right_bottom() + vec2(0.0, gutter / 2.0), name.size()),
        _ => Rect::from_min_size(
            rect.left_top() - vec2(name.width.min(2.0 * setter.size) + gutter, 0.0),
            name.size(),
        ),
    };
    setter.painter.rect_filled(place, 0.0, style::PANEL);
    name.paint(setter.painter, place.min);
    place
}

/// A rectangle of it in space, between two opposite corners, with numbers along two edges.
pub fn floor(pen: &Pen, corners: [DVec3; 2], through: DMat4, setter: &Typesetter<'_>) {
    let (min, max) = (corners[0].min(corners[1]), corners[0].max(corners[1]));
    let (spacing, flat) =
        (round_below((max - min).max_element() / 4.0), (max - min).min_position());
    let at = |point: DVec3| -> DVec4 { through * point.extend(1.0) };
    for (axis, other) in [((flat + 1) % 3, (flat + 2) % 3), ((flat + 2) % 3, (flat + 1) % 3)] {
        let write = |block: Block, mut point: DVec3, spacings: f64| {
            point[other] = max[other] + spacings * spacing;
            let Some(place) = pen.place_of(at(point)) else { return };
            let rect = Rect::from_center_size(place, block.size());
            let taken = &mut pen.labels.borrow_mut().scenery;
            if pen.rect.contains_rect(rect) && !taken.iter().any(|other| other.intersects(rect)) {
                block.paint(&pen.painter, rect.min);
                taken.push(rect.expand(3.0));
            }
        };
        for value in multiples(spacing, min[axis], max[axis]) {
            let [mut start, mut end] = [min, max];
            (start[axis], end[axis], end[flat]) = (value, value, min[flat]);
            if let Some(ends) = pen.visible(at(start), at(end)) {
                pen.painter.line_segment(
                    ends,
                    (1.0, if value == 0.0 { style::AXIS } else { style::GRID }),
                );
            }
            write(tick(setter, value), end, 0.25);
        }
        write(setter.scaled(1.25).italic(NAMES[axis]), min.midpoint(max), 0.75);
    }
}

fn tick(setter: &Typesetter<'_>, value: f64) -> Block {
    setter.words(&number(value, 6).replace('-', "−"))
}

/// Between two ends, in either order.
pub fn multiples(spacing: f64, a: f64, b: f64) -> impl Iterator<Item = f64> {
    let first = (a.min(b) / spacing - 1e-6).ceil();
    let all = (0..200).map(move |count| (first + f64::from(count)) * spacing);
    all.take_while(move |value| *value <= a.max(b) + spacing * 1e-6)
}
