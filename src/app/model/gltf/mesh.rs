//! A glTF mesh's primitives as triangles, morphed and skinned as the file stores them.

use anyhow::{Result, ensure};
use glam::{DMat3, DMat4, DVec3, Vec3};
use serde_json::Value;

use super::accessor::Elements;
use super::buffers::Buffers;
use super::document::{Primitive, Whole};
use super::draco::Decoded;
use super::material::Material;
use super::nodes::{Collapsed, SCALED_TO_NOTHING};
use crate::model::mesh::Draft;
use crate::model::{LARGEST, LeftOut, Omissions, check_triangles, malformed};

// glTF's numbers for a primitive's mode. Those between points and triangles are lines.
const POINTS: usize = 0;
const TRIANGLES: usize = 4;
const STRIP: usize = 5;
const FAN: usize = 6;

/// Each has four joints for a vertex. Exporters write one or two.
const MOST_JOINT_SETS: usize = 8;

/// How one node bends its mesh.
pub struct Deformation<'a> {
    /// Of the morph targets.
    pub weights: &'a [f64],
    /// From the mesh to the model, through each joint.
    pub joints: Option<Vec<DMat4>>,
    pub collapsed: Collapsed,
}

impl Deformation<'_> {
    fn skips(&self, joint: DMat4) -> bool {
        self.collapsed.skips(DMat3::from_mat4(joint))
    }

    fn bends(&self) -> bool {
        self.joints.is_some() || self.weights.iter().any(|weight| *weight != 0.0)
    }
}

/// A primitive's attributes, each with an element for every vertex.
struct Vertices<'a> {
    positions: Elements<'a>,
    tints: Option<Elements<'a>>,
    morphs: Vec<(f64, Elements<'a>)>,
    /// Joints and their weights, four to a set.
    influences: Vec<[Elements<'a>; 2]>,
}

/// A primitive's triangles, each as the numbers of three vertices.
struct Triangles<'a> {
    draco: Option<&'a Decoded>,
    indices: Option<Elements<'a>>,
    mode: usize,
    count: usize,
    has_spare_corners: bool,
}

/// Adds a primitive to `draft`, and returns how many triangles it read, beyond the `before` that
/// the model has read already.
pub fn add(
    draft: &mut Draft<Vec3>,
    primitive: &Primitive,
    deformation: &Deformation<'_>,
    buffers: &Buffers<'_>,
    before: usize,
    omissions: &mut Omissions,
) -> Result<usize> {
    let mode = primitive.mode.map_or(TRIANGLES, |mode| mode.0);
    if mode < TRIANGLES {
        omissions.kinds.insert(if mode == POINTS { LeftOut::Points } else { LeftOut::Lines });
    }
    if ![TRIANGLES, STRIP, FAN].contains(&mode) || !primitive.attributes.contains_key("POSITION") {
        return Ok(0);
    }
    let draco = primitive.extensions.draco.as_ref();
    let draco = draco.map(|draco| Decoded::new(primitive, draco, buffers, before)).transpose()?;
    let vertices = Vertices::new(primitive, deformation, buffers, draco.as_ref())?;
    let triangles = match &draco {
        Some(draco) => Triangles::decoded(draco),
        None => Triangles::listed(primitive, mode, vertices.positions.count, buffers)?,
    };
    check_triangles(before + triangles.count)?;
    let material = primitive.material.map(|at| buffers.document.materials.get(at, "material"));
    let material = Material::new(&material.unwrap_or(Ok(Value::Null))?, &mut omissions.kinds);

    let may_skip = deformation.joints.iter().flatten().any(|joint| deformation.skips(*joint));
    let kept = (0..triangles.count).filter_map(|at| {
        let corners = triangles.get(at);
        if may_skip && vertices.are_collapsed(&corners, deformation) { None } else { Some(corners) }
    });
    let count_with_all = draft.triangle_count() + triangles.count;
    vertices.add_to(draft, kept, deformation, &material, omissions)?;

    if triangles.has_spare_corners {
        omissions.notice("skipped a face with under three corners");
    }
    if draft.triangle_count() < count_with_all {
        omissions.notice(SCALED_TO_NOTHING);
    }
    Ok(triangles.count)
}

impl<'a> Triangles<'a> {
    fn decoded(draco: &'a Decoded) -> Self {
        let count = draco.triangle_count();
        Self { draco: Some(draco), indices: None, mode: TRIANGLES, count, has_spare_corners: false }
    }

    /// Without indices, the corners are the vertices in order.
    fn listed(
        primitive: &Primitive,
        mode: usize,
        vertices: usize,
        buffers: &'a Buffers<'_>,
    ) -> Result<Self> {
        let indices = primitive.indices.map(|index| buffers.elements(index, 1)).transpose()?;
        let corners = indices.as_ref().map_or(vertices, |indices| indices.count);
        buffers.check_count(corners)?;
        let (count, has_spare_corners) = match mode {
            TRIANGLES => (corners / 3, !corners.is_multiple_of(3)),
            _ => (corners.saturating_sub(2), matches!(corners, 1 | 2)),
        };
        Ok(Self { draco: None, indices, mode, count, has_spare_corners })
    }

    #[inline]
    fn get(&self, at: usize) -> [usize; 3] {
        match (self.draco, &self.indices) {
            (Some(draco), _) => draco.triangle(at),
            (_, Some(indices)) => {
                corners_of(at, self.mode).map(|corner| indices.get::<1>(corner)[0] as usize)
            }
            _ => corners_of(at, self.mode),
        }
    }
}

#[inline]
fn corners_of(triangle: usize, mode: usize) -> [usize; 3] {
    match mode {
        TRIANGLES => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2],
        // Every other triangle of a strip is turned over, so that all face one way.
        STRIP => [triangle, triangle + 1 + triangle % 2, triangle + 2 - triangle % 2],
        _ => [0, triangle + 1, triangle + 2],
    }
}

impl<'a> Vertices<'a> {
    fn new(
        primitive: &Primitive,
        deformation: &Deformation<'_>,
        buffers: &'a Buffers<'_>,
        draco: Option<&Decoded>,
    ) -> Result<Self> {
        let attribute = |name: &str, min_components: usize| {
            let id =
                primitive.extensions.draco.as_ref().and_then(|draco| draco.attributes.get(name));
            let read = |index: &Whole| match draco.zip(id) {
                Some((draco, id)) => draco.elements(
                    *id,
                    &buffers.document.accessors.get(*index, "accessor")?,
                    min_components,
                ),
                None => buffers.elements(*index, min_components),
            };
            primitive.attributes.get(name).map(read).transpose()
        };
        let positions = attribute("POSITION", 3)?.unwrap_or_default();
        let mut morphs = Vec::new();
        for (target, &weight) in primitive.targets.iter().zip(deformation.weights) {
            if let Some(index) = target.get("POSITION").filter(|_| weight != 0.0) {
                morphs.push((weight, buffers.elements(*index, 3)?));
            }
        }
        let mut influences = Vec::new();
        for set in (0..MOST_JOINT_SETS).filter(|_| deformation.joints.is_some()) {
            let both = attribute(&format!("JOINTS_{set}"), 4)?
                .zip(attribute(&format!("WEIGHTS_{set}"), 4)?);
            influences.extend(both.map(<[_; 2]>::from));
        }
        let mut others = morphs.iter().map(|(_, moves)| moves).chain(influences.iter().flatten());
        let too_few = "a morph target, its joints or its weights have too few vertices";
        ensure!(others.all(|other| other.count >= positions.count), malformed(too_few));
        let tints = attribute("COLOR_0", 3)?.filter(|tints| tints.count >= positions.count);
        Ok(Self { positions, tints, morphs, influences })
    }

    fn add_to(
        &self,
        draft: &mut Draft<Vec3>,
        triangles: impl Iterator<Item = [usize; 3]>,
        deformation: &Deformation<'_>,
        material: &Material,
        omissions: &mut Omissions,
    ) -> Result<()> {
        let before = draft.triangle_count();
        let (count, tints, plain) =
            (self.positions.count, self.tints.as_ref(), material.color(None));
        let alphas = tints.filter(|_| material.heeds_alpha());
        // Primitives may share one large accessor, so only the vertices in use are read. For each,
        // this holds twice its number in the draft from 1, plus 1 if its joints mirror it. Plain
        // zeros, unlike `None`s, cost nothing until they are touched.
        let (mut added, mut any_partly_clear) = (vec![0_u32; count], false);
        for corners in triangles {
            for vertex in corners {
                let bad = || malformed(format!("it has a bad index: vertex {vertex} of {count}"));
                if *added.get(vertex).ok_or_else(bad)? == 0 {
                    let (point, mirrored) = self.place(vertex, deformation)?;
                    let color =
                        tints.map_or(plain, |all| material.color(Some(all.get(vertex).into())));
                    // A bent point may lie far out, with more digits than `f32` has.
                    if draft.is_empty()
                        && deformation.bends()
                        && point.abs().max_element() <= LARGEST
                    {
                        draft.origin = point;
                    }
                    let number = draft.vertex((point - draft.origin).as_vec3(), color);
                    added[vertex] = 2 * (number + 1) + u32::from(mirrored);
                }
            }
            let alphas = alphas.map(|all| corners.map(|vertex| all.get::<4>(vertex)[3]).into());
            let (sides, is_partly_clear) = material.sides(alphas.unwrap_or(DVec3::ONE));
            let [a, b, c] = corners.map(|vertex| added[vertex] / 2 - 1);
            let is_mirrored = added[corners[0]] % 2 == 1;
            draft.triangle(if is_mirrored { [a, c, b] } else { [a, b, c] }, sides);
            any_partly_clear |= is_partly_clear;
        }
        omissions.kinds.extend(any_partly_clear.then_some(LeftOut::Transparency));
        if self.has_unused_nan(&added, draft.triangle_count() - before) {
            omissions.notice("skipped an unused vertex that is NaN or infinite");
        }
        Ok(())
    }

    /// Many primitives may share the accessor, so the search ends at twice these triangles' corners.
    fn has_unused_nan(&self, added: &[u32], triangles: usize) -> bool {
        let unused = (0..added.len()).take(6 * triangles).filter(|vertex| added[*vertex] == 0);
        unused.map(|vertex| DVec3::from(self.positions.get(vertex))).any(|at| !at.is_finite())
    }

    /// Whether joints that are scaled to 0 hold all of these vertices.
    fn are_collapsed(&self, vertices: &[usize], deformation: &Deformation<'_>) -> bool {
        vertices.iter().all(|&vertex| {
            vertex < self.positions.count
                && matches!(self.blend(vertex, deformation), Ok(Some(blend)) if deformation.skips(blend))
        })
    }

    /// Where a vertex is, and whether its joints mirror it.
    #[inline]
    fn place(&self, vertex: usize, deformation: &Deformation<'_>) -> Result<(DVec3, bool)> {
        let morph = |point: DVec3, (weight, moves): &(f64, Elements<'_>)| {
            point + *weight * DVec3::from(moves.get(vertex))
        };
        let point = self.morphs.iter().fold(self.positions.get(vertex).into(), morph);
        let bend =
            |blend: DMat4| ((blend * point.extend(1.0)).truncate(), blend.determinant() < 0.0);
        Ok(self.blend(vertex, deformation)?.map_or((point, false), bend))
    }

    /// The weighted mean of a vertex's joints, if it has any.
    #[inline]
    fn blend(&self, vertex: usize, deformation: &Deformation<'_>) -> Result<Option<DMat4>> {
        let Some(joints) = deformation.joints.as_ref().filter(|_| !self.influences.is_empty())
        else {
            return Ok(None);
        };
        let (mut blend, mut total) = (DMat4::ZERO, 0.0);
        for [numbers, weights] in &self.influences {
            let pairs = numbers.get::<4>(vertex).into_iter().zip(weights.get::<4>(vertex));
            for (joint, weight) in pairs.filter(|(_, weight)| *weight != 0.0) {
                let count = joints.len();
                let bad =
                    || malformed(format!("a vertex names joint {joint}, and its skin has {count}"));
                blend +=
                    *joints.get(joint as usize).filter(|_| joint >= 0.0).ok_or_else(bad)? * weight;
                total += weight;
            }
        }
        // Weights are meant to add up to 1. With none, a vertex follows its first joint.
        let first = joints.get(self.influences[0][0].get::<1>(vertex)[0] as usize).copied();
        Ok(Some(if total == 0.0 { first.unwrap_or_default() } else { blend / total }))
    }
}
