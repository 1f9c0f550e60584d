//! The report that `inspect` and `--print-camera` print.
//!
//! Scripts read the report as JSON, so the field names must not change. `docs/command-line.md`
//! describes the fields. Angles are in degrees, and pixels are measured from the top left corner.

mod api;
pub mod code;
mod step;

use glam::{DMat4, DVec2, DVec3, Vec4Swizzles};
use orbitlens::camera::{Aabb, Camera, Ray, Trace};
use serde::Serialize;

use crate::document::Document;
use crate::lesson::StepState;
use crate::scene::Scene;
use crate::scene::volume::fov_y;
use crate::text::NamedEnum;
use crate::text::values::{pixel, vector};
pub use api::Api;
use step::StepReport;

// The options that select what a report contains. The doc comments on the fields are the text of
// `--help`. This is not a doc comment, because clap would show it as the command's description.
#[derive(Default, clap::Args)]
pub struct ReportOptions {
    /// The graphics API whose matrices to print
    #[arg(long, value_name = "C", default_value = "webgpu", ignore_case = true, value_parser = Api::graphics_parser())]
    pub convention: Api,
    /// Trace this world-space point to its pixel (may be repeated)
    #[arg(id = "point", long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = vector)]
    pub points: Vec<DVec3>,
    /// Trace this world-space direction to its vanishing point (may be repeated)
    #[arg(id = "direction", long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = vector)]
    pub directions: Vec<DVec3>,
    /// Cast a ray through this pixel (may be repeated)
    #[arg(id = "pixel", long, value_name = "X,Y", allow_hyphen_values = true, value_parser = pixel)]
    pub pixels: Vec<DVec2>,
}

/// A 4×4 matrix in row-major order.
pub type Rows = [[f64; 4]; 4];

#[derive(Serialize)]
pub struct Report {
    pub camera: CameraReport,
    pub view: Rows,
    pub projection: Rows,
    pub projection_view: Rows,
    pub points: Vec<PointReport>,
    pub directions: Vec<PointReport>,
    pub rays: Vec<RayReport>,
    pub scene: SceneReport,
    pub step: Option<StepReport>,
}

#[derive(Serialize)]
pub struct CameraReport {
    pub projection: &'static str,
    pub eye: [f64; 3],
    pub target: [f64; 3],
    pub up: [f64; 3],
    pub distance: f64,
    pub polar: f64,
    pub azimuth: f64,
    pub fov_y: f64,
    /// The visible height at the target, in world units.
    pub height: f64,
    pub near: f64,
    /// The distance to the far plane. Infinity is written as null, because JSON has no infinity.
    pub far: f64,
    pub zoom: f64,
    pub reversed_z: bool,
}

/// The coordinates of a point or a direction in each space, from the world to the screen.
#[derive(Serialize)]
pub struct PointReport {
    pub world: [f64; 3],
    pub view: [f64; 3],
    pub clip: [f64; 4],
    /// The normalised device coordinates. Both `ndc` and `pixel` are `None` if the clip-space w is
    /// zero or negative.
    pub ndc: Option<[f64; 3]>,
    pub pixel: Option<[f64; 2]>,
    pub visible: bool,
    /// The name of a clip plane that the point is outside of.
    pub cut_by: Option<&'static str>,
}

#[derive(Serialize)]
pub struct RayReport {
    pub pixel: [f64; 2],
    /// The start of the ray, on the near plane.
    pub origin: [f64; 3],
    pub direction: [f64; 3],
    pub hit: Option<HitReport>,
}

#[derive(Serialize)]
pub struct HitReport {
    pub object: String,
    pub point: [f64; 3],
}

#[derive(Serialize)]
pub struct SceneReport {
    pub objects: usize,
    pub visible: usize,
    pub triangles: usize,
    pub bounds: Aabb,
    pub cameras: Vec<String>,
    /// The features of the model files that are not drawn.
    pub left_out: Vec<&'static str>,
}

impl Report {
    pub fn new(
        document: &Document,
        scene: &Scene,
        camera: &Camera,
        step: Option<&StepState>,
        options: &ReportOptions,
    ) -> Self {
        let convention = options.convention.convention();
        let trace = |point| camera.trace(point, DMat4::IDENTITY, convention).into();
        let trace_point = |point: &DVec3| trace(point.extend(1.0));
        let trace_direction = |direction: &DVec3| trace(direction.extend(0.0));
        let cast_ray = |pixel: &DVec2| RayReport::new(scene, camera, *pixel);
        Self {
            camera: CameraReport::new(camera),
            view: rows(camera.view_from_world(convention)),
            projection: rows(camera.clip_from_view(convention)),
            projection_view: rows(camera.clip_from_world(convention)),
            points: options.points.iter().map(trace_point).collect(),
            directions: options.directions.iter().map(trace_direction).collect(),
            rays: options.pixels.iter().map(cast_ray).collect(),
            scene: SceneReport::new(document, scene, camera),
            step: step.map(StepReport::new),
        }
    }
}

impl RayReport {
    fn new(scene: &Scene, camera: &Camera, pixel: DVec2) -> Self {
        let Ray { origin, direction } = camera.ray(pixel);
        let hit = scene.pick_pixel(camera, pixel).map(|hit| HitReport {
            object: scene.part_of(hit.object).name.to_string(),
            point: to_array(hit.point),
        });
        Self {
            pixel: to_array(pixel),
            origin: to_array(origin),
            direction: to_array(direction),
            hit,
        }
    }
}

impl SceneReport {
    fn new(document: &Document, scene: &Scene, camera: &Camera) -> Self {
        Self {
            objects: scene.object_count(),
            visible: scene.count_visible(camera),
            triangles: scene.triangle_count(),
            // Adding zero converts -0 to 0.
            bounds: Aabb::new(scene.bounds.min() + 0.0, scene.bounds.max() + 0.0),
            cameras: document.file_cameras.iter().map(|camera| camera.name.clone()).collect(),
            left_out: document.left_out.iter().map(|kind| kind.name()).collect(),
        }
    }
}

impl From<Trace> for PointReport {
    fn from(trace: Trace) -> Self {
        Self {
            world: to_array(trace.world.xyz()),
            view: to_array(trace.view.xyz()),
            clip: to_array(trace.clip),
            ndc: trace.ndc.map(to_array),
            pixel: trace.screen.map(|screen| to_array(screen.truncate())),
            visible: trace.cut_by.is_none() && trace.ndc.is_some(),
            cut_by: trace.cut_by.map(NamedEnum::name),
        }
    }
}

impl CameraReport {
    pub fn new(camera: &Camera) -> Self {
        let pose = camera.pose();
        let lens = camera.lens();
        let volume = camera.volume();
        Self {
            projection: lens.projection().name(),
            eye: to_array(pose.eye()),
            target: to_array(pose.target()),
            up: to_array(pose.up()),
            distance: pose.distance(),
            polar: pose.polar().to_degrees(),
            azimuth: pose.azimuth().to_degrees() + 0.0,
            fov_y: fov_y(camera),
            height: camera.visible_height(),
            near: volume.near(),
            far: volume.far(),
            zoom: lens.zoom(),
            reversed_z: lens.reversed_z(),
        }
    }
}

/// Returns the rows of a matrix. glam stores the columns.
pub fn rows(matrix: DMat4) -> Rows {
    [0, 1, 2, 3].map(|row| to_array(matrix.row(row)))
}

/// Converts a vector to an array, and adds zero to each component to convert -0 to 0.
fn to_array<const N: usize>(vector: impl Into<[f64; N]>) -> [f64; N] {
    vector.into().map(|value| value + 0.0)
}
