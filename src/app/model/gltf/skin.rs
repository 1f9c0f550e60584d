//! Computes the joint matrices of skins, in the pose that the file stores.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use glam::{DAffine3, DMat3, DMat4};
use serde::Deserialize;

use super::accessor::Accessors;
use super::document::Unsigned;
use super::limits::MAX_JOINTS;
use super::nodes::{self, PlacedNode, ZeroScale};
use crate::model::malformed;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SkinDefinition {
    joints: Vec<Unsigned>,
    inverse_bind_matrices: Option<Unsigned>,
}

pub struct Skin {
    /// For each joint, the transform from mesh space to model space.
    pub joint_matrices: Vec<DMat4>,
    /// Whether any joint is scaled to 0 and skipped. If so, each triangle must be tested, and is
    /// skipped if the skin scales all three of its vertices to 0.
    pub has_skipped_joint: bool,
}

/// Reads each skin once, however many meshes use it.
pub struct Skins<'a> {
    accessors: &'a Accessors<'a>,
    zero_scale: ZeroScale,
    /// The global transform of each node. This is empty if the scene uses no skin.
    global_transforms: HashMap<Unsigned, DAffine3>,
    skins: HashMap<Unsigned, Rc<Skin>>,
    joint_count: usize,
}

impl<'a> Skins<'a> {
    pub fn new(scene: &[PlacedNode], accessors: &'a Accessors<'a>, zero_scale: ZeroScale) -> Self {
        let global_transforms = if scene.iter().any(|placed| placed.node.skin.is_some()) {
            nodes::global_transforms(accessors.document, scene)
        } else {
            HashMap::new()
        };
        Self { accessors, zero_scale, global_transforms, skins: HashMap::new(), joint_count: 0 }
    }

    /// Returns a skin, and reads it if this is its first use.
    pub fn get(&mut self, index: Unsigned) -> Result<Rc<Skin>> {
        if let Some(skin) = self.skins.get(&index) {
            return Ok(skin.clone());
        }
        let skin = Rc::new(self.read(index).with_context(|| format!("skin {index}"))?);
        self.skins.insert(index, skin.clone());
        Ok(skin)
    }

    fn read(&mut self, index: Unsigned) -> Result<Skin> {
        let skin: SkinDefinition = self.accessors.document.skins.parse(index, "skin")?;
        self.joint_count += skin.joints.len();
        ensure!(
            self.joint_count <= MAX_JOINTS,
            "the skins exceed the limit of {MAX_JOINTS} joints; \
             export the model with its pose applied to the vertices"
        );
        let mut inverse_bind_matrices = None;
        if let Some(accessor) = skin.inverse_bind_matrices {
            let matrices = self.accessors.elements(accessor, 16)?;
            ensure!(
                matrices.count >= skin.joints.len(),
                malformed("there are more joints than inverse bind matrices")
            );
            inverse_bind_matrices = Some(matrices);
        }

        let mut joint_matrices = Vec::with_capacity(skin.joints.len());
        for (joint, node) in skin.joints.iter().enumerate() {
            let Some(model_from_joint) = self.global_transforms.get(node) else {
                bail!(malformed(format!("joint {joint} is node {node}, which does not exist")));
            };
            let joint_from_mesh = match &inverse_bind_matrices {
                Some(matrices) => DMat4::from_cols_array(&matrices.get(joint)),
                None => DMat4::IDENTITY,
            };
            joint_matrices.push(DMat4::from(*model_from_joint) * joint_from_mesh);
        }
        let has_skipped_joint =
            joint_matrices.iter().any(|matrix| self.zero_scale.skips(DMat3::from_mat4(*matrix)));
        Ok(Skin { joint_matrices, has_skipped_joint })
    }
}
