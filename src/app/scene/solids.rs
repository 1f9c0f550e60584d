//! Flat shapes made solid, so that they still show edge-on.

use anyhow::Result;

use super::{Objects, Scene};
use crate::model::Mesh;

/// As a share of the shape's narrower side.
const THICKNESS: f64 = 0.2;

impl Scene {
    /// Each shape that lies flat across its own z axis becomes a plate, with that as its front.
    pub fn with_solids(&self) -> Result<Self> {
        let old = &self.objects.meshes;
        let is_flat = |mesh: &Mesh| mesh.bounds().size().z == 0.0;
        let meshes =
            old.iter().map(|mesh| if is_flat(mesh) { plates(mesh) } else { Ok(mesh.clone()) });
        let (meshes, mut parts) = (meshes.collect::<Result<Vec<_>>>()?, self.objects.parts.clone());
        for part in &mut parts {
            part.lit |= is_flat(&old[part.mesh]);
            part.bounds = meshes[part.mesh].bounds_after(part.world_from_local);
        }
        Ok(self.with_objects(Objects::new(meshes, parts)))
    }
}

fn plates(mesh: &Mesh) -> Result<Mesh> {
    mesh.thickened(THICKNESS * mesh.bounds().size().truncate().min_element())
}
