//! One point, followed from its object to its pixel.

use egui::{Color32, Painter, Pos2, RichText, Stroke, Ui};
use glam::{DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::Convention;

use super::style;
use crate::scene::step::Traced;
use crate::scene::{Hit, Objects};
use crate::session::Session;
use crate::text::{Words, cell, excerpt, printable};

/// A click this many pixels from a vertex means the vertex.
const SNAP: f64 = 9.0;

impl Traced {
    /// Its object's model matrix.
    pub fn model(&self, objects: &Objects) -> DMat4 {
        self.object.map_or(DMat4::IDENTITY, |object| objects.get(object).1.into())
    }

    pub fn world(&self, objects: &Objects) -> DVec4 {
        self.model(objects) * self.local
    }
}

/// The vertex near a click, or else the surface under it. `hit_at` and `pixel_of` are the view's.
pub fn pick(
    objects: &Objects,
    pixel: DVec2,
    hit_at: impl Fn(DVec2) -> Option<Hit>,
    pixel_of: impl Fn(DVec3) -> Option<DVec2>,
) -> Option<Traced> {
    // A click on a corner is as likely to fall just outside the shape as inside it.
    let around = (0..24).map(|step| {
        pixel + DVec2::from_angle(f64::from(step) * 2.4) * SNAP * (f64::from(step) / 24.0).sqrt()
    });
    let corners = around.filter_map(&hit_at).flat_map(|hit| {
        objects
            .local_corners(&hit)
            .map(|local| Traced { object: Some(hit.object), local: local.extend(1.0) })
    });
    let near = corners.filter_map(|corner| {
        Some((corner, pixel_of(corner.world(objects).truncate())?.distance(pixel)))
    });
    let vertex = near.filter(|(_, gap)| *gap <= SNAP).min_by(|a, b| a.1.total_cmp(&b.1));
    vertex.map(|(corner, _)| corner).or_else(|| hit_at(pixel).map(|hit| on_surface(objects, &hit)))
}

/// By weights of the triangle's corners, which works even where the model matrix has no inverse.
fn on_surface(objects: &Objects, hit: &Hit) -> Traced {
    let local = objects.local_corners(hit);
    let [a, b, c] =
        local.map(|corner| objects.get(hit.object).1.transform_point3(corner) - hit.point);
    let areas = DVec3::new(b.cross(c).length(), c.cross(a).length(), a.cross(b).length());
    let weights = areas / areas.element_sum();
    Traced {
        object: Some(hit.object),
        local: (local[0] * weights.x + local[1] * weights.y + local[2] * weights.z).extend(1.0),
    }
}

pub fn mark(painter: &Painter, at: Pos2) {
    painter.circle(at, 4.5, style::TRACE, Stroke::new(1.5, Color32::BLACK));
}

pub fn show(ui: &mut Ui, traced: Option<Traced>, session: &Session, convention: Convention) {
    let Some(traced) = traced else {
        ui.weak("Click a vertex or a surface in either view to follow it to its pixel.");
        return;
    };
    let objects = &session.scene().objects;
    let name = traced.object.map_or("the world", |object| &objects.get(object).0.name);
    let trace = session.camera().trace(traced.local, traced.model(objects), convention);
    let line = |values: &[f64], decimals: usize| {
        values.iter().map(|value| format!("{:>8}", cell(*value, decimals))).collect::<String>()
    };
    // Vertices are stored as `f32`, whose last digit is noise here.
    let tidy = |values: glam::DVec4| {
        values
            .map(|value| if value.abs() < 1e-7 * values.truncate().length() { 0.0 } else { value })
            .to_array()
    };
    let none = || "  none: behind the eye".to_owned();
    ui.add(
        egui::Label::new(RichText::new(printable(&excerpt(name))).color(style::TRACE)).truncate(),
    );
    egui::Grid::new("trace")
        .num_columns(2)
        .min_col_width(34.0)
        .min_row_height(14.0)
        .spacing([4.0, 2.0])
        .show(ui, |ui| {
            for (space, values, how) in [
                ("local", line(&tidy(trace.local), 3), "As the model has it"),
                ("world", line(&tidy(trace.world), 3), "model · local"),
                ("view", line(&tidy(trace.view), 3), "V · world"),
                ("clip", line(&tidy(trace.clip), 3), "P · view"),
                (
                    "NDC",
                    trace.ndc.map_or_else(none, |ndc| line(&tidy(ndc.extend(0.0))[..3], 3)),
                    "clip / w",
                ),
                (
                    "pixel",
                    trace.screen.map_or_else(none, |screen| line(&[screen.x, screen.y], 1)),
                    "NDC, stretched over the viewport",
                ),
            ] {
                ui.weak(space).on_hover_text(how);
                ui.add(egui::Label::new(RichText::new(values).monospace()).truncate())
                    .on_hover_text(how);
                ui.end_row();
            }
        });
    match trace.cut_by {
        Some(side) => {
            ui.colored_label(style::WARNING, format!("The {} plane cuts it.", side.word()))
        }
        None => ui.label("It is inside the view volume."),
    };
}
