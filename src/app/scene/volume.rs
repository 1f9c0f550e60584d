//! Measurements of a camera's view volume, used to describe it and to draw it from outside.

use glam::{DVec3, DVec4};
use orbitlens::camera::{Aabb, Bounds, Camera, Convention, Projection, ViewVolume};

/// Returns the vertical field of view in degrees, including zoom.
///
/// For an orthographic camera, this is the angle that it would have after switching to perspective.
pub fn fov_y(camera: &Camera) -> f64 {
    let camera = camera.with_projection(Projection::Perspective);
    2.0 * (camera.visible_height() / camera.pose().distance() / 2.0).atan().to_degrees()
}

/// Returns the approximate size, in world units, of the region that the camera is looking at.
pub fn view_scale(camera: &Camera) -> f64 {
    camera.pose().distance().max(camera.visible_height() / 2.0)
}

/// Returns the distance from the eye at which a drawing of the view volume ends.
///
/// This is the far plane, unless that is very distant. A drawing that included a distant far plane
/// would make everything else too small to see.
pub fn drawn_far(camera: &Camera) -> f64 {
    let volume = camera.volume();
    let scale = view_scale(camera);
    let start = volume.near().max(0.0);
    if volume.far() <= start + 2.0 * scale {
        volume.far()
    } else {
        // End some way behind the target, so that objects around the target are inside the drawing.
        (1.45 * scale).max(start + 0.5 * scale)
    }
}

/// Returns the corners of the volume's cross-section at distance `depth`, in view space.
///
/// The order is clockwise from the top left. The corners are homogeneous coordinates, so `depth`
/// may be infinite.
pub fn cross_section(volume: &ViewVolume, depth: f64) -> [DVec4; 4] {
    let Bounds { left, right, bottom, top } = volume.bounds_at(1.0);
    let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
    corners.map(|(x, y)| match volume.projection() {
        Projection::Orthographic => DVec4::new(x, y, -depth, 1.0),
        Projection::Perspective => DVec4::new(x, y, -1.0, depth.recip()),
    })
}

/// Returns the corners of [`cross_section`] in world space.
pub fn world_cross_section(camera: &Camera, depth: f64) -> [DVec4; 4] {
    let world_from_view = camera.world_from_view(Convention::WebGpu);
    cross_section(&camera.volume(), depth).map(|corner| world_from_view * corner)
}

/// Returns the height of the lowest corner of a box, measured along the unit vector `up`.
pub fn floor_height(bounds: Aabb, up: DVec3) -> f64 {
    bounds.corners().into_iter().map(|corner| corner.dot(up)).fold(f64::MAX, f64::min)
}
