//! The formula for panning.

use glam::{DVec2, DVec3};

use super::ground::{Ground, rotate_onto_ground};
use crate::camera::Camera;
use crate::controls::settings::{PanMode, Settings};

/// Returns the camera's translation in world space for a drag by `delta` pixels that starts at the
/// pixel `from`.
pub fn pan_offset(camera: &Camera, delta: DVec2, from: DVec2, settings: &Settings) -> DVec3 {
    let delta = settings.pan_axes.filter(delta);
    let units_per_pixel = camera.section_at(camera.pose.distance).size / camera.viewport.size();
    let distance = delta * units_per_pixel;
    let axes = camera.pose.axes();
    // The camera moves in the opposite direction to the pointer. Pixel y points down, and the
    // camera's y axis points up, so the two signs cancel in the vertical part.
    let screen_offset = axes.y_axis * distance.y - axes.x_axis * distance.x;

    let offset = match settings.pan {
        PanMode::Screen => screen_offset,
        PanMode::Grab if let Some(ground) = Ground::new(camera) => {
            let (ground_offset, fraction_beyond) = ground.drag(from, delta);
            ground_offset + rotate_onto_ground(screen_offset * fraction_beyond, &camera.pose)
        }
        PanMode::Ground | PanMode::Grab => rotate_onto_ground(screen_offset, &camera.pose),
    };
    offset * settings.pan_speed
}
