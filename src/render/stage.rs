//! What one picture needs besides its target: uniforms, a depth buffer, and samples for MSAA.

use super::shot::{CameraUniform, Shot, SubjectUniform};
use super::{DEPTH_FORMAT, Gpu, size_of_view, texture};
use crate::scene::Color;

pub struct Stage {
    samples: u32,
    camera: wgpu::Buffer,
    subject: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
    /// Depth, and the multisampled colour that is resolved into the target.
    attachments: Option<(wgpu::TextureView, Option<wgpu::TextureView>)>,
}

impl Stage {
    pub(super) fn new(device: &wgpu::Device, layout: &wgpu::BindGroupLayout, samples: u32) -> Self {
        let uniform = |label: &str, size: usize| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: Some(label),
                size: size as u64,
                usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        };
        let camera = uniform("camera", size_of::<CameraUniform>());
        let subject = uniform("subject", size_of::<SubjectUniform>());
        let entries = [(0, &camera), (1, &subject)].map(|(binding, buffer)| wgpu::BindGroupEntry {
            binding,
            resource: buffer.as_entire_binding(),
        });
        let bind_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("camera"),
            layout,
            entries: &entries,
        });
        Self { samples, camera, subject, bind_group, attachments: None }
    }

    /// Uploads the PV matrix and starts a pass on a cleared target.
    pub(super) fn begin<'a>(
        &mut self,
        gpu: &Gpu,
        encoder: &'a mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        shot: &Shot,
    ) -> wgpu::RenderPass<'a> {
        gpu.queue.write_buffer(&self.camera, 0, bytemuck::bytes_of(&shot.camera));
        if let Some(subject) = &shot.subject {
            gpu.queue.write_buffer(&self.subject, 0, bytemuck::bytes_of(subject));
        }
        let farthest = if shot.reversed_z { 0.0 } else { 1.0 };
        let mut pass = self.clear(gpu, encoder, target, shot.background, farthest);
        let size = size_of_view(target).as_dvec2();
        let [corner, extent] = [shot.area.0, shot.area.1].map(|share| (share * size).as_vec2());
        pass.set_viewport(corner.x, corner.y, extent.x, extent.y, 0.0, 1.0);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass
    }

    /// Starts a pass with this colour, or none, and this depth everywhere.
    pub fn clear<'a>(
        &mut self,
        gpu: &Gpu,
        encoder: &'a mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        background: Option<Color>,
        farthest: f32,
    ) -> wgpu::RenderPass<'a> {
        let (size, format, samples) =
            (size_of_view(target), target.texture().format(), self.samples);
        self.attachments.take_if(|(depth, _)| size_of_view(depth) != size);
        let (depth, multisampled) = self.attachments.get_or_insert_with(|| {
            let attachment = |label: &str, format| {
                texture(&gpu.device, label, size, format, samples, wgpu::TextureUsages::empty())
            };
            (
                attachment("depth", DEPTH_FORMAT),
                (samples > 1).then(|| attachment("samples", format)),
            )
        });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("scene"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: multisampled.as_ref().unwrap_or(target),
                resolve_target: multisampled.as_ref().map(|_| target),
                depth_slice: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(clear_color(background, format)),
                    store: if samples > 1 { wgpu::StoreOp::Discard } else { wgpu::StoreOp::Store },
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(farthest),
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        })
    }
}

/// As `output` in the shader: a target that encodes sRGB itself must be handed linear values.
fn clear_color(background: Option<Color>, format: wgpu::TextureFormat) -> wgpu::Color {
    let Some(background) = background else {
        return wgpu::Color::TRANSPARENT;
    };
    let [r, g, b] = background.map(|byte| match f64::from(byte) / 255.0 {
        value if !format.is_srgb() => value,
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    });
    wgpu::Color { r, g, b, a: 1.0 }
}
