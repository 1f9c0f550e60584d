//! A camera as a scene file states it: plain numbers in degrees, any of which may be left out.

use std::f64::consts::FRAC_PI_2;

use glam::DVec3;
use orbitlens::camera::{
    Aabb, Bounds, Camera, CameraError, FieldOfView, Lens, Pose, Projection, Tile, ViewVolume,
    Viewport,
};

/// Within this sine of a pole, eye and target no longer say which way the picture is turned.
const NEAR_POLE: f64 = 1e-5;
/// A model opens at this polar angle and azimuth, from where a box shows three unequal faces.
const THREE_QUARTER: (f64, f64) = (65.0, 35.0);

/// The key at fault, and the cause.
pub type Refusal = (&'static str, CameraError);

/// `docs/scene-file.md` gives the meaning of each field, and its default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CameraSpec {
    pub eye: Option<DVec3>,
    pub target: Option<DVec3>,
    pub up: Option<DVec3>,
    /// The world's up, where `up` is tilted.
    pub real_up: Option<DVec3>,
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
    /// The scene holds a model: fit from a three-quarter view, and reverse Z unless told not to.
    pub for_model: bool,
}

impl CameraSpec {
    /// The statement that builds this camera again.
    pub fn of(camera: &Camera) -> Self {
        let (pose, lens) = (camera.pose(), camera.lens());
        let orthographic = lens.projection() == Projection::Orthographic;
        // As given, except for a plane that this projection cannot have.
        let volume = camera.with_auto_clip(None).volume();
        let (fov_y, fov_x) = match lens.field_of_view() {
            FieldOfView::Horizontal(angle) => (None, Some(round_degrees(angle.to_degrees()))),
            FieldOfView::Vertical(angle) => (Some(round_degrees(angle.to_degrees())), None),
            _ => (None, None),
        };
        let bounds = lens.bounds_at(volume.near());
        let has_fov = orthographic || bounds.is_none();
        Self {
            eye: Some(pose.eye()),
            target: Some(pose.target()),
            up: Some(pose.up()),
            real_up: Some(pose.real_up()).filter(|real| !real.abs_diff_eq(pose.up(), 1e-9)),
            pole_azimuth: pole_azimuth(&pose),
            orthographic,
            height: lens.height(),
            fov_y: fov_y.filter(|_| has_fov),
            fov_x: fov_x.filter(|_| has_fov),
            near: Some(volume.near()),
            far: Some(volume.far()),
            auto_clip: Some(camera.auto_clip().is_some()),
            bounds,
            zoom: Some(lens.zoom()).filter(|zoom| *zoom != 1.0),
            film_offset: Some(lens.film_offset()).filter(|offset| *offset != 0.0),
            tile: lens.tile(),
            reversed_z: Some(lens.reversed_z()),
            for_model: false,
        }
    }

    pub fn real_up(&self) -> DVec3 {
        self.real_up.or(self.up).unwrap_or(DVec3::Y)
    }

    /// The camera, with whatever was left out chosen to suit the scene.
    pub fn build(&self, scene: Aabb, viewport: Viewport) -> Result<Camera, Refusal> {
        let Some(eye) = self.eye else {
            return self.fitted(scene, viewport)?.build(scene, viewport);
        };
        // The eye cannot look at itself.
        let center = if eye == scene.center() { eye - DVec3::Z } else { scene.center() };
        let mut pose = self.pose(eye, self.target.unwrap_or(center))?;
        if let Some(azimuth) = self.pole_azimuth.filter(|_| pose.polar().sin() < NEAR_POLE) {
            pose =
                pose.with_angles(pose.polar(), azimuth.to_radians()).map_err(at("pole_azimuth"))?;
        }
        let auto_clip = self.auto_clip.unwrap_or(self.near.is_none() && self.far.is_none());
        let camera = Camera::new(pose, self.lens(pose.distance(), viewport)?);
        Ok(camera.with_viewport(viewport).with_auto_clip(auto_clip.then_some(scene)))
    }

    fn pose(&self, eye: DVec3, target: DVec3) -> Result<Pose, Refusal> {
        let up = self.up.unwrap_or(self.real_up());
        let pose = Pose::look_at(eye, target, up).map_err(|error| match error {
            CameraError::ZeroUp => (if self.up.is_some() { "up" } else { "real_up" }, error),
            CameraError::NotFinite(key) => (key, error),
            _ => ("eye", error),
        })?;
        pose.with_real_up(self.real_up()).map_err(at("real_up"))
    }

    /// This statement with an eye from which all of the scene shows.
    fn fitted(&self, scene: Aabb, viewport: Viewport) -> Result<Self, Refusal> {
        let target = self.target.unwrap_or(scene.center());
        // The scene and its mirror image, so that fitting them leaves the target where it is.
        let about_target =
            scene.union(Aabb::new(2.0 * target - scene.min(), 2.0 * target - scene.max()));
        let size = about_target.size().length();
        let distance = if size > 1e-12 * target.length().max(1.0) { 2.0 * size } else { 1.0 };
        let (polar, azimuth) = if self.for_model { THREE_QUARTER } else { (90.0, 0.0) };
        let pose = self.pose(DVec3::Z * distance, DVec3::ZERO)?;
        let pose = pose.with_angles(polar.to_radians(), azimuth.to_radians()).map_err(at("eye"))?;
        let eye = Some(target + pose.eye());
        let rough = Self { eye, target: Some(target), ..*self }.build(scene, viewport)?;
        let fitted = rough.fitted_to(about_target);
        // A box is fitted by its zoom, which is stated here as a height instead.
        let shrink = rough.lens().zoom() / fitted.lens().zoom();
        Ok(Self {
            eye: Some(fitted.pose().eye()),
            target: Some(fitted.pose().target()),
            height: self.height.or(rough.lens().height().map(|height| height * shrink)),
            ..*self
        })
    }

    fn lens(&self, distance: f64, viewport: Viewport) -> Result<Lens, Refusal> {
        let (fov_key, fov) = match (self.fov_x, self.fov_y.unwrap_or(45.0)) {
            (Some(degrees), _) => ("fov_x", FieldOfView::Horizontal(degrees.to_radians())),
            (None, degrees) => ("fov_y", FieldOfView::Vertical(degrees.to_radians())),
        };
        let blame = |error: CameraError| match error {
            CameraError::FieldOfView(_) => (fov_key, error),
            CameraError::NearNotPositive(_) => ("near", error),
            CameraError::FarNotBeyondNear | CameraError::InfiniteBox => ("far", error),
            CameraError::NotFinite(key @ ("near" | "far" | "height"))
            | CameraError::NotPositive(key) => (key, error),
            _ => ("bounds", error),
        };
        let (near, far) = self.planes(distance);
        // A camera one unit from its target gives the height that the angle shows per unit.
        let unit = Camera::new(
            self.pose(DVec3::Z, DVec3::ZERO)?,
            Lens::perspective(fov, 1.0, 2.0).map_err(blame)?,
        );
        let unit = unit
            .with_lens(unit.lens().with_tile(self.tile).map_err(at("tile"))?)
            .with_viewport(viewport);
        let tiles_high = self.tile.map_or(1.0, |tile| tile.full_size.y / viewport.size().y);
        let height = self.height.unwrap_or(unit.visible_height() * tiles_high * distance);
        let projection =
            if self.orthographic { Projection::Orthographic } else { Projection::Perspective };
        let lens = match self.bounds {
            Some(bounds) => ViewVolume::new(projection, bounds, near, far).map(Lens::from_volume),
            None if self.orthographic => Lens::orthographic(height, near, far),
            None => Lens::perspective(fov, near, far),
        };
        lens.and_then(|lens| lens.with_field_of_view(fov))
            .map_err(blame)?
            .with_reversed_z(self.reversed_z.unwrap_or(self.for_model))
            .with_zoom(self.zoom.unwrap_or(1.0))
            .map_err(at("zoom"))?
            .with_film_offset(self.film_offset.unwrap_or(0.0))
            .map_err(at("film_offset"))?
            .with_tile(self.tile)
            .map_err(at("tile"))
    }

    /// Left out, near and far are round numbers two powers of ten either side of the target.
    fn planes(&self, distance: f64) -> (f64, f64) {
        let scale = 10_f64.powi(distance.log10().round().clamp(-12.0, 15.0) as i32);
        let near = self.near.unwrap_or(match self.far {
            Some(far) if far > 0.0 => (scale / 100.0).min(far / 100.0),
            _ => scale / 100.0,
        });
        (near, self.far.unwrap_or((scale * 100.0).max(near * 100.0)))
    }
}

/// The four edges, as a scene file and a report name them.
pub fn named_edges(bounds: Bounds) -> [(&'static str, f64); 4] {
    [("left", bounds.left), ("right", bounds.right), ("bottom", bounds.bottom), ("top", bounds.top)]
}

/// At a pole, the azimuth that a file's `up` would need to give this pose's right-hand side.
fn pole_azimuth(pose: &Pose) -> Option<f64> {
    if pose.polar().sin() >= NEAR_POLE {
        return None;
    }
    let level = Pose::look_at(pose.up(), DVec3::ZERO, pose.up()).ok()?;
    // How much of this pose's right-hand side lies along that of a pose with this azimuth.
    let along = |azimuth: f64| {
        Some(level.with_angles(0.0, azimuth).ok()?.axes().x_axis.dot(pose.axes().x_axis))
    };
    Some(round_degrees(along(FRAC_PI_2)?.atan2(along(0.0)?).to_degrees()))
}

/// Drops the noise that radians leave in the last digits of degrees.
fn round_degrees(degrees: f64) -> f64 {
    crate::text::number(degrees, 14).parse().unwrap_or(degrees)
}

fn at(key: &'static str) -> impl Fn(CameraError) -> Refusal {
    move |error| (key, error)
}
