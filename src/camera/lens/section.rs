//! Converts between a lens and the rectangle that it shows.

use glam::DVec2;

use super::{FieldOfView, Lens, angle_of_view};
use crate::camera::viewport::Viewport;
use crate::camera::volume::{CrossSection, Projection};
use crate::compatibility::Uncompared;

/// The length of the longer side of the film, in millimetres. A film offset (a sideways shift of
/// the frustum) is measured relative to this length.
const FILM_GAUGE: f64 = 35.0;

impl Lens {
    /// Returns whether the width of the view follows the viewport's aspect ratio.
    pub(in crate::camera) fn adapts_to_viewport(&self) -> bool {
        self.section.is_none() || self.follows_viewport
    }

    /// Makes the lens show exactly the rectangle `section`, and removes any film offset and tile.
    /// `section` is measured one unit from the eye, before zoom.
    ///
    /// If `viewport` is given and has the same aspect ratio as `section`, the lens will adjust its
    /// width when the viewport is resized. If `section` is also centred, the lens needs no explicit
    /// bounds, and stores a field of view or a height instead.
    pub(in crate::camera) fn set_section(
        &mut self,
        section: CrossSection,
        viewport: Option<&Viewport>,
    ) {
        /// Two aspect ratios count as equal if they differ by less than this fraction. Such a
        /// difference is only a rounding error.
        const ASPECT_TOLERANCE: f64 = 1e-9;
        let aspect = section.size.x / section.size.y;
        self.section = Some(section);
        self.follows_viewport = viewport
            .is_some_and(|viewport| (aspect / viewport.aspect() - 1.0).abs() < ASPECT_TOLERANCE);
        self.film_offset = 0.0;
        self.tile = None;

        if self.projection == Projection::Perspective {
            let fov = match self.fov {
                FieldOfView::Vertical(_) => FieldOfView::Vertical(angle_of_view(section.size.y)),
                FieldOfView::Horizontal(_) => {
                    FieldOfView::Horizontal(angle_of_view(section.size.x))
                }
            };
            // The angle may not be a valid field of view, for example if the frustum is too narrow.
            // Only explicit bounds can describe such a frustum, so keep the bounds.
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

    /// Returns the rectangle of the plane at `depth` that `viewport` shows, in view space.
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
            let tile_center = (tile.offset + viewport.size() / 2.0) / full_size - 0.5;
            section.center += tile_center * section.size * DVec2::new(1.0, -1.0);
            section.size *= viewport.size() / full_size;
        }
        section.scaled(self.scale_at(depth))
    }

    /// Returns the rectangle of the whole image at one unit from the eye, before zoom.
    #[inline]
    fn unit_section(&self, aspect: f64) -> CrossSection {
        let (center, height) = match (self.section, self.projection, self.fov) {
            (Some(section), ..) if !self.follows_viewport => return section,
            (Some(section), ..) => (section.center, section.size.y),
            (_, Projection::Orthographic, _) => (DVec2::ZERO, self.height),
            (.., FieldOfView::Vertical(_)) => (DVec2::ZERO, 2.0 * self.tan_half_fov),
            // The aspect ratio is tan(horizontal fov / 2) / tan(vertical fov / 2). It is not the
            // ratio of the angles themselves.
            (.., FieldOfView::Horizontal(_)) => (DVec2::ZERO, 2.0 * self.tan_half_fov / aspect),
        };
        CrossSection { center, size: DVec2::new(height * aspect, height) }
    }

    /// Returns the size of the visible rectangle at `depth`, divided by its size at a depth of 1.
    pub(super) fn scale_at(&self, depth: f64) -> f64 {
        match self.projection {
            Projection::Orthographic => 1.0,
            Projection::Perspective => depth,
        }
    }

    pub(in crate::camera) fn set_field_of_view(&mut self, fov: FieldOfView) {
        let (FieldOfView::Vertical(angle) | FieldOfView::Horizontal(angle)) = fov;
        self.fov = fov;
        self.tan_half_fov = (angle / 2.0).tan();
    }

    /// Multiplies the visible width and height by `factor`, without changing the zoom.
    pub(crate) fn scale_size(&mut self, factor: f64) {
        self.section = self.section.map(|section| section.scaled(factor));
        match self.projection {
            Projection::Orthographic if self.section.is_some() => {}
            Projection::Orthographic => self.height *= factor,
            Projection::Perspective => {
                let angle = 2.0 * (self.tan_half_fov * factor).atan();
                self.set_field_of_view(match self.fov {
                    FieldOfView::Vertical(_) => FieldOfView::Vertical(angle),
                    FieldOfView::Horizontal(_) => FieldOfView::Horizontal(angle),
                });
            }
        }
    }
}
