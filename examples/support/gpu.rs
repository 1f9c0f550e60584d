//! Draws the four triangles with wgpu. `draw` is the only part that involves the camera.

use std::error::Error;
use std::sync::Arc;

use glam::Mat4;
use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::{Backends, CurrentSurfaceTexture};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
/// The depth buffer is cleared to the depth of the far plane, so that every triangle is nearer.
const FAR_DEPTH: f32 = 1.0;

pub struct Gpu {
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    /// The depth buffer, which has the size of the window. If this is `None`, the surface must be
    /// configured again.
    depth: Option<wgpu::TextureView>,
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    /// The uniform buffer that holds PV.
    uniform: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
    pub window: Arc<Window>,
}

impl Gpu {
    /// Uploads PV and draws one frame. Nothing else changes on the GPU when the camera moves.
    pub fn draw(&mut self, projection_view: Mat4) {
        let Some((frame, depth)) = self.next_frame() else { return };

        // WGSL reads a matrix column by column.
        let numbers = projection_view.to_cols_array();
        // Copy the 16 numbers, as raw bytes, to the start of a buffer on the GPU.
        self.queue.write_buffer(&self.uniform, 0, bytemuck::bytes_of(&numbers));

        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: clear_to(wgpu::Color::BLACK),
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(clear_to(FAR_DEPTH)),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        // Draw three vertices, four times.
        pass.draw(0..3, 0..4);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
    }

    pub async fn new(
        window: Arc<Window>,
        display: OwnedDisplayHandle,
        models: [Mat4; 4],
    ) -> Result<Self, Box<dyn Error>> {
        // Intel's Vulkan driver for Windows can crash, so Direct3D 12 is tried first, on its own.
        if cfg!(windows)
            && let Ok(gpu) =
                Self::with_backends(window.clone(), display.clone(), Backends::DX12, models).await
        {
            return Ok(gpu);
        }
        Self::with_backends(window, display, Backends::all(), models).await
    }

    async fn with_backends(
        window: Arc<Window>,
        display: OwnedDisplayHandle,
        backends: Backends,
        models: [Mat4; 4],
    ) -> Result<Self, Box<dyn Error>> {
        let mut options = wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display));
        options.backends = backends;
        // Use the shader compiler that comes with Windows. By default, wgpu loads any dxcompiler.dll
        // on PATH, which may be outdated or belong to another program.
        options.backend_options.dx12.shader_compiler = wgpu::Dx12Compiler::Fxc;
        // Environment variables such as WGPU_BACKEND and WGPU_DX12_COMPILER override these choices.
        let instance = wgpu::Instance::new(options.with_env());
        let surface = instance.create_surface(window.clone())?;
        let compatible_surface = Some(&surface);
        let options = wgpu::RequestAdapterOptions { compatible_surface, ..Default::default() };
        let adapter = instance.request_adapter(&options).await?;
        if backends == Backends::DX12 && adapter.get_info().device_type == wgpu::DeviceType::Cpu {
            return Err("another backend may have a real GPU".into());
        }
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let config = surface.get_default_config(&adapter, 1, 1).ok_or("no surface format")?;

        // If this backend cannot compile the shader, return an error instead of panicking.
        let error_scope = device.push_error_scope(wgpu::ErrorFilter::Internal);
        let pipeline = create_pipeline(&device, config.format);
        if let Some(error) = error_scope.pop().await {
            return Err(error.into());
        }

        let uniform = create_uniform(&device, "PV", &[Mat4::IDENTITY]);
        let models = create_uniform(&device, "model matrices", &models);
        let bind_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("matrices"),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: uniform.as_entire_binding() },
                wgpu::BindGroupEntry { binding: 1, resource: models.as_entire_binding() },
            ],
        });
        let depth = None;
        Ok(Self { surface, config, depth, device, queue, pipeline, uniform, bind_group, window })
    }

    /// Returns the texture to draw into and the depth buffer, or `None` if this frame is skipped.
    fn next_frame(&mut self) -> Option<(wgpu::SurfaceTexture, wgpu::TextureView)> {
        let (width, height) = self.window.inner_size().into();
        if width == 0 || height == 0 {
            return None;
        }
        if self.depth.is_none() || (width, height) != (self.config.width, self.config.height) {
            self.config.width = width;
            self.config.height = height;
            self.surface.configure(&self.device, &self.config);
            self.depth = Some(create_depth_buffer(&self.device, width, height));
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                return Some((frame, self.depth.clone()?));
            }
            CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Timeout => {
                self.window.request_redraw();
            }
            _ => {}
        }
        self.depth = None;
        None
    }
}

fn create_pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let module = device.create_shader_module(wgpu::include_wgsl!("triangles.wgsl"));
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("triangles"),
        layout: None,
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        // Where two triangles cover the same pixel, the one with the smaller depth is kept.
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::LessEqual),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        primitive: Default::default(),
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

fn create_uniform(device: &wgpu::Device, label: &str, matrices: &[Mat4]) -> wgpu::Buffer {
    let numbers: Vec<f32> = matrices.iter().flat_map(Mat4::to_cols_array).collect();
    device.create_buffer_init(&BufferInitDescriptor {
        label: Some(label),
        contents: bytemuck::cast_slice(&numbers),
        usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
    })
}

fn create_depth_buffer(device: &wgpu::Device, width: u32, height: u32) -> wgpu::TextureView {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("depth"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: DEPTH_FORMAT,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}

fn clear_to<V>(value: V) -> wgpu::Operations<V> {
    wgpu::Operations { load: wgpu::LoadOp::Clear(value), store: wgpu::StoreOp::Store }
}
