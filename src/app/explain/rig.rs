//! The camera under examination. It may lack a lens or a view, and it may be wrong.

use glam::{DMat3, DMat4, DVec2, DVec3, Vec4Swizzles};
use orbitlens::camera::{Convention, Projection, Side, Terms, Trace, Viewport};

use super::Api;
use crate::report::PointReport;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rig {
    pub lens: Option<Terms>,
    pub view: Option<DMat4>,
    pub api: Api,
}

pub fn flip(x: f64, y: f64, z: f64) -> DMat4 {
    DMat4::from_scale(DVec3::new(x, y, z))
}

pub fn fov_y(lens: &Terms) -> f64 {
    2.0 * lens.scale.y.abs().recip().atan().to_degrees()
}

pub fn fov_x(lens: &Terms) -> f64 {
    2.0 * lens.scale.x.abs().recip().atan().to_degrees()
}

pub fn aspect(lens: &Terms) -> f64 {
    (lens.scale.y / lens.scale.x).abs()
}

pub fn is_frustum(lens: &Terms) -> bool {
    lens.projection == Projection::Perspective
}

/// Whether a camera can have the planes that the lens has under this convention.
pub fn is_valid(lens: &Terms, convention: Convention) -> bool {
    let (near, far) = lens.planes(convention);
    orbitlens::camera::ViewVolume::new(lens.projection, lens.bounds_at(near), near, far).is_ok()
}

impl Rig {
    /// The clip space that the lens is for. OpenCV has none of its own, but its view's y points
    /// down, so a y scale that is negative was made for OpenGL.
    pub fn convention(&self) -> Convention {
        match (self.api, self.lens) {
            (Api::Opencv, Some(lens)) if lens.scale.y * lens.ahead < 0.0 => Convention::OpenGl,
            (api, _) => api.convention(),
        }
    }

    /// The same, except that OpenGL can be told to take a depth of 0..1, and reversed Z needs it.
    pub fn depth_convention(&self) -> Convention {
        let zero_to_one = |lens: &Terms| {
            !is_valid(lens, Convention::OpenGl) && is_valid(lens, Convention::WebGpu)
        };
        if self.lens.as_ref().is_some_and(zero_to_one) {
            Convention::WebGpu
        } else {
            self.convention()
        }
    }

    /// The NDC y of the picture's top edge.
    pub fn top(&self) -> f64 {
        if self.convention() == Convention::Vulkan { -1.0 } else { 1.0 }
    }

    /// The signs of the view's y and z that lead up the screen and ahead.
    pub fn signs(&self) -> (f64, f64) {
        match (self.lens, self.api) {
            (Some(lens), _) => (lens.scale.y.signum() * self.top(), lens.ahead),
            (None, Api::Opencv) => (-1.0, 1.0),
            (None, api) => (1.0, if api == Api::Direct3d { 1.0 } else { -1.0 }),
        }
    }

    pub fn view(&self) -> DMat4 {
        self.view.unwrap_or(DMat4::IDENTITY)
    }

    pub fn eye(&self) -> DVec3 {
        self.view().inverse().w_axis.xyz()
    }

    pub fn forward(&self) -> DVec3 {
        self.view().row(2).xyz().normalize() * self.signs().1
    }

    /// Toward the top of the screen.
    pub fn up(&self) -> DVec3 {
        self.view().row(1).xyz().normalize() * self.signs().0
    }

    /// Whether the picture is the mirror image of a right-handed world's.
    pub fn mirrors(&self) -> bool {
        let right = self.view().row(0).xyz() * self.lens.map_or(1.0, |lens| lens.scale.x.signum());
        right.cross(self.up()).dot(self.forward()) > 0.0
    }

    /// How far the top of the screen points along the world's up, for a camera that is level
    /// with +Y or +Z up. For any other it is 0.
    pub fn uprightness(&self) -> f64 {
        let (right, up) = (self.view().row(0).xyz().normalize(), self.up());
        match (right.y.abs() < 2e-3, right.z.abs() < 2e-3) {
            (true, also_z) if !also_z || up.y.abs() > 0.2 => up.y,
            (_, true) => up.z,
            _ => 0.0,
        }
    }

    pub fn with_view(self, change: impl Fn(DMat4) -> DMat4) -> Self {
        Self { view: Some(change(self.view())), ..self }
    }

    pub fn with_lens(mut self, change: impl Fn(&mut Terms)) -> Self {
        self.lens.iter_mut().for_each(change);
        self
    }

    /// The same product, with the view's z the other way.
    pub fn in_other_hand(self) -> Self {
        self.with_view(|view| flip(1.0, 1.0, -1.0) * view).with_lens(|lens| lens.ahead *= -1.0)
    }

    /// The same product from another eye, which a box allows.
    pub fn box_from(self, eye: DVec3) -> Self {
        let offset = self.view().transform_point3(eye);
        self.with_view(|view| DMat4::from_translation(-offset) * view).with_lens(|lens| {
            lens.shift -= lens.scale * offset.truncate();
            lens.b += lens.a * lens.ahead * offset.z;
        })
    }

    /// A point's way to its pixel. With no lens, all that is in front of the eye counts as visible.
    pub fn trace(&self, world: DVec3, size: Option<DVec2>) -> PointReport {
        let p = self.lens.map_or(DMat4::NAN, |lens| lens.matrix());
        let matrices = [DMat4::IDENTITY, self.view(), p];
        let viewport = size.and_then(|size| Viewport::new(size.x, size.y).ok()).unwrap_or_default();
        let mut trace = Trace::through(world.extend(1.0), matrices, viewport, self.convention());
        (trace.screen, trace.cut_by) = (size.and(trace.screen), self.cut_by(&trace));
        let visible = trace.cut_by.is_none() && (trace.ndc.is_some() || self.lens.is_none());
        PointReport { visible, ..trace.into() }
    }

    /// Tests in clip space, as a GPU does, since a wrong lens has no view volume.
    fn cut_by(&self, &Trace { view, clip, .. }: &Trace) -> Option<Side> {
        let (at_near, at_far) =
            self.depth_convention().depth_ends(self.lens.is_some_and(|lens| lens.reversed_z()));
        let (toward_far, up) = ((at_far - at_near).signum(), clip.y * self.top());
        let outside = [
            (Side::Near, if self.lens.is_none() { -view.z * self.signs().1 } else { -clip.w }),
            (Side::Near, (at_near * clip.w - clip.z) * toward_far),
            (Side::Far, (clip.z - at_far * clip.w) * toward_far),
            (Side::Left, -clip.w - clip.x),
            (Side::Right, clip.x - clip.w),
            (Side::Bottom, -clip.w - up),
            (Side::Top, up - clip.w),
        ];
        outside.into_iter().find(|(_, by)| *by > 1e-6 * view.z.abs()).map(|(side, _)| side)
    }

    /// From the lens's clip space to WebGPU's, so that WebGPU shows what the lens's own API would.
    pub fn webgpu_from_clip(&self) -> DMat4 {
        let (low, _) = self.depth_convention().depth_ends(false);
        flip(1.0, self.top(), 1.0 / (1.0 - low)) * DMat4::from_translation(DVec3::NEG_Z * low)
    }
}

/// The largest cosine between two of a matrix's columns.
pub fn skew(axes: DMat3) -> f64 {
    let [x, y, z] = [axes.x_axis, axes.y_axis, axes.z_axis].map(DVec3::normalize);
    Some(DVec3::new(x.dot(y), y.dot(z), z.dot(x)))
        .filter(|all| all.is_finite())
        .map_or(1.0, |all| all.abs().max_element())
}
