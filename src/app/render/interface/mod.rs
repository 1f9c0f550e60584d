//! Draws the textured 2D triangles that egui produces.
//!
//! The `egui-wgpu` crate does the same job. However, its shader has optional features, and a
//! software rasteriser runs the code for them at every pixel, even when they are turned off. Its
//! uploads also panic on a lost device, which a browser cannot catch.

mod pipeline;

use std::collections::HashMap;

use egui::epaint::{ImageData, ImageDelta, Mesh, Primitive, Vertex};
use egui::{ClippedPrimitive, Rect, TextureId};
use glam::{UVec2, Vec2};
use wgpu::{BufferUsages, LoadOp, TextureUsages, TextureView};

use super::PICTURE_FORMAT;
use super::textures::{clear_color, create_target, size_of_view};
use crate::gpu::Gpu;
use crate::model::Color;

pub struct InterfaceRenderer {
    pipeline: wgpu::RenderPipeline,
    sampler: wgpu::Sampler,
    /// The uniform buffer with the size of the target.
    size: wgpu::Buffer,
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    textures: HashMap<TextureId, BoundTexture>,
}

struct BoundTexture {
    view: TextureView,
    bind_group: wgpu::BindGroup,
}

impl InterfaceRenderer {
    /// Creates a renderer for targets of the given `format`.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let device = &gpu.device;
        Self {
            pipeline: gpu.errors.creating("a pipeline", || pipeline::create(device, format)),
            sampler: device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("interface"),
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                ..Default::default()
            }),
            size: create_buffer(device, size_of::<[f32; 4]>() as u64, BufferUsages::UNIFORM),
            vertices: create_buffer(device, 0, BufferUsages::VERTEX),
            indices: create_buffer(device, 0, BufferUsages::INDEX),
            textures: HashMap::new(),
        }
    }

    /// Makes `id` refer to a new texture of `size` pixels, which can be drawn into or written to.
    pub fn create_texture(&mut self, gpu: &Gpu, id: TextureId, size: UVec2) {
        let usage = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST;
        let view = create_target(&gpu.device, "interface", size, PICTURE_FORMAT, 1, usage);
        let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
        let bind_group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("interface"),
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &[
                entry(0, self.size.as_entire_binding()),
                entry(1, wgpu::BindingResource::TextureView(&view)),
                entry(2, wgpu::BindingResource::Sampler(&self.sampler)),
            ],
        });
        self.textures.insert(id, BoundTexture { view, bind_group });
    }

    pub fn texture(&self, id: TextureId) -> Option<&TextureView> {
        self.textures.get(&id).map(|texture| &texture.view)
    }

    /// Applies one of egui's updates, which replaces either the whole texture or a part of it.
    pub fn update_texture(&mut self, gpu: &Gpu, id: TextureId, delta: &ImageDelta) {
        let ImageData::Color(image) = &delta.image;
        let size = UVec2::new(image.width() as u32, image.height() as u32);
        if delta.is_whole() {
            self.create_texture(gpu, id, size);
        }
        let Some(view) = self.texture(id) else { return };
        let [x, y] = delta.pos.unwrap_or_default();
        let origin = wgpu::Origin3d { x: x as u32, y: y as u32, z: 0 };
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo { origin, ..view.texture().as_image_copy() },
            bytemuck::cast_slice(image.pixels()),
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * size.x), ..Default::default() },
            wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        );
    }

    /// Drops every texture for which `is_needed` returns false.
    pub fn retain_textures(&mut self, is_needed: impl Fn(TextureId) -> bool) {
        self.textures.retain(|id, _| is_needed(*id));
    }

    /// Returns the commands that draw `primitives` in `target`.
    ///
    /// The target is first cleared to `background`. Without a background, its contents are kept.
    pub fn encode(
        &mut self,
        gpu: &Gpu,
        primitives: &[ClippedPrimitive],
        pixels_per_point: f32,
        background: Option<Color>,
        target: &TextureView,
    ) -> wgpu::CommandBuffer {
        let target_size = size_of_view(target).as_vec2();
        let size_in_points = target_size / pixels_per_point;
        gpu.queue.write_buffer(&self.size, 0, bytemuck::bytes_of(&[size_in_points, Vec2::ZERO]));
        let has_triangles = self.upload_meshes(gpu, primitives);

        let load = match background {
            Some(color) => LoadOp::Clear(clear_color(color, target.texture().format())),
            None => LoadOp::Load,
        };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("interface"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: target,
                resolve_target: None,
                depth_slice: None,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            ..Default::default()
        });
        if has_triangles {
            self.draw_meshes(&mut pass, primitives, pixels_per_point, target_size);
        }
        drop(pass);
        encoder.finish()
    }

    /// Writes all meshes to the two buffers, one after another. Returns false if they are empty.
    fn upload_meshes(&mut self, gpu: &Gpu, primitives: &[ClippedPrimitive]) -> bool {
        let mut vertices: Vec<Vertex> = Vec::new();
        let mut indices: Vec<u32> = Vec::new();
        for (mesh, _) in meshes(primitives) {
            // WebGL2 cannot add an offset to the indices in a draw call, so it is added here.
            let offset = vertices.len() as u32;
            indices.extend(mesh.indices.iter().map(|index| index + offset));
            vertices.extend_from_slice(&mesh.vertices);
        }
        write_growing(gpu, &mut self.vertices, bytemuck::cast_slice(&vertices));
        write_growing(gpu, &mut self.indices, bytemuck::cast_slice(&indices));
        !indices.is_empty()
    }

    fn draw_meshes(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        primitives: &[ClippedPrimitive],
        pixels_per_point: f32,
        target_size: Vec2,
    ) {
        let to_pixels = |point: egui::Pos2| {
            let pixel = (Vec2::new(point.x, point.y) * pixels_per_point).round();
            pixel.max(Vec2::ZERO).min(target_size).as_uvec2()
        };
        pass.set_pipeline(&self.pipeline);
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        let mut end = 0;
        for (mesh, clip_rect) in meshes(primitives) {
            let start = end;
            end += mesh.indices.len() as u32;
            let origin = to_pixels(clip_rect.min);
            let size = to_pixels(clip_rect.max).saturating_sub(origin);
            if let Some(texture) = self.textures.get(&mesh.texture_id)
                && size.min_element() > 0
            {
                pass.set_scissor_rect(origin.x, origin.y, size.x, size.y);
                pass.set_bind_group(0, &texture.bind_group, &[]);
                pass.draw_indexed(start..end, 0, 0..1);
            }
        }
    }
}

/// Returns each mesh with its clip rectangle. The application uses no other kind of primitive.
fn meshes(primitives: &[ClippedPrimitive]) -> impl Iterator<Item = (&Mesh, Rect)> {
    primitives.iter().filter_map(|clipped| match &clipped.primitive {
        Primitive::Mesh(mesh) => Some((mesh, clipped.clip_rect)),
        Primitive::Callback(_) | Primitive::Clear(_) => None,
    })
}

fn create_buffer(device: &wgpu::Device, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("interface"),
        size,
        usage: usage | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}

/// Writes to the start of a buffer, after replacing it with a larger one if necessary.
fn write_growing(gpu: &Gpu, buffer: &mut wgpu::Buffer, bytes: &[u8]) {
    let size = bytes.len() as u64;
    if size > buffer.size() {
        *buffer = create_buffer(&gpu.device, size.next_power_of_two(), buffer.usage());
    }
    gpu.queue.write_buffer(buffer, 0, bytes);
}
