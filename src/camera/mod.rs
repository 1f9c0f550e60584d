//! The camera maths: where the camera stands, what it sees, and the matrices that say so.
//!
//! ```text
//! local --model--> world --view--> view --projection--> clip --÷w--> NDC --viewport--> pixel
//! ```
//!
//! A [`Camera`] is a [`Pose`], a [`Lens`] and a [`Viewport`]. The pose gives the view matrix. The
//! lens and the viewport give a [`ViewVolume`], and that gives the projection matrix. The way back
//! starts at [`Pose::from_view`], [`Lens::from_projection`], [`Camera::from_projection_view`] or
//! [`Camera::from_intrinsics`].
//!
//! The world is right-handed and the camera looks down its own -Z. Angles are radians. Pixels are
//! continuous and count from the top left. Matrices are named `destination_from_source`, so
//! that a product reads like units that cancel: `clip_from_view * view_from_world`.
//!
//! # For teaching
//!
//! These show the working. A program that only moves a camera and draws with it can pass them over.
//!
//! | Item | Shows |
//! |---|---|
//! | [`Trace`] | One point in every space, from local to the pixel |
//! | [`Factors`] | A projection matrix as a product of simple steps |
//! | [`Terms`] | The cells of a projection matrix, even of a wrong one |
//! | [`look_at`] | The textbook's view matrix, from cross products |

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
pub(crate) use path::{CameraPath, Rotation, Route};
pub use pose::Pose;
pub use trace::{Ray, Trace};
pub use view::look_at;
pub use viewport::Viewport;
pub use volume::{Bounds, Projection, ViewVolume};

/// The shortest length that a camera may have: its distance, its height, its near plane.
pub(crate) const MIN_LENGTH: f64 = 1e-15;
/// The largest length or coordinate. With [`MIN_LENGTH`], it keeps every product in a matrix far
/// from the ends of `f64`.
pub(crate) const MAX_LENGTH: f64 = 1e18;
/// Where nobody has given a plane, it is this many times nearer or further than what is looked at.
pub(crate) const DEFAULT_PLANE_RATIO: f64 = 100.0;
/// Unit vectors and quaternions that differ by less than this differ only by rounding.
pub(crate) const DIRECTION_TOLERANCE: f64 = 1e-9;
