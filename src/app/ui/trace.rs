//! Choosing the point to trace, and marking it.

use egui::{Color32, Painter, Pos2, Stroke};
use glam::{DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Camera, Convention};

use super::style;
use crate::lesson::step::TracedPoint;
use crate::scene::{Hit, Objects};

/// A click this many pixels from a vertex means the vertex.
const SNAP: f64 = 9.0;

/// The vertex near a click, or else the surface under it. `hit_at` and `pixel_of` are the view's.
pub fn pick(
    objects: &Objects,
    pixel: DVec2,
    hit_at: impl Fn(DVec2) -> Option<Hit>,
    pixel_of: impl Fn(DVec3) -> Option<DVec2>,
) -> Option<TracedPoint> {
    // A click on a corner is as likely to fall just outside the shape as inside it.
    let around = (0..24)
        .map(f64::from)
        .map(|n| pixel + DVec2::from_angle(n * 2.4) * SNAP * (n / 24.0).sqrt());
    let corners = around.filter_map(&hit_at).flat_map(|hit| {
        objects
            .local_corners(&hit)
            .map(|local| TracedPoint { object: Some(hit.object), local: local.extend(1.0) })
    });
    let near = corners.filter_map(|corner| {
        Some((corner, pixel_of(corner.world(objects).truncate())?.distance(pixel)))
    });
    let vertex = near.filter(|(_, gap)| *gap <= SNAP).min_by(|(_, a), (_, b)| a.total_cmp(b));
    vertex.map(|(corner, _)| corner).or_else(|| hit_at(pixel).map(|hit| on_surface(objects, &hit)))
}

/// By weights of the triangle's corners, which works even where the model matrix has no inverse.
fn on_surface(objects: &Objects, hit: &Hit) -> TracedPoint {
    let local = objects.local_corners(hit);
    let [a, b, c] = local
        .map(|corner| objects.world_from_local(hit.object).transform_point3(corner) - hit.point);
    let areas = DVec3::new(b.cross(c).length(), c.cross(a).length(), a.cross(b).length());
    let weights = areas / areas.element_sum();
    let point = local[0] * weights.x + local[1] * weights.y + local[2] * weights.z;
    TracedPoint { object: Some(hit.object), local: point.extend(1.0) }
}

/// Of a point, or of a direction's vanishing point.
pub fn pixel_of(world: DVec4, camera: &Camera) -> Option<DVec2> {
    Some(camera.trace(world, DMat4::IDENTITY, Convention::WebGpu).screen?.truncate())
}

pub fn mark(painter: &Painter, at: Pos2) {
    painter.circle(at, 4.5, style::TRACE, Stroke::new(1.5, Color32::BLACK));
}
