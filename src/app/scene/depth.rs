//! The precision of the depth buffer.

use glam::DVec3;
use orbitlens::camera::{Convention, Projection, ViewVolume};

/// The warning that is shown beside depth precision figures when the window uses OpenGL.
pub const OPENGL_WARNING: &str = "This window draws with OpenGL, where reversed Z does not prevent \
    z-fighting: OpenGL first maps depth to the range -1 to 1, which rounds away the tiny numbers \
    near 0. The gaps given here apply to Vulkan, Direct3D and Metal.";

/// The same warning for the site.
pub const WEBGL_WARNING: &str = "This browser draws with WebGL, where reversed Z does not prevent \
    z-fighting: WebGL first maps depth to the range -1 to 1, which rounds away the tiny numbers \
    near 0. The gaps given here apply to WebGPU, Vulkan, Direct3D and Metal.";

/// The smallest difference in distance that changes the value in the depth buffer, in world units.
pub struct DepthResolution {
    /// For a buffer of 24-bit integers.
    pub integer: f64,
    /// For a buffer of 32-bit floats.
    pub float: f64,
}

/// Returns the depth, from 0 to 1, that WebGPU stores for a point at `distance` in front of the eye.
pub fn depth_at(volume: &ViewVolume, distance: f64) -> f64 {
    volume.clip_from_view(Convention::WebGpu).project_point3(DVec3::NEG_Z * distance).z
}

/// Returns the resolution of the depth buffer at `distance` in front of the eye.
pub fn resolution_at(volume: &ViewVolume, distance: f64) -> DepthResolution {
    let near = volume.near();
    let far = volume.far();
    // The slope is the derivative of depth with respect to distance.
    let slope = match volume.projection() {
        Projection::Orthographic => 1.0 / (far - near),
        Projection::Perspective => near / (1.0 - near / far) / (distance * distance),
    };
    let depth = depth_at(volume, distance) as f32;
    let integer_step = 1.0 / f64::from((1 << 24) - 1);
    let float_step = f64::from(depth - depth.next_down());
    DepthResolution { integer: integer_step / slope, float: float_step / slope }
}
