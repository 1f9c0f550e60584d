//! The differences between graphics APIs in view space and clip space.

use glam::{DMat4, DVec3};

/// The direction of the Z axis when X points right and Y points up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handedness {
    /// Z points toward the viewer, so the camera looks along -Z.
    Right,
    /// Z points away from the viewer, so the camera looks along +Z.
    Left,
}

/// The view space and clip space that a graphics API expects. Every convention produces the same
/// image when it is used with the matching API.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Convention {
    /// NDC depth is 0 to 1, and y points up. wgpu uses this on every backend.
    #[default]
    WebGpu,
    /// NDC depth is -1 to 1, and y points up.
    OpenGl,
    /// NDC depth is 0 to 1, and y points down.
    Vulkan,
    /// NDC depth is 0 to 1, y points up, and view space is left-handed. The world is still
    /// right-handed.
    Direct3d,
}

impl Convention {
    /// Returns the NDC depths of the near plane and of the far plane.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// assert_eq!(Convention::OpenGl.depth_ends(false), (-1.0, 1.0));
    /// assert_eq!(Convention::WebGpu.depth_ends(true), (1.0, 0.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn depth_ends(self, reversed_z: bool) -> (f64, f64) {
        let low = if self == Self::OpenGl { -1.0 } else { 0.0 };
        if reversed_z { (1.0, low) } else { (low, 1.0) }
    }

    /// Returns the handedness of view space.
    pub fn handedness(self) -> Handedness {
        match self {
            Self::Direct3d => Handedness::Left,
            _ => Handedness::Right,
        }
    }

    /// Returns the NDC y coordinate of the viewport's top edge.
    pub(super) fn top_y(self) -> f64 {
        if self == Self::Vulkan { -1.0 } else { 1.0 }
    }

    /// Returns the view-space z coordinate of a point that is one unit in front of the eye.
    pub(super) fn forward_z(self) -> f64 {
        match self.handedness() {
            Handedness::Right => -1.0,
            Handedness::Left => 1.0,
        }
    }

    /// Returns the matrix that converts right-handed view space to this convention's view space.
    /// The matrix is its own inverse, so it also converts in the other direction.
    pub(super) fn view_mirror(self) -> DMat4 {
        DMat4::from_scale(DVec3::new(1.0, 1.0, -self.forward_z()))
    }
}
