//! The parameters with which the renderer draws one view of a scene.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Mat4, Vec4};
use orbitlens::camera::{Camera, Convention};

use crate::model::Color;
use crate::scene::Scene;

/// The contents of the uniform buffer. `Camera` in `shaders/scene.wgsl` describes the fields.
#[repr(C)]
#[derive(Clone, Copy, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Uniform {
    clip_from_scene: Mat4,
    toward_eye: Vec4,
    camera_target: Vec4,
    subject_from_scene: Mat4,
    clip_plane: Vec4,
}

#[derive(Clone, Copy, PartialEq)]
pub struct ViewParams {
    pub(super) uniform: Uniform,
    /// Whether this is the view of an *observer*, a second camera that shows the main camera from
    /// outside.
    pub(super) is_observer: bool,
    pub(super) reversed_z: bool,
    /// The camera for frustum culling. It is `None` for an observer and after
    /// [`Self::with_matrix`], and then every object is drawn.
    pub(super) culling_camera: Option<Camera>,
    /// The clear colour, or `None` for a transparent background.
    pub(super) background: Option<Color>,
    /// The top left corner of the viewport, as a fraction of the target's size.
    pub(super) viewport_origin: DVec2,
    /// The size of the viewport, as a fraction of the target's size.
    pub(super) viewport_size: DVec2,
}

impl ViewParams {
    /// Returns the parameters for what `camera` sees.
    ///
    /// `target_size` is the size of the whole target, in the same units as the camera's viewport.
    pub fn for_camera(camera: &Camera, scene: &Scene, target_size: DVec2) -> Self {
        let center = scene.bounds.center();
        Self {
            uniform: Uniform {
                clip_from_scene: camera.projection_view_about(center),
                toward_eye: camera.pose().axes().z_axis.as_vec3().extend(0.0),
                camera_target: (camera.pose().target() - center).as_vec3().extend(1.0),
                ..Uniform::default()
            },
            is_observer: false,
            reversed_z: camera.lens().reversed_z(),
            culling_camera: Some(*camera),
            background: Some(scene.background),
            viewport_origin: camera.viewport().origin() / target_size,
            viewport_size: camera.viewport().size() / target_size,
        }
    }

    /// Returns the parameters for what an observer sees. The light comes from the observer.
    ///
    /// - `display_from_world` maps the world to the space in which the observer is positioned.
    /// - `clip_plane` is a plane in world space. Everything on its negative side is hidden.
    /// - `subject` is the projection-view matrix (PV) of the observed camera. Everything outside
    ///   its view volume is dimmed.
    pub fn for_observer(
        scene: &Scene,
        observer: &Camera,
        display_from_world: DMat4,
        clip_plane: DVec4,
        subject: Option<DMat4>,
    ) -> Self {
        let world_from_scene = world_from_scene(scene);
        let clip_from_world = observer.clip_from_world(Convention::WebGpu) * display_from_world;
        let toward_eye =
            DMat3::from_mat4(display_from_world).inverse() * observer.pose().axes().z_axis;
        // The zero matrix makes every point pass the clip test, so that nothing is dimmed.
        let subject_from_world = subject.unwrap_or(DMat4::ZERO);
        Self {
            uniform: Uniform {
                clip_from_scene: (clip_from_world * world_from_scene).as_mat4(),
                toward_eye: toward_eye.normalize_or(DVec3::Z).as_vec3().extend(0.0),
                camera_target: Vec4::ZERO,
                subject_from_scene: (subject_from_world * world_from_scene).as_mat4(),
                clip_plane: (world_from_scene.transpose() * clip_plane).as_vec4(),
            },
            is_observer: true,
            reversed_z: observer.lens().reversed_z(),
            culling_camera: None,
            background: None,
            viewport_origin: DVec2::ZERO,
            viewport_size: DVec2::ONE,
        }
    }

    /// Replaces PV with an arbitrary matrix, which need not describe a valid camera.
    pub fn with_matrix(mut self, clip_from_world: DMat4, reversed_z: bool, scene: &Scene) -> Self {
        self.uniform.clip_from_scene = (clip_from_world * world_from_scene(scene)).as_mat4();
        self.reversed_z = reversed_z;
        self.culling_camera = None;
        self
    }

    /// Returns the index of this view's uniform buffer and attachments.
    pub(super) fn view_index(&self) -> usize {
        usize::from(self.is_observer)
    }

    /// Returns whether the matrix from [`Self::with_matrix`] reverses the winding order.
    ///
    /// The PV of a valid camera has a negative determinant, because it flips z. With reversed Z it
    /// flips z a second time, and the determinant is positive. If the determinant does not have the
    /// expected sign, the matrix produces a mirror image.
    pub(super) fn is_mirrored(&self) -> bool {
        if self.culling_camera.is_some() || self.is_observer {
            return false;
        }
        let is_positive = self.uniform.clip_from_scene.as_dmat4().determinant() > 0.0;
        is_positive != self.reversed_z
    }
}

fn world_from_scene(scene: &Scene) -> DMat4 {
    DMat4::from_translation(scene.bounds.center())
}
