//! Draws the interface on the GPU, including the 3D views of a lesson page or the inspector.
//!
//! A `Painter` is dropped together with its device. The state of the interface is in `gui.rs`.

use std::collections::HashSet;
use std::sync::{Arc, Weak};

use egui::TextureId;
use glam::UVec2;
use wgpu::{CommandBuffer, LoadOp, TextureUsages, TextureView};

use super::overlay::Interface;
use super::texture_log::TextureLog;
use crate::gpu::Gpu;
use crate::render::{self, PICTURE_FORMAT, Renderer, ViewParams};
use crate::scene::Scene;
use crate::ui::style::BACKDROP;
use crate::ui::{VIEW_TEXTURES, Views, ViewsToDraw};

const VIEW_FILTER: wgpu::FilterMode = wgpu::FilterMode::Linear;

pub struct Painter {
    egui: egui_wgpu::Renderer,
    /// The textures from the [`TextureLog`] that are on this device.
    uploaded: HashSet<TextureId>,
    /// The number of the first update in the [`TextureLog`] that this device does not have.
    next_update: u64,
    /// These are created when a lesson page or the inspector is first opened.
    views: Option<Views<ViewTexture>>,
}

/// A view of the scene that is drawn off screen, and then shown as an egui image.
struct ViewTexture {
    id: TextureId,
    target: TextureView,
    /// The scene and the parameters that it was drawn with. It is redrawn only when they change.
    contents: Option<(Weak<Scene>, ViewParams)>,
}

impl Painter {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        // Dithering would change the exact colours of a scene.
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let create = || egui_wgpu::Renderer::new(&gpu.device, format, options);
        let egui = gpu.errors.creating("a pipeline", create);
        Self { egui, uploaded: HashSet::new(), next_update: 0, views: None }
    }

    /// Returns the commands that draw each visible view whose texture is out of date.
    pub fn encode_views(
        &mut self,
        renderer: &mut Renderer,
        scene: &Arc<Scene>,
        wanted: &ViewsToDraw,
        pixels_per_point: f32,
    ) -> Vec<CommandBuffer> {
        let device = renderer.gpu().device.clone();
        let max_size = UVec2::splat(renderer.gpu().max_texture_size());
        let views = self.views.get_or_insert_with(|| Views {
            picture: ViewTexture::new(VIEW_TEXTURES.picture, &device, &mut self.egui),
            outside: ViewTexture::new(VIEW_TEXTURES.outside, &device, &mut self.egui),
        });
        let mut commands = Vec::new();
        for (view, wanted) in
            [(&mut views.picture, wanted.picture), (&mut views.outside, wanted.outside)]
        {
            let Some((size_in_points, params)) = wanted else { continue };
            let size = (size_in_points * pixels_per_point).round();
            let size = UVec2::new(size.x as u32, size.y as u32).clamp(UVec2::ONE, max_size);
            view.resize(size, &device, &mut self.egui);
            if !view.shows(scene, &params) {
                commands.push(renderer.encode(scene, &params, &view.target));
                view.contents = Some((Arc::downgrade(scene), params));
            }
        }
        commands
    }

    /// Returns the commands that draw the interface in `target`.
    pub fn encode(
        &mut self,
        gpu: &Gpu,
        interface: &Interface,
        textures: &TextureLog,
        target: &TextureView,
    ) -> CommandBuffer {
        self.update_textures(gpu, textures);
        let shapes = &interface.shapes;
        // Use the size of the target. The window's size can differ by rounding, or during a resize.
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: render::size_of_view(target).to_array(),
            pixels_per_point: shapes.pixels_per_point,
        };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        // The result is ignored, because it holds the commands of paint callbacks, and we use none.
        self.egui.update_buffers(
            &gpu.device,
            &gpu.queue,
            &mut encoder,
            &shapes.primitives,
            &screen,
        );

        // A lesson page or the inspector fills the window. Otherwise the target holds the scene.
        let load = match interface.views {
            Some(_) => LoadOp::Clear(render::clear_color(BACKDROP, target.texture().format())),
            None => LoadOp::Load,
        };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("interface"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: target,
                resolve_target: None,
                depth_slice: None,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            ..Default::default()
        });
        self.egui.render(&mut pass.forget_lifetime(), &shapes.primitives, &screen);
        encoder.finish()
    }

    fn update_textures(&mut self, gpu: &Gpu, log: &TextureLog) {
        for unused in self.uploaded.extract_if(|id| !log.contains(*id)) {
            self.egui.free_texture(&unused);
        }
        for update in log.updates_from(self.next_update) {
            self.egui.update_texture(&gpu.device, &gpu.queue, update.id, &update.delta);
            self.uploaded.insert(update.id);
            self.next_update = update.number + 1;
        }
    }
}

impl ViewTexture {
    /// Creates the texture that widgets refer to as `id`.
    fn new(id: TextureId, device: &wgpu::Device, egui: &mut egui_wgpu::Renderer) -> Self {
        let target = create_view_target(device, UVec2::ONE);
        let assigned_id = egui.register_native_texture(device, &target, VIEW_FILTER);
        assert_eq!(assigned_id, id, "egui numbers textures in the order of their registration");
        Self { id, target, contents: None }
    }

    fn resize(&mut self, size: UVec2, device: &wgpu::Device, egui: &mut egui_wgpu::Renderer) {
        if size != render::size_of_view(&self.target) {
            self.target = create_view_target(device, size);
            self.contents = None;
            egui.update_egui_texture_from_wgpu_texture(device, &self.target, VIEW_FILTER, self.id);
        }
    }

    fn shows(&self, scene: &Arc<Scene>, params: &ViewParams) -> bool {
        let Some((drawn_scene, drawn_params)) = &self.contents else { return false };
        drawn_scene.ptr_eq(&Arc::downgrade(scene)) && drawn_params == params
    }
}

fn create_view_target(device: &wgpu::Device, size: UVec2) -> TextureView {
    render::create_target(device, "view", size, PICTURE_FORMAT, 1, TextureUsages::TEXTURE_BINDING)
}
