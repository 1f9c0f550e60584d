//! Moves the camera so that a box fits in the viewport, without exceeding the camera's limits.

use super::limiter::{Cause, Limiter};
use crate::camera::{Aabb, Camera, DEFAULT_PLANE_RATIO, FitArea, Projection, Viewport};

/// If the diagonal of a box is shorter than this length, the box is treated as a point. The near
/// distance is not reduced to match the size of such a box.
const MIN_BOX_SIZE: f64 = 1e-12;

/// The inputs and the result of fitting a box into the viewport.
///
/// The inputs are kept so that the fit can be repeated. An application often requests a fit before
/// it knows the size of its window.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    start: Camera,
    bounds: Aabb,
    area: FitArea,
    result: Camera,
}

impl Fit {
    /// Fits `bounds` into `area`, as seen from the direction of the camera `start`.
    pub fn new(start: Camera, bounds: Aabb, area: FitArea, limiter: &Limiter) -> Self {
        let mut camera = start;
        let is_orthographic = camera.lens.projection == Projection::Orthographic;

        // The box may be smaller than the distance from the eye to the near plane. That plane would
        // then clip the box as soon as the user zooms in. To prevent this, reduce the near
        // distance.
        let size = bounds.size().length();
        if !is_orthographic
            && camera.auto_clip.is_none()
            && (MIN_BOX_SIZE..camera.lens.near).contains(&size)
        {
            camera.lens.near = size / DEFAULT_PLANE_RATIO;
        }
        // The near plane must not clip the box. An orthographic camera is moved back until the box
        // is beyond that plane, because moving back does not change its image. Moving a perspective
        // camera would change its image. So for a perspective camera, the near plane is moved
        // instead, at the end of this function.
        let min_depth = if is_orthographic { camera.fixed_near() } else { 0.0 };
        // Fit the box twice. The first fit may put the eye below its minimum height (the floor).
        // The limiter then raises the eye, which may change the viewing angle. The second fit uses
        // the new angle.
        for _ in 0..2 {
            camera = camera.fitted_to_area(bounds, area, min_depth);
            // If `area` is not centred in the viewport, the target must be offset from the box's
            // centre. That offset depends on the camera's distance or zoom. So clamp the distance
            // or zoom first, and then centre the box in `area`.
            limiter.clamp_scale(&mut camera);
            camera.center_in_area(bounds.center(), area);
            limiter.clamp(&mut camera, Cause::Replacement);
        }
        Self { start, bounds, area, result: camera.with_planes_clear_of(bounds) }
    }

    pub fn result(&self) -> Camera {
        self.result
    }

    pub fn cameras_mut(&mut self) -> [&mut Camera; 2] {
        [&mut self.start, &mut self.result]
    }

    /// Fits the same box again for a new `viewport`, and returns an updated copy of the camera
    /// `destination`.
    ///
    /// The copy is translated and zoomed by the difference between the old fit and the new fit. The
    /// user may have rotated, zoomed or switched the projection since the old fit. The copy keeps
    /// those changes.
    pub fn repeat(
        &mut self,
        viewport: Viewport,
        destination: &Camera,
        limiter: &Limiter,
    ) -> Camera {
        let projection = destination.lens.projection;
        let old_result = self.result.with_projection(projection).with_viewport(viewport);
        *self = Self::new(self.start.with_viewport(viewport), self.bounds, self.area, limiter);
        if *destination == old_result && projection == self.result.lens.projection {
            return self.result;
        }
        let mut camera = *destination;
        camera.scale_view(self.result.visible_height() / old_result.visible_height());
        camera.pose.target += self.result.pose.target - old_result.pose.target;
        camera = camera.with_planes_clear_of(self.bounds);
        limiter.clamp(&mut camera, Cause::Replacement);
        camera
    }
}
