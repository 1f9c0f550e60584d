//! Where a point lands, and what cuts it off. A wrong lens has no view volume, so the planes are
//! taken from its matrix, as a GPU takes them.

use glam::{DMat4, DVec3, DVec4, Vec4Swizzles};
use orbitlens::camera::{Side, Trace, Viewport};

use super::rig::Rig;
use crate::report::PointReport;

/// A point that is outside a plane by less than this share of its distance is on it, for an `f32`.
const ON_A_PLANE: f64 = 1e-6;

/// How far ahead of the eye it is, along the line of sight.
pub fn depth_of(rig: &Rig, point: DVec3) -> f64 {
    rig.view().transform_point3(point).z * rig.ahead()
}

pub fn is_ahead(rig: &Rig, point: DVec3) -> bool {
    depth_of(rig, point) > 0.0
}

/// Whether it is lost behind the eye. A box may reach there.
pub fn is_behind(rig: &Rig, point: DVec3) -> bool {
    !rig.is_box() && !is_ahead(rig, point)
}

/// Each plane of the picture that the rig has, in view space, with the inside positive.
fn planes(rig: &Rig) -> Vec<(Side, DVec4)> {
    let Some(matrix) = rig.clip_from_view() else { return Vec::new() };
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
    let depth = rig.terms().into_iter().flat_map(|lens| {
        let (at_near, at_far) = rig.depth_convention().depth_ends(lens.reversed_z());
        let toward_far = (at_far - at_near).signum();
        [(Side::Near, (z - at_near * w) * toward_far), (Side::Far, (at_far * w - z) * toward_far)]
    });
    let up = y * rig.top();
    let sides =
        [(Side::Left, w + x), (Side::Right, w - x), (Side::Bottom, w + up), (Side::Top, w - up)];
    depth.chain(sides).collect()
}

/// The planes that the point is outside of.
pub fn outside(rig: &Rig, point: DVec3) -> Vec<(Side, DVec4)> {
    let in_view = rig.view() * point.extend(1.0);
    let mut planes = planes(rig);
    planes.retain(|(_, plane)| {
        plane.dot(in_view) < -ON_A_PLANE * in_view.z.abs() * plane.xyz().length()
    });
    planes
}

pub fn cut_by(rig: &Rig, point: DVec3) -> Option<Side> {
    if is_behind(rig, point) {
        return Some(Side::Near);
    }
    outside(rig, point).first().map(|(side, _)| *side)
}

/// With no lens, all that is ahead of the eye counts.
pub fn is_visible(rig: &Rig, point: DVec3) -> bool {
    cut_by(rig, point).is_none()
}

/// A point's way to its pixel. What the rig lacks comes out as NaN, which JSON shows as null.
pub fn trace(rig: &Rig, point: DVec3) -> PointReport {
    let matrices = [DMat4::IDENTITY, rig.view(), rig.clip_from_view().unwrap_or(DMat4::NAN)];
    let viewport = rig.size.and_then(|size| Viewport::new(size.x, size.y).ok());
    let mut trace =
        Trace::through(point.extend(1.0), matrices, viewport.unwrap_or_default(), rig.convention());
    (trace.screen, trace.cut_by) = (viewport.and(trace.screen), cut_by(rig, point));
    if let Some(k) = rig.k() {
        // K needs no size to give a pixel.
        let pixel = k * rig.opencv_axes().transform_vector3(trace.view.xyz());
        trace.screen = is_ahead(rig, point).then(|| pixel / pixel.z);
    }
    PointReport { visible: trace.cut_by.is_none(), ..trace.into() }
}

/// For a camera that could not be read.
pub fn untraced(point: DVec3) -> PointReport {
    PointReport {
        world: point.into(),
        view: [f64::NAN; 3],
        clip: [f64::NAN; 4],
        ndc: None,
        pixel: None,
        visible: false,
        cut_by: None,
    }
}
