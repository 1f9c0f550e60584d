//! Shared vertices out of loose triangles.

use glam::DVec3;

use crate::model::Sides;
use crate::model::mesh::Draft;

/// STL gives each triangle its own corners. Neighbours lie close together in a file, so a small
/// table of recent ones finds nearly all that are shared, and stays in the processor's cache.
pub struct Welder<P> {
    pub draft: Draft<P>,
    /// Points and their numbers in the draft, each in the slot that its hash gives.
    recent: Vec<Option<(P, u32)>>,
}

impl<P: Copy + Default + PartialEq + Into<DVec3>> Welder<P> {
    const BITS: u32 = 15;

    pub fn new() -> Self {
        Self { draft: Draft::default(), recent: vec![None; 1 << Self::BITS] }
    }

    pub fn triangle(&mut self, corners: [P; 3]) {
        let corners = corners.map(|point| {
            // The factor is 2⁶⁴ over the golden ratio, which spreads near values far apart.
            let mix = |hash: u64, value: f64| {
                (hash.rotate_left(29) ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            };
            let hash = mix(point.into().to_array().into_iter().fold(0, mix), 0.0);
            match &mut self.recent[(hash >> (64 - Self::BITS)) as usize] {
                Some((known, number)) if *known == point => *number,
                slot => slot.insert((point, self.draft.vertex(point, None))).1,
            }
        });
        self.draft.triangle(corners, Sides::Both);
    }
}
