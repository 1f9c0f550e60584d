//! Applies camera moves that use an anchor, which is the point of the scene that a gesture grabs.

use glam::DVec2;

use super::anchor::{is_surface_anchored, uses_pointer};
use crate::camera::MAX_LENGTH;
use crate::controls::action::Drag;
use crate::controls::input::DragStep;
use crate::controls::moves::{Anchor, CameraMove, ground_point, zoom_factor};
use crate::controls::rig::Rig;

/// The minimum distance between two fingers, in pixels. If the fingers are closer, the pinch scale
/// and the twist angle cannot be measured reliably.
const MIN_FINGER_GAP_PIXELS: f64 = 1.0;

/// Applies one step of a drag.
#[inline(always)]
pub fn apply_step(rig: &mut Rig, step: DragStep, anchor: Option<&Anchor>) {
    match step {
        DragStep::Orbit { delta } => {
            // An orbit does not change the anchor's depth. So, unlike `pan` and `zoom`, this branch
            // does not need to update the surface depth that `rig` remembers.
            rig.apply(CameraMove::Orbit { delta, pivot: anchor.and_then(Anchor::position) });
        }
        DragStep::Pan { delta, from } => pan(rig, delta, from, anchor),
        DragStep::Zoom { notches } => zoom(rig, zoom_factor(notches, rig.settings()), anchor),
    }
}

/// Applies a movement of two fingers. First zooms and rotates around the old midpoint between the
/// fingers. Then pans, so that the scene moves from the old midpoint to the new midpoint.
pub fn apply_two_fingers(
    rig: &mut Rig,
    from: [DVec2; 2],
    to: [DVec2; 2],
    anchor: &Anchor,
    twists: bool,
) {
    let old_span = from[1] - from[0];
    let new_span = to[1] - to[0];
    if old_span.length().min(new_span.length()) >= MIN_FINGER_GAP_PIXELS {
        let surface = if uses_pointer(Drag::Zoom, rig.settings()) { anchor.surface } else { None };
        pinch(rig, new_span.length() / old_span.length(), Some(&Anchor { surface, ..*anchor }));
        if twists {
            // The angle must be positive for an anticlockwise twist on screen. The usual formula
            // has `old_span.perp_dot(new_span)`. Here the two vectors are swapped, because the y
            // axis points down in pixel coordinates.
            let angle = new_span.perp_dot(old_span).atan2(new_span.dot(old_span));
            twist(rig, angle, Some(anchor));
        }
    }
    let delta = to[0].midpoint(to[1]) - anchor.pixel;
    let pan_anchor = is_surface_anchored(Drag::Pan, rig.settings()).then_some(anchor);
    pan(rig, delta, anchor.pixel, pan_anchor);
}

/// Magnifies the view by `scale`, unless zooming is locked. The zoom speed is not applied, because
/// the scene must stay under the fingers.
pub fn pinch(rig: &mut Rig, scale: f64, anchor: Option<&Anchor>) {
    if rig.settings().allows_drag(Drag::Zoom) {
        zoom(rig, scale.recip().min(MAX_LENGTH), anchor);
    }
}

/// Rotates the scene by `angle` radians, unless the azimuth is locked. The rotation speed is not
/// applied, because the scene must stay under the fingers.
pub fn twist(rig: &mut Rig, angle: f64, anchor: Option<&Anchor>) {
    let settings = rig.settings();
    if !settings.allows_twist(angle) {
        return;
    }
    let pivot = match anchor {
        // A rotation around the anchor also moves the target. So use the anchor only if panning is
        // allowed in every direction.
        Some(anchor) if settings.allows_free_pan() => match anchor.position() {
            Some(position) if settings.surface_anchor => Some(position),
            _ => ground_point(rig.destination(), anchor.pixel),
        },
        _ => None,
    };
    rig.apply(CameraMove::Twist { angle, pivot });
}

fn pan(rig: &mut Rig, delta: DVec2, from: DVec2, anchor: Option<&Anchor>) {
    let surface = anchor.and_then(|anchor| anchor.surface);
    rig.apply(CameraMove::Pan { delta, from, surface });
    // A pan over the ground changes the depth of the grabbed point, so remember the new depth.
    //
    // Skip this if the user grabbed empty space. In that case, the grabbed point was itself placed
    // at the remembered depth. A pan toward the point reduces its depth. If that depth were
    // remembered, the next pan would grab a nearer point, and would be slower.
    if let Some(surface) = surface
        && surface.is_picked
    {
        rig.remember_surface(surface.position);
    }
}

fn zoom(rig: &mut Rig, factor: f64, anchor: Option<&Anchor>) {
    rig.apply(CameraMove::Zoom { factor, anchor: anchor.copied() });
    if let Some(position) = anchor.and_then(Anchor::position) {
        rig.remember_surface(position);
    }
}
