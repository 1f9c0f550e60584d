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
/// Whole triangles, and enough that a smooth mesh runs out of vertices first.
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
    let mut writer =
        PageWriter { gpu, sent: Vec::new(), vertices: Vec::new(), indices: Vec::new() };
    let spans = meshes.iter().map(|mesh| writer.add(mesh)).collect();
    if gpu.in_software && writer.sent.len() > 1 {
        // Once glibc has seen a block this large freed, it keeps the rasteriser's memory between
        // passes. Otherwise it hands it back each time, and page faults double the drawing time.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    }
    if !writer.indices.is_empty() {
        writer.send();
    }
    (writer.sent, spans)
}

/// The pages so far, and the one that is being filled.
struct PageWriter<'a> {
    gpu: &'a Gpu,
    sent: Vec<Page>,
    vertices: Vec<Vertex>,
    indices: Vec<u16>,
}

/// Where a mesh's vertex was last put. Pages count from 1 here, so that 0 is nowhere.
#[derive(Clone, Copy, Default)]
struct Place {
    page: u16,
    index: u16,
}

impl PageWriter<'_> {
    fn add(&mut self, mesh: &Mesh) -> Vec<Span> {
        let (mut places, mut spans) = (vec![Place::default(); mesh.vertices().len()], Vec::new());
        for (mut triangles, sides) in mesh.runs().filter(|(_, sides)| *sides != Sides::Neither) {
            while !triangles.is_empty() {
                if self.is_full() {
                    self.send();
                    // This lets wgpu free its own copy of the page.
                    self.gpu.queue.submit([]);
                }
                let start = self.indices.len() as u32;
                self.fill(&mut triangles, mesh.vertices(), &mut places);
                let indices = start..self.indices.len() as u32;
                spans.push(Span { page: self.sent.len(), indices, sides });
            }
        }
        spans
    }

    /// Takes triangles from the front until the page is full. It holds each vertex once.
    fn fill(&mut self, triangles: &mut &[[u32; 3]], vertices: &[Vertex], places: &mut [Place]) {
        let page = self.sent.len() as u16 + 1;
        while !self.is_full()
            && let Some(corners) = triangles.split_off_first()
        {
            for corner in corners {
                let place = &mut places[*corner as usize];
                if place.page != page {
                    *place = Place { page, index: self.vertices.len() as u16 };
                    self.vertices.push(vertices[*corner as usize]);
                }
                self.indices.push(place.index);
            }
        }
    }

    fn is_full(&self) -> bool {
        self.vertices.len() + 3 > VERTICES || self.indices.len() == INDICES
    }

    fn send(&mut self) {
        self.sent.push(Page {
            vertices: buffer(self.gpu, "vertices", &self.vertices, BufferUsages::VERTEX),
            indices: buffer(self.gpu, "indices", &self.indices, BufferUsages::INDEX),
        });
        self.vertices.clear();
        self.indices.clear();
    }
}
