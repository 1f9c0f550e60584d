//! A mesh placed in the world, once or as a grid of copies.

use std::sync::Arc;

use anyhow::{Result, ensure};
use glam::{DAffine3, DVec3};
use orbitlens::camera::Aabb;

use crate::model::{Color, MAX_COORDINATE};

#[derive(Clone, Debug)]
pub struct Part {
    pub name: Arc<str>,
    /// An index into the scene's meshes.
    pub mesh: usize,
    /// The model matrix of the first copy.
    pub world_from_local: DAffine3,
    /// The bounding box of the first copy, in world space.
    pub bounds: Aabb,
    pub repeat: Repeat,
    pub color: Color,
    /// If true, vertices that have their own colour use it instead of `color`.
    pub use_vertex_colors: bool,
    /// If true, the part is shaded by a light at the camera. Otherwise it has a flat colour.
    pub lit: bool,
}

impl Part {
    /// Returns whether the model matrix contains a reflection, which reverses the winding order of
    /// the triangles.
    pub fn is_mirrored(&self) -> bool {
        self.world_from_local.matrix3.determinant() < 0.0
    }

    /// Returns an error if any copy lies outside the supported range of coordinates.
    pub fn check_coordinate_range(&self) -> Result<()> {
        let bounds = self.bounds_of_all_copies();
        let extent = bounds.min().abs().max(bounds.max().abs());
        ensure!(
            self.world_from_local.is_finite() && extent.cmple(DVec3::splat(MAX_COORDINATE)).all(),
            "the object extends beyond ±{MAX_COORDINATE:e}; move or scale it"
        );
        Ok(())
    }

    pub fn bounds_of_all_copies(&self) -> Aabb {
        self.bounds.union(self.bounds_of_copy(self.repeat.len() - 1))
    }

    /// Returns the bounding box of one copy, in world space.
    pub fn bounds_of_copy(&self, copy: usize) -> Aabb {
        let offset = self.repeat.offset(copy);
        Aabb::new(self.bounds.min() + offset, self.bounds.max() + offset)
    }
}

/// A grid of copies of a part.
#[derive(Clone, Copy, Debug)]
pub struct Repeat {
    /// The number of copies along x, y and z. Each is at least 1.
    pub count: [usize; 3],
    /// The distance between neighbouring copies along each axis, in world units.
    pub spacing: DVec3,
}

impl Repeat {
    pub const ONCE: Self = Self { count: [1; 3], spacing: DVec3::ZERO };

    /// Returns the total number of copies.
    pub fn len(&self) -> usize {
        self.count.into_iter().fold(1, usize::saturating_mul)
    }

    /// Returns the position of a copy relative to the first one. Copies are numbered along x first.
    pub fn offset(&self, copy: usize) -> DVec3 {
        let [columns, rows, _] = self.count;
        let cell = [copy % columns, copy / columns % rows, copy / columns / rows];
        DVec3::from(cell.map(|index| index as f64)) * self.spacing
    }

    pub fn offsets(self) -> impl Iterator<Item = DVec3> {
        (0..self.len()).map(move |copy| self.offset(copy))
    }
}
