//! Moves a camera so that a box fills its viewport.

use glam::{DVec3, Vec3Swizzles};

use super::volume::CrossSection;
use super::{Aabb, Camera, MAX_LENGTH, MIN_LENGTH, Projection, Viewport};

/// The default fraction of the viewport's width or height that a fitted box fills.
const DEFAULT_FILL: f64 = 0.95;
/// Keeps a small gap between the eye and a box when the box is fitted into the view.
///
/// When the front of the box touches the near plane, the centre of the box is at a distance of
/// `box_depth / 2 + near` from the eye. The minimum distance for a fit is that distance divided by
/// this constant. Dividing by 0.95 adds about 5%.
const MAX_FRONT_FRACTION: f64 = 0.95;
/// If the far plane would clip a fitted box, the far plane is moved. The new far distance is the
/// depth of the box's furthest point multiplied by this factor. The box then stays visible when the
/// user zooms out.
const FAR_PLANE_RESERVE: f64 = 10.0;

/// The part of the window that a fitted box fills.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FitArea {
    /// A rectangle of the window, or `None` for the whole viewport.
    pub rectangle: Option<Viewport>,
    /// The fraction of the rectangle that the box fills. The box fills exactly this fraction of
    /// either the width or the height. In the other direction, it fills this fraction or less.
    pub fill: f64,
}

impl Default for FitArea {
    fn default() -> Self {
        Self { rectangle: None, fill: DEFAULT_FILL }
    }
}

impl Camera {
    /// Returns a camera that shows the whole box `scene` from the same direction. The box is
    /// centred, and fills 95% of the viewport's width or height.
    ///
    /// A perspective camera moves its eye, and an orthographic camera changes its zoom. The clip
    /// planes move if they would clip the box. If the box is not finite, the camera is unchanged.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let scene = Aabb::new(dvec3(10.0, 0.0, 0.0), dvec3(30.0, 5.0, 5.0));
    /// let camera = Camera::look_at([3.0, 2.0, 5.0], [0.0; 3])?.fitted_to(scene);
    /// assert!(scene.corners().iter().all(|corner| camera.frustum().contains_point(*corner)));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "frame", alias = "zoom_to_fit")]
    #[must_use = "this returns a changed copy"]
    pub fn fitted_to(self, scene: Aabb) -> Self {
        self.fitted_to_area(scene, FitArea::default(), self.fixed_near())
    }

    /// Returns the lens's near distance. Returns 0 if that distance is negative, or if automatic
    /// clipping can move the near plane.
    pub(crate) fn fixed_near(&self) -> f64 {
        if self.auto_clip.is_some() { 0.0 } else { self.lens.near.max(0.0) }
    }

    /// Returns a camera in which `bounds` fills `area`, and every corner of that box has a depth of
    /// at least `min_depth`.
    pub(crate) fn fitted_to_area(mut self, bounds: Aabb, area: FitArea, min_depth: f64) -> Self {
        if !bounds.is_valid() {
            return self;
        }
        // Compute the corners in a coordinate system that has the camera's axes, and has its origin
        // at the box's centre.
        let view_from_world = self.pose.axes().transpose();
        let corners = bounds.corners().map(|corner| view_from_world * (corner - bounds.center()));
        let max_over_corners =
            |measure: &dyn Fn(DVec3) -> f64| corners.map(measure).into_iter().fold(0.0, f64::max);
        let section = self.section_of_area(area, 1.0);
        let half_size = section.size / 2.0 * area.fill;
        let min_distance = (max_over_corners(&|corner| corner.z) + min_depth) / MAX_FRONT_FRACTION;

        let mut distance = self.pose.distance;
        match self.lens.projection {
            Projection::Perspective => {
                // Let d be the distance from the eye to the box's centre. A corner is closer to the
                // eye than the centre by `corner.z`, so the corner's depth is `d - corner.z`. At
                // that depth, the visible area extends `half_size * (d - corner.z)` to each side of
                // its own centre. Find the smallest d for which every corner is inside the visible
                // area.
                let required = max_over_corners(&|corner| {
                    let from_center_line = (corner.xy() + section.center * corner.z).abs();
                    corner.z + (from_center_line / half_size).max_element()
                });
                if required > 0.0 {
                    distance = required.max(min_distance);
                }
            }
            Projection::Orthographic => {
                let scale = max_over_corners(&|it| (it.xy().abs() / half_size).max_element());
                if scale > 0.0 {
                    self.scale_view(scale);
                }
                distance = distance.max(min_distance);
            }
        }
        self.pose.target = bounds.center();
        let (min, max) = self.pose.distance_range();
        self.pose.distance = distance.clamp(min, max);
        self.center_in_area(bounds.center(), area);
        self.with_planes_clear_of(bounds)
    }

    /// Translates the camera so that `point` appears in the centre of `area`. Afterwards, `point`
    /// has the same depth as the target.
    ///
    /// If the area is centred in the viewport and the lens is not off-centre, `point` becomes the
    /// target.
    pub(crate) fn center_in_area(&mut self, point: DVec3, area: FitArea) {
        let center = self.section_of_area(area, self.pose.distance).center;
        self.pose.target = point - self.pose.axes() * center.extend(0.0);
    }

    /// Returns the rectangle in view space that is visible through `area`, at the given `depth`. If
    /// the area lies outside the viewport, the whole viewport is used.
    fn section_of_area(&self, area: FitArea, depth: f64) -> CrossSection {
        let whole = self.section_at(depth);
        match area.rectangle.and_then(|rectangle| rectangle.intersection(&self.viewport)) {
            Some(visible) => CrossSection {
                center: self.view_xy(visible.center(), depth),
                size: whole.size * visible.size() / self.viewport.size(),
            },
            None => whole,
        }
    }

    /// Returns the camera with its near and far planes moved if they would clip `bounds`.
    pub(crate) fn with_planes_clear_of(mut self, bounds: Aabb) -> Self {
        let center_depth = self.pose.depth_of(bounds.center());
        let half_depth = bounds.half_extent(self.pose.axes().z_axis);
        let front = center_depth - half_depth;
        // Some lenses move their near and far planes automatically as the user zooms. Planes that
        // contain the box now might then clip it after a zoom. So turn off the automatic movement,
        // and test the box against the resulting fixed planes.
        let (near, far) = self.with_lens(self.lens.with_fixed_planes()).clip_planes();
        if center_depth + half_depth > far && bounds.is_valid() {
            self.lens.far = (FAR_PLANE_RESERVE * (center_depth.abs() + half_depth)).min(MAX_LENGTH);
        }
        if front < near && front > 2.0 * MIN_LENGTH && self.auto_clip.is_none() {
            self.lens.near = front / 2.0;
        }
        self
    }

    /// Multiplies the visible height by `factor`. A perspective camera moves its eye, and an
    /// orthographic camera changes its zoom.
    pub(crate) fn scale_view(&mut self, factor: f64) {
        let (min, max) = self.pose.distance_range();
        match self.lens.projection {
            Projection::Perspective => {
                self.pose.distance = (self.pose.distance * factor).clamp(min, max);
            }
            Projection::Orthographic => {
                let height = self.visible_height();
                let factor = factor.clamp(min / height, max / height);
                self.lens.zoom = (self.lens.zoom / factor).clamp(MIN_LENGTH, MAX_LENGTH);
            }
        }
    }
}
