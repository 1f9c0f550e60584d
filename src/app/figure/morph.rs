//! The way from local space to the NDC volume, as one matrix for each place on the slider.
//!
//! The observer always looks at the same small stage about the origin. This matrix puts the
//! chosen space on it.

use glam::{DMat4, DQuat, DVec2, DVec3, DVec4, FloatExt, Vec4Swizzles};
use orbitlens::camera::{Aabb, Camera, Convention, Projection, Ray};

use super::volume::{face, shown_far, world_face};

/// The side of the NDC cube on the stage.
const CUBE: f64 = 1.05;

/// A whole stage's name, and what has happened on the way to it.
pub fn stage_words(stage: f64, projection: Projection) -> (&'static str, &'static str) {
    match (stage.round() as i8, projection) {
        (-1, _) => ("Local", "An object's corners are stored about its own origin."),
        (0, _) => ("World", "M has put each object in its place."),
        (1, _) => ("View", "V turns and moves everything, until the camera looks down -z."),
        (2, Projection::Orthographic) => {
            ("Moved", "The middle of the near face goes to the origin.")
        }
        (2, _) => ("Squashed", "Dividing by w makes the frustum a box (length not to scale)."),
        _ => ("NDC", "The box is scaled to fixed ends, drawn here as a cube."),
    }
}

/// The part of the world that goes on the stage.
#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub center: DVec3,
    pub radius: f64,
    /// Stands the world upright, as the camera would if it were level.
    pub upright: DQuat,
    /// Of the object whose local space the slider starts from.
    pub local_from_world: DMat4,
}

impl Anchor {
    /// The origin and the axes of the space that the slider is at, in the world.
    pub fn space_at(&self, stage: f64, camera: &Camera) -> DMat4 {
        let view = camera.world_from_view(Convention::WebGpu);
        let near = world_face(camera, camera.volume().near());
        let moved =
            DMat4 { w_axis: near[0].project().midpoint(near[2].project()).extend(1.0), ..view };
        // Once a frustum begins to be squashed, its eye is nowhere.
        let is_squashed = camera.lens().projection() == Projection::Perspective && stage > 1.0;
        let (local, view) =
            (self.local_from_world.inverse(), if is_squashed { moved } else { view });
        let stops = [local, DMat4::IDENTITY, view, moved, DMat4 { z_axis: -moved.z_axis, ..moved }];
        let stop = (stage + 1.0).min(3.0).floor();
        blend(stops[stop as usize], stops[stop as usize + 1], stage + 1.0 - stop)
    }
}

pub fn blend(from: DMat4, to: DMat4, share: f64) -> DMat4 {
    from * (1.0 - share) + to * share
}

#[derive(Clone, Copy, Debug)]
pub struct Morph {
    pub stage_from_world: DMat4,
    /// A plane in the world. What is on its negative side is too near the eye to be drawn.
    pub horizon: DVec4,
    /// The depth to which the volume is drawn. It reaches the far plane as the squash ends.
    pub reach: f64,
}

impl Morph {
    pub fn new(camera: &Camera, anchor: &Anchor, stage: f64) -> Self {
        let volume = camera.volume();
        let (near, far, shown_far) = (volume.near(), volume.far(), shown_far(camera));
        let [to_view, to_box, to_cube] =
            [0.0, 1.0, 2.0].map(|start| (stage - start).clamp(0.0, 1.0));
        let view_from_world = camera.view_from_world(Convention::WebGpu);
        let shrink = DMat4::from_scale(DVec3::splat(anchor.radius.recip()));

        let turn = anchor.upright.slerp(DQuat::from_mat3(&camera.pose().axes()).inverse(), to_view);
        let rigid = shrink * DMat4::from_quat(turn) * DMat4::from_translation(-anchor.center);
        if stage <= 1.0 {
            let undone = blend(DMat4::IDENTITY, anchor.local_from_world, (-stage).max(0.0));
            return Self { stage_from_world: rigid * undone, horizon: DVec4::W, reach: shown_far };
        }

        let (squash, reach, to_box) = match volume.projection() {
            Projection::Orthographic => {
                // It grows by equal ratios, since the far plane may be a thousand times further.
                let length = shown_far - near;
                (DMat4::IDENTITY, near + length * ((far - near) / length).powf(to_cube), 0.0)
            }
            Projection::Perspective => {
                // Paced so that the far end narrows by equal ratios. Equal steps of the matrix
                // would do nearly all of it in the first hundredth of the slider.
                let ratio = shown_far / near;
                let share = (ratio.powf(to_box) - 1.0) / (ratio - 1.0);
                let whole = volume.factors(Convention::WebGpu).squash / near;
                let reach = shown_far.recip().lerp(far.recip(), to_box).max(far.recip()).recip();
                (
                    blend(DMat4::IDENTITY, whole, share),
                    if to_box < 1.0 { reach } else { far },
                    to_box,
                )
            }
        };
        let bounds = |matrix: DMat4, depth: f64| {
            let corners = [near, depth].into_iter().flat_map(|depth| face(&volume, depth));
            Aabb::from_points(corners.map(|corner| (matrix * corner).project()))
                .unwrap_or(Aabb::new(DVec3::ZERO, DVec3::ONE))
        };
        // The volume's box on the stage goes from where view space left it, to a box of a shape
        // that is easy to read, to the cube.
        let start = bounds(rigid * camera.world_from_view(Convention::WebGpu), shown_far);
        let across: DVec2 = volume.bounds().size() / volume.bounds().size().max_element() * 0.9;
        let size = start.size().lerp(across.extend(1.6), to_box).lerp(DVec3::splat(CUBE), to_cube);
        let center = start.center() * (1.0 - to_box) * (1.0 - to_cube);
        let now = bounds(squash, reach);
        let place = DMat4::from_translation(center)
            * DMat4::from_scale(size / now.size())
            * DMat4::from_translation(-now.center());
        let squashed_from_world = squash * view_from_world;
        Self {
            stage_from_world: place * squashed_from_world,
            // w is 1 on the near plane and falls to 0 at the eye. Stop half way.
            horizon: squashed_from_world.row(3) - DVec4::W / 2.0,
            reach,
        }
    }

    /// The world ray that a line on the stage is the picture of.
    pub fn unmorph(&self, ray: Ray) -> Option<Ray> {
        let world_from_stage = self.stage_from_world.inverse();
        let start = world_from_stage * ray.origin.extend(1.0);
        let way = world_from_stage * ray.direction.extend(0.0);
        // Skip ahead to where the line shows something: past the horizon, and short of infinity.
        let entry = |plane: DVec4| {
            let inside = plane.dot(start);
            if inside < 0.0 { -inside / plane.dot(way) * (1.0 + 1e-9) } else { 0.0 }
        };
        let (a, b) = (entry(self.horizon), entry(DVec4::W));
        let origin = start + way * a.max(b);
        let direction = (way.xyz() * origin.w - origin.xyz() * way.w).try_normalize()?;
        (a.min(b) >= 0.0 && origin.project().is_finite())
            .then(|| Ray { origin: origin.project(), direction })
    }
}
