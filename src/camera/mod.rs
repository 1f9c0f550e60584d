//! Cameras, their matrices, and conversions between coordinate spaces.
//!
//! ```text
//! local --model--> world --view--> view --projection--> clip --÷w--> NDC --viewport--> pixel
//! ```
//!
//! A [`Camera`] consists of a [`Pose`], a [`Lens`] and a [`Viewport`]. The pose determines the view
//! matrix V. The lens and the viewport determine a [`ViewVolume`], which determines the projection
//! matrix P. Their product is called PV.
//!
//! To create a camera from existing matrices, use [`Pose::from_view`], [`Lens::from_projection`],
//! [`Camera::from_projection_view`] or [`Camera::from_intrinsics`].
//!
//! # Conventions
//!
//! - The world is right-handed, and the camera looks along the -Z axis of view space.
//! - A *depth* is a distance in front of the eye, measured along the line of sight.
//! - Angles are in radians.
//! - Pixel positions start at the window's top left corner, and y points down.
//! - NDC means normalised device coordinates, which are clip coordinates divided by w.
//! - Matrices are named `destination_from_source`. In a correct product such as `clip_from_view *
//!   view_from_world`, the adjacent names match.
//! - A value counts as *finite* only if its magnitude is at most 10¹⁸, and as *positive* only if it
//!   is at least 10⁻¹⁵. This keeps every matrix finite.
//!
//! # For teaching
//!
//! These items expose intermediate results. An application that only moves a camera and draws with
//! it does not need them.
//!
//! | Item | Shows |
//! |---|---|
//! | [`Trace`] | One point in every coordinate space |
//! | [`Factors`] | A projection matrix as a product of simple matrices |
//! | [`Terms`] | The non-zero entries of a projection matrix, even if it is incorrect |
//! | [`look_at`] | The textbook view matrix, built from cross products |

mod aabb;
#[allow(clippy::module_inception)]
mod camera;
mod clip;
mod convention;
mod dolly_zoom;
mod error;
mod factors;
mod fit;
mod frustum;
mod interpolate;
mod intrinsics;
mod lens;
mod matrices;
mod path;
mod pose;
mod recover;
#[cfg(feature = "serde")]
mod stored;
mod switch;
mod trace;
mod view;
mod viewport;
mod volume;

pub use aabb::Aabb;
pub use camera::Camera;
pub use convention::{Convention, Handedness};
pub(crate) use dolly_zoom::DollyZoom;
pub use error::CameraError;
pub use factors::Factors;
pub(crate) use fit::FitArea;
pub use frustum::{Frustum, Side};
pub use lens::{FieldOfView, Lens, Tile};
pub use matrices::Terms;
pub(crate) use path::{CameraPath, Progress, Rotation, Route};
pub use pose::Pose;
pub use trace::{Ray, Trace};
pub use view::look_at;
pub use viewport::Viewport;
pub use volume::{Bounds, Projection, ViewVolume};

/// The smallest distance, height or near distance that a camera may have.
pub(crate) const MIN_LENGTH: f64 = 1e-15;
/// The largest length or coordinate. With values between [`MIN_LENGTH`] and this limit, the
/// multiplications that build a matrix cannot overflow or underflow `f64`.
pub(crate) const MAX_LENGTH: f64 = 1e18;
/// The default near distance is the distance to the target divided by this ratio. The default far
/// distance is the distance to the target multiplied by this ratio.
pub(crate) const DEFAULT_PLANE_RATIO: f64 = 100.0;
/// Unit vectors or quaternions that differ by less than this are treated as equal.
pub(crate) const DIRECTION_TOLERANCE: f64 = 1e-9;

/// Returns whether every coordinate of `point` is finite and at most [`MAX_LENGTH`] in magnitude.
pub(crate) fn is_valid_point(point: glam::DVec3) -> bool {
    point.abs().cmple(glam::DVec3::splat(MAX_LENGTH)).all()
}
