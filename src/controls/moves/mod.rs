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
pub(super) use zoom::{target_toward_surface, zoom_factor, zoom_offset};

/// One immediate change to the camera. Input from every device is converted to these.
#[derive(Clone, Copy, Debug)]
pub(super) enum CameraMove {
    /// Rotates as for a drag by `delta` pixels, around `pivot` or else around the target.
    Orbit { delta: DVec2, pivot: Option<DVec3> },
    /// Decreases the azimuth by `angle` radians, around `pivot` or else around the target.
    Twist { angle: f64, pivot: Option<DVec3> },
    /// Pans as for a drag by `delta` pixels that starts at the pixel `from`. The drag holds
    /// `surface`, or else a plane through the target.
    Pan { delta: DVec2, from: DVec2, surface: Option<SurfacePoint> },
    /// Moves the eye and the target by this vector, in world space.
    Translate(DVec3),
    /// Multiplies the visible height by `factor`, around `anchor` or else around the target.
    Zoom { factor: f64, anchor: Option<Anchor> },
}

/// The position at which a gesture holds the scene.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub pixel: DVec2,
    /// The point under `pixel`, or `None` if its depth is unknown.
    pub surface: Option<SurfacePoint>,
}

impl Anchor {
    /// Returns the anchor's world position, if it is known.
    #[inline]
    pub fn position(&self) -> Option<DVec3> {
        self.surface.map(|surface| surface.position)
    }
}

/// A point of the scene that a gesture holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurfacePoint {
    /// The position in world space.
    pub position: DVec3,
    /// The point's depth divided by the target's depth, when the gesture started.
    pub depth_ratio: f64,
    /// Whether the application picked this point. If not, it lies in empty space, at the depth of
    /// the last picked point.
    pub is_picked: bool,
}
