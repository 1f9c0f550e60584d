//! Selects the traced point with a click, and draws its marker.

use egui::{Color32, Painter, Pos2, Stroke};
use glam::{DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Camera, Convention};

use super::style;
use crate::lesson::TracedPoint;
use crate::scene::{Hit, Scene};

/// A click selects a vertex if it is within this many pixels of the vertex.
const SNAP_RADIUS: f64 = 9.0;
/// The number of rays that are cast around a click to find nearby vertices.
const SNAP_RAYS: u32 = 24;
/// The angle between successive rays, in radians. This is about the golden angle, which spreads the
/// rays evenly over a disc.
const SPIRAL_ANGLE: f64 = 2.4;

/// A click in a view of the scene.
pub struct Click {
    /// The point that was clicked, or `None` for a click on the background.
    pub traced: Option<TracedPoint>,
}

/// Returns the vertex near `pixel`, or else the point of the surface at `pixel`.
///
/// `hit_at` casts a ray through a pixel of the view, and `project` maps a world point to a pixel.
pub fn pick(
    scene: &Scene,
    pixel: DVec2,
    hit_at: impl Fn(DVec2) -> Option<Hit>,
    project: impl Fn(DVec3) -> Option<DVec2>,
) -> Option<TracedPoint> {
    let mut nearest: Option<(TracedPoint, f64)> = None;
    // A click on a vertex often lands just outside the triangle, so cast rays all around it.
    for index in (0..SNAP_RAYS).map(f64::from) {
        let radius = SNAP_RADIUS * (index / f64::from(SNAP_RAYS)).sqrt();
        let Some(hit) = hit_at(pixel + DVec2::from_angle(index * SPIRAL_ANGLE) * radius) else {
            continue;
        };
        for local in scene.local_vertices(&hit) {
            let vertex = TracedPoint { object: Some(hit.object), local: local.extend(1.0) };
            let Some(projected) = project(vertex.world(scene).truncate()) else { continue };
            let distance = projected.distance(pixel);
            if distance <= SNAP_RADIUS && nearest.is_none_or(|(_, best)| distance < best) {
                nearest = Some((vertex, distance));
            }
        }
    }
    match nearest {
        Some((vertex, _)) => Some(vertex),
        None => hit_at(pixel).map(|hit| surface_point(scene, &hit)),
    }
}

/// Converts a hit to its object's local space.
///
/// This uses barycentric coordinates, because the model matrix may have no inverse.
fn surface_point(scene: &Scene, hit: &Hit) -> TracedPoint {
    let local = scene.local_vertices(hit);
    let world_from_local = scene.world_from_local(hit.object);
    let [a, b, c] = local.map(|vertex| world_from_local.transform_point3(vertex) - hit.point);
    let areas = DVec3::new(b.cross(c).length(), c.cross(a).length(), a.cross(b).length());
    let weights = areas / areas.element_sum();
    let point = local[0] * weights.x + local[1] * weights.y + local[2] * weights.z;
    TracedPoint { object: Some(hit.object), local: point.extend(1.0) }
}

/// Returns the pixel of a world point, or the vanishing point of a direction (w = 0).
pub fn pixel_of(world: DVec4, camera: &Camera) -> Option<DVec2> {
    Some(camera.trace(world, DMat4::IDENTITY, Convention::WebGpu).screen?.truncate())
}

pub fn paint_marker(painter: &Painter, position: Pos2) {
    painter.circle(position, 4.5, style::TRACE, Stroke::new(1.5, Color32::BLACK));
}
