//! Decides which nodes show a glTF mesh in the same pose, and so can share its triangles.

use std::collections::{HashMap, HashSet};

use anyhow::Result;

use super::accessor::Accessors;
use super::document::{Document, Mesh, Node, Primitive, Unsigned};
use super::nodes::{PlacedNode, ZeroScale};
use super::triangles::{Mode, Topology};

/// A glTF mesh, with a summary of the ways in which it can be deformed.
pub struct ParsedMesh {
    pub definition: Mesh,
    has_joints: bool,
    /// The largest number of morph targets in any primitive.
    target_count: usize,
}

/// Identifies a mesh in one pose. Nodes with equal keys share a mesh of the model.
#[derive(PartialEq, Eq, Hash)]
pub struct PoseKey {
    mesh: Unsigned,
    /// This is `None` if the mesh has no joints, even if the node has a skin.
    pub skin: Option<Unsigned>,
    /// The bits of the node's morph weights, or `None` for the default weights of the mesh.
    weights: Option<Vec<u64>>,
}

impl ParsedMesh {
    pub fn parse(document: &Document<'_>, index: Unsigned) -> Result<Self> {
        let definition: Mesh = document.meshes.parse(index, "mesh")?;
        let mut has_joints = false;
        let mut target_count = 0;
        for primitive in &definition.primitives {
            has_joints |= primitive.attributes.contains_key("JOINTS_0");
            target_count = target_count.max(primitive.targets.len());
        }
        Ok(Self { definition, has_joints, target_count })
    }

    /// Returns whether the mesh has neither joints nor morph targets, and so has only one pose.
    pub fn is_rigid(&self) -> bool {
        !self.has_joints && self.target_count == 0
    }

    /// Returns the morph weights for a node. If there are more weights than morph targets, the
    /// extra weights are left out.
    pub fn morph_weights<'a>(&'a self, node: &'a Node) -> &'a [f64] {
        let weights = node.weights.as_ref().unwrap_or(&self.definition.weights);
        &weights[..weights.len().min(self.target_count)]
    }

    /// Returns the [`PoseKey`] for this mesh with the skin and the morph weights of `node`. `index`
    /// is the index of this mesh in the file.
    pub fn pose_key(&self, index: Unsigned, node: &Node) -> PoseKey {
        let skin = if self.has_joints { node.skin } else { None };
        let mut weights = None;
        if node.weights.is_some() && self.target_count > 0 {
            weights = Some(self.morph_weights(node).iter().copied().map(f64::to_bits).collect());
        }
        PoseKey { mesh: index, skin, weights }
    }
}

/// Returns the number of triangles in all poses of the visible meshes, from the JSON alone.
///
/// Invalid items count as empty. They cause an error later, when they are built.
pub fn declared_triangles(
    scene: &[PlacedNode],
    accessors: &Accessors<'_>,
    zero_scale: ZeroScale,
) -> usize {
    // Each valid mesh is stored with the number of triangles in one pose.
    let mut meshes: HashMap<Unsigned, Option<(ParsedMesh, usize)>> = HashMap::new();
    let mut seen_nodes = HashSet::new();
    let mut seen_poses = HashSet::new();
    let mut total: usize = 0;
    for placed in scene {
        let Some(index) = placed.node.mesh else { continue };
        if !placed.is_visible || zero_scale.skips_node(placed) || !seen_nodes.insert(placed.index) {
            continue;
        }
        let entry = meshes.entry(index).or_insert_with(|| {
            let mesh = ParsedMesh::parse(accessors.document, index).ok()?;
            let primitives = mesh.definition.primitives.iter();
            let counts = primitives.filter_map(|primitive| triangle_count(primitive, accessors));
            let count = counts.fold(0, usize::saturating_add);
            Some((mesh, count))
        });
        if let Some((mesh, count)) = entry
            && seen_poses.insert(mesh.pose_key(index, &placed.node))
        {
            total = total.saturating_add(*count);
        }
    }
    total
}

/// Returns the number of triangles that the accessors of a primitive declare.
fn triangle_count(primitive: &Primitive, accessors: &Accessors<'_>) -> Option<usize> {
    let Mode::Triangles(topology) = Mode::of(primitive) else { return None };
    // A Draco stream always decodes to a triangle list, even if the primitive declares a strip or
    // fan.
    let topology = if primitive.extensions.draco.is_some() { Topology::List } else { topology };
    let positions = *primitive.attributes.get("POSITION")?;
    let accessor = accessors.definition(primitive.indices.unwrap_or(positions)).ok()?;
    Some(topology.triangle_count(accessor.count.0))
}
