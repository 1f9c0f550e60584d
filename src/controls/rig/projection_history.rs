//! What the controller remembers of projection switches, so that two of them cancel, and a limit
//! on the zoom means the same size after them.

use super::limiter::{Cause, Limiter};
use crate::camera::{Camera, Lens, Projection};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ProjectionHistory {
    /// The goal before the last switch, and after it.
    last: Option<(Camera, Camera)>,
    /// The height at zoom 1 of the last orthographic goal.
    box_height: Option<f64>,
}

impl ProjectionHistory {
    /// The camera that another switch would go back to.
    pub fn way_back_mut(&mut self) -> Option<&mut Camera> {
        self.last.as_mut().map(|(before, _)| before)
    }

    /// Notes the size of a goal that is about to be replaced, if it is orthographic.
    pub fn note_box(&mut self, goal: &Camera) {
        if goal.lens.projection == Projection::Orthographic {
            self.box_height = Some(box_height(&goal.lens));
        }
    }

    /// The goal in the other projection. If it has not moved since the last switch, this undoes
    /// that one, with what a limit made of it.
    pub fn switch(
        &mut self,
        goal: &Camera,
        projection: Projection,
        limiter: &Limiter<'_>,
    ) -> Camera {
        self.note_box(goal);
        let mut switched = match self.last {
            Some((before, after)) if after.with_auto_clip(goal.auto_clip) == *goal => {
                goal.with_pose(before.pose).with_lens(before.lens)
            }
            _ => self.convert(goal, projection, limiter),
        };
        limiter.clamp(&mut switched, Cause::Host);
        self.last = Some((*goal, switched));
        switched
    }

    /// The same picture in this projection, as far as the limit on its scale allows.
    pub fn convert(
        &self,
        camera: &Camera,
        projection: Projection,
        limiter: &Limiter<'_>,
    ) -> Camera {
        let mut camera = camera.with_projection(projection);
        // A switch changes a box's height and keeps its zoom, but a limit is about the zoom.
        if let Some(height) = self.box_height
            && projection == Projection::Orthographic
            && limiter.limits_zoom()
        {
            let lens = &mut camera.lens;
            let factor = height / box_height(lens);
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

fn box_height(lens: &Lens) -> f64 {
    lens.section.map_or(lens.height, |section| section.size.y)
}
