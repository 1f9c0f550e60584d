//! Axis-aligned boxes.

use glam::{BVec3, DVec3};

/// A box whose sides follow the world's axes. It may be flat, or a single point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "super::stored::AabbKeys", into = "super::stored::AabbKeys")
)]
pub struct Aabb {
    min: DVec3,
    max: DVec3,
}

impl Aabb {
    /// The box between two opposite corners, in either order.
    pub fn new(a: DVec3, b: DVec3) -> Self {
        let (min, max) = (a.min(b), a.max(b));
        Self { min, max }
    }

    /// The smallest box round the points, or `None` if there are none.
    pub fn from_points(points: impl IntoIterator<Item = DVec3>) -> Option<Self> {
        let boxes = points.into_iter().map(|point| Self::new(point, point));
        boxes.reduce(Self::union)
    }

    /// The smallest box round both.
    #[must_use = "this returns a changed copy"]
    pub fn union(self, other: Self) -> Self {
        let (min, max) = (self.min.min(other.min), self.max.max(other.max));
        Self { min, max }
    }

    /// The corner with the lowest coordinates.
    pub fn min(&self) -> DVec3 {
        self.min
    }

    /// The corner with the highest coordinates.
    pub fn max(&self) -> DVec3 {
        self.max
    }

    /// The middle.
    pub fn center(&self) -> DVec3 {
        (self.min + self.max) / 2.0
    }

    /// The lengths of the sides.
    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    /// The eight corners. Bits 0, 1 and 2 of the index choose the high x, y and z.
    pub fn corners(&self) -> [DVec3; 8] {
        std::array::from_fn(|i| {
            let high = BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0);
            DVec3::select(high, self.max, self.min)
        })
    }

    /// How far the box reaches from its centre along a unit direction.
    pub(super) fn reach(&self, direction: DVec3) -> f64 {
        self.size().dot(direction.abs()) / 2.0
    }

    pub(crate) fn is_valid(&self) -> bool {
        let within = |corner: DVec3| corner.abs().cmple(DVec3::splat(super::MAX_LENGTH)).all();
        within(self.min) && within(self.max)
    }
}
