//! Vertex welding: merges identical vertices, so that triangles share them.

use glam::DVec3;

use crate::model::Sides;
use crate::model::mesh::MeshBuilder;

/// The number of bits in an index into the hash table. A table of 2¹⁵ slots is small enough to stay
/// in the processor's cache.
const TABLE_BITS: u32 = 15;

/// Builds an indexed mesh from STL triangles, each of which lists its own three vertices.
///
/// Adjacent triangles are usually close together in the file, so a small hash table of recent
/// vertices finds nearly all duplicates. A missed duplicate costs only a little memory.
pub struct Welder<P> {
    pub mesh_builder: MeshBuilder<P>,
    /// Recent positions, with their indices in `mesh_builder`. A collision replaces the older
    /// entry.
    recent: Vec<Option<(P, u32)>>,
}

impl<P: Copy + Default + PartialEq + Into<DVec3>> Welder<P> {
    pub fn new() -> Self {
        Self { mesh_builder: MeshBuilder::default(), recent: vec![None; 1 << TABLE_BITS] }
    }

    pub fn add_triangle(&mut self, [a, b, c]: [P; 3]) {
        let indices = [self.add_vertex(a), self.add_vertex(b), self.add_vertex(c)];
        self.mesh_builder.add_triangle(indices, Sides::Both);
    }

    /// Returns the index of a recent vertex at this position, or else adds a new vertex.
    #[inline]
    fn add_vertex(&mut self, position: P) -> u32 {
        let slot = &mut self.recent[slot_index(position.into())];
        if let Some((known_position, index)) = slot
            && *known_position == position
        {
            return *index;
        }
        let index = self.mesh_builder.add_vertex(position, None);
        *slot = Some((position, index));
        index
    }
}

/// Hashes a position to an index into the table, using Fibonacci hashing.
#[inline]
fn slot_index(position: DVec3) -> usize {
    // This is 2⁶⁴ divided by the golden ratio. Multiplying by it spreads similar values far apart.
    const FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64, bits: u64| (hash.rotate_left(29) ^ bits).wrapping_mul(FACTOR);
    let mut hash = mix(0, position.x.to_bits());
    hash = mix(hash, position.y.to_bits());
    hash = mix(hash, position.z.to_bits());
    // One more round mixes z as thoroughly as x and y.
    hash = mix(hash, 0);
    (hash >> (64 - TABLE_BITS)) as usize
}
