//! The geometry that is drawn, the camera that looks at it, and culling and picking.

mod bvh;
mod camera_spec;
mod controls;
mod cull;
pub mod depth;
pub mod file;
mod part;
mod pick;
mod placement;
#[cfg(test)]
mod tests;
mod view;
pub mod volume;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use anyhow::Result;
use glam::{DAffine3, DVec3};
use orbitlens::camera::{Aabb, Camera};

use crate::model::{Color, Mesh};
pub use camera_spec::{CameraSpec, FileCamera, named_edges};
pub use controls::Controls;
pub use part::{Part, Repeat};
pub use pick::Hit;
pub use placement::{NamedObject, Placement};
pub use view::SceneView;

/// The maximum number of triangles in a scene, counting every copy of a repeated object.
pub const MAX_SCENE_TRIANGLES: usize = 100_000_000;

/// The thickness that [`Scene::with_flat_meshes_extruded`] gives to a flat mesh, as a fraction of
/// its shorter side.
const EXTRUSION_DEPTH: f64 = 0.2;

/// Everything that the renderer draws. A scene never changes: moving an object creates a new scene
/// that shares the meshes of the old one.
///
/// A [`Part`] places a mesh in the world, once or as a grid of copies. Each copy is an *object*.
/// Objects are numbered from 0, in the order of their parts.
pub struct Scene {
    pub background: Color,
    pub meshes: Arc<[Mesh]>,
    pub parts: Vec<Part>,
    /// The bounding box of all objects, in world space.
    pub bounds: Aabb,
    /// The number of the first object of each part, followed by the total number of objects.
    first_objects: Vec<usize>,
    /// The bounding sphere of each object, relative to the centre of `bounds`. They are computed on
    /// first use, because some scenes are created only to be measured and are never culled.
    spheres: OnceLock<cull::Spheres>,
    picking: pick::Acceleration,
}

impl Default for Scene {
    fn default() -> Self {
        Self::new(Vec::new(), Vec::new(), Color::default())
    }
}

impl Scene {
    pub fn new(meshes: impl Into<Arc<[Mesh]>>, parts: Vec<Part>, background: Color) -> Self {
        let bounds = parts.iter().map(Part::bounds_of_all_copies).reduce(Aabb::union);
        let mut first_objects = vec![0];
        let mut object_count = 0;
        for part in &parts {
            object_count += part.repeat.len();
            first_objects.push(object_count);
        }
        Self {
            background,
            meshes: meshes.into(),
            parts,
            bounds: bounds.unwrap_or(Aabb::new(DVec3::ZERO, DVec3::ZERO)),
            first_objects,
            spheres: OnceLock::new(),
            picking: pick::Acceleration::default(),
        }
    }

    /// Returns a copy of this scene with `object` at a new placement.
    ///
    /// The copy reuses this scene's meshes and picking trees. It is an error if the object would lie
    /// outside the supported range of coordinates.
    pub fn with_object_at(
        self: &Arc<Self>,
        object: &NamedObject,
        placement: &Placement,
    ) -> Result<Arc<Self>> {
        let mut parts = self.parts.clone();
        for (index, world_from_local) in object.part_matrices(placement) {
            let part = &mut parts[index];
            part.world_from_local = world_from_local;
            part.bounds = self.meshes[part.mesh].transformed_bounds(world_from_local);
            part.check_coordinate_range()?;
        }
        let mut scene = Self::new(self.meshes.clone(), parts, self.background);
        scene.picking = pick::Acceleration::shared_with(self, object.parts.clone());
        Ok(Arc::new(scene))
    }

    /// Returns the number of parts, vertices and copies that are processed when `object` is moved.
    pub fn cost_of_moving(&self, object: &NamedObject) -> usize {
        let part_cost = |part: &Part| self.meshes[part.mesh].vertices().len() + part.repeat.len();
        self.parts.len() + self.parts[object.parts.clone()].iter().map(part_cost).sum::<usize>()
    }

    /// Returns the error that [`Self::with_object_at`] would return, usually at a much lower cost.
    pub fn check_placement(
        self: &Arc<Self>,
        object: &NamedObject,
        placement: &Placement,
    ) -> Result<()> {
        // If the transformed bounding box of each mesh is in range, then all its vertices are too.
        let boxes_are_in_range =
            object.part_matrices(placement).all(|(index, world_from_local)| {
                let part = &self.parts[index];
                let corners = self.meshes[part.mesh].bounds().corners();
                let bounds =
                    Aabb::from_points(corners.map(|at| world_from_local.transform_point3(at)));
                bounds.is_some_and(|bounds| {
                    Part { world_from_local, bounds, ..part.clone() }
                        .check_coordinate_range()
                        .is_ok()
                })
            });
        if !boxes_are_in_range {
            self.with_object_at(object, placement)?;
        }
        Ok(())
    }

    /// Returns a copy of this scene in which flat meshes have a thickness, so that they stay visible
    /// from the side. A mesh counts as flat if all its vertices have the same local z coordinate.
    pub fn with_flat_meshes_extruded(&self) -> Result<Self> {
        let is_flat = |mesh: &Mesh| mesh.bounds().size().z == 0.0;
        let mut meshes = Vec::new();
        for mesh in self.meshes.iter() {
            if is_flat(mesh) {
                let shorter_side = mesh.bounds().size().truncate().min_element();
                meshes.push(mesh.extruded(EXTRUSION_DEPTH * shorter_side)?);
            } else {
                meshes.push(mesh.clone());
            }
        }
        let mut parts = self.parts.clone();
        for part in &mut parts {
            // Without lighting, the new sides could not be distinguished from the front.
            part.lit |= is_flat(&self.meshes[part.mesh]);
            part.bounds = meshes[part.mesh].transformed_bounds(part.world_from_local);
        }
        Ok(Self::new(meshes, parts, self.background))
    }

    pub fn object_count(&self) -> usize {
        self.first_objects[self.parts.len()]
    }

    /// Returns the number of triangles, counting every copy of a repeated object.
    pub fn triangle_count(&self) -> usize {
        let triangles = |part: &Part| self.meshes[part.mesh].triangle_count() * part.repeat.len();
        self.parts.iter().map(triangles).sum()
    }

    /// Returns the numbers of the objects that belong to the part at index `part`.
    pub fn objects_of_part(&self, part: usize) -> Range<usize> {
        self.first_objects[part]..self.first_objects[part + 1]
    }

    /// Returns the part that an object is a copy of.
    pub fn part_of(&self, object: usize) -> &Part {
        &self.parts[self.part_index_of(object)]
    }

    /// Returns an object's model matrix.
    pub fn world_from_local(&self, object: usize) -> DAffine3 {
        let index = self.part_index_of(object);
        let part = &self.parts[index];
        let offset = part.repeat.offset(object - self.first_objects[index]);
        DAffine3::from_translation(offset) * part.world_from_local
    }

    /// Fills `visible` with the objects whose bounding spheres may be in view, in increasing order.
    pub fn cull(&self, camera: &Camera, visible: &mut Vec<u32>) {
        let origin = self.bounds.center();
        let spheres = self.spheres.get_or_init(|| cull::Spheres::around(&self.parts, origin));
        spheres.cull(&camera.frustum(), origin, visible);
    }

    /// Counts the objects whose bounding boxes may be in view.
    ///
    /// This is more exact than [`Self::cull`]. For example, the sphere around a triangle can be in
    /// view even though the whole triangle lies in front of the near plane.
    pub fn count_visible(&self, camera: &Camera) -> usize {
        let mut candidates = Vec::new();
        self.cull(camera, &mut candidates);
        let planes = cull::planes(&camera.frustum());
        let mut remaining = candidates.as_slice();
        let mut count = 0;
        while let Some(first) = remaining.first() {
            let index = self.part_index_of(*first as usize);
            let part = &self.parts[index];
            let objects = self.objects_of_part(index);
            let copy_count = remaining.partition_point(|object| (*object as usize) < objects.end);
            let local_bounds = self.meshes[part.mesh].bounds();
            let test = cull::BoxTest::new(planes, local_bounds, part.world_from_local);
            for object in &remaining[..copy_count] {
                if test.may_be_visible(part.repeat.offset(*object as usize - objects.start)) {
                    count += 1;
                }
            }
            remaining = &remaining[copy_count..];
        }
        count
    }

    fn part_index_of(&self, object: usize) -> usize {
        self.first_objects.partition_point(|first| *first <= object) - 1
    }
}
