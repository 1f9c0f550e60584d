//! What lies under the pointer: the point to orbit about, to zoom to, or to make the target.

use glam::{DVec2, DVec3};

use super::Drag;
use super::controller::{Controller, Pick};
use super::gesture::Grab;
use super::zoom::Focus;
use crate::camera::MAX_LENGTH;

impl Controller {
    pub(super) fn grab(&mut self, drag: Option<Drag>, position: DVec2, pick: Pick<'_>) -> Grab {
        let mut grab = Grab::new(drag, position);
        if drag.is_some() {
            self.interrupt();
        }
        match drag {
            Some(Drag::Orbit) if self.settings.orbit_about_cursor => {
                grab.pivot = self.surface_at(position, pick);
            }
            Some(Drag::Zoom) => grab.focus = self.focus(position, pick),
            _ => {}
        }
        grab
    }

    /// Slides the camera until the clicked point is the target. The eye keeps its depth from it.
    pub(super) fn recenter(&mut self, pixel: DVec2, pick: Pick<'_>) {
        if let Some(point) = self.surface_at(pixel, pick) {
            let pose = self.motion.goal.pose;
            let mut camera = self.motion.goal;
            camera.pose = pose.with_distance(pose.depth_of(point)).unwrap_or(pose);
            camera.pose.target = point;
            self.start_animation(camera);
        }
    }

    pub(super) fn focus(&mut self, pixel: DVec2, pick: Pick<'_>) -> Option<Focus> {
        if !self.settings.zoom_to_cursor {
            return None;
        }
        self.interrupt();
        Some(Focus { pixel, surface: self.surface_at(pixel, pick) })
    }

    /// Picks through the goal, so that smoothing cannot change where the camera ends.
    fn surface_at(&self, pixel: DVec2, pick: Pick<'_>) -> Option<DVec3> {
        pick(self.motion.goal.ray(pixel))
            .filter(|point| point.abs().cmple(DVec3::splat(MAX_LENGTH)).all())
    }
}
