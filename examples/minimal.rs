//! A whole winit + wgpu program with orbit controls. The three numbered lines are all of orbitlens.

use std::{error::Error, sync::Arc, time::Instant};

use orbitlens::{camera::Camera, controls::Controller};
use wgpu::CurrentSurfaceTexture::{Suboptimal, Success};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};
use winit::{application::ApplicationHandler, event::WindowEvent};

const SHADER: &str = "
    @group(0) @binding(0) var<uniform> projection_view: mat4x4f;
    @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
        let corners = array(vec2f(0, 1), vec2f(-1, -1), vec2f(1, -1));
        return projection_view * vec4f(corners[i], 0, 1);
    }
    @fragment fn fragment() -> @location(0) vec4f { return vec4f(1, 1, 0, 1); }";

fn main() -> Result<(), Box<dyn Error>> {
    // 1. Make the controller.
    let controller = Controller::new(Camera::look_at([0.0, 0.0, 6.0], [0.0; 3])?);
    Ok(EventLoop::new()?.run_app(&mut App { controller, gpu: None })?)
}

struct App {
    controller: Controller,
    gpu: Option<Gpu>,
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.gpu = Some(Gpu::new(event_loop).expect("a window, and a GPU that can draw in it"));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(gpu) = &mut self.gpu else { return };
        // 2. Pass it each event. It asks the window for a redraw when it needs one.
        self.controller.handle_window_event(&gpu.window, &event, Instant::now());
        match event {
            // 3. Take the matrix.
            WindowEvent::RedrawRequested => gpu.draw(self.controller.projection_view_array()),
            WindowEvent::CloseRequested => event_loop.exit(),
            _ => {}
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.gpu = None;
    }
}

struct Gpu {
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    uniform: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
    window: Arc<Window>,
}

impl Gpu {
    fn new(event_loop: &ActiveEventLoop) -> Result<Self, Box<dyn Error>> {
        let window =
            Arc::new(event_loop.create_window(Window::default_attributes().with_title("minimal"))?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        // The size is left at zero, so that the first frame configures the surface.
        let config = surface.get_default_config(&adapter, 0, 0).ok_or("no surface format")?;
        let source = wgpu::ShaderSource::Wgsl(SHADER.into());
        let module =
            &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let (entry_point, targets) = (None, &[Some(config.format.into())]);
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point,
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point,
                compilation_options: Default::default(),
                targets,
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let uniform = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let bind_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: uniform.as_entire_binding() }],
        });
        Ok(Self { surface, config, device, queue, pipeline, uniform, bind_group, window })
    }

    fn draw(&mut self, projection_view: [[f32; 4]; 4]) {
        let size: (u32, u32) = self.window.inner_size().into();
        if size.0 == 0 || size.1 == 0 {
            return;
        } else if size != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size;
            self.surface.configure(&self.device, &self.config);
        }
        let (Success(frame) | Suboptimal(frame)) = self.surface.get_current_texture() else {
            // Skip this frame, and configure afresh for the next.
            self.config.width = 0;
            return;
        };
        self.queue.write_buffer(&self.uniform, 0, bytemuck::bytes_of(&projection_view));
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                    ..Default::default()
                },
            })],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass.draw(0..3, 0..1);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.window.pre_present_notify();
        self.queue.present(frame);
    }
}
