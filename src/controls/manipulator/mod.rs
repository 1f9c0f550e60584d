//! Converts gestures, which are measured in pixels, into moves of the camera.
//!
//! The manipulator asks the application which point of the scene is under the pointer. That point
//! is the gesture's *anchor*. Until the gesture ends, an orbit or a zoom keeps the anchor fixed on
//! screen, and a pan keeps it under the pointer.

mod anchor;
mod anchored_moves;

use glam::{DVec2, DVec3};

use super::action::Drag;
use super::input::{DragStep, Fling};
use super::moves::{Anchor, CameraMove, pan_offset};
use super::rig::Rig;
use crate::camera::{Camera, Pose};
pub(super) use anchor::Pick;
use anchor::{find_anchor, is_surface_anchored, pick_surface, remembered_surface, uses_pointer};
use anchored_moves::{apply_step, apply_two_fingers, pinch, twist};

#[derive(Clone, Debug, Default)]
pub(super) struct Manipulator {
    /// The point that the current mouse drag or touch gesture has grabbed.
    drag_anchor: Option<Anchor>,
    scroll_anchor: Option<ScrollAnchor>,
    partial_pinch: Option<PartialPinch>,
}

/// The anchor (the grabbed point) of the previous scroll event. The next event of the same scroll
/// can reuse this anchor.
#[derive(Clone, Copy, Debug)]
struct ScrollAnchor {
    drag: Drag,
    anchor: Anchor,
    /// The pose of the destination camera (the camera after smoothing has finished), recorded after
    /// the previous scroll event.
    pose: Pose,
}

/// The movement of one finger of a pinch, before the other finger has reported its movement.
///
/// Operating systems report each finger's movement in a separate event. Suppose that both fingers
/// move in the same direction. One event then zooms in slightly, and the other event zooms out. The
/// two zooms should cancel each other. But if a zoom limit blocks one of them, an unwanted zoom
/// remains.
///
/// To avoid this, the manipulator undoes the first event when the second event arrives. It then
/// applies both events as one move.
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
        apply_step(rig, step, self.drag_anchor.as_ref());
    }

    /// Continues the current drag with inertia.
    pub fn fling(&self, rig: &mut Rig, fling: Fling) {
        let direction = fling.velocity.normalize_or_zero();
        let surface = self.drag_anchor.and_then(|anchor| anchor.surface);
        let move_per_pixel = match fling.drag {
            Drag::Orbit => {
                let pivot = surface.map(|surface| surface.position);
                CameraMove::Orbit { delta: direction, pivot }
            }
            Drag::Pan => {
                let average_over = |pixels: f64| {
                    let delta = direction * pixels;
                    let from = fling.position - delta;
                    pan_offset(rig.destination(), delta, from, surface, rig.settings()) / pixels
                };
                // In a drag toward the horizon, each pixel of pointer movement moves the camera
                // further than the previous pixel did. The last pixel may move the camera very far.
                // If inertia continued at that rate, the camera would jump. So limit the distance
                // per pixel to its average over the whole drag.
                let max_length = average_over(fling.length.max(1.0)).length();
                CameraMove::Translate(average_over(1.0).clamp_length_max(max_length))
            }
            Drag::Zoom => return,
        };
        rig.start_inertia(move_per_pixel, fling.velocity.length());
    }

    /// Applies one event of a scroll.
    ///
    /// If the scroll orbits or pans, all its events use the same anchor (the grabbed surface
    /// point). A new anchor is picked if something else moves the camera between two events.
    ///
    /// If the scroll zooms, each event picks a new anchor, because the camera may pass through a
    /// surface.
    pub fn scroll(
        &mut self,
        rig: &mut Rig,
        drag: Drag,
        pixel: DVec2,
        step: Option<DragStep>,
        is_continuation: bool,
        pick: Pick<'_>,
    ) {
        rig.interrupt();
        let anchor = match self.scroll_anchor {
            Some(held)
                if is_continuation && held.drag == drag && held.pose == rig.destination().pose =>
            {
                Some(held.anchor)
            }
            _ => find_anchor(rig, drag, pixel, pick),
        };
        if let Some(step) = step {
            apply_step(rig, step, anchor.as_ref());
        }
        self.scroll_anchor = match anchor {
            Some(anchor) if anchor.surface.is_some() && drag != Drag::Zoom => {
                Some(ScrollAnchor { drag, anchor, pose: rig.destination().pose })
            }
            _ => None,
        };
    }

    /// Applies an orbit, pan or zoom step that comes from a key or from the application.
    ///
    /// Such a step has no pointer position, so it normally uses the target as its centre. If
    /// `Settings::surface_anchor` is on, the step uses another point. That point is in the middle
    /// of the viewport, at the depth of the last picked surface.
    pub fn step_without_pointer(rig: &mut Rig, drag: Drag, step: DragStep) {
        rig.interrupt();
        let pixel = rig.destination().viewport.center();
        let anchor = match remembered_surface(rig, pixel) {
            Some(surface) if is_surface_anchored(drag, rig.settings()) => {
                Some(Anchor { pixel, surface: Some(surface) })
            }
            _ => None,
        };
        apply_step(rig, step, anchor.as_ref());
    }

    /// Picks the surface under `pixel`, if `Settings::surface_anchor` is on and no surface depth is
    /// known yet.
    pub fn ensure_surface_depth(rig: &mut Rig, pixel: DVec2, pick: Pick<'_>) {
        if rig.settings().surface_anchor && rig.surface_depth_ratio().is_none() {
            pick_surface(rig, pixel, pick);
        }
    }

    pub fn trackpad_pinch(rig: &mut Rig, scale: f64, pixel: DVec2, pick: Pick<'_>) {
        rig.interrupt();
        let anchor = find_anchor(rig, Drag::Zoom, pixel, pick);
        pinch(rig, scale, anchor.as_ref());
    }

    /// Applies a twist (a rotation of two fingers) on a trackpad.
    ///
    /// Users often twist and pinch at the same time, so both gestures should have the same centre.
    /// If pinching is set to zoom toward the pointer, the twist also rotates around the pointer.
    pub fn trackpad_twist(rig: &mut Rig, angle: f64, pixel: DVec2, pick: Pick<'_>) {
        rig.interrupt();
        let anchor = if rig.settings().surface_anchor {
            find_anchor(rig, Drag::Orbit, pixel, pick)
        } else {
            uses_pointer(Drag::Zoom, rig.settings()).then_some(Anchor { pixel, surface: None })
        };
        twist(rig, angle, anchor.as_ref());
    }

    /// Starts an animation that moves the target to the surface point under `pixel`. Returns
    /// `false` if there is no surface under `pixel`.
    pub fn double_click(rig: &mut Rig, pixel: DVec2, pick: Pick<'_>) -> bool {
        let Some(surface) = pick_surface(rig, pixel, pick) else { return false };
        rig.center_on(surface.position);
        true
    }

    /// Restarts the touch gesture after a finger was added or lifted. If exactly one finger is now
    /// touching, `single` contains the kind of drag that this finger performs, and the finger's
    /// position.
    pub fn restart_fingers(
        &mut self,
        rig: &mut Rig,
        single: Option<(Drag, DVec2)>,
        pick: Pick<'_>,
    ) {
        self.partial_pinch = None;
        self.drag_anchor = match single {
            Some((drag, pixel)) if rig.settings().surface_anchor => {
                find_anchor(rig, drag, pixel, pick)
            }
            _ => None,
        };
    }

    /// Moves the camera during a two-finger gesture. Each call reports the new position of only one
    /// finger. [`PartialPinch`] explains how two such calls are combined.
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
            apply_two_fingers(rig, partial.from, to, &partial.anchor, twists);
            return;
        }
        rig.interrupt();
        let pixel = from[0].midpoint(from[1]);
        // If `surface_anchor` is on, the gesture keeps the same anchor until a finger is added or
        // lifted. If it is off, the anchor is needed only for zooming, and each event picks a new
        // anchor.
        if !rig.settings().surface_anchor {
            self.drag_anchor = find_anchor(rig, Drag::Zoom, pixel, pick);
        } else if self.drag_anchor.is_none() {
            self.drag_anchor = find_anchor(rig, Drag::Pan, pixel, pick);
        }
        let anchor = Anchor { pixel, surface: self.drag_anchor.and_then(|held| held.surface) };
        let destination_before = *rig.destination();
        apply_two_fingers(rig, from, to, &anchor, twists);
        self.partial_pinch = Some(PartialPinch {
            moved_finger,
            from,
            anchor,
            destination_before,
            destination_after: *rig.destination(),
        });
    }

    /// Moves the current drag's anchor (the grabbed point) by `offset`. Call this after the
    /// application has moved the camera by the same `offset`.
    pub fn translate(&mut self, offset: DVec3) {
        if let Some(Anchor { surface: Some(surface), .. }) = &mut self.drag_anchor {
            surface.position += offset;
        }
    }
}
