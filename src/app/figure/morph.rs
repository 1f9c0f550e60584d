//! The way from local space to the NDC volume, as one matrix for each place on the slider.
//!
//! The observer always looks at the same small stage about the origin. This matrix puts the
//! chosen space on it.

use glam::{DMat4, DVec2, DVec3, DVec4, FloatExt, Vec4Swizzles};
use orbitlens::camera::{Aabb, Camera, Convention, Projection, ViewVolume};

use super::framing::Framing;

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

/// The size of what the camera is looking at.
pub fn span(camera: &Camera) -> f64 {
    camera.pose().distance().max(camera.visible_height() / 2.0)
}

/// A distant far plane is not drawn in the world, or all else would shrink to a dot.
pub fn shown_far(camera: &Camera) -> f64 {
    let (volume, span) = (camera.volume(), span(camera));
    let start = volume.near().max(0.0);
    if volume.far() <= start + 2.0 * span {
        volume.far()
    } else {
        (1.45 * span).max(start + 0.5 * span)
    }
}

/// The volume's four corners at a depth, in view space, going round. They are homogeneous, so the
/// depth may be infinite.
pub fn face(volume: &ViewVolume, depth: f64) -> [DVec4; 4] {
    let edges = volume.bounds_at(1.0);
    let corners = [
        (edges.left, edges.top),
        (edges.right, edges.top),
        (edges.right, edges.bottom),
        (edges.left, edges.bottom),
    ];
    corners.map(|(x, y)| match volume.projection() {
        Projection::Orthographic => DVec4::new(x, y, -depth, 1.0),
        Projection::Perspective => DVec4::new(x, y, -1.0, depth.recip()),
    })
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
    pub fn new(camera: &Camera, framing: &Framing, stage: f64) -> Self {
        let volume = camera.volume();
        let (near, far, shown_far) = (volume.near(), volume.far(), shown_far(camera));
        let [to_view, to_box, to_cube] =
            [0.0, 1.0, 2.0].map(|start| (stage - start).clamp(0.0, 1.0));
        let view_from_world = camera.view_from_world(Convention::WebGpu);
        let shrink = DMat4::from_scale(DVec3::splat(framing.radius.recip()));

        let turn =
            framing.upright.slerp(glam::DQuat::from_mat3(&camera.pose().axes()).inverse(), to_view);
        let rigid = shrink * DMat4::from_quat(turn) * DMat4::from_translation(-framing.center);
        if stage <= 1.0 {
            let to_local = (-stage).max(0.0);
            let undone = DMat4::IDENTITY * (1.0 - to_local) + framing.local_from_world * to_local;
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
                    DMat4::IDENTITY * (1.0 - share) + whole * share,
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
    pub fn unmorph(&self, ray: orbitlens::camera::Ray) -> Option<orbitlens::camera::Ray> {
        let world_from_stage = self.stage_from_world.inverse();
        let (start, step) = (
            world_from_stage * ray.origin.extend(1.0),
            world_from_stage * ray.direction.extend(0.0),
        );
        // Skip ahead to where the line shows something: past the horizon, and short of infinity.
        let entry = |plane: DVec4| {
            if plane.dot(start) < 0.0 {
                -plane.dot(start) / plane.dot(step) * (1.0 + 1e-9)
            } else {
                0.0
            }
        };
        let (a, b) = (entry(self.horizon), entry(DVec4::W));
        let origin = start + step * a.max(b);
        let direction = (step.xyz() * origin.w - origin.xyz() * step.w).try_normalize()?;
        (a.min(b) >= 0.0 && origin.project().is_finite())
            .then(|| orbitlens::camera::Ray { origin: origin.project(), direction })
    }
}
