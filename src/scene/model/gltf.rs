//! glTF and GLB: the default scene's nodes, meshes, base colours and cameras.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::{DAffine3, DQuat, DVec2, DVec3, Mat4, Quat, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{self, Index, Root};
use orbitlens::camera::Bounds;

use super::accessor::{Buffers, item};
use super::{Model, Node, Viewpoint, check_triangles};
use crate::scene::{CameraSpec, Color, Mesh, Progress};
use crate::text;

/// Required extensions that begin like this change only looks that we do not draw, or number
/// formats that we read anyway.
const HARMLESS: [&str; 5] =
    ["KHR_materials_", "KHR_texture_", "EXT_texture_", "KHR_lights_", "KHR_mesh_quantization"];

pub fn read(bytes: &[u8], folder: &Path, progress: &Progress) -> Result<Model> {
    let glb = bytes.starts_with(b"glTF").then(|| split_glb(bytes)).transpose()?;
    let root = document(glb.as_ref().map_or(bytes, |glb| &glb.json))?;
    let buffers = Buffers::load(&root, glb.as_ref().and_then(|glb| glb.bin.as_deref()), folder)?;

    let mut model = Model { meshes: Vec::new(), nodes: Vec::new(), viewpoints: Vec::new() };
    let (mut loaded, mut triangles) = (HashMap::new(), 0);
    let placed = place_nodes(&root)?;
    for (done, (node, model_from_local)) in placed.iter().copied().enumerate() {
        progress.report("Reading the meshes", done, placed.len());
        if let Some(index) = node.camera {
            let camera = item(&root.cameras, index, "camera")?;
            let name = node.name.clone().or(camera.name.clone());
            let name = name.unwrap_or_else(|| format!("camera {}", model.viewpoints.len()));
            model.viewpoints.push(Viewpoint {
                name,
                model_from_view: model_from_local,
                lens: lens(camera),
            });
        }
        let Some(index) = node.mesh else { continue };
        let source = item(&root.meshes, index, "mesh")?;
        if let std::collections::hash_map::Entry::Vacant(entry) = loaded.entry(index.value()) {
            let mesh = mesh(source, &root, &buffers, &mut triangles)
                .with_context(|| format!("mesh {}", index.value()))?;
            entry.insert(mesh.is_some().then_some(model.meshes.len()));
            model.meshes.extend(mesh);
        }
        if let Some(mesh) = loaded[&index.value()] {
            model.nodes.push(Node {
                name: node.name.clone().or(source.name.clone()),
                mesh,
                model_from_local,
            });
        }
    }
    ensure!(
        !model.nodes.is_empty(),
        "its scene holds no triangles; export it again as a mesh with faces"
    );
    // Neighbours that share a mesh are drawn by one call.
    model.nodes.sort_by_key(|node| node.mesh);
    Ok(model)
}

fn split_glb(bytes: &[u8]) -> Result<gltf::Glb<'_>> {
    let length = bytes
        .get(8..)
        .and_then(<[u8]>::first_chunk)
        .map(|length| u32::from_le_bytes(*length) as usize);
    let whole = length.filter(|length| *length >= 20).and_then(|length| bytes.get(..length));
    let whole =
        whole.context("it is cut off, or its header is wrong; export or download it again")?;
    gltf::Glb::from_slice(whole)
        .map_err(|cause| anyhow!("it is not valid GLB ({cause}); export it again as glTF 2.0"))
}

fn document(bytes: &[u8]) -> Result<Root> {
    #[derive(serde::Deserialize)]
    struct Preface {
        asset: json::Asset,
        #[serde(default, rename = "extensionsRequired")]
        required: Vec<String>,
    }
    let text = text::decode(bytes).0;
    let invalid = |cause: serde_json::Error| match cause.is_eof() {
        true => anyhow!("it is cut off ({cause}); export or download it again"),
        false => {
            anyhow!("it is not valid glTF ({}); export it again", text::excerpt(&cause.to_string()))
        }
    };
    let Preface { asset, required } = serde_json::from_str(&text).map_err(invalid)?;
    ensure!(asset.version.starts_with('2'), "it is glTF {}; export it as glTF 2.0", asset.version);
    if let Some(name) =
        required.iter().find(|name| !HARMLESS.iter().any(|start| name.starts_with(start)))
    {
        bail!(
            "it needs the unsupported extension {name}; export it without that compression or extension"
        );
    }
    serde_json::from_str(&text).map_err(invalid)
}

/// The scene's nodes in file order, each with its matrix times those of its ancestors.
fn place_nodes(root: &Root) -> Result<Vec<(&json::Node, DAffine3)>> {
    let mut seen = vec![false; root.nodes.len()];
    let tops: Vec<Index<json::Node>> = match root.scene {
        Some(scene) => item(&root.scenes, scene, "scene")?.nodes.clone(),
        None => root.scenes.first().map_or_else(|| parentless(root), |scene| scene.nodes.clone()),
    };
    let mut waiting: Vec<_> = tops.into_iter().rev().map(|top| (top, DAffine3::IDENTITY)).collect();
    let mut placed = Vec::new();
    while let Some((index, model_from_parent)) = waiting.pop() {
        let node = item(&root.nodes, index, "node")?;
        if std::mem::replace(&mut seen[index.value()], true) {
            bail!(
                "node {} has two parents, or is its own ancestor; export it again",
                index.value()
            );
        }
        let model_from_local = model_from_parent * parent_from_local(node);
        waiting
            .extend(node.children.iter().flatten().rev().map(|child| (*child, model_from_local)));
        placed.push((node, model_from_local));
    }
    Ok(placed)
}

fn parentless(root: &Root) -> Vec<Index<json::Node>> {
    let children = root.nodes.iter().flat_map(|node| node.children.iter().flatten());
    let children: std::collections::HashSet<usize> = children.map(Index::value).collect();
    (0..root.nodes.len())
        .filter(|index| !children.contains(index))
        .map(|index| Index::new(index as u32))
        .collect()
}

fn parent_from_local(node: &json::Node) -> DAffine3 {
    if let Some(columns) = &node.matrix {
        return DAffine3::from_mat4(Mat4::from_cols_array(columns).as_dmat4());
    }
    // Files hold rotations that are not of unit length.
    let rotation = node.rotation.map(|rotation| Quat::from_array(rotation.0).as_dquat());
    DAffine3::from_scale_rotation_translation(
        node.scale.map_or(Vec3::ONE, Vec3::from).into(),
        rotation
            .filter(|rotation| rotation.length() > 0.0)
            .map_or(DQuat::IDENTITY, DQuat::normalize),
        node.translation.map_or(Vec3::ZERO, Vec3::from).into(),
    )
}

/// `None` for a mesh of points and lines only. `total` counts the model's triangles.
fn mesh(
    source: &json::Mesh,
    root: &Root,
    buffers: &Buffers<'_>,
    total: &mut usize,
) -> Result<Option<Mesh>> {
    let mut corners = Vec::new();
    for primitive in &source.primitives {
        let attribute =
            |semantic: Semantic| primitive.attributes.get(&Checked::Valid(semantic)).copied();
        let Some(positions) = attribute(Semantic::Positions) else { continue };
        let points = buffers.read::<3>(positions)?;
        let indices: Vec<usize> = match primitive.indices {
            Some(accessor) => {
                buffers.read(accessor)?.into_iter().map(|[index]| index as usize).collect()
            }
            None => (0..points.len()).collect(),
        };
        let (count, corners_of): (usize, fn(usize) -> [usize; 3]) = match primitive.mode {
            Checked::Valid(Mode::Triangles) => {
                (indices.len() / 3, |i| [3 * i, 3 * i + 1, 3 * i + 2])
            }
            Checked::Valid(Mode::TriangleStrip) => {
                (indices.len().saturating_sub(2), |i| [i, i + 1, i + 2])
            }
            Checked::Valid(Mode::TriangleFan) => {
                (indices.len().saturating_sub(2), |i| [0, i + 1, i + 2])
            }
            _ => continue,
        };
        *total += count;
        check_triangles(*total)?;
        let base = base_color(primitive, root)?;
        let tints = attribute(Semantic::Colors(0))
            .map(|accessor| buffers.read::<3>(accessor))
            .transpose()?;
        let tinted = |tint: [f64; 3]| srgb(DVec3::from(tint) * base.unwrap_or(DVec3::ONE));
        let colors: Vec<Color> = tints.into_iter().flatten().map(tinted).collect();
        let base = base.map(srgb);
        for index in (0..count).flat_map(corners_of).map(|corner| indices[corner]) {
            let bad = || {
                format!("it has a bad index: vertex {index} of {}; export it again", points.len())
            };
            corners.push((
                DVec3::from(*points.get(index).with_context(bad)?),
                colors.get(index).copied().or(base),
            ));
        }
    }
    (!corners.is_empty()).then(|| Mesh::new(corners.iter().copied())).transpose()
}

/// Linear, as glTF has it.
fn base_color(primitive: &Primitive, root: &Root) -> Result<Option<DVec3>> {
    let material =
        primitive.material.map(|index| item(&root.materials, index, "material")).transpose()?;
    Ok(material.map(|material| {
        Vec3::from_slice(&material.pbr_metallic_roughness.base_color_factor.0).into()
    }))
}

fn srgb(linear: DVec3) -> Color {
    let encode = |value: f64| {
        if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
    };
    linear.to_array().map(|value| (encode(value) * 255.0).round() as u8)
}

/// The projection that the glTF specification defines. A stated aspect ratio becomes bounds.
fn lens(camera: &json::Camera) -> CameraSpec {
    // Through decimal text, so that a file's 0.01 stays 0.01.
    let wide = |value: f32| value.to_string().parse().unwrap_or(f64::NAN);
    let about_axis = |half: DVec2| Bounds::from_center_size(DVec2::ZERO, 2.0 * half.abs());
    let mut spec = CameraSpec { reversed_z: Some(false), ..CameraSpec::default() };
    if let Some(lens) = &camera.perspective {
        let (near, fov_y) = (wide(lens.znear), wide(lens.yfov));
        let top = near * (fov_y / 2.0).tan();
        spec.bounds =
            lens.aspect_ratio.map(|aspect| about_axis(DVec2::new(wide(aspect), 1.0) * top));
        (spec.near, spec.far) = (Some(near), Some(lens.zfar.map_or(f64::INFINITY, wide)));
        spec.fov_y = Some(fov_y.to_degrees());
    } else if let Some(lens) = &camera.orthographic {
        spec.orthographic = true;
        spec.bounds = Some(about_axis(DVec2::new(wide(lens.xmag), wide(lens.ymag))));
        (spec.near, spec.far) = (Some(wide(lens.znear)), Some(wide(lens.zfar)));
    }
    spec
}
