//! The render pipelines.

use std::collections::HashMap;

use super::geometry::{INSTANCE_LAYOUT, VERTEX_LAYOUT};
use super::{DEPTH_FORMAT, Gpu, ViewParams};

const SCENE: &str = include_str!("../../../shaders/scene.wgsl");
const OBSERVER: &str = concat!(
    include_str!("../../../shaders/scene.wgsl"),
    include_str!("../../../shaders/observer.wgsl")
);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Flat,
    Lit,
    Observer,
}

/// All that one pipeline differs from another by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    kind: Kind,
    format: wgpu::TextureFormat,
    reversed_z: bool,
    cull_mode: Option<wgpu::Face>,
    mirrored: bool,
    samples: u32,
}

/// Each is compiled when it is first needed.
pub struct Pipelines {
    samples: u32,
    layout: wgpu::BindGroupLayout,
    bind_groups: [wgpu::BindGroup; 2],
    compiled: HashMap<Variant, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, uniforms: &[wgpu::Buffer; 2], samples: u32) -> Self {
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some("camera"),
            entries: &[wgpu::BindGroupLayoutEntry {
                binding: 0,
                visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
                ty: wgpu::BindingType::Buffer {
                    ty: wgpu::BufferBindingType::Uniform,
                    has_dynamic_offset: false,
                    min_binding_size: None,
                },
                count: None,
            }],
        });
        let bind_groups = uniforms.each_ref().map(|uniform| {
            device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some("camera"),
                layout: &layout,
                entries: &[wgpu::BindGroupEntry {
                    binding: 0,
                    resource: uniform.as_entire_binding(),
                }],
            })
        });
        Self { samples, layout, bind_groups, compiled: HashMap::new() }
    }

    /// Makes the pass draw with the right shader and the uniform.
    pub fn set(
        &mut self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass<'_>,
        params: &ViewParams,
        lit: bool,
        cull_mode: Option<wgpu::Face>,
        format: wgpu::TextureFormat,
    ) {
        let kind = match (params.observing, lit) {
            (true, _) => Kind::Observer,
            (false, true) => Kind::Lit,
            (false, false) => Kind::Flat,
        };
        let variant = Variant {
            kind,
            format,
            reversed_z: params.reversed_z,
            cull_mode,
            mirrored: params.is_mirrored() && cull_mode.is_some(),
            samples: self.samples,
        };
        let compile =
            || gpu.errors.making("a pipeline", || variant.compile(&gpu.device, &self.layout));
        pass.set_pipeline(self.compiled.entry(variant).or_insert_with(compile));
        pass.set_bind_group(0, &self.bind_groups[usize::from(params.observing)], &[]);
    }
}

impl Variant {
    fn compile(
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
            primitive: wgpu::PrimitiveState {
                front_face: if self.mirrored { wgpu::FrontFace::Cw } else { wgpu::FrontFace::Ccw },
                cull_mode: self.cull_mode,
                ..Default::default()
            },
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
