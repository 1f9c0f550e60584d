//! Chooses the region of the world that the observer shows, and scales it to fill the view.

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, FloatExt};
use orbitlens::camera::{Aabb, Camera, Pose};

use super::stages::{StageTransform, Subject, lerp_matrices};
use crate::lesson::TracedPoint;
use crate::scene::Scene;
use crate::scene::volume::{drawn_far, view_scale, world_cross_section};

/// The fraction of the view that the subject fills. The remainder is left for labels.
const FILL: f64 = 0.86;
/// The subject is magnified by at most this factor, even if it looks small from the observer's side.
const MAX_ZOOM: f64 = 4.0;
/// The length of the arrows u, v and back, as a fraction of the subject's radius.
pub const AXIS_LENGTH: f64 = 0.22;
/// The duration of the animation that fits the view to a changed camera, in seconds.
pub const REFRAME_DURATION: f64 = 0.6;

/// The region to show for one camera position.
#[derive(Clone, Debug)]
pub struct Framing {
    pub subject: Subject,
    /// The world points that must be visible.
    points: Vec<DVec3>,
    world_up: DVec3,
}

impl Framing {
    /// Frames `camera`, an optional `pasted` camera, and the scene if it is not too large.
    pub fn new(
        camera: &Camera,
        pasted: Option<&Camera>,
        scene: &Scene,
        traced: Option<TracedPoint>,
    ) -> Self {
        let pose = camera.pose();
        let points = points_to_show(camera, pasted, scene.bounds);
        let center =
            Aabb::from_points(points.clone()).map_or(pose.target(), |bounds| bounds.center());
        let radius = points.iter().map(|point| point.distance(center)).fold(1e-30, f64::max);
        let upright = DQuat::from_mat3(&level_axes(pose)).inverse();

        // The slider starts in the local space of the selected object, or else of the first object.
        let first_object = (scene.object_count() > 0).then_some(0);
        let local_from_world = match traced.and_then(|traced| traced.object).or(first_object) {
            Some(object) => {
                DMat4::from(scene.world_from_local(object)).try_inverse().unwrap_or_default()
            }
            None => DMat4::IDENTITY,
        };
        let subject = Subject { center, radius, upright, local_from_world };
        Self { subject, points, world_up: pose.real_up() }
    }

    /// Returns the framing to switch to, or `None` if this one is still close enough to `ideal`.
    ///
    /// The new framing keeps the old orientation unless world up has changed. Otherwise the world
    /// would appear to rotate whenever the camera orbits.
    pub fn successor(&self, mut ideal: Self) -> Option<Self> {
        if !ideal.world_up.abs_diff_eq(self.world_up, 1e-6) {
            return Some(ideal);
        }
        let current = self.subject;
        let has_similar_size = (0.8..1.15).contains(&(ideal.subject.radius / current.radius));
        let has_similar_center =
            ideal.subject.center.distance(current.center) <= 0.15 * current.radius;
        if has_similar_size && has_similar_center {
            return None;
        }
        ideal.subject.upright = current.upright;
        Some(ideal)
    }

    /// Returns the transform of `stage`, translated and scaled to fill the view of `observer`.
    pub fn fit(&self, camera: &Camera, stage: f64, observer: &Camera) -> StageTransform {
        let previous = self.bounds_at_stage(camera, stage.floor(), observer);
        let next = self.bounds_at_stage(camera, stage.ceil(), observer);
        let fraction = stage - stage.floor();
        let bounds = Aabb::new(
            previous.min().lerp(next.min(), fraction),
            previous.max().lerp(next.max(), fraction),
        );

        let available =
            DVec2::new(observer.viewport().aspect(), 1.0) * observer.visible_height() * FILL;
        let zoom = (available / bounds.size().truncate()).min_element().min(MAX_ZOOM);
        // The observer's perspective enlarges the front of the subject, so zoom out a little more.
        let zoom = zoom / (1.0 + zoom * bounds.size().z / 2.0 / observer.pose().distance());
        let center = observer.pose().axes() * bounds.center();
        let fitting = DMat4::from_scale(DVec3::splat(zoom)) * DMat4::from_translation(-center);

        let mut transform = StageTransform::new(camera, &self.subject, stage);
        transform.display.display_from_world = fitting * transform.display.display_from_world;
        transform
    }

    /// Returns the bounding box of the things to show, along the observer's axes. `stage` is a
    /// whole number, which selects one coordinate space.
    fn bounds_at_stage(&self, camera: &Camera, stage: f64, observer: &Camera) -> Aabb {
        let transform = StageTransform::new(camera, &self.subject, stage);
        // Beyond view space, the projection moves the eye to infinity. The box therefore contains
        // only the view volume.
        let points: Vec<DVec4> = if stage > 1.0 {
            let depths = [camera.volume().near(), transform.drawn_far];
            depths.map(|depth| world_cross_section(camera, depth)).concat()
        } else {
            self.points.iter().map(|point| point.extend(1.0)).collect()
        };
        let observer_from_display = observer.pose().axes().transpose();
        let to_observer = |point: DVec4| {
            observer_from_display * (transform.display.display_from_world * point).project()
        };
        Aabb::from_points(points.into_iter().map(to_observer))
            .unwrap_or(Aabb::new(-DVec3::ONE, DVec3::ONE))
    }
}

/// Returns the world points that must be in view for all drawings to be visible.
fn points_to_show(camera: &Camera, pasted: Option<&Camera>, scene: Aabb) -> Vec<DVec3> {
    let mut points = Vec::new();
    for camera in pasted.into_iter().chain([camera]) {
        // An orthographic near plane can be far behind the eye. Limit the distance that is shown.
        let near = camera.volume().near().max(-2.0 * view_scale(camera));
        points.extend(world_cross_section(camera, near).map(DVec4::project));
        points.extend(world_cross_section(camera, drawn_far(camera)).map(DVec4::project));
        points.push(camera.pose().eye());
    }
    let pose = camera.pose();
    let eye = pose.eye();
    let axes = pose.axes();
    points.push(pose.target());
    points.push(eye + axes.y_axis * pose.distance() * 0.2);

    // Add the tips of the arrows u, v and back. Their length depends on the final radius, which is
    // estimated here from the distance to the furthest point.
    let furthest = points.iter().map(|point| point.distance(eye)).fold(0.0, f64::max);
    let axis_length = AXIS_LENGTH * furthest / 1.5;
    points.extend(DVec3::AXES.map(|axis| eye + axes * axis * axis_length));

    // Leave out a scene that is much larger than the orbit, or the camera would be too small to see.
    if scene.size().length() + scene.center().distance(pose.target()) < 3.0 * view_scale(camera) {
        points.extend(scene.corners());
    }
    points
}

/// Returns the axes of a camera that has the same heading as `pose`, but looks horizontally.
fn level_axes(pose: Pose) -> DMat3 {
    let up = pose.real_up();
    let back = pose.axes().x_axis.cross(up).normalize_or(pose.axes().z_axis);
    DMat3::from_cols(up.cross(back), up, back)
}

/// The current framing, and the animation from the previous one.
#[derive(Default)]
pub struct AnimatedFraming {
    current: Option<Framing>,
    previous: Option<Framing>,
    /// The weight of `previous`, which falls from 1 to 0 during the animation.
    previous_weight: f64,
}

impl AnimatedFraming {
    pub fn is_animating(&self) -> bool {
        self.previous.is_some()
    }

    /// Advances the animation by `seconds`, and returns the subject and the transform to draw with.
    ///
    /// A new animation toward `ideal` starts if necessary, but never while a pointer button is down,
    /// because the view should stay still during a drag.
    pub fn update(
        &mut self,
        ideal: Framing,
        is_pointer_down: bool,
        seconds: f64,
        fit: impl Fn(&Framing) -> StageTransform,
    ) -> (Subject, StageTransform) {
        if self.previous_weight == 0.0 {
            self.previous = None;
        }
        let current = self.current.get_or_insert_with(|| ideal.clone());
        current.subject.local_from_world = ideal.subject.local_from_world;
        if !is_pointer_down
            && self.previous.is_none()
            && let Some(next) = current.successor(ideal)
        {
            self.previous = Some(std::mem::replace(current, next));
            self.previous_weight = 1.0;
        }

        let mut transform = fit(current);
        if let Some(previous) = &self.previous {
            self.previous_weight = (self.previous_weight - seconds / REFRAME_DURATION).max(0.0);
            transform.display.display_from_world = lerp_matrices(
                transform.display.display_from_world,
                fit(previous).display.display_from_world,
                self.previous_weight.smoothstep(0.0, 1.0),
            );
        }
        (current.subject, transform)
    }
}
