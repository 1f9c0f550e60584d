//! The way from local space to the NDC volume, as one matrix for each place on the slider.
//!
//! The observer always looks at a miniature about the origin. This matrix makes that a copy of the
//! chosen space.

use glam::{DMat4, DQuat, DVec2, DVec3, DVec4, FloatExt};
use orbitlens::camera::{Aabb, Camera, Convention, Projection};

use crate::scene::volume::{face, shown_far};
use crate::ui::outside::pen::DisplayTransform;

/// The NDC box in the miniature: 2 by 2 by 1.
pub const NDC_BOX: DVec3 = DVec3::new(1.1, 1.1, 0.55);

/// The squashed frustum in the miniature: its longer side across, twice, and its length.
const READABLE_BOX: DVec3 = DVec3::new(0.9, 0.9, 1.6);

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
        _ => ("NDC", "The box is scaled to ±1 across, and to the API's depths."),
    }
}

/// The part of the world that the miniature is a copy of.
#[derive(Clone, Copy, Debug)]
pub struct Subject {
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
    pub miniature: DisplayTransform,
    /// The depth to which the volume is drawn. It reaches the far plane as the squash ends.
    pub reach: f64,
}

impl Morph {
    pub fn new(camera: &Camera, subject: &Subject, stage: f64) -> Self {
        let [to_view, to_box, to_ndc] =
            [0.0, 1.0, 2.0].map(|start| (stage - start).clamp(0.0, 1.0));
        let turn =
            subject.upright.slerp(DQuat::from_mat3(&camera.pose().axes()).inverse(), to_view);
        let rigid = DMat4::from_scale(DVec3::splat(subject.radius.recip()))
            * DMat4::from_quat(turn)
            * DMat4::from_translation(-subject.center);
        if stage > 1.0 {
            let to_box =
                if camera.lens().projection() == Projection::Perspective { to_box } else { 0.0 };
            return Self::projecting(camera, rigid, to_box, to_ndc);
        }
        let undone = blend(DMat4::IDENTITY, subject.local_from_world, (-stage).max(0.0));
        Self { miniature: DisplayTransform::of(rigid * undone), reach: shown_far(camera) }
    }

    /// Past view space, which `rigid` shows. The volume's box goes from where that left it, to a box
    /// of a shape that is easy to read, to NDC.
    fn projecting(camera: &Camera, rigid: DMat4, to_box: f64, to_ndc: f64) -> Self {
        let (volume, (squash, reach)) = (camera.volume(), squash(camera, to_box, to_ndc));
        let bounds = |matrix: DMat4, depth: f64| {
            let corners = [volume.near(), depth].into_iter().flat_map(|depth| face(&volume, depth));
            Aabb::from_points(corners.map(|corner| (matrix * corner).project()))
                .unwrap_or(Aabb::new(DVec3::ZERO, DVec3::ONE))
        };
        let start = bounds(rigid * camera.world_from_view(Convention::WebGpu), shown_far(camera));
        let across: DVec2 = volume.bounds().size() / volume.bounds().size().max_element();
        let readable = across.extend(1.0) * READABLE_BOX;
        let size = start.size().lerp(readable, to_box).lerp(NDC_BOX, to_ndc);
        let center = start.center() * (1.0 - to_box) * (1.0 - to_ndc);
        let now = bounds(squash, reach);
        let place = DMat4::from_translation(center)
            * DMat4::from_scale(size / now.size())
            * DMat4::from_translation(-now.center());
        let squashed_from_world = squash * camera.view_from_world(Convention::WebGpu);
        // w is 1 on the near plane and falls to 0 at the eye. Stop half way.
        let horizon = squashed_from_world.row(3) - DVec4::W / 2.0;
        let miniature =
            DisplayTransform { display_from_world: place * squashed_from_world, horizon };
        Self { miniature, reach }
    }
}

/// A share of the matrix that makes the frustum a box, and the depth to which the volume is drawn.
fn squash(camera: &Camera, to_box: f64, to_ndc: f64) -> (DMat4, f64) {
    let volume = camera.volume();
    let (near, far, shown_far) = (volume.near(), volume.far(), shown_far(camera));
    match volume.projection() {
        Projection::Orthographic => {
            // It grows by equal ratios, since the far plane may be a thousand times further.
            let length = shown_far - near;
            (DMat4::IDENTITY, near + length * ((far - near) / length).powf(to_ndc))
        }
        Projection::Perspective => {
            // Paced so that the far end narrows by equal ratios. Equal steps of the matrix would
            // do nearly all of it in the first hundredth of the slider.
            let ratio = shown_far / near;
            let share = (ratio.powf(to_box) - 1.0) / (ratio - 1.0);
            let whole = volume.factors(Convention::WebGpu).squash / near;
            let reach = shown_far.recip().lerp(far.recip(), to_box).max(far.recip()).recip();
            (blend(DMat4::IDENTITY, whole, share), if to_box < 1.0 { reach } else { far })
        }
    }
}
