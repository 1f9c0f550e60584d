//! What a ray hits.

use glam::{DAffine3, DVec2, DVec3};
use orbitlens::camera::{Camera, Ray};

use super::Objects;
use super::bvh::{Bvh, hit_triangle};
use crate::model::Sides;

/// Up to this many triangles, testing them all is quicker than a tree.
const FEW: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub object: usize,
    pub triangle: usize,
    pub point: DVec3,
}

/// One tree over the objects, and one over each large mesh.
pub struct Index {
    objects: Bvh,
    /// Takes the scene into the cube that a tree lives in.
    unit_from_world: DAffine3,
    meshes: Vec<Option<Bvh>>,
}

/// The nearest hit so far.
struct Search {
    ray: Ray,
    reach: f64,
    found: Option<(usize, usize)>,
}

impl Objects {
    /// Builds the trees. Until it has, [`Self::pick`] gets the same answers by testing everything.
    pub fn prepare_picking(&self) {
        self.index.get_or_init(|| {
            let scale = 2.0 / self.bounds.size().max_element().max(1e-30);
            let unit_from_world = DAffine3::from_scale(DVec3::splat(scale))
                * DAffine3::from_translation(-self.bounds.center());
            let to_unit = |point: DVec3| unit_from_world.transform_point3(point).as_vec3();
            let boxes = self.parts.iter().flat_map(|part| {
                let (min, max) = (part.bounds.min(), part.bounds.max());
                part.repeat
                    .offsets()
                    .map(move |offset| (to_unit(min + offset), to_unit(max + offset)))
            });
            let meshes = self.meshes.iter().map(|mesh| {
                let triangles = (0..mesh.triangle_count()).map(|triangle| mesh.stored(triangle));
                (triangles.len() > FEW).then(|| Bvh::of_triangles(triangles))
            });
            Index { objects: Bvh::new(boxes), unit_from_world, meshes: meshes.collect() }
        });
    }

    /// The surface that a camera shows at a pixel.
    pub fn pick_pixel(&self, camera: &Camera, pixel: DVec2) -> Option<Hit> {
        self.pick_in_view(camera, camera.ray(pixel))
    }

    /// What one of a camera's rays hits before its far plane.
    pub fn pick_in_view(&self, camera: &Camera, ray: Ray) -> Option<Hit> {
        self.pick(ray).filter(|hit| camera.pose().depth_of(hit.point) <= camera.volume().far())
    }

    pub fn pick(&self, ray: Ray) -> Option<Hit> {
        let mut search = Search { ray, reach: f64::INFINITY, found: None };
        match self.index.get() {
            Some(index) => index.objects.visit(carry(index.unit_from_world, ray), |object| {
                self.search_object(object, &mut search)
            }),
            None => (0..self.count()).for_each(|object| {
                self.search_object(object, &mut search);
            }),
        }
        let (object, triangle) = search.found?;
        Some(Hit { object, triangle, point: ray.at(search.reach) })
    }

    /// The corners of a hit triangle, in its object's local space.
    pub fn local_corners(&self, hit: &Hit) -> [DVec3; 3] {
        let mesh = &self.meshes[self.part(hit.object).mesh];
        mesh.stored(hit.triangle)
            .map(|corner| mesh.local_from_stored().transform_point3(corner.into()))
    }

    fn search_object(&self, object: usize, search: &mut Search) -> f64 {
        let (part, world_from_local) = (self.part(object), self.world_from_local(object));
        let mesh = &self.meshes[part.mesh];
        let world_from_stored = world_from_local * mesh.local_from_stored();
        let ray = search.ray;
        let mut test = |triangle: usize| {
            let corners = mesh
                .stored(triangle)
                .map(|corner| world_from_stored.transform_point3(corner.into()));
            let place = Some((object, triangle));
            // Of two in one plane the later wins, as it does in the picture.
            if let Some(t) = hit_triangle(ray, corners)
                && (t < search.reach || (t == search.reach && place > search.found))
                && is_seen(mesh.sides(triangle), corners, ray, part.is_mirrored())
            {
                (search.reach, search.found) = (t, place);
            }
            search.reach
        };
        let tree = self.index.get().and_then(|index| index.meshes[part.mesh].as_ref());
        // A matrix that flattens its mesh has no inverse to carry the ray back with.
        match tree.zip(Some(world_from_stored.inverse()).filter(DAffine3::is_finite)) {
            Some((tree, stored_from_world)) => tree.visit(carry(stored_from_world, ray), test),
            None => (0..mesh.triangle_count()).for_each(|triangle| {
                test(triangle);
            }),
        }
        search.reach
    }
}

fn is_seen(sides: Sides, [a, b, c]: [DVec3; 3], ray: Ray, mirrored: bool) -> bool {
    sides == Sides::Both
        || (sides == Sides::Front && ((b - a).cross(c - a).dot(ray.direction) < 0.0) != mirrored)
}

/// The same ray in another space. Its direction is not normalised, so its parameter carries over.
fn carry(matrix: DAffine3, ray: Ray) -> Ray {
    Ray {
        origin: matrix.transform_point3(ray.origin),
        direction: matrix.transform_vector3(ray.direction),
    }
}
