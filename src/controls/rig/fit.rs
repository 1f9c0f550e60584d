//! A fit within the limits, which is made again if the viewport turns out to have another shape.

use super::limiter::{Cause, Limiter};
use crate::camera::{Aabb, Camera, DEFAULT_PLANE_RATIO, Projection, Viewport};

/// A smaller scene is a point, and says nothing about where the near plane should be.
const SMALLEST_SCENE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub from: Camera,
    scene: Aabb,
    /// The share of the viewport that the box is to fill.
    fill: f64,
    pub result: Camera,
}

impl Fit {
    pub fn new(from: Camera, scene: Aabb, fill: f64, limiter: &Limiter<'_>) -> Self {
        let mut camera = from;
        // A near plane that is further off than the scene is large would cut it at the first zoom.
        let size = scene.size().length();
        if camera.lens.projection == Projection::Perspective
            && camera.auto_clip.is_none()
            && (SMALLEST_SCENE..camera.lens.near).contains(&size)
        {
            camera.lens.near = size / DEFAULT_PLANE_RATIO;
        }
        // A box's eye can stay behind its near plane at no cost. A frustum's plane has to give way.
        let is_box = camera.lens.projection == Projection::Orthographic;
        let near = if is_box { camera.fixed_near() } else { 0.0 };
        // The floor may change the angle, and so what fits.
        for _ in 0..2 {
            camera = camera.fitted_with_fill(scene, fill, near);
            limiter.clamp(&mut camera, Cause::Host);
        }
        Self { from, scene, fill, result: camera.with_planes_clear_of(scene) }
    }

    /// Fits for this viewport, and moves `goal` to match. What has been done to it since is kept.
    pub fn redo(&mut self, viewport: Viewport, goal: &mut Camera, limiter: &Limiter<'_>) {
        let old = self.result.with_projection(goal.lens.projection).with_viewport(viewport);
        *self = Self::new(self.from.with_viewport(viewport), self.scene, self.fill, limiter);
        if *goal == old && goal.lens.projection == self.result.lens.projection {
            *goal = self.result;
        } else {
            goal.scale_view(self.result.visible_height() / old.visible_height());
            goal.pose.target += self.result.pose.target - old.pose.target;
            *goal = goal.with_planes_clear_of(self.scene);
            limiter.clamp(goal, Cause::Host);
        }
    }
}
