//! glTF and GLB: the default scene's nodes, with their meshes, instances, skins and cameras.

mod accessor;
mod document;
mod draco;
mod material;
mod mesh;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use glam::{DAffine3, DMat4, DQuat, DVec2};
use orbitlens::camera::Bounds;
use serde_json::Value;

use super::mesh::Draft;
use super::{LeftOut, Model, Node, Progress, Viewpoint, check_objects, malformed};
use crate::text;
use accessor::Buffers;
use document::{Document, Mesh, Parent, Skin, Whole};
use mesh::Shape;

struct Placed {
    index: Whole,
    node: document::Node,
    /// Its matrix times those of its ancestors.
    model_from_node: DAffine3,
}

/// A mesh in the model, which other nodes may use too.
struct Built {
    index: usize,
    name: Option<String>,
    is_skinned: bool,
}

pub fn read(bytes: &[u8], folder: &Path, progress: &Progress) -> Result<Model> {
    let (json, binary) =
        if bytes.starts_with(b"glTF") { document::split_glb(bytes)? } else { (bytes, None) };
    let (text, _) = text::decode(json);
    let document = Document::parse(&text)?;
    let buffers = Buffers::new(&document, binary, folder);
    let shown = place_nodes(&document, scene_nodes(&document)?, true)?;
    // A joint may be a node that the scene does not show.
    let has_skins = shown.iter().any(|placed| placed.node.skin.is_some());
    let tops = if has_skins { parentless(&document) } else { Vec::new() };
    // A fault among those that are not shown does not refuse the file.
    let all = place_nodes(&document, tops, false).unwrap_or_default();
    let places =
        all.iter().chain(&shown).map(|placed| (placed.index, placed.model_from_node)).collect();

    let (mut model, mut built, mut triangles) = (Model::default(), HashMap::new(), 0);
    model.left_out.extend((document.animations.len() > 0).then_some(LeftOut::Animation));
    for (done, Placed { node, model_from_node, .. }) in shown.iter().enumerate() {
        progress.report("Reading the meshes", done, shown.len());
        model.viewpoints.extend(viewpoint(
            node,
            *model_from_node,
            &document,
            model.viewpoints.len(),
        ));
        let Some(index) = node.mesh else { continue };
        let weights = Vec::from_iter(node.weights.iter().flatten().map(|weight| weight.to_bits()));
        let mesh = match built.entry((index, node.skin, weights)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(add_mesh(&mut model, &mut triangles, index, node, &buffers, &places)?)
            }
        };
        let Some(mesh) = mesh else { continue };
        let name: Option<Arc<str>> = node.name.as_deref().or(mesh.name.as_deref()).map(Into::into);
        // A skinned mesh is where its joints put it, whatever its own node says.
        let place = if mesh.is_skinned { DAffine3::IDENTITY } else { *model_from_node };
        let copy =
            |own| Node { name: name.clone(), mesh: mesh.index, model_from_local: place * own };
        model.nodes.extend(instances(node, &buffers, model.nodes.len())?.into_iter().map(copy));
    }
    let empty = "its scene holds no triangles; export it again as a mesh with faces";
    ensure!(!model.nodes.is_empty(), empty);
    // Neighbours that share a mesh are drawn by one call.
    model.nodes.sort_by_key(|node| node.mesh);
    Ok(model)
}

/// Adds a mesh as this node bends it, unless it has no triangles. `triangles` counts the model's.
fn add_mesh(
    model: &mut Model,
    triangles: &mut usize,
    index: Whole,
    node: &document::Node,
    buffers: &Buffers<'_>,
    places: &HashMap<Whole, DAffine3>,
) -> Result<Option<Built>> {
    let Mesh { name, primitives, weights } = buffers.document.meshes.get(index, "mesh")?;
    let has_joints = primitives.iter().any(|one| one.attributes.contains_key("JOINTS_0"));
    let joints = |skin: Whole| joints(skin, buffers, places).context(format!("skin {}", skin.0));
    let joints = node.skin.filter(|_| has_joints).map(joints).transpose()?;
    let shape = Shape { weights: node.weights.as_ref().unwrap_or(&weights), joints };
    let (mut draft, named) = (Draft::default(), || format!("mesh {}", index.0));
    for primitive in &primitives {
        mesh::add(&mut draft, primitive, &shape, buffers, *triangles, &mut model.left_out)
            .with_context(named)?;
    }
    if draft.triangle_count() == 0 {
        return Ok(None);
    }
    *triangles += draft.triangle_count();
    model.meshes.push(draft.finish().with_context(named)?);
    Ok(Some(Built { index: model.meshes.len() - 1, name, is_skinned: shape.joints.is_some() }))
}

/// The default scene's nodes; without one, those of the first scene that has any.
fn scene_nodes(document: &Document<'_>) -> Result<Vec<Whole>> {
    let nodes =
        |scene: Whole| document.scenes.get(scene, "scene").map(|scene: Parent| scene.children);
    let mut listed = (0..document.scenes.len()).filter_map(|scene| nodes(Whole(scene)).ok());
    let first =
        || Ok(listed.find(|nodes| !nodes.is_empty()).unwrap_or_else(|| parentless(document)));
    document.scene.map_or_else(first, nodes)
}

fn parentless(document: &Document<'_>) -> Vec<Whole> {
    let all = (0..document.nodes.len()).map(Whole);
    let parents = all.clone().filter_map(|node| document.nodes.get::<Parent>(node, "node").ok());
    let children: std::collections::HashSet<Whole> =
        parents.flat_map(|node| node.children).collect();
    all.filter(|node| !children.contains(node)).collect()
}

/// These nodes and all below them, in file order.
fn place_nodes(
    document: &Document<'_>,
    tops: Vec<Whole>,
    only_visible: bool,
) -> Result<Vec<Placed>> {
    let (mut seen, mut placed) = (vec![false; document.nodes.len()], Vec::new());
    let mut waiting: Vec<_> = tops.into_iter().rev().map(|top| (top, DAffine3::IDENTITY)).collect();
    while let Some((index, model_from_parent)) = waiting.pop() {
        let node: document::Node = document.nodes.get(index, "node")?;
        let is_again = std::mem::replace(&mut seen[index.0], true);
        ensure!(
            !is_again,
            malformed(format!("node {} has two parents, or is its own ancestor", index.0))
        );
        let visible = node.extensions.visibility.as_ref().and_then(|its| its.visible);
        if only_visible && visible == Some(false) {
            continue;
        }
        let own = match &node.matrix {
            Some(columns) => DAffine3::from_mat4(DMat4::from_cols_array(columns)),
            None => transform(node.translation, node.rotation, node.scale.unwrap_or([1.0; 3])),
        };
        waiting.extend(node.children.iter().rev().map(|child| (*child, model_from_parent * own)));
        placed.push(Placed { index, node, model_from_node: model_from_parent * own });
    }
    Ok(placed)
}

fn transform(translation: [f64; 3], rotation: [f64; 4], scale: [f64; 3]) -> DAffine3 {
    // Files hold rotations that are not of unit length.
    let rotation =
        glam::DVec4::from(rotation).try_normalize().map_or(DQuat::IDENTITY, DQuat::from_vec4);
    DAffine3::from_scale_rotation_translation(scale.into(), rotation, translation.into())
}

/// `EXT_mesh_gpu_instancing`: each copy's place in its node. A plain node has one copy.
fn instances(node: &document::Node, buffers: &Buffers<'_>, before: usize) -> Result<Vec<DAffine3>> {
    let attribute = |name: &str, least: usize| {
        let index = node.extensions.instancing.as_ref().and_then(|its| its.attributes.get(name));
        index.map(|index| buffers.elements(*index, least)).transpose()
    };
    let all @ [moves, turns, scales] =
        &[attribute("TRANSLATION", 3)?, attribute("ROTATION", 4)?, attribute("SCALE", 3)?];
    let count = all.iter().flatten().map(|elements| elements.count).min().unwrap_or(1);
    check_objects(before.saturating_add(count))?;
    let copy = |at: usize| {
        let [translation, scale] = [(moves, 0.0), (scales, 1.0)]
            .map(|(given, usual)| given.as_ref().map_or([usual; 3], |given| given.get(at)));
        transform(translation, turns.as_ref().map_or([0.0; 4], |turns| turns.get(at)), scale)
    };
    Ok((0..count).map(copy).collect())
}

fn joints(
    skin: Whole,
    buffers: &Buffers<'_>,
    places: &HashMap<Whole, DAffine3>,
) -> Result<Vec<DMat4>> {
    let skin: Skin = buffers.document.skins.get(skin, "skin")?;
    let binds = skin.inverse_bind_matrices.map(|index| buffers.elements(index, 16)).transpose()?;
    let enough = binds.as_ref().is_none_or(|binds| binds.count >= skin.joints.len());
    ensure!(enough, malformed("it has more joints than matrices"));
    let joint = |(at, node): (usize, &Whole)| {
        let lost = || malformed(format!("its joint {at} is node {}, which is not there", node.0));
        let bind = binds.as_ref().map(|binds| DMat4::from_cols_array(&binds.get(at)));
        Ok(DMat4::from(*places.get(node).ok_or_else(lost)?) * bind.unwrap_or(DMat4::IDENTITY))
    };
    skin.joints.iter().enumerate().map(joint).collect()
}

/// The node's camera, if it has one, as the model's camera `count`. A stated aspect becomes bounds.
fn viewpoint(
    node: &document::Node,
    model_from_view: DAffine3,
    document: &Document<'_>,
    count: usize,
) -> Option<Viewpoint> {
    let camera: Value = document.cameras.get(node.camera?, "camera").ok()?;
    let name = node.name.as_deref().or(camera["name"].as_str());
    let name = name.map_or(format!("camera {count}"), str::to_owned);
    let orthographic = camera["type"] == "orthographic" || camera["perspective"].is_null();
    let lens = &camera[if orthographic { "orthographic" } else { "perspective" }];
    let number = |key: &str| lens[key].as_f64().unwrap_or(f64::NAN);
    let (near, far) = (number("znear"), lens["zfar"].as_f64().unwrap_or(f64::INFINITY));
    let of_aspect = |aspect| DVec2::new(aspect, 1.0) * near * (number("yfov") / 2.0).tan();
    let half = match orthographic {
        true => Some(DVec2::new(number("xmag"), number("ymag"))),
        false => lens["aspectRatio"].as_f64().map(of_aspect),
    };
    let bounds = half.map(|half| Bounds::from_center_size(DVec2::ZERO, 2.0 * half.abs()));
    let fov_y = lens["yfov"].as_f64().map(f64::to_degrees);
    Some(Viewpoint { name, model_from_view, orthographic, bounds, fov_y, near, far })
}
