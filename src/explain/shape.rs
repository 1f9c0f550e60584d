//! Reading a projection's six bounds back out of its cells.

use glam::{DMat4, DVec2, DVec4, Vec4Swizzles};
use orbitlens::camera::{Bounds, Convention, Projection, ViewVolume};
use serde::Serialize;

use super::Layout;

/// A cell smaller than this is a zero that was printed with its rounding error.
const ZERO: f64 = 1e-12;

/// A matrix with zeros where a projection has them.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub projection: Projection,
    /// The view-space z of a point one unit in front of the eye: -1 if right-handed.
    pub ahead: f64,
    /// NDC x and y are `scale * xy - shift`, with xy divided by the distance in perspective.
    pub scale: DVec2,
    pub shift: DVec2,
    /// At distance d, NDC depth is `a d + b` in a box and `a + b / d` in a frustum.
    pub a: f64,
    pub b: f64,
}

/// What the matrix means if it was made for one convention.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Reading {
    pub near: f64,
    pub far: f64,
    pub reversed_z: bool,
    /// Whether a camera can have these planes.
    pub valid: bool,
    /// On the near plane.
    pub bounds: Option<Edges>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Edges {
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
    pub top: f64,
}

impl Reading {
    pub const NONE: Self =
        Self { near: f64::NAN, far: f64::NAN, reversed_z: false, valid: false, bounds: None };
}

impl Shape {
    pub fn of(matrix: DMat4) -> Option<Self> {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
        let zero = |cell: f64| cell.abs() < ZERO;
        let diagonal =
            [x.y, y.x, z.x, z.y, w.x, w.y].into_iter().all(zero) && x.x != 0.0 && y.y != 0.0;
        if !(diagonal && matrix.is_finite()) {
            return None;
        }
        // Dividing by the cell that makes w undoes any common factor, which changes no picture.
        if [x.w, y.w, w.w].into_iter().all(zero) && !zero(w.z) {
            let (ahead, size) = (w.z.signum(), w.z.abs());
            let (scale, shift) = (DVec2::new(x.x, y.y) / size, -DVec2::new(x.z, y.z) / w.z);
            Some(Self {
                projection: Projection::Perspective,
                ahead,
                scale,
                shift,
                a: z.z / w.z,
                b: z.w / size,
            })
        } else if [x.z, y.z, w.z].into_iter().all(zero) && w.w > 0.0 && z.z != 0.0 {
            let (scale, shift) = (DVec2::new(x.x, y.y) / w.w, -DVec2::new(x.w, y.w) / w.w);
            let (a, b) = (z.z.abs() / w.w, z.w / w.w);
            // A box has no w to show which way it faces. One that would lie wholly behind the
            // eye faces the other way, with reversed Z.
            let turn = if b > 1.0 - ZERO { -1.0 } else { 1.0 };
            Some(Self {
                projection: Projection::Orthographic,
                ahead: z.z.signum() * turn,
                scale,
                shift,
                a: a * turn,
                b,
            })
        } else {
            None
        }
    }

    #[rustfmt::skip]
    pub fn matrix(&self) -> DMat4 {
        let Self { scale, shift, a, b, ahead, .. } = *self;
        let [z, w] = match self.projection {
            Projection::Perspective  => [(-shift).extend(a).extend(1.0) * ahead, DVec4::Z * b],
            Projection::Orthographic => [DVec4::Z * a * ahead,                   (-shift).extend(b).extend(1.0)],
        };
        DMat4::from_cols(DVec4::X * scale.x, DVec4::Y * scale.y, z, w)
    }

    /// For an off-centre frustum, that of a centred one of the same size.
    pub fn fov_y(&self) -> f64 {
        2.0 * self.scale.y.abs().recip().atan()
    }

    pub fn aspect(&self) -> f64 {
        (self.scale.y / self.scale.x).abs()
    }

    pub fn reading(&self, convention: Convention) -> Reading {
        let (low, high) = convention.depth_ends(false);
        let distance = |depth: f64| match self.projection {
            Projection::Orthographic => (depth - self.b) / self.a,
            Projection::Perspective if self.b == 0.0 => {
                if depth == self.a {
                    f64::INFINITY
                } else {
                    0.0
                }
            }
            Projection::Perspective if depth == self.a => f64::INFINITY,
            Projection::Perspective => self.b / (depth - self.a),
        };
        // Depth falls with distance under reversed Z.
        let reversed_z =
            if self.projection == Projection::Perspective { self.b > 0.0 } else { self.a < 0.0 };
        let (near, far) = if reversed_z {
            (distance(high), distance(low))
        } else {
            (distance(low), distance(high))
        };
        let Bounds { left, right, bottom, top } = self.bounds(near);
        Reading {
            near: near + 0.0,
            far,
            reversed_z,
            valid: ViewVolume::new(self.projection, self.bounds(near), near, far).is_ok(),
            bounds: Some(Edges { left, right, bottom, top }),
        }
    }

    /// The volume that the matrix shows under a convention, the right way up.
    pub fn volume(&self, convention: Convention) -> Option<ViewVolume> {
        let Reading { near, far, reversed_z, .. } = self.reading(convention);
        Some(
            ViewVolume::new(self.projection, self.bounds(near), near, far)
                .ok()?
                .with_reversed_z(reversed_z),
        )
    }

    fn bounds(&self, near: f64) -> Bounds {
        let spread = if self.projection == Projection::Perspective { near } else { 1.0 };
        Bounds::from_center_size(self.shift / self.scale * spread, 2.0 / self.scale.abs() * spread)
    }
}

/// Rows or columns, where the numbers alone can tell.
pub fn layout(as_rows: DMat4) -> Option<Layout> {
    let (rows, columns) = (plausibility(as_rows), plausibility(as_rows.transpose()));
    (rows != columns).then_some(if rows > columns { Layout::Rows } else { Layout::Columns })
}

/// Ranks a matrix by how much its last row looks like a camera's.
fn plausibility(matrix: DMat4) -> u8 {
    let w = matrix.row(3);
    let is_unit = |length: f64, within: f64| (length - 1.0).abs() < within;
    match Shape::of(matrix) {
        Some(_) if is_unit(w.length(), ZERO) => 4,
        Some(_) => 1,
        None if super::mistakes::undo_transposed_correction(matrix).is_some() => 3,
        // A view matrix, or a perspective times one.
        None if w == DVec4::W || is_unit(w.xyz().length(), 1e-3) => 2,
        None => 0,
    }
}
