//! Computes the inverse of the projection matrix, and splits the projection matrix into a product
//! of simple matrices.

use glam::{DMat4, DVec3};

use super::matrices::{Terms, from_rows};
use super::{Convention, Projection, ViewVolume};

/// A projection matrix as a product of simple matrices. This type is meant for teaching.
///
/// The product is `convention * flip * scale * translate * squash * mirror`. The rightmost matrix,
/// `mirror`, is applied to a point first. The fields are listed in the order in which they are
/// applied.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factors {
    /// Converts a left-handed view space to a right-handed one. For a right-handed view space it is
    /// the identity.
    pub mirror: DMat4,
    /// Deforms the frustum into a box. The near face of the frustum stays in place. For an
    /// orthographic projection, this matrix is the identity.
    pub squash: DMat4,
    /// Moves the box that `squash` produces, so that the centre of the box is at the origin.
    pub translate: DMat4,
    /// Scales the box-shaped view volume so that x, y and z each range from -1 to 1.
    pub scale: DMat4,
    /// Negates z, so that depth increases away from the eye. The result is OpenGL's clip space.
    pub flip: DMat4,
    /// Converts OpenGL's clip space to the clip space of the chosen [`Convention`]. The two spaces
    /// can differ in the depth range and in the direction of y.
    pub convention: DMat4,
}

impl ViewVolume {
    /// Returns the inverse of the projection matrix.
    ///
    /// It is computed from a formula, which is more precise than inverting the matrix.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let volume = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.volume();
    /// let convention = Convention::WebGpu;
    /// let product = volume.view_from_clip(convention) * volume.clip_from_view(convention);
    /// assert!(product.abs_diff_eq(DMat4::IDENTITY, 1e-12));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[rustfmt::skip]
    pub fn view_from_clip(&self, convention: Convention) -> DMat4 {
        let Terms { scale, shift, a, b, ahead, .. } = self.terms(convention);
        let size = scale.recip();
        let center = shift / scale;
        match self.projection {
            Projection::Orthographic => from_rows([
                [size.x, 0.0,    0.0,       center.x      ],
                [0.0,    size.y, 0.0,       center.y      ],
                [0.0,    0.0,    ahead / a, -ahead * b / a],
                [0.0,    0.0,    0.0,       1.0           ],
            ]),
            Projection::Perspective => from_rows([
                [size.x, 0.0,    0.0,     center.x],
                [0.0,    size.y, 0.0,     center.y],
                [0.0,    0.0,    0.0,     ahead   ],
                [0.0,    0.0,    1.0 / b, -a / b  ],
            ]),
        }
    }

    /// Returns the simple matrices whose product is the projection matrix.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let volume = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?.volume();
    /// let f = volume.factors(Convention::WebGpu);
    /// let product = f.convention * f.flip * f.scale * f.translate * f.squash * f.mirror;
    /// assert!(product.abs_diff_eq(volume.clip_from_view(Convention::WebGpu), 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn factors(&self, convention: Convention) -> Factors {
        let n = self.near;
        // `squash` deforms the frustum into a box. `end` is the distance from the eye to the back
        // of that box. Normally, `end` is the far distance. If the far distance is infinite, twice
        // the near distance is used instead. This choice does not affect the final projection
        // matrix, because `scale` later divides z by the length of the box.
        let end = if self.far.is_finite() { self.far } else { 2.0 * n };
        let squash = match self.projection {
            Projection::Orthographic => DMat4::IDENTITY,
            Projection::Perspective => {
                // The matrix below transforms the frustum into a box that extends from z' = -n to
                // z' = -end, where n is the near distance. It moves the point (x, y, z) to (x', y',
                // z').
                //
                // Similar triangles give x' = n * x / -z and y' = n * y / -z. The last row of the
                // matrix sets w = -z, so the perspective divide performs the division by -z.
                //
                // The third row gives z' = (p * z + q) / -z. Two conditions determine p and q.
                // First, the near plane (z = -n) must stay in place. Second, the far plane
                // (z = -far) must move to the back of the box (z' = -end).
                let p = n + (end - n) / (1.0 - n / self.far);
                let q = n * (p - n);
                from_rows([
                    [n, 0.0, 0.0, 0.0],
                    [0.0, n, 0.0, 0.0],
                    [0.0, 0.0, p, q],
                    [0.0, 0.0, -1.0, 0.0],
                ])
            }
        };
        let center = self.section.center.extend(-(n + end) / 2.0);
        let size = self.section.size.extend(end - n);
        let (at_near, at_far) = convention.depth_ends(self.reversed_z);
        let stretch = DVec3::new(1.0, convention.top_y(), (at_far - at_near) / 2.0);
        Factors {
            mirror: convention.view_mirror(),
            squash,
            translate: DMat4::from_translation(-center),
            scale: DMat4::from_scale(2.0 / size),
            flip: DMat4::from_scale(DVec3::new(1.0, 1.0, -1.0)),
            convention: DMat4::from_translation(DVec3::Z * (at_near + at_far) / 2.0)
                * DMat4::from_scale(stretch),
        }
    }
}
