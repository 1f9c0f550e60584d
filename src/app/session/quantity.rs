//! What each slider, field and switch reads, and the event that changes it. A lesson and the
//! inspector both edit through here. Angles are degrees.

use glam::DVec3;
use orbitlens::camera::{Bounds, Camera, CameraError, Projection};
use orbitlens::controls::{Action, RotateMode};

use super::{Event, Session};
use crate::lesson::slider::Quantity;
use crate::lesson::step::{Placement, Switch};
use crate::report::fov_y;
use crate::scene::CameraSpec;

impl Quantity {
    pub fn get(self, session: &Session) -> f64 {
        let (camera, place) = (session.destination(), session.placement());
        let (pose, volume) = (camera.pose(), camera.volume());
        let home = session.controller().home().pose();
        match self {
            Self::Azimuth => pose.azimuth().to_degrees(),
            Self::Polar => pose.polar().to_degrees(),
            Self::Distance => pose.distance(),
            Self::Pan => (pose.target() - home.target()).dot(pose.axes().x_axis),
            Self::PanY => (pose.target() - home.target()).dot(pose.axes().y_axis),
            Self::FovY | Self::DollyZoom => fov_y(camera),
            Self::Height => camera.visible_height(),
            Self::UnzoomedSize => unzoomed_size(CameraSpec::of(camera)),
            Self::Zoom => camera.lens().zoom(),
            Self::Near => volume.near(),
            Self::Far => volume.far(),
            Self::Left => volume.bounds().left,
            Self::Right => volume.bounds().right,
            Self::Bottom => volume.bounds().bottom,
            Self::Top => volume.bounds().top,
            Self::MoveX => place.position.x,
            Self::MoveY => place.position.y,
            Self::MoveZ => place.position.z,
            Self::Turn => place.rotation.z,
            Self::Scale => place.scale.x,
        }
    }

    pub fn set(self, value: f64, session: &Session) -> Result<Event, CameraError> {
        let (camera, mut place) = (session.destination(), session.placement());
        let (pose, volume, mut spec) = (camera.pose(), camera.volume(), CameraSpec::of(camera));
        let edges = volume.bounds();
        let posed = |pose| CameraSpec::of(&camera.with_pose(pose));
        match self {
            Self::Azimuth => spec = posed(pose.with_angles(pose.polar(), value.to_radians())?),
            Self::Polar => spec = posed(pose.with_angles(value.to_radians(), pose.azimuth())?),
            Self::Distance => spec = posed(pose.with_distance(value)?),
            Self::Pan | Self::PanY => {
                let shift =
                    pose.axes().col(usize::from(self == Self::PanY)) * (value - self.get(session));
                spec = posed(pose.with_target(pose.target() + shift)?);
            }
            // A size takes the place of the bounds.
            Self::FovY => {
                (spec.fov_y, spec.fov_x, spec.bounds, spec.zoom) = (Some(value), None, None, None)
            }
            Self::Height => (spec.height, spec.bounds, spec.zoom) = (Some(value), None, None),
            Self::UnzoomedSize => (*size_mut(&mut spec), spec.bounds) = (Some(value), None),
            Self::Zoom => spec.zoom = Some(value),
            Self::DollyZoom => spec = dolly_zoomed(camera, value),
            Self::Near => spec = with_planes(camera, value, volume.far()),
            Self::Far => spec = with_planes(camera, volume.near(), value),
            Self::Left => spec = with_edges(camera, Bounds { left: value, ..edges }),
            Self::Right => spec = with_edges(camera, Bounds { right: value, ..edges }),
            Self::Bottom => spec = with_edges(camera, Bounds { bottom: value, ..edges }),
            Self::Top => spec = with_edges(camera, Bounds { top: value, ..edges }),
            Self::MoveX => place.position.x = value,
            Self::MoveY => place.position.y = value,
            Self::MoveZ => place.position.z = value,
            Self::Turn => place.rotation.z = value,
            Self::Scale => place.scale = DVec3::splat(value),
        }
        Ok(if self.moves_an_object() { Event::place(place) } else { Event::set_camera(spec) })
    }
}

/// The one of `height`, `fov_x` and `fov_y` that gives this lens its size.
fn size_mut(spec: &mut CameraSpec) -> &mut Option<f64> {
    let angle = if spec.fov_x.is_some() { &mut spec.fov_x } else { &mut spec.fov_y };
    if spec.orthographic { &mut spec.height } else { angle }
}

/// The height or the angle that is stated, or else that which the bounds make.
fn unzoomed_size(mut spec: CameraSpec) -> f64 {
    let height = spec.bounds.map_or(0.0, |bounds| bounds.size().y);
    let angle = 2.0 * (height / 2.0 / spec.near.unwrap_or(1.0)).atan().to_degrees();
    let of_bounds = if spec.orthographic { height } else { angle };
    size_mut(&mut spec).unwrap_or(of_bounds)
}

/// A frustum's bounds lie on its near plane. They grow with near, so that the angles stay.
fn with_planes(camera: &Camera, near: f64, far: f64) -> CameraSpec {
    let (bounds, auto_clip) = (camera.lens().bounds_at(near), Some(false));
    CameraSpec { bounds, near: Some(near), far: Some(far), auto_clip, ..CameraSpec::of(camera) }
}

/// `edges` are those in force, so zoom, tile and film offset are folded into them.
fn with_edges(camera: &Camera, edges: Bounds) -> CameraSpec {
    let (spec, near) = (CameraSpec::of(camera), camera.volume().near());
    // They are stated on the near plane that was given, which automatic clipping may have moved.
    let factor = if spec.orthographic { 1.0 } else { spec.near.unwrap_or(near) / near };
    let bounds = Some(scaled(edges, factor));
    CameraSpec { bounds, height: None, zoom: None, tile: None, film_offset: None, ..spec }
}

/// Changes the angle and moves the eye against it, so that the target's plane keeps its size.
fn dolly_zoomed(camera: &Camera, angle: f64) -> CameraSpec {
    let (mut spec, pose) = (CameraSpec::of(camera), camera.pose());
    let slope = |degrees: f64| (degrees.to_radians() / 2.0).tan();
    let factor = slope(angle) / slope(fov_y(camera));
    let widen = |degrees: f64| 2.0 * (slope(degrees) * factor).atan().to_degrees();
    spec.eye = Some(pose.target() + (pose.eye() - pose.target()) / factor);
    (spec.fov_x, spec.fov_y) = (spec.fov_x.map(widen), spec.fov_y.map(widen));
    spec.bounds = spec.bounds.map(|bounds| scaled(bounds, factor));
    spec.film_offset = spec.film_offset.map(|offset| offset * factor);
    spec
}

fn scaled(bounds: Bounds, factor: f64) -> Bounds {
    Bounds::from_center_size(bounds.center() * factor, bounds.size() * factor)
}

impl Switch {
    pub fn worked_by(action: Action) -> Option<Self> {
        match action {
            Action::SetProjection(_) | Action::ToggleProjection => Some(Self::Projection),
            Action::ToggleTrackball => Some(Self::Trackball),
            _ => None,
        }
    }

    /// For the projection, on is perspective. For the order, it is the turn after the move.
    pub fn is_on(self, session: &Session) -> bool {
        match self {
            Self::Projection => {
                session.destination().lens().projection() == Projection::Perspective
            }
            Self::ReversedZ => session.destination().lens().reversed_z(),
            Self::Trackball => session.controls().settings.rotate == RotateMode::Trackball,
            Self::Order => session.placement().turn_last > 0.5,
        }
    }

    pub fn toggle(self, session: &Session) -> Event {
        let (on, spec) = (!self.is_on(session), CameraSpec::of(session.destination()));
        match self {
            Self::Projection => Event::Action { action: Action::ToggleProjection },
            Self::ReversedZ => Event::set_camera(CameraSpec { reversed_z: Some(on), ..spec }),
            Self::Trackball => Event::Action { action: Action::ToggleTrackball },
            Self::Order => Event::place(Placement { turn_last: on.into(), ..session.placement() }),
        }
    }
}
