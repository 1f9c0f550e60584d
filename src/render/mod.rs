//! Drawing a scene into any texture view. The window and the PNG share all of it.

mod geometry;
mod gpu;
mod pipeline;
mod readback;
mod shot;
mod stage;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::sync::Arc;

use crate::scene::Scene;
use geometry::Geometry;
pub use gpu::{Gpu, Trouble};
use pipeline::{Kind, Variant};
pub use shot::Shot;
pub use stage::Stage;

/// For pictures off screen. It is not an sRGB format, so colours are stored as they are written.
pub const PICTURE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// Floating point, without which reversed Z would gain nothing.
pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub struct Renderer {
    pub samples: u32,
    bind_layout: wgpu::BindGroupLayout,
    /// Each is compiled when it is first needed.
    pipelines: HashMap<Variant, wgpu::RenderPipeline>,
    /// Uploaded once for each scene.
    geometry: Option<Geometry>,
    visible: Vec<u32>,
}

impl Renderer {
    pub fn new(gpu: &Gpu, samples: u32) -> Self {
        let bind_layout = pipeline::bind_layout(&gpu.device);
        Self {
            samples,
            bind_layout,
            pipelines: HashMap::new(),
            geometry: None,
            visible: Vec::new(),
        }
    }

    /// The uniforms and attachments for one more picture in a frame.
    pub fn stage(&self, gpu: &Gpu) -> Stage {
        Stage::new(&gpu.device, &self.bind_layout, self.samples)
    }

    /// Returns the pass, for anything that goes over the picture. Dropping it ends it.
    pub fn draw<'a>(
        &mut self,
        gpu: &Gpu,
        encoder: &'a mut wgpu::CommandEncoder,
        stage: &mut Stage,
        target: &wgpu::TextureView,
        scene: &Arc<Scene>,
        shot: &Shot,
    ) -> wgpu::RenderPass<'a> {
        self.geometry.take_if(|geometry| !geometry.is_of(scene));
        let geometry = self.geometry.get_or_insert_with(|| Geometry::upload(gpu, scene));
        let kind = match shot.subject {
            Some(_) => Kind::Observer,
            None if geometry.any_lit => Kind::Lit,
            None => Kind::Flat,
        };
        let format = target.texture().format();
        let variant = Variant { kind, format, reversed_z: shot.reversed_z, samples: self.samples };
        let pipeline = self
            .pipelines
            .entry(variant)
            .or_insert_with(|| variant.compile(&gpu.device, &self.bind_layout));
        if let Some(camera) = &shot.culled_by {
            scene.objects.cull(camera, &mut self.visible);
        }

        let mut pass = stage.begin(gpu, encoder, target, shot);
        pass.set_pipeline(pipeline);
        geometry.draw(&mut pass, shot.culled_by.map(|_| self.visible.as_slice()));
        pass
    }
}

/// A texture of one level and layer, and the view of it.
pub fn texture(
    device: &wgpu::Device,
    label: &str,
    size: glam::UVec2,
    format: wgpu::TextureFormat,
    samples: u32,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureView {
    let descriptor = wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: samples,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    };
    device.create_texture(&descriptor).create_view(&wgpu::TextureViewDescriptor::default())
}

pub fn size_of_view(view: &wgpu::TextureView) -> glam::UVec2 {
    glam::UVec2::new(view.texture().width(), view.texture().height())
}
