//! The ground, which is the plane through the target that is perpendicular to the world up.
//!
//! Near the horizon, one pixel can cover an unlimited distance on the ground. To keep every
//! movement bounded, the ground is used only up to a *cutoff* line slightly below the horizon.

use glam::{DVec2, DVec3};

use crate::camera::{Camera, DIRECTION_TOLERANCE, Pose, Projection};

/// The minimum slope of a ray that a perspective camera uses to find a point on the ground.
///
/// The slope is the height that a pixel's ray descends per unit of view depth. The pixels whose
/// rays have exactly this slope form the cutoff line, about 2.3° below the horizon.
///
/// With a smaller value, a drag of one pixel could move the camera further. With a larger value,
/// the camera could not use some ground that is clearly visible.
const MIN_PERSPECTIVE_SLOPE: f64 = 1.0 / 25.0;
/// The minimum sine of the angle between the ground and an orthographic camera's line of sight.
///
/// At a smaller angle, the camera does not use the ground. A drag of one pixel therefore moves the
/// camera by at most 50 times the size of a pixel in world units.
const MIN_ORTHOGRAPHIC_SLOPE: f64 = 1.0 / 50.0;

/// The ground (a horizontal plane) as one camera sees it, from above or from below. Positions are
/// relative to the camera's target.
pub struct Ground<'a> {
    camera: &'a Camera,
    /// The unit normal that points from the eye toward the ground.
    down: DVec3,
    /// The distance from the eye to the ground.
    height: f64,
    /// The value of [`Self::descent`] on the cutoff line, where the usable ground ends near the
    /// horizon.
    min_descent: f64,
}

impl<'a> Ground<'a> {
    /// Returns the horizontal plane through the camera's target, or `None` if the camera sees that
    /// plane edge-on (as a line).
    pub fn new(camera: &'a Camera) -> Option<Self> {
        Self::through(camera, camera.pose.target)
    }

    /// Returns the horizontal plane through `point`, or `None` if the camera sees that plane
    /// edge-on (as a line).
    pub fn through(camera: &'a Camera, point: DVec3) -> Option<Self> {
        let pose = camera.pose;
        let up = pose.real_up();
        let above_target = pose.distance * pose.axes().z_axis.dot(up);
        let (eye_height, min_slope, min_height_ratio) = match camera.lens.projection {
            // When an orthographic camera moves, near and far points move equally on screen. The
            // height of the plane therefore does not matter, so use the plane through the target.
            Projection::Orthographic => {
                (above_target, MIN_ORTHOGRAPHIC_SLOPE, MIN_ORTHOGRAPHIC_SLOPE)
            }
            Projection::Perspective => {
                let above_point = above_target - (point - pose.target).dot(up);
                (above_point, MIN_PERSPECTIVE_SLOPE, DIRECTION_TOLERANCE)
            }
        };
        if eye_height.abs() <= pose.distance * min_height_ratio {
            return None;
        }
        Some(Self {
            camera,
            down: -up * eye_height.signum(),
            height: eye_height.abs(),
            min_descent: pose.distance * min_slope,
        })
    }

    /// Returns the depth of the ground under `pixel`, divided by the depth of the target. The
    /// result is meaningful only for a perspective camera.
    ///
    /// Near the horizon, this ratio would grow to infinity, so the result has a maximum. The
    /// maximum is the ratio for a pixel on the cutoff line, where the usable ground ends. If that
    /// ratio is less than 1, the maximum is 1.
    pub fn depth_ratio(&self, pixel: DVec2) -> f64 {
        self.height / self.descent(pixel).max(self.min_descent.min(self.height))
    }

    /// Returns the ground point under `pixel`.
    ///
    /// [`Self::depth_ratio`] limits the depth of a pixel that is too close to the horizon. For such
    /// a pixel, this function takes the point on the pixel's ray at the limited depth. It then
    /// projects that point vertically onto the ground.
    fn point_under(&self, pixel: DVec2) -> DVec3 {
        let (origin, direction) = self.ray(pixel);
        let ratio = match self.camera.lens.projection {
            Projection::Orthographic => -origin.dot(self.down) / self.height,
            Projection::Perspective => self.depth_ratio(pixel),
        };
        (origin + direction * ratio).reject_from_normalized(self.down)
    }

    /// Returns the camera translation for a drag, and the fraction of the drag that was ignored.
    /// The translation keeps a ground point under the pointer.
    ///
    /// The usable ground ends at a cutoff line near the horizon. The part of the drag beyond that
    /// line is ignored. The drag is clipped exactly at the line. The total translation is therefore
    /// the same whether the drag arrives as one event or as many.
    pub fn drag(&self, from: DVec2, delta: DVec2) -> (DVec3, f64) {
        let start = self.descent(from) - self.min_descent;
        let end = self.descent(from + delta) - self.min_descent;
        let (enter, leave) = match (start >= 0.0, end >= 0.0) {
            (true, true) => (0.0, 1.0),
            (true, false) => (0.0, start / (start - end)),
            (false, true) => (start / (start - end), 1.0),
            (false, false) => return (DVec3::ZERO, 1.0),
        };
        let grabbed = self.point_under(from + delta * enter);
        let current = self.point_under(from + delta * leave);
        (grabbed - current, 1.0 - (leave - enter))
    }

    /// Returns the origin and the direction of a pixel's ray. The direction is not a unit vector.
    /// It is scaled so that `origin + direction` has the same view depth as the target.
    fn ray(&self, pixel: DVec2) -> (DVec3, DVec3) {
        let origin = self.camera.offset_from_target(pixel, 0.0);
        let at_target_depth = self.camera.offset_from_target(pixel, self.camera.pose.distance);
        (origin, at_target_depth - origin)
    }

    /// Returns how far the ray of `pixel` descends toward the ground.
    ///
    /// This vertical distance is measured between two points on the ray: the origin, and the point
    /// at the target's view depth. The result is 0 for a pixel on the horizon.
    fn descent(&self, pixel: DVec2) -> f64 {
        self.ray(pixel).1.dot(self.down)
    }
}

/// Returns the world position of the ground under `pixel`, or `None` if the camera sees the ground
/// edge-on (as a line).
pub fn ground_point(camera: &Camera, pixel: DVec2) -> Option<DVec3> {
    Some(camera.pose.target + Ground::new(camera)?.point_under(pixel))
}

/// Rotates the vector `offset` from the plane of the screen into the plane of the ground. The
/// rotation axis is the line where the two planes meet. `offset` must be parallel to the screen.
pub fn rotate_onto_ground(offset: DVec3, pose: &Pose) -> DVec3 {
    let axes = pose.leveled().axes();
    let forward = pose.real_up().cross(axes.x_axis);
    axes.x_axis * offset.dot(axes.x_axis) + forward * offset.dot(axes.y_axis)
}
