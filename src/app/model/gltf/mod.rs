//! glTF and GLB: the default scene's nodes, with their meshes, instances, skins and cameras.

mod accessor;
mod document;
mod draco;
mod material;
mod mesh;

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use glam::{DAffine3, DMat4, DQuat, DVec2};
use orbitlens::camera::Bounds;
use serde_json::Value;

use super::{LeftOut, Model, Node, Viewpoint};
use crate::model::Progress;
use crate::model::mesh::Draft;
use crate::scene::{CameraSpec, MAX_OBJECTS};
use crate::text;
use accessor::Buffers;
use document::{Document, Parent, Skin, Whole};
use mesh::Shape;

/// A node, and its matrix times those of its ancestors.
type Placed = (Whole, document::Node, DAffine3);

pub fn read(bytes: &[u8], folder: &Path, progress: &Progress) -> Result<Model> {
    let (json, binary) =
        if bytes.starts_with(b"glTF") { document::split_glb(bytes)? } else { (bytes, None) };
    let text = text::decode(json).0;
    let document = Document::parse(&text)?;
    let buffers = Buffers::new(&document, binary, folder);
    let shown = place_nodes(&document, scene_nodes(&document)?, true)?;
    // A joint may be a node that the scene does not show.
    let all = if shown.iter().any(|node| node.1.skin.is_some()) {
        place_nodes(&document, parentless(&document), false).unwrap_or_default()
    } else {
        Vec::new()
    };
    let places: HashMap<Whole, DAffine3> =
        all.iter().chain(&shown).map(|node| (node.0, node.2)).collect();

    let (mut model, mut built, mut triangles) = (Model::default(), HashMap::new(), 0);
    model.left_out.extend((document.animations.len() > 0).then_some(LeftOut::Animation));
    for (done, (_, node, model_from_node)) in shown.iter().enumerate() {
        progress.report("Reading the meshes", done, shown.len());
        if let Some(camera) =
            node.camera.and_then(|index| document.cameras.get::<Value>(index, "camera").ok())
        {
            let name = node.name.as_deref().or(camera["name"].as_str());
            let name = name.map_or(format!("camera {}", model.viewpoints.len()), str::to_owned);
            model.viewpoints.push(Viewpoint {
                name,
                model_from_view: *model_from_node,
                lens: lens(&camera),
            });
        }
        let Some(index) = node.mesh else { continue };
        let key = (
            index,
            node.skin,
            node.weights.iter().flatten().map(|weight| weight.to_bits()).collect::<Vec<_>>(),
        );
        if !built.contains_key(&key) {
            let source: document::Mesh = document.meshes.get(index, "mesh")?;
            let skin = node.skin.filter(|_| {
                source.primitives.iter().any(|one| one.attributes.contains_key("JOINTS_0"))
            });
            let joints = skin
                .map(|skin| {
                    joints(skin, &buffers, &places).with_context(|| format!("skin {}", skin.0))
                })
                .transpose()?;
            let (shape, mut draft) = (
                Shape { weights: node.weights.as_ref().unwrap_or(&source.weights), joints },
                Draft::default(),
            );
            let named = || format!("mesh {}", index.0);
            for primitive in &source.primitives {
                mesh::add(&mut draft, primitive, &shape, &buffers, triangles, &mut model.left_out)
                    .with_context(named)?;
            }
            triangles += draft.triangle_count();
            let mesh = (draft.triangle_count() > 0)
                .then(|| draft.finish())
                .transpose()
                .with_context(named)?;
            built.insert(
                key.clone(),
                mesh.is_some().then_some((model.meshes.len(), source.name, skin.is_some())),
            );
            model.meshes.extend(mesh);
        }
        let Some((mesh, name, skinned)) = &built[&key] else { continue };
        let name = node.name.as_deref().or(name.as_deref()).map(Into::into);
        // A skinned mesh is where its joints put it, whatever its own node says.
        let place = if *skinned { DAffine3::IDENTITY } else { *model_from_node };
        let copies = instances(node, &buffers, MAX_OBJECTS - model.nodes.len())?;
        model.nodes.extend(copies.into_iter().map(|copy| Node {
            name: Option::clone(&name),
            mesh: *mesh,
            model_from_local: place * copy,
        }));
    }
    ensure!(
        !model.nodes.is_empty(),
        "its scene holds no triangles; export it again as a mesh with faces"
    );
    // Neighbours that share a mesh are drawn by one call.
    model.nodes.sort_by_key(|node| node.mesh);
    Ok(model)
}

/// The default scene's nodes; without one, those of the first scene that has any.
fn scene_nodes(document: &Document<'_>) -> Result<Vec<Whole>> {
    let nodes =
        |scene: Whole| document.scenes.get(scene, "scene").map(|scene: Parent| scene.children);
    let first = || {
        (0..document.scenes.len())
            .filter_map(|scene| nodes(Whole(scene)).ok())
            .find(|nodes| !nodes.is_empty())
    };
    document.scene.map_or_else(|| Ok(first().unwrap_or_else(|| parentless(document))), nodes)
}

fn parentless(document: &Document<'_>) -> Vec<Whole> {
    let all = (0..document.nodes.len()).map(Whole);
    let children = all
        .clone()
        .filter_map(|node| document.nodes.get::<Parent>(node, "node").ok())
        .flat_map(|node| node.children);
    let children: std::collections::HashSet<Whole> = children.collect();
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
        ensure!(
            !std::mem::replace(&mut seen[index.0], true),
            "node {} has two parents, or is its own ancestor; export it again",
            index.0
        );
        if only_visible
            && node.extensions.visibility.as_ref().is_some_and(|its| its.visible == Some(false))
        {
            continue;
        }
        let own = match &node.matrix {
            Some(columns) => DAffine3::from_mat4(DMat4::from_cols_array(columns)),
            None => transform(node.translation, node.rotation, node.scale.unwrap_or([1.0; 3])),
        };
        waiting.extend(node.children.iter().rev().map(|child| (*child, model_from_parent * own)));
        placed.push((index, node, model_from_parent * own));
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
fn instances(node: &document::Node, buffers: &Buffers<'_>, room: usize) -> Result<Vec<DAffine3>> {
    let attribute = |name: &str, least: usize| {
        let index = node.extensions.instancing.as_ref().and_then(|its| its.attributes.get(name));
        index.map(|index| buffers.elements(*index, least)).transpose()
    };
    let all @ [moves, turns, scales] =
        &[attribute("TRANSLATION", 3)?, attribute("ROTATION", 4)?, attribute("SCALE", 3)?];
    let count = all.iter().flatten().map(|elements| elements.count).min().unwrap_or(1);
    ensure!(count <= room, "this passes the limit of {MAX_OBJECTS} objects; use fewer");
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
    ensure!(
        binds.as_ref().is_none_or(|binds| binds.count >= skin.joints.len()),
        "it has more joints than matrices; export it again"
    );
    let joint = |(at, node): (usize, &Whole)| {
        let place = places.get(node).with_context(|| {
            format!("its joint {at} is node {}, which is not there; export it again", node.0)
        })?;
        Ok(DMat4::from(*place)
            * binds
                .as_ref()
                .map_or(DMat4::IDENTITY, |binds| DMat4::from_cols_array(&binds.get(at))))
    };
    skin.joints.iter().enumerate().map(joint).collect()
}

/// The projection that the glTF specification defines. A stated aspect ratio becomes bounds.
fn lens(camera: &Value) -> CameraSpec {
    let orthographic = camera["type"] == "orthographic" || camera["perspective"].is_null();
    let lens = &camera[if orthographic { "orthographic" } else { "perspective" }];
    let number = |key: &str| lens[key].as_f64().unwrap_or(f64::NAN);
    let half = match orthographic {
        true => Some(DVec2::new(number("xmag"), number("ymag"))),
        false => lens["aspectRatio"]
            .as_f64()
            .map(|aspect| DVec2::new(aspect, 1.0) * number("znear") * (number("yfov") / 2.0).tan()),
    };
    CameraSpec {
        orthographic,
        bounds: half.map(|half| Bounds::from_center_size(DVec2::ZERO, 2.0 * half.abs())),
        fov_y: lens["yfov"].as_f64().map(f64::to_degrees),
        near: Some(number("znear")),
        far: Some(lens["zfar"].as_f64().unwrap_or(f64::INFINITY)),
        reversed_z: Some(false),
        ..CameraSpec::default()
    }
}
