//! Converts gestures, which are measured in pixels, into moves of the camera.
//!
//! The manipulator asks the application which point of the scene is under the pointer, and holds
//! that *anchor* until the gesture ends.

use glam::{DVec2, DVec3};

use super::action::Drag;
use super::input::{DragStep, Fling};
use super::moves::{Anchor, CameraMove, pan_offset, zoom_factor};
use super::rig::Rig;
use crate::camera::{Camera, MAX_LENGTH, Pose, Ray};

/// Two fingers that are closer than this many pixels give no reliable scale or angle.
const MIN_FINGER_GAP_PIXELS: f64 = 1.0;

/// The application's function that returns the surface point that a ray hits.
pub(super) type Pick<'a> = &'a mut dyn FnMut(Ray) -> Option<DVec3>;

#[derive(Clone, Debug, Default)]
pub(super) struct Manipulator {
    /// The anchor of the current mouse or one-finger drag.
    drag_anchor: Option<Anchor>,
    /// The pivot of the current scroll, and the pose in which the previous event left the camera.
    scroll_pivot: Option<(DVec3, Pose)>,
    partial_pinch: Option<PartialPinch>,
}

/// The movement of one finger of a pinch, before the other finger has reported its movement.
///
/// Systems report two fingers one at a time. When both move in the same direction, each event
/// alone is a small zoom, and near a limit those two zooms would not cancel. When the second event
/// arrives, the first is therefore undone, and both are applied as one move.
#[derive(Clone, Copy, Debug)]
struct PartialPinch {
    /// The index of the finger that moved, which is 0 or 1.
    moved_finger: usize,
    /// The positions of both fingers before the movement.
    from: [DVec2; 2],
    anchor: Anchor,
    destination_before: Camera,
    destination_after: Camera,
}

impl Manipulator {
    pub fn start_drag(&mut self, rig: &mut Rig, drag: Drag, pixel: DVec2, pick: Pick<'_>) {
        rig.interrupt();
        self.drag_anchor = find_anchor(rig, drag, pixel, pick);
    }

    #[inline]
    pub fn drag(&self, rig: &mut Rig, step: DragStep) {
        apply_step(rig, step, self.drag_anchor);
    }

    /// Continues the current drag with inertia.
    pub fn fling(&self, rig: &mut Rig, fling: Fling) {
        let direction = fling.velocity.normalize_or_zero();
        let move_per_pixel = match fling.drag {
            Drag::Orbit => {
                let pivot = self.drag_anchor.and_then(|anchor| anchor.point);
                CameraMove::Orbit { delta: direction, pivot }
            }
            Drag::Pan => {
                let average_over = |pixels: f64| {
                    let delta = direction * pixels;
                    let from = fling.position - delta;
                    pan_offset(rig.destination(), delta, from, rig.settings()) / pixels
                };
                // In a drag toward the horizon, the last pixel moves the camera furthest. The
                // speed is limited to the average of the whole drag.
                let max_length = average_over(fling.length.max(1.0)).length();
                CameraMove::Translate(average_over(1.0).clamp_length_max(max_length))
            }
            Drag::Zoom => return,
        };
        rig.start_inertia(move_per_pixel, fling.velocity.length());
    }

    /// Applies one event of a scroll.
    ///
    /// An orbit keeps its pivot for the whole scroll, unless something else has moved the camera.
    pub fn scroll(
        &mut self,
        rig: &mut Rig,
        drag: Drag,
        pixel: DVec2,
        step: Option<DragStep>,
        is_continuation: bool,
        pick: Pick<'_>,
    ) {
        let held = match self.scroll_pivot {
            Some((pivot, pose)) if is_continuation && pose == rig.destination().pose => Some(pivot),
            _ => None,
        };
        rig.interrupt();
        let anchor = find_anchor(rig, drag, pixel, &mut |ray| held.or_else(|| pick(ray)));
        if let Some(step) = step {
            apply_step(rig, step, anchor);
        }
        self.scroll_pivot = match anchor {
            Some(Anchor { point: Some(pivot), .. }) if drag == Drag::Orbit => {
                Some((pivot, rig.destination().pose))
            }
            _ => None,
        };
    }

    pub fn trackpad_pinch(&mut self, rig: &mut Rig, scale: f64, pixel: DVec2, pick: Pick<'_>) {
        rig.interrupt();
        let anchor = find_anchor(rig, Drag::Zoom, pixel, pick);
        pinch_zoom(rig, scale, anchor);
    }

    pub fn trackpad_twist(&mut self, rig: &mut Rig, angle: f64, pixel: DVec2) {
        let pixel = rig.settings().zoom_to_cursor.then_some(pixel);
        twist(rig, angle, pixel);
    }

    /// Animates the target to the surface point under `pixel`, if there is one.
    pub fn double_click(&mut self, rig: &mut Rig, pixel: DVec2, pick: Pick<'_>) {
        if let Some(point) = pick_surface(rig, pixel, pick) {
            rig.center_on(point);
        }
    }

    /// Forgets the state of the previous set of fingers.
    pub fn reset_fingers(&mut self) {
        self.drag_anchor = None;
        self.partial_pinch = None;
    }

    /// Applies the movement of one of two fingers. See [`PartialPinch`].
    pub fn move_two_fingers(
        &mut self,
        rig: &mut Rig,
        moved_finger: usize,
        from: [DVec2; 2],
        to: [DVec2; 2],
        twists: bool,
        pick: Pick<'_>,
    ) {
        if let Some(partial) = self.partial_pinch.take()
            && partial.moved_finger != moved_finger
            && partial.destination_after.is_identical_to(rig.destination())
        {
            rig.restore_destination(partial.destination_before);
            apply_two_fingers(rig, partial.from, to, partial.anchor, twists);
            return;
        }
        rig.interrupt();
        let pixel = from[0].midpoint(from[1]);
        let anchor =
            find_anchor(rig, Drag::Zoom, pixel, pick).unwrap_or(Anchor { pixel, point: None });
        let destination_before = *rig.destination();
        apply_two_fingers(rig, from, to, anchor, twists);
        self.partial_pinch = Some(PartialPinch {
            moved_finger,
            from,
            anchor,
            destination_before,
            destination_after: *rig.destination(),
        });
    }

    /// Moves the drag's anchor, after the application has moved the camera by `offset`.
    pub fn translate(&mut self, offset: DVec3) {
        if let Some(Anchor { point: Some(point), .. }) = &mut self.drag_anchor {
            *point += offset;
        }
    }
}

/// Returns the anchor for a drag that starts at `pixel`, or `None` if the drag uses the target.
fn find_anchor(rig: &Rig, drag: Drag, pixel: DVec2, pick: Pick<'_>) -> Option<Anchor> {
    let uses_pointer = match drag {
        Drag::Orbit => rig.settings().orbit_about_cursor,
        Drag::Pan => false,
        Drag::Zoom => rig.settings().zoom_to_cursor,
    };
    uses_pointer.then(|| Anchor { pixel, point: pick_surface(rig, pixel, pick) })
}

/// Returns the surface point under `pixel`.
///
/// The ray comes from the destination and not from the displayed camera, so that smoothing does not
/// affect where the camera ends.
fn pick_surface(rig: &Rig, pixel: DVec2, pick: Pick<'_>) -> Option<DVec3> {
    let point = pick(rig.destination().ray(pixel))?;
    point.abs().cmple(DVec3::splat(MAX_LENGTH)).all().then_some(point)
}

#[inline(always)]
fn apply_step(rig: &mut Rig, step: DragStep, anchor: Option<Anchor>) {
    let camera_move = match step {
        DragStep::Orbit { delta } => {
            CameraMove::Orbit { delta, pivot: anchor.and_then(|anchor| anchor.point) }
        }
        DragStep::Pan { delta, from } => CameraMove::Pan { delta, from },
        DragStep::Zoom { notches } => {
            CameraMove::Zoom { factor: zoom_factor(notches, rig.settings()), anchor }
        }
    };
    rig.apply(camera_move);
}

/// Zooms and twists around the old midpoint of two fingers, and then pans it to the new midpoint.
fn apply_two_fingers(
    rig: &mut Rig,
    from: [DVec2; 2],
    to: [DVec2; 2],
    anchor: Anchor,
    twists: bool,
) {
    let old_span = from[1] - from[0];
    let new_span = to[1] - to[0];
    if old_span.length().min(new_span.length()) >= MIN_FINGER_GAP_PIXELS {
        pinch_zoom(rig, new_span.length() / old_span.length(), Some(anchor));
        if twists {
            // Pixel y points down, so this angle is positive for an anticlockwise twist.
            let angle = new_span.perp_dot(old_span).atan2(new_span.dot(old_span));
            twist(rig, angle, Some(anchor.pixel));
        }
    }
    let delta = to[0].midpoint(to[1]) - anchor.pixel;
    rig.apply(CameraMove::Pan { delta, from: anchor.pixel });
}

/// Magnifies the view by `scale`, unless zooming is locked. The zoom speed is not applied, because
/// the scene must stay under the fingers.
fn pinch_zoom(rig: &mut Rig, scale: f64, anchor: Option<Anchor>) {
    if rig.settings().allows_drag(Drag::Zoom) {
        rig.apply(CameraMove::Zoom { factor: scale.recip().min(MAX_LENGTH), anchor });
    }
}

/// Rotates the scene by `angle` radians, unless the azimuth is locked. The rotation speed is not
/// applied, because the scene must stay under the fingers.
fn twist(rig: &mut Rig, angle: f64, pixel: Option<DVec2>) {
    if rig.settings().allows_twist(angle) {
        // Rotating around any other point than the target also pans.
        let pixel = if rig.settings().allows_free_pan() { pixel } else { None };
        rig.apply(CameraMove::Twist { angle, pixel });
    }
}
