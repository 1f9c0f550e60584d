//! What one picture is taken with: a camera, rounded for the GPU.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Mat4, Vec4};
use orbitlens::camera::{Camera, Convention};

use crate::model::Color;
use crate::scene::Scene;

/// `Camera` in `shaders/scene.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Uniform {
    clip_from_scene: Mat4,
    toward_eye: Vec4,
    camera_target: Vec4,
    subject_from_scene: Mat4,
    horizon: Vec4,
}

#[derive(Clone, Copy, PartialEq)]
pub struct ViewParams {
    pub(super) uniform: Uniform,
    /// Whether this is the observer's picture of another camera.
    pub(super) observing: bool,
    pub(super) reversed_z: bool,
    /// The real camera, which culls. With `None`, as for an observer or a pasted matrix, all is drawn.
    pub(super) camera: Option<Camera>,
    /// `None` is transparent.
    pub(super) background: Option<Color>,
    /// The viewport's top left corner and size, as shares of the target's.
    pub(super) area: [DVec2; 2],
}

impl ViewParams {
    /// The camera's own picture. `size` is that of the whole target, in the camera's pixels.
    pub fn for_camera(camera: &Camera, scene: &Scene, size: DVec2) -> Self {
        let (pose, center) = (camera.pose(), scene.bounds.center());
        Self {
            uniform: Uniform {
                clip_from_scene: camera.projection_view_about(center),
                toward_eye: pose.axes().z_axis.as_vec3().extend(0.0),
                camera_target: (pose.target() - center).as_vec3().extend(1.0),
                ..Uniform::default()
            },
            observing: false,
            reversed_z: camera.lens().reversed_z(),
            camera: Some(*camera),
            background: Some(scene.background),
            area: [camera.viewport().origin() / size, camera.viewport().size() / size],
        }
    }

    /// Whether a matrix that is no real camera's turns fronts into backs. A real one has a negative
    /// determinant, since it flips z, unless its Z is reversed as well.
    pub(super) fn is_mirrored(&self) -> bool {
        let unreal = self.camera.is_none() && !self.observing;
        unreal && (self.uniform.clip_from_scene.as_dmat4().determinant() > 0.0) != self.reversed_z
    }

    /// The same picture through any PV matrix, however wrong.
    pub fn with_matrix(mut self, clip_from_world: DMat4, reversed_z: bool, scene: &Scene) -> Self {
        self.uniform.clip_from_scene = (clip_from_world * world_from_scene(scene)).as_mat4();
        Self { reversed_z, camera: None, ..self }
    }

    /// An observer's picture, lit from where it looks. `miniature_from_world` takes the world to
    /// the space that the observer looks at, and `horizon` is a plane in the world: see the shader.
    /// What the PV `seen_by` cannot see is dimmed.
    pub fn for_observer(
        scene: &Scene,
        observer: &Camera,
        miniature_from_world: DMat4,
        horizon: DVec4,
        seen_by: Option<DMat4>,
    ) -> Self {
        let clip_from_world = observer.clip_from_world(Convention::WebGpu) * miniature_from_world;
        let toward_eye =
            DMat3::from_mat4(miniature_from_world).inverse() * observer.pose().axes().z_axis;
        let uniform = Uniform {
            toward_eye: toward_eye.normalize_or(DVec3::Z).as_vec3().extend(0.0),
            // By the zero matrix, every point is in view.
            subject_from_scene: (seen_by.unwrap_or(DMat4::ZERO) * world_from_scene(scene))
                .as_mat4(),
            horizon: (world_from_scene(scene).transpose() * horizon).as_vec4(),
            ..Uniform::default()
        };
        let (area, reversed_z) = ([DVec2::ZERO, DVec2::ONE], observer.lens().reversed_z());
        let bare =
            Self { uniform, observing: true, reversed_z, camera: None, background: None, area };
        bare.with_matrix(clip_from_world, reversed_z, scene)
    }
}

fn world_from_scene(scene: &Scene) -> DMat4 {
    DMat4::from_translation(scene.bounds.center())
}
