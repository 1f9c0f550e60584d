//! How graphics APIs differ about view space and clip space.

use glam::{DMat4, DVec3};

/// Which way Z points when X is right and Y is up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handedness {
    /// Z points at the viewer, so the camera looks down -Z.
    Right,
    /// Z points away from the viewer, so the camera looks down +Z.
    Left,
}

/// The view and clip spaces that a graphics API expects. All give the same picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Convention {
    /// Depth 0..1, Y up. This is what wgpu takes on every backend.
    #[default]
    WebGpu,
    /// Depth -1..1, Y up.
    OpenGl,
    /// Depth 0..1, Y down.
    Vulkan,
    /// Depth 0..1, Y up, and a left-handed view space. The world stays right-handed.
    Direct3d,
}

impl Convention {
    /// The NDC depths of the near and the far plane.
    pub fn depth_ends(self, reversed_z: bool) -> (f64, f64) {
        let low = if self == Self::OpenGl { -1.0 } else { 0.0 };
        if reversed_z { (1.0, low) } else { (low, 1.0) }
    }

    /// The handedness of view space.
    pub fn handedness(self) -> Handedness {
        match self {
            Self::Direct3d => Handedness::Left,
            _ => Handedness::Right,
        }
    }

    /// The NDC y of the picture's top edge.
    pub(super) fn top(self) -> f64 {
        if self == Self::Vulkan { -1.0 } else { 1.0 }
    }

    /// The view-space z of a point one unit in front of the eye.
    pub(super) fn ahead(self) -> f64 {
        match self.handedness() {
            Handedness::Right => -1.0,
            Handedness::Left => 1.0,
        }
    }

    /// Between right-handed view space and this convention's. It is its own inverse.
    pub(super) fn view_mirror(self) -> DMat4 {
        DMat4::from_scale(DVec3::new(1.0, 1.0, -self.ahead()))
    }
}
