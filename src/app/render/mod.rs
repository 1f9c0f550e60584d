//! Draws a scene into a texture: uploads the projection-view matrix (PV), and draws the objects.
//!
//! The window and the `render` command both use [`Renderer`]. wgpu reports errors through
//! callbacks, so call the renderer's drawing methods inside
//! [`DeviceErrors::run`](crate::gpu::DeviceErrors::run), which returns those errors as a `Result`.

mod attachments;
mod geometry;
mod headless;
mod interface;
mod pages;
mod pipeline;
mod readback;
#[cfg(test)]
mod tests;
mod textures;
mod view_params;

use std::sync::Arc;

use crate::gpu::{Gpu, GpuError};
use crate::scene::Scene;
use attachments::{Attachments, PassPosition};
use geometry::Geometry;
pub use headless::HeadlessGpu;
pub use interface::InterfaceRenderer;
use pipeline::Pipelines;
pub use readback::{Picture, PictureError};
pub use view_params::ViewParams;

/// The format of off-screen images. It is not an sRGB format, so colours are stored unchanged.
pub const PICTURE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// The depth buffer uses floating point, because reversed Z has no benefit with an integer format.
const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
/// The maximum number of views in one frame. A frame can show the scene through the camera, and
/// through an observer that looks at the camera. Each view has its own uniform buffer and
/// attachments.
const VIEW_COUNT: usize = 2;

pub struct Renderer {
    gpu: Gpu,
    /// The number of MSAA samples for each pixel.
    sample_count: u32,
    /// Whether a large scene is drawn in several passes, which saves memory on a software adapter.
    splits_passes: bool,
    /// The buffers that hold each view's PV for the shader.
    uniforms: [wgpu::Buffer; VIEW_COUNT],
    pipelines: Pipelines,
    attachments: Attachments,
    /// The buffers of the scene that was drawn last.
    geometry: Option<Geometry>,
}

impl Renderer {
    /// Creates a renderer for targets of the given `format`, and for off-screen images.
    ///
    /// If the GPU does not support `wanted_samples`, the nearest supported MSAA count is used.
    pub fn new(
        gpu: Gpu,
        wanted_samples: u32,
        format: wgpu::TextureFormat,
    ) -> Result<Self, GpuError> {
        let sample_count =
            gpu.nearest_sample_count(wanted_samples, &[format, PICTURE_FORMAT, DEPTH_FORMAT]);
        let uniform_descriptor = wgpu::BufferDescriptor {
            label: Some("camera"),
            size: size_of::<view_params::Uniform>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        };
        let errors = gpu.errors.clone();
        errors.run(|| {
            let uniforms = std::array::from_fn(|_| gpu.device.create_buffer(&uniform_descriptor));
            Self {
                sample_count,
                splits_passes: gpu.id.is_software(),
                pipelines: Pipelines::new(&gpu.device, &uniforms, sample_count),
                uniforms,
                attachments: Attachments::new(&gpu.device, sample_count),
                geometry: None,
                gpu,
            }
        })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub fn sample_count(&self) -> u32 {
        self.sample_count
    }

    /// Clears `target` and draws the scene in it.
    pub fn draw(&mut self, scene: &Arc<Scene>, params: &ViewParams, target: &wgpu::TextureView) {
        let commands = self.encode(scene, params, target);
        self.gpu.queue.submit([commands]);
    }

    /// Returns the commands for [`Self::draw`], without submitting them.
    pub fn encode(
        &mut self,
        scene: &Arc<Scene>,
        params: &ViewParams,
        target: &wgpu::TextureView,
    ) -> wgpu::CommandBuffer {
        // Geometry is uploaded only when the scene changes.
        let geometry = match self.geometry.take() {
            Some(geometry) if geometry.belongs_to(scene) => geometry,
            previous => Geometry::upload(&self.gpu, scene, previous),
        };
        let geometry = self.geometry.insert(geometry);

        // When the camera moves, this uniform with PV is all that changes on the GPU.
        let uniform = &self.uniforms[params.view_index()];
        self.gpu.queue.write_buffer(uniform, 0, bytemuck::bytes_of(&params.uniform));

        let format = target.texture().format();
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let passes = geometry.plan_passes(params.culling_camera.as_ref(), self.splits_passes);
        for (index, calls) in passes.iter().enumerate() {
            let position =
                PassPosition { is_first: index == 0, is_last: index + 1 == passes.len() };
            let mut pass = self.attachments.begin_pass(&mut encoder, target, params, position);
            geometry.draw(&mut pass, calls, |pass, cull_mode| {
                self.pipelines.bind(
                    &self.gpu,
                    pass,
                    params,
                    geometry.has_lit_parts,
                    cull_mode,
                    format,
                );
            });
        }
        encoder.finish()
    }
}
