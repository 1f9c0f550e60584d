//! The lens: a description of the view volume that holds for any viewport.

use std::f64::consts::{FRAC_PI_4, PI};

use glam::DVec2;

use super::volume::{CrossSection, check_planes};
use super::{Bounds, CameraError, Projection, ViewVolume, Viewport};
use crate::compatibility::Uncompared;

/// The longer side of the film that a film offset is measured on, in millimetres.
const FILM_GAUGE: f64 = 35.0;
/// A field of view stays this many radians from 0 and π, where its tangent is 0 or infinite.
const FOV_MARGIN: f64 = 1e-9;

/// The full angle that a perspective takes in, in radians. The other angle follows the aspect.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum FieldOfView {
    /// From the bottom edge to the top.
    Vertical(f64),
    /// From the left edge to the right.
    Horizontal(f64),
}

impl FieldOfView {
    /// The section is one unit from the eye.
    pub(super) fn of_section(section: CrossSection) -> Self {
        Self::Vertical(2.0 * (section.size.y / 2.0).atan())
    }
}

/// Makes a viewport one part of a larger picture, as on a wall of screens. In pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tile {
    /// The size of the whole picture.
    pub full_size: DVec2,
    /// Where this viewport's top left corner lies in it.
    pub offset: DVec2,
}

/// How a camera projects.
///
/// A lens keeps what both projections need, so that
/// [`Camera::with_projection`](super::Camera::with_projection) can go there and back.
///
/// ```
/// use orbitlens::camera::{CameraError, FieldOfView, Lens};
///
/// let fov = FieldOfView::Vertical(45_f64.to_radians());
/// let lens = Lens::perspective(fov, 0.1, f64::INFINITY)?.with_reversed_z(true);
/// assert_eq!(lens.near(), 0.1);
/// assert_eq!(Lens::perspective(fov, 0.0, 10.0), Err(CameraError::NearNotPositive(0.0)));
/// # Ok::<(), CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::LensKeys", into = "super::stored::LensKeys")
)]
pub struct Lens {
    pub(crate) projection: Projection,
    pub(crate) fov: FieldOfView,
    /// tan(fov / 2), kept because every frame needs it.
    pub(crate) half_slope: f64,
    pub(crate) height: f64,
    /// The bounds, which replace `fov` or `height`, and the aspect. In perspective they lie one unit
    /// from the eye, so that the picture stays when the near plane moves.
    pub(crate) section: Option<CrossSection>,
    /// Whether the section's width gives way to the viewport's aspect.
    pub(crate) follows_viewport: bool,
    pub(crate) zoom: f64,
    /// The zoom of the projection that is not in use.
    pub(crate) other_zoom: f64,
    pub(crate) film_offset: f64,
    pub(crate) tile: Option<Tile>,
    pub(crate) near: f64,
    pub(crate) far: f64,
    /// Whether near and far were only a guess, and so make way for the target.
    pub(crate) has_automatic_planes: Uncompared<bool>,
    pub(crate) reversed_z: bool,
}

impl Lens {
    /// A frustum about the line of sight. `far` may be infinite.
    pub fn perspective(fov: FieldOfView, near: f64, far: f64) -> Result<Self, CameraError> {
        check_planes(Projection::Perspective, near, far)?;
        Self::plain(Projection::Perspective, near, far).with_field_of_view(fov)
    }

    /// A box about the line of sight, `height` world units tall. `near` may be negative.
    pub fn orthographic(height: f64, near: f64, far: f64) -> Result<Self, CameraError> {
        check_planes(Projection::Orthographic, near, far)?;
        CameraError::check_positive("height", height)?;
        Ok(Self { height, ..Self::plain(Projection::Orthographic, near, far) })
    }

    /// Exactly this volume, which may be off-centre, whatever the viewport's shape: see
    /// [`Self::with_viewport_aspect`].
    pub fn from_volume(volume: ViewVolume) -> Self {
        let section = volume.section_at(1.0);
        let lens = Self {
            section: Some(section),
            reversed_z: volume.reversed_z,
            ..Self::plain(volume.projection, volume.near, volume.far)
        };
        match volume.projection {
            Projection::Orthographic => lens,
            Projection::Perspective => {
                lens.with_field_of_view(FieldOfView::of_section(section)).unwrap_or(lens)
            }
        }
    }

    pub(super) fn plain(projection: Projection, near: f64, far: f64) -> Self {
        Self {
            projection,
            fov: FieldOfView::Vertical(FRAC_PI_4),
            half_slope: (FRAC_PI_4 / 2.0).tan(),
            height: 1.0,
            section: None,
            follows_viewport: false,
            zoom: 1.0,
            other_zoom: 1.0,
            film_offset: 0.0,
            tile: None,
            near,
            far,
            has_automatic_planes: Uncompared(false),
            reversed_z: false,
        }
    }

    /// Sets the field of view. An orthographic lens keeps it for a switch to perspective, and
    /// starts with 45°. A perspective lens with bounds ignores it.
    pub fn with_field_of_view(mut self, fov: FieldOfView) -> Result<Self, CameraError> {
        let (FieldOfView::Vertical(angle) | FieldOfView::Horizontal(angle)) = fov;
        if !(FOV_MARGIN..PI - FOV_MARGIN).contains(&angle) {
            return Err(CameraError::FieldOfView(angle));
        }
        self.set_field_of_view(fov);
        Ok(self)
    }

    /// Makes a lens with bounds, such as one from a matrix or from K, follow the viewport's shape as
    /// other lenses do. Its height and its centre stay, and its pixels become square.
    #[must_use = "this returns a changed copy"]
    pub fn with_viewport_aspect(self) -> Self {
        Self { follows_viewport: self.section.is_some(), ..self }
    }

    /// Divides the view's width and height by `zoom`, about its centre.
    pub fn with_zoom(self, zoom: f64) -> Result<Self, CameraError> {
        CameraError::check_positive("zoom", zoom)?;
        Ok(Self { zoom, ..self })
    }

    /// Shifts a perspective sideways, as a shift lens does, by millimetres on 35 mm film.
    pub fn with_film_offset(mut self, millimetres: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the film offset", &[millimetres])?;
        self.film_offset = millimetres;
        Ok(self)
    }

    /// Makes the lens describe a larger picture, of which the viewport shows one part.
    pub fn with_tile(self, tile: Option<Tile>) -> Result<Self, CameraError> {
        if let Some(tile) = tile {
            CameraError::check_positive("the tile's full width", tile.full_size.x)?;
            CameraError::check_positive("the tile's full height", tile.full_size.y)?;
            CameraError::check_finite("the tile's offset", &tile.offset.to_array())?;
        }
        Ok(Self { tile, ..self })
    }

    /// Puts the near plane at depth 1. Clear the depth buffer to 0 and compare with `Greater`.
    #[must_use = "this returns a changed copy"]
    pub fn with_reversed_z(self, reversed_z: bool) -> Self {
        Self { reversed_z, ..self }
    }

    /// The projection in use.
    pub fn projection(&self) -> Projection {
        self.projection
    }

    /// The field of view before zoom: as it was given, or that of a frustum's bounds if they were
    /// centred.
    pub fn field_of_view(&self) -> FieldOfView {
        self.fov
    }

    /// The height of an orthographic lens without bounds, before zoom.
    pub fn height(&self) -> Option<f64> {
        let in_use = self.projection == Projection::Orthographic && self.section.is_none();
        in_use.then_some(self.height)
    }

    /// The bounds that the lens was given, if any, on a plane at `depth` and before zoom.
    pub fn bounds_at(&self, depth: f64) -> Option<Bounds> {
        Some(self.section?.scaled(self.growth_at(depth)).bounds())
    }

    /// The zoom of the projection in use.
    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    /// The film offset in millimetres.
    pub fn film_offset(&self) -> f64 {
        self.film_offset
    }

    /// The part of a larger picture that the viewport shows.
    pub fn tile(&self) -> Option<Tile> {
        self.tile
    }

    /// `near` as it was given. [`Camera::volume`](super::Camera::volume) has the one in force.
    pub fn near(&self) -> f64 {
        self.near
    }

    /// `far` as it was given.
    pub fn far(&self) -> f64 {
        self.far
    }

    /// Whether the near plane has depth 1.
    pub fn reversed_z(&self) -> bool {
        self.reversed_z
    }

    /// Returns whether the width of the view follows the viewport's aspect ratio.
    pub(super) fn adapts_to_viewport(&self) -> bool {
        self.section.is_none() || self.follows_viewport
    }

    /// Makes the lens show exactly `section` before zoom, one unit from the eye. This removes any
    /// film offset and tile.
    ///
    /// If `viewport` is given and has the same shape as the section, the lens keeps adapting to the
    /// viewport. If the section is also centred, the lens gets no bounds at all.
    pub(super) fn set_section(&mut self, section: CrossSection, viewport: Option<&Viewport>) {
        /// Aspect ratios that differ by less than this fraction differ only by rounding.
        const ASPECT_TOLERANCE: f64 = 1e-9;
        let aspect = section.size.x / section.size.y;
        self.section = Some(section);
        self.follows_viewport = viewport
            .is_some_and(|viewport| (aspect / viewport.aspect() - 1.0).abs() < ASPECT_TOLERANCE);
        self.film_offset = 0.0;
        self.tile = None;

        if self.projection == Projection::Perspective {
            let angle = |size: f64| 2.0 * (size / 2.0).atan();
            let fov = match self.fov {
                FieldOfView::Vertical(_) => FieldOfView::Vertical(angle(section.size.y)),
                FieldOfView::Horizontal(_) => FieldOfView::Horizontal(angle(section.size.x)),
            };
            // Only bounds can describe a frustum that is too narrow for a field of view.
            let Ok(lens) = self.with_field_of_view(fov) else { return };
            *self = lens;
        }
        if self.follows_viewport && section.center == DVec2::ZERO {
            self.section = None;
            self.follows_viewport = false;
            if self.projection == Projection::Orthographic {
                self.height = section.size.y;
            }
        }
    }

    pub(crate) fn with_fixed_planes(self) -> Self {
        Self { has_automatic_planes: Uncompared(false), ..self }
    }

    /// What the viewport shows of the plane at `depth`.
    #[inline]
    pub(crate) fn section_at(&self, depth: f64, viewport: &Viewport) -> CrossSection {
        let full_size = self.tile.map_or(viewport.size(), |tile| tile.full_size);
        let mut section = self.unit_section(full_size.x / full_size.y);
        if self.film_offset != 0.0 && self.projection == Projection::Perspective {
            let aspect = section.size.x / section.size.y;
            section.center.x += self.film_offset / (FILM_GAUGE * aspect.min(1.0));
        }
        section.size /= self.zoom;
        if let Some(tile) = self.tile {
            let middle = (tile.offset + viewport.size() / 2.0) / full_size - 0.5;
            section.center += middle * section.size * DVec2::new(1.0, -1.0);
            section.size *= viewport.size() / full_size;
        }
        section.scaled(self.growth_at(depth))
    }

    /// The whole picture, one unit from the eye, before zoom.
    #[inline]
    fn unit_section(&self, aspect: f64) -> CrossSection {
        let (center, height) = match (self.section, self.projection, self.fov) {
            (Some(section), ..) if !self.follows_viewport => return section,
            (Some(section), ..) => (section.center, section.size.y),
            (_, Projection::Orthographic, _) => (DVec2::ZERO, self.height),
            (.., FieldOfView::Vertical(_)) => (DVec2::ZERO, 2.0 * self.half_slope),
            // The tangents are in the ratio of the aspect. The angles are not.
            (.., FieldOfView::Horizontal(_)) => (DVec2::ZERO, 2.0 * self.half_slope / aspect),
        };
        CrossSection { center, size: DVec2::new(height * aspect, height) }
    }

    /// How much larger the cross-section is at `depth` than one unit from the eye.
    fn growth_at(&self, depth: f64) -> f64 {
        match self.projection {
            Projection::Orthographic => 1.0,
            Projection::Perspective => depth,
        }
    }

    pub(super) fn set_field_of_view(&mut self, fov: FieldOfView) {
        let (FieldOfView::Vertical(angle) | FieldOfView::Horizontal(angle)) = fov;
        (self.fov, self.half_slope) = (fov, (angle / 2.0).tan());
    }

    /// Scales the picture's size before zoom.
    pub(crate) fn scale_size(&mut self, factor: f64) {
        self.section = self.section.map(|section| section.scaled(factor));
        match self.projection {
            Projection::Orthographic if self.section.is_some() => {}
            Projection::Orthographic => self.height *= factor,
            Projection::Perspective => {
                let angle = 2.0 * (self.half_slope * factor).atan();
                self.set_field_of_view(match self.fov {
                    FieldOfView::Vertical(_) => FieldOfView::Vertical(angle),
                    FieldOfView::Horizontal(_) => FieldOfView::Horizontal(angle),
                });
            }
        }
    }
}
