//! The side view: two similar triangles, and why perspective divides by distance.

use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, Ui, pos2, vec2};
use glam::DVec3;
use orbitlens::camera::{Camera, Projection};

use super::{style, trace, widgets};
use crate::text::number;

/// `point` is in view space. `reach` is the furthest distance and the greatest height to make room for.
pub fn show(ui: &Ui, rect: Rect, camera: &Camera, point: DVec3, reach: [f64; 2]) {
    widgets::caption(ui, rect, "From the side, in view space", "");
    let painter = ui.painter_at(rect);
    style::outline(&painter, rect);
    let (near, distance, y) = (camera.volume().near(), -point.z, point.y);
    let flat = camera.lens().projection() == Projection::Orthographic;
    let image = if flat { y } else { near * y / distance };
    let room = Rect::from_min_max(rect.min + vec2(40.0, 30.0), rect.max - vec2(80.0, 62.0));
    let scale = (f64::from(room.width()) / reach[0].max(distance).max(near))
        .min(f64::from(room.height()) / reach[1].max(y).max(image));
    let axis = room.center().y + (room.height() / 2.0).min((scale * reach[1]) as f32 / 2.0);
    let at = |distance: f64, height: f64| {
        pos2(room.left() + (distance * scale) as f32, axis - (height * scale) as f32)
    };
    let label = |place: Pos2, side: Align2, text: String, color: Color32| {
        painter.text(place, side, text, FontId::proportional(14.0), color);
    };
    let line = |ends: [Pos2; 2], width: f32, color: Color32| {
        painter.line_segment(ends, Stroke::new(width, color))
    };

    let source = at(0.0, if flat { y } else { 0.0 });
    for (distance, height, color) in [(distance, y, style::DISTANCE), (near, image, style::VOLUME)]
    {
        let mut mesh = egui::Mesh::default();
        [at(0.0, 0.0), at(distance, 0.0), at(distance, height)]
            .into_iter()
            .for_each(|corner| mesh.colored_vertex(corner, color.gamma_multiply(0.2)));
        mesh.add_triangle(0, 1, 2);
        painter.add(mesh);
    }
    line([at(0.0, 0.0), pos2(rect.right(), axis)], 1.0, style::FAINT);
    line(
        [pos2(at(near, 0.0).x, rect.top()), at(near, 0.0)],
        1.0,
        style::VOLUME.gamma_multiply(0.6),
    );
    label(
        pos2(at(near, 0.0).x + 5.0, rect.top() + 4.0),
        Align2::LEFT_TOP,
        "near plane".to_owned(),
        style::VOLUME,
    );
    line([source, at(distance, y)], 1.3, style::TRACE);
    line([at(distance, 0.0), at(distance, y)], 3.0, style::HEIGHT);
    line([at(near, 0.0), at(near, image)], 3.0, style::TRACE);
    label(
        at(distance, y / 2.0) + vec2(7.0, 0.0),
        Align2::LEFT_CENTER,
        format!("y = {}", number(y, 3)),
        style::HEIGHT,
    );
    label(
        at(near, image) - vec2(6.0, 4.0),
        Align2::RIGHT_BOTTOM,
        format!("y' = {}", number(image, 3)),
        style::TRACE,
    );
    for (length, name, color, drop) in
        [(near, "n", style::VOLUME, 9.0), (distance, "-z", style::DISTANCE, 34.0)]
    {
        let ends = [0.0, length].map(|end| at(end, 0.0) + vec2(0.0, drop));
        line(ends, 3.0, color);
        label(
            ends[0].lerp(ends[1], 0.5) + vec2(0.0, 3.0),
            Align2::CENTER_TOP,
            format!("{name} = {}", number(length, 3)),
            color,
        );
    }
    painter.circle_filled(at(0.0, 0.0), 3.5, Color32::WHITE);
    label(at(0.0, 0.0) - vec2(7.0, 0.0), Align2::RIGHT_CENTER, "eye".to_owned(), Color32::WHITE);
    trace::mark(&painter, at(distance, y));
}
