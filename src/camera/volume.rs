//! The view volume, which is the region of space that a camera shows.

use glam::DVec2;

use super::{CameraError, MIN_LENGTH};

/// The kind of projection, which determines the shape of the view volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Projection {
    /// The view volume is a box. The size of an object on screen does not depend on its distance.
    Orthographic,
    /// The view volume is a frustum. Distant objects appear smaller.
    Perspective,
}

/// A rectangle in view space that is perpendicular to the line of sight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The smallest x coordinate.
    pub left: f64,
    /// The largest x coordinate.
    pub right: f64,
    /// The smallest y coordinate.
    pub bottom: f64,
    /// The largest y coordinate.
    pub top: f64,
}

impl Bounds {
    /// Creates the rectangle that has this centre, width and height.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let bounds = Bounds::from_center_size(DVec2::ZERO, dvec2(4.0, 2.0));
    /// assert_eq!(bounds, Bounds { left: -2.0, right: 2.0, bottom: -1.0, top: 1.0 });
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn from_center_size(center: DVec2, size: DVec2) -> Self {
        let min = center - size / 2.0;
        let max = center + size / 2.0;
        Self { left: min.x, right: max.x, bottom: min.y, top: max.y }
    }

    /// Returns the centre of the rectangle.
    pub fn center(&self) -> DVec2 {
        DVec2::new(self.left + self.right, self.bottom + self.top) / 2.0
    }

    /// Returns the width and the height.
    pub fn size(&self) -> DVec2 {
        DVec2::new(self.right - self.left, self.top - self.bottom)
    }
}

/// A cross-section of a view volume, which is the visible rectangle at one depth. It describes the
/// same rectangle as [`Bounds`], but stores a centre and a size instead of four edges.
///
/// In a very narrow off-centre view, opposite edges could round to the same number. The size is
/// stored directly so that such rounding cannot make it 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename = "Window")
)]
pub(crate) struct CrossSection {
    pub center: DVec2,
    pub size: DVec2,
}

impl CrossSection {
    pub fn scaled(self, factor: f64) -> Self {
        Self { center: self.center * factor, size: self.size * factor }
    }

    pub fn bounds(self) -> Bounds {
        Bounds::from_center_size(self.center, self.size)
    }
}

/// The region of space that a camera shows: a rectangle on the near plane, extended to the far
/// plane.
///
/// `near` and `far` are distances in front of the eye. In right-handed view space, the planes are
/// at z = -near and z = -far.
///
/// # Examples
///
/// ```
/// use orbitlens::camera::{Bounds, Convention, Projection, ViewVolume};
/// use orbitlens::glam::DVec3;
///
/// let bounds = Bounds { left: -1.0, right: 1.0, bottom: -1.0, top: 1.0 };
/// let volume = ViewVolume::new(Projection::Perspective, bounds, 1.0, f64::INFINITY)?;
/// let clip_from_view = volume.clip_from_view(Convention::WebGpu);
/// let corner = clip_from_view.project_point3(DVec3::new(1.0, 1.0, -1.0));
/// assert_eq!(corner, DVec3::new(1.0, 1.0, 0.0));
/// # Ok::<(), orbitlens::camera::CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewVolume {
    pub(super) projection: Projection,
    /// The rectangle on the near plane.
    pub(super) section: CrossSection,
    pub(super) near: f64,
    pub(super) far: f64,
    pub(super) reversed_z: bool,
}

impl ViewVolume {
    /// Creates a view volume from its `bounds` on the near plane and its near and far distances.
    ///
    /// An orthographic volume may have a negative `near`, and a perspective volume may have an
    /// infinite `far`. [`ViewVolume`] has an example.
    ///
    /// # Errors
    ///
    /// - [`CameraError::EmptyRange`] if the bounds have no width or no height.
    /// - [`CameraError::NearNotPositive`] if a perspective volume's `near` is not positive.
    /// - [`CameraError::InfiniteBox`] if an orthographic volume's `far` is infinite.
    /// - [`CameraError::FarNotBeyondNear`] if `far` is not greater than `near`.
    /// - [`CameraError::NotFinite`] if any other value is not finite.
    pub fn new(
        projection: Projection,
        bounds: Bounds,
        near: f64,
        far: f64,
    ) -> Result<Self, CameraError> {
        check_planes(projection, near, far)?;
        let edges = [bounds.left, bounds.right, bounds.bottom, bounds.top];
        CameraError::check_finite("each of the bounds", &edges)?;
        let center = bounds.center();
        let size = bounds.size();
        // The bounds of a perspective lens can be much smaller than `MIN_LENGTH`. Their size is the
        // near distance multiplied by the visible size at one unit from the eye. Each of these two
        // factors can be as small as `MIN_LENGTH`, so the limit is `MIN_LENGTH` squared.
        if size.min_element() < MIN_LENGTH * MIN_LENGTH {
            let name = "each pair of bounds (left to right, bottom to top)";
            return Err(CameraError::EmptyRange(name));
        }
        Ok(Self {
            projection,
            section: CrossSection { center, size },
            near,
            far,
            reversed_z: false,
        })
    }

    /// Returns the volume with reversed Z on or off. See
    /// [`Lens::with_reversed_z`](super::Lens::with_reversed_z).
    #[must_use = "this returns a changed copy"]
    pub fn with_reversed_z(self, reversed_z: bool) -> Self {
        Self { reversed_z, ..self }
    }

    /// Returns whether the volume is orthographic or perspective.
    pub fn projection(&self) -> Projection {
        self.projection
    }

    /// Returns the visible rectangle on the near plane.
    pub fn bounds(&self) -> Bounds {
        self.section.bounds()
    }

    /// Returns the visible rectangle on the plane at `depth`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let at_target = camera.volume().bounds_at(10.0);
    /// assert!((at_target.size().y - camera.visible_height()).abs() < 1e-9);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn bounds_at(&self, depth: f64) -> Bounds {
        self.section_at(depth).bounds()
    }

    /// Returns the distance from the eye to the near plane.
    pub fn near(&self) -> f64 {
        self.near
    }

    /// Returns the distance from the eye to the far plane, which may be infinite.
    pub fn far(&self) -> f64 {
        self.far
    }

    /// Returns whether reversed Z is on, which means that the near plane has an NDC depth of 1.
    pub fn reversed_z(&self) -> bool {
        self.reversed_z
    }

    pub(crate) fn section_at(&self, depth: f64) -> CrossSection {
        match self.projection {
            Projection::Orthographic => self.section,
            Projection::Perspective => self.section.scaled(depth / self.near),
        }
    }
}

pub(super) fn check_planes(projection: Projection, near: f64, far: f64) -> Result<(), CameraError> {
    CameraError::check_finite("near", &[near])?;
    if far != f64::INFINITY {
        CameraError::check_finite("far", &[far])?;
    }
    // The near and far distances must differ by more than a rounding error. An `f64` has 16 digits,
    // so require a difference within the first 14 digits.
    let min_gap = MIN_LENGTH.max(near.abs() * 1e-14);
    match projection {
        Projection::Perspective if near < MIN_LENGTH => Err(CameraError::NearNotPositive(near)),
        Projection::Orthographic if far.is_infinite() => Err(CameraError::InfiniteBox),
        _ if far - near < min_gap => Err(CameraError::FarNotBeyondNear),
        _ => Ok(()),
    }
}
