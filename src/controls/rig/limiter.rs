//! The one place where the limits are enforced. Every move ends in [`Limiter::clamp`].

use std::f64::consts::PI;

use glam::{DQuat, DVec3};

use super::{Limits, RotateMode, Settings};
use crate::camera::{Camera, MAX_LENGTH, Pose, Projection};

pub(super) struct Limiter<'a> {
    limits: &'a Limits,
    /// False while the trackball is on.
    orbits: bool,
    pan_center: DVec3,
}

/// What moved the camera. At the floor, that same thing gives way first.
#[derive(Clone, Copy)]
pub(super) enum Cause<'a> {
    Turn,
    Pan,
    /// From this pose.
    Zoom(&'a Pose),
    /// A camera that may be from anywhere.
    Host,
    /// A camera on the way between two that are allowed.
    Animation,
}

impl<'a> Limiter<'a> {
    pub fn new(settings: &'a Settings, home: &Camera) -> Self {
        let pan_center = home.pose.target;
        Self { limits: &settings.limits, orbits: settings.rotate == RotateMode::Orbit, pan_center }
    }

    /// Moves a camera to the nearest place that is allowed.
    #[inline]
    pub fn clamp(&self, camera: &mut Camera, cause: Cause<'_>) {
        let pose = &mut camera.pose;
        if let Cause::Host = cause {
            self.match_angles_to_limits(pose);
        }
        // A turn stops at the end of the arc that it ran into, however far it went.
        pose.azimuth = clamp_to(pose.azimuth, self.limits.azimuth);
        pose.polar = self.clamp_polar(pose.polar);
        match cause {
            Cause::Turn => {}
            Cause::Animation => pose.target = self.clamp_target(pose.target),
            _ => {
                pose.target = self.clamp_target(pose.target);
                self.clamp_scale(camera);
            }
        }
        if let Some(floor) = self.limits.floor {
            self.keep_above(floor, camera, cause);
        }
    }

    pub fn limits_zoom(&self) -> bool {
        self.limits.zoom.is_some()
    }

    /// How far back along its line of sight the eye can go before it meets the floor.
    pub fn room_behind(&self, pose: &Pose) -> f64 {
        let (up, back) = (pose.real_up(), pose.axes().z_axis);
        let room = self.limits.floor.map(|floor| (floor - pose.target.dot(up)) / back.dot(up));
        room.filter(|room| back.dot(up) < 0.0 && *room > 0.0).unwrap_or(f64::INFINITY)
    }

    pub fn clamp_scale(&self, camera: &mut Camera) {
        match camera.lens.projection {
            Projection::Perspective => {
                camera.pose.distance = clamp_to(camera.pose.distance, self.limits.distance)
            }
            Projection::Orthographic => {
                camera.lens.zoom = clamp_to(camera.lens.zoom, self.limits.zoom)
            }
        }
    }

    /// Gives a pose the angles that the limits are about: from the real up, and near the arc.
    fn match_angles_to_limits(&self, pose: &mut Pose) {
        let has_angles = self.limits.polar.or(self.limits.azimuth).is_some();
        if self.orbits && has_angles {
            *pose = pose.leveled();
        }
        let Some((from, to)) = self.limits.azimuth else { return };
        if !(from..=to).contains(&pose.azimuth) {
            pose.wrap_azimuth_near((from + to) / 2.0);
        }
        // A trackball may face any way, so its frame takes up what the azimuth may not.
        if !self.orbits && !(from..=to).contains(&pose.azimuth) {
            *pose = Pose { azimuth: pose.azimuth.clamp(from, to), ..*pose }.with_axes(pose.axes());
        }
    }

    fn clamp_polar(&self, polar: f64) -> f64 {
        clamp_to(polar, self.limits.polar.or(Some((0.0, PI))))
    }

    /// Where the box and the pan limit have nothing in common, the box wins.
    fn clamp_target(&self, target: DVec3) -> DVec3 {
        // Half, so that there is room for the eye beyond it.
        let world = DVec3::splat(MAX_LENGTH / 2.0);
        let in_box = |point: DVec3| {
            self.limits.target_box.map_or(point, |room| point.clamp(room.min(), room.max()))
        };
        let target = in_box(target.clamp(-world, world));
        match self.limits.max_pan {
            Some(radius) if target.distance(self.pan_center) > radius => {
                // Where the way from the box's most central point leaves the ball.
                let start = in_box(self.pan_center);
                let (offset, way) = (start - self.pan_center, (target - start).normalize_or_zero());
                let discriminant =
                    offset.dot(way).powi(2) + radius * radius - offset.length_squared();
                in_box(start + way * (discriminant.max(0.0).sqrt() - offset.dot(way)).max(0.0))
            }
            _ => target,
        }
    }

    fn keep_above(&self, floor: f64, camera: &mut Camera, cause: Cause<'_>) {
        let up = camera.pose.real_up();
        let depth_under = |pose: &Pose| floor - pose.eye().dot(up);
        // Rounding may leave an eye that stands on the floor a hair below it.
        let is_under = |pose: &Pose| depth_under(pose) > 1e-13 * (floor.abs() + pose.distance);
        if !is_under(&camera.pose) {
            return;
        }
        let pose = &mut camera.pose;
        match cause {
            Cause::Pan => pose.target = self.clamp_target(pose.target + up * depth_under(pose)),
            Cause::Zoom(before) => {
                let share = (depth_under(before) / (depth_under(before) - depth_under(pose)))
                    .clamp(0.0, 1.0);
                let share = if share.is_nan() { 0.0 } else { share };
                pose.target = before.target.lerp(pose.target, share);
                pose.distance = before.distance * (1.0 - share) + pose.distance * share;
            }
            _ => {}
        }
        // Then whatever is needed of the rest: the angle, the distance, the target.
        let height = floor - pose.target.dot(up);
        if is_under(pose) {
            self.raise(pose, (height / pose.distance).clamp(-1.0, 1.0).acos());
        }
        let on_floor = pose.with_distance(height / pose.axes().z_axis.dot(up));
        if let Some(on_floor) = on_floor.ok().filter(|_| is_under(pose)) {
            camera.pose = on_floor;
            self.clamp_scale(camera);
        }
        // Of limits that cannot all hold, the floor does.
        if is_under(&camera.pose) {
            camera.pose.target += up * depth_under(&camera.pose);
        }
    }

    /// Turns the eye up, until it is this angle from the real up.
    fn raise(&self, pose: &mut Pose, angle: f64) {
        if !pose.is_tilted() {
            pose.polar = self.clamp_polar(angle);
        } else {
            let (back, up) = (pose.axes().z_axis, pose.real_up());
            let axis = back.cross(up).normalize_or(pose.axes().x_axis);
            let excess = back.cross(up).length().atan2(back.dot(up)) - angle;
            pose.up_frame = (DQuat::from_axis_angle(axis, excess) * pose.up_frame).normalize();
        }
    }
}

fn clamp_to(value: f64, range: Option<(f64, f64)>) -> f64 {
    range.map_or(value, |(min, max)| value.clamp(min, max))
}
