//! Converts the cameras of a glTF file to [`ModelCamera`] values.

use glam::{DAffine3, DVec2};
use orbitlens::camera::Bounds;
use serde_json::Value;

use super::cache::Cache;
use super::document::Document;
use super::nodes::PlacedNode;
use crate::model::{MAX_COORDINATE, ModelCamera};

/// The maximum length of a camera's name, in bytes. Longer names are truncated, because each node
/// that shares a camera gets a copy of its name.
const MAX_NAME_BYTES: usize = 256;

/// Returns one camera for each node that has a valid camera.
///
/// A camera takes the name of its node, or else the name of its glTF `camera` object. If both are
/// unnamed, it gets a name such as "camera 0".
pub fn read_cameras(document: &Document<'_>, scene: &[PlacedNode]) -> Vec<ModelCamera> {
    let cache = Cache::new(&document.cameras, "camera");
    let mut cameras = Vec::new();
    for placed in scene {
        let Some(index) = placed.node.camera else { continue };
        let camera =
            cache.get_or_read(index, || Ok(Camera::new(&document.cameras.parse(index, "camera")?)));
        let Ok(camera) = camera else { continue };
        let node_name = placed.node.name.as_ref().map(|name| &*name.0);
        let name = match node_name.or(camera.name.as_deref()) {
            Some(name) => name[..name.floor_char_boundary(MAX_NAME_BYTES)].to_owned(),
            None => format!("camera {}", cameras.len()),
        };
        cameras.push(camera.to_model_camera(name, placed.model_from_node));
    }
    cameras
}

/// The name and the projection of a camera.
struct Camera {
    name: Option<String>,
    orthographic: bool,
    /// The rectangle on the near plane. This is `None` if the viewport sets the aspect ratio.
    bounds: Option<Bounds>,
    /// The vertical field of view in degrees.
    fov_y: Option<f64>,
    near: f64,
    far: f64,
}

impl Camera {
    fn new(json: &Value) -> Self {
        let orthographic = json["type"] == "orthographic" || json["perspective"].is_null();
        let projection = &json[if orthographic { "orthographic" } else { "perspective" }];
        let number = |key: &str| projection[key].as_f64().unwrap_or(f64::NAN);
        let near = number("znear");
        let far = match projection["zfar"].as_f64() {
            // For an infinite projection, some exporters write the largest number that they can.
            Some(far) if orthographic || far <= MAX_COORDINATE => far,
            _ => f64::INFINITY,
        };
        let half_size = if orthographic {
            Some(DVec2::new(number("xmag"), number("ymag")))
        } else {
            let half_height = near * (number("yfov") / 2.0).tan();
            projection["aspectRatio"].as_f64().map(|aspect| DVec2::new(aspect, 1.0) * half_height)
        };
        Self {
            name: json["name"].as_str().map(str::to_owned),
            orthographic,
            bounds: half_size.map(|half| Bounds::from_center_size(DVec2::ZERO, 2.0 * half.abs())),
            fov_y: projection["yfov"].as_f64().map(f64::to_degrees),
            near,
            far,
        }
    }

    fn to_model_camera(&self, name: String, model_from_view: DAffine3) -> ModelCamera {
        let Self { orthographic, bounds, fov_y, near, far, .. } = *self;
        ModelCamera { name, model_from_view, orthographic, bounds, fov_y, near, far }
    }
}
