//! The vertex, index and instance buffers of a scene, and the draw calls that use them.
//!
//! The buffers never change after the upload. Culling only selects the ranges of instances to draw.

use std::ops::Range;
use std::sync::Arc;

use orbitlens::camera::Camera;

use super::pages::{self, MeshPages, Span};
use crate::gpu::Gpu;
use crate::model::{Sides, Vertex};
use crate::scene::Scene;

/// The maximum number of triangles in a run of culled objects that is drawn anyway. Drawing such a
/// run between two visible objects is cheaper than splitting the draw call in two.
const MAX_GAP_TRIANGLES: usize = 256;
/// The number of triangles after which a new render pass is started on a software rasteriser. Such
/// a rasteriser keeps hundreds of bytes for each triangle until the pass ends.
const TRIANGLES_PER_SOFTWARE_PASS: usize = 100_000;

/// The data of one object. It matches `Instance` in `shaders/scene.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Instance {
    /// The model matrix, as four columns of three numbers. It maps the vertex buffer's coordinates
    /// to scene space, which is world space with its origin at the centre of the scene.
    scene_from_stored: [f32; 12],
    color: [u8; 4],
    /// Whether the object is lit, whether it uses its vertex colours, and two bytes of padding.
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
    meshes: MeshPages,
    instances: wgpu::Buffer,
    batches: Vec<Batch>,
    pub has_lit_parts: bool,
    /// The indices of the objects that passed the latest culling, in ascending order.
    pub(super) visible: Vec<u32>,
}

/// The arguments and the state of one `draw_indexed` call.
pub struct DrawCall {
    page: usize,
    indices: Range<u32>,
    objects: Range<u32>,
    cull_mode: Option<wgpu::Face>,
}

/// Consecutive objects that have the same mesh and winding order, and so can share a draw call.
struct Batch {
    objects: Range<u32>,
    mesh: usize,
    is_mirrored: bool,
}

impl Geometry {
    /// Uploads a scene. If it has the same meshes as `previous`, their buffers are reused.
    pub fn upload(gpu: &Gpu, scene: &Arc<Scene>, previous: Option<Self>) -> Self {
        // Buffers that are not reused are dropped here, before new ones are created.
        let reusable =
            previous.filter(|previous| Arc::ptr_eq(&previous.scene.meshes, &scene.meshes));
        let meshes = match reusable {
            Some(previous) => previous.meshes,
            None => pages::upload(gpu, &scene.meshes),
        };
        let instances = instances(scene);
        Self {
            scene: scene.clone(),
            meshes,
            instances: pages::create_buffer(
                gpu,
                "instances",
                &instances,
                wgpu::BufferUsages::VERTEX,
            ),
            batches: batches(scene),
            has_lit_parts: scene.parts.iter().any(|part| part.lit),
            visible: Vec::new(),
        }
    }

    pub fn belongs_to(&self, scene: &Arc<Scene>) -> bool {
        Arc::ptr_eq(&self.scene, scene)
    }

    #[cfg(test)]
    pub fn buffers(&self) -> Vec<wgpu::Buffer> {
        let mesh_buffers =
            self.meshes.pages.iter().flat_map(|page| [&page.vertices, &page.indices]);
        mesh_buffers.chain([&self.instances]).cloned().collect()
    }

    /// Returns the draw calls of each render pass. There is one pass, unless `splits_passes` is
    /// set.
    ///
    /// Objects outside the view volume of `camera` are culled. Without a camera, nothing is culled.
    pub fn plan_passes(
        &mut self,
        camera: Option<&Camera>,
        splits_passes: bool,
    ) -> Vec<Vec<DrawCall>> {
        match camera {
            Some(camera) => self.scene.cull(camera, &mut self.visible),
            None => self.visible = (0..self.scene.object_count() as u32).collect(),
        }
        let mut passes = Vec::new();
        let mut calls = Vec::new();
        let mut triangles_in_pass = 0;
        for call in self.draw_calls() {
            if splits_passes && triangles_in_pass > TRIANGLES_PER_SOFTWARE_PASS {
                passes.push(std::mem::take(&mut calls));
                triangles_in_pass = 0;
            }
            triangles_in_pass += call.indices.len() / 3 * call.objects.len();
            calls.push(call);
        }
        passes.push(calls);
        passes
    }

    /// Returns the calls that draw all visible objects.
    fn draw_calls(&self) -> Vec<DrawCall> {
        let mut calls = Vec::new();
        let mut remaining = self.visible.as_slice();
        for batch in &self.batches {
            let count = remaining.partition_point(|object| *object < batch.objects.end);
            let visible_in_batch = &remaining[..count];
            remaining = &remaining[count..];

            // A mirroring model matrix reverses the winding order, so back faces count as front
            // faces.
            let back_face = if batch.is_mirrored { wgpu::Face::Front } else { wgpu::Face::Back };
            let max_gap =
                (MAX_GAP_TRIANGLES / self.scene.meshes[batch.mesh].triangle_count()) as u32;
            for Span { page, indices, sides } in &self.meshes.spans[batch.mesh] {
                for run in visible_in_batch.chunk_by(|a, b| b - a - 1 <= max_gap) {
                    calls.push(DrawCall {
                        page: *page,
                        indices: indices.clone(),
                        objects: run[0]..run[run.len() - 1] + 1,
                        cull_mode: (*sides == Sides::Front).then_some(back_face),
                    });
                }
            }
        }
        calls
    }

    /// Records `calls` in a pass. `bind_pipeline` must bind a pipeline with the given cull mode.
    pub fn draw(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        calls: &[DrawCall],
        mut bind_pipeline: impl FnMut(&mut wgpu::RenderPass<'_>, Option<wgpu::Face>),
    ) {
        for group in calls.chunk_by(|a, b| a.page == b.page && a.cull_mode == b.cull_mode) {
            let page = &self.meshes.pages[group[0].page];
            bind_pipeline(pass, group[0].cull_mode);
            pass.set_vertex_buffer(0, page.vertices.slice(..));
            pass.set_vertex_buffer(1, self.instances.slice(..));
            pass.set_index_buffer(page.indices.slice(..), wgpu::IndexFormat::Uint16);
            for call in group {
                pass.draw_indexed(call.indices.clone(), 0, call.objects.clone());
            }
        }
    }
}

fn instances(scene: &Scene) -> Vec<Instance> {
    // The flags have the format `Unorm8x4`, so the shader reads the byte 255 as 1.0.
    let flag = |is_set: bool| if is_set { u8::MAX } else { 0 };
    let mut instances = Vec::with_capacity(scene.object_count());
    for part in &scene.parts {
        let mut first_copy = part.world_from_local * scene.meshes[part.mesh].local_from_stored();
        first_copy.translation -= scene.bounds.center();
        let [red, green, blue] = part.color;
        let flags = [flag(part.lit), flag(part.use_vertex_colors), 0, 0];
        for offset in part.repeat.offsets() {
            let copy =
                glam::DAffine3 { translation: first_copy.translation + offset, ..first_copy };
            instances.push(Instance {
                scene_from_stored: copy.to_cols_array().map(|element| element as f32),
                color: [red, green, blue, u8::MAX],
                flags,
            });
        }
    }
    instances
}

fn batches(scene: &Scene) -> Vec<Batch> {
    let mut batches: Vec<Batch> = Vec::new();
    for (index, part) in scene.parts.iter().enumerate() {
        let objects = scene.objects_of_part(index);
        let objects = objects.start as u32..objects.end as u32;
        let is_mirrored = part.is_mirrored();
        match batches.last_mut() {
            Some(last) if last.mesh == part.mesh && last.is_mirrored == is_mirrored => {
                last.objects.end = objects.end;
            }
            _ => batches.push(Batch { objects, mesh: part.mesh, is_mirrored }),
        }
    }
    batches
}
