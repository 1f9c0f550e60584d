//! Converts cameras between the two projections, and remembers earlier conversions.
//!
//! The history is needed when a camera is converted to the other projection and back. First, the
//! original camera must be restored exactly, even if a limit changed the camera in the first
//! conversion. Second, the zoom limit must allow the same range of visible heights as it did before
//! the two conversions.

use glam::DVec3;

use super::limiter::{Cause, Limiter};
use crate::camera::{Camera, Lens, Projection};

#[derive(Clone, Copy, Debug, Default)]
pub struct ProjectionHistory {
    last_switch: Option<Switch>,
    /// The visible height that the most recent orthographic camera would have at zoom 1.
    orthographic_height: Option<f64>,
}

/// The details of a conversion between the projections.
#[derive(Clone, Copy, Debug)]
pub struct Conversion {
    pub projection: Projection,
    /// A point that must stay fixed on screen. If this is `None`, the points at the target's depth
    /// stay fixed instead.
    pub anchor: Option<DVec3>,
    /// Whether the target may move along the line of sight, to the depth of the point `anchor`.
    pub may_move_target: bool,
}

/// The destination camera before and after a switch between the projections.
#[derive(Clone, Copy, Debug)]
struct Switch {
    before: Camera,
    after: Camera,
}

impl ProjectionHistory {
    pub fn cameras_mut(&mut self) -> impl Iterator<Item = &mut Camera> {
        self.last_switch.iter_mut().flat_map(|switch| [&mut switch.before, &mut switch.after])
    }

    /// Returns whether the camera `destination` is unchanged since the previous projection switch.
    pub fn can_undo_switch(&self, destination: &Camera) -> bool {
        self.last_switch.is_some_and(|last| {
            last.after.with_auto_clip(destination.auto_clip).is_identical_to(destination)
        })
    }

    /// Forgets the previous projection switch. The next switch then computes a new camera, instead
    /// of restoring the earlier camera.
    pub fn forget_last_switch(&mut self) {
        self.last_switch = None;
    }

    /// If `camera` is orthographic, stores the height of the area that it shows when its zoom is 1.
    pub fn remember_height(&mut self, camera: &Camera) {
        if camera.lens.projection == Projection::Orthographic {
            self.orthographic_height = Some(unzoomed_height(&camera.lens));
        }
    }

    /// Returns the camera `destination` converted to the other projection, and clamped to the
    /// limits.
    ///
    /// If `destination` has not changed since the previous switch, this function undoes that
    /// switch. The result then uses the pose and the lens that the camera had before that switch.
    pub fn switch(
        &mut self,
        destination: &Camera,
        conversion: Conversion,
        limiter: &Limiter,
    ) -> Camera {
        self.remember_height(destination);
        let mut switched = match self.last_switch {
            Some(last) if self.can_undo_switch(destination) => {
                destination.with_pose(last.before.pose).with_lens(last.before.lens)
            }
            _ => self.convert(destination, conversion, limiter),
        };
        limiter.clamp(&mut switched, Cause::Replacement);
        self.last_switch = Some(Switch { before: *destination, after: switched });
        switched
    }

    /// Returns `camera` converted to the new projection. The scene keeps its size on screen, if the
    /// distance or zoom limit allows that.
    pub fn convert(&self, camera: &Camera, conversion: Conversion, limiter: &Limiter) -> Camera {
        let mut camera = convert_without_limits(camera, conversion);
        // An orthographic lens has a visible height of `height / zoom`. The conversion above chose
        // a new `height`, so that the scene keeps its size on screen. But the zoom limit applies
        // only to `zoom`. With the new `height`, that limit would allow a different range of
        // visible heights.
        //
        // So scale `height` back to its remembered value. Scale `zoom` by the same factor, so that
        // the visible height does not change.
        if let Some(height) = self.orthographic_height
            && conversion.projection == Projection::Orthographic
            && limiter.limits().zoom().is_some()
        {
            let lens = &mut camera.lens;
            let factor = height / unzoomed_height(lens);
            lens.zoom *= factor;
            match &mut lens.section {
                Some(section) => section.size *= factor,
                None => lens.height *= factor,
            }
        }
        limiter.clamp_scale(&mut camera);
        camera
    }
}

/// Converts `camera` so that everything at the depth of `conversion.anchor` looks the same in the
/// new projection.
fn convert_without_limits(camera: &Camera, conversion: Conversion) -> Camera {
    let projection = conversion.projection;
    let Some(anchor) = conversion.anchor else { return camera.with_projection(projection) };

    // `with_projection` keeps the image unchanged only for points at the target's depth. So first
    // move the target to the depth of the anchor point.
    let mut on_anchor = *camera;
    let depth = camera.pose.depth_of(anchor);
    if let Some(pose) = camera.pose.with_target_at_depth(depth) {
        on_anchor.pose = pose;
    } else if camera.lens.projection == Projection::Orthographic {
        // The anchor point is behind the eye. Moving only the target to that depth would put the
        // target behind the eye too. So move both along the line of sight, which does not change an
        // orthographic image.
        on_anchor.pose.target += camera.pose.axes().z_axis * (camera.pose.distance - depth);
    }

    let mut converted = on_anchor.with_projection(projection);
    match projection {
        // The target was moved only to compute the size of the orthographic view. Move the target
        // back by restoring the original pose. This does not affect the eye, because the eye was
        // not moved.
        Projection::Orthographic => converted.pose = camera.pose,
        // The target is now at the depth of the anchor point, which is on the surface that the user
        // is looking at. Leave the target there. The distance limits and the automatic clip planes
        // are then based on the distance to that surface.
        Projection::Perspective if conversion.may_move_target => {}
        Projection::Perspective => {
            let target_depth = converted.pose.depth_of(camera.pose.target);
            let pose = converted.pose.with_target_at_depth(target_depth);
            converted.pose = pose.unwrap_or(converted.pose);
        }
    }
    converted
}

fn unzoomed_height(lens: &Lens) -> f64 {
    lens.section.map_or(lens.height, |section| section.size.y)
}
