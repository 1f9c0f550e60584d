//! P taken apart into its steps from the view volume to the clip volume, and P undone.

use glam::{DMat4, DVec3};

use super::matrices::{Terms, from_rows};
use super::{Convention, Projection, ViewVolume};

/// For teaching: a projection taken apart.
///
/// In order of use, from a convention's view space to its clip space:
/// `convention * flip * scale * translate * squash * mirror`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factors {
    /// Makes a left-handed view space right-handed. Otherwise the identity.
    pub mirror: DMat4,
    /// Squashes the frustum into a box with the same near face. The identity for a box.
    pub squash: DMat4,
    /// Moves the box's centre to the origin.
    pub translate: DMat4,
    /// Scales the box to the cube -1..1.
    pub scale: DMat4,
    /// Flips z, so that depth grows away from the eye. The result is OpenGL's clip space.
    pub flip: DMat4,
    /// Maps that cube to the convention's depth range and Y direction.
    pub convention: DMat4,
}

impl ViewVolume {
    /// The inverse of P in closed form, which keeps digits that a general inverse loses.
    #[rustfmt::skip]
    pub fn view_from_clip(&self, convention: Convention) -> DMat4 {
        let Terms { scale, shift, a, b, ahead, .. } = self.terms(convention);
        let (size, center) = (scale.recip(), shift / scale);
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

    /// The derivation of P: squash the frustum into a box, then move, scale and flip the box.
    pub fn factors(&self, convention: Convention) -> Factors {
        let n = self.near;
        // The box ends where the frustum did. An endless frustum has no such place, so its box
        // ends at 2n: any length would do, since `scale` divides it out.
        let end = if self.far.is_finite() { self.far } else { 2.0 * n };
        let squash = match self.projection {
            Projection::Orthographic => DMat4::IDENTITY,
            Projection::Perspective => {
                // Similar triangles give x' = n x / -z and y' = n y / -z; w = -z does the
                // dividing. Then z' = (p z + q) / -z must take -n to -n, and -far to -end.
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
        let stretch = DVec3::new(1.0, convention.top(), (at_far - at_near) / 2.0);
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
