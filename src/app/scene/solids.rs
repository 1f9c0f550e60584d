//! Flat shapes made solid, so that they still show edge-on.

use anyhow::Result;
use glam::DVec3;

use super::{Objects, Scene};
use crate::model::Mesh;

/// As a share of the shape's narrower side.
const DEPTH: f64 = 0.7;

impl Scene {
    /// Each shape that lies flat across its own z axis keeps its face, and gets a tip behind it.
    pub fn with_solids(&self) -> Result<Self> {
        let old = &self.objects.meshes;
        let is_flat = |mesh: &Mesh| mesh.bounds().size().z == 0.0;
        let meshes =
            old.iter().map(|mesh| if is_flat(mesh) { pyramids(mesh) } else { Ok(mesh.clone()) });
        let (meshes, mut parts) = (meshes.collect::<Result<Vec<_>>>()?, self.objects.parts.clone());
        for part in &mut parts {
            part.lit |= is_flat(&old[part.mesh]);
            part.bounds = meshes[part.mesh].bounds_after(part.world_from_local);
        }
        Ok(self.with_objects(Objects::new(meshes, parts)))
    }
}

/// From the side and from above, a pyramid is still a triangle.
fn pyramids(mesh: &Mesh) -> Result<Mesh> {
    let back = DVec3::NEG_Z * DEPTH * mesh.bounds().size().truncate().min_element();
    let pyramid = |triangle| {
        let place = |corner: glam::Vec3| mesh.local_from_stored().transform_point3(corner.into());
        let [a, b, c] = mesh.stored(triangle).map(place);
        let tip = (a + b + c) / 3.0 + back;
        [a, b, c, b, a, tip, c, b, tip, a, c, tip]
    };
    Mesh::plain(&(0..mesh.triangle_count()).flat_map(pyramid).collect::<Vec<_>>())
}
