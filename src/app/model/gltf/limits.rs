//! Limits on the work that a small file can request by reusing the same data many times.
//!
//! The limits on triangles, objects and buffer sizes apply to all formats and are in the parent
//! module. The limits on Draco data depend on the size of the file and are in `draco.rs`.

use std::cell::Cell;

use anyhow::{Result, ensure};

/// The maximum number of nodes in the hierarchy. This is twice the limit on objects, so that each
/// object can have a parent of its own.
pub const MAX_NODES: usize = 4_000_000;

/// The maximum number of times that nodes may be placed again under additional parents. Without a
/// limit, a chain of 40 nodes, each listing the next node twice as its child, would describe about
/// 2⁴⁰ nodes.
pub const MAX_NODE_REPEATS: usize = 250_000;

/// The maximum number of joints in all skins together. The matrix of a joint takes 128 bytes.
pub const MAX_JOINTS: usize = 4_000_000;

/// The maximum number of primitives that are built again because their mesh has another pose.
pub const MAX_REPOSED_PRIMITIVES: usize = 2_000_000;

/// The maximum cost of all morph targets, skins and sparse accessors. The unit is the time to read
/// one element of a dense accessor, so the limit corresponds to about one second.
const MAX_ELEMENT_READS: u64 = 150_000_000;

/// Counts the work of morph targets, skins and sparse accessors against [`MAX_ELEMENT_READS`].
///
/// The limit on triangles does not bound this work, because one vertex can have any number of morph
/// targets, and any number of sparse accessors can overlap in one buffer view.
#[derive(Default)]
pub struct ReadBudget {
    spent: Cell<u64>,
}

impl ReadBudget {
    /// Records that `count` items are about to be processed, at a cost of `reads_each` per item.
    pub fn spend(&self, count: usize, reads_each: u64) -> Result<()> {
        let reads = (count as u64).saturating_mul(reads_each);
        self.spent.set(self.spent.get().saturating_add(reads));
        ensure!(
            self.spent.get() <= MAX_ELEMENT_READS,
            "the morph targets, skins and sparse accessors exceed the limit of \
             {MAX_ELEMENT_READS} element reads; export the model with its pose applied to the \
             vertices and without sparse accessors"
        );
        Ok(())
    }
}
