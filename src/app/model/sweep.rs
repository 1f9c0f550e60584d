//! An outline cut into triangles in one sweep along x, after Hertel and Mehlhorn (1983).
//!
//! The sweep line meets the inside in stretches, each from a floor edge up to a ceiling edge. Behind
//! a stretch hangs a chain of the corners that are not yet cut off. The line joins each corner that
//! it reaches to a chain, and cuts off the triangles that this closes.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use glam::DVec2;

/// The outline may touch itself. If it crosses itself, the result is `None` or has the wrong area.
pub fn triangles(outline: &[DVec2]) -> Option<Vec<[usize; 3]>> {
    let mut sweep = Sweep::default();
    let corner = |number: usize| Corner { at: outline[number], number };
    for number in 0..outline.len() {
        sweep.add_edge(corner(number), corner((number + 1) % outline.len()));
    }
    while let Some((corner, onward)) = sweep.ahead.pop_first() {
        sweep.pass(corner, onward);
        // Only crossings make this many, and they must not make the sweep slow.
        if sweep.links.len() > 16 * outline.len() {
            return None;
        }
    }
    sweep.crossed.is_empty().then_some(sweep.triangles)
}

#[derive(Clone, Copy)]
struct Corner {
    at: DVec2,
    /// In the outline.
    number: usize,
}

/// `from` is the end that the line reaches first.
#[derive(Clone, Copy)]
struct Edge {
    from: Corner,
    to: Corner,
}

/// What an edge is to its stretch. `end` is the chain's last link, which waits for the edge's end.
/// `newest` is the link of the stretch's latest corner.
#[derive(Clone, Copy)]
enum Bound {
    Floor { end: usize, newest: usize },
    Ceiling { end: usize },
}

/// A corner's place in a chain. `below` and `above` are its neighbours, as indices of links.
#[derive(Clone, Copy, Default)]
struct Link {
    corner: Option<Corner>,
    below: Option<usize>,
    above: Option<usize>,
}

#[derive(Default)]
struct Sweep {
    /// The corners still to come, each with the far ends of the edges that begin there.
    ahead: BTreeMap<Corner, Vec<Corner>>,
    /// The edges that the line crosses, from the lowest up.
    crossed: BTreeMap<Edge, Bound>,
    links: Vec<Link>,
    triangles: Vec<[usize; 3]>,
}

impl Sweep {
    /// Puts an edge among those still to come.
    fn add_edge(&mut self, a: Corner, b: Corner) {
        if a != b {
            self.ahead.entry(a.min(b)).or_default().push(a.max(b));
            self.ahead.entry(a.max(b)).or_default();
        }
    }

    /// Moves the line past a corner. `onward` has the far ends of the edges that begin there.
    fn pass(&mut self, corner: Corner, mut onward: Vec<Corner>) {
        let here = Edge::at(corner);
        let mut arriving = Vec::from_iter(std::iter::from_fn(|| self.crossed.remove_entry(&here)));
        arriving.sort_by(|(a, _), (b, _)| b.angle().total_cmp(&a.angle()));
        onward.extend(arriving.iter().map(|(edge, _)| edge.to).filter(|to| *to != corner));
        let mut bounds = Vec::from_iter(arriving.into_iter().map(|(_, bound)| bound));
        if let Some((_, &Bound::Floor { newest, .. })) = self.crossed.range(..here).next_back()
            && bounds.is_empty()
        {
            bounds.extend(self.split(newest));
        }
        bounds.iter().for_each(|bound| self.arrive(*bound, corner));
        self.leave(corner, onward, &bounds);
    }

    /// Begins the edges from a corner, and joins their chains to those that have `arrived` there.
    fn leave(&mut self, corner: Corner, onward: Vec<Corner>, arrived: &[Bound]) {
        // The corner's link in a chain that has a floor, and waits for a ceiling.
        let mut open = None;
        if let Some(&Bound::Ceiling { end }) = arrived.first()
            && let Some((_, Bound::Floor { newest, .. })) =
                self.crossed.range_mut(..Edge::at(corner)).next_back()
        {
            *newest = end;
            open = Some(end);
        }
        for edge in self.leaving(corner, onward) {
            let end = self.new_link(None);
            if let Some(link) = open.take() {
                self.join(link, end);
                self.crossed.insert(edge, Bound::Ceiling { end });
            } else {
                let newest = *open.insert(self.new_link(Some(corner)));
                self.join(end, newest);
                self.crossed.insert(edge, Bound::Floor { end, newest });
            }
        }
        if let (Some(link), Some(&Bound::Floor { end, .. })) = (open, arrived.last())
            && let Some(above) = self.links[end].above
        {
            self.join(link, above);
        }
    }

    /// A corner inside a stretch can always see the chain's newest link. The line between them is
    /// the ceiling of a lower stretch and the floor of an upper one.
    fn split(&mut self, newest: usize) -> [Bound; 2] {
        let Link { corner, above, .. } = self.links[newest];
        let [ceiling, floor, copy] = [None, None, corner].map(|corner| self.new_link(corner));
        self.join(newest, ceiling);
        self.join(floor, copy);
        above.into_iter().for_each(|above| self.join(copy, above));
        [Bound::Ceiling { end: ceiling }, Bound::Floor { end: floor, newest: floor }]
    }

    /// Ends a chain at the corner, and cuts off each triangle that the corner can see.
    fn arrive(&mut self, bound: Bound, corner: Corner) {
        let (Bound::Floor { end, .. } | Bound::Ceiling { end }) = bound;
        self.links[end].corner = Some(corner);
        while let Some([below, middle, above]) = self.last_three(bound)
            && let [Some(a), Some(b), Some(c)] =
                [below, middle, above].map(|at| self.links[at].corner)
            && (b.at - a.at).perp_dot(c.at - b.at) < 0.0
        {
            self.triangles.push([a.number, b.number, c.number]);
            self.links[middle].corner = None;
            self.join(below, above);
        }
    }

    /// The links at one end of a chain, from the lowest up.
    fn last_three(&self, bound: Bound) -> Option<[usize; 3]> {
        let middle = match bound {
            Bound::Floor { end, .. } => self.links[end].above?,
            Bound::Ceiling { end } => self.links[end].below?,
        };
        Some([self.links[middle].below?, middle, self.links[middle].above?])
    }

    /// The edges from a corner, from the lowest up. Two that run together, as at the bridge to a
    /// hole, bound nothing until the shorter one ends.
    fn leaving(&mut self, from: Corner, ends: Vec<Corner>) -> Vec<Edge> {
        let mut all = Vec::from_iter(ends.into_iter().map(|to| Edge { from, to }));
        all.sort_by(|a, b| a.angle().total_cmp(&b.angle()));
        let mut kept: Vec<Edge> = Vec::new();
        for edge in all {
            match kept.pop_if(|lower| *lower == edge) {
                Some(lower) => self.add_edge(lower.to, edge.to),
                None => kept.push(edge),
            }
        }
        kept
    }

    fn new_link(&mut self, corner: Option<Corner>) -> usize {
        self.links.push(Link { corner, ..Link::default() });
        self.links.len() - 1
    }

    fn join(&mut self, below: usize, above: usize) {
        self.links[below].above = Some(above);
        self.links[above].below = Some(below);
    }
}

impl Edge {
    /// As a key, this is equal to every edge through the corner.
    fn at(corner: Corner) -> Self {
        Self { from: corner, to: corner }
    }

    fn angle(self) -> f64 {
        (self.to.at - self.from.at).to_angle()
    }

    /// `Less` if the edge passes below the corner.
    fn side_of(self, corner: Corner) -> Ordering {
        let turn = (self.to.at - self.from.at).perp_dot(corner.at - self.from.at);
        0.0.partial_cmp(&turn).unwrap_or(Ordering::Equal)
    }
}

/// By x, and then by y. Two at one place are the same.
impl Ord for Corner {
    fn cmp(&self, other: &Self) -> Ordering {
        self.at.to_array().partial_cmp(&other.at.to_array()).unwrap_or(Ordering::Equal)
    }
}

/// By height where the later one begins, or else where it ends.
impl Ord for Edge {
    fn cmp(&self, other: &Self) -> Ordering {
        if other.from < self.from {
            return other.cmp(self).reverse();
        }
        self.side_of(other.from).then(self.side_of(other.to))
    }
}

macro_rules! compare_by_ord {
    ($($name:ty),*) => {$(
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
    )*};
}
compare_by_ord!(Corner, Edge);
