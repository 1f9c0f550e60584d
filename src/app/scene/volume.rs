//! How much of a camera's view volume is drawn, its corners, and the floor under it.

use glam::{DVec3, DVec4};
use orbitlens::camera::{Aabb, Bounds, Camera, Convention, Projection, ViewVolume};

/// The size of what the camera is looking at.
pub fn span(camera: &Camera) -> f64 {
    camera.pose().distance().max(camera.visible_height() / 2.0)
}

/// A distant far plane is not drawn in the world, or all else would shrink to a dot.
pub fn shown_far(camera: &Camera) -> f64 {
    let (volume, span) = (camera.volume(), span(camera));
    let start = volume.near().max(0.0);
    if volume.far() <= start + 2.0 * span {
        volume.far()
    } else {
        // Far enough behind the target that what stands round it is still inside.
        (1.45 * span).max(start + 0.5 * span)
    }
}

/// The volume's four corners at a depth, in view space, going round. They are homogeneous, so the
/// depth may be infinite.
pub fn face(volume: &ViewVolume, depth: f64) -> [DVec4; 4] {
    let Bounds { left, right, bottom, top } = volume.bounds_at(1.0);
    let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
    corners.map(|(x, y)| match volume.projection() {
        Projection::Orthographic => DVec4::new(x, y, -depth, 1.0),
        Projection::Perspective => DVec4::new(x, y, -1.0, depth.recip()),
    })
}

pub fn world_face(camera: &Camera, depth: f64) -> [DVec4; 4] {
    face(&camera.volume(), depth).map(|corner| camera.world_from_view(Convention::WebGpu) * corner)
}

/// The height of a box's lowest corner.
pub fn floor(bounds: Aabb, up: DVec3) -> f64 {
    bounds.corners().into_iter().map(|corner| corner.dot(up)).fold(f64::MAX, f64::min)
}
