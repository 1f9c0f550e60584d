//! Computes the near and far planes that are in effect. They can differ from those of the lens.

use super::{Aabb, Camera, DEFAULT_PLANE_RATIO, Lens, MIN_LENGTH, Projection};

/// Automatic clipping leaves a gap between the scene and a clip plane, so that rounding errors do
/// not clip the scene. This constant is the size of the gap, as a fraction of the scene's size or
/// of its distance from the eye.
const SCENE_MARGIN: f64 = 0.02;
/// Keeps automatic clip planes away from the target.
///
/// Let `d` be the distance from the eye to the target. The near distance is at most
/// `d / MIN_TARGET_RATIO`. The far distance is at least `d * MIN_TARGET_RATIO`.
const MIN_TARGET_RATIO: f64 = 10.0;

impl Camera {
    /// Returns the distances from the eye to the near plane and to the far plane.
    #[inline]
    pub(crate) fn clip_planes(&self) -> (f64, f64) {
        let mut planes = self.valid_planes();
        if self.lens.has_automatic_planes.0 {
            planes = self.planes_around_target(planes);
        }
        if let Some(scene) = self.auto_clip {
            planes = self.planes_around_scene(planes, scene);
        }
        planes
    }

    /// Returns the near and far distances of the lens. A distance that is not valid for the current
    /// projection is replaced by a default.
    ///
    /// After a change of projection, a perspective lens may have a negative near distance, and an
    /// orthographic lens may have an infinite far distance. The lens keeps these distances, so that
    /// they apply again if the projection is changed back.
    fn valid_planes(&self) -> (f64, f64) {
        let Lens { near, far, .. } = self.lens;
        let distance = self.pose.distance;
        let default_far = DEFAULT_PLANE_RATIO * distance.max(near);
        match self.lens.projection {
            Projection::Perspective if far <= 0.0 => (distance / DEFAULT_PLANE_RATIO, default_far),
            Projection::Perspective if near < MIN_LENGTH => {
                (distance.min(far) / DEFAULT_PLANE_RATIO, far)
            }
            Projection::Orthographic if far.is_infinite() => (near, default_far),
            _ => (near, far),
        }
    }

    /// Moves the near and far planes away from the target if they are too close to the target.
    ///
    /// If the far distance grows, the near distance grows by the same factor. This preserves the
    /// depth precision at the target. However, the near distance never exceeds the distance to the
    /// target divided by `MIN_TARGET_RATIO`.
    fn planes_around_target(&self, (near, far): (f64, f64)) -> (f64, f64) {
        let distance = self.pose.distance;
        // Division is slow, and this function runs for every frame. So multiply by the reciprocal
        // of the ratio instead of dividing. The compiler computes the reciprocal in advance.
        let max_near = distance * MIN_TARGET_RATIO.recip();
        let min_far = distance * MIN_TARGET_RATIO;
        if near <= max_near && far >= min_far {
            return (near, far);
        }
        let scaled_near = if far > 0.0 { near * (min_far / far).max(1.0) } else { near };
        (scaled_near.min(max_near), far.max(min_far))
    }

    /// Moves the planes outward if they would clip `scene`.
    fn planes_around_scene(&self, (mut near, mut far): (f64, f64), scene: Aabb) -> (f64, f64) {
        let center_depth = self.pose.depth_of(scene.center());
        let half_depth = scene.half_extent(self.pose.axes().z_axis);
        let front = center_depth - half_depth;
        let back = center_depth + half_depth;
        let margin = SCENE_MARGIN * scene.size().length().max(back.abs());
        if back > far {
            far = back + margin;
        }
        match self.lens.projection {
            Projection::Orthographic if front < near => near = front - margin,
            Projection::Perspective if front < near && back > 0.0 => {
                near = near.min((front * (1.0 - SCENE_MARGIN)).max(self.near_inside_scene(back)));
            }
            _ => {}
        }
        (near, far)
    }

    /// Returns the near distance to use when the eye is inside the scene. `back` is the depth of
    /// the furthest point of the scene.
    ///
    /// When the eye is inside the scene, the near plane always clips a part of the scene. A smaller
    /// near distance clips less, but reduces the depth precision. As a compromise, the near
    /// distance shrinks as the user zooms in. It stops shrinking before a 32-bit depth buffer
    /// becomes too imprecise.
    fn near_inside_scene(&self, back: f64) -> f64 {
        // These are the largest and the smallest near distance, as fractions of `back`. With
        // reversed Z, the depth buffer is much more precise, so the near distance can be much
        // smaller.
        let (max_fraction, min_fraction) =
            if self.lens.reversed_z { (1e-6, 1e-12) } else { (1e-4, 1e-6) };
        (self.pose.distance / MIN_TARGET_RATIO).clamp(back * min_fraction, back * max_fraction)
    }
}
