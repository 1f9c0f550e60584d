//! Uploads meshes in *pages*: pairs of a vertex buffer and a buffer of 16-bit indices.
//!
//! Small meshes share a page, and a large mesh is split across several. No model can therefore
//! exceed the GPU's limit on the size of a buffer, and an upload copies only one page at a time.

use std::ops::Range;

use bytemuck::Pod;
use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use crate::gpu::Gpu;
use crate::model::{Mesh, Sides, Vertex};

/// The maximum number of vertices in a page. Index 0xFFFF is reserved for primitive restart, so a
/// page has the indices 0 to 0xFFFE.
const MAX_PAGE_VERTICES: usize = u16::MAX as usize;
/// The maximum number of indices in a page. It is a multiple of 3, so that a page holds whole
/// triangles, and is large enough that a typical mesh reaches [`MAX_PAGE_VERTICES`] first.
const MAX_PAGE_INDICES: usize = 3 << 18;

/// All meshes of a scene on the GPU.
pub struct MeshPages {
    pub pages: Vec<Page>,
    /// For each mesh, where its triangles are in the pages.
    pub spans: Vec<Vec<Span>>,
}

pub struct Page {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
}

/// Consecutive triangles of one mesh that a single call can draw.
pub struct Span {
    pub page: usize,
    /// The range in the page's index buffer.
    pub indices: Range<u32>,
    pub sides: Sides,
}

pub fn create_buffer(
    gpu: &Gpu,
    label: &str,
    items: &[impl Pod],
    usage: BufferUsages,
) -> wgpu::Buffer {
    gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: Some(label),
        contents: bytemuck::cast_slice(items),
        usage,
    })
}

pub fn upload(gpu: &Gpu, meshes: &[Mesh]) -> MeshPages {
    let mut writer =
        PageWriter { gpu, pages: Vec::new(), vertices: Vec::new(), indices: Vec::new() };
    let spans = meshes.iter().map(|mesh| writer.add_mesh(mesh)).collect();
    if gpu.id.is_software() && writer.pages.len() > 1 {
        // This allocates 30 MiB and frees it at once. Freeing so large a block raises the threshold
        // at which glibc's allocator returns memory to the operating system. Otherwise the software
        // rasteriser's memory is returned after every pass, and the resulting page faults double
        // the drawing time.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    }
    if !writer.indices.is_empty() {
        writer.finish_page();
    }
    MeshPages { pages: writer.pages, spans }
}

struct PageWriter<'a> {
    gpu: &'a Gpu,
    /// The pages that have been uploaded.
    pages: Vec<Page>,
    /// The vertices of the page that is being filled.
    vertices: Vec<Vertex>,
    /// The indices of the page that is being filled.
    indices: Vec<u16>,
}

/// The page that a mesh's vertex was last copied to, and its index there.
#[derive(Clone, Copy, Default)]
struct VertexLocation {
    /// The page number, counting from 1. It is 0 if the vertex has not been copied yet.
    page_number: u16,
    index: u16,
}

impl PageWriter<'_> {
    fn add_mesh(&mut self, mesh: &Mesh) -> Vec<Span> {
        let mut locations = vec![VertexLocation::default(); mesh.vertices().len()];
        let mut spans = Vec::new();
        for (mut triangles, sides) in mesh.runs().filter(|(_, sides)| *sides != Sides::Invisible) {
            while !triangles.is_empty() {
                if self.is_page_full() {
                    self.finish_page();
                    // wgpu keeps a temporary (staging) copy of uploaded data until the next
                    // submission. Submitting an empty list lets it free the copy of this page.
                    self.gpu.queue.submit([]);
                }
                let start = self.indices.len() as u32;
                self.fill_page(&mut triangles, mesh.vertices(), &mut locations);
                let indices = start..self.indices.len() as u32;
                spans.push(Span { page: self.pages.len(), indices, sides });
            }
        }
        spans
    }

    /// Moves triangles from the start of `triangles` to the current page, until the page is full.
    ///
    /// A vertex is copied only once for each page that uses it.
    fn fill_page(
        &mut self,
        triangles: &mut &[[u32; 3]],
        vertices: &[Vertex],
        locations: &mut [VertexLocation],
    ) {
        let page_number = self.pages.len() as u16 + 1;
        while !self.is_page_full()
            && let Some(triangle) = triangles.split_off_first()
        {
            for vertex in triangle {
                let location = &mut locations[*vertex as usize];
                if location.page_number != page_number {
                    *location = VertexLocation { page_number, index: self.vertices.len() as u16 };
                    self.vertices.push(vertices[*vertex as usize]);
                }
                self.indices.push(location.index);
            }
        }
    }

    fn is_page_full(&self) -> bool {
        self.vertices.len() + 3 > MAX_PAGE_VERTICES || self.indices.len() == MAX_PAGE_INDICES
    }

    /// Uploads the current page, and starts an empty one.
    fn finish_page(&mut self) {
        self.pages.push(Page {
            vertices: create_buffer(self.gpu, "vertices", &self.vertices, BufferUsages::VERTEX),
            indices: create_buffer(self.gpu, "indices", &self.indices, BufferUsages::INDEX),
        });
        self.vertices.clear();
        self.indices.clear();
    }
}
