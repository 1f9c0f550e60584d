//! The viewport transform: normalised device coordinates (NDC) to pixels, and back.

use glam::{DVec2, DVec3};

use super::{CameraError, Convention};

/// The rectangle of the window that a camera draws into, and the depth range that it writes.
///
/// Pixels count from the window's top left, y down. (0, 0) is a corner, not a pixel's centre.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::ViewportKeys", into = "super::stored::ViewportKeys")
)]
pub struct Viewport {
    origin: DVec2,
    size: DVec2,
    pub(super) depth: (f64, f64),
}

impl Default for Viewport {
    /// 1280 × 720: a stand-in until the window's size is known.
    fn default() -> Self {
        Self { origin: DVec2::ZERO, size: DVec2::new(1280.0, 720.0), depth: (0.0, 1.0) }
    }
}

impl Viewport {
    /// A viewport at the window's top left, with depth range 0..1.
    pub fn new(width: f64, height: f64) -> Result<Self, CameraError> {
        CameraError::check_positive("the viewport's width", width)?;
        CameraError::check_positive("the viewport's height", height)?;
        Ok(Self { size: DVec2::new(width, height), ..Self::default() })
    }

    /// Moves the top left corner, for a viewport that is part of the window.
    pub fn with_origin(self, origin: DVec2) -> Result<Self, CameraError> {
        CameraError::check_finite("the viewport's origin", &origin.to_array())?;
        Ok(Self { origin, ..self })
    }

    /// Sets the depths that the low and the high end of NDC depth are stored as.
    pub fn with_depth_range(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the depth range", &[min, max])?;
        if min >= max {
            return Err(CameraError::EmptyRange("the depth range"));
        }
        self.depth = (min, max);
        Ok(self)
    }

    /// The top left corner.
    pub fn origin(&self) -> DVec2 {
        self.origin
    }

    /// Width and height.
    pub fn size(&self) -> DVec2 {
        self.size
    }

    /// Width over height.
    pub fn aspect(&self) -> f64 {
        self.size.x / self.size.y
    }

    pub(crate) fn center(&self) -> DVec2 {
        self.origin + self.size / 2.0
    }

    /// Returns the rectangle that both viewports cover, or `None` if they do not overlap.
    pub(super) fn intersection(&self, other: &Self) -> Option<Self> {
        let origin = self.origin.max(other.origin);
        let size = (self.origin + self.size).min(other.origin + other.size) - origin;
        Self::new(size.x, size.y).and_then(|viewport| viewport.with_origin(origin)).ok()
    }

    /// Interpolates the rectangle. The depth range is that of `end`.
    pub(super) fn lerp(start: &Self, end: &Self, t: f64) -> Self {
        Self {
            origin: start.origin + (end.origin - start.origin) * t,
            size: start.size + (end.size - start.size) * t,
            depth: end.depth,
        }
    }

    /// Whether a position is inside. The right and bottom edges belong to the neighbours.
    pub fn contains(&self, pixel: DVec2) -> bool {
        pixel.cmpge(self.origin).all() && pixel.cmplt(self.origin + self.size).all()
    }

    /// NDC to a pixel position in x and y, and the stored depth in z.
    pub fn screen_from_ndc(&self, ndc: DVec3, convention: Convention) -> DVec3 {
        remap(ndc, ndc_corners(convention), self.corners())
    }

    /// The inverse of [`Self::screen_from_ndc`].
    pub fn ndc_from_screen(&self, screen: DVec3, convention: Convention) -> DVec3 {
        remap(screen, self.corners(), ndc_corners(convention))
    }

    /// Top left at the low depth, and bottom right at the high depth.
    fn corners(&self) -> [DVec3; 2] {
        let end = self.origin + self.size;
        [self.origin.extend(self.depth.0), end.extend(self.depth.1)]
    }
}

/// The same two corners in NDC.
fn ndc_corners(convention: Convention) -> [DVec3; 2] {
    let (low, high) = convention.depth_ends(false);
    let top = convention.top();
    [DVec3::new(-1.0, top, low), DVec3::new(1.0, -top, high)]
}

/// Maps one range linearly onto another, on each axis.
fn remap(value: DVec3, from: [DVec3; 2], to: [DVec3; 2]) -> DVec3 {
    let fraction = (value - from[0]) / (from[1] - from[0]);
    to[0] + fraction * (to[1] - to[0])
}
