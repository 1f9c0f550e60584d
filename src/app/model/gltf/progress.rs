//! Reports how much of a scene's geometry has been read.

use anyhow::Result;

use crate::model::LoadContext;

/// The progress within one node is reported in this many steps. With the maximum number of nodes,
/// the total number of steps still fits in a 32-bit `usize`.
const PROGRESS_STEPS_PER_NODE: usize = 1000;

pub struct Progress<'a> {
    context: &'a LoadContext,
    node_count: usize,
    nodes_done: usize,
    /// The number of primitives in the current node's mesh, and how many of them are done.
    primitive_count: usize,
    primitives_done: usize,
}

impl<'a> Progress<'a> {
    pub fn new(context: &'a LoadContext, node_count: usize) -> Self {
        Self { context, node_count, nodes_done: 0, primitive_count: 1, primitives_done: 0 }
    }

    pub fn finish_node(&mut self) {
        self.nodes_done += 1;
        self.primitives_done = 0;
    }

    /// Starts the primitive at `index` of the `count` primitives in the current node.
    pub fn start_primitive(&mut self, index: usize, count: usize) {
        self.primitives_done = index;
        self.primitive_count = count;
    }

    /// Reports that `fraction` of the current primitive is done. Fails if the load has been
    /// cancelled.
    pub async fn report(&self, fraction: f64) -> Result<()> {
        let node_fraction = (self.primitives_done as f64 + fraction) / self.primitive_count as f64;
        let steps_in_node = (node_fraction * PROGRESS_STEPS_PER_NODE as f64) as usize;
        let done = self.nodes_done * PROGRESS_STEPS_PER_NODE + steps_in_node;
        let total = self.node_count * PROGRESS_STEPS_PER_NODE;
        self.context.checkpoint("Reading the meshes", done, total).await
    }
}
