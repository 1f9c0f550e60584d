//! The formula for panning.

use glam::{DVec2, DVec3};

use super::SurfacePoint;
use super::ground::{Ground, rotate_onto_ground};
use crate::camera::Camera;
use crate::controls::settings::{PanMode, Settings};

/// Returns the camera's translation in world space for a drag of `delta` pixels. The drag starts at
/// the pixel `from`.
///
/// The point `surface` stays under the pointer. If `surface` is `None`, the pan distance is
/// measured on a plane through the target.
pub fn pan_offset(
    camera: &Camera,
    delta: DVec2,
    from: DVec2,
    surface: Option<SurfacePoint>,
    settings: &Settings,
) -> DVec3 {
    let delta = settings.pan_axes.filter(delta);
    let depth = match surface {
        Some(surface)
            if settings.pan == PanMode::Screen && camera.can_project(surface.position) =>
        {
            camera.pose.depth_of(surface.position)
        }
        // When the camera pans parallel to the ground, the depth of the grabbed point changes. Use
        // its depth from the start of the drag. The camera then moves the same distance, whether
        // the drag arrives as one event or as many.
        Some(surface) if surface.depth_ratio > 0.0 => camera.pose.distance * surface.depth_ratio,
        _ => camera.pose.distance,
    };
    let units_per_pixel = camera.section_at(depth).size / camera.viewport.size();
    let distance = delta * units_per_pixel;
    let axes = camera.pose.axes();
    // The camera moves in the opposite direction to the pointer, so x is negated. The y value is
    // not negated, because the y axes are already opposite: pixel y points down, and camera y
    // points up.
    let screen_offset = axes.y_axis * distance.y - axes.x_axis * distance.x;

    let grabbed_plane = match (settings.pan, surface) {
        (PanMode::Screen, _) => return screen_offset * settings.pan_speed,
        (_, Some(surface)) => Ground::through(camera, surface.position),
        (PanMode::Grab, None) => Ground::new(camera),
        (PanMode::Ground, None) => None,
    };
    let offset = match grabbed_plane {
        Some(ground) => {
            let (ground_offset, fraction_beyond) = ground.drag(from, delta);
            ground_offset + rotate_onto_ground(screen_offset * fraction_beyond, &camera.pose)
        }
        None => rotate_onto_ground(screen_offset, &camera.pose),
    };
    offset * settings.pan_speed
}
