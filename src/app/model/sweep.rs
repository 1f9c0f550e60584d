//! Triangulates a polygon with one sweep along x, following Hertel and Mehlhorn (1983).
//!
//! A vertical sweep line moves from left to right. It intersects the interior of the polygon in
//! *intervals*, each of which lies between a lower edge and an upper edge. Every interval has a
//! *chain*: a linked list, from bottom to top, of the vertices behind the line that still need
//! triangles. When the line reaches a vertex, it adds the vertex to a chain and outputs the
//! triangles that this completes. The total time is O(n log n).

use std::cmp::Ordering;
use std::collections::BTreeMap;

use glam::DVec2;

/// The maximum number of chain nodes per polygon vertex. Only a self-intersecting polygon needs
/// more, and giving up at this limit keeps the sweep fast for any input.
const MAX_NODES_PER_VERTEX: usize = 16;

/// Triangulates a polygon, and returns three indices into `polygon` for each triangle.
///
/// The boundary may touch itself. If it intersects itself, the result is either `None` or a set of
/// triangles with the wrong total area.
pub fn triangulate(polygon: &[DVec2]) -> Option<Vec<[usize; 3]>> {
    let mut sweep = Sweep::default();
    let vertex = |index: usize| Vertex { position: polygon[index], index };
    for index in 0..polygon.len() {
        sweep.queue_edge(vertex(index), vertex((index + 1) % polygon.len()));
    }
    let max_nodes = polygon.len().saturating_mul(MAX_NODES_PER_VERTEX);
    while let Some((vertex, edge_ends)) = sweep.queue.pop_first() {
        sweep.visit(vertex, edge_ends);
        if sweep.nodes.len() > max_nodes {
            return None;
        }
    }
    sweep.active_edges.is_empty().then_some(sweep.triangles)
}

#[derive(Clone, Copy)]
struct Vertex {
    position: DVec2,
    /// The index of the vertex in the polygon.
    index: usize,
}

/// An edge of the polygon. The sweep line reaches `from` before `to`.
#[derive(Clone, Copy)]
struct Edge {
    from: Vertex,
    to: Vertex,
}

/// Says whether an edge is the lower or the upper boundary of its interval. The fields are indices
/// into [`Sweep::nodes`].
///
/// `end` is the node at this side's end of the chain. It is empty until the sweep line reaches the
/// next vertex on the edge. `newest` is the node of the interval's most recent vertex.
#[derive(Clone, Copy)]
enum Boundary {
    Lower { end: usize, newest: usize },
    Upper { end: usize },
}

/// A node of a chain. `below` and `above` are the indices of its neighbours in [`Sweep::nodes`].
#[derive(Clone, Copy, Default)]
struct ChainNode {
    vertex: Option<Vertex>,
    below: Option<usize>,
    above: Option<usize>,
}

#[derive(Default)]
struct Sweep {
    /// The vertices ahead of the sweep line, each with the ends of the edges that start there.
    queue: BTreeMap<Vertex, Vec<Vertex>>,
    /// The edges that the sweep line intersects, from bottom to top.
    active_edges: BTreeMap<Edge, Boundary>,
    /// The nodes of all chains.
    nodes: Vec<ChainNode>,
    triangles: Vec<[usize; 3]>,
}

impl Sweep {
    /// Adds an edge and both of its vertices to the queue, unless its length is zero.
    fn queue_edge(&mut self, a: Vertex, b: Vertex) {
        if a != b {
            self.queue.entry(a.min(b)).or_default().push(a.max(b));
            self.queue.entry(a.max(b)).or_default();
        }
    }

    /// Moves the sweep line past a vertex. `edge_ends` has the ends of the edges that start there.
    fn visit(&mut self, vertex: Vertex, mut edge_ends: Vec<Vertex>) {
        let key = Edge::search_key(vertex);
        let mut incoming_edges = Vec::new();
        while let Some(entry) = self.active_edges.remove_entry(&key) {
            incoming_edges.push(entry);
        }
        // This sorts from bottom to top, because the lowest edge rises most steeply to the vertex.
        incoming_edges.sort_by(|(a, _), (b, _)| b.angle().total_cmp(&a.angle()));
        let mut incoming = Vec::new();
        for (edge, boundary) in incoming_edges {
            // An edge that passes through the vertex is split there.
            if edge.to != vertex {
                edge_ends.push(edge.to);
            }
            incoming.push(boundary);
        }
        // A vertex that is on no active edge and directly above a lower edge is inside an interval.
        if incoming.is_empty()
            && let Some((_, &Boundary::Lower { newest, .. })) =
                self.active_edges.range(..key).next_back()
        {
            incoming.extend(self.split_interval(newest));
        }
        for boundary in &incoming {
            self.extend_chain(*boundary, vertex);
        }
        self.start_edges(vertex, edge_ends, &incoming);
    }

    /// Activates the edges that start at a vertex, and connects them to the `incoming` chains.
    fn start_edges(&mut self, vertex: Vertex, edge_ends: Vec<Vertex>, incoming: &[Boundary]) {
        // The vertex's node in a chain that has a lower edge, but no upper edge yet.
        let mut open_node = None;
        if let Some(&Boundary::Upper { end }) = incoming.first()
            && let Some((_, Boundary::Lower { newest, .. })) =
                self.active_edges.range_mut(..Edge::search_key(vertex)).next_back()
        {
            *newest = end;
            open_node = Some(end);
        }
        // From bottom to top, the edges alternately open and close an interval.
        for edge in self.outgoing_edges(vertex, edge_ends) {
            let end = self.add_node(None);
            if let Some(node) = open_node.take() {
                self.link(node, end);
                self.active_edges.insert(edge, Boundary::Upper { end });
            } else {
                let newest = self.add_node(Some(vertex));
                open_node = Some(newest);
                self.link(end, newest);
                self.active_edges.insert(edge, Boundary::Lower { end, newest });
            }
        }
        // An interval that is still open continues in the chain above the vertex.
        if let Some(node) = open_node
            && let Some(&Boundary::Lower { end, .. }) = incoming.last()
            && let Some(above) = self.nodes[end].above
        {
            self.link(node, above);
        }
    }

    /// Splits an interval along a diagonal from its `newest` node to a vertex inside the interval.
    ///
    /// Such a diagonal never crosses an edge. Returns its two sides: the upper boundary of the
    /// interval below it, and the lower boundary of the interval above it.
    fn split_interval(&mut self, newest: usize) -> [Boundary; 2] {
        let ChainNode { vertex, above, .. } = self.nodes[newest];
        let upper_end = self.add_node(None);
        let lower_end = self.add_node(None);
        let copy = self.add_node(vertex);
        self.link(newest, upper_end);
        self.link(lower_end, copy);
        if let Some(above) = above {
            self.link(copy, above);
        }
        [Boundary::Upper { end: upper_end }, Boundary::Lower { end: lower_end, newest: lower_end }]
    }

    /// Puts a vertex at one end of a chain, and outputs every triangle that this completes.
    fn extend_chain(&mut self, boundary: Boundary, vertex: Vertex) {
        let (Boundary::Lower { end, .. } | Boundary::Upper { end }) = boundary;
        self.nodes[end].vertex = Some(vertex);
        // The middle vertex can be removed from the chain if the chain turns clockwise there.
        while let Some([below, middle, above]) = self.three_end_nodes(boundary)
            && let Some(a) = self.nodes[below].vertex
            && let Some(b) = self.nodes[middle].vertex
            && let Some(c) = self.nodes[above].vertex
            && (b.position - a.position).perp_dot(c.position - b.position) < 0.0
        {
            self.triangles.push([a.index, b.index, c.index]);
            self.nodes[middle].vertex = None;
            self.link(below, above);
        }
    }

    /// Returns the three nodes at one end of a chain, from bottom to top.
    fn three_end_nodes(&self, boundary: Boundary) -> Option<[usize; 3]> {
        let middle = match boundary {
            Boundary::Lower { end, .. } => self.nodes[end].above?,
            Boundary::Upper { end } => self.nodes[end].below?,
        };
        Some([self.nodes[middle].below?, middle, self.nodes[middle].above?])
    }

    /// Returns the edges that start at a vertex, from bottom to top.
    ///
    /// If two edges overlap, their common part encloses no area and is removed. The rest of the
    /// longer edge is queued again. This happens where an outline goes to a hole and returns along
    /// the same line.
    fn outgoing_edges(&mut self, from: Vertex, edge_ends: Vec<Vertex>) -> Vec<Edge> {
        let mut edges: Vec<Edge> = edge_ends.into_iter().map(|to| Edge { from, to }).collect();
        edges.sort_by(|a, b| a.angle().total_cmp(&b.angle()));
        let mut kept: Vec<Edge> = Vec::new();
        for edge in edges {
            match kept.pop_if(|previous| *previous == edge) {
                Some(previous) => self.queue_edge(previous.to, edge.to),
                None => kept.push(edge),
            }
        }
        kept
    }

    /// Adds an unlinked node, and returns its index.
    fn add_node(&mut self, vertex: Option<Vertex>) -> usize {
        self.nodes.push(ChainNode { vertex, ..ChainNode::default() });
        self.nodes.len() - 1
    }

    /// Makes two nodes neighbours in a chain.
    fn link(&mut self, below: usize, above: usize) {
        self.nodes[below].above = Some(above);
        self.nodes[above].below = Some(below);
    }
}

impl Edge {
    /// Returns an edge of length zero, which compares equal to every edge through the vertex.
    fn search_key(vertex: Vertex) -> Self {
        Self { from: vertex, to: vertex }
    }

    /// Returns the angle from the +x axis, in radians.
    fn angle(self) -> f64 {
        (self.to.position - self.from.position).to_angle()
    }

    /// Returns `Less` if the edge passes below the vertex, and `Greater` if it passes above it.
    fn compare_with_vertex(self, vertex: Vertex) -> Ordering {
        let direction = self.to.position - self.from.position;
        let cross_product = direction.perp_dot(vertex.position - self.from.position);
        0.0.partial_cmp(&cross_product).unwrap_or(Ordering::Equal)
    }
}

/// Vertices are ordered by x, and then by y. Two vertices at the same position are equal.
impl Ord for Vertex {
    fn cmp(&self, other: &Self) -> Ordering {
        self.position.to_array().partial_cmp(&other.position.to_array()).unwrap_or(Ordering::Equal)
    }
}

/// Edges are ordered from bottom to top. Of two edges, take the edge that the sweep line reaches
/// later: its start point is above or below the earlier edge, and that gives the order. If the
/// start point is on the earlier edge, the end point is used instead. Collinear edges are equal.
impl Ord for Edge {
    fn cmp(&self, other: &Self) -> Ordering {
        if other.from < self.from {
            return other.cmp(self).reverse();
        }
        self.compare_with_vertex(other.from).then(self.compare_with_vertex(other.to))
    }
}

/// Implements the other comparison traits so that they agree with a type's `Ord`.
macro_rules! compare_by_ord {
    ($name:ty) => {
        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl Eq for $name {}
    };
}
compare_by_ord!(Vertex);
compare_by_ord!(Edge);
