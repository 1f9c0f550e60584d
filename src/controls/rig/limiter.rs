//! Enforces the limits. Every change to a camera ends with a call to [`Limiter::clamp`].

use std::f64::consts::PI;

use glam::{DQuat, DVec3};

use crate::camera::{Camera, DIRECTION_TOLERANCE, MAX_LENGTH, Pose, Projection};
use crate::controls::limits::Limits;
use crate::controls::settings::{RotateMode, Settings};

/// The maximum absolute value of each coordinate of the target. The eye may be further from the
/// origin than the target, and the eye's coordinates must also be valid. So the target may use only
/// half of the valid range.
const MAX_TARGET_COORDINATE: f64 = MAX_LENGTH / 2.0;
/// The relative tolerance of the floor, which is the eye's minimum height.
///
/// Rounding can put the eye slightly below the floor. The eye may be below the floor by at most
/// `FLOOR_TOLERANCE * (floor.abs() + distance)`, where `distance` is from the eye to the target.
const FLOOR_TOLERANCE: f64 = 1e-13;

/// The limits, together with the values that affect how they are applied: the rotation mode and the
/// target of the home view.
#[derive(Clone, Copy, Debug)]
pub struct Limiter {
    limits: Limits,
    is_trackball: bool,
    /// The centre of the sphere in which `Limits::max_pan` keeps the target.
    pan_center: DVec3,
}

/// The kind of change that was made to a camera.
///
/// A change can move the eye below the floor (the eye's minimum height). The limiter then first
/// tries to undo a part of that change, so it needs to know the kind.
#[derive(Clone, Copy)]
pub enum Cause<'a> {
    Rotation,
    Pan,
    /// A zoom that started at this pose.
    Zoom(&'a Pose),
    /// The whole camera was replaced, so it may violate any limit.
    Replacement,
    /// The camera was interpolated between two cameras that are within the limits.
    Interpolation,
}

impl Limiter {
    pub fn new(settings: &Settings, home: &Camera) -> Self {
        Self {
            limits: settings.limits,
            is_trackball: settings.rotate == RotateMode::Trackball,
            pan_center: home.pose.target,
        }
    }

    /// Moves `camera` to the nearest position that the limits allow.
    #[inline]
    pub fn clamp(&self, camera: &mut Camera, cause: Cause<'_>) {
        let pose = &mut camera.pose;
        if let Cause::Replacement = cause {
            self.normalize_angles(pose);
        }
        // Clamp the azimuth without first wrapping it to ±π. A very large rotation can take the
        // azimuth far past one end of the allowed range. Wrapping could put the azimuth nearer to
        // the opposite end, and the clamp would then choose that wrong end.
        pose.azimuth = clamp_to_range(pose.azimuth, self.limits.azimuth());
        pose.polar = self.clamp_polar(pose.polar);
        match cause {
            Cause::Rotation => {}
            Cause::Interpolation => pose.target = self.clamp_target(pose.target),
            Cause::Pan | Cause::Zoom(_) | Cause::Replacement => {
                pose.target = self.clamp_target(pose.target);
                self.clamp_scale(camera);
            }
        }
        if let Some(floor) = self.limits.floor()
            && is_below_floor(&camera.pose, floor)
        {
            self.raise_to_floor(camera, floor, cause);
        }
    }

    /// Clamps the distance of a perspective camera, or the zoom of an orthographic camera.
    pub fn clamp_scale(&self, camera: &mut Camera) {
        match camera.lens.projection {
            Projection::Perspective => {
                camera.pose.distance = clamp_to_range(camera.pose.distance, self.limits.distance());
            }
            Projection::Orthographic => {
                camera.lens.zoom = clamp_to_range(camera.lens.zoom, self.limits.zoom());
            }
        }
    }

    pub fn allows_target(&self, target: DVec3) -> bool {
        self.clamp_target(target) == target
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Returns the distance from the target at which the eye would reach the floor, if it moved
    /// backward along its line of sight. The result is infinite if it would never reach the floor.
    pub fn distance_to_floor(&self, pose: &Pose) -> f64 {
        let Some(floor) = self.limits.floor() else { return f64::INFINITY };
        let up = pose.real_up();
        let slope = pose.axes().z_axis.dot(up);
        let distance = (floor - pose.target.dot(up)) / slope;
        if slope < -DIRECTION_TOLERANCE && distance > 0.0 { distance } else { f64::INFINITY }
    }

    /// Converts a pose's angles so that they can be compared with the limits.
    ///
    /// If there is an angle limit, this function recomputes the angles relative to the world up.
    /// That step is skipped in trackball mode. The function then adds a multiple of 2π to the
    /// azimuth, to bring the azimuth as close as possible to its allowed range.
    fn normalize_angles(&self, pose: &mut Pose) {
        let has_angle_limit = self.limits.polar().is_some() || self.limits.azimuth().is_some();
        if has_angle_limit && !self.is_trackball {
            *pose = pose.leveled();
        }
        let Some((min, max)) = self.limits.azimuth() else { return };
        if !(min..=max).contains(&pose.azimuth) {
            pose.wrap_azimuth_near((min + max) / 2.0);
        }
        // Clamping the azimuth rotates the camera. But the azimuth limit must not change the view
        // direction of a trackball camera. So `with_axes` restores the original orientation. It
        // does this by rotating `up_frame`, the coordinate frame in which the angles are measured.
        if self.is_trackball && !(min..=max).contains(&pose.azimuth) {
            *pose = Pose { azimuth: pose.azimuth.clamp(min, max), ..*pose }.with_axes(pose.axes());
        }
    }

    fn clamp_polar(&self, polar: f64) -> f64 {
        let (min, max) = self.limits.polar().unwrap_or((0.0, PI));
        polar.clamp(min, max)
    }

    /// Clamps the target to the box `Limits::target_box` and to the sphere whose radius is
    /// `Limits::max_pan`. If the box and the sphere do not intersect, the box has priority.
    fn clamp_target(&self, target: DVec3) -> DVec3 {
        let max = DVec3::splat(MAX_TARGET_COORDINATE);
        let target = self.clamp_to_target_box(target.clamp(-max, max));
        match self.limits.max_pan() {
            Some(radius) if target.distance(self.pan_center) > radius => {
                // The target is inside the target box, but outside the sphere of the pan limit. It
                // must be inside both. Find the point of the box that is closest to the sphere's
                // centre. Cast a ray from that point toward the target. The new target is the point
                // where the ray leaves the sphere.
                let origin = self.clamp_to_target_box(self.pan_center);
                let direction = (target - origin).normalize_or_zero();
                let offset = origin - self.pan_center;
                let along = offset.dot(direction);
                let discriminant = along.powi(2) + radius * radius - offset.length_squared();
                let distance = (discriminant.max(0.0).sqrt() - along).max(0.0);
                self.clamp_to_target_box(origin + direction * distance)
            }
            _ => target,
        }
    }

    fn clamp_to_target_box(&self, point: DVec3) -> DVec3 {
        match self.limits.target_box() {
            Some(bounds) => point.clamp(bounds.min(), bounds.max()),
            None => point,
        }
    }

    /// Raises an eye that is below `floor`, its minimum height. The function tries four methods in
    /// order, because a method can fail when another limit restricts it.
    fn raise_to_floor(&self, camera: &mut Camera, floor: f64, cause: Cause<'_>) {
        let pose = &mut camera.pose;
        let up = pose.real_up();

        // 1. Reduce the pan or the zoom that moved the eye below the floor.
        let depth = depth_below_floor(pose, floor);
        match cause {
            Cause::Pan => pose.target = self.clamp_target(pose.target + up * depth),
            Cause::Zoom(before) => {
                let depth_before = depth_below_floor(before, floor);
                let fraction = (depth_before / (depth_before - depth)).clamp(0.0, 1.0);
                let fraction = if fraction.is_nan() { 0.0 } else { fraction };
                pose.target = before.target.lerp(pose.target, fraction);
                pose.distance = before.distance * (1.0 - fraction) + pose.distance * fraction;
            }
            _ => {}
        }

        // 2. Rotate the eye upward around the target.
        let floor_above_target = floor - pose.target.dot(up);
        if is_below_floor(pose, floor) {
            let polar = (floor_above_target / pose.distance).clamp(-1.0, 1.0).acos();
            self.rotate_up_to(pose, polar);
        }

        // 3. Move the eye along its line of sight.
        if is_below_floor(pose, floor)
            && let Ok(raised) = pose.with_distance(floor_above_target / pose.axes().z_axis.dot(up))
        {
            camera.pose = raised;
            self.clamp_scale(camera);
        }

        // 4. Raise the whole camera, even if the target leaves its own limits.
        if is_below_floor(&camera.pose, floor) {
            camera.pose.target += up * depth_below_floor(&camera.pose, floor);
        }
    }

    /// Rotates the eye around the target until its angle from the world up is `polar`.
    fn rotate_up_to(&self, pose: &mut Pose, polar: f64) {
        if pose.is_tilted() {
            let backward = pose.axes().z_axis;
            let up = pose.real_up();
            // If the eye is directly below the target, `backward` and `up` are parallel. Their
            // cross product is then zero except for rounding error, so its direction is arbitrary.
            // That is acceptable, because any axis perpendicular to the line of sight works in this
            // case.
            let axis = backward
                .cross(up)
                .reject_from_normalized(backward)
                .normalize_or(pose.axes().x_axis);
            let excess = backward.cross(up).length().atan2(backward.dot(up)) - polar;
            pose.up_frame = (DQuat::from_axis_angle(axis, excess) * pose.up_frame).normalize();
        } else {
            pose.polar = self.clamp_polar(polar);
        }
    }
}

fn depth_below_floor(pose: &Pose, floor: f64) -> f64 {
    floor - pose.eye().dot(pose.real_up())
}

fn is_below_floor(pose: &Pose, floor: f64) -> bool {
    depth_below_floor(pose, floor) > FLOOR_TOLERANCE * (floor.abs() + pose.distance)
}

fn clamp_to_range(value: f64, range: Option<(f64, f64)>) -> f64 {
    range.map_or(value, |(min, max)| value.clamp(min, max))
}
