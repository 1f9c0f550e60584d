//! Converts between the settings of a lens and its *section*. A section is the rectangle that is
//! visible on a plane in front of the eye.

use glam::DVec2;

use super::{FieldOfView, Lens, angle_of_view};
use crate::camera::viewport::Viewport;
use crate::camera::volume::{CrossSection, Projection};
use crate::compatibility::Uncompared;

/// The length of the longer side of the simulated camera film, in millimetres.
///
/// A film offset shifts the frustum sideways, and is also given in millimetres. The offset divided
/// by the film's width gives the shift at one unit in front of the eye.
const FILM_GAUGE: f64 = 35.0;

impl Lens {
    /// Returns whether the visible rectangle changes its aspect ratio to match the viewport.
    pub(in crate::camera) fn adapts_to_viewport(&self) -> bool {
        self.section.is_none() || self.follows_viewport
    }

    /// Makes the lens show exactly the rectangle `section`. The rectangle is measured one unit in
    /// front of the eye, before the zoom is applied. Removes the film offset and the
    /// [`Tile`](super::Tile) of the lens.
    ///
    /// If `viewport` is given and has the same aspect ratio as `section`, the lens will adapt to
    /// the viewport when the viewport is resized. If, in addition, `section` is centred on the view
    /// direction, the lens does not need to store the rectangle. The lens then stores only a field
    /// of view (perspective) or a height (orthographic).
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
            // `fov` can be invalid, for example if the frustum is too narrow. In that case, only
            // the rectangle in `self.section` can describe the frustum. Return early to keep it.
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

    /// Returns the rectangle that is visible in `viewport` at the distance `depth` in front of the
    /// eye. The rectangle is in view space.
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

    /// Returns the rectangle that is visible one unit in front of the eye. The zoom, the film
    /// offset and the tile are not applied.
    #[inline]
    fn unit_section(&self, aspect: f64) -> CrossSection {
        let (center, height) = match (self.section, self.projection, self.fov) {
            (Some(section), ..) if !self.follows_viewport => return section,
            (Some(section), ..) => (section.center, section.size.y),
            (_, Projection::Orthographic, _) => (DVec2::ZERO, self.height),
            (.., FieldOfView::Vertical(_)) => (DVec2::ZERO, 2.0 * self.tan_half_fov),
            // Here, `2.0 * self.tan_half_fov` is the width. Divide the width by the aspect ratio to
            // get the height. Dividing the angle would be wrong, because the aspect ratio is
            // tan(horizontal fov / 2) / tan(vertical fov / 2), not the ratio of the two angles.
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
