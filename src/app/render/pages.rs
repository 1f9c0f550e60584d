//! Meshes on the GPU, end to end in pages that 16-bit indices can span. No model is too large for a
//! buffer then, and the copies in transit never add up to a second model.

use std::ops::Range;

use bytemuck::Pod;
use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use super::Gpu;
use crate::model::{Mesh, Sides, Vertex};

/// The last index of all means something else to a GPU.
const VERTICES: usize = u16::MAX as usize;
const INDICES: usize = 3 << 18;

pub struct Page {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
}

/// Triangles of one mesh that one call can draw.
pub struct Span {
    pub page: usize,
    pub indices: Range<u32>,
    pub sides: Sides,
}

pub fn buffer(gpu: &Gpu, label: &str, items: &[impl Pod], usage: BufferUsages) -> wgpu::Buffer {
    let (label, contents) = (Some(label), bytemuck::cast_slice(items));
    gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label, contents, usage })
}

/// The pages, and each mesh's spans in them.
pub fn upload(gpu: &Gpu, meshes: &[Mesh]) -> (Vec<Page>, Vec<Vec<Span>>) {
    let (mut pages, mut all_spans) = (Vec::new(), Vec::new());
    let (mut vertices, mut indices) = (Vec::<Vertex>::new(), Vec::<u16>::new());
    let send = |vertices: &[Vertex], indices: &[u16]| Page {
        vertices: buffer(gpu, "vertices", vertices, BufferUsages::VERTEX),
        indices: buffer(gpu, "indices", indices, BufferUsages::INDEX),
    };
    for mesh in meshes {
        // Each vertex's latest page, from 1, in the high half, and its place there in the low.
        let (mut placed, mut spans) = (vec![0_u32; mesh.vertices().len()], Vec::new());
        for (mut triangles, sides) in mesh.runs().filter(|(_, sides)| *sides != Sides::Neither) {
            while !triangles.is_empty() {
                if vertices.len() + 3 > VERTICES || indices.len() == INDICES {
                    pages.push(send(&vertices, &indices));
                    vertices.clear();
                    indices.clear();
                    gpu.queue.submit([]);
                }
                let (start, page) = (indices.len(), (pages.len() as u32 + 1) << 16);
                while vertices.len() + 3 <= VERTICES
                    && indices.len() < INDICES
                    && let Some(corners) = triangles.split_off_first()
                {
                    for corner in corners {
                        let place = &mut placed[*corner as usize];
                        if *place < page {
                            *place = page | vertices.len() as u32;
                            vertices.push(mesh.vertices()[*corner as usize]);
                        }
                        indices.push(*place as u16);
                    }
                }
                spans.push(Span {
                    page: pages.len(),
                    indices: start as u32..indices.len() as u32,
                    sides,
                });
            }
        }
        all_spans.push(spans);
    }
    if gpu.in_software && pages.len() > 1 {
        // Once glibc has seen a block this large freed, it keeps the rasteriser's memory between
        // passes. Otherwise it hands it back each time, and page faults double the drawing time.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    }
    pages.extend((!indices.is_empty()).then(|| send(&vertices, &indices)));
    (pages, all_spans)
}
