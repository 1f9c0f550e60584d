//! Axis-aligned bounding boxes.

use glam::{BVec3, DVec3};

use super::is_valid_point;

/// An axis-aligned bounding box in world space. It may be flat, or a single point.
#[doc(alias = "BoundingBox", alias = "Box3")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::StoredAabb", into = "super::stored::StoredAabb")
)]
pub struct Aabb {
    min: DVec3,
    max: DVec3,
}

impl Aabb {
    /// Creates the box between two opposite corners, which may be given in either order.
    ///
    /// If a corner contains NaN, the box is invalid, and functions that take a box ignore it.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let aabb = Aabb::new(dvec3(1.0, 0.0, 5.0), dvec3(-1.0, 2.0, 3.0));
    /// assert_eq!(aabb.min(), dvec3(-1.0, 0.0, 3.0));
    /// assert_eq!(aabb.center(), dvec3(0.0, 1.0, 4.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn new(a: DVec3, b: DVec3) -> Self {
        // Handle NaN separately. If one argument of `min` or `max` is NaN, the result depends on
        // the order of the arguments.
        if a.is_nan() || b.is_nan() {
            return Self { min: DVec3::NAN, max: DVec3::NAN };
        }
        Self { min: a.min(b), max: a.max(b) }
    }

    /// Returns the smallest box that contains all `points`, or `None` if there are none.
    ///
    /// Points that contain NaN are skipped, because point clouds use NaN to mark missing samples.
    /// If every point contains NaN, the box is invalid.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let aabb = Aabb::from_points([DVec3::X, DVec3::NAN, DVec3::Y]);
    /// assert_eq!(aabb, Some(Aabb::new(DVec3::ZERO, dvec3(1.0, 1.0, 0.0))));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn from_points(points: impl IntoIterator<Item = DVec3>) -> Option<Self> {
        let boxes = points.into_iter().map(|point| Self::new(point, point));
        boxes.reduce(Self::union)
    }

    /// Returns the smallest box that contains both boxes. A box that contains NaN is skipped.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let left = Aabb::new(-DVec3::ONE, DVec3::ZERO);
    /// let right = Aabb::new(DVec3::ZERO, DVec3::ONE);
    /// assert_eq!(left.union(right).size(), DVec3::splat(2.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[must_use = "this returns a changed copy"]
    pub fn union(self, other: Self) -> Self {
        // A box that contains NaN has NaN in every coordinate, because `new` creates it that way.
        // It is therefore enough to test one coordinate.
        if self.min.x.is_nan() {
            other
        } else if other.min.x.is_nan() {
            self
        } else {
            Self { min: self.min.min(other.min), max: self.max.max(other.max) }
        }
    }

    /// Returns the corner with the smallest coordinates.
    pub fn min(&self) -> DVec3 {
        self.min
    }

    /// Returns the corner with the largest coordinates.
    pub fn max(&self) -> DVec3 {
        self.max
    }

    /// Returns the centre of the box.
    pub fn center(&self) -> DVec3 {
        (self.min + self.max) / 2.0
    }

    /// Returns the length of the box along each axis.
    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    /// Returns the eight corners.
    ///
    /// The three bits of an index select the corner. Bit 0 selects x, bit 1 selects y, and bit 2
    /// selects z. A bit is 1 for the maximum coordinate, and 0 for the minimum.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let corners = Aabb::new(DVec3::ZERO, DVec3::ONE).corners();
    /// assert_eq!(corners[0b101], dvec3(1.0, 0.0, 1.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn corners(&self) -> [DVec3; 8] {
        std::array::from_fn(|i| {
            let high = BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0);
            DVec3::select(high, self.max, self.min)
        })
    }

    /// Returns how far the box extends from its centre along the unit vector `direction`.
    pub(super) fn half_extent(&self, direction: DVec3) -> f64 {
        self.size().dot(direction.abs()) / 2.0
    }

    /// Returns whether every coordinate is finite.
    pub(crate) fn is_valid(&self) -> bool {
        is_valid_point(self.min) && is_valid_point(self.max)
    }
}
