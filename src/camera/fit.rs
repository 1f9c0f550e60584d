//! Framing a box.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{Aabb, Camera, Projection};

/// The share of the viewport that a fitted box fills, on the side where it is tightest.
pub(crate) const DEFAULT_FILL: f64 = 0.95;
/// The nearest corner and the near plane take up at most this share of the distance to the target.
const NEAR_SHARE: f64 = 0.95;
/// A far plane that has to move back goes this many times as far as it must.
const ZOOM_OUT_ROOM: f64 = 10.0;

impl Camera {
    /// The camera that shows all of `scene`, centred and as large as it goes, from the same angle.
    ///
    /// A perspective moves the eye, and an orthographic camera changes its zoom. A far plane that
    /// would cut the box moves back. A box that is not finite changes nothing.
    #[must_use = "this returns a changed copy"]
    pub fn fitted_to(self, scene: Aabb) -> Self {
        self.fitted_with_fill(scene, DEFAULT_FILL, self.fixed_near())
    }

    /// The depth that the nearest corner must clear: the near plane's, unless that will give way.
    pub(crate) fn fixed_near(&self) -> f64 {
        self.auto_clip.map_or(self.lens.near.max(0.0), |_| 0.0)
    }

    /// A fit to this share of the viewport, with no corner closer to the eye than `near`.
    pub(crate) fn fitted_with_fill(mut self, scene: Aabb, fill: f64, near: f64) -> Self {
        if !scene.is_valid() {
            return self;
        }
        let axes = self.pose.axes();
        let corners = scene.corners().map(|corner| axes.transpose() * (corner - scene.center()));
        let largest =
            |measure: &dyn Fn(DVec3) -> f64| corners.map(measure).into_iter().fold(0.0, f64::max);
        let section = self.section_at(1.0);
        let half: DVec2 = section.size / 2.0 * fill;
        // The least distance that keeps the nearest corner behind `near`.
        let clear = (largest(&|corner| corner.z) + near) / NEAR_SHARE;

        let mut distance = self.pose.distance;
        match self.lens.projection {
            Projection::Perspective => {
                // From distance d, a corner lies at depth d - z, where the frustum reaches
                // half · (d - z) to each side of its slanted middle. Solve for d.
                let needed = largest(&|corner| {
                    let across = (corner.xy() + section.center * corner.z).abs();
                    corner.z + (across / half).max_element()
                });
                if needed > 0.0 {
                    distance = needed.max(clear);
                }
            }
            Projection::Orthographic => {
                let overflow = largest(&|corner| (corner.xy().abs() / half).max_element());
                if overflow > 0.0 {
                    self.scale_view(overflow);
                }
                distance = distance.max(clear);
            }
        }
        self.pose.target = scene.center();
        let (shortest, longest) = self.pose.distance_range();
        self.pose.distance = distance.clamp(shortest, longest);
        // An off-centre lens looks past its target, so the target steps aside by as much.
        self.pose.target -= axes * self.section_at(self.pose.distance).center.extend(0.0);
        self.with_planes_clear_of(scene)
    }

    /// The same camera with planes that do not cut `scene`, and room to zoom out.
    pub(crate) fn with_planes_clear_of(mut self, scene: Aabb) -> Self {
        let (middle, reach) =
            (self.pose.depth_of(scene.center()), scene.reach(self.pose.axes().z_axis));
        // Planes that make way for the target come back as the eye goes in, so they do not count.
        let (near, far) = self.with_lens(self.lens.with_fixed_planes()).clip_planes();
        if middle + reach > far && scene.is_valid() {
            self.lens.far = (ZOOM_OUT_ROOM * (middle.abs() + reach)).min(super::MAX_LENGTH);
        }
        if middle - reach < near
            && middle - reach > 2.0 * super::MIN_LENGTH
            && self.auto_clip.is_none()
        {
            self.lens.near = (middle - reach) / 2.0;
        }
        self
    }

    /// Multiplies the visible height: by moving the eye in perspective, and by zoom in a box.
    pub(crate) fn scale_view(&mut self, factor: f64) {
        let (shortest, longest) = self.pose.distance_range();
        match self.lens.projection {
            Projection::Perspective => {
                self.pose.distance = (self.pose.distance * factor).clamp(shortest, longest);
            }
            Projection::Orthographic => {
                let height = self.visible_height();
                let factor = factor.clamp(shortest / height, longest / height);
                self.lens.zoom =
                    (self.lens.zoom / factor).clamp(super::MIN_LENGTH, super::MAX_LENGTH);
            }
        }
    }
}
