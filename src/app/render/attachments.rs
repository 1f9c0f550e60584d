//! The textures that a render pass needs besides its target: a depth buffer, and a colour texture
//! for multisample anti-aliasing (MSAA).

use glam::UVec2;
use wgpu::{LoadOp, StoreOp, TextureFormat, TextureUsages, TextureView};

use super::textures::{clear_color, create_target, size_of_view};
use super::{DEPTH_FORMAT, VIEW_COUNT, ViewParams};

pub struct Attachments {
    device: wgpu::Device,
    sample_count: u32,
    /// The textures of each view. They are created again when the view's target changes.
    textures: [Option<Textures>; VIEW_COUNT],
}

struct Textures {
    size: UVec2,
    color_format: TextureFormat,
    depth: TextureView,
    /// With MSAA, the scene is drawn in this texture, which is then resolved into the target.
    multisampled: Option<TextureView>,
}

/// The position of a render pass among the passes that draw one view. Usually there is only one.
#[derive(Clone, Copy)]
pub struct PassPosition {
    pub is_first: bool,
    pub is_last: bool,
}

impl Attachments {
    pub fn new(device: &wgpu::Device, sample_count: u32) -> Self {
        Self { device: device.clone(), sample_count, textures: Default::default() }
    }

    /// Begins a render pass. A view's first pass clears the textures, and its last resolves MSAA.
    pub fn begin_pass<'e>(
        &mut self,
        encoder: &'e mut wgpu::CommandEncoder,
        target: &TextureView,
        params: &ViewParams,
        position: PassPosition,
    ) -> wgpu::RenderPass<'e> {
        let textures = self.textures_for(target, params.view_index());
        let background = match params.background {
            Some(color) => clear_color(color, textures.color_format),
            None => wgpu::Color::TRANSPARENT,
        };
        let far_depth = if params.reversed_z { 0.0 } else { 1.0 };
        let load_color = if position.is_first { LoadOp::Clear(background) } else { LoadOp::Load };
        let load_depth = if position.is_first { LoadOp::Clear(far_depth) } else { LoadOp::Load };
        // Only the target is needed after the last pass, so that pass discards the contents of the
        // depth buffer and the multisampled texture.
        let store_temporary = if position.is_last { StoreOp::Discard } else { StoreOp::Store };

        let color_attachment = match &textures.multisampled {
            Some(multisampled) => wgpu::RenderPassColorAttachment {
                view: multisampled,
                resolve_target: position.is_last.then_some(target),
                depth_slice: None,
                ops: wgpu::Operations { load: load_color, store: store_temporary },
            },
            None => wgpu::RenderPassColorAttachment {
                view: target,
                resolve_target: None,
                depth_slice: None,
                ops: wgpu::Operations { load: load_color, store: StoreOp::Store },
            },
        };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("scene"),
            color_attachments: &[Some(color_attachment)],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &textures.depth,
                depth_ops: Some(wgpu::Operations { load: load_depth, store: store_temporary }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        let origin = (params.viewport_origin * textures.size.as_dvec2()).as_vec2();
        let size = (params.viewport_size * textures.size.as_dvec2()).as_vec2();
        pass.set_viewport(origin.x, origin.y, size.x, size.y, 0.0, 1.0);
        pass
    }

    /// Returns textures that have the size and the format of `target`.
    fn textures_for(&mut self, target: &TextureView, view_index: usize) -> &Textures {
        let size = size_of_view(target);
        let color_format = target.texture().format();
        let create = |label, format| {
            create_target(
                &self.device,
                label,
                size,
                format,
                self.sample_count,
                TextureUsages::empty(),
            )
        };
        let textures = &mut self.textures[view_index];
        // Drop outdated textures first, so that the old and the new ones never use memory together.
        textures.take_if(|old| old.size != size || old.color_format != color_format);
        textures.get_or_insert_with(|| Textures {
            size,
            color_format,
            depth: create("depth", DEPTH_FORMAT),
            multisampled: (self.sample_count > 1).then(|| create("multisampled", color_format)),
        })
    }
}
