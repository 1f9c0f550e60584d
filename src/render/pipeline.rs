//! The render pipelines.

use super::DEPTH_FORMAT;
use super::geometry::{INSTANCE_LAYOUT, VERTEX_LAYOUT};

const SCENE: &str = include_str!("../../shaders/scene.wgsl");
const OBSERVER: &str =
    concat!(include_str!("../../shaders/scene.wgsl"), include_str!("../../shaders/observer.wgsl"));

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Flat,
    Lit,
    Observer,
}

/// All that one pipeline differs from another by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variant {
    pub kind: Kind,
    pub format: wgpu::TextureFormat,
    pub reversed_z: bool,
    pub samples: u32,
}

pub fn bind_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let entries = [0, 1].map(|binding| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
        ty: wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        },
        count: None,
    });
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("camera"),
        entries: &entries,
    })
}

impl Variant {
    pub fn compile(
        self,
        device: &wgpu::Device,
        bind_layout: &wgpu::BindGroupLayout,
    ) -> wgpu::RenderPipeline {
        let (source, vertex, fragment) = match self.kind {
            Kind::Flat => (SCENE, "vertex_main", "flat_main"),
            Kind::Lit => (SCENE, "vertex_main", "lit_main"),
            Kind::Observer => (OBSERVER, "observer_vertex", "observer_fragment"),
        };
        let label = Some(fragment);
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label,
            source: wgpu::ShaderSource::Wgsl(source.into()),
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &[Some(bind_layout)],
            immediate_size: 0,
        });
        let constants = [("target_is_srgb", f64::from(self.format.is_srgb()))];
        let options =
            wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        // With "or equal", what lies on the far plane shows, and of two flat shapes in one plane
        // the later is on top.
        let nearer = if self.reversed_z {
            wgpu::CompareFunction::GreaterEqual
        } else {
            wgpu::CompareFunction::LessEqual
        };
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: Some(vertex),
                compilation_options: options.clone(),
                buffers: &[Some(VERTEX_LAYOUT), Some(INSTANCE_LAYOUT)],
            },
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: Some(fragment),
                compilation_options: options,
                targets: &[Some(self.format.into())],
            }),
            // Triangles, with neither side culled.
            primitive: wgpu::PrimitiveState::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(true),
                depth_compare: Some(nearer),
                stencil: wgpu::StencilState::default(),
                bias: wgpu::DepthBiasState::default(),
            }),
            multisample: wgpu::MultisampleState { count: self.samples, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }
}
