//! Compiles and caches the render pipelines.

use std::collections::HashMap;

use super::geometry::{INSTANCE_LAYOUT, VERTEX_LAYOUT};
use super::{DEPTH_FORMAT, VIEW_COUNT, ViewParams};
use crate::gpu::Gpu;

const SCENE_SHADER: &str = include_str!("../../../shaders/scene.wgsl");
const OBSERVER_SHADER: &str = concat!(
    include_str!("../../../shaders/scene.wgsl"),
    include_str!("../../../shaders/observer.wgsl")
);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shading {
    /// Plain colours. This is the cheapest, and is used if no object is lit.
    Flat,
    Lit,
    /// Lit, and dimmed outside the view volume of the observed camera.
    Observer,
}

/// The settings that differ between pipelines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PipelineKey {
    shading: Shading,
    format: wgpu::TextureFormat,
    reversed_z: bool,
    cull_mode: Option<wgpu::Face>,
    /// Whether the projection-view matrix reverses the winding order of triangles.
    is_mirrored: bool,
    sample_count: u32,
}

/// A cache of pipelines. Each is compiled when it is first needed.
pub struct Pipelines {
    sample_count: u32,
    layout: wgpu::BindGroupLayout,
    bind_groups: [wgpu::BindGroup; VIEW_COUNT],
    compiled: HashMap<PipelineKey, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(
        device: &wgpu::Device,
        uniforms: &[wgpu::Buffer; VIEW_COUNT],
        sample_count: u32,
    ) -> Self {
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
        Self { sample_count, layout, bind_groups, compiled: HashMap::new() }
    }

    /// Binds the matching pipeline and the view's uniform buffer to `pass`.
    pub fn bind(
        &mut self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass<'_>,
        params: &ViewParams,
        has_lit_parts: bool,
        cull_mode: Option<wgpu::Face>,
        format: wgpu::TextureFormat,
    ) {
        let shading = if params.is_observer {
            Shading::Observer
        } else if has_lit_parts {
            Shading::Lit
        } else {
            Shading::Flat
        };
        let key = PipelineKey {
            shading,
            format,
            reversed_z: params.reversed_z,
            cull_mode,
            // Without face culling the winding order has no effect, so one pipeline is enough.
            is_mirrored: cull_mode.is_some() && params.is_mirrored(),
            sample_count: self.sample_count,
        };
        let compile =
            || gpu.errors.creating("a pipeline", || key.compile(&gpu.device, &self.layout));
        pass.set_pipeline(self.compiled.entry(key).or_insert_with(compile));
        pass.set_bind_group(0, &self.bind_groups[params.view_index()], &[]);
    }
}

impl PipelineKey {
    fn compile(
        self,
        device: &wgpu::Device,
        bind_layout: &wgpu::BindGroupLayout,
    ) -> wgpu::RenderPipeline {
        let (source, vertex, fragment) = match self.shading {
            Shading::Flat => (SCENE_SHADER, "vertex_main", "flat_main"),
            Shading::Lit => (SCENE_SHADER, "vertex_main", "lit_main"),
            Shading::Observer => (OBSERVER_SHADER, "observer_vertex", "observer_fragment"),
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
        // Equal depths pass the test. An object exactly on the far plane is therefore visible, and
        // of two coplanar triangles, the one that is drawn later is on top.
        let depth_compare = if self.reversed_z {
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
                front_face: if self.is_mirrored {
                    wgpu::FrontFace::Cw
                } else {
                    wgpu::FrontFace::Ccw
                },
                cull_mode: self.cull_mode,
                ..Default::default()
            },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(true),
                depth_compare: Some(depth_compare),
                stencil: wgpu::StencilState::default(),
                bias: wgpu::DepthBiasState::default(),
            }),
            multisample: wgpu::MultisampleState { count: self.sample_count, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }
}
