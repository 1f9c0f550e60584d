//! Draws the interface on the GPU, including the 3D views of a figure or the inspector.
//!
//! A `Painter` is dropped together with its GPU device. No state of the user interface is lost
//! then, because a `Painter` holds only data that can be created again.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use egui::TextureId;
use glam::UVec2;
use wgpu::{CommandBuffer, TextureView};

use super::interface::Interface;
use super::texture_log::TextureLog;
use crate::gpu::Gpu;
use crate::render::{InterfaceRenderer, Renderer, ViewParams};
use crate::scene::Scene;
use crate::ui::{VIEW_TEXTURES, ViewsToDraw};

pub struct Painter {
    interface_renderer: InterfaceRenderer,
    /// The number of the first update in the [`TextureLog`] that has not been uploaded to this
    /// painter's GPU device.
    next_update: u64,
    /// The inputs from which each 3D view's texture was last drawn. A view is redrawn only when its
    /// inputs change.
    views: HashMap<TextureId, ViewContents>,
}

struct ViewContents {
    size: UVec2,
    scene: Weak<Scene>,
    params: ViewParams,
}

impl Painter {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let interface_renderer = InterfaceRenderer::new(gpu, format);
        Self { interface_renderer, next_update: 0, views: HashMap::new() }
    }

    /// Returns the commands that draw each visible 3D view whose texture is out of date.
    pub fn encode_views(
        &mut self,
        renderer: &mut Renderer,
        scene: &Arc<Scene>,
        views: &ViewsToDraw,
        pixels_per_point: f32,
    ) -> Vec<CommandBuffer> {
        let max_size = UVec2::splat(renderer.gpu().max_texture_size());
        let mut commands = Vec::new();
        for (id, view) in
            [(VIEW_TEXTURES.picture, views.picture), (VIEW_TEXTURES.outside, views.outside)]
        {
            let Some((size_in_points, params)) = view else { continue };
            let size = (size_in_points * pixels_per_point).round();
            let size = UVec2::new(size.x as u32, size.y as u32).clamp(UVec2::ONE, max_size);
            let scene_pointer = Arc::downgrade(scene);
            match self.views.get(&id).filter(|old| old.size == size) {
                Some(old) if old.scene.ptr_eq(&scene_pointer) && old.params == params => continue,
                Some(_) => {}
                None => self.interface_renderer.create_texture(renderer.gpu(), id, size),
            }
            if let Some(target) = self.interface_renderer.texture(id) {
                commands.push(renderer.encode(scene, &params, target));
            }
            self.views.insert(id, ViewContents { size, scene: scene_pointer, params });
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
        let renderer = &mut self.interface_renderer;
        renderer.retain_textures(|id| self.views.contains_key(&id) || textures.contains(id));
        for update in textures.updates_from(self.next_update) {
            renderer.update_texture(gpu, update.id, &update.delta);
            self.next_update = update.number + 1;
        }
        // If `interface.views` is `Some`, the interface (such as a lesson page or the inspector)
        // fills `target`, so `target` is first cleared to the background colour. If it is `None`,
        // `target` already contains the 3D scene, and the interface is drawn over the scene.
        let shapes = &interface.shapes;
        let background = interface.views.is_some().then_some(shapes.background);
        renderer.encode(gpu, &shapes.primitives, shapes.pixels_per_point, background, target)
    }
}
