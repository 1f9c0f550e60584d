//! Traverses the node hierarchy and computes the global transform of each node.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use anyhow::{Result, ensure};
use glam::{DAffine3, DMat3, DMat4, DQuat, DVec3, DVec4};

use super::document::{Document, Node, Parent, Unsigned};
use super::limits::{MAX_NODE_REPEATS, MAX_NODES};
use crate::model::malformed;

pub const ZERO_SCALE_NOTICE: &str = "skipped a part that is scaled to 0";

/// One occurrence of a node in the hierarchy. A node with several parents occurs under each parent.
pub struct PlacedNode {
    pub index: Unsigned,
    pub node: Rc<Node>,
    /// The global transform: the local transforms of the ancestors times that of the node.
    pub model_from_node: DAffine3,
    /// Whether the node's mesh is drawn. A hidden node hides its own mesh and the meshes of its
    /// descendants, but not their cameras.
    pub is_visible: bool,
    /// The number of ancestors.
    depth: usize,
}

/// Returns the nodes of the default scene in depth-first order.
///
/// Without a default scene, this uses the first scene that has nodes, or else all root nodes.
pub fn place_default_scene(document: &Document<'_>) -> Result<Vec<PlacedNode>> {
    place(document, &default_roots(document)?, true)
}

/// Returns the index of the first node that has more than one parent.
pub fn first_repeated(scene: &[PlacedNode]) -> Option<Unsigned> {
    let mut seen = HashSet::new();
    scene.iter().map(|placed| placed.index).find(|index| !seen.insert(*index))
}

/// Returns the global transforms of all nodes, because a joint does not have to be in the scene.
pub fn global_transforms(
    document: &Document<'_>,
    scene: &[PlacedNode],
) -> HashMap<Unsigned, DAffine3> {
    let all = place(document, &nodes_without_parent(document), false).unwrap_or_default();
    all.iter().chain(scene).map(|placed| (placed.index, placed.model_from_node)).collect()
}

fn default_roots(document: &Document<'_>) -> Result<Vec<Unsigned>> {
    if let Some(index) = document.scene {
        let scene: Parent = document.scenes.parse(index, "scene")?;
        return Ok(scene.children);
    }
    for index in 0..document.scenes.len() {
        if let Ok(scene) = document.scenes.parse::<Parent>(Unsigned(index), "scene")
            && !scene.children.is_empty()
        {
            return Ok(scene.children);
        }
    }
    Ok(nodes_without_parent(document))
}

fn nodes_without_parent(document: &Document<'_>) -> Vec<Unsigned> {
    let all = (0..document.nodes.len()).map(Unsigned);
    let mut children = HashSet::new();
    for index in all.clone() {
        if let Ok(node) = document.nodes.parse::<Parent>(index, "node") {
            children.extend(node.children);
        }
    }
    all.filter(|index| !children.contains(index)).collect()
}

/// A node that the traversal has yet to visit.
struct Pending {
    index: Unsigned,
    /// The position of its parent in the list of placed nodes.
    parent: Option<usize>,
}

/// Returns `roots` and their descendants in depth-first order.
///
/// An invalid node below a hidden one is skipped, and is not an error.
fn place(
    document: &Document<'_>,
    roots: &[Unsigned],
    are_roots_visible: bool,
) -> Result<Vec<PlacedNode>> {
    // Skipped nodes count too, because visiting them also takes time.
    let mut visit_count = roots.len();
    check_visit_count(document, visit_count)?;
    let mut stack: Vec<Pending> =
        roots.iter().rev().map(|&index| Pending { index, parent: None }).collect();
    let mut placed: Vec<PlacedNode> = Vec::new();
    // For each node that has been parsed, this holds the position of its last entry in `placed`.
    let mut last_placement: HashMap<Unsigned, usize> = HashMap::new();
    let mut skipped: HashSet<Unsigned> = HashSet::new();
    let mut ancestors: Vec<Unsigned> = Vec::new();

    while let Some(Pending { index, parent }) = stack.pop() {
        let parent = parent.map(|position| &placed[position]);
        let is_parent_visible = parent.map_or(are_roots_visible, |parent| parent.is_visible);
        let model_from_parent = parent.map_or(DAffine3::IDENTITY, |parent| parent.model_from_node);
        let depth = parent.map_or(0, |parent| parent.depth + 1);
        ancestors.truncate(depth);

        let node = match last_placement.get(&index).map(|position| &placed[*position]) {
            Some(earlier) if ancestors.get(earlier.depth) == Some(&index) => {
                Err(malformed(format!("node {index} is its own ancestor")))
            }
            Some(earlier) => Ok(earlier.node.clone()),
            None if !is_parent_visible && skipped.contains(&index) => continue,
            None => document.nodes.parse::<Node>(index, "node").map(Rc::new),
        };
        if node.is_err() && !is_parent_visible {
            skipped.insert(index);
            continue;
        }
        let node = node?;

        visit_count += node.children.len();
        check_visit_count(document, visit_count)?;
        let position = placed.len();
        for &child in node.children.iter().rev() {
            stack.push(Pending { index: child, parent: Some(position) });
        }
        last_placement.insert(index, position);
        ancestors.push(index);

        let visible = node.extensions.visibility.as_ref().and_then(|extension| extension.visible);
        let is_visible = is_parent_visible && visible != Some(false);
        let model_from_node = model_from_parent * parent_from_node(&node);
        placed.push(PlacedNode { index, node, model_from_node, is_visible, depth });
    }
    Ok(placed)
}

fn check_visit_count(document: &Document<'_>, count: usize) -> Result<()> {
    ensure!(
        count <= document.nodes.len() + MAX_NODE_REPEATS,
        "nodes are repeated under other parents more than the limit of {MAX_NODE_REPEATS} times; \
         export the model with GPU instancing"
    );
    ensure!(
        count <= MAX_NODES,
        "the scene exceeds the limit of {MAX_NODES} nodes; merge its meshes and export it again"
    );
    Ok(())
}

/// Returns the local transform of a node.
fn parent_from_node(node: &Node) -> DAffine3 {
    match &node.matrix {
        Some(columns) => DAffine3::from_mat4(DMat4::from_cols_array(columns)),
        None => compose(node.translation, node.rotation, node.scale.unwrap_or([1.0; 3])),
    }
}

/// Returns the transform that scales, then rotates by an XYZW quaternion, and then translates.
pub fn compose(translation: [f64; 3], rotation: [f64; 4], scale: [f64; 3]) -> DAffine3 {
    // Some files contain quaternions that are not of unit length.
    let rotation = DVec4::from(rotation).try_normalize().map_or(DQuat::IDENTITY, DQuat::from_vec4);
    DAffine3::from_scale_rotation_translation(scale.into(), rotation, translation.into())
}

/// Says what to do with a part that is scaled to 0. Many exporters hide a part in that way.
#[derive(Clone, Copy, PartialEq)]
pub enum ZeroScale {
    Skip,
    /// Keeps the part. This is used only if skipping would leave the model empty.
    Keep,
}

impl ZeroScale {
    /// Returns whether the mesh of a node is skipped. A skinned mesh ignores its node's transform.
    pub fn skips_node(self, placed: &PlacedNode) -> bool {
        placed.node.skin.is_none() && self.skips(placed.model_from_node.matrix3)
    }

    /// Returns whether a part with this linear transform is skipped.
    ///
    /// A transform counts as a zero scale if it maps every triangle to a line or a point.
    pub fn skips(self, matrix: DMat3) -> bool {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix;
        self == Self::Skip && are_parallel(x, y) && are_parallel(y, z) && are_parallel(z, x)
    }
}

/// Returns whether two vectors are parallel, apart from rounding errors. A zero vector counts as
/// parallel to every vector.
fn are_parallel(a: DVec3, b: DVec3) -> bool {
    let tolerance = 1e-12 * a.length() * b.length();
    tolerance.is_finite() && a.cross(b).length() <= tolerance
}
