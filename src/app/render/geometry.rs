//! A scene's vertices and instances on the GPU. Nothing here is written again after the upload:
//! culling only chooses which runs of instances to draw.

use std::ops::Range;
use std::sync::Arc;

use orbitlens::camera::Camera;

use super::Gpu;
use super::pages::{self, Page, Span};
use crate::model::{Sides, Vertex};
use crate::scene::Scene;

/// A gap of culled triangles this small is cheaper to draw through than to split a call for.
const BRIDGE: usize = 256;
/// A software rasteriser keeps hundreds of bytes for each triangle until its pass ends.
const SOFTWARE_PASS: usize = 100_000;

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Instance {
    /// The model matrix, to the world less the scene's centre, as four columns of three.
    scene_from_stored: [f32; 12],
    color: [u8; 4],
    flags: [u8; 4],
}

pub const VERTEX_LAYOUT: wgpu::VertexBufferLayout<'_> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Unorm8x4],
};

pub const INSTANCE_LAYOUT: wgpu::VertexBufferLayout<'_> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Instance>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![
        2 => Float32x3, 3 => Float32x3, 4 => Float32x3, 5 => Float32x3, 6 => Unorm8x4, 7 => Unorm8x4
    ],
};

pub struct Geometry {
    scene: Arc<Scene>,
    pages: Vec<Page>,
    /// For each mesh.
    spans: Vec<Vec<Span>>,
    instances: wgpu::Buffer,
    batches: Vec<Batch>,
    pub any_lit: bool,
    /// The objects that the last culling left, in order.
    pub(super) visible: Vec<u32>,
}

pub struct Call {
    page: usize,
    indices: Range<u32>,
    objects: Range<u32>,
    cull_mode: Option<wgpu::Face>,
}

/// A run of objects that one call can draw.
struct Batch {
    objects: Range<u32>,
    mesh: usize,
    mirrored: bool,
}

impl Geometry {
    /// The meshes of `before` stay where they are, if the scene has the same ones.
    pub fn upload(gpu: &Gpu, scene: &Arc<Scene>, before: Option<Self>) -> Self {
        let kept = before.filter(|before| Arc::ptr_eq(&before.scene.meshes, &scene.meshes));
        let (pages, spans) =
            kept.map_or_else(|| pages::upload(gpu, &scene.meshes), |kept| (kept.pages, kept.spans));
        Self {
            scene: scene.clone(),
            pages,
            spans,
            instances: pages::buffer(
                gpu,
                "instances",
                &instances(scene),
                wgpu::BufferUsages::VERTEX,
            ),
            batches: batches(scene),
            any_lit: scene.parts.iter().any(|part| part.lit),
            visible: Vec::new(),
        }
    }

    pub fn is_of(&self, scene: &Arc<Scene>) -> bool {
        Arc::ptr_eq(&self.scene, scene)
    }

    #[cfg(test)]
    pub fn buffers(&self) -> Vec<wgpu::Buffer> {
        self.pages
            .iter()
            .flat_map(|page| [&page.vertices, &page.indices])
            .chain([&self.instances])
            .cloned()
            .collect()
    }

    /// The calls that draw the objects which may be in this camera's view, or all of them, by pass.
    pub fn plan(&mut self, camera: Option<&Camera>, in_software: bool) -> Vec<Vec<Call>> {
        match camera {
            Some(camera) => self.scene.cull(camera, &mut self.visible),
            None => self.visible = (0..self.scene.object_count() as u32).collect(),
        }
        let (mut passes, mut calls, mut triangles) = (Vec::new(), Vec::new(), 0);
        let mut rest = self.visible.as_slice();
        for Batch { objects, mesh, mirrored } in &self.batches {
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|object| *object < objects.end));
            let back = if *mirrored { wgpu::Face::Front } else { wgpu::Face::Back };
            let widest_gap = 1 + (BRIDGE / self.scene.meshes[*mesh].triangle_count()) as u32;
            for Span { page, indices, sides } in &self.spans[*mesh] {
                for run in own.chunk_by(|a, b| b - a <= widest_gap) {
                    if in_software && triangles > SOFTWARE_PASS {
                        passes.push(std::mem::take(&mut calls));
                        triangles = 0;
                    }
                    let objects = run[0]..run[run.len() - 1] + 1;
                    triangles += indices.len() / 3 * objects.len();
                    let cull_mode = (*sides == Sides::Front).then_some(back);
                    calls.push(Call { page: *page, indices: indices.clone(), objects, cull_mode });
                }
            }
        }
        passes.push(calls);
        passes
    }

    /// `set_pipeline` is told which side of the triangles to leave out, if any.
    pub fn draw(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        calls: &[Call],
        mut set_pipeline: impl FnMut(&mut wgpu::RenderPass<'_>, Option<wgpu::Face>),
    ) {
        for alike in calls.chunk_by(|a, b| (a.page, a.cull_mode) == (b.page, b.cull_mode)) {
            let page = &self.pages[alike[0].page];
            set_pipeline(pass, alike[0].cull_mode);
            pass.set_vertex_buffer(0, page.vertices.slice(..));
            pass.set_vertex_buffer(1, self.instances.slice(..));
            pass.set_index_buffer(page.indices.slice(..), wgpu::IndexFormat::Uint16);
            for call in alike {
                pass.draw_indexed(call.indices.clone(), 0, call.objects.clone());
            }
        }
    }
}

fn instances(scene: &Scene) -> Vec<Instance> {
    let mut instances = Vec::with_capacity(scene.object_count());
    for part in &scene.parts {
        let mut first = part.world_from_local * scene.meshes[part.mesh].local_from_stored();
        first.translation -= scene.bounds.center();
        let [red, green, blue] = part.color;
        let flags =
            [part.lit, part.use_vertex_colors, false, false].map(|on| if on { 255 } else { 0 });
        instances.extend(part.repeat.offsets().map(|offset| {
            let placed = glam::DAffine3 { translation: first.translation + offset, ..first };
            Instance {
                scene_from_stored: placed.to_cols_array().map(|cell| cell as f32),
                color: [red, green, blue, 255],
                flags,
            }
        }));
    }
    instances
}

fn batches(scene: &Scene) -> Vec<Batch> {
    let mut batches: Vec<Batch> = Vec::new();
    for (index, part) in scene.parts.iter().enumerate() {
        let (numbers, mesh, mirrored) =
            (scene.objects_of_part(index), part.mesh, part.is_mirrored());
        match batches.last_mut() {
            Some(last) if (last.mesh, last.mirrored) == (mesh, mirrored) => {
                last.objects.end = numbers.end as u32
            }
            _ => batches.push(Batch {
                objects: numbers.start as u32..numbers.end as u32,
                mesh,
                mirrored,
            }),
        }
    }
    batches
}
