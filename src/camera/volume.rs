//! The box or frustum that the camera sees.

use glam::DVec2;

use super::{CameraError, MIN_LENGTH};

/// The shape of a view volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Projection {
    /// A box. Size does not depend on distance.
    Orthographic,
    /// A frustum. Size falls with distance.
    Perspective,
}

/// A rectangle across the line of sight, in view space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lowest x.
    pub left: f64,
    /// The highest x.
    pub right: f64,
    /// The lowest y.
    pub bottom: f64,
    /// The highest y.
    pub top: f64,
}

impl Bounds {
    /// The rectangle of this size about this centre.
    pub fn from_center_size(center: DVec2, size: DVec2) -> Self {
        let (min, max) = (center - size / 2.0, center + size / 2.0);
        Self { left: min.x, right: max.x, bottom: min.y, top: max.y }
    }

    /// The middle.
    pub fn center(&self) -> DVec2 {
        DVec2::new(self.left + self.right, self.bottom + self.top) / 2.0
    }

    /// Width and height.
    pub fn size(&self) -> DVec2 {
        DVec2::new(self.right - self.left, self.top - self.bottom)
    }
}

/// A view volume's cross-section: [`Bounds`] kept as centre and size. Four edges would cancel to
/// nothing when the view is zoomed far in and off-centre; a size stays above zero.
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
        let (center, size) = (self.center * factor, self.size * factor);
        Self { center, size }
    }

    pub fn bounds(self) -> Bounds {
        Bounds::from_center_size(self.center, self.size)
    }
}

/// What a camera sees: a rectangle on the near plane, carried on to the far plane.
///
/// `near` and `far` are distances in front of the eye, so the planes lie at z = -near and
/// z = -far in right-handed view space.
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
    /// On the near plane.
    pub(super) section: CrossSection,
    pub(super) near: f64,
    pub(super) far: f64,
    pub(super) reversed_z: bool,
}

impl ViewVolume {
    /// A volume from its six bounds. A box may have a negative `near`; a frustum may have an
    /// infinite `far`.
    pub fn new(
        projection: Projection,
        bounds: Bounds,
        near: f64,
        far: f64,
    ) -> Result<Self, CameraError> {
        check_planes(projection, near, far)?;
        let edges = [bounds.left, bounds.right, bounds.bottom, bounds.top];
        CameraError::check_finite("each of the bounds", &edges)?;
        let (center, size) = (bounds.center(), bounds.size());
        // The narrowest lens with the closest near plane has bounds as small as this.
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

    /// Puts the near plane at depth 1 and the far plane at the low end.
    #[must_use = "this returns a changed copy"]
    pub fn with_reversed_z(self, reversed_z: bool) -> Self {
        Self { reversed_z, ..self }
    }

    /// Box or frustum.
    pub fn projection(&self) -> Projection {
        self.projection
    }

    /// The rectangle on the near plane.
    pub fn bounds(&self) -> Bounds {
        self.section.bounds()
    }

    /// The volume's cross-section at a distance in front of the eye.
    pub fn bounds_at(&self, depth: f64) -> Bounds {
        self.section_at(depth).bounds()
    }

    /// The distance to the near plane.
    pub fn near(&self) -> f64 {
        self.near
    }

    /// The distance to the far plane, which may be infinite.
    pub fn far(&self) -> f64 {
        self.far
    }

    /// Whether the near plane has depth 1.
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
    // The planes must differ within the first 14 of `f64`'s 16 digits.
    let least_gap = MIN_LENGTH.max(near.abs() * 1e-14);
    match projection {
        Projection::Perspective if near < MIN_LENGTH => Err(CameraError::NearNotPositive(near)),
        Projection::Orthographic if far.is_infinite() => Err(CameraError::InfiniteBox),
        _ if far - near < least_gap => Err(CameraError::FarNotBeyondNear),
        _ => Ok(()),
    }
}
