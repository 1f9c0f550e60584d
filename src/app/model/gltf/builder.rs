//! A model out of a glTF scene: each mesh once for each deformation, and a node for each copy of it.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use glam::{DAffine3, DMat4};

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::document::{self, Label, Mesh, Skin, Whole};
use super::mesh::{self, Deformation};
use super::nodes::{self, Collapsed, PlacedNode, SCALED_TO_NOTHING, transform};
use crate::model::mesh::Draft;
use crate::model::{LoadContext, Model, Node, check_objects, malformed};

pub async fn build(
    in_scene: &[PlacedNode],
    buffers: &Buffers<'_>,
    collapsed: Collapsed,
    context: &LoadContext,
) -> Result<Model> {
    let has_skins = in_scene.iter().any(|placed| placed.node.skin.is_some());
    let places = if has_skins { nodes::places(buffers.document, in_scene) } else { HashMap::new() };
    let mut builder = Builder {
        buffers,
        places,
        collapsed,
        built: HashMap::new(),
        triangles_read: 0,
        copies_read: 0,
        model: Model::default(),
    };
    for (done, placed) in in_scene.iter().enumerate().filter(|(_, placed)| placed.is_visible) {
        context.checkpoint("Reading the meshes", done, in_scene.len()).await?;
        builder.add_node(&placed.node, placed.model_from_node)?;
    }
    // Neighbours that share a mesh are drawn by one call.
    builder.model.nodes.sort_by_key(|node| node.mesh);
    Ok(builder.model)
}

struct Builder<'a, 'file> {
    buffers: &'a Buffers<'file>,
    /// Where each node is, for the joints among them.
    places: HashMap<Whole, DAffine3>,
    collapsed: Collapsed,
    /// `None` for a mesh without triangles.
    built: HashMap<PosedMesh, Option<Built>>,
    /// What is skipped counts toward the limits too, since it takes as long to read.
    triangles_read: usize,
    copies_read: usize,
    model: Model,
}

/// Nodes that agree in this share a mesh of the model.
#[derive(PartialEq, Eq, Hash)]
struct PosedMesh {
    mesh: Whole,
    skin: Option<Whole>,
    weight_bits: Vec<u64>,
}

#[derive(Clone)]
struct Built {
    /// Among the model's meshes.
    index: usize,
    name: Option<Label>,
    is_skinned: bool,
}

impl Builder<'_, '_> {
    fn add_node(&mut self, node: &document::Node, model_from_node: DAffine3) -> Result<()> {
        let Some(mesh) = node.mesh else { return Ok(()) };
        if node.skin.is_none() && self.collapsed.skips(model_from_node.matrix3) {
            self.model.omissions.notice(SCALED_TO_NOTHING);
            return Ok(());
        }
        let Some(built) = self.shared_mesh(mesh, node)? else { return Ok(()) };
        let name = node.name.clone().or(built.name).map(|name| name.0);
        // A skinned mesh is where its joints put it, whatever its own node says.
        let model_from_node = if built.is_skinned { DAffine3::IDENTITY } else { model_from_node };
        for node_from_local in self.copies(node)? {
            let model_from_local = model_from_node * node_from_local;
            if self.collapsed.skips(model_from_local.matrix3) {
                self.model.omissions.notice(SCALED_TO_NOTHING);
            } else {
                let copy = Node { name: name.clone(), mesh: built.index, model_from_local };
                self.model.nodes.push(copy);
            }
        }
        Ok(())
    }

    /// The mesh as this node poses it. It is built for the first node that does so.
    fn shared_mesh(&mut self, mesh: Whole, node: &document::Node) -> Result<Option<Built>> {
        let weight_bits = node.weights.iter().flatten().map(|weight| weight.to_bits()).collect();
        let key = PosedMesh { mesh, skin: node.skin, weight_bits };
        if let Some(built) = self.built.get(&key) {
            return Ok(built.clone());
        }
        let built = self.add_mesh(mesh, node)?;
        self.built.insert(key, built.clone());
        Ok(built)
    }

    fn add_mesh(&mut self, index: Whole, node: &document::Node) -> Result<Option<Built>> {
        let Mesh { name, primitives, weights } = self.buffers.document.meshes.get(index, "mesh")?;
        let has_joints = primitives.iter().any(|one| one.attributes.contains_key("JOINTS_0"));
        let joints = |skin: Whole| self.joints(skin).context(format!("skin {}", skin.0));
        let deformation = Deformation {
            weights: node.weights.as_ref().unwrap_or(&weights),
            joints: node.skin.filter(|_| has_joints).map(joints).transpose()?,
            collapsed: self.collapsed,
        };
        let (mut draft, named) = (Draft::default(), || format!("mesh {}", index.0));
        for primitive in &primitives {
            let (before, omissions) = (self.triangles_read, &mut self.model.omissions);
            let read =
                mesh::add(&mut draft, primitive, &deformation, self.buffers, before, omissions);
            self.triangles_read += read.with_context(named)?;
        }
        if draft.triangle_count() == 0 {
            return Ok(None);
        }
        let meshes = &mut self.model.meshes;
        meshes.push(draft.finish().with_context(named)?);
        Ok(Some(Built { index: meshes.len() - 1, name, is_skinned: deformation.joints.is_some() }))
    }

    /// From the mesh to the model, through each joint of a skin.
    fn joints(&self, skin: Whole) -> Result<Vec<DMat4>> {
        let skin: Skin = self.buffers.document.skins.get(skin, "skin")?;
        let binds = skin.inverse_bind_matrices.map(|index| self.buffers.elements(index, 16));
        let binds = binds.transpose()?;
        let enough = binds.as_ref().is_none_or(|binds| binds.count >= skin.joints.len());
        ensure!(enough, malformed("it has more joints than matrices"));
        let joint = |(at, node): (usize, &Whole)| {
            let lost =
                || malformed(format!("its joint {at} is node {}, which is not there", node.0));
            let model_from_joint = DMat4::from(*self.places.get(node).ok_or_else(lost)?);
            let joint_from_mesh = binds.as_ref().map(|all| DMat4::from_cols_array(&all.get(at)));
            Ok(model_from_joint * joint_from_mesh.unwrap_or(DMat4::IDENTITY))
        };
        skin.joints.iter().enumerate().map(joint).collect()
    }

    /// `EXT_mesh_gpu_instancing`: each copy's place in its node. A plain node has one copy.
    fn copies(&mut self, node: &document::Node) -> Result<Vec<DAffine3>> {
        let buffers = self.buffers;
        let attributes = node.extensions.instancing.as_ref().map(|its| &its.attributes);
        let attribute = |name: &str, min_components: usize| {
            let index = attributes.and_then(|all| all.get(name));
            index.map(|index| buffers.elements(*index, min_components)).transpose()
        };
        let all @ [translations, rotations, scales] =
            &[attribute("TRANSLATION", 3)?, attribute("ROTATION", 4)?, attribute("SCALE", 3)?];
        // Attributes of the exporter's own also have an element for each copy.
        let count_of_own = || {
            let accessor = |index: &Whole| buffers.document.accessors.get(*index, "accessor").ok();
            attributes?.values().filter_map(accessor).map(|own: Accessor| own.count.0).min()
        };
        let count = all.iter().flatten().map(|elements| elements.count).min();
        let count = count.or_else(count_of_own).unwrap_or(1);
        buffers.check_count(count)?;
        self.copies_read += count;
        check_objects(self.copies_read)?;
        let copy = |at: usize| {
            let translation = translations.as_ref().map_or([0.0; 3], |all| all.get(at));
            let rotation = rotations.as_ref().map_or([0.0, 0.0, 0.0, 1.0], |all| all.get(at));
            transform(translation, rotation, scales.as_ref().map_or([1.0; 3], |all| all.get(at)))
        };
        Ok((0..count).map(copy).collect())
    }
}
