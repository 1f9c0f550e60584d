//! glTF and GLB: the default scene's nodes, with their meshes, instances, skins and cameras.

mod accessor;
mod buffers;
mod document;
mod draco;
mod json;
mod material;
mod mesh;
mod meshopt;
mod nodes;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use glam::{DAffine3, DMat4, DVec2};
use orbitlens::camera::Bounds;
use serde_json::Value;

use super::mesh::Draft;
use super::{LARGEST, LeftOut, Model, Node, Progress, Viewpoint, check_objects, malformed};
use crate::text;
use buffers::Buffers;
use document::{Document, Mesh, Skin, Whole, Word};
use mesh::Shape;
use nodes::{Placed, SCALED_TO_NOTHING, collapses, transform};

/// A mesh in the model, which other nodes may use too.
struct Built {
    index: usize,
    name: Option<Word>,
    is_skinned: bool,
}

pub fn read(bytes: &[u8], folder: &Path, progress: &Progress) -> Result<Model> {
    let (json, binary) =
        if bytes.starts_with(b"glTF") { document::split_glb(bytes)? } else { (bytes, None) };
    let (text, _) = text::decode(json);
    let text = json::mended(&text);
    let document = Document::parse(&text)?;
    let buffers = Buffers::new(&document, binary, folder);
    let (mut model, mut built, mut triangles) = (Model::default(), HashMap::new(), 0);
    let in_scene = nodes::of_scene(&document, &mut model.omissions)?;
    let has_skins = in_scene.iter().any(|placed| placed.node.skin.is_some());
    let places = if has_skins { nodes::places(&document, &in_scene) } else { HashMap::new() };

    model.omissions.kinds.extend((document.animations.len() > 0).then_some(LeftOut::Animation));
    for (done, Placed { node, model_from_node, is_visible, .. }) in in_scene.iter().enumerate() {
        progress.report("Reading the meshes", done, in_scene.len());
        let cameras = model.viewpoints.len();
        model.viewpoints.extend(viewpoint(node, *model_from_node, &document, cameras));
        let Some(index) = node.mesh.filter(|_| *is_visible) else { continue };
        let weights = Vec::from_iter(node.weights.iter().flatten().map(|weight| weight.to_bits()));
        let mesh = match built.entry((index, node.skin, weights)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(add_mesh(&mut model, &mut triangles, index, node, &buffers, &places)?)
            }
        };
        let Some(mesh) = mesh else { continue };
        let name: Option<Arc<str>> =
            node.name.as_ref().or(mesh.name.as_ref()).map(|name| name.0.clone());
        // A skinned mesh is where its joints put it, whatever its own node says.
        let place = if mesh.is_skinned { DAffine3::IDENTITY } else { *model_from_node };
        let copy =
            |own| Node { name: name.clone(), mesh: mesh.index, model_from_local: place * own };
        model.nodes.extend(instances(node, &buffers, model.nodes.len())?.into_iter().map(copy));
    }
    let empty = "its scene holds no triangles; export it again as a mesh with faces";
    ensure!(!model.nodes.is_empty(), empty);
    let has_area = |node: &Node| !collapses(node.model_from_local.matrix3);
    if !model.nodes.iter().any(has_area) {
        model.omissions.notice("all of it is scaled to 0, so nothing can be seen");
    } else if !model.nodes.iter().all(has_area) {
        model.omissions.notice(SCALED_TO_NOTHING);
        model.nodes.retain(has_area);
    }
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
        mesh::add(&mut draft, primitive, &shape, buffers, *triangles, &mut model.omissions)
            .with_context(named)?;
    }
    if draft.triangle_count() == 0 {
        return Ok(None);
    }
    *triangles += draft.triangle_count();
    model.meshes.push(draft.finish().with_context(named)?);
    Ok(Some(Built { index: model.meshes.len() - 1, name, is_skinned: shape.joints.is_some() }))
}

/// `EXT_mesh_gpu_instancing`: each copy's place in its node. A plain node has one copy.
fn instances(node: &document::Node, buffers: &Buffers<'_>, before: usize) -> Result<Vec<DAffine3>> {
    let attribute = |name: &str, least: usize| {
        let index = node.extensions.instancing.as_ref().and_then(|its| its.attributes.get(name));
        index.map(|index| buffers.elements(*index, least)).transpose()
    };
    let all @ [moves, turns, scales] =
        &[attribute("TRANSLATION", 3)?, attribute("ROTATION", 4)?, attribute("SCALE", 3)?];
    // Attributes of the exporter's own also have an element for each copy.
    let own = node.extensions.instancing.iter().flat_map(|its| its.attributes.values());
    let own =
        own.filter_map(|index| buffers.elements(*index, 0).ok()).map(|elements| elements.count);
    let count = all
        .iter()
        .flatten()
        .map(|elements| elements.count)
        .min()
        .or_else(|| own.min())
        .unwrap_or(1);
    buffers.check_count(count)?;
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
    let name = node.name.as_ref().map(|name| &*name.0).or(camera["name"].as_str());
    let name = name.map_or(format!("camera {count}"), str::to_owned);
    let orthographic = camera["type"] == "orthographic" || camera["perspective"].is_null();
    let lens = &camera[if orthographic { "orthographic" } else { "perspective" }];
    let number = |key: &str| lens[key].as_f64().unwrap_or(f64::NAN);
    // Exporters write the largest number that they have for "no far plane".
    let is_a_plane = |far: &f64| orthographic || *far <= LARGEST;
    let (near, far) =
        (number("znear"), lens["zfar"].as_f64().filter(is_a_plane).unwrap_or(f64::INFINITY));
    let of_aspect = |aspect| DVec2::new(aspect, 1.0) * near * (number("yfov") / 2.0).tan();
    let half = match orthographic {
        true => Some(DVec2::new(number("xmag"), number("ymag"))),
        false => lens["aspectRatio"].as_f64().map(of_aspect),
    };
    let bounds = half.map(|half| Bounds::from_center_size(DVec2::ZERO, 2.0 * half.abs()));
    let fov_y = lens["yfov"].as_f64().map(f64::to_degrees);
    Some(Viewpoint { name, model_from_view, orthographic, bounds, fov_y, near, far })
}
