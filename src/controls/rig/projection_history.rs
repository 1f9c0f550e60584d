//! Converts cameras between the two projections, and remembers earlier conversions.
//!
//! The history has two purposes. Two consecutive switches must cancel exactly, even if a limit
//! changed the first one. A zoom limit must allow the same sizes after switching away and back.

use super::limiter::{Cause, Limiter};
use crate::camera::{Camera, Lens, Projection};

#[derive(Clone, Copy, Debug, Default)]
pub struct ProjectionHistory {
    last_switch: Option<Switch>,
    /// The visible height at zoom 1 of the most recent orthographic destination.
    orthographic_height: Option<f64>,
}

/// The destination on either side of a projection switch.
#[derive(Clone, Copy, Debug)]
struct Switch {
    before: Camera,
    after: Camera,
}

impl ProjectionHistory {
    pub fn cameras_mut(&mut self) -> impl Iterator<Item = &mut Camera> {
        self.last_switch.iter_mut().flat_map(|switch| [&mut switch.before, &mut switch.after])
    }

    /// Remembers the height of `camera` at zoom 1, if the camera is orthographic.
    pub fn remember_height(&mut self, camera: &Camera) {
        if camera.lens.projection == Projection::Orthographic {
            self.orthographic_height = Some(unzoomed_height(&camera.lens));
        }
    }

    /// Returns `destination` in the other projection, within the limits.
    ///
    /// If the destination has not changed since the previous switch, that switch is undone.
    pub fn switch(
        &mut self,
        destination: &Camera,
        projection: Projection,
        limiter: &Limiter,
    ) -> Camera {
        self.remember_height(destination);
        let mut switched = match self.last_switch {
            Some(Switch { before, after })
                if after.with_auto_clip(destination.auto_clip).is_identical_to(destination) =>
            {
                destination.with_pose(before.pose).with_lens(before.lens)
            }
            _ => self.convert(destination, projection, limiter),
        };
        limiter.clamp(&mut switched, Cause::Replacement);
        self.last_switch = Some(Switch { before: *destination, after: switched });
        switched
    }

    /// Returns `camera` in the given projection, with the same visible height if the distance or
    /// zoom limit allows that.
    pub fn convert(&self, camera: &Camera, projection: Projection, limiter: &Limiter) -> Camera {
        let mut camera = camera.with_projection(projection);
        // `with_projection` changes the orthographic height and keeps the zoom. A zoom limit needs
        // the opposite, so restore the remembered height and change the zoom instead.
        if let Some(height) = self.orthographic_height
            && projection == Projection::Orthographic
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

fn unzoomed_height(lens: &Lens) -> f64 {
    lens.section.map_or(lens.height, |section| section.size.y)
}
