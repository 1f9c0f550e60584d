//! The serde representation of a camera's parts.
//!
//! Deserialising applies the same checks as the constructors. A missing key gets its default value.
//! Some formats cannot store infinity, so no value is stored as infinity. The names of the fields
//! and of the structs are part of the stored format.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::volume::{CrossSection, check_planes};
use super::{Aabb, Camera, CameraError, FieldOfView, Lens, Pose, Projection, Tile, Viewport};
use crate::compatibility::{Uncompared, WorldUp, added_field};

/// A quaternion is normalised when it is read, unless its length differs from 1 by less than this
/// tolerance. A unit quaternion therefore keeps exactly the value that was stored.
const LENGTH_TOLERANCE: f64 = 1e-12;

const DEFAULT_POSE: Pose = Pose {
    target: DVec3::ZERO,
    distance: 10.0,
    polar: FRAC_PI_2,
    azimuth: 0.0,
    up_frame: DQuat::IDENTITY,
    world_up: Uncompared(WorldUp::Unknown),
};

fn default_lens() -> Lens {
    Lens::with_defaults(Projection::Perspective, 0.1, 1000.0)
}

pub(super) fn default_camera() -> Camera {
    Camera::new(DEFAULT_POSE, default_lens())
}

#[derive(Serialize, Deserialize)]
#[serde(default, rename = "PoseKeys")]
pub(super) struct StoredPose {
    target: DVec3,
    distance: f64,
    polar: f64,
    azimuth: f64,
    frame: DQuat,
    /// The coordinate frame whose Y axis is the world up.
    // `added_field` wraps a value in `Some`, so `None` would become `Some(None)`. TOML cannot store
    // that. The key is therefore omitted if its value is `None`.
    #[serde(with = "added_field", skip_serializing_if = "Option::is_none")]
    level: Option<DQuat>,
    /// Whether the world up in `level` is only an assumption, because the application did not state
    /// it explicitly.
    #[serde(with = "added_field", skip_serializing_if = "std::ops::Not::not")]
    level_is_assumed: bool,
}

impl Default for StoredPose {
    fn default() -> Self {
        DEFAULT_POSE.into()
    }
}

impl From<Pose> for StoredPose {
    fn from(Pose { target, distance, polar, azimuth, up_frame, world_up }: Pose) -> Self {
        let level = world_up.0.frame();
        let level_is_assumed = matches!(world_up.0, WorldUp::Assumed(_));
        Self { target, distance, polar, azimuth, frame: up_frame, level, level_is_assumed }
    }
}

impl TryFrom<StoredPose> for Pose {
    type Error = CameraError;

    fn try_from(stored: StoredPose) -> Result<Self, CameraError> {
        let StoredPose { target, distance, polar, azimuth, frame, level, level_is_assumed } =
            stored;
        let frame = normalized(frame)?;
        let world_up = match level {
            Some(level) if level_is_assumed => WorldUp::Assumed(normalized(level)?),
            Some(level) => WorldUp::Known(normalized(level)?),
            None => WorldUp::inferred_from(frame),
        };
        let pose = DEFAULT_POSE
            .with_target(target)?
            .with_distance(distance)?
            .with_angles(polar, azimuth)?;
        Ok(Self { azimuth, up_frame: frame, world_up: Uncompared(world_up), ..pose })
    }
}

fn normalized(frame: DQuat) -> Result<DQuat, CameraError> {
    CameraError::check_positive("the frame's length", frame.length())?;
    Ok(if (frame.length() - 1.0).abs() < LENGTH_TOLERANCE { frame } else { frame.normalize() })
}

#[derive(Serialize, Deserialize)]
#[serde(default, rename = "LensKeys")]
pub(super) struct StoredLens {
    projection: Projection,
    field_of_view: FieldOfView,
    height: f64,
    /// The explicit bounds of the visible rectangle, which replace the field of view or the height.
    window: Option<CrossSection>,
    zoom: f64,
    other_zoom: f64,
    film_offset: f64,
    tile: Option<Tile>,
    near: f64,
    far: f64,
    infinite_far: bool,
    /// After a change of projection, `near` and `far` may be invalid for `projection`. This field
    /// then holds the projection for which they are valid. Otherwise it is `None`.
    planes_of: Option<Projection>,
    reversed_z: bool,
    #[serde(with = "added_field")]
    follows_viewport: bool,
    #[serde(with = "added_field")]
    /// Whether the clip planes move automatically, so that the target is never clipped.
    keeps_target: bool,
}

impl Default for StoredLens {
    fn default() -> Self {
        default_lens().into()
    }
}

impl From<Lens> for StoredLens {
    fn from(lens: Lens) -> Self {
        let Lens { projection, height, zoom, other_zoom, film_offset, tile, near, far, .. } = lens;
        let has_valid_planes =
            |projection: &Projection| check_planes(*projection, near, far).is_ok();
        let planes_of = if has_valid_planes(&projection) {
            None
        } else {
            [Projection::Orthographic, Projection::Perspective].into_iter().find(has_valid_planes)
        };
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
            planes_of,
            reversed_z: lens.reversed_z,
            follows_viewport: lens.follows_viewport,
            keeps_target: lens.has_automatic_planes.0,
        }
    }
}

impl TryFrom<StoredLens> for Lens {
    type Error = CameraError;

    fn try_from(stored: StoredLens) -> Result<Self, CameraError> {
        let StoredLens { projection, height, window, other_zoom, near, .. } = stored;
        let far = if stored.infinite_far { f64::INFINITY } else { stored.far };
        check_planes(stored.planes_of.unwrap_or(projection), near, far)?;
        CameraError::check_positive("height", height)?;
        CameraError::check_positive("other_zoom", other_zoom)?;
        if let Some(CrossSection { center, size }) = window {
            CameraError::check_finite("the window's centre", &center.to_array())?;
            CameraError::check_positive("the window's width", size.x)?;
            CameraError::check_positive("the window's height", size.y)?;
        }
        let lens = Self {
            height,
            section: window,
            follows_viewport: stored.follows_viewport,
            other_zoom,
            has_automatic_planes: Uncompared(stored.keeps_target),
            ..Self::with_defaults(projection, near, far)
        };
        lens.with_reversed_z(stored.reversed_z)
            .with_field_of_view(stored.field_of_view)?
            .with_zoom(stored.zoom)?
            .with_film_offset(stored.film_offset)?
            .with_tile(stored.tile)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(default, rename = "ViewportKeys")]
pub(super) struct StoredViewport {
    origin: DVec2,
    size: DVec2,
    depth_range: (f64, f64),
}

impl Default for StoredViewport {
    fn default() -> Self {
        Viewport::default().into()
    }
}

impl From<Viewport> for StoredViewport {
    fn from(viewport: Viewport) -> Self {
        Self { origin: viewport.origin(), size: viewport.size(), depth_range: viewport.depth }
    }
}

impl TryFrom<StoredViewport> for Viewport {
    type Error = CameraError;

    fn try_from(stored: StoredViewport) -> Result<Self, CameraError> {
        let StoredViewport { origin, size, depth_range: (min, max) } = stored;
        Self::new(size.x, size.y)?.with_origin(origin)?.with_depth_range(min, max)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "AabbKeys")]
pub(super) struct StoredAabb {
    min: DVec3,
    max: DVec3,
}

impl From<Aabb> for StoredAabb {
    fn from(aabb: Aabb) -> Self {
        Self { min: aabb.min(), max: aabb.max() }
    }
}

impl TryFrom<StoredAabb> for Aabb {
    type Error = CameraError;

    fn try_from(StoredAabb { min, max }: StoredAabb) -> Result<Self, CameraError> {
        CameraError::check_finite(
            "each corner of a box",
            [min.to_array(), max.to_array()].as_flattened(),
        )?;
        Ok(Self::new(min, max))
    }
}
