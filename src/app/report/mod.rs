//! What `inspect` and `--print-camera` say. The field names are a contract.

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

// What to work out besides the camera itself.
#[derive(Default, clap::Args)]
pub struct Questions {
    /// The graphics API whose matrices to print
    #[arg(long, value_name = "C", default_value = "webgpu", ignore_case = true, value_parser = Api::graphics_parser())]
    pub convention: Api,
    /// Follow this world point to its pixel (may be repeated)
    #[arg(id = "point", long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = vector)]
    pub points: Vec<DVec3>,
    /// Follow this direction to its vanishing point (may be repeated)
    #[arg(id = "direction", long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = vector)]
    pub directions: Vec<DVec3>,
    /// Cast a ray through this pixel (may be repeated)
    #[arg(id = "pixel", long, value_name = "X,Y", allow_hyphen_values = true, value_parser = pixel)]
    pub pixels: Vec<DVec2>,
}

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
    pub height: f64,
    pub near: f64,
    /// JSON has no infinity, so that comes out as null.
    pub far: f64,
    pub zoom: f64,
    pub reversed_z: bool,
}

#[derive(Serialize)]
pub struct PointReport {
    pub world: [f64; 3],
    pub view: [f64; 3],
    pub clip: [f64; 4],
    pub ndc: Option<[f64; 3]>,
    pub pixel: Option<[f64; 2]>,
    pub visible: bool,
    pub cut_by: Option<&'static str>,
}

#[derive(Serialize)]
pub struct RayReport {
    pub pixel: [f64; 2],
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
    pub left_out: Vec<&'static str>,
}

impl Report {
    pub fn new(
        document: &Document,
        scene: &Scene,
        camera: &Camera,
        step: Option<&StepState>,
        questions: &Questions,
    ) -> Self {
        let convention = questions.convention.convention();
        let trace = |point| camera.trace(point, DMat4::IDENTITY, convention).into();
        let ray = |&pixel: &DVec2| {
            let Ray { origin, direction } = camera.ray(pixel);
            let hit = scene.pick_pixel(camera, pixel).map(|hit| HitReport {
                object: scene.part_of(hit.object).name.to_string(),
                point: list(hit.point),
            });
            RayReport { pixel: list(pixel), origin: list(origin), direction: list(direction), hit }
        };
        Self {
            camera: CameraReport::new(camera),
            view: rows(camera.view_from_world(convention)),
            projection: rows(camera.clip_from_view(convention)),
            projection_view: rows(camera.clip_from_world(convention)),
            points: questions.points.iter().map(|point| trace(point.extend(1.0))).collect(),
            directions: questions.directions.iter().map(|way| trace(way.extend(0.0))).collect(),
            rays: questions.pixels.iter().map(ray).collect(),
            scene: SceneReport {
                objects: scene.object_count(),
                visible: scene.count_visible(camera),
                triangles: scene.triangle_count(),
                bounds: Aabb::new(scene.bounds.min() + 0.0, scene.bounds.max() + 0.0),
                cameras: document.file_cameras.iter().map(|camera| camera.name.clone()).collect(),
                left_out: document.left_out.iter().map(|kind| kind.name()).collect(),
            },
            step: step.map(StepReport::new),
        }
    }
}

impl From<Trace> for PointReport {
    fn from(trace: Trace) -> Self {
        Self {
            world: list(trace.world.xyz()),
            view: list(trace.view.xyz()),
            clip: list(trace.clip),
            ndc: trace.ndc.map(list),
            pixel: trace.screen.map(|screen| list(screen.truncate())),
            visible: trace.cut_by.is_none() && trace.ndc.is_some(),
            cut_by: trace.cut_by.map(NamedEnum::name),
        }
    }
}

impl CameraReport {
    pub fn new(camera: &Camera) -> Self {
        let (pose, lens, volume) = (camera.pose(), camera.lens(), camera.volume());
        Self {
            projection: lens.projection().name(),
            eye: list(pose.eye()),
            target: list(pose.target()),
            up: list(pose.up()),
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

pub fn rows(matrix: DMat4) -> Rows {
    [0, 1, 2, 3].map(|row| list(matrix.row(row)))
}

/// Adding zero turns -0 into 0.
fn list<const N: usize>(vector: impl Into<[f64; N]>) -> [f64; N] {
    vector.into().map(|value| value + 0.0)
}
