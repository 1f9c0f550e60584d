//! A point's way to a pixel, and a pixel's way back into the world.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::{Camera, Convention, Projection, Side, Viewport};

/// For teaching: a point (w = 1) or a direction (w = 0) in every space on its way to the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// As it was given.
    pub local: DVec4,
    /// After the model matrix.
    pub world: DVec4,
    /// After the view matrix.
    pub view: DVec4,
    /// After the projection matrix.
    pub clip: DVec4,
    /// After the divide by w. `None` where w <= 0: nothing behind the eye has a place.
    pub ndc: Option<DVec3>,
    /// After the viewport transform: a pixel position in x and y, the stored depth in z.
    pub screen: Option<DVec3>,
    /// A plane that it lies outside of, or `None` if it is in view.
    pub cut_by: Option<Side>,
}

/// A half-line in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Where it starts.
    pub origin: DVec3,
    /// Where it goes. A camera's rays have unit length.
    pub direction: DVec3,
}

impl Ray {
    /// The point `t` lengths of the direction along.
    pub fn at(&self, t: f64) -> DVec3 {
        self.origin + self.direction * t
    }
}

impl Trace {
    /// Through M, V and P, which need not be a real camera's, and so with no `cut_by`. It is for
    /// the application's broken cameras, and no part of the library's interface.
    #[doc(hidden)]
    pub fn through(
        local: DVec4,
        [world_from_local, view_from_world, clip_from_view]: [DMat4; 3],
        viewport: Viewport,
        convention: Convention,
    ) -> Self {
        let world = world_from_local * local;
        let view = view_from_world * world;
        let clip = clip_from_view * view;
        // A direction across the line of sight has a w of rounding noise, and no vanishing point.
        let in_front = clip.w > 1e-14 * clip.xy().abs().max_element();
        let ndc = in_front.then(|| clip.xyz() / clip.w);
        let screen = ndc.map(|ndc| viewport.screen_from_ndc(ndc, convention));
        Self { local, world, view, clip, ndc, screen, cut_by: None }
    }
}

impl Camera {
    /// Follows a homogeneous point or direction from local space to the screen.
    pub fn trace(&self, local: DVec4, world_from_local: DMat4, convention: Convention) -> Trace {
        let (v, p) = (self.view_from_world(convention), self.clip_from_view(convention));
        let trace = Trace::through(local, [world_from_local, v, p], self.viewport, convention);
        Trace { cut_by: self.cut_by(convention.view_mirror() * trace.view), ..trace }
    }

    /// The pixel position of a point, which may be outside the viewport. `None` behind the eye.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        self.pixel_of(point.extend(1.0))
    }

    /// Where all lines with this direction meet in the picture. `None` in orthographic, and for
    /// a direction that does not lead away from the eye.
    pub fn vanishing_point(&self, direction: DVec3) -> Option<DVec2> {
        self.pixel_of(direction.extend(0.0))
    }

    /// The point under a pixel that lies `depth` in front of the eye: see
    /// [`Pose::depth_of`](super::Pose::depth_of).
    pub fn unproject(&self, pixel: DVec2, depth: f64) -> DVec3 {
        self.pose.target + self.offset_from_target(pixel, depth)
    }

    /// The ray through a pixel. It starts on the near plane, because orthographic rays are
    /// parallel and share no eye to start from.
    pub fn ray(&self, pixel: DVec2) -> Ray {
        let toward = match self.lens.projection {
            Projection::Orthographic => DVec3::NEG_Z,
            Projection::Perspective => self.view_xy(pixel, 1.0).extend(-1.0).normalize(),
        };
        Ray {
            origin: self.unproject(pixel, self.clip_planes().0),
            direction: self.pose.axes() * toward,
        }
    }

    /// [`Self::unproject`] relative to the target, which keeps its digits far from the origin.
    pub(crate) fn offset_from_target(&self, pixel: DVec2, depth: f64) -> DVec3 {
        self.pose.axes() * self.view_xy(pixel, depth).extend(self.pose.distance - depth)
    }

    /// The view-space x and y under a pixel, at a depth.
    pub(crate) fn view_xy(&self, pixel: DVec2, depth: f64) -> DVec2 {
        let ndc = self.viewport.ndc_from_screen(pixel.extend(0.0), Convention::WebGpu);
        let section = self.section_at(depth);
        section.center + ndc.truncate() * section.size / 2.0
    }

    fn pixel_of(&self, world: DVec4) -> Option<DVec2> {
        let trace = self.trace(world, DMat4::IDENTITY, Convention::WebGpu);
        trace.screen.map(DVec3::truncate)
    }

    /// Tests in right-handed view space, where a tiny near plane costs no digits.
    fn cut_by(&self, view: DVec4) -> Option<Side> {
        let volume = self.volume();
        let depth = -view.z;
        let bounds = volume.bounds_at(depth);
        // A direction is a point at infinity: beyond any far plane but an infinite one.
        let far = if volume.far.is_finite() { volume.far * view.w } else { volume.far };
        // A point on a plane is in view, whichever way its last digit was rounded.
        let slack = 1e-12 * view.xyz().length();
        let outside = [
            (Side::Near, volume.near * view.w - depth),
            (Side::Far, depth - far),
            (Side::Left, bounds.left - view.x),
            (Side::Right, view.x - bounds.right),
            (Side::Bottom, bounds.bottom - view.y),
            (Side::Top, view.y - bounds.top),
        ];
        let first = outside.into_iter().find(|(_, by)| *by > slack || by.is_nan());
        first.map(|(side, _)| side)
    }
}
