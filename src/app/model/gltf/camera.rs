//! The cameras in a glTF file.

use glam::{DAffine3, DVec2};
use orbitlens::camera::Bounds;
use serde_json::Value;

use super::document::Document;
use super::nodes::PlacedNode;
use crate::model::{LARGEST, Viewpoint};

/// One for each node that has a camera. Those without a name are numbered.
pub fn viewpoints(document: &Document<'_>, in_scene: &[PlacedNode]) -> Vec<Viewpoint> {
    let with_camera = in_scene.iter().filter_map(|placed| {
        let camera: Value = document.cameras.get(placed.node.camera?, "camera").ok()?;
        Some((placed, camera))
    });
    let named = |(number, (placed, camera)): (usize, (&PlacedNode, Value))| {
        let name = placed.node.name.as_ref().map(|name| &*name.0).or(camera["name"].as_str());
        let name = name.map_or(format!("camera {number}"), str::to_owned);
        viewpoint(name, &camera, placed.model_from_node)
    };
    with_camera.enumerate().map(named).collect()
}

/// A stated aspect ratio becomes bounds.
fn viewpoint(name: String, camera: &Value, model_from_view: DAffine3) -> Viewpoint {
    let orthographic = camera["type"] == "orthographic" || camera["perspective"].is_null();
    let lens = &camera[if orthographic { "orthographic" } else { "perspective" }];
    let number = |key: &str| lens[key].as_f64().unwrap_or(f64::NAN);
    let near = number("znear");
    // Exporters write the largest number that they have for "no far plane".
    let is_a_plane = |far: &f64| orthographic || *far <= LARGEST;
    let far = lens["zfar"].as_f64().filter(is_a_plane).unwrap_or(f64::INFINITY);
    let half_size = if orthographic {
        Some(DVec2::new(number("xmag"), number("ymag")))
    } else {
        let half_height = near * (number("yfov") / 2.0).tan();
        lens["aspectRatio"].as_f64().map(|aspect| DVec2::new(aspect, 1.0) * half_height)
    };
    let bounds = half_size.map(|half| Bounds::from_center_size(DVec2::ZERO, 2.0 * half.abs()));
    let fov_y = lens["yfov"].as_f64().map(f64::to_degrees);
    Viewpoint { name, model_from_view, orthographic, bounds, fov_y, near, far }
}
