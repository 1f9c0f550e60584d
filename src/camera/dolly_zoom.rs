//! A projection switch, shown as a dolly zoom: a box is a frustum whose eye has gone to infinity.

use glam::{DVec2, FloatExt};

use super::glide::Curve;
use crate::camera::{Camera, Projection};

/// A frustum with this share of the other end's slope passes for a box, and its eye is still near
/// enough for the precision of `f32`.
const FLAT: f64 = 1e-3;
/// The other end's slope counts as at least this, since it may be a box too.
const LEAST_SLOPE: f64 = 1e-6;
/// A box's near plane may be behind its eye. The frustum's stays this share of the distance ahead.
const LEAST_NEAR: f64 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub(super) struct DollyZoom {
    from: Shape,
    /// The visible height at the start over the new camera's. It is 1 unless a limit stepped in.
    excess: f64,
    pub curve: Curve,
}

/// A view volume as the target sees it, in terms that a box and a frustum share.
#[derive(Clone, Copy, Debug)]
struct Shape {
    /// Visible height over distance; 0 for a box.
    slope: f64,
    /// The picture's middle, in visible heights.
    center: DVec2,
    /// The near and far planes, as distances past the target.
    planes: DVec2,
}

impl Shape {
    fn of(camera: &Camera) -> Self {
        let distance = camera.pose.distance;
        let section = camera.section_at(distance);
        let slope = match camera.lens.projection {
            Projection::Orthographic => 0.0,
            Projection::Perspective => section.size.y / distance,
        };
        Self {
            slope,
            center: section.center / section.size.y,
            planes: DVec2::from(camera.clip_planes()) - distance,
        }
    }
}

impl DollyZoom {
    pub fn new(shown: &Camera, switched: &Camera, curve: Curve) -> Self {
        let excess = shown.visible_height() / switched.visible_height();
        Self { from: Shape::of(shown), excess, curve }
    }

    /// The frustum on the way to `camera`, with the same visible height at the target if the limits
    /// allow. The eye goes no further back than `room`.
    pub fn toward(&self, camera: &Camera, room: f64) -> Camera {
        let (from, to, t) = (self.from, Shape::of(camera), self.curve.progress());
        let mut section = camera.section_at(camera.pose.distance).scaled(self.excess.powf(1.0 - t));
        let steepest = from.slope.max(to.slope).max(LEAST_SLOPE);
        let flattest = (steepest * FLAT).max(section.size.y / room);
        let slope = from.slope.max(flattest).lerp(to.slope.max(flattest), t);
        let distance = section.size.y / slope;
        section.center = from.center.lerp(to.center, t) * section.size.y;
        let near = (distance + from.planes.x.lerp(to.planes.x, t)).max(distance * LEAST_NEAR);
        let endless = !(from.planes + to.planes).is_finite();
        let far =
            if endless { f64::INFINITY } else { distance + from.planes.y.lerp(to.planes.y, t) };

        let mut shown = camera.with_lens(camera.lens.with_fixed_planes());
        shown.pose.distance = distance;
        let lens = &mut shown.lens;
        (lens.projection, lens.zoom) = (Projection::Perspective, 1.0);
        lens.set_section(section.scaled(1.0 / distance));
        // Far must stay beyond near, if only by a hair.
        (lens.near, lens.far) = (near, far.max(near * (1.0 + 1e-9)));
        shown
    }
}
