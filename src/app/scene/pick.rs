//! Picking: finds the first triangle that a ray hits.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec2, DVec3};
use orbitlens::camera::{Camera, Ray};

use super::Scene;
use super::bvh::{Bvh, hit_triangle};
use crate::model::Sides;

/// For a mesh with at most this many triangles, testing them all is faster than using a BVH.
const MAX_TRIANGLES_WITHOUT_BVH: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub object: usize,
    pub triangle: usize,
    /// The position of the hit in world space.
    pub point: DVec3,
}

/// The BVHs that make picking fast. [`Scene::prepare_picking`] builds them.
pub enum Acceleration {
    Own(OnceLock<Trees>),
    /// The scene is a copy of `original` in which some parts have moved. The trees of the original
    /// are still valid for all meshes and all other parts, so only the moved parts need a new tree.
    Shared {
        original: Arc<Scene>,
        moved_parts: Range<usize>,
        moved_objects: OnceLock<ObjectTree>,
    },
}

impl Default for Acceleration {
    fn default() -> Self {
        Self::Own(OnceLock::new())
    }
}

impl Acceleration {
    pub fn shared_with(original: &Arc<Scene>, moved_parts: Range<usize>) -> Self {
        match original.picking {
            Self::Own(_) => {
                let original = original.clone();
                Self::Shared { original, moved_parts, moved_objects: OnceLock::new() }
            }
            // The shared object tree is already out of date for other parts, so it cannot be used.
            Self::Shared { .. } => Self::default(),
        }
    }

    /// Returns the trees if they have been built.
    fn trees(&self) -> Option<&Trees> {
        match self {
            Self::Own(trees) => trees.get(),
            Self::Shared { original, .. } => original.picking.trees(),
        }
    }
}

pub struct Trees {
    objects: ObjectTree,
    /// A tree over the triangles of each mesh, or `None` for a small mesh.
    meshes: Vec<Option<Bvh>>,
}

/// A BVH over the bounding boxes of a range of objects.
pub struct ObjectTree {
    bvh: Bvh,
    objects: Range<usize>,
    /// Scales the scene into the range -1 to 1, which [`Bvh`] requires.
    tree_from_world: DAffine3,
}

impl ObjectTree {
    fn new(scene: &Scene, parts: Range<usize>) -> Self {
        let scale = 2.0 / scene.bounds.size().max_element().max(1e-30);
        let tree_from_world = DAffine3::from_scale(DVec3::splat(scale))
            * DAffine3::from_translation(-scene.bounds.center());
        let to_tree = |point: DVec3| tree_from_world.transform_point3(point).as_vec3();
        let objects = scene.first_objects[parts.start]..scene.first_objects[parts.end];
        let boxes = scene.parts[parts].iter().flat_map(|part| {
            let copies = (0..part.repeat.len()).map(|copy| part.bounds_of_copy(copy));
            copies.map(|bounds| (to_tree(bounds.min()), to_tree(bounds.max())))
        });
        Self { bvh: Bvh::new(boxes), objects, tree_from_world }
    }

    /// Calls `test` with the number of each object that a world-space ray may hit.
    fn visit(&self, ray: Ray, mut test: impl FnMut(usize) -> f64) {
        let ray = transform_ray(self.tree_from_world, ray);
        self.bvh.visit(ray, |item| test(self.objects.start + item));
    }
}

/// The state of one search: the ray, and the nearest hit so far.
struct Search {
    ray: Ray,
    /// The ray parameter of the nearest hit.
    nearest: f64,
    /// The object and the triangle of the nearest hit.
    found: Option<(usize, usize)>,
}

impl Scene {
    /// Builds the BVHs. Until then, [`Self::pick`] gives the same result by testing every triangle.
    pub fn prepare_picking(&self) {
        match &self.picking {
            Acceleration::Own(trees) => {
                trees.get_or_init(|| self.build_trees());
            }
            Acceleration::Shared { original, .. } => original.prepare_picking(),
        }
    }

    /// Returns whether [`Self::pick`] can use the BVHs.
    #[cfg(test)]
    pub fn is_picking_prepared(&self) -> bool {
        self.picking.trees().is_some()
    }

    /// Returns the surface that a camera shows at a pixel.
    pub fn pick_pixel(&self, camera: &Camera, pixel: DVec2) -> Option<Hit> {
        self.pick_in_view(camera, camera.ray(pixel))
    }

    /// Returns the nearest hit along `ray`, which must come from `camera`. A hit beyond the far
    /// plane is ignored.
    pub fn pick_in_view(&self, camera: &Camera, ray: Ray) -> Option<Hit> {
        self.pick(ray).filter(|hit| camera.pose().depth_of(hit.point) <= camera.volume().far())
    }

    /// Returns the first hit of a world-space ray.
    pub fn pick(&self, ray: Ray) -> Option<Hit> {
        let mut search = Search { ray, nearest: f64::INFINITY, found: None };
        match (self.picking.trees(), &self.picking) {
            (None, _) => {
                for object in 0..self.object_count() {
                    self.search_object(object, &mut search);
                }
            }
            (Some(trees), Acceleration::Own(_)) => {
                trees.objects.visit(ray, |object| self.search_object(object, &mut search));
            }
            (Some(trees), Acceleration::Shared { moved_parts, moved_objects, .. }) => {
                let moved =
                    moved_objects.get_or_init(|| ObjectTree::new(self, moved_parts.clone()));
                moved.visit(ray, |object| self.search_object(object, &mut search));
                trees.objects.visit(ray, |object| {
                    if !moved.objects.contains(&object) {
                        self.search_object(object, &mut search);
                    }
                    search.nearest
                });
            }
        }
        let (object, triangle) = search.found?;
        Some(Hit { object, triangle, point: ray.at(search.nearest) })
    }

    /// Returns the vertices of the triangle that was hit, in its object's local space.
    pub fn local_vertices(&self, hit: &Hit) -> [DVec3; 3] {
        let mesh = &self.meshes[self.part_of(hit.object).mesh];
        let local_from_stored = mesh.local_from_stored();
        mesh.stored(hit.triangle).map(|vertex| local_from_stored.transform_point3(vertex.into()))
    }

    fn build_trees(&self) -> Trees {
        let meshes = self.meshes.iter().map(|mesh| {
            let triangles = (0..mesh.triangle_count()).map(|triangle| mesh.stored(triangle));
            (triangles.len() > MAX_TRIANGLES_WITHOUT_BVH).then(|| Bvh::of_triangles(triangles))
        });
        Trees { objects: ObjectTree::new(self, 0..self.parts.len()), meshes: meshes.collect() }
    }

    /// Tests the triangles of one object, and returns the ray parameter of the nearest hit so far.
    fn search_object(&self, object: usize, search: &mut Search) -> f64 {
        let part = self.part_of(object);
        let mesh = &self.meshes[part.mesh];
        let world_from_stored = self.world_from_local(object) * mesh.local_from_stored();
        let ray = search.ray;
        let mut test = |triangle: usize| {
            let vertices = mesh
                .stored(triangle)
                .map(|vertex| world_from_stored.transform_point3(vertex.into()));
            let candidate = Some((object, triangle));
            // If two triangles are at the same distance, the later one wins, as it does on screen.
            if let Some(t) = hit_triangle(ray, vertices)
                && (t < search.nearest || (t == search.nearest && candidate > search.found))
                && is_drawn_side(mesh.sides(triangle), vertices, ray, part.is_mirrored())
            {
                search.nearest = t;
                search.found = candidate;
            }
            search.nearest
        };
        // The tree needs the ray in the mesh's space. A model matrix with a zero scale has no
        // inverse, so in that case every triangle is tested.
        let stored_from_world = world_from_stored.inverse();
        if let Some(trees) = self.picking.trees()
            && let Some(tree) = &trees.meshes[part.mesh]
            && stored_from_world.is_finite()
        {
            tree.visit(transform_ray(stored_from_world, ray), test);
        } else {
            for triangle in 0..mesh.triangle_count() {
                test(triangle);
            }
        }
        search.nearest
    }
}

/// Returns whether the ray hits a side of the triangle that the renderer draws.
fn is_drawn_side(sides: Sides, [a, b, c]: [DVec3; 3], ray: Ray, is_mirrored: bool) -> bool {
    let is_counterclockwise = (b - a).cross(c - a).dot(ray.direction) < 0.0;
    sides == Sides::Both || (sides == Sides::Front && is_counterclockwise != is_mirrored)
}

/// Transforms a ray into another space. The direction is not normalised, so a ray parameter refers
/// to the same point in both spaces.
fn transform_ray(matrix: DAffine3, ray: Ray) -> Ray {
    Ray {
        origin: matrix.transform_point3(ray.origin),
        direction: matrix.transform_vector3(ray.direction),
    }
}
