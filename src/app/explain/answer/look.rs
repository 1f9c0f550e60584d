//! A way to look through what was pasted. What it lacks is taken from a `fallback` camera.

use glam::DMat4;
use orbitlens::camera::{Camera, Convention};

use super::convert::{between_clip_spaces, projection_in, view_in};
use crate::explain::Api;
use crate::explain::lens::{Optics, center, set_planes};
use crate::explain::rig::{Rig, flip};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PastedCamera {
    pub(super) rig: Rig,
    /// The product as it was given, where a mistake has made it something other than the rig's.
    pub(super) raw: Option<DMat4>,
}

impl PastedCamera {
    /// PV for WebGPU, and whether its Z is reversed.
    pub fn matrix(&self, fallback: &Camera) -> (DMat4, bool) {
        // K's picture is about twice its centre.
        let size = self.rig.size.or(self.rig.k().map(|k| 2.0 * center(k)));
        let rig = Rig { size, ..self.rig };
        let usual_view = fallback.view_from_world(Convention::WebGpu);
        let view = view_in(&rig, Api::Webgpu).unwrap_or(usual_view);
        let Some(lens) = projection_in(&rig, Api::Webgpu, stand_in_near(fallback)) else {
            return (
                fallback.clip_from_view(Convention::WebGpu) * view,
                fallback.lens().reversed_z(),
            );
        };
        let missing_view = if rig.view.is_none() { rig.axes() * view } else { DMat4::IDENTITY };
        let as_given = |raw| between_clip_spaces(&rig, Convention::WebGpu) * raw * missing_view;
        (self.raw.map_or(lens * view, as_given), rig.terms().is_some_and(|lens| lens.reversed_z()))
    }

    /// A real camera that is as near to it as one can be.
    pub fn camera(&self, fallback: &Camera) -> Option<Camera> {
        let mut rig = self.rig;
        if let Some(Optics::Oblique(mut lens, _)) = rig.optics {
            set_planes(&mut lens, stand_in_near(fallback), f64::INFINITY, rig.convention());
            rig.optics = Some(Optics::Projection(lens));
        }
        let (matrix, _) = Self { rig, raw: None }.matrix(fallback);
        let (distance, up) = (fallback.pose().distance(), fallback.pose().real_up());
        let build = |matrix: DMat4| {
            Camera::from_projection_view(matrix, Convention::WebGpu, distance, up).ok()
        };
        let camera = build(matrix).or(build(flip(-1.0, 1.0, 1.0) * matrix))?;
        Some(camera.with_viewport(fallback.viewport()))
    }
}

/// For a lens that has no near plane: one that cuts nothing of a scene of the fallback's size.
fn stand_in_near(fallback: &Camera) -> f64 {
    fallback.pose().distance() / 100.0
}
