//! Interpolates between two cameras that have the same projection. The sequence of cameras from the
//! start camera to the end camera is called the *path*.
//!
//! Animations and smoothing both follow this path. They differ in how fast they move along it.

use glam::{DMat3, DQuat, DVec3, FloatExt};

use super::pose::wrap_angle;
use super::{Camera, Lens, Pose};

/// A movement between two cameras counts as a zoom only if the visible height changes by more than
/// this fraction. For a zoom, the function `target_fraction` divides by the change in height. That
/// division would be imprecise if the change were smaller than this fraction.
const MIN_HEIGHT_CHANGE: f64 = 1e-6;
/// A lens is rescaled only if its visible size would change by more than this fraction. A smaller
/// change is only a rounding error.
const MIN_LENS_CHANGE: f64 = 1e-12;

/// An interpolation from a fixed start camera to an end camera. The end camera is passed to each
/// call of `sample`, because the user can move it while the interpolation is running.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CameraPath {
    pub start: Camera,
    pub route: Route,
    pub rotation: Rotation,
}

/// Selects how the orientation is interpolated when the start camera or the end camera is tilted
/// (rolled).
///
/// If neither camera is tilted, the route has no effect. The polar angle and the azimuth are then
/// interpolated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Route {
    /// Takes the shortest rotation.
    Shortest,
    /// Interpolates the polar angle, the azimuth and the roll separately, all measured relative to
    /// the world up. This is used when a floor limits the camera's height, because the shortest
    /// rotation could take the eye below that floor.
    Level,
    /// Repeats the [`Rotation`] that the user made, even if a shorter rotation gives the same
    /// orientation.
    FollowInput,
}

/// The pivot and the angle of a rotation that the user made.
///
/// The pivot and the angle are stored because they cannot be computed from the start and end poses.
/// For example, turning 90° left and turning 270° right give the same pose.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rotation {
    /// The point in world space that stayed fixed on screen during the rotation, or `None` if that
    /// point is the target.
    pub pivot: Option<DVec3>,
    /// The rotation vector of a trackball rotation: the unit axis multiplied by the angle in
    /// radians. The angle may exceed π. The axis is given in the coordinates of the pose's
    /// `up_frame`.
    pub spin: DVec3,
}

/// The progress of each property of a camera, from 0 at the start camera to 1 at the end camera.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub target: f64,
    pub orientation: f64,
    /// How far the lens and the distance from the eye to the target have changed, from 0 (their
    /// start values) to 1 (their end values).
    pub zoom: f64,
}

impl CameraPath {
    pub fn new(start: Camera, route: Route) -> Self {
        Self { start, route, rotation: Rotation::default() }
    }

    /// Returns whether the start pose or the pose `end` is tilted (rolled).
    pub fn is_tilted(&self, end: &Pose) -> bool {
        self.start.pose.is_tilted() || end.is_tilted()
    }

    /// Returns the camera at progress `t`, from 0 at the start to 1 at `end`.
    pub fn sample(&self, end: &Camera, t: f64) -> Camera {
        self.sample_each(end, Progress { target: t, orientation: t, zoom: t })
    }

    /// Returns a camera between the start camera and `end`. `progress` has separate values for the
    /// target, the orientation and the zoom.
    pub fn sample_each(&self, end: &Camera, progress: Progress) -> Camera {
        let start = self.start.with_viewport(end.viewport);
        let mut camera = *end;
        camera.pose = self.interpolate_orientation(end.pose, progress.orientation);
        camera.pose.distance =
            geometric_lerp(start.pose.distance, end.pose.distance, progress.zoom);
        if start.lens != end.lens {
            camera.lens = interpolate_lens(&start, end, progress.zoom);
        }
        let fraction =
            target_fraction(start.visible_height(), end.visible_height(), progress.target);
        camera.pose.target = match self.rotation.pivot {
            None => start.pose.target.lerp(end.pose.target, fraction),
            // The target must move around the pivot, and not in a straight line. To achieve this,
            // interpolate the offset from the target to the pivot in view space. Then compute the
            // target from that offset.
            Some(pivot) => {
                let in_view = |pose: Pose| pose.axes().transpose() * (pivot - pose.target);
                pivot - camera.pose.axes() * in_view(start.pose).lerp(in_view(end.pose), fraction)
            }
        };
        camera
    }

    /// Interpolates the orientation at progress `t`. Returns a copy of `end` with that orientation.
    fn interpolate_orientation(&self, end: Pose, t: f64) -> Pose {
        let start = self.start.pose;
        let is_tilted = self.is_tilted(&end);
        match self.route {
            Route::Shortest if is_tilted => end.with_axes(shortest_rotation(start, end, t)),
            Route::Level if is_tilted => end.with_axes(level_rotation(start, end, t)),
            _ => self.interpolate_angles(end, t),
        }
    }

    fn interpolate_angles(&self, end: Pose, t: f64) -> Pose {
        let start = self.start.pose;
        let mut pose = end;
        pose.polar = start.polar.lerp(end.polar, t);
        pose.azimuth = start.azimuth.lerp(end.azimuth, t);
        if start.up_frame != end.up_frame {
            // `spin` is the sum of several small rotation vectors. Such a sum only approximates the
            // combined rotation. Rotating `start.up_frame` by `spin` therefore does not give
            // exactly `end.up_frame`. The `slerp` (spherical interpolation) below gradually adds
            // the missing rotation.
            let whole_spin = DQuat::from_scaled_axis(self.rotation.spin);
            let partial_spin = DQuat::from_scaled_axis(self.rotation.spin * t);
            let remainder = start.up_frame.slerp(end.up_frame * whole_spin.inverse(), t);
            pose.up_frame = (remainder * partial_spin).normalize();
        }
        pose
    }
}

/// Returns how far the target has moved at progress `t`, as a fraction of the way from its start
/// position to its end position.
///
/// During a zoom, the target moves in proportion to the change in visible height. As a result, the
/// point that the camera zooms towards stays at the same pixel.
fn target_fraction(start_height: f64, end_height: f64, t: f64) -> f64 {
    if (end_height / start_height - 1.0).abs() > MIN_HEIGHT_CHANGE {
        (geometric_lerp(start_height, end_height, t) - start_height) / (end_height - start_height)
    } else {
        t
    }
}

/// Interpolates by equal ratios instead of equal steps, so that a zoom appears to have a constant
/// speed. Both values must be positive.
fn geometric_lerp(start: f64, end: f64, t: f64) -> f64 {
    start * (end / start).powf(t)
}

fn shortest_rotation(start: Pose, end: Pose, t: f64) -> DMat3 {
    let start = DQuat::from_mat3(&start.axes());
    let end = DQuat::from_mat3(&end.axes());
    DMat3::from_quat(start.slerp(end, t))
}

fn level_rotation(start: Pose, end: Pose, t: f64) -> DMat3 {
    let (start, start_roll) = split_roll(start);
    let (end, end_roll) = split_roll(end);
    let azimuth_change = wrap_angle(end.azimuth - start.azimuth);
    // When the camera looks almost straight up or down, a change of azimuth rotates the image, just
    // as a roll does. The roll can reach its end angle clockwise or anticlockwise. Choose the
    // direction for which the azimuth and the roll together rotate the image the least.
    let roll_from_azimuth = azimuth_change * (start.polar.cos() + end.polar.cos()) / 2.0;
    let roll_change = wrap_angle(end_roll - start_roll + roll_from_azimuth) - roll_from_azimuth;
    let polar = start.polar.lerp(end.polar, t);
    let azimuth = start.azimuth + azimuth_change * t;
    Pose { polar, azimuth, ..end }.axes() * DMat3::from_rotation_z(start_roll + roll_change * t)
}

/// Splits a pose into a pose without roll, and the roll angle about the line of sight in radians.
fn split_roll(pose: Pose) -> (Pose, f64) {
    let level = pose.leveled();
    let right = level.axes().transpose() * pose.axes().x_axis;
    (level, right.y.atan2(right.x))
}

/// Returns the lens at progress `t`. Both cameras must have the same viewport.
///
/// If an animation is interrupted, the camera keeps the returned lens. That lens should still adapt
/// when the viewport's aspect ratio changes. So, where possible, the lens is defined by a field of
/// view or a height, instead of by fixed bounds (left, right, bottom and top).
fn interpolate_lens(start: &Camera, end: &Camera, t: f64) -> Lens {
    let start_section = start.section_at(1.0);
    let end_section = end.section_at(1.0);
    let size = start_section.size * (end_section.size / start_section.size).powf(t);

    let mut lens = end.lens;
    lens.zoom = geometric_lerp(start.lens.zoom, end.lens.zoom, t);
    let has_same_form = start.lens.section == end.lens.section
        && start.lens.follows_viewport == end.lens.follows_viewport
        && start.lens.tile == end.lens.tile;
    if has_same_form {
        lens.film_offset = start.lens.film_offset.lerp(end.lens.film_offset, t);
        let factor = size.y / lens.section_at(1.0, &end.viewport).size.y;
        if (factor - 1.0).abs() > MIN_LENS_CHANGE {
            lens.scale_size(factor);
        }
    } else {
        let mut section = end_section;
        section.center = start_section.center.lerp(end_section.center, t);
        section.size = size * lens.zoom;
        let adapts = start.lens.adapts_to_viewport() || end.lens.adapts_to_viewport();
        lens.set_section(section, adapts.then_some(&end.viewport));
    }

    let are_planes_positive = start.lens.near.min(end.lens.near) > 0.0;
    let interpolate_plane = |start: f64, end: f64| {
        if start == end {
            end
        } else if start.is_infinite() || end.is_infinite() {
            f64::INFINITY
        } else if are_planes_positive {
            geometric_lerp(start, end, t)
        } else {
            start.lerp(end, t)
        }
    };
    lens.near = interpolate_plane(start.lens.near, end.lens.near);
    lens.far = interpolate_plane(start.lens.far, end.lens.far);
    lens
}
