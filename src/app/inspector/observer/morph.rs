//! The way from local space to the NDC volume, as one matrix for each place on the slider.
//!
//! The observer always looks at the same small stage about the origin. This matrix puts the
//! chosen space on it.

use glam::{DMat4, DQuat, DVec2, DVec3, DVec4, FloatExt};
use orbitlens::camera::{Aabb, Camera, Convention, Projection};

use crate::figure::pen::Staging;
use crate::scene::volume::{face, shown_far};

/// The NDC box on the stage: 2 by 2 by 1.
pub const NDC_BOX: DVec3 = DVec3::new(1.1, 1.1, 0.55);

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
        _ => ("NDC", "The box is scaled to 2 by 2 by 1."),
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

pub fn blend(from: DMat4, to: DMat4, share: f64) -> DMat4 {
    from * (1.0 - share) + to * share
}

#[derive(Clone, Copy, Debug)]
pub struct Morph {
    pub staging: Staging,
    /// The depth to which the volume is drawn. It reaches the far plane as the squash ends.
    pub reach: f64,
}

impl Morph {
    pub fn new(camera: &Camera, anchor: &Anchor, stage: f64) -> Self {
        let volume = camera.volume();
        let (near, far, shown_far) = (volume.near(), volume.far(), shown_far(camera));
        let [to_view, to_box, to_ndc] =
            [0.0, 1.0, 2.0].map(|start| (stage - start).clamp(0.0, 1.0));
        let view_from_world = camera.view_from_world(Convention::WebGpu);
        let shrink = DMat4::from_scale(DVec3::splat(anchor.radius.recip()));

        let turn = anchor.upright.slerp(DQuat::from_mat3(&camera.pose().axes()).inverse(), to_view);
        let rigid = shrink * DMat4::from_quat(turn) * DMat4::from_translation(-anchor.center);
        if stage <= 1.0 {
            let undone = blend(DMat4::IDENTITY, anchor.local_from_world, (-stage).max(0.0));
            return Self { staging: Staging::of(rigid * undone), reach: shown_far };
        }

        let (squash, reach, to_box) = match volume.projection() {
            Projection::Orthographic => {
                // It grows by equal ratios, since the far plane may be a thousand times further.
                let length = shown_far - near;
                (DMat4::IDENTITY, near + length * ((far - near) / length).powf(to_ndc), 0.0)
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
        // that is easy to read, to NDC.
        let start = bounds(rigid * camera.world_from_view(Convention::WebGpu), shown_far);
        let across: DVec2 = volume.bounds().size() / volume.bounds().size().max_element() * 0.9;
        let size = start.size().lerp(across.extend(1.6), to_box).lerp(NDC_BOX, to_ndc);
        let center = start.center() * (1.0 - to_box) * (1.0 - to_ndc);
        let now = bounds(squash, reach);
        let place = DMat4::from_translation(center)
            * DMat4::from_scale(size / now.size())
            * DMat4::from_translation(-now.center());
        let squashed_from_world = squash * view_from_world;
        // w is 1 on the near plane and falls to 0 at the eye. Stop half way.
        let horizon = squashed_from_world.row(3) - DVec4::W / 2.0;
        Self { staging: Staging { stage_from_world: place * squashed_from_world, horizon }, reach }
    }
}
