//! Builds a model from a glTF scene: one mesh for each pose of a glTF mesh, and one node for each
//! instance.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use glam::DAffine3;

use super::accessor::Accessors;
use super::document::{Name, Unsigned};
use super::instancing::Instances;
use super::limits::MAX_REPOSED_PRIMITIVES;
use super::mesh::{ParsedMesh, PoseKey, declared_triangles};
use super::nodes::{PlacedNode, ZERO_SCALE_NOTICE, ZeroScale};
use super::primitive::PrimitiveReader;
use super::progress::Progress;
use super::skin::Skins;
use super::vertices::Pose;
use crate::model::mesh::MeshBuilder;
use crate::model::{LoadContext, Model, Node, check_objects, check_triangles};

/// The number of triangles that are read before the triangles of the whole scene are counted.
/// Counting rejects a model that exceeds the triangle limit before most of it is built. A model
/// with fewer triangles than this skips the count, which saves time.
const TRIANGLES_BEFORE_FULL_COUNT: usize = 2_000_000;

/// Builds the meshes and nodes of the visible part of `scene`.
pub async fn build<'a>(
    scene: &'a [PlacedNode],
    accessors: &'a Accessors<'a>,
    zero_scale: ZeroScale,
    context: &'a LoadContext,
) -> Result<Model> {
    let mut builder = Builder {
        scene,
        accessors,
        zero_scale,
        progress: Progress::new(context, scene.len()),
        primitives: PrimitiveReader::new(accessors),
        skins: Skins::new(scene, accessors, zero_scale),
        rigid_meshes: HashMap::new(),
        deformable_meshes: HashMap::new(),
        posed_meshes: HashMap::new(),
        meshes_by_node: HashMap::new(),
        instances_by_node: HashMap::new(),
        reposed_primitives: 0,
        instances_read: 0,
        has_counted_all_triangles: false,
        model: Model::default(),
    };
    for placed in scene {
        if placed.is_visible {
            builder.progress.report(0.0).await?;
            builder.add_node(placed).await?;
        }
        builder.progress.finish_node();
    }
    // Sorting groups the nodes by mesh, so that the renderer can draw consecutive nodes that have
    // the same mesh with one draw call.
    builder.model.nodes.sort_by_key(|node| node.mesh);
    Ok(builder.model)
}

/// The state that is kept while a model is built from a scene.
///
/// In each map of built meshes, `None` stands for a mesh that has no triangles.
struct Builder<'a> {
    scene: &'a [PlacedNode],
    accessors: &'a Accessors<'a>,
    zero_scale: ZeroScale,
    progress: Progress<'a>,
    primitives: PrimitiveReader<'a>,
    skins: Skins<'a>,
    /// The meshes without morph targets or joints, which are the same for every node.
    rigid_meshes: HashMap<Unsigned, Option<BuiltMesh>>,
    /// The meshes with morph targets or joints. Their parsed JSON is kept, because a later node may
    /// use the same mesh in a different pose.
    deformable_meshes: HashMap<Unsigned, Rc<ParsedMesh>>,
    posed_meshes: HashMap<PoseKey, Option<BuiltMesh>>,
    /// The meshes of the nodes that have morph weights. A node is visited once for each of its
    /// parents, and this map avoids comparing a long list of weights each time.
    meshes_by_node: HashMap<Unsigned, Option<BuiltMesh>>,
    /// The instances of the nodes that use GPU instancing. They are kept so that a node with
    /// several parents reads its instances only once.
    instances_by_node: HashMap<Unsigned, Instances<'a>>,
    reposed_primitives: usize,
    /// The number of instances so far, which is checked against the limit on objects. Skipped
    /// instances count too, because they take as long to read as instances that are drawn.
    instances_read: usize,
    has_counted_all_triangles: bool,
    model: Model,
}

#[derive(Clone)]
struct BuiltMesh {
    /// The index in [`Model::meshes`].
    index: usize,
    name: Option<Name>,
    is_skinned: bool,
}

impl<'a> Builder<'a> {
    /// Adds one model node for each instance of a glTF node that has a mesh.
    async fn add_node(&mut self, placed: &PlacedNode) -> Result<()> {
        let node = &placed.node;
        let Some(mesh_index) = node.mesh else { return Ok(()) };
        if self.zero_scale.skips_node(placed) {
            self.model.omissions.add_notice(ZERO_SCALE_NOTICE);
            return Ok(());
        }
        let Some(mesh) = self.mesh_for_node(mesh_index, placed).await? else { return Ok(()) };
        let name = node.name.clone().or(mesh.name).map(|name| name.0);
        // The specification ignores the node transform of a skinned mesh. Its joints position it.
        let model_from_node =
            if mesh.is_skinned { DAffine3::IDENTITY } else { placed.model_from_node };

        let instances = self.instances(placed)?;
        self.instances_read = self.instances_read.saturating_add(instances.count);
        check_objects(self.instances_read)?;
        for instance in 0..instances.count {
            let model_from_local = model_from_node * instances.node_from_instance(instance);
            if self.zero_scale.skips(model_from_local.matrix3) {
                self.model.omissions.add_notice(ZERO_SCALE_NOTICE);
                continue;
            }
            self.model.nodes.push(Node { name: name.clone(), mesh: mesh.index, model_from_local });
        }
        Ok(())
    }

    fn instances(&mut self, placed: &PlacedNode) -> Result<Instances<'a>> {
        let Some(extension) = &placed.node.extensions.instancing else {
            return Ok(Instances::SINGLE);
        };
        if let Some(instances) = self.instances_by_node.get(&placed.index) {
            return Ok(instances.clone());
        }
        let instances = Instances::read(extension, self.accessors)?;
        self.instances_by_node.insert(placed.index, instances.clone());
        Ok(instances)
    }

    /// Returns mesh `index` in the pose of a node, and builds it if no earlier node had that pose.
    async fn mesh_for_node(
        &mut self,
        index: Unsigned,
        placed: &PlacedNode,
    ) -> Result<Option<BuiltMesh>> {
        if let Some(built) = self.rigid_meshes.get(&index) {
            return Ok(built.clone());
        }
        if let Some(built) = self.meshes_by_node.get(&placed.index) {
            return Ok(built.clone());
        }
        let known_mesh = self.deformable_meshes.get(&index).cloned();
        let is_first_pose = known_mesh.is_none();
        let mesh = match known_mesh {
            Some(mesh) => mesh,
            None => Rc::new(ParsedMesh::parse(self.accessors.document, index)?),
        };
        if mesh.is_rigid() {
            let built = self.build_mesh(index, &mesh, &[], None).await?;
            self.rigid_meshes.insert(index, built.clone());
            return Ok(built);
        }
        self.deformable_meshes.insert(index, mesh.clone());
        let built = self.posed_mesh(index, &mesh, placed, is_first_pose).await?;
        if placed.node.weights.is_some() {
            self.meshes_by_node.insert(placed.index, built.clone());
        }
        Ok(built)
    }

    /// Returns a deformable mesh with the morph weights and the skin of a node.
    async fn posed_mesh(
        &mut self,
        index: Unsigned,
        mesh: &ParsedMesh,
        placed: &PlacedNode,
        is_first_pose: bool,
    ) -> Result<Option<BuiltMesh>> {
        let key = mesh.pose_key(index, &placed.node);
        if let Some(built) = self.posed_meshes.get(&key) {
            return Ok(built.clone());
        }
        if !is_first_pose {
            self.reposed_primitives += mesh.definition.primitives.len();
            ensure!(
                self.reposed_primitives <= MAX_REPOSED_PRIMITIVES,
                "the additional poses of the meshes exceed the limit of {MAX_REPOSED_PRIMITIVES} \
                 primitives; merge the primitives, or use fewer skins and morph weights"
            );
        }
        let weights = mesh.morph_weights(&placed.node);
        let built = self.build_mesh(index, mesh, weights, key.skin).await?;
        self.posed_meshes.insert(key, built.clone());
        Ok(built)
    }

    /// Checks the triangles of the whole scene against the limit, once the model has become large.
    fn check_scene_size(&mut self) -> Result<()> {
        let is_large = self.primitives.triangles_read() > TRIANGLES_BEFORE_FULL_COUNT;
        if is_large && !self.has_counted_all_triangles {
            self.has_counted_all_triangles = true;
            check_triangles(declared_triangles(self.scene, self.accessors, self.zero_scale))?;
        }
        Ok(())
    }

    /// Adds a mesh to the model in one pose. Returns `None` if the mesh has no triangles.
    async fn build_mesh(
        &mut self,
        index: Unsigned,
        mesh: &ParsedMesh,
        morph_weights: &[f64],
        skin: Option<Unsigned>,
    ) -> Result<Option<BuiltMesh>> {
        let location = || format!("mesh {index}");
        let skin = skin.map(|skin| self.skins.get(skin)).transpose()?;
        // `Pose::new` may examine every weight, so each weight costs one read from the budget.
        self.accessors.budget.spend(morph_weights.len(), 1).with_context(location)?;
        let pose = Pose::new(morph_weights, skin.as_deref());
        let primitives = &mesh.definition.primitives;
        let mut mesh_builder = MeshBuilder::default();
        for (done, primitive) in primitives.iter().enumerate() {
            self.progress.start_primitive(done, primitives.len());
            self.progress.report(0.0).await?;
            self.check_scene_size()?;
            let omissions = &mut self.model.omissions;
            self.primitives
                .add(&mut mesh_builder, primitive, &pose, &self.progress, omissions)
                .await
                .with_context(location)?;
        }
        if mesh_builder.triangle_count() == 0 {
            return Ok(None);
        }
        let built = BuiltMesh {
            index: self.model.meshes.len(),
            name: mesh.definition.name.clone(),
            is_skinned: skin.is_some(),
        };
        self.model.meshes.push(mesh_builder.build().with_context(location)?);
        Ok(Some(built))
    }
}
