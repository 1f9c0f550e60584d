//! Reads the vertex attributes of a primitive, and applies its morph targets and its skin.

use anyhow::{Context, Result, bail, ensure};
use glam::{DMat3, DMat4, DVec3};

use super::accessor::Accessors;
use super::document::Primitive;
use super::draco::DracoMesh;
use super::elements::Elements;
use super::limits::ReadBudget;
use super::nodes::ZeroScale;
use super::skin::Skin;
use crate::model::malformed;

/// The attribute names of the joint sets that are read. A set gives each vertex four joints, and
/// exporters write one or two sets.
const JOINT_SET_NAMES: [(&str, &str); 8] = [
    ("JOINTS_0", "WEIGHTS_0"),
    ("JOINTS_1", "WEIGHTS_1"),
    ("JOINTS_2", "WEIGHTS_2"),
    ("JOINTS_3", "WEIGHTS_3"),
    ("JOINTS_4", "WEIGHTS_4"),
    ("JOINTS_5", "WEIGHTS_5"),
    ("JOINTS_6", "WEIGHTS_6"),
    ("JOINTS_7", "WEIGHTS_7"),
];

/// The cost of reading one joint set of a vertex and blending its four matrices, in element reads.
const READS_PER_JOINT_SET: u64 = 6;
/// The cost of looking up the accessor of one morph target, in element reads.
const READS_PER_TARGET_LOOKUP: u64 = 4;

/// The deformation that a node applies to its mesh.
pub struct Pose<'a> {
    morph_weights: &'a [f64],
    skin: Option<&'a Skin>,
    /// Whether the pose can move any vertex.
    pub is_deformed: bool,
}

impl<'a> Pose<'a> {
    pub fn new(morph_weights: &'a [f64], skin: Option<&'a Skin>) -> Self {
        let is_deformed = skin.is_some() || morph_weights.iter().any(|weight| *weight != 0.0);
        Self { morph_weights, skin, is_deformed }
    }
}

/// A morph target whose weight is not 0.
struct ActiveTarget<'a> {
    weight: f64,
    displacements: Elements<'a>,
}

/// Four joint indices and their weights for each vertex.
struct JointSet<'a> {
    joints: Elements<'a>,
    weights: Elements<'a>,
}

/// The attributes of a primitive. Each has at least as many elements as `positions`.
pub struct Vertices<'a> {
    pub positions: Elements<'a>,
    pub colors: Option<Elements<'a>>,
    targets: Vec<ActiveTarget<'a>>,
    /// This is `None` unless there is at least one joint set.
    skin: Option<&'a Skin>,
    joint_sets: Vec<JointSet<'a>>,
}

impl<'a> Vertices<'a> {
    /// Reads the attributes of a primitive. `draco` is its decoded mesh, if it is compressed.
    pub fn read<'file: 'a>(
        primitive: &Primitive,
        pose: &Pose<'a>,
        accessors: &Accessors<'file>,
        draco: Option<&'a DracoMesh>,
    ) -> Result<Self> {
        let attribute = |name: &str, min_components: usize| -> Result<Option<Elements<'a>>> {
            let Some(&index) = primitive.attributes.get(name) else { return Ok(None) };
            if let Some(mesh) = draco
                && let Some(extension) = &primitive.extensions.draco
                && let Some(&id) = extension.attributes.get(name)
            {
                return mesh.elements(id, accessors.definition(index)?, min_components).map(Some);
            }
            accessors.elements(index, min_components).map(Some)
        };
        let positions = attribute("POSITION", 3)?
            .context("a primitive has no positions; export the model again")?;

        let mut targets = Vec::new();
        let target_count = primitive.targets.len().min(pose.morph_weights.len());
        accessors.budget.spend(target_count, READS_PER_TARGET_LOOKUP)?;
        for (target, &weight) in primitive.targets.iter().zip(pose.morph_weights) {
            if weight != 0.0
                && let Some(index) = target.position
            {
                let displacements = accessors.elements(index, 3)?;
                ensure!(
                    displacements.count >= positions.count,
                    malformed("a morph target has fewer elements than there are vertices")
                );
                targets.push(ActiveTarget { weight, displacements });
            }
        }

        let mut joint_sets = Vec::new();
        if pose.skin.is_some() {
            for (joints_name, weights_name) in JOINT_SET_NAMES {
                let joints = attribute(joints_name, 4)?;
                let weights = attribute(weights_name, 4)?;
                let Some((joints, weights)) = joints.zip(weights) else { continue };
                ensure!(
                    joints.count.min(weights.count) >= positions.count,
                    malformed("the joints or weights have fewer elements than there are vertices")
                );
                joint_sets.push(JointSet { joints, weights });
            }
        }
        let skin = if joint_sets.is_empty() { None } else { pose.skin };
        let colors = attribute("COLOR_0", 3)?.filter(|colors| colors.count >= positions.count);
        Ok(Self { positions, colors, targets, skin, joint_sets })
    }

    /// Counts the work of building `triangle_count` triangles from these vertices against `budget`.
    ///
    /// Positions and colours from dense accessors are not counted, because the limit on triangles
    /// already bounds the time to read them.
    pub fn spend(&self, triangle_count: usize, budget: &ReadBudget) -> Result<()> {
        let morphing: u64 =
            self.targets.iter().map(|target| 1 + target.displacements.search_cost()).sum();
        let skinning: u64 = self
            .joint_sets
            .iter()
            .map(|set| READS_PER_JOINT_SET + set.joints.search_cost() + set.weights.search_cost())
            .sum();
        let index_count = 3 * triangle_count;
        let vertex_count = self.positions.count.min(index_count);
        budget.spend(vertex_count, morphing + skinning + self.positions.search_cost())?;
        // The alpha test and the test for a zero scale read a vertex again for each triangle.
        if let Some(colors) = &self.colors {
            budget.spend(index_count, colors.search_cost())?;
        }
        if self.has_skipped_joint() {
            budget.spend(index_count, skinning)?;
        }
        Ok(())
    }

    /// Returns whether the skin has a joint that is skipped because it is scaled to 0. If not, the
    /// caller does not need to call [`Self::is_scaled_to_zero`].
    pub fn has_skipped_joint(&self) -> bool {
        self.skin.is_some_and(|skin| skin.has_skipped_joint)
    }

    /// Returns whether the skin scales a vertex to 0. Returns `false` for an invalid vertex.
    pub fn is_scaled_to_zero(&self, vertex: usize) -> bool {
        let Some(skin) = self.skin else { return false };
        if vertex >= self.positions.count {
            return false;
        }
        let matrix = self.skin_matrix(vertex, skin);
        matrix.is_ok_and(|matrix| ZeroScale::Skip.skips(DMat3::from_mat4(matrix)))
    }

    /// Returns the position of a vertex after morphing and skinning, and whether its skin matrix
    /// mirrors it. A skinned position is in model space, and any other is in mesh space.
    #[inline]
    pub fn posed_position(&self, vertex: usize) -> Result<(DVec3, bool)> {
        let mut position = DVec3::from(self.positions.get(vertex));
        for target in &self.targets {
            position += target.weight * DVec3::from(target.displacements.get(vertex));
        }
        let Some(skin) = self.skin else { return Ok((position, false)) };
        let matrix = self.skin_matrix(vertex, skin)?;
        Ok(((matrix * position.extend(1.0)).truncate(), matrix.determinant() < 0.0))
    }

    /// Returns the weighted mean of the joint matrices of a vertex.
    #[inline]
    fn skin_matrix(&self, vertex: usize, skin: &Skin) -> Result<DMat4> {
        let matrices = &skin.joint_matrices;
        let mut sum = DMat4::ZERO;
        let mut total_weight = 0.0;
        for set in &self.joint_sets {
            let joints = set.joints.get::<4>(vertex);
            let weights = set.weights.get::<4>(vertex);
            for (joint, weight) in joints.into_iter().zip(weights) {
                if weight == 0.0 {
                    continue;
                }
                if !(0.0..matrices.len() as f64).contains(&joint) {
                    bail!(malformed(format!(
                        "a vertex refers to joint {joint}, but the number of joints in its skin \
                         is {}",
                        matrices.len()
                    )));
                }
                sum += matrices[joint as usize] * weight;
                total_weight += weight;
            }
        }
        if total_weight == 0.0 {
            // A vertex without weights follows its first joint.
            let [first_joint] = self.joint_sets[0].joints.get(vertex);
            return Ok(matrices.get(first_joint as usize).copied().unwrap_or_default());
        }
        // The weights should add up to 1, but in some files they do not. Dividing corrects this.
        Ok(sum / total_weight)
    }
}
