//! What there is to look at: scene files, lessons and models, and culling and picking in them.

mod bvh;
mod camera_spec;
mod controls;
mod cull;
pub mod depth;
pub mod file;
mod part;
mod pick;
mod solids;
#[cfg(test)]
mod tests;
pub mod volume;

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3, Vec4Swizzles};
use orbitlens::camera::{Aabb, Camera};

use crate::lesson::step::{Movable, Placement, Step};
use crate::model::{Color, LeftOut, Mesh};
use crate::text::NamedEnum;
pub use camera_spec::{CameraSpec, named_edges};
pub use controls::Controls;
pub use part::{Part, Repeat};
pub use pick::Hit;

/// The most triangles in a scene, counting every copy.
pub const MAX_SCENE_TRIANGLES: usize = 100_000_000;

/// A camera that a model file brought.
#[derive(Clone, Debug)]
pub struct FileCamera {
    pub name: String,
    pub spec: CameraSpec,
}

/// A loaded scene. It never changes; a reload makes a new one.
#[derive(Default)]
pub struct Scene {
    pub title: String,
    pub note: String,
    pub background: Color,
    pub camera: CameraSpec,
    pub controls: Controls,
    pub file_cameras: Vec<FileCamera>,
    /// The scene file, which a saved view is written from.
    pub text: String,
    pub objects: Objects,
    pub steps: Vec<Step>,
    /// What the user should hear of once it has opened, such as a key that has no effect.
    pub notices: Vec<String>,
    /// What its models have and the picture lacks.
    pub left_out: BTreeSet<LeftOut>,
}

/// The geometry. An object is one copy of a part, numbered through all parts in order.
pub struct Objects {
    pub meshes: Arc<[Mesh]>,
    pub parts: Vec<Part>,
    pub bounds: Aabb,
    /// The number of each part's first object, and at the end the number of all objects.
    starts: Vec<usize>,
    /// Relative to the centre of `bounds`.
    spheres: cull::Spheres,
    index: OnceLock<pick::Index>,
}

impl Scene {
    /// What is drawn of this scene, with one object in another place.
    pub fn with_placed(&self, object: &Movable, placement: &Placement) -> anyhow::Result<Self> {
        let mut parts = self.objects.parts.clone();
        for (part, object_from_local) in
            parts[object.parts.clone()].iter_mut().zip(&object.object_from_local)
        {
            part.world_from_local = placement.matrix() * *object_from_local;
            part.bounds = self.objects.meshes[part.mesh].bounds_after(part.world_from_local);
            part.check_reach()?;
        }
        Ok(self.with_objects(Objects::new(self.objects.meshes.clone(), parts)))
    }

    /// What is drawn of this scene, with other objects.
    fn with_objects(&self, objects: Objects) -> Self {
        Self {
            title: self.title.clone(),
            note: self.note.clone(),
            background: self.background,
            file_cameras: self.file_cameras.clone(),
            left_out: self.left_out.clone(),
            objects,
            ..Self::default()
        }
    }

    /// The notices, and a line on what is left out.
    pub fn remarks(&self) -> Vec<String> {
        let names: Vec<&str> = self.left_out.iter().map(|kind| kind.name()).collect();
        let left_out = (!names.is_empty()).then(|| format!("not shown: {}", names.join(", ")));
        self.notices.iter().cloned().chain(left_out).collect()
    }
}

impl Default for Objects {
    fn default() -> Self {
        Self::new(Vec::new(), Vec::new())
    }
}

impl Objects {
    pub fn new(meshes: impl Into<Arc<[Mesh]>>, parts: Vec<Part>) -> Self {
        let boxes = parts.iter().map(Part::bounds_of_all);
        let bounds = boxes.reduce(Aabb::union).unwrap_or(Aabb::new(DVec3::ZERO, DVec3::ZERO));
        let mut starts = vec![0];
        let mut spheres = cull::Spheres::default();
        for part in &parts {
            let center = part.bounds.center() - bounds.center();
            let radius = part.bounds.size().length() / 2.0;
            for offset in part.repeat.offsets() {
                spheres.push((center + offset).as_vec3(), radius as f32);
            }
            starts.push(spheres.len());
        }
        Self { meshes: meshes.into(), parts, bounds, starts, spheres, index: OnceLock::new() }
    }

    pub fn count(&self) -> usize {
        self.spheres.len()
    }

    pub fn triangle_count(&self) -> usize {
        let triangles = |part: &Part| self.meshes[part.mesh].triangle_count() * part.repeat.len();
        self.parts.iter().map(triangles).sum()
    }

    /// The numbers of a part's objects.
    pub fn numbers_of(&self, part: usize) -> std::ops::Range<usize> {
        self.starts[part]..self.starts[part + 1]
    }

    pub fn part(&self, object: usize) -> &Part {
        &self.parts[self.part_of(object)]
    }

    /// An object's model matrix.
    pub fn world_from_local(&self, object: usize) -> DAffine3 {
        let index = self.part_of(object);
        let offset = self.parts[index].repeat.offset(object - self.starts[index]);
        DAffine3::from_translation(offset) * self.parts[index].world_from_local
    }

    /// Lists, in order, the objects whose bounding spheres may be in view.
    pub fn cull(&self, camera: &Camera, visible: &mut Vec<u32>) {
        self.spheres.cull(&camera.frustum(), self.bounds.center(), visible);
    }

    /// Counts the objects whose boxes may be in view. It is tighter than the spheres, which would
    /// count a flat triangle that lies wholly before the near plane.
    pub fn count_visible(&self, camera: &Camera) -> usize {
        let mut survivors = Vec::new();
        self.cull(camera, &mut survivors);
        let planes = cull::planes(&camera.frustum());
        let (mut rest, mut count) = (survivors.as_slice(), 0);
        while let Some(first) = rest.first() {
            let index = self.part_of(*first as usize);
            let (part, numbers) = (&self.parts[index], self.numbers_of(index));
            let local = self.meshes[part.mesh].bounds();
            let center = part.world_from_local.transform_point3(local.center());
            // How far the box reaches toward each plane is the same for all of a part's copies.
            let reaches = planes.map(|plane| {
                let normal = part.world_from_local.matrix3.transpose() * plane.xyz();
                (plane, normal.abs().dot(local.size() / 2.0))
            });
            let in_view = |object: &&u32| {
                let center = center + part.repeat.offset(**object as usize - numbers.start);
                let slack = 1e-12 * center.abs().element_sum();
                reaches.iter().all(|(plane, reach)| plane.dot(center.extend(1.0)) + reach >= -slack)
            };
            let own = rest.partition_point(|object| numbers.contains(&(*object as usize)));
            count += rest[..own].iter().filter(in_view).count();
            rest = &rest[own..];
        }
        count
    }

    fn part_of(&self, object: usize) -> usize {
        self.starts.partition_point(|start| *start <= object) - 1
    }
}
