//! The formulas for orbiting, panning and zooming.
//!
//! Every function here is pure: it reads a camera and returns a value. `rig/apply.rs` applies the
//! results, and enforces the limits.

mod ground;
mod orbit;
mod pan;
mod zoom;

use glam::{DVec2, DVec3};

pub(super) use ground::ground_point;
pub(super) use orbit::{orbit, pivot_offset};
pub(super) use pan::pan_offset;
pub(super) use zoom::{zoom_factor, zoom_offset};

/// One immediate change to the camera. Input from every device is converted to these.
#[derive(Clone, Copy, Debug)]
pub(super) enum CameraMove {
    /// Rotates as for a drag by `delta` pixels, around `pivot` or else around the target.
    Orbit { delta: DVec2, pivot: Option<DVec3> },
    /// Decreases the azimuth by `angle` radians. The pivot is the ground point under `pixel`, or
    /// else the target.
    Twist { angle: f64, pixel: Option<DVec2> },
    /// Pans as for a drag by `delta` pixels that starts at the pixel `from`.
    Pan { delta: DVec2, from: DVec2 },
    /// Moves the eye and the target by this vector, in world space.
    Translate(DVec3),
    /// Multiplies the visible height by `factor`, around `anchor` or else around the target.
    Zoom { factor: f64, anchor: Option<Anchor> },
}

/// The position at which a gesture holds the scene.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub pixel: DVec2,
    /// The world position under `pixel`, or `None` if its depth is unknown.
    pub point: Option<DVec3>,
}
