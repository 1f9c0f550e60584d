//! What a picture is drawn with besides its target: a depth buffer, and samples for MSAA.

use glam::UVec2;
use wgpu::{LoadOp, StoreOp, TextureFormat, TextureUsages, TextureView};

use super::{DEPTH_FORMAT, ViewParams};
use crate::model::Color;

pub struct Attachments {
    device: wgpu::Device,
    samples: u32,
    /// For the camera's picture, and for an observer's.
    buffers: [Option<Buffers>; 2],
}

struct Buffers {
    suits: (UVec2, TextureFormat),
    depth: TextureView,
    /// The multisampled colour that is resolved into the target.
    samples: Option<TextureView>,
}

impl Attachments {
    pub fn new(device: &wgpu::Device, samples: u32) -> Self {
        Self { device: device.clone(), samples, buffers: [None, None] }
    }

    /// Begins one of the `count` passes that draw a params. The first clears, and the last resolves.
    pub fn begin<'e>(
        &mut self,
        encoder: &'e mut wgpu::CommandEncoder,
        target: &TextureView,
        params: &ViewParams,
        index: usize,
        count: usize,
    ) -> wgpu::RenderPass<'e> {
        let Buffers { depth, samples, .. } = self.for_target(target, params);
        let samples = samples.as_ref();
        let (is_first, is_last) = (index == 0, index + 1 == count);
        let keep = if is_last { StoreOp::Discard } else { StoreOp::Store };
        let background = clear_color(params.background, target.texture().format());
        let furthest = if params.reversed_z { 0.0 } else { 1.0 };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("scene"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: samples.unwrap_or(target),
                resolve_target: samples.and(is_last.then_some(target)),
                depth_slice: None,
                ops: wgpu::Operations {
                    load: if is_first { LoadOp::Clear(background) } else { LoadOp::Load },
                    store: samples.map_or(StoreOp::Store, |_| keep),
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: depth,
                depth_ops: Some(wgpu::Operations {
                    load: if is_first { LoadOp::Clear(furthest) } else { LoadOp::Load },
                    store: keep,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        let [corner, size] =
            params.area.map(|share| (share * size_of_view(target).as_dvec2()).as_vec2());
        pass.set_viewport(corner.x, corner.y, size.x, size.y, 0.0, 1.0);
        pass
    }

    fn for_target(&mut self, target: &TextureView, params: &ViewParams) -> &Buffers {
        let suits @ (size, format) = (size_of_view(target), target.texture().format());
        let make = |label, format| {
            texture(&self.device, label, size, format, self.samples, TextureUsages::empty())
        };
        let samples = || (self.samples > 1).then(|| make("samples", format));
        let new = || Buffers { suits, depth: make("depth", DEPTH_FORMAT), samples: samples() };
        let buffers = &mut self.buffers[usize::from(params.observing)];
        buffers.take_if(|buffers| buffers.suits != suits);
        buffers.get_or_insert_with(new)
    }
}

/// A texture of one level and layer, and the view of it.
pub fn texture(
    device: &wgpu::Device,
    label: &str,
    size: UVec2,
    format: TextureFormat,
    samples: u32,
    usage: TextureUsages,
) -> TextureView {
    let descriptor = wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: samples,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    };
    device.create_texture(&descriptor).create_view(&Default::default())
}

pub fn size_of_view(view: &TextureView) -> UVec2 {
    UVec2::new(view.texture().width(), view.texture().height())
}

/// As `output` in the shader: a target that encodes sRGB itself must be handed linear values.
pub fn clear_color(background: Option<Color>, format: TextureFormat) -> wgpu::Color {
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
