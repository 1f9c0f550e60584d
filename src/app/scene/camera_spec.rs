//! A camera as a scene file describes it: optional values, with angles in degrees.

use std::f64::consts::FRAC_PI_2;
use std::fmt;

use glam::DVec3;
use orbitlens::camera::{
    Aabb, Bounds, Camera, CameraError, FieldOfView, Lens, Pose, Projection, Tile, ViewVolume,
    Viewport,
};

/// The camera counts as being at a pole if the sine of its polar angle is below this value. At a
/// pole, the eye and the target do not determine the azimuth.
const POLE_TOLERANCE: f64 = 1e-5;
/// The default polar angle and azimuth for a model, in degrees. From this direction, three faces
/// of a box are visible, each at a different size.
const MODEL_VIEW_ANGLES: (f64, f64) = (65.0, 35.0);
const DEFAULT_FOV_Y: f64 = 45.0;

/// The reason why a [`CameraSpec`] does not describe a valid camera.
#[derive(Debug)]
pub struct InvalidKey {
    /// The key of the `[camera]` table that has the invalid value.
    pub key: &'static str,
    pub cause: CameraError,
}

impl fmt::Display for InvalidKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "camera.{}: {}", self.key, self.cause)
    }
}

impl std::error::Error for InvalidKey {}

/// A camera that is stored in a model file.
#[derive(Clone, Debug)]
pub struct FileCamera {
    pub name: String,
    pub spec: CameraSpec,
}

/// The contents of a `[camera]` table. `docs/scene-file.md` describes each field and its default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CameraSpec {
    pub eye: Option<DVec3>,
    pub target: Option<DVec3>,
    pub up: Option<DVec3>,
    /// The world up direction, if it differs from `up`. Its key in the file is `real_up`.
    pub world_up: Option<DVec3>,
    pub pole_azimuth: Option<f64>,
    pub orthographic: bool,
    pub height: Option<f64>,
    pub fov_y: Option<f64>,
    pub fov_x: Option<f64>,
    pub near: Option<f64>,
    pub far: Option<f64>,
    pub auto_clip: Option<bool>,
    pub bounds: Option<Bounds>,
    pub zoom: Option<f64>,
    pub film_offset: Option<f64>,
    pub tile: Option<Tile>,
    pub reversed_z: Option<bool>,
    /// Whether the scene contains a model. This changes two defaults: the camera looks from
    /// [`MODEL_VIEW_ANGLES`], and reversed Z is on.
    pub for_model: bool,
}

impl CameraSpec {
    /// Returns a description from which [`Self::build`] recreates `camera`.
    pub fn from_camera(camera: &Camera) -> Self {
        let pose = camera.pose();
        let lens = camera.lens();
        let orthographic = lens.projection() == Projection::Orthographic;
        // Store the near and far planes that the user chose, not the automatically adjusted ones.
        let volume = camera.with_auto_clip(None).volume();
        let bounds = lens.bounds_at(volume.near());
        let (fov_y, fov_x) = match lens.field_of_view() {
            // In perspective, explicit bounds replace the field of view.
            _ if bounds.is_some() && !orthographic => (None, None),
            FieldOfView::Horizontal(angle) => (None, Some(rounded_degrees(angle))),
            FieldOfView::Vertical(angle) => (Some(rounded_degrees(angle)), None),
            _ => (None, None),
        };
        let is_tilted = !pose.real_up().abs_diff_eq(pose.up(), 1e-9);
        Self {
            eye: Some(pose.eye()),
            target: Some(pose.target()),
            up: Some(pose.up()),
            world_up: is_tilted.then_some(pose.real_up()),
            pole_azimuth: pole_azimuth(&pose),
            orthographic,
            height: lens.height(),
            fov_y,
            fov_x,
            near: Some(volume.near()),
            far: Some(volume.far()),
            auto_clip: Some(camera.auto_clip().is_some()),
            bounds,
            zoom: (lens.zoom() != 1.0).then_some(lens.zoom()),
            film_offset: (lens.film_offset() != 0.0).then_some(lens.film_offset()),
            tile: lens.tile(),
            reversed_z: Some(lens.reversed_z()),
            for_model: false,
        }
    }

    /// Returns the world up direction, which defaults to `up` and then to +Y.
    pub fn world_up(&self) -> DVec3 {
        self.world_up.or(self.up).unwrap_or(DVec3::Y)
    }

    /// Creates the camera. Missing values are chosen to suit the bounding box of the scene.
    pub fn build(&self, scene: Aabb, viewport: Viewport) -> Result<Camera, InvalidKey> {
        let Some(eye) = self.eye else {
            return self.fitted(scene, viewport)?.build(scene, viewport);
        };
        // The target must differ from the eye, or there would be no view direction.
        let default_target = if eye == scene.center() { eye - DVec3::Z } else { scene.center() };
        let mut pose = self.pose(eye, self.target.unwrap_or(default_target))?;
        if let Some(azimuth) = self.pole_azimuth
            && is_at_pole(&pose)
        {
            pose = pose
                .with_angles(pose.polar(), azimuth.to_radians())
                .map_err(blame("pole_azimuth"))?;
        }
        let auto_clip = self.auto_clip.unwrap_or(self.near.is_none() && self.far.is_none());
        let camera = Camera::new(pose, self.lens(pose.distance(), viewport)?);
        Ok(camera.with_viewport(viewport).with_auto_clip(auto_clip.then_some(scene)))
    }

    fn pose(&self, eye: DVec3, target: DVec3) -> Result<Pose, InvalidKey> {
        let up = self.up.unwrap_or(self.world_up());
        let pose = Pose::look_at(eye, target, up).map_err(|cause| {
            let key = match cause {
                CameraError::ZeroUp if self.up.is_some() => "up",
                CameraError::ZeroUp => "real_up",
                CameraError::NotFinite(key) => key,
                _ => "eye",
            };
            InvalidKey { key, cause }
        })?;
        match self.world_up {
            Some(world_up) => pose.with_real_up(world_up).map_err(blame("real_up")),
            // Older files have no `real_up`, so the controller decides whether `up` is only a tilt.
            None => Ok(pose),
        }
    }

    /// Returns a copy with an eye position from which the whole scene is visible.
    fn fitted(&self, scene: Aabb, viewport: Viewport) -> Result<Self, InvalidKey> {
        let target = self.target.unwrap_or(scene.center());
        // Fitting moves the target to the centre of the box. To keep the requested target, fit a
        // box that is centred on it: the scene together with its mirror image through the target.
        let mirror_image = Aabb::new(2.0 * target - scene.min(), 2.0 * target - scene.max());
        let centered_box = scene.union(mirror_image);
        let size = centered_box.size().length();
        let distance = if size > 1e-12 * target.length().max(1.0) { 2.0 * size } else { 1.0 };

        let (polar, azimuth) = if self.for_model { MODEL_VIEW_ANGLES } else { (90.0, 0.0) };
        let pose = self
            .pose(DVec3::Z * distance, DVec3::ZERO)?
            .with_angles(polar.to_radians(), azimuth.to_radians())
            .map_err(blame("eye"))?;
        let estimate = Self { eye: Some(target + pose.eye()), target: Some(target), ..*self };
        let estimate = estimate.build(scene, viewport)?;
        let fitted = estimate.fitted_to(centered_box);

        // Fitting an orthographic camera to the scene changes its zoom. Convert that change into a
        // change of the view height.
        let height_factor = estimate.lens().zoom() / fitted.lens().zoom();
        let fitted_height = estimate.lens().height().map(|height| height * height_factor);
        Ok(Self {
            eye: Some(fitted.pose().eye()),
            target: Some(fitted.pose().target()),
            height: self.height.or(fitted_height),
            ..*self
        })
    }

    /// Creates the lens for a camera whose target is at `distance`.
    fn lens(&self, distance: f64, viewport: Viewport) -> Result<Lens, InvalidKey> {
        let fov = self.field_of_view();
        let (near, far) = self.clip_planes(distance);
        let height_from_fov = self.height_per_distance(viewport)? * distance;
        let projection =
            if self.orthographic { Projection::Orthographic } else { Projection::Perspective };
        let lens = match self.bounds {
            Some(bounds) => ViewVolume::new(projection, bounds, near, far).map(Lens::from_volume),
            None if self.orthographic => {
                Lens::orthographic(self.height.unwrap_or(height_from_fov), near, far)
            }
            None => Lens::perspective(fov, near, far),
        };
        lens.and_then(|lens| lens.with_field_of_view(fov))
            .map_err(|cause| self.lens_error(cause))?
            .with_reversed_z(self.reversed_z.unwrap_or(self.for_model))
            .with_zoom(self.zoom.unwrap_or(1.0))
            .map_err(blame("zoom"))?
            .with_film_offset(self.film_offset.unwrap_or(0.0))
            .map_err(blame("film_offset"))?
            .with_tile(self.tile)
            .map_err(blame("tile"))
    }

    fn field_of_view(&self) -> FieldOfView {
        match self.fov_x {
            Some(degrees) => FieldOfView::Horizontal(degrees.to_radians()),
            None => FieldOfView::Vertical(self.fov_y.unwrap_or(DEFAULT_FOV_Y).to_radians()),
        }
    }

    /// Returns the height that the field of view covers at a distance of 1. With a tile, this is the
    /// height of the full image.
    fn height_per_distance(&self, viewport: Viewport) -> Result<f64, InvalidKey> {
        let lens = Lens::perspective(self.field_of_view(), 1.0, 2.0)
            .map_err(|cause| self.lens_error(cause))?
            .with_tile(self.tile)
            .map_err(blame("tile"))?;
        let camera = Camera::new(self.pose(DVec3::Z, DVec3::ZERO)?, lens).with_viewport(viewport);
        let tile_rows = self.tile.map_or(1.0, |tile| tile.full_size.y / viewport.size().y);
        Ok(camera.visible_height() * tile_rows)
    }

    /// Finds the key that is responsible for an invalid lens.
    fn lens_error(&self, cause: CameraError) -> InvalidKey {
        let key = match cause {
            CameraError::FieldOfView(_) if self.fov_x.is_some() => "fov_x",
            CameraError::FieldOfView(_) => "fov_y",
            CameraError::NearNotPositive(_) => "near",
            CameraError::FarNotBeyondNear | CameraError::InfiniteBox => "far",
            CameraError::NotFinite(key @ ("near" | "far" | "height")) => key,
            CameraError::NotPositive(key) => key,
            _ => "bounds",
        };
        InvalidKey { key, cause }
    }

    /// Returns near and far. The defaults are the powers of ten that are closest to 1/100 of the
    /// target's distance and to 100 times that distance.
    fn clip_planes(&self, distance: f64) -> (f64, f64) {
        let scale = 10_f64.powi(distance.log10().round().clamp(-12.0, 15.0) as i32);
        let default_near = match self.far {
            Some(far) if far > 0.0 => (scale / 100.0).min(far / 100.0),
            _ => scale / 100.0,
        };
        let near = self.near.unwrap_or(default_near);
        let default_far = (scale * 100.0).max(near * 100.0);
        (near, self.far.unwrap_or(default_far))
    }
}

/// Returns the four edges with the names that scene files and reports use.
pub fn named_edges(bounds: Bounds) -> [(&'static str, f64); 4] {
    [("left", bounds.left), ("right", bounds.right), ("bottom", bounds.bottom), ("top", bounds.top)]
}

/// Returns whether the eye is directly above or below the target.
pub fn is_at_pole(pose: &Pose) -> bool {
    pose.polar().sin() < POLE_TOLERANCE
}

/// Returns the `pole_azimuth` in degrees that reproduces this pose, or `None` away from the poles.
///
/// The pose's own azimuth cannot be used, because a trackball may have rotated the direction that
/// it is measured from. A scene file stores only `up`, and not that direction.
fn pole_azimuth(pose: &Pose) -> Option<f64> {
    if !is_at_pole(pose) {
        return None;
    }
    let reference = Pose::look_at(pose.up(), DVec3::ZERO, pose.up()).ok()?;
    let right_at_0 = reference.with_angles(0.0, 0.0).ok()?.axes().x_axis;
    let right_at_90 = reference.with_angles(0.0, FRAC_PI_2).ok()?.axes().x_axis;
    let right = pose.axes().x_axis;
    Some(rounded_degrees(right_at_90.dot(right).atan2(right_at_0.dot(right))))
}

/// Converts radians to degrees, and removes the rounding error in the last digits.
fn rounded_degrees(radians: f64) -> f64 {
    let degrees = radians.to_degrees();
    crate::text::number(degrees, 14).parse().unwrap_or(degrees)
}

/// Returns a function for `map_err` that attributes a camera error to `key`.
fn blame(key: &'static str) -> impl Fn(CameraError) -> InvalidKey {
    move |cause| InvalidKey { key, cause }
}
