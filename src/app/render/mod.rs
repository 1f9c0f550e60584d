//! Drawing a scene into any texture view: upload PV, then draw. The window and the PNG share it.

mod attachments;
mod geometry;
mod pages;
mod pipeline;
mod readback;
#[cfg(test)]
mod tests;
mod view_params;

use std::sync::Arc;

use crate::gpu::{Gpu, GpuError};
use crate::scene::Scene;
use attachments::Attachments;
pub use attachments::{clear_color, size_of_view, texture};
use geometry::Geometry;
use pipeline::Pipelines;
pub use readback::{Picture, picture};
pub use view_params::ViewParams;

/// For pictures off screen. It is not an sRGB format, so colours are stored as they are written.
pub const PICTURE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// Floating point, without which reversed Z would gain nothing.
const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub struct Renderer {
    gpu: Gpu,
    samples: u32,
    /// Each holds a PV for the shader: the camera's, and the inspector's observer's.
    uniforms: [wgpu::Buffer; 2],
    pipelines: Pipelines,
    attachments: Attachments,
    /// Uploaded once for each scene.
    geometry: Option<Geometry>,
}

impl Renderer {
    /// It takes the sample count nearest to `samples` that the GPU has for targets of this format.
    pub fn new(gpu: Gpu, samples: u32, format: wgpu::TextureFormat) -> Result<Self, GpuError> {
        let uniform = wgpu::BufferDescriptor {
            label: Some("camera"),
            size: size_of::<view_params::Uniform>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        };
        let samples = gpu.nearest_samples(samples, [format, PICTURE_FORMAT, DEPTH_FORMAT]);
        gpu.errors.clone().attempt(|| {
            let uniforms = [(); 2].map(|()| gpu.device.create_buffer(&uniform));
            let pipelines = Pipelines::new(&gpu.device, &uniforms, samples);
            let attachments = Attachments::new(&gpu.device, samples);
            Self { gpu, samples, uniforms, pipelines, attachments, geometry: None }
        })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub fn samples(&self) -> u32 {
        self.samples
    }

    /// Clears `target` and draws the scene in it.
    pub fn draw(&mut self, scene: &Arc<Scene>, params: &ViewParams, target: &wgpu::TextureView) {
        let commands = self.encode(scene, params, target);
        self.gpu.queue.submit([commands]);
    }

    /// The commands for [`Self::draw`].
    pub fn encode(
        &mut self,
        scene: &Arc<Scene>,
        params: &ViewParams,
        target: &wgpu::TextureView,
    ) -> wgpu::CommandBuffer {
        let Gpu { device, queue, .. } = &self.gpu;
        let other = self.geometry.take_if(|geometry| !geometry.is_of(scene));
        let geometry =
            self.geometry.get_or_insert_with(|| Geometry::upload(&self.gpu, scene, other));

        // PV goes to the GPU. No geometry is sent again when the camera moves.
        let uniform = &self.uniforms[usize::from(params.observing)];
        queue.write_buffer(uniform, 0, bytemuck::bytes_of(&params.uniform));

        let (format, mut encoder) =
            (target.texture().format(), device.create_command_encoder(&Default::default()));
        // There is one pass, unless the model is huge and drawn in software.
        let passes = geometry.plan(params.camera.as_ref(), self.gpu.in_software);
        for (index, calls) in passes.iter().enumerate() {
            let mut pass =
                self.attachments.begin(&mut encoder, target, params, index, passes.len());
            geometry.draw(&mut pass, calls, |pass, cull_mode| {
                self.pipelines.set(&self.gpu, pass, params, geometry.any_lit, cull_mode, format);
            });
        }
        encoder.finish()
    }
}
