//! The side view: two similar triangles, and why perspective divides by distance.

use egui::{Align2, Color32, Rect, Ui, pos2, vec2};
use glam::DVec3;
use orbitlens::camera::{Camera, Projection};

use super::style::{self, DISTANCE, HEIGHT, TRACE, VOLUME, label};
use super::{trace, widgets};
use crate::text::number;

/// `point` is in view space. There is room for it to be as far as `furthest` and as high as `highest`.
pub fn show(ui: &Ui, rect: Rect, camera: &Camera, point: DVec3, [furthest, highest]: [f64; 2]) {
    widgets::caption(ui, rect, "From the side, in view space", "");
    let painter = &ui.painter_at(rect);
    style::outline(painter, rect);
    let (near, distance, y) = (camera.volume().near(), -point.z, point.y);
    let flat = camera.lens().projection() == Projection::Orthographic;
    let image = if flat { y } else { near * y / distance };
    let room = Rect::from_min_max(rect.min + vec2(40.0, 30.0), rect.max - vec2(80.0, 62.0));
    let scale = (f64::from(room.width()) / furthest.max(distance).max(near))
        .min(f64::from(room.height()) / highest.max(y).max(image));
    let axis = room.center().y + (room.height() / 2.0).min((scale * highest) as f32 / 2.0);
    let at = |distance: f64, height: f64| {
        pos2(room.left() + (distance * scale) as f32, axis - (height * scale) as f32)
    };
    let (eye, plane_top) = (at(0.0, 0.0), pos2(at(near, 0.0).x, rect.top()));
    let value = |name: &str, value: f64| format!("{name} = {}", number(value, 3));

    for (distance, height, color) in [(distance, y, DISTANCE), (near, image, VOLUME)] {
        let triangle = [eye, at(distance, 0.0), at(distance, height)];
        widgets::fill(painter, &triangle, color.gamma_multiply(0.2));
    }
    painter.line_segment([eye, pos2(rect.right(), axis)], (1.0, style::FAINT));
    painter.line_segment([plane_top, at(near, 0.0)], (1.0, VOLUME.gamma_multiply(0.6)));
    label(painter, plane_top + vec2(5.0, 4.0), Align2::LEFT_TOP, "near plane", VOLUME);
    painter.line_segment([at(0.0, if flat { y } else { 0.0 }), at(distance, y)], (1.3, TRACE));
    painter.line_segment([at(distance, 0.0), at(distance, y)], (3.0, HEIGHT));
    painter.line_segment([at(near, 0.0), at(near, image)], (3.0, TRACE));
    let (beside, above) =
        (at(distance, y / 2.0) + vec2(7.0, 0.0), at(near, image) - vec2(6.0, 4.0));
    label(painter, beside, Align2::LEFT_CENTER, value("y", y), HEIGHT);
    label(painter, above, Align2::RIGHT_BOTTOM, value("y'", image), TRACE);
    for (length, name, color, drop) in [(near, "n", VOLUME, 9.0), (distance, "-z", DISTANCE, 34.0)]
    {
        let [start, end] = [0.0, length].map(|end| at(end, 0.0) + vec2(0.0, drop));
        painter.line_segment([start, end], (3.0, color));
        let below = start.lerp(end, 0.5) + vec2(0.0, 3.0);
        label(painter, below, Align2::CENTER_TOP, value(name, length), color);
    }
    painter.circle_filled(eye, 3.5, Color32::WHITE);
    label(painter, eye - vec2(7.0, 0.0), Align2::RIGHT_CENTER, "eye", Color32::WHITE);
    trace::mark(painter, at(distance, y));
}
