//! The six planes of a view volume, extracted from a projection-view (PV) matrix.

use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

use super::{Aabb, Convention};

/// One of the six planes of a view volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The plane at the left edge of the image.
    Left,
    /// The plane at the right edge of the image.
    Right,
    /// The plane at the bottom edge of the image.
    Bottom,
    /// The plane at the top edge of the image.
    Top,
    /// The near plane.
    Near,
    /// The far plane.
    Far,
}

/// A view volume as six planes, for culling.
///
/// The tests for spheres and boxes never reject a visible object. Near an edge of the volume, they
/// may accept an object that is just outside it.
///
/// # Examples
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
    /// The planes, in the order of the variants of [`Side`].
    planes: [DVec4; 6],
}

impl Frustum {
    /// Extracts the planes from a projection-view (PV) matrix. The planes are in the input space of
    /// the matrix, which is usually world space.
    ///
    /// A point with the clip coordinates (x, y, z, w) is visible if -w ≤ x ≤ w, and if y and z meet
    /// similar conditions. Each condition gives one plane. For example, -w ≤ x is the same as
    /// w + x ≥ 0. Here x is the dot product of the point with row 0 of the matrix, and w is the dot
    /// product with row 3. The coefficients of the left plane are therefore row 3 + row 0. The
    /// other five planes are found in the same way.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let matrix = camera.clip_from_world(Convention::OpenGl);
    /// let frustum = Frustum::from_matrix(matrix, Convention::OpenGl, false);
    /// assert!(frustum.contains_point(DVec3::ZERO));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn from_matrix(clip_from_world: DMat4, convention: Convention, reversed_z: bool) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
        let y = y * convention.top_y();
        // In clip space, the smallest visible z is -w in OpenGL, and 0 in the other conventions.
        let (lowest, _) = convention.depth_ends(false);
        let low = z - w * lowest;
        let high = w - z;
        let (near, far) = if reversed_z { (high, low) } else { (low, high) };
        // An infinite far plane has a normal of zero length, so it cannot be normalised. Replace it
        // with coefficients for which every point counts as inside.
        let normalize = |plane: DVec4| match plane.xyz().length() {
            0.0 => DVec4::new(0.0, 0.0, 0.0, f64::INFINITY),
            length => plane / length,
        };
        Self { planes: [w + x, w - x, w + y, w - y, near, far].map(normalize) }
    }

    /// Returns a plane as the coefficients (a, b, c, d), or `None` for an infinite far plane.
    ///
    /// The normal (a, b, c) has unit length and points into the view volume.
    /// `plane.dot(point.extend(1.0))` is therefore the signed distance from the plane to a point.
    /// The distance is positive on the visible side of the plane.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let frustum = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.frustum();
    /// let near = frustum.plane(Side::Near).unwrap();
    /// assert!((near.dot(DVec3::ZERO.extend(1.0)) - 9.9).abs() < 1e-9);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn plane(&self, side: Side) -> Option<DVec4> {
        let plane = self.planes[side as usize];
        plane.is_finite().then_some(plane)
    }

    /// Returns whether `point` is inside all six planes.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let frustum = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.frustum();
    /// assert!(!frustum.contains_point(dvec3(0.0, 5.0, 0.0)));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn contains_point(&self, point: DVec3) -> bool {
        self.intersects_sphere(point, 0.0)
    }

    /// Returns whether any part of a sphere may be visible.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let frustum = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.frustum();
    /// assert!(frustum.intersects_sphere(dvec3(0.0, 5.0, 0.0), 2.0));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn intersects_sphere(&self, center: DVec3, radius: f64) -> bool {
        let center = center.extend(1.0);
        self.planes.iter().all(|plane| plane.dot(center) >= -radius)
    }

    /// Returns whether any part of a box may be visible.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let frustum = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.frustum();
    /// let behind_the_eye = Aabb::new(dvec3(0.0, 0.0, 20.0), dvec3(1.0, 1.0, 21.0));
    /// assert!(!frustum.intersects_box(behind_the_eye));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn intersects_box(&self, aabb: Aabb) -> bool {
        let center = aabb.center().extend(1.0);
        let is_partly_inside = |plane: &DVec4| plane.dot(center) >= -aabb.half_extent(plane.xyz());
        self.planes.iter().all(is_partly_inside)
    }

    /// Returns the eight corners, or `None` if the far plane is infinite.
    ///
    /// The three bits of an index select the corner. Bit 0 is 1 for a right corner, bit 1 is 1 for
    /// a top corner, and bit 2 is 1 for a far corner.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let corners = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.frustum().corners().unwrap();
    /// let far_top_right = corners[0b111];
    /// assert!((far_top_right.z + 990.0).abs() < 1e-6);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn corners(&self) -> Option<[DVec3; 8]> {
        self.plane(Side::Far)?;
        Some(std::array::from_fn(|i| {
            let [a, b, c] = [0, 1, 2].map(|axis| self.planes[2 * axis + (i >> axis & 1)]);
            let normals = DMat3::from_rows(a.xyz(), b.xyz(), c.xyz());
            normals.inverse() * -DVec3::new(a.w, b.w, c.w)
        }))
    }
}
