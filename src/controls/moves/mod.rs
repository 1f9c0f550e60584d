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

/// One immediate change to the camera. Input from every device is converted to `CameraMove` values.
#[derive(Clone, Copy, Debug)]
pub(super) enum CameraMove {
    /// Rotates the camera for a drag of `delta` pixels. The centre of the rotation is `pivot`, or
    /// the target if `pivot` is `None`.
    Orbit { delta: DVec2, pivot: Option<DVec3> },
    /// Decreases the azimuth by `angle` radians. The centre of the rotation is `pivot`, or the
    /// target if `pivot` is `None`.
    Twist { angle: f64, pivot: Option<DVec3> },
    /// Pans the camera for a drag of `delta` pixels. The drag starts at the pixel `from`. The point
    /// `surface` stays under the pointer. If `surface` is `None`, the pan distance is measured on a
    /// plane through the target.
    Pan { delta: DVec2, from: DVec2, surface: Option<SurfacePoint> },
    /// Moves the eye and the target by this vector, in world space.
    Translate(DVec3),
    /// Multiplies the visible height by `factor`. The point `anchor` stays fixed on screen. If
    /// `anchor` is `None`, the target stays fixed instead.
    Zoom { factor: f64, anchor: Option<Anchor> },
}

/// The point that a gesture has grabbed. An orbit or a zoom keeps this point fixed on screen, and a
/// pan keeps it under the pointer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub pixel: DVec2,
    /// The point under `pixel`, or `None` if its depth is unknown.
    pub surface: Option<SurfacePoint>,
}

impl Anchor {
    /// Returns the world position of the grabbed point, if it is known.
    #[inline]
    pub fn position(&self) -> Option<DVec3> {
        self.surface.map(|surface| surface.position)
    }
}

/// A point of the scene that a gesture has grabbed.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurfacePoint {
    /// The position in world space.
    pub position: DVec3,
    /// The point's depth divided by the target's depth, when the gesture started.
    pub depth_ratio: f64,
    /// Whether the application's picking function found this point on a surface. If this is
    /// `false`, the point is in empty space. Its depth was then taken from the last picked point.
    pub is_picked: bool,
}
