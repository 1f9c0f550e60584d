//! The viewport transform, which converts between NDC and pixels.

use glam::{DVec2, DVec3};

use super::{CameraError, Convention};

/// The rectangle of the window that a camera draws into, and the range of depths that it writes.
///
/// Pixel positions start at the window's top left corner, and y points down. The position (0, 0) is
/// the corner of the first pixel, and not its centre.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::StoredViewport", into = "super::stored::StoredViewport")
)]
pub struct Viewport {
    origin: DVec2,
    size: DVec2,
    pub(super) depth: (f64, f64),
}

impl Default for Viewport {
    /// Returns a viewport of 1280 × 720 pixels, for use until the window's real size is known.
    fn default() -> Self {
        Self { origin: DVec2::ZERO, size: DVec2::new(1280.0, 720.0), depth: (0.0, 1.0) }
    }
}

impl Viewport {
    /// Creates a viewport at the window's top left corner, with depths from 0 to 1.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotPositive`] or [`CameraError::NotFinite`] if `width` or `height` is
    /// not a positive finite number.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let viewport = Viewport::new(800.0, 400.0)?;
    /// assert_eq!(viewport.aspect(), 2.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn new(width: f64, height: f64) -> Result<Self, CameraError> {
        CameraError::check_positive("the viewport's width", width)?;
        CameraError::check_positive("the viewport's height", height)?;
        Ok(Self { size: DVec2::new(width, height), ..Self::default() })
    }

    /// Returns the viewport with its top left corner at `origin`.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotFinite`] if `origin` is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let right_half = Viewport::new(400.0, 600.0)?.with_origin(dvec2(400.0, 0.0))?;
    /// assert!(right_half.contains(dvec2(700.0, 10.0)));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn with_origin(self, origin: DVec2) -> Result<Self, CameraError> {
        CameraError::check_finite("the viewport's origin", &origin.to_array())?;
        Ok(Self { origin, ..self })
    }

    /// Returns a viewport that maps the NDC depth range to depth buffer values from `min` to `max`.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::EmptyRange`] if `min` is not less than `max`, and
    /// [`CameraError::NotFinite`] if either is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let viewport = Viewport::new(800.0, 600.0)?.with_depth_range(0.0, 0.5)?;
    /// assert_eq!(viewport.screen_from_ndc(DVec3::Z, Convention::WebGpu).z, 0.5);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn with_depth_range(mut self, min: f64, max: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the depth range", &[min, max])?;
        if min >= max {
            return Err(CameraError::EmptyRange("the depth range"));
        }
        self.depth = (min, max);
        Ok(self)
    }

    /// Returns the position of the top left corner.
    pub fn origin(&self) -> DVec2 {
        self.origin
    }

    /// Returns the width and the height.
    pub fn size(&self) -> DVec2 {
        self.size
    }

    /// Returns the width divided by the height.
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

    /// Interpolates the rectangle. The depth range is taken from `end`.
    pub(super) fn lerp(start: &Self, end: &Self, t: f64) -> Self {
        Self {
            origin: start.origin + (end.origin - start.origin) * t,
            size: start.size + (end.size - start.size) * t,
            depth: end.depth,
        }
    }

    /// Returns whether `pixel` is inside the viewport. The right and bottom edges are excluded, so
    /// adjacent viewports do not overlap.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let viewport = Viewport::new(800.0, 600.0)?;
    /// assert!(viewport.contains(DVec2::ZERO));
    /// assert!(!viewport.contains(dvec2(800.0, 0.0)));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn contains(&self, pixel: DVec2) -> bool {
        pixel.cmpge(self.origin).all() && pixel.cmplt(self.origin + self.size).all()
    }

    /// Converts NDC to a pixel position in x and y, and a depth buffer value in z.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let screen = Viewport::new(800.0, 600.0)?.screen_from_ndc(DVec3::ZERO, Convention::OpenGl);
    /// assert_eq!(screen, dvec3(400.0, 300.0, 0.5));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn screen_from_ndc(&self, ndc: DVec3, convention: Convention) -> DVec3 {
        remap(ndc, ndc_corners(convention), self.corners())
    }

    /// Converts a pixel position and a depth buffer value to NDC. This is the inverse of
    /// [`Self::screen_from_ndc`].
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let ndc = Viewport::new(800.0, 600.0)?.ndc_from_screen(DVec3::ZERO, Convention::WebGpu);
    /// assert_eq!(ndc, dvec3(-1.0, 1.0, 0.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn ndc_from_screen(&self, screen: DVec3, convention: Convention) -> DVec3 {
        remap(screen, self.corners(), ndc_corners(convention))
    }

    /// Returns the top left corner at the minimum depth, and the bottom right corner at the maximum
    /// depth.
    fn corners(&self) -> [DVec3; 2] {
        let end = self.origin + self.size;
        [self.origin.extend(self.depth.0), end.extend(self.depth.1)]
    }
}

/// Returns the NDC of the two corners that [`Viewport::corners`] returns.
fn ndc_corners(convention: Convention) -> [DVec3; 2] {
    let (low, high) = convention.depth_ends(false);
    let top = convention.top_y();
    [DVec3::new(-1.0, top, low), DVec3::new(1.0, -top, high)]
}

/// Maps `value` linearly from the range `from` to the range `to`, separately for each axis.
fn remap(value: DVec3, from: [DVec3; 2], to: [DVec3; 2]) -> DVec3 {
    let fraction = (value - from[0]) / (from[1] - from[0]);
    to[0] + fraction * (to[1] - to[0])
}
