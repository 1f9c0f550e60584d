//! A mesh in its place, once or in a grid of copies.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use orbitlens::camera::Aabb;

use crate::model::{Color, LARGEST};

#[derive(Clone, Debug)]
pub struct Part {
    pub name: Arc<str>,
    pub mesh: usize,
    /// The first copy's model matrix.
    pub world_from_local: DAffine3,
    /// Round the first copy, in the world.
    pub bounds: Aabb,
    pub repeat: Repeat,
    pub color: Color,
    /// Whether the mesh's own colours, where it has them, win over `color`.
    pub own_colors: bool,
    /// Shaded by a light at the camera, instead of flat.
    pub lit: bool,
}

impl Part {
    /// A mirror makes a front's corners run clockwise.
    pub fn is_mirrored(&self) -> bool {
        self.world_from_local.matrix3.determinant() < 0.0
    }

    pub fn check_reach(&self) -> anyhow::Result<()> {
        let all = self.bounds_of_all();
        let within = all.min().abs().max(all.max().abs()).cmple(DVec3::splat(LARGEST)).all();
        anyhow::ensure!(
            self.world_from_local.is_finite() && within,
            "it reaches beyond ±{LARGEST:e}; move or scale it"
        );
        Ok(())
    }

    pub fn bounds_of_all(&self) -> Aabb {
        let last = self.repeat.offset(self.repeat.len() - 1);
        self.bounds.union(Aabb::new(self.bounds.min() + last, self.bounds.max() + last))
    }
}

/// A grid of copies. No count is zero.
#[derive(Clone, Copy, Debug)]
pub struct Repeat {
    pub count: [usize; 3],
    pub spacing: DVec3,
}

impl Repeat {
    pub const ONCE: Self = Self { count: [1; 3], spacing: DVec3::ZERO };

    pub fn len(&self) -> usize {
        self.count.into_iter().fold(1, usize::saturating_mul)
    }

    pub fn offset(&self, copy: usize) -> DVec3 {
        let [columns, rows, _] = self.count;
        let cell = [copy % columns, copy / columns % rows, copy / columns / rows];
        DVec3::from(cell.map(|index| index as f64)) * self.spacing
    }

    pub fn offsets(self) -> impl Iterator<Item = DVec3> {
        (0..self.len()).map(move |copy| self.offset(copy))
    }
}
