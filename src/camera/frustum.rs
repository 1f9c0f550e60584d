//! The six planes of a view volume, read from a PV matrix.

use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

use super::{Aabb, Convention};

/// One of a view volume's six planes, named as the picture shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The picture's left edge.
    Left,
    /// The picture's right edge.
    Right,
    /// The picture's bottom edge.
    Bottom,
    /// The picture's top edge.
    Top,
    /// The plane nearest the eye.
    Near,
    /// The plane furthest from the eye.
    Far,
}

/// A view volume as six planes, for culling.
///
/// The sphere and box tests never reject what is in view. Near an edge of the volume they may
/// accept what is just outside.
///
/// ```
/// use orbitlens::camera::Camera;
/// use orbitlens::glam::DVec3;
///
/// let frustum = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.frustum();
/// assert!(frustum.contains_point(DVec3::ZERO));
/// assert!(!frustum.intersects_sphere(DVec3::new(0.0, 0.0, 12.0), 1.0));
/// # Ok::<(), orbitlens::camera::CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    /// In the order of [`Side`].
    planes: [DVec4; 6],
}

impl Frustum {
    /// The planes of a PV matrix, in the space that the matrix starts from.
    ///
    /// A point is in view when -w <= x <= w, and likewise for y and z. Since x and w are rows of
    /// the matrix times the point, w + x >= 0 is a plane's equation: row 3 + row 0.
    pub fn from_matrix(clip_from_world: DMat4, convention: Convention, reversed_z: bool) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
        let y = y * convention.top();
        // Depth starts at -w in OpenGL and at 0 elsewhere.
        let (lowest, _) = convention.depth_ends(false);
        let (low, high) = (z - w * lowest, w - z);
        let (near, far) = if reversed_z { (high, low) } else { (low, high) };
        // An infinite far plane comes out with no normal. Everything is inside it.
        let unit = |plane: DVec4| match plane.xyz().length() {
            0.0 => DVec4::new(0.0, 0.0, 0.0, f64::INFINITY),
            length => plane / length,
        };
        Self { planes: [w + x, w - x, w + y, w - y, near, far].map(unit) }
    }

    /// A plane as (a, b, c, d) with a unit normal that points inward, so that
    /// `plane.dot(point.extend(1.0))` is the distance inside. `None` for an infinite far plane.
    pub fn plane(&self, side: Side) -> Option<DVec4> {
        Some(self.planes[side as usize]).filter(|plane| plane.is_finite())
    }

    /// Whether a point is inside all six planes.
    pub fn contains_point(&self, point: DVec3) -> bool {
        self.intersects_sphere(point, 0.0)
    }

    /// Whether any of a sphere may be in view.
    pub fn intersects_sphere(&self, center: DVec3, radius: f64) -> bool {
        let center = center.extend(1.0);
        self.planes.iter().all(|plane| plane.dot(center) >= -radius)
    }

    /// Whether any of a box may be in view.
    pub fn intersects_box(&self, aabb: Aabb) -> bool {
        let center = aabb.center().extend(1.0);
        let reaches = |plane: &DVec4| plane.dot(center) >= -aabb.reach(plane.xyz());
        self.planes.iter().all(reaches)
    }

    /// The eight corners, or `None` with an infinite far plane. Bits 0, 1 and 2 of the index
    /// choose right, top and far.
    pub fn corners(&self) -> Option<[DVec3; 8]> {
        self.plane(Side::Far)?;
        Some(std::array::from_fn(|i| {
            let [a, b, c] = [0, 1, 2].map(|axis| self.planes[2 * axis + (i >> axis & 1)]);
            let normals = DMat3::from_rows(a.xyz(), b.xyz(), c.xyz());
            normals.inverse() * -DVec3::new(a.w, b.w, c.w)
        }))
    }
}
