//! The interface's part on the GPU. It goes with its device, and the interface's state stays.

use std::sync::{Arc, Weak};

use egui::TextureId;
use egui::epaint::ImageDelta;
use glam::UVec2;

use super::gui::{Gui, GuiFrame};
use crate::gpu::Gpu;
use crate::model::Color;
use crate::render::{self, PICTURE_FORMAT, Renderer, ViewParams};
use crate::scene::Scene;
use crate::ui::{Views, ViewsToDraw};

const FILTER: wgpu::FilterMode = wgpu::FilterMode::Linear;

pub struct Painter {
    renderer: egui_wgpu::Renderer,
    device: wgpu::Device,
    /// Textures that the last frame still used.
    to_free: Vec<TextureId>,
    /// Made when a lesson's page or the inspector first opens.
    views: Option<Views<View>>,
}

/// A picture that is drawn off screen and shown as an egui image.
struct View {
    id: egui::TextureId,
    target: wgpu::TextureView,
    /// What it holds, so that it is not drawn again until that changes.
    drawn: Option<(Weak<Scene>, ViewParams)>,
}

impl Painter {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, gui: &Gui) -> Self {
        // Dithering would move colours off the values that were written.
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let make = || egui_wgpu::Renderer::new(&gpu.device, format, options);
        let renderer = gpu.errors.making("the interface's pipeline", make);
        let mut painter =
            Self { renderer, device: gpu.device.clone(), to_free: Vec::new(), views: None };
        painter.upload(gpu, gui.uploads());
        painter
    }

    fn upload(&mut self, gpu: &Gpu, uploads: &[(TextureId, ImageDelta)]) {
        for (id, delta) in uploads {
            self.renderer.update_texture(&gpu.device, &gpu.queue, *id, delta);
        }
    }

    pub fn view_textures(&mut self) -> Views<TextureId> {
        let mut new = || View::new(&self.device, &mut self.renderer);
        let views = self.views.get_or_insert_with(|| Views { picture: new(), outside: new() });
        Views { picture: views.picture.id, outside: views.outside.id }
    }

    /// The commands that draw each params, unless its view holds it already.
    pub fn draw_views(
        &mut self,
        renderer: &mut Renderer,
        scene: &Arc<Scene>,
        layout: &GuiFrame,
        shots: ViewsToDraw,
    ) -> Vec<wgpu::CommandBuffer> {
        let mut commands = Vec::new();
        let Some(Views { picture, outside }) = &mut self.views else { return commands };
        for (view, params) in [(picture, shots.picture), (outside, shots.outside)] {
            let Some((size, params)) = params else { continue };
            let pixels = (size * layout.pixels_per_point).round();
            let size = UVec2::new(pixels.x as u32, pixels.y as u32)
                .clamp(UVec2::ONE, UVec2::splat(renderer.gpu().max_side()));
            view.resize(size, &self.device, &mut self.renderer);
            if !view.holds(scene, &params) {
                commands.push(renderer.encode(scene, &params, &view.target));
                view.drawn = Some((Arc::downgrade(scene), params));
            }
        }
        commands
    }

    /// The commands that paint what was laid out: on `backdrop`, or over what `target` holds.
    pub fn paint(
        &mut self,
        gpu: &Gpu,
        target: &wgpu::TextureView,
        layout: &GuiFrame,
        backdrop: Option<Color>,
    ) -> wgpu::CommandBuffer {
        for id in std::mem::replace(&mut self.to_free, layout.to_free.clone()) {
            self.renderer.free_texture(&id);
        }
        self.upload(gpu, &layout.uploads);
        // The target's size, not the window's: the two differ by a rounding, or during a resize.
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: render::size_of_view(target).to_array(),
            pixels_per_point: layout.pixels_per_point,
        };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        // It returns the commands of paint callbacks, and there are none.
        self.renderer.update_buffers(&gpu.device, &gpu.queue, &mut encoder, &layout.jobs, &screen);
        let clear = |color| {
            wgpu::LoadOp::Clear(render::clear_color(Some(color), target.texture().format()))
        };
        let ops = wgpu::Operations {
            load: backdrop.map_or(wgpu::LoadOp::Load, clear),
            ..Default::default()
        };
        let color = wgpu::RenderPassColorAttachment {
            view: target,
            resolve_target: None,
            depth_slice: None,
            ops,
        };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("interface"),
            color_attachments: &[Some(color)],
            ..Default::default()
        });
        self.renderer.render(&mut pass.forget_lifetime(), &layout.jobs, &screen);
        encoder.finish()
    }
}

impl View {
    fn new(device: &wgpu::Device, egui: &mut egui_wgpu::Renderer) -> Self {
        let target = view_target(device, UVec2::ONE);
        Self { id: egui.register_native_texture(device, &target, FILTER), target, drawn: None }
    }

    fn resize(&mut self, size: UVec2, device: &wgpu::Device, egui: &mut egui_wgpu::Renderer) {
        if size != render::size_of_view(&self.target) {
            (self.target, self.drawn) = (view_target(device, size), None);
            egui.update_egui_texture_from_wgpu_texture(device, &self.target, FILTER, self.id);
        }
    }

    fn holds(&self, scene: &Arc<Scene>, params: &ViewParams) -> bool {
        let Some((drawn_scene, drawn_shot)) = &self.drawn else { return false };
        drawn_scene.ptr_eq(&Arc::downgrade(scene)) && drawn_shot == params
    }
}

fn view_target(device: &wgpu::Device, size: UVec2) -> wgpu::TextureView {
    render::texture(device, "view", size, PICTURE_FORMAT, 1, wgpu::TextureUsages::TEXTURE_BINDING)
}
