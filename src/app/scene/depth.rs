//! The smallest gap that a depth buffer can tell.

use glam::DVec3;
use orbitlens::camera::{Convention, Projection, ViewVolume};

/// What is said beside these gaps where they do not hold.
pub const OPENGL_WARNING: &str = "This window draws with OpenGL, where reversed Z cures no z-fighting: OpenGL \
    first maps depth to the range -1 to 1, and that rounds away the tiny numbers near 0. The gaps \
    given here are those of Vulkan, Direct3D and Metal.";

/// The depth that WebGPU stores at a distance.
pub fn depth_at(volume: &ViewVolume, distance: f64) -> f64 {
    volume.clip_from_view(Convention::WebGpu).project_point3(DVec3::NEG_Z * distance).z
}

/// The distance that one step of the depth buffer covers: for 24 bits, and for a 32-bit float.
pub fn smallest_gaps(volume: &ViewVolume, distance: f64) -> [f64; 2] {
    let (near, far) = (volume.near(), volume.far());
    // How fast depth changes with distance there.
    let slope = match volume.projection() {
        Projection::Orthographic => 1.0 / (far - near),
        Projection::Perspective => near / (1.0 - near / far) / (distance * distance),
    };
    let depth = depth_at(volume, distance) as f32;
    [1.0 / f64::from((1 << 24) - 1), f64::from(depth - depth.next_down())].map(|step| step / slope)
}
