//! Deliberately broken cameras, for steps in which the learner identifies the mistake.
//!
//! P is the projection matrix, and V is the view matrix.

use glam::DMat4;
use orbitlens::camera::{Camera, Convention};

use crate::text::named_enum;

named_enum! {
    /// A common mistake in a program's camera matrices. `orbitlens explain` uses the same names.
    enum Mistake {
        /// P maps depth to the range -1 to 1, but WebGPU expects 0 to 1.
        OpenglDepth: "opengl-depth",
        /// P is left-handed, but V is right-handed.
        MixedHands: "mixed-hands",
        /// V is the camera's transform (view space to world space) instead of its inverse.
        NotInverted: "not-inverted",
        /// P is for Vulkan, whose y axis points down.
        UpsideDown: "upside-down",
    }
}

pub struct CameraMatrices {
    pub projection: DMat4,
    pub view: DMat4,
}

impl CameraMatrices {
    pub fn projection_view(&self) -> DMat4 {
        self.projection * self.view
    }
}

/// Returns the projection and view matrices that a WebGPU program would compute if it contained
/// `mistake`.
///
/// Without a mistake, it returns the correct matrices for `convention`.
pub fn camera_matrices(
    camera: &Camera,
    mistake: Option<Mistake>,
    convention: Convention,
) -> CameraMatrices {
    let (projection_convention, view_convention) = match mistake {
        None => (convention, convention),
        Some(Mistake::OpenglDepth) => (Convention::OpenGl, Convention::WebGpu),
        Some(Mistake::MixedHands) => (Convention::Direct3d, Convention::WebGpu),
        Some(Mistake::NotInverted) => (Convention::WebGpu, Convention::WebGpu),
        Some(Mistake::UpsideDown) => (Convention::Vulkan, Convention::WebGpu),
    };
    let mut view = camera.view_from_world(view_convention);
    if mistake == Some(Mistake::NotInverted) {
        view = view.inverse();
    }
    CameraMatrices { projection: camera.clip_from_view(projection_convention), view }
}
