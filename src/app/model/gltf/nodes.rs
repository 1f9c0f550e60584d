//! A glTF file's tree of nodes, walked to find where each one is.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use anyhow::{Result, ensure};
use glam::{DAffine3, DMat3, DMat4, DQuat, DVec3, DVec4};

use super::document::{Document, Node, Parent, Whole};
use crate::model::malformed;

/// A node may stand under several parents, and so be placed again. Forty nodes could ask for 2⁴⁰.
const MOST_REPEATS: usize = 250_000;

pub const SCALED_TO_NOTHING: &str = "skipped what is scaled to 0";

pub struct PlacedNode {
    index: Whole,
    pub node: Rc<Node>,
    /// Its matrix times those of its ancestors.
    pub model_from_node: DAffine3,
    /// Hiding a node hides the meshes at and below it, but not the cameras.
    pub is_visible: bool,
    depth: usize,
}

/// The default scene's nodes; without one, those of the first scene that has any.
pub fn of_scene(document: &Document<'_>) -> Result<Vec<PlacedNode>> {
    let nodes =
        |scene: Whole| document.scenes.get(scene, "scene").map(|scene: Parent| scene.children);
    let mut listed = (0..document.scenes.len()).filter_map(|scene| nodes(Whole(scene)).ok());
    let first =
        || Ok(listed.find(|nodes| !nodes.is_empty()).unwrap_or_else(|| parentless(document)));
    place(document, &document.scene.map_or_else(first, nodes)?, true)
}

/// The index of a node that has more than one parent.
pub fn first_repeated(in_scene: &[PlacedNode]) -> Option<usize> {
    let mut seen = HashSet::new();
    in_scene.iter().map(|placed| placed.index.0).find(|index| !seen.insert(*index))
}

/// Where every node is. A joint may be one that the scene does not show.
pub fn places(document: &Document<'_>, in_scene: &[PlacedNode]) -> HashMap<Whole, DAffine3> {
    let all = place(document, &parentless(document), false).unwrap_or_default();
    all.iter().chain(in_scene).map(|placed| (placed.index, placed.model_from_node)).collect()
}

fn parentless(document: &Document<'_>) -> Vec<Whole> {
    let all = (0..document.nodes.len()).map(Whole);
    let parents = all.clone().filter_map(|node| document.nodes.get::<Parent>(node, "node").ok());
    let children: HashSet<Whole> = parents.flat_map(|node| node.children).collect();
    all.filter(|node| !children.contains(node)).collect()
}

/// These nodes and all below them, in file order. A fault in a hidden one does not refuse the file.
fn place(document: &Document<'_>, tops: &[Whole], is_visible: bool) -> Result<Vec<PlacedNode>> {
    let mut placed: Vec<PlacedNode> = Vec::new();
    // For each node that has been read, where in `placed` it last stood.
    let mut latest: HashMap<Whole, usize> = HashMap::new();
    let mut ancestors: Vec<Whole> = Vec::new();
    // Each with where in `placed` its parent stands.
    let mut waiting = Vec::from_iter(tops.iter().rev().map(|top| (*top, None::<usize>)));
    while let Some((index, parent)) = waiting.pop() {
        let (model_from_parent, is_visible, depth) = match parent.map(|parent| &placed[parent]) {
            Some(parent) => (parent.model_from_node, parent.is_visible, parent.depth + 1),
            None => (DAffine3::IDENTITY, is_visible, 0),
        };
        ancestors.truncate(depth);
        let node = match latest.get(&index).map(|before| &placed[*before]) {
            Some(before) if ancestors.get(before.depth) == Some(&index) => {
                Err(malformed(format!("node {} is its own ancestor", index.0)))
            }
            Some(before) => Ok(before.node.clone()),
            None => document.nodes.get::<Node>(index, "node").map(Rc::new),
        };
        let node = match node {
            Err(_) if !is_visible => continue,
            node => node?,
        };
        latest.insert(index, placed.len());
        ancestors.push(index);
        waiting.extend(node.children.iter().rev().map(|child| (*child, Some(placed.len()))));
        ensure!(
            placed.len() + waiting.len() <= document.nodes.len() + MOST_REPEATS,
            "its nodes have other parents over {MOST_REPEATS} times; export it with GPU instancing"
        );
        let visible = node.extensions.visibility.as_ref().and_then(|its| its.visible);
        let is_visible = is_visible && visible != Some(false);
        let model_from_node = model_from_parent * parent_from_node(&node);
        placed.push(PlacedNode { index, node, model_from_node, is_visible, depth });
    }
    Ok(placed)
}

fn parent_from_node(node: &Node) -> DAffine3 {
    match &node.matrix {
        Some(columns) => DAffine3::from_mat4(DMat4::from_cols_array(columns)),
        None => transform(node.translation, node.rotation, node.scale.unwrap_or([1.0; 3])),
    }
}

pub fn transform(translation: [f64; 3], rotation: [f64; 4], scale: [f64; 3]) -> DAffine3 {
    // Files hold rotations that are not of unit length.
    let rotation = DVec4::from(rotation).try_normalize().map_or(DQuat::IDENTITY, DQuat::from_vec4);
    DAffine3::from_scale_rotation_translation(scale.into(), rotation, translation.into())
}

/// What becomes of a part that is scaled to 0, which is how many exporters hide one.
#[derive(Clone, Copy, PartialEq)]
pub enum Collapsed {
    Skip,
    /// For a file that has nothing else.
    Keep,
}

impl Collapsed {
    pub fn skips(self, matrix: DMat3) -> bool {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix;
        // The margin is for axes that rounding has left not quite in line.
        let span_no_area = |a: DVec3, b: DVec3| {
            let margin = 1e-12 * a.length() * b.length();
            margin.is_finite() && a.cross(b).length() <= margin
        };
        self == Self::Skip && span_no_area(x, y) && span_no_area(y, z) && span_no_area(z, x)
    }
}
