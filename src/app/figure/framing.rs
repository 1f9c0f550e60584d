//! Which part of the world the observer's view is about, and how it comes to fill that view.

use glam::{DMat4, DQuat, DVec2, DVec3, DVec4};
use orbitlens::camera::{Aabb, Camera, Convention, Pose, Projection};

use super::morph::{Morph, face, shown_far, span};
use super::subject::Subject;
use crate::scene::Objects;
use crate::scene::step::Drawing;

/// The share of the view that the subject fills. The rest is for labels.
const FILL: DVec2 = DVec2::new(0.86, 0.86);

/// The length of u, v and n, as a share of the radius.
pub const ARROW: f64 = 0.22;

/// It stays while the camera is dragged.
#[derive(Clone, Debug)]
pub struct Framing {
    pub center: DVec3,
    pub radius: f64,
    /// Stands the world upright, as the camera would if it were level.
    pub upright: DQuat,
    /// Of the object whose local space the slider starts from.
    pub local_from_world: DMat4,
    points: Vec<DVec3>,
    shows_origin: bool,
}

/// Where the arrow for up ends. It starts at the target.
pub fn up_tip(pose: Pose) -> DVec3 {
    pose.target() + pose.up() * pose.distance() * 0.5
}

pub fn world_face(camera: &Camera, depth: f64) -> [DVec4; 4] {
    face(&camera.volume(), depth).map(|corner| camera.world_from_view(Convention::WebGpu) * corner)
}

/// The origin and the axes of the space that the slider is at, in the world.
pub fn space_at(stage: f64, camera: &Camera, local_from_world: DMat4) -> DMat4 {
    let view = camera.world_from_view(Convention::WebGpu);
    let near = world_face(camera, camera.volume().near());
    let moved =
        DMat4 { w_axis: (near[0].project().midpoint(near[2].project())).extend(1.0), ..view };
    // Once a frustum begins to be squashed, its eye is nowhere.
    let left = if camera.lens().projection() == Projection::Perspective && stage > 1.0 {
        moved
    } else {
        view
    };
    let stops = [
        local_from_world.inverse(),
        DMat4::IDENTITY,
        left,
        moved,
        DMat4 { z_axis: -moved.z_axis, ..moved },
    ];
    let (stop, share) =
        ((stage + 1.0).min(3.0) as usize, stage + 1.0 - (stage + 1.0).min(3.0).floor());
    stops[stop] * (1.0 - share) + stops[stop + 1] * share
}

impl Framing {
    pub fn of(camera: &Camera, objects: &Objects, subject: &Subject) -> Self {
        let (pose, scene, shows) =
            (camera.pose(), objects.bounds, |drawing| subject.shows(drawing));
        let mut points = Vec::new();
        let mut add_volume = |camera: &Camera| {
            let ends = [camera.volume().near().max(-2.0 * span(camera)), shown_far(camera)];
            points.extend(
                ends.into_iter().flat_map(|depth| world_face(camera, depth)).map(DVec4::project),
            );
            points.push(camera.pose().eye());
        };
        subject.pasted.iter().for_each(&mut add_volume);
        if shows(Drawing::Volume) {
            add_volume(camera);
        }
        if shows(Drawing::Angles) && !subject.is_everything {
            let ends = DVec3::AXES.iter().flat_map(|axis| [-*axis, *axis]);
            points.extend(ends.map(|way| pose.target() + way * pose.distance()));
        }
        if shows(Drawing::Eye) {
            points.extend([
                pose.eye(),
                pose.target(),
                pose.eye() + pose.axes().y_axis * pose.distance() * 0.2,
            ]);
        }
        if shows(Drawing::Up) {
            points.push(up_tip(pose));
        }
        if shows(Drawing::Frame) {
            let reach = ARROW
                * points.iter().map(|point| point.distance(pose.eye())).fold(0.0, f64::max)
                / 1.5;
            points.extend(DVec3::AXES.map(|axis| pose.eye() + pose.axes() * axis * reach));
        }
        // With no camera to look at, the room that it sees keeps the view still while objects move.
        if shows(Drawing::Axes) && points.is_empty() {
            let corner = (pose.axes().x_axis + pose.axes().y_axis) * camera.visible_height() * 0.4;
            points.extend([pose.target() - corner, pose.target() + corner]);
        }
        // A scene far larger than the orbit would leave the camera a dot.
        if points.is_empty()
            || scene.size().length() + scene.center().distance(pose.target()) < 3.0 * span(camera)
        {
            points.extend(scene.corners());
        }
        let center =
            Aabb::from_points(points.iter().copied()).map_or(pose.target(), |all| all.center());
        let radius = points.iter().map(|point| point.distance(center)).fold(1e-30, f64::max);
        let level = pose.with_angles(std::f64::consts::FRAC_PI_2, pose.azimuth()).unwrap_or(pose);
        let object =
            subject.traced.and_then(|traced| traced.object).or((objects.count() > 0).then_some(0));
        let local_from_world = object
            .and_then(|object| DMat4::from(objects.world_from_local(object)).try_inverse())
            .unwrap_or_default();
        let upright = DQuat::from_mat3(&level.axes()).inverse();
        Self {
            center,
            radius,
            upright,
            local_from_world,
            points,
            shows_origin: shows(Drawing::Axes),
        }
    }

    /// Whether the other is so different that the view should go over to it.
    pub fn differs_from(&self, other: &Self) -> bool {
        !(0.8..1.15).contains(&(other.radius / self.radius))
            || other.center.distance(self.center) > 0.15 * self.radius
    }

    /// The slider's matrix, moved and scaled so that `observer` sees the subject fill its view.
    pub fn fitted(&self, camera: &Camera, stage: f64, observer: &Camera) -> Morph {
        let flat = camera.lens().projection() == Projection::Orthographic;
        let origin = |stage: f64| {
            Morph::new(camera, self, stage)
                .stage_from_world
                .project_point3(space_at(stage, camera, self.local_from_world).w_axis.truncate())
        };
        // With axes to watch, the origin stays still and the rest moves.
        let still = |stage: f64| {
            if self.shows_origin && (flat || stage <= 1.0) { origin(stage) } else { DVec3::ZERO }
        };
        let fit = |stop: f64| {
            let (morph, still) = (Morph::new(camera, self, stop), still(stop));
            let volume = [camera.volume().near(), morph.reach]
                .into_iter()
                .flat_map(|depth| world_face(camera, depth));
            let points: Vec<DVec4> = if stop > 1.0 {
                volume.collect()
            } else {
                self.points.iter().map(|point| point.extend(1.0)).collect()
            };
            let staged =
                points.into_iter().map(|point| (morph.stage_from_world * point).project() - still);
            let seen = staged
                .chain(self.shows_origin.then_some(DVec3::ZERO))
                .map(|point| observer.pose().axes().transpose() * point);
            Aabb::from_points(seen).unwrap_or(Aabb::new(-DVec3::ONE, DVec3::ONE))
        };
        let (before, after, share) = (fit(stage.floor()), fit(stage.ceil()), stage - stage.floor());
        let mut seen =
            Aabb::new(before.min().lerp(after.min(), share), before.max().lerp(after.max(), share));
        if self.shows_origin && stage < 0.0 {
            seen = fit(0.0);
        } else if self.shows_origin && flat && stage >= 1.0 {
            seen = fit(1.0).union(fit(2.0)).union(fit(3.0));
        }
        let room = DVec2::new(observer.viewport().aspect(), 1.0) * observer.visible_height() * FILL;
        let room = if self.shows_origin { room * 0.85 } else { room };
        let zoom = (room / seen.size().truncate()).min_element().min(4.0);
        // The observer has a little perspective, which enlarges the subject's front.
        let zoom = zoom / (1.0 + zoom * seen.size().z / 2.0 / observer.pose().distance());
        let middle = observer.pose().axes() * seen.center() + still(stage);
        let mut morph = Morph::new(camera, self, stage);
        morph.stage_from_world = DMat4::from_scale(DVec3::splat(zoom))
            * DMat4::from_translation(-middle)
            * morph.stage_from_world;
        morph
    }
}
