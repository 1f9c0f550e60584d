//! A camera's parts as serde stores them. Reading goes through the constructors' checks, and a key
//! that is missing takes its default. No value is infinite or null, so any format can hold them.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::volume::{CrossSection, check_planes};
use super::{Aabb, Camera, CameraError, FieldOfView, Lens, Pose, Projection, Tile, Viewport};
use crate::compatibility::{Uncompared, WorldUp, added_field};

/// What rounding may leave in a unit quaternion's parts, or in its length.
const ROUNDING: f64 = 1e-12;

const DEFAULT_POSE: Pose = Pose {
    target: DVec3::ZERO,
    distance: 10.0,
    polar: FRAC_PI_2,
    azimuth: 0.0,
    up_frame: DQuat::IDENTITY,
    world_up: Uncompared(WorldUp::Unknown),
};

fn default_lens() -> Lens {
    Lens::plain(Projection::Perspective, 0.1, 1000.0)
}

pub(super) fn default_camera() -> Camera {
    Camera::new(DEFAULT_POSE, default_lens())
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub(super) struct PoseKeys {
    target: DVec3,
    distance: f64,
    polar: f64,
    azimuth: f64,
    frame: DQuat,
    /// The frame of the real up.
    // TOML can leave out a `None`, but not one inside `added`'s `Some`.
    #[serde(with = "added_field", skip_serializing_if = "Option::is_none")]
    level: Option<DQuat>,
    /// Whether `level` is only assumed to be the world up.
    #[serde(with = "added_field", skip_serializing_if = "std::ops::Not::not")]
    level_is_assumed: bool,
}

impl Default for PoseKeys {
    fn default() -> Self {
        DEFAULT_POSE.into()
    }
}

impl From<Pose> for PoseKeys {
    fn from(Pose { target, distance, polar, azimuth, up_frame, world_up }: Pose) -> Self {
        let level = world_up.0.frame();
        let level_is_assumed = matches!(world_up.0, WorldUp::Assumed(_));
        Self { target, distance, polar, azimuth, frame: up_frame, level, level_is_assumed }
    }
}

impl TryFrom<PoseKeys> for Pose {
    type Error = CameraError;

    fn try_from(keys: PoseKeys) -> Result<Self, CameraError> {
        let PoseKeys { target, distance, polar, azimuth, frame, level, level_is_assumed } = keys;
        let frame = unit(frame)?;
        let world_up = match level {
            Some(level) if level_is_assumed => WorldUp::Assumed(unit(level)?),
            Some(level) => WorldUp::Known(unit(level)?),
            None => WorldUp::inferred_from(frame),
        };
        let pose = DEFAULT_POSE
            .with_target(target)?
            .with_distance(distance)?
            .with_angles(polar, azimuth)?;
        Ok(Self { azimuth, up_frame: frame, world_up: Uncompared(world_up), ..pose })
    }
}

fn unit(frame: DQuat) -> Result<DQuat, CameraError> {
    CameraError::check_positive("the frame's length", frame.length())?;
    Ok(if (frame.length() - 1.0).abs() < ROUNDING { frame } else { frame.normalize() })
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub(super) struct LensKeys {
    projection: Projection,
    field_of_view: FieldOfView,
    height: f64,
    window: Option<CrossSection>,
    zoom: f64,
    other_zoom: f64,
    film_offset: f64,
    tile: Option<Tile>,
    near: f64,
    far: f64,
    infinite_far: bool,
    /// The projection that near and far were given for, if the one in use cannot have them.
    planes_of: Option<Projection>,
    reversed_z: bool,
    #[serde(with = "added_field")]
    follows_viewport: bool,
    #[serde(with = "added_field")]
    keeps_target: bool,
}

impl Default for LensKeys {
    fn default() -> Self {
        default_lens().into()
    }
}

impl From<Lens> for LensKeys {
    fn from(lens: Lens) -> Self {
        let Lens { projection, height, zoom, other_zoom, film_offset, tile, near, far, .. } = lens;
        let suits = |projection: &Projection| check_planes(*projection, near, far).is_ok();
        let both = [Projection::Orthographic, Projection::Perspective];
        Self {
            projection,
            field_of_view: lens.fov,
            height,
            window: lens.section,
            zoom,
            other_zoom,
            film_offset,
            tile,
            near,
            far: if far.is_finite() { far } else { 0.0 },
            infinite_far: far.is_infinite(),
            planes_of: both.into_iter().find(suits).filter(|_| !suits(&projection)),
            reversed_z: lens.reversed_z,
            follows_viewport: lens.follows_viewport,
            keeps_target: lens.has_automatic_planes.0,
        }
    }
}

impl TryFrom<LensKeys> for Lens {
    type Error = CameraError;

    fn try_from(keys: LensKeys) -> Result<Self, CameraError> {
        let LensKeys { projection, height, window, other_zoom, near, .. } = keys;
        let far = if keys.infinite_far { f64::INFINITY } else { keys.far };
        check_planes(keys.planes_of.unwrap_or(projection), near, far)?;
        CameraError::check_positive("height", height)?;
        CameraError::check_positive("other_zoom", other_zoom)?;
        if let Some(CrossSection { center, size }) = window {
            CameraError::check_finite("the window's centre", &center.to_array())?;
            CameraError::check_positive("the window's width", size.x)?;
            CameraError::check_positive("the window's height", size.y)?;
        }
        let (follows_viewport, has_automatic_planes) =
            (keys.follows_viewport, Uncompared(keys.keeps_target));
        let plain = Self::plain(projection, near, far);
        Self {
            height,
            section: window,
            follows_viewport,
            other_zoom,
            has_automatic_planes,
            ..plain
        }
        .with_reversed_z(keys.reversed_z)
        .with_field_of_view(keys.field_of_view)?
        .with_zoom(keys.zoom)?
        .with_film_offset(keys.film_offset)?
        .with_tile(keys.tile)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ViewportKeys {
    origin: DVec2,
    size: DVec2,
    depth_range: (f64, f64),
}

impl Default for ViewportKeys {
    fn default() -> Self {
        Viewport::default().into()
    }
}

impl From<Viewport> for ViewportKeys {
    fn from(viewport: Viewport) -> Self {
        Self { origin: viewport.origin(), size: viewport.size(), depth_range: viewport.depth }
    }
}

impl TryFrom<ViewportKeys> for Viewport {
    type Error = CameraError;

    fn try_from(keys: ViewportKeys) -> Result<Self, CameraError> {
        let ViewportKeys { origin, size, depth_range: (min, max) } = keys;
        Self::new(size.x, size.y)?.with_origin(origin)?.with_depth_range(min, max)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct AabbKeys {
    min: DVec3,
    max: DVec3,
}

impl From<Aabb> for AabbKeys {
    fn from(aabb: Aabb) -> Self {
        Self { min: aabb.min(), max: aabb.max() }
    }
}

impl TryFrom<AabbKeys> for Aabb {
    type Error = CameraError;

    fn try_from(AabbKeys { min, max }: AabbKeys) -> Result<Self, CameraError> {
        CameraError::check_finite(
            "each corner of a box",
            [min.to_array(), max.to_array()].as_flattened(),
        )?;
        Ok(Self::new(min, max))
    }
}
