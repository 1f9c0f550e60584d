//! The transform from the world to the space that an observer looks at.

use glam::{DMat4, DVec2, DVec4, Vec4Swizzles};
use orbitlens::camera::{Camera, Convention, Ray};

/// Maps the world to *display space*.
///
/// An observer never looks at the world directly. It looks at a copy that is centred on the origin
/// and scaled to fill its view. The copy can also be distorted, for example to show the scene in NDC.
#[derive(Clone, Copy, Debug)]
pub struct DisplayTransform {
    pub display_from_world: DMat4,
    /// A plane in world space. Points on its negative side are not drawn, because a perspective
    /// transform would send them to infinity or beyond.
    pub clip_plane: DVec4,
}

impl DisplayTransform {
    /// Creates a transform that draws every point whose w is positive after `display_from_world`.
    pub fn new(display_from_world: DMat4) -> Self {
        Self { display_from_world, clip_plane: display_from_world.row(3) }
    }

    /// Returns the pixel at which `observer` sees a world point, or `None` if it is not drawn.
    pub fn project(&self, observer: &Camera, point: DVec4) -> Option<DVec2> {
        if self.clip_plane.dot(point) < 0.0 {
            return None;
        }
        let trace = observer.trace(point, self.display_from_world, Convention::WebGpu);
        let pixel = trace.screen?.truncate();
        pixel.is_finite().then_some(pixel)
    }

    /// Converts a ray from display space to world space.
    pub fn world_ray(&self, ray: Ray) -> Option<Ray> {
        let world_from_display = self.display_from_world.inverse();
        let start = world_from_display * ray.origin.extend(1.0);
        let step = world_from_display * ray.direction.extend(0.0);
        // The start of the ray may be outside the part of the world that is drawn. Advance along the
        // ray until it is inside the clip plane and has a positive w.
        let distance_to_enter = |plane: DVec4| {
            let signed_distance = plane.dot(start);
            if signed_distance < 0.0 {
                -signed_distance / plane.dot(step) * (1.0 + 1e-9)
            } else {
                0.0
            }
        };
        let to_clip_plane = distance_to_enter(self.clip_plane);
        let to_positive_w = distance_to_enter(DVec4::W);
        if to_clip_plane < 0.0 || to_positive_w < 0.0 {
            return None;
        }
        let origin = start + step * to_clip_plane.max(to_positive_w);
        // This is the derivative of origin.xyz / origin.w along the ray, times a positive factor.
        let direction = (step.xyz() * origin.w - origin.xyz() * step.w).try_normalize()?;
        origin.project().is_finite().then(|| Ray { origin: origin.project(), direction })
    }
}
