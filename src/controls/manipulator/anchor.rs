//! Finds a gesture's anchor, which is the point of the scene that the gesture grabs.

use glam::{DVec2, DVec3};

use crate::camera::{Ray, is_valid_point};
use crate::controls::action::Drag;
use crate::controls::moves::{Anchor, SurfacePoint};
use crate::controls::rig::Rig;
use crate::controls::settings::Settings;

/// A callback from the application. It takes a ray and returns the point where the ray hits a
/// surface.
pub type Pick<'a> = &'a mut dyn FnMut(Ray) -> Option<DVec3>;

/// Returns whether `Settings::surface_anchor` applies to this kind of drag.
pub fn is_surface_anchored(drag: Drag, settings: &Settings) -> bool {
    // An orbit or a zoom around a surface point also moves the target. So these drags use a surface
    // point only if panning is allowed in every direction.
    settings.surface_anchor && (drag == Drag::Pan || settings.allows_free_pan())
}

/// Returns whether this kind of drag depends on the point under the pointer.
pub fn uses_pointer(drag: Drag, settings: &Settings) -> bool {
    is_surface_anchored(drag, settings)
        || (drag == Drag::Orbit && settings.orbit_about_cursor)
        || (drag == Drag::Zoom && settings.zoom_to_cursor)
}

/// Returns the anchor (the grabbed point) for a drag that starts at `pixel`. Returns `None` if this
/// kind of drag uses the camera's target instead.
pub fn find_anchor(rig: &mut Rig, drag: Drag, pixel: DVec2, pick: Pick<'_>) -> Option<Anchor> {
    if !uses_pointer(drag, rig.settings()) {
        return None;
    }
    let mut surface = pick_surface(rig, pixel, pick);
    if surface.is_none() && is_surface_anchored(drag, rig.settings()) {
        surface = remembered_surface(rig, pixel);
    }
    Some(Anchor { pixel, surface })
}

/// Asks the application for the surface point under `pixel`. The `rig` remembers the depth of that
/// point if `Settings::surface_anchor` is on.
pub fn pick_surface(rig: &mut Rig, pixel: DVec2, pick: Pick<'_>) -> Option<SurfacePoint> {
    // Cast the ray from the camera that the gesture will start from. During smoothing, this is the
    // destination camera (the camera after smoothing has finished). With the displayed camera, the
    // gesture's result would depend on how far the smoothing had progressed.
    let camera = rig.interrupted_destination();
    let position = pick(camera.ray(pixel))?;
    if !is_valid_point(position) || (rig.settings().surface_anchor && !camera.can_project(position))
    {
        return None;
    }
    rig.record_pick(position);
    let depth_ratio = camera.pose.depth_of(position) / camera.pose.distance;
    Some(SurfacePoint { position, depth_ratio, is_picked: true })
}

/// Returns a point under `pixel`. The point is placed at the same depth as the most recently picked
/// surface.
pub fn remembered_surface(rig: &Rig, pixel: DVec2) -> Option<SurfacePoint> {
    let depth_ratio = rig.surface_depth_ratio()?;
    let camera = rig.destination();
    let position = camera.unproject(pixel, camera.pose.distance * depth_ratio);
    is_valid_point(position).then_some(SurfacePoint { position, depth_ratio, is_picked: false })
}
