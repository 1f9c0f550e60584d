//! The lens, which describes a view volume independently of the viewport's size.

mod section;

use std::f64::consts::{FRAC_PI_4, PI};

use glam::DVec2;

use super::volume::{CrossSection, check_planes};
use super::{Bounds, CameraError, Projection, ViewVolume};
use crate::compatibility::Uncompared;

/// A field of view must be at least this many radians away from 0 and from π. The projection uses
/// tan(fov / 2), which is 0 at an angle of 0, and infinite at an angle of π.
const FOV_MARGIN: f64 = 1e-9;

/// The full angle of view of a perspective lens, in radians. The angle in the other direction
/// follows from the viewport's aspect ratio.
#[doc(alias = "fov", alias = "fovy")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum FieldOfView {
    /// The angle between the bottom edge and the top edge.
    Vertical(f64),
    /// The angle between the left edge and the right edge.
    Horizontal(f64),
}

impl FieldOfView {
    /// Returns the vertical field of view for `section`, which is the visible rectangle at a
    /// distance of one unit from the eye.
    pub(super) fn of_section(section: CrossSection) -> Self {
        Self::Vertical(angle_of_view(section.size.y))
    }
}

/// Returns the angle of view, in radians, that a line of length `size` covers. The line is one unit
/// from the eye, and is centred on the line of sight.
fn angle_of_view(size: f64) -> f64 {
    2.0 * (size / 2.0).atan()
}

/// The position of a viewport within a larger image, such as one screen of a video wall. All values
/// are in pixels.
#[doc(alias = "setViewOffset")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tile {
    /// The size of the whole image.
    pub full_size: DVec2,
    /// The position of the viewport's top left corner in the whole image.
    pub offset: DVec2,
}

/// The projection of a camera, with its field of view or its height, and its clip planes.
///
/// A lens stores the parameters of both projections, so that
/// [`Camera::with_projection`](super::Camera::with_projection) can switch to the other projection
/// and back again.
///
/// # Examples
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
    serde(try_from = "super::stored::StoredLens", into = "super::stored::StoredLens")
)]
pub struct Lens {
    pub(crate) projection: Projection,
    pub(crate) fov: FieldOfView,
    /// The value of tan(fov / 2). It is cached because every frame needs it.
    pub(crate) tan_half_fov: f64,
    /// The height of the orthographic view volume, before zoom.
    pub(crate) height: f64,
    /// Explicit bounds of the visible rectangle. If they are set, they replace `fov` or `height`.
    ///
    /// For a perspective lens, the bounds are measured one unit from the eye instead of on the near
    /// plane. Moving the near plane therefore does not change the image.
    pub(crate) section: Option<CrossSection>,
    /// This applies only if `section` gives the left, right, top and bottom edges of the view. If
    /// it is true, the width between the left and right edges is adjusted to match the viewport's
    /// aspect ratio.
    pub(crate) follows_viewport: bool,
    pub(crate) zoom: f64,
    /// The zoom of the other projection (perspective or orthographic), which is not in use. It is
    /// restored when the lens switches to that projection.
    pub(crate) other_zoom: f64,
    pub(crate) film_offset: f64,
    pub(crate) tile: Option<Tile>,
    pub(crate) near: f64,
    pub(crate) far: f64,
    /// Whether `near` and `far` are only defaults. If so, the camera moves its clip planes
    /// automatically, so that the target is never clipped.
    pub(crate) has_automatic_planes: Uncompared<bool>,
    pub(crate) reversed_z: bool,
}

impl Lens {
    /// Creates a symmetric perspective lens. `near` and `far` are distances from the eye, and `far`
    /// may be infinite.
    ///
    /// # Errors
    ///
    /// - [`CameraError::FieldOfView`] if the angle is not strictly between 0 and π.
    /// - [`CameraError::NearNotPositive`] if `near` is not positive.
    /// - [`CameraError::FarNotBeyondNear`] if `far` is not greater than `near`.
    /// - [`CameraError::NotFinite`] if `near` is not finite, or if `far` is NaN or beyond ±10¹⁸.
    ///   The only exception is that `far` may be `f64::INFINITY`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let lens = Lens::perspective(FieldOfView::Vertical(60_f64.to_radians()), 0.1, 100.0)?;
    /// assert_eq!(lens.projection(), Projection::Perspective);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn perspective(fov: FieldOfView, near: f64, far: f64) -> Result<Self, CameraError> {
        check_planes(Projection::Perspective, near, far)?;
        Self::with_defaults(Projection::Perspective, near, far).with_field_of_view(fov)
    }

    /// Creates a symmetric orthographic lens that shows `height` world units vertically.
    ///
    /// `near` and `far` are distances from the eye. `near` may be negative.
    ///
    /// # Errors
    ///
    /// - [`CameraError::NotPositive`] if `height` is not positive.
    /// - [`CameraError::InfiniteBox`] if `far` is infinite.
    /// - [`CameraError::FarNotBeyondNear`] if `far` is not greater than `near`.
    /// - [`CameraError::NotFinite`] if any other value is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let lens = Lens::orthographic(20.0, -100.0, 100.0)?;
    /// assert_eq!(lens.height(), Some(20.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn orthographic(height: f64, near: f64, far: f64) -> Result<Self, CameraError> {
        check_planes(Projection::Orthographic, near, far)?;
        CameraError::check_positive("height", height)?;
        Ok(Self { height, ..Self::with_defaults(Projection::Orthographic, near, far) })
    }

    /// Creates a lens that has exactly the bounds of `volume`, which may be off-centre.
    ///
    /// The image stretches if the viewport has another aspect ratio. [`Self::with_viewport_aspect`]
    /// prevents that.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let bounds = Bounds { left: 0.0, right: 800.0, bottom: 0.0, top: 600.0 };
    /// let lens = Lens::from_volume(ViewVolume::new(Projection::Orthographic, bounds, -1.0, 1.0)?);
    /// assert_eq!(lens.bounds_at(0.0), Some(bounds));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "off_axis", alias = "glFrustum", alias = "glOrtho")]
    pub fn from_volume(volume: ViewVolume) -> Self {
        let section = volume.section_at(1.0);
        let lens = Self {
            section: Some(section),
            reversed_z: volume.reversed_z,
            ..Self::with_defaults(volume.projection, volume.near, volume.far)
        };
        match volume.projection {
            Projection::Orthographic => lens,
            Projection::Perspective => {
                lens.with_field_of_view(FieldOfView::of_section(section)).unwrap_or(lens)
            }
        }
    }

    /// Creates a lens with default values, without checking the planes.
    pub(super) fn with_defaults(projection: Projection, near: f64, far: f64) -> Self {
        Self {
            projection,
            fov: FieldOfView::Vertical(FRAC_PI_4),
            tan_half_fov: (FRAC_PI_4 / 2.0).tan(),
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

    /// Returns the lens with another field of view.
    ///
    /// An orthographic lens stores the angle, and uses it if the lens is later converted to
    /// perspective. The default angle is 45°. The angle has no effect on a perspective lens that
    /// has [bounds](Self::bounds_at), such as one that was created from a matrix. Use
    /// [`Self::with_zoom`] for such a lens.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::FieldOfView`] if the angle is not strictly between 0 and π.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let lens = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.lens();
    /// let wide = FieldOfView::Horizontal(100_f64.to_radians());
    /// assert_eq!(lens.with_field_of_view(wide)?.field_of_view(), wide);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn with_field_of_view(mut self, fov: FieldOfView) -> Result<Self, CameraError> {
        let (FieldOfView::Vertical(angle) | FieldOfView::Horizontal(angle)) = fov;
        if !(FOV_MARGIN..PI - FOV_MARGIN).contains(&angle) {
            return Err(CameraError::FieldOfView(angle));
        }
        self.set_field_of_view(fov);
        Ok(self)
    }

    /// Returns a lens whose width follows the viewport's aspect ratio, so that its pixels are
    /// square. The height and the centre stay the same.
    ///
    /// This affects only a lens that has [bounds](Self::bounds_at). All other lenses already follow
    /// the viewport.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let lens = Lens::from_volume(camera.volume()).with_viewport_aspect();
    /// let square = camera.with_lens(lens).with_viewport(Viewport::new(500.0, 500.0)?);
    /// let size = square.volume().bounds().size();
    /// assert_eq!(size.x, size.y);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[must_use = "this returns a changed copy"]
    pub fn with_viewport_aspect(self) -> Self {
        Self { follows_viewport: self.section.is_some(), ..self }
    }

    /// Returns the lens with this magnification. The visible width and height are divided by
    /// `zoom`.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotPositive`] or [`CameraError::NotFinite`] if `zoom` is not a
    /// positive finite number.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let lens = Lens::orthographic(20.0, 0.1, 100.0)?.with_zoom(4.0)?;
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.with_lens(lens);
    /// assert_eq!(camera.visible_height(), 5.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn with_zoom(self, zoom: f64) -> Result<Self, CameraError> {
        CameraError::check_positive("zoom", zoom)?;
        Ok(Self { zoom, ..self })
    }

    /// Returns the lens with its frustum shifted to the right, as if the film in a physical camera
    /// were moved sideways. `millimetres` is the size of that shift. The longer side of the film is
    /// 35 mm.
    ///
    /// An orthographic lens stores the offset but ignores it. The image therefore moves sideways
    /// when the lens switches between perspective and orthographic.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotFinite`] if `millimetres` is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let shifted = camera.with_lens(camera.lens().with_film_offset(5.0)?);
    /// assert!(shifted.volume().bounds().center().x > 0.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "lens_shift")]
    pub fn with_film_offset(mut self, millimetres: f64) -> Result<Self, CameraError> {
        CameraError::check_finite("the film offset", &[millimetres])?;
        self.film_offset = millimetres;
        Ok(self)
    }

    /// Returns a lens that shows only one part of a larger image. `tile` specifies that part. Pass
    /// `None` to show the whole image again.
    ///
    /// # Errors
    ///
    /// Returns [`CameraError::NotPositive`] if the full size is not positive, and
    /// [`CameraError::NotFinite`] if any value is not finite.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// // The right half of an image that spans two screens.
    /// let tile = Tile { full_size: dvec2(2560.0, 720.0), offset: dvec2(1280.0, 0.0) };
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let right = camera.with_lens(camera.lens().with_tile(Some(tile))?);
    /// assert!(right.project(DVec3::ZERO).unwrap().abs_diff_eq(dvec2(0.0, 360.0), 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn with_tile(self, tile: Option<Tile>) -> Result<Self, CameraError> {
        if let Some(tile) = tile {
            CameraError::check_positive("the tile's full width", tile.full_size.x)?;
            CameraError::check_positive("the tile's full height", tile.full_size.y)?;
            CameraError::check_finite("the tile's offset", &tile.offset.to_array())?;
        }
        Ok(Self { tile, ..self })
    }

    /// Returns the lens with reversed Z on or off.
    ///
    /// With reversed Z the near plane has an NDC depth of 1, which makes a floating-point depth
    /// buffer much more precise. Clear the depth buffer to 0, and compare depths with `Greater`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let lens = Lens::perspective(FieldOfView::Vertical(1.0), 0.1, f64::INFINITY)?;
    /// assert!(lens.with_reversed_z(true).reversed_z());
    /// # Ok::<(), CameraError>(())
    /// ```
    #[must_use = "this returns a changed copy"]
    pub fn with_reversed_z(self, reversed_z: bool) -> Self {
        Self { reversed_z, ..self }
    }

    /// Returns the projection that is in use.
    pub fn projection(&self) -> Projection {
        self.projection
    }

    /// Returns the field of view before zoom.
    ///
    /// For a lens that was created from bounds, this is the vertical angle of a symmetric frustum
    /// of the same size. For an orthographic lens, it is the angle that the lens will have after it
    /// is converted to perspective.
    pub fn field_of_view(&self) -> FieldOfView {
        self.fov
    }

    /// Returns the height of an orthographic lens before zoom. Returns `None` for a perspective
    /// lens, or for a lens that has [explicit bounds](Self::bounds_at).
    pub fn height(&self) -> Option<f64> {
        let in_use = self.projection == Projection::Orthographic && self.section.is_none();
        in_use.then_some(self.height)
    }

    /// Returns the lens's explicit bounds on the plane at `depth`, before zoom. Returns `None` for
    /// a lens that is described by a field of view or a height.
    ///
    /// To get the visible rectangle of a camera with any kind of lens, use
    /// [`ViewVolume::bounds_at`].
    pub fn bounds_at(&self, depth: f64) -> Option<Bounds> {
        Some(self.section?.scaled(self.scale_at(depth)).bounds())
    }

    /// Returns the magnification of the projection that is in use. The lens stores separate values
    /// for the perspective and the orthographic projection.
    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    /// Returns the [film offset](Self::with_film_offset) in millimetres.
    pub fn film_offset(&self) -> f64 {
        self.film_offset
    }

    /// Returns the part of a larger image that the viewport shows, or `None` if no
    /// [tile](Self::with_tile) was set.
    pub fn tile(&self) -> Option<Tile> {
        self.tile
    }

    /// Returns the near distance that the lens was given. A camera may adjust this distance, so use
    /// [`Camera::volume`](super::Camera::volume) to get the distance that is in effect.
    pub fn near(&self) -> f64 {
        self.near
    }

    /// Returns the far distance that the lens was given. A camera may adjust this distance, so use
    /// [`Camera::volume`](super::Camera::volume) to get the distance that is in effect.
    pub fn far(&self) -> f64 {
        self.far
    }

    /// Returns whether reversed Z is on, which means that the near plane has an NDC depth of 1.
    pub fn reversed_z(&self) -> bool {
        self.reversed_z
    }
}
