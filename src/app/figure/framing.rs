//! Which part of the world the observer's view is about, and how it comes to fill that view.

use glam::{DMat4, DQuat, DVec2, DVec3, DVec4};
use orbitlens::camera::{Aabb, Camera, Pose, Projection};

use super::morph::{Anchor, Morph};
use super::subject::Subject;
use super::volume::{shown_far, span, world_face};
use crate::scene::Objects;
use crate::scene::step::Drawing;

/// The share of the view that the subject fills. The rest is for labels.
const FILL: f64 = 0.86;

/// The length of u, v and n, as a share of the radius.
pub const ARROW: f64 = 0.22;

/// It stays while the camera is dragged.
#[derive(Clone, Debug)]
pub struct Framing {
    pub anchor: Anchor,
    points: Vec<DVec3>,
    shows_origin: bool,
}

/// Where the arrow for up ends. It starts at the target.
pub fn up_tip(pose: Pose) -> DVec3 {
    pose.target() + pose.up() * pose.distance() * 0.5
}

/// The world points that must be in view for the drawings to show.
fn points_to_show(camera: &Camera, scene: Aabb, subject: &Subject) -> Vec<DVec3> {
    let (pose, mut points) = (camera.pose(), Vec::new());
    let (eye, target, axes) = (pose.eye(), pose.target(), pose.axes());
    for camera in subject.pasted.iter().chain(subject.shows(Drawing::Volume).then_some(camera)) {
        for depth in [camera.volume().near().max(-2.0 * span(camera)), shown_far(camera)] {
            points.extend(world_face(camera, depth).map(DVec4::project));
        }
        points.push(camera.pose().eye());
    }
    if subject.shows(Drawing::Angles) && !subject.is_everything {
        let ends = DVec3::AXES.iter().flat_map(|axis| [-*axis, *axis]);
        points.extend(ends.map(|way| target + way * pose.distance()));
    }
    if subject.shows(Drawing::Eye) {
        points.extend([eye, target, eye + axes.y_axis * pose.distance() * 0.2]);
    }
    points.extend(subject.shows(Drawing::Up).then(|| up_tip(pose)));
    if subject.shows(Drawing::Frame) {
        let reach =
            ARROW * points.iter().map(|point| point.distance(eye)).fold(0.0, f64::max) / 1.5;
        points.extend(DVec3::AXES.map(|axis| eye + axes * axis * reach));
    }
    // With no camera to look at, the room that it sees keeps the view still while objects move.
    if subject.shows(Drawing::Axes) && points.is_empty() {
        let corner = (axes.x_axis + axes.y_axis) * camera.visible_height() * 0.4;
        points.extend([target - corner, target + corner]);
    }
    // A scene far larger than the orbit would leave the camera a dot.
    let is_small = scene.size().length() + scene.center().distance(target) < 3.0 * span(camera);
    if points.is_empty() || is_small {
        points.extend(scene.corners());
    }
    points
}

impl Framing {
    pub fn of(camera: &Camera, objects: &Objects, subject: &Subject) -> Self {
        let (pose, points) = (camera.pose(), points_to_show(camera, objects.bounds, subject));
        let center = Aabb::from_points(points.clone()).map_or(pose.target(), |all| all.center());
        let radius = points.iter().map(|point| point.distance(center)).fold(1e-30, f64::max);
        let level = pose.with_angles(std::f64::consts::FRAC_PI_2, pose.azimuth()).unwrap_or(pose);
        let upright = DQuat::from_mat3(&level.axes()).inverse();
        let traced = subject.traced.and_then(|traced| traced.object);
        let local_from_world = (traced.or((objects.count() > 0).then_some(0)))
            .and_then(|object| DMat4::from(objects.world_from_local(object)).try_inverse())
            .unwrap_or_default();
        let anchor = Anchor { center, radius, upright, local_from_world };
        Self { anchor, points, shows_origin: subject.shows(Drawing::Axes) }
    }

    /// Whether the other is so different that the view should go over to it.
    pub fn differs_from(&self, Self { anchor: other, .. }: &Self) -> bool {
        !(0.8..1.15).contains(&(other.radius / self.anchor.radius))
            || other.center.distance(self.anchor.center) > 0.15 * self.anchor.radius
    }

    /// The slider's matrix, moved and scaled so that `observer` sees the subject fill its view.
    pub fn fitted(&self, camera: &Camera, stage: f64, observer: &Camera) -> Morph {
        let fit = |stop: f64| self.extent(camera, stop, observer);
        let seen = if self.shows_origin && stage < 0.0 {
            fit(0.0)
        } else if self.keeps_origin_still(camera, 3.0) && stage >= 1.0 {
            fit(1.0).union(fit(2.0)).union(fit(3.0))
        } else {
            let (before, after, share) =
                (fit(stage.floor()), fit(stage.ceil()), stage - stage.floor());
            Aabb::new(before.min().lerp(after.min(), share), before.max().lerp(after.max(), share))
        };
        let room = DVec2::new(observer.viewport().aspect(), 1.0) * observer.visible_height() * FILL;
        let room = if self.shows_origin { room * 0.85 } else { room };
        let zoom = (room / seen.size().truncate()).min_element().min(4.0);
        // The observer has a little perspective, which enlarges the subject's front.
        let zoom = zoom / (1.0 + zoom * seen.size().z / 2.0 / observer.pose().distance());
        let (morph, still) = self.staged(camera, stage);
        let middle = observer.pose().axes() * seen.center() + still;
        let fitting = DMat4::from_scale(DVec3::splat(zoom)) * DMat4::from_translation(-middle);
        Morph { stage_from_world: fitting * morph.stage_from_world, ..morph }
    }

    /// With axes to watch, the origin stays still and the rest moves.
    fn keeps_origin_still(&self, camera: &Camera, stage: f64) -> bool {
        self.shows_origin
            && (camera.lens().projection() == Projection::Orthographic || stage <= 1.0)
    }

    /// The slider's matrix, and the point on the stage that stays still.
    fn staged(&self, camera: &Camera, stage: f64) -> (Morph, DVec3) {
        let morph = Morph::new(camera, &self.anchor, stage);
        if !self.keeps_origin_still(camera, stage) {
            return (morph, DVec3::ZERO);
        }
        let origin = self.anchor.space_at(stage, camera).w_axis.truncate();
        (morph, morph.stage_from_world.project_point3(origin))
    }

    /// The box round the subject at a whole stage, along the observer's axes.
    fn extent(&self, camera: &Camera, stop: f64, observer: &Camera) -> Aabb {
        let (morph, still) = self.staged(camera, stop);
        let points: Vec<DVec4> = if stop > 1.0 {
            [camera.volume().near(), morph.reach].map(|depth| world_face(camera, depth)).concat()
        } else {
            self.points.iter().map(|point| point.extend(1.0)).collect()
        };
        let staged = points.iter().map(|point| (morph.stage_from_world * point).project() - still);
        let staged = staged.chain(self.shows_origin.then_some(DVec3::ZERO));
        let seen = staged.map(|point| observer.pose().axes().transpose() * point);
        Aabb::from_points(seen).unwrap_or(Aabb::new(-DVec3::ONE, DVec3::ONE))
    }
}
