//! Which part of the world the observer's view is about, and how it comes to fill that view.

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4};
use orbitlens::camera::{Aabb, Camera, Pose};

use super::morph::{Morph, Subject};
use crate::lesson::step::TracedPoint;
use crate::scene::Objects;
use crate::scene::volume::{shown_far, span, world_face};

/// The share of the view that the subject fills. The rest is for labels.
const FILL: f64 = 0.86;

/// The length of u, v and n, as a share of the radius.
pub const ARROW: f64 = 0.22;

/// It stays while the camera is dragged.
#[derive(Clone, Debug)]
pub struct Framing {
    pub subject: Subject,
    points: Vec<DVec3>,
    up: DVec3,
}

/// The world points that must be in view for the drawings to show.
fn points_to_show(camera: &Camera, pasted: Option<&Camera>, scene: Aabb) -> Vec<DVec3> {
    let (pose, mut points) = (camera.pose(), Vec::new());
    let (eye, target, axes) = (pose.eye(), pose.target(), pose.axes());
    for camera in pasted.into_iter().chain([camera]) {
        for depth in [camera.volume().near().max(-2.0 * span(camera)), shown_far(camera)] {
            points.extend(world_face(camera, depth).map(DVec4::project));
        }
        points.push(camera.pose().eye());
    }
    points.extend([target, eye + axes.y_axis * pose.distance() * 0.2]);
    let reach = ARROW * points.iter().map(|point| point.distance(eye)).fold(0.0, f64::max) / 1.5;
    points.extend(DVec3::AXES.map(|axis| eye + axes * axis * reach));
    // A scene far larger than the orbit would leave the camera a dot.
    if scene.size().length() + scene.center().distance(target) < 3.0 * span(camera) {
        points.extend(scene.corners());
    }
    points
}

/// The camera's axes if it were level, and faced the same way round.
fn level_axes(pose: Pose) -> DMat3 {
    let (axes, up) = (pose.axes(), pose.real_up());
    let back = axes.x_axis.cross(up).normalize_or(axes.z_axis);
    DMat3::from_cols(up.cross(back), up, back)
}

impl Framing {
    pub fn of(
        camera: &Camera,
        pasted: Option<&Camera>,
        objects: &Objects,
        traced: Option<TracedPoint>,
    ) -> Self {
        let (pose, points) = (camera.pose(), points_to_show(camera, pasted, objects.bounds));
        let center = Aabb::from_points(points.clone()).map_or(pose.target(), |all| all.center());
        let radius = points.iter().map(|point| point.distance(center)).fold(1e-30, f64::max);
        let upright = DQuat::from_mat3(&level_axes(pose)).inverse();
        let traced = traced.and_then(|traced| traced.object);
        let local_from_world = (traced.or((objects.count() > 0).then_some(0)))
            .and_then(|object| DMat4::from(objects.world_from_local(object)).try_inverse())
            .unwrap_or_default();
        Self {
            subject: Subject { center, radius, upright, local_from_world },
            points,
            up: pose.real_up(),
        }
    }

    /// The framing to go over to, if `ideal` is different enough. The world keeps facing the way
    /// that it did, unless another axis is up now.
    pub fn successor(&self, mut ideal: Self) -> Option<Self> {
        if !ideal.up.abs_diff_eq(self.up, 1e-6) {
            return Some(ideal);
        }
        let (own, other) = (self.subject, ideal.subject);
        let is_alike = (0.8..1.15).contains(&(other.radius / own.radius))
            && other.center.distance(own.center) <= 0.15 * own.radius;
        ideal.subject.upright = own.upright;
        (!is_alike).then_some(ideal)
    }

    /// The slider's matrix, moved and scaled so that `observer` sees the subject fill its view.
    pub fn fitted(&self, camera: &Camera, stage: f64, observer: &Camera) -> Morph {
        let [before, after] =
            [stage.floor(), stage.ceil()].map(|stop| self.extent(camera, stop, observer));
        let share = stage - stage.floor();
        let seen =
            Aabb::new(before.min().lerp(after.min(), share), before.max().lerp(after.max(), share));
        let room = DVec2::new(observer.viewport().aspect(), 1.0) * observer.visible_height() * FILL;
        let zoom = (room / seen.size().truncate()).min_element().min(4.0);
        // The observer has a little perspective, which enlarges the subject's front.
        let zoom = zoom / (1.0 + zoom * seen.size().z / 2.0 / observer.pose().distance());
        let middle = observer.pose().axes() * seen.center();
        let fitting = DMat4::from_scale(DVec3::splat(zoom)) * DMat4::from_translation(-middle);
        let mut morph = Morph::new(camera, &self.subject, stage);
        morph.miniature.display_from_world = fitting * morph.miniature.display_from_world;
        morph
    }

    /// The box round the subject at a whole stage, along the observer's axes.
    fn extent(&self, camera: &Camera, stop: f64, observer: &Camera) -> Aabb {
        let morph = Morph::new(camera, &self.subject, stop);
        let points: Vec<DVec4> = if stop > 1.0 {
            [camera.volume().near(), morph.reach].map(|depth| world_face(camera, depth)).concat()
        } else {
            self.points.iter().map(|point| point.extend(1.0)).collect()
        };
        let small =
            points.iter().map(|point| (morph.miniature.display_from_world * point).project());
        let seen = small.map(|point| observer.pose().axes().transpose() * point);
        Aabb::from_points(seen).unwrap_or(Aabb::new(-DVec3::ONE, DVec3::ONE))
    }
}
