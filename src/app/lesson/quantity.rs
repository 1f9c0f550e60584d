//! Reads and changes *quantities*: the numeric settings that a slider or a field of the inspector
//! can control, such as the near distance. Angles are in degrees.
//!
//! A quantity belongs either to the camera or to the *step's object*, which is the one object of
//! the scene that a lesson step can move.

use glam::DVec3;
use orbitlens::camera::{Bounds, Camera, CameraError, Pose};
use orbitlens::controls::Action;

use crate::scene::volume::fov_y;
use crate::scene::{CameraSpec, Placement, SceneView};
use crate::text::{NamedEnum, named_enum};

named_enum! {
    /// A numeric setting of the camera or of the step's object, such as the near distance.
    enum Quantity {
        Azimuth: "azimuth",
        Polar: "polar",
        Distance: "distance",
        /// The offset of the target from its initial position, along the camera's right axis.
        Pan: "pan",
        /// The offset of the target from its initial position, along the camera's up axis.
        PanY: "pan_y",
        FovY: "fov_y",
        /// The same value as `FovY`, but changing it also moves the eye, so that objects at the
        /// target keep their size in the image.
        DollyZoom: "dolly_zoom",
        /// The visible height at the target, in world units.
        Height: "height",
        Near: "near",
        Far: "far",
        Left: "left",
        Right: "right",
        Bottom: "bottom",
        Top: "top",
        TranslationX: "move_x",
        TranslationY: "move_y",
        TranslationZ: "move_z",
        RotationZ: "turn",
        Scale: "scale";
        /// The height or the field of view before zoom is applied. Only the inspector uses this.
        UnzoomedSize,
        /// The zoom factor of the lens. Only the inspector uses this.
        Zoom,
    }
}

/// A change to the camera or to the step's object, as a slider or a switch requests it.
pub enum Edit {
    Camera(Box<CameraSpec>),
    Placement(Placement),
    Action(Action),
}

impl Quantity {
    /// Looks up a quantity by its exact name.
    pub fn find(name: &str) -> Option<Self> {
        let (_, quantity) = Self::variants().into_iter().find(|(known, _)| *known == name)?;
        Some(quantity)
    }

    /// Returns whether this quantity belongs to the step's object rather than to the camera.
    pub fn needs_object(self) -> bool {
        use Quantity::{RotationZ, Scale, TranslationX, TranslationY, TranslationZ};
        matches!(self, TranslationX | TranslationY | TranslationZ | RotationZ | Scale)
    }

    pub fn is_angle(self) -> bool {
        matches!(self, Self::Azimuth | Self::Polar | Self::FovY | Self::DollyZoom | Self::RotationZ)
    }

    /// Returns the current value. `placement` is the position, rotation and scale of the step's
    /// object.
    pub fn value(self, view: &SceneView, placement: &Placement) -> f64 {
        let camera = view.destination();
        let pose = camera.pose();
        let pan = || pose.target() - view.controller().home().pose().target();
        match self {
            Self::Azimuth => pose.azimuth().to_degrees(),
            Self::Polar => pose.polar().to_degrees(),
            Self::Distance => pose.distance(),
            Self::Pan => pan().dot(pose.axes().x_axis),
            Self::PanY => pan().dot(pose.axes().y_axis),
            Self::FovY | Self::DollyZoom => fov_y(camera),
            Self::Height => camera.visible_height(),
            Self::UnzoomedSize => unzoomed_size(&CameraSpec::from_camera(camera)),
            Self::Zoom => camera.lens().zoom(),
            Self::Near => camera.volume().near(),
            Self::Far => camera.volume().far(),
            Self::Left => camera.volume().bounds().left,
            Self::Right => camera.volume().bounds().right,
            Self::Bottom => camera.volume().bounds().bottom,
            Self::Top => camera.volume().bounds().top,
            Self::TranslationX => placement.position.x,
            Self::TranslationY => placement.position.y,
            Self::TranslationZ => placement.position.z,
            Self::RotationZ => placement.rotation.z,
            Self::Scale => placement.scale.x,
        }
    }

    /// Returns the edit that sets this quantity to `value`. The edit is not applied.
    ///
    /// `docs/inspector.md` lists which other settings each edit preserves.
    pub fn edit(
        self,
        value: f64,
        view: &SceneView,
        placement: &Placement,
    ) -> Result<Edit, CameraError> {
        let camera = view.destination();
        let pose = camera.pose();
        let volume = camera.volume();
        let current = || CameraSpec::from_camera(camera);
        let with_pose = |pose: Pose| CameraSpec::from_camera(&camera.with_pose(pose));
        let pan_along = |axis: DVec3| {
            pose.with_target(pose.target() + axis * (value - self.value(view, placement)))
        };
        let move_to = |position| Ok(Edit::Placement(Placement { position, ..*placement }));
        let spec = match self {
            Self::Azimuth => with_pose(pose.with_angles(pose.polar(), value.to_radians())?),
            Self::Polar => with_pose(pose.with_angles(value.to_radians(), pose.azimuth())?),
            Self::Distance => with_pose(pose.with_distance(value)?),
            Self::Pan => with_pose(pan_along(pose.axes().x_axis)?),
            Self::PanY => with_pose(pan_along(pose.axes().y_axis)?),
            Self::FovY => CameraSpec {
                fov_y: Some(value),
                fov_x: None,
                bounds: None,
                zoom: None,
                ..current()
            },
            Self::Height => {
                CameraSpec { height: Some(value), bounds: None, zoom: None, ..current() }
            }
            Self::UnzoomedSize => with_unzoomed_size(current(), value),
            Self::Zoom => CameraSpec { zoom: Some(value), ..current() },
            Self::DollyZoom => dolly_zoomed(camera, value),
            Self::Near => with_clip_planes(camera, value, volume.far()),
            Self::Far => with_clip_planes(camera, volume.near(), value),
            Self::Left => with_bounds(camera, Bounds { left: value, ..volume.bounds() }),
            Self::Right => with_bounds(camera, Bounds { right: value, ..volume.bounds() }),
            Self::Bottom => with_bounds(camera, Bounds { bottom: value, ..volume.bounds() }),
            Self::Top => with_bounds(camera, Bounds { top: value, ..volume.bounds() }),
            Self::TranslationX => return move_to(placement.position.with_x(value)),
            Self::TranslationY => return move_to(placement.position.with_y(value)),
            Self::TranslationZ => return move_to(placement.position.with_z(value)),
            Self::RotationZ => {
                let rotation = placement.rotation.with_z(value);
                return Ok(Edit::Placement(Placement { rotation, ..*placement }));
            }
            Self::Scale => {
                return Ok(Edit::Placement(Placement { scale: DVec3::splat(value), ..*placement }));
            }
        };
        Ok(Edit::Camera(Box::new(spec)))
    }
}

/// Returns the height of an orthographic lens or the field of view of a perspective lens, before
/// zoom. If the lens has explicit bounds, the value is computed from them.
fn unzoomed_size(spec: &CameraSpec) -> f64 {
    let bounds_height = spec.bounds.map_or(0.0, |bounds| bounds.size().y);
    if spec.orthographic {
        return spec.height.unwrap_or(bounds_height);
    }
    let bounds_angle = 2.0 * (bounds_height / 2.0 / spec.near.unwrap_or(1.0)).atan().to_degrees();
    spec.fov_x.or(spec.fov_y).unwrap_or(bounds_angle)
}

fn with_unzoomed_size(mut spec: CameraSpec, size: f64) -> CameraSpec {
    if spec.orthographic {
        spec.height = Some(size);
    } else if spec.fov_x.is_some() {
        spec.fov_x = Some(size);
    } else {
        spec.fov_y = Some(size);
    }
    spec.bounds = None;
    spec
}

/// Sets near and far, and keeps the field of view. A frustum's bounds are measured on the near
/// plane, so they are scaled together with `near`.
fn with_clip_planes(camera: &Camera, near: f64, far: f64) -> CameraSpec {
    CameraSpec {
        bounds: camera.lens().bounds_at(near),
        near: Some(near),
        far: Some(far),
        auto_clip: Some(false),
        ..CameraSpec::from_camera(camera)
    }
}

/// Returns a camera whose view volume has exactly these bounds (left, right, bottom and top).
///
/// `bounds` already includes the effect of zoom, tile and film offset. Those three settings are
/// removed, because they would otherwise be applied a second time.
fn with_bounds(camera: &Camera, bounds: Bounds) -> CameraSpec {
    let spec = CameraSpec::from_camera(camera);
    // `bounds` is measured on the actual near plane, which automatic clipping may have moved. The
    // bounds are therefore rescaled to the near distance that is stored in the `CameraSpec`.
    let actual_near = camera.volume().near();
    let factor =
        if spec.orthographic { 1.0 } else { spec.near.unwrap_or(actual_near) / actual_near };
    CameraSpec {
        bounds: Some(scale_bounds(bounds, factor)),
        height: None,
        zoom: None,
        tile: None,
        film_offset: None,
        ..spec
    }
}

/// Sets the field of view, and moves the eye so that objects at the target keep their size.
fn dolly_zoomed(camera: &Camera, new_fov_y: f64) -> CameraSpec {
    let half_tangent = |degrees: f64| (degrees.to_radians() / 2.0).tan();
    let factor = half_tangent(new_fov_y) / half_tangent(fov_y(camera));
    let widen = |degrees: f64| 2.0 * (half_tangent(degrees) * factor).atan().to_degrees();
    let pose = camera.pose();
    let spec = CameraSpec::from_camera(camera);
    CameraSpec {
        eye: Some(pose.target() + (pose.eye() - pose.target()) / factor),
        fov_x: spec.fov_x.map(widen),
        fov_y: spec.fov_y.map(widen),
        bounds: spec.bounds.map(|bounds| scale_bounds(bounds, factor)),
        film_offset: spec.film_offset.map(|offset| offset * factor),
        ..spec
    }
}

fn scale_bounds(bounds: Bounds, factor: f64) -> Bounds {
    Bounds::from_center_size(bounds.center() * factor, bounds.size() * factor)
}
