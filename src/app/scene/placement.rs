//! The position, rotation and scale of a named object.

use std::ops::Range;

use glam::{DAffine3, DQuat, DVec3, EulerRot};

/// An `[[object]]` of the scene file that has a name, so that it can be moved after loading.
#[derive(Debug)]
pub struct NamedObject {
    pub name: String,
    /// The indices of its parts in the scene. A model has one part for each of its nodes.
    pub parts: Range<usize>,
    /// The transform of each part relative to the object.
    pub object_from_local: Vec<DAffine3>,
    /// The placement that the `[[object]]` table gives it.
    pub placement: Placement,
}

impl NamedObject {
    /// Returns the index and the model matrix of each part, with the object at `placement`.
    pub fn part_matrices(&self, placement: &Placement) -> impl Iterator<Item = (usize, DAffine3)> {
        let world_from_object = placement.matrix();
        let matrices = self.object_from_local.iter().map(move |local| world_from_object * *local);
        self.parts.clone().zip(matrices)
    }
}

/// A model matrix, given as a translation T, a rotation R and a scale S.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub position: DVec3,
    /// The angles about x, y and z in degrees. The rotation about z is applied first.
    pub rotation: DVec3,
    pub scale: DVec3,
    /// The order of the transforms: 0 for T · R · S, and 1 for R · T · S. This is a number rather
    /// than a `bool` so that an animation can interpolate between the two orders.
    pub rotate_last: f64,
}

impl Default for Placement {
    fn default() -> Self {
        Self { position: DVec3::ZERO, rotation: DVec3::ZERO, scale: DVec3::ONE, rotate_last: 0.0 }
    }
}

impl Placement {
    pub fn matrix(&self) -> DAffine3 {
        let angles = self.rotation.map(f64::to_radians);
        let rotation = DQuat::from_euler(EulerRot::XYZ, angles.x, angles.y, angles.z);
        // R · T equals T' · R, where T' translates by the rotated position.
        let rotated_position = rotation * self.position;
        let position = self.position + (rotated_position - self.position) * self.rotate_last;
        DAffine3::from_scale_rotation_translation(self.scale, rotation, position)
    }

    /// Returns whether the rotation is applied after the translation.
    pub fn rotates_last(&self) -> bool {
        self.rotate_last > 0.5
    }

    /// Interpolates linearly from `self` at `t` = 0 to `other` at `t` = 1.
    pub fn lerp(&self, other: &Self, t: f64) -> Self {
        Self {
            position: self.position.lerp(other.position, t),
            rotation: self.rotation.lerp(other.rotation, t),
            scale: self.scale.lerp(other.scale, t),
            rotate_last: self.rotate_last * (1.0 - t) + other.rotate_last * t,
        }
    }
}
