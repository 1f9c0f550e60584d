//! The transform for each position of the stage slider.
//!
//! The stages are -1 (local space), 0 (world space), 1 (view space), 2 (the frustum squashed into a
//! box) and 3 (NDC). Between two stages, the transform is interpolated.

use glam::{DMat4, DQuat, DVec3, DVec4, FloatExt};
use orbitlens::camera::{Aabb, Camera, Convention, Projection};

use crate::scene::volume::{cross_section, drawn_far};
use crate::ui::outside::DisplayTransform;

/// The size of the NDC volume in display space. It has the true proportions of 2 × 2 × 1.
pub const NDC_BOX_SIZE: DVec3 = DVec3::new(1.1, 1.1, 0.55);

/// The size of the squashed frustum in display space, if the picture is square. Its true
/// proportions are not used, because it is usually thousands of times longer than it is wide.
const SQUASHED_BOX_SIZE: DVec3 = DVec3::new(0.9, 0.9, 1.6);

/// Returns the name of the stage that is nearest to `stage`, and a sentence that describes it.
pub fn describe_stage(stage: f64, projection: Projection) -> (&'static str, &'static str) {
    match (stage.round() as i8, projection) {
        (-1, _) => ("Local", "An object's vertices are stored relative to its own origin."),
        (0, _) => ("World", "M has put each object in its place."),
        (1, _) => ("View", "V rotates and translates everything, so the camera looks down -z."),
        (2, Projection::Orthographic) => {
            ("Moved", "The centre of the near face goes to the origin.")
        }
        (2, _) => ("Squashed", "Dividing by w makes the frustum a box (length not to scale)."),
        _ => ("NDC", "The box is scaled to ±1 in x and y, and to the API's depth range."),
    }
}

/// The region of the world that the observer shows.
#[derive(Clone, Copy, Debug)]
pub struct Subject {
    /// The centre of a sphere around the region, in world space.
    pub center: DVec3,
    pub radius: f64,
    /// The rotation that makes world up point up on screen.
    pub upright: DQuat,
    /// The inverse of the selected object's model matrix. It is used to show that object's local
    /// space.
    pub local_from_world: DMat4,
}

/// Interpolates two matrices element by element.
pub fn lerp_matrices(from: DMat4, to: DMat4, fraction: f64) -> DMat4 {
    from * (1.0 - fraction) + to * fraction
}

/// How the world is displayed at one position of the slider.
#[derive(Clone, Copy, Debug)]
pub struct StageTransform {
    pub display: DisplayTransform,
    /// The distance from the eye at which the drawing of the view volume ends. In NDC, this is the
    /// real far plane.
    pub drawn_far: f64,
}

impl StageTransform {
    pub fn new(camera: &Camera, subject: &Subject, stage: f64) -> Self {
        // The progress, from 0 to 1, of the step that starts at stage `start`.
        let progress_from = |start: f64| (stage - start).clamp(0.0, 1.0);
        let view_rotation = DQuat::from_mat3(&camera.pose().axes()).inverse();
        let display_from_world = DMat4::from_scale(DVec3::splat(subject.radius.recip()))
            * DMat4::from_quat(subject.upright.slerp(view_rotation, progress_from(0.0)))
            * DMat4::from_translation(-subject.center);
        if stage > 1.0 {
            let is_perspective = camera.lens().projection() == Projection::Perspective;
            let to_box = if is_perspective { progress_from(1.0) } else { 0.0 };
            return Self::after_view_space(camera, display_from_world, to_box, progress_from(2.0));
        }
        let undo_model =
            lerp_matrices(DMat4::IDENTITY, subject.local_from_world, (-stage).max(0.0));
        let display = DisplayTransform::new(display_from_world * undo_model);
        Self { display, drawn_far: drawn_far(camera) }
    }

    /// Returns the transform for a stage above 1. `view_stage` is the transform of stage 1.
    ///
    /// `to_box` and `to_ndc` are the progress of the last two steps, from 0 to 1. The bounding box of
    /// the view volume changes smoothly from its size at stage 1, to [`SQUASHED_BOX_SIZE`], and then
    /// to [`NDC_BOX_SIZE`].
    fn after_view_space(camera: &Camera, view_stage: DMat4, to_box: f64, to_ndc: f64) -> Self {
        let display_from_view = view_stage * camera.world_from_view(Convention::WebGpu);
        let start = volume_bounds(camera, display_from_view, drawn_far(camera));
        let picture_size = camera.volume().bounds().size();
        let squashed_size =
            (picture_size / picture_size.max_element()).extend(1.0) * SQUASHED_BOX_SIZE;
        let size = start.size().lerp(squashed_size, to_box).lerp(NDC_BOX_SIZE, to_ndc);
        let center = start.center() * (1.0 - to_box) * (1.0 - to_ndc);

        let (squashed_from_view, drawn_far) = partial_squash(camera, to_box, to_ndc);
        let squashed = volume_bounds(camera, squashed_from_view, drawn_far);
        let display_from_squashed = DMat4::from_translation(center)
            * DMat4::from_scale(size / squashed.size())
            * DMat4::from_translation(-squashed.center());
        let squashed_from_world = squashed_from_view * camera.view_from_world(Convention::WebGpu);
        // After the squash, w is 1 on the near plane and 0 at the eye. Clip where w is 1/2, so that
        // points close to the eye are not sent to infinity.
        let clip_plane = squashed_from_world.row(3) - DVec4::W / 2.0;
        let display_from_world = display_from_squashed * squashed_from_world;
        Self { display: DisplayTransform { display_from_world, clip_plane }, drawn_far }
    }
}

/// Returns the bounding box of the view volume from the near plane to the distance `far`, after the
/// view-space corners are transformed by `matrix`.
fn volume_bounds(camera: &Camera, matrix: DMat4, far: f64) -> Aabb {
    let volume = camera.volume();
    let corners = [cross_section(&volume, volume.near()), cross_section(&volume, far)].concat();
    Aabb::from_points(corners.into_iter().map(|corner| (matrix * corner).project()))
        .unwrap_or(Aabb::new(DVec3::ZERO, DVec3::ONE))
}

/// Returns a matrix that partly squashes the frustum into a box, and the distance at which the
/// drawing of the volume ends. That distance grows until it reaches the real far plane.
fn partial_squash(camera: &Camera, to_box: f64, to_ndc: f64) -> (DMat4, f64) {
    let volume = camera.volume();
    let near = volume.near();
    let far = volume.far();
    let initial_far = drawn_far(camera);
    match volume.projection() {
        Projection::Orthographic => {
            // The length grows exponentially, because the far plane may be 1000 times further away.
            let initial_length = initial_far - near;
            let length = initial_length * ((far - near) / initial_length).powf(to_ndc);
            (DMat4::IDENTITY, near + length)
        }
        Projection::Perspective => {
            // Choose the fraction so that the far face shrinks exponentially. With a linear fraction,
            // almost all of the change would happen in the first 1% of the slider's movement.
            let ratio = initial_far / near;
            let fraction = (ratio.powf(to_box) - 1.0) / (ratio - 1.0);
            let squash = volume.factors(Convention::WebGpu).squash / near;
            // The reciprocal of the distance is interpolated, because `far` may be infinite.
            let reciprocal = initial_far.recip().lerp(far.recip(), to_box).max(far.recip());
            let drawn_far = if to_box < 1.0 { reciprocal.recip() } else { far };
            (lerp_matrices(DMat4::IDENTITY, squash, fraction), drawn_far)
        }
    }
}
