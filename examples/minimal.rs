//! The whole demo in one file. Drag to orbit, right-drag to pan, scroll to zoom, and press O, P or
//! Space to change the projection. The numbered comments are the whole path:
//! winit event -> controller -> camera -> PV uniform -> WGSL -> pixels.
//!
//! `cargo run --example minimal --no-default-features --features winit`, or `scripts/web`.

use std::{error::Error, sync::Arc};

use orbitlens::camera::{Aabb, Camera, Lens};
use orbitlens::{controls::Controller, glam::dvec3};
#[cfg(not(target_family = "wasm"))]
use pollster::block_on as run;
#[cfg(target_family = "wasm")]
use wasm_bindgen_futures::spawn_local as run;
use web_time::Instant; // On a desktop this is std's.
use wgpu::Backends;
use wgpu::CurrentSurfaceTexture::{Outdated, Suboptimal, Success, Timeout};
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy, OwnedDisplayHandle};
use winit::window::{Window, WindowId};
use winit::{application::ApplicationHandler, event::WindowEvent};

const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
const SHADER: &str = "
    @group(0) @binding(0) var<uniform> projection_view: mat4x4f;
    struct Corner { @builtin(position) clip: vec4f, @location(0) color: vec4f }

    @vertex fn vertex(@builtin(vertex_index) corner: u32, @builtin(instance_index) i: u32) -> Corner {
        let triangle = array(vec3f(0, 0.3, 0), vec3f(-0.3, -0.3, 0), vec3f(0.3, -0.3, 0));
        let places = array(vec3f(-0.5, 0, -4), vec3f(0.5, 0, -4), vec3f(-0.8, 0, -2), vec3f(0.5, 0, -2));
        let model = mat4x4f(vec4f(1, 0, 0, 0), vec4f(0, 1, 0, 0), vec4f(0, 0, 1, 0), vec4f(places[i], 1));
        let red_or_yellow = vec4f(1, f32(i >= 2), 0, 1);
        // 5. PV * model * position. The GPU then divides by w, and fills the pixels.
        return Corner(projection_view * model * vec4f(triangle[corner], 1), red_or_yellow);
    }

    @fragment fn fragment(corner: Corner) -> @location(0) vec4f { return corner.color; }";

fn main() -> Result<(), Box<dyn Error>> {
    // 1. A camera: an eye, a target, and a box 4 units high that reaches from 1 to 8 units away.
    // Its near and far planes give way when they would cut the triangles.
    let triangles = Aabb::new(dvec3(-1.1, -0.3, -4.0), dvec3(0.8, 0.3, -2.0));
    let camera = Camera::look_at([1.0, 1.0, 2.0], [0.0, 0.0, -3.0])?
        .with_lens(Lens::orthographic(4.0, 1.0, 8.0)?)
        .with_auto_clip(Some(triangles));
    let event_loop = EventLoop::with_user_event().build()?;
    let (controller, proxy) = (Controller::new(camera), event_loop.create_proxy());
    Ok(event_loop.run_app(&mut App { controller, proxy, gpu: None })?)
}

struct App {
    controller: Controller,
    proxy: EventLoopProxy<Gpu>,
    gpu: Option<Gpu>,
}

impl ApplicationHandler<Gpu> for App {
    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(gpu) = &mut self.gpu else { return };
        // 2. The controller turns each event into a move of the camera, and asks for a redraw.
        self.controller.handle_window_event(&gpu.window, &event, Instant::now());
        match event {
            // 3. The camera gives PV: its projection matrix times its view matrix.
            WindowEvent::RedrawRequested => gpu.draw(self.controller.projection_view_array()),
            WindowEvent::CloseRequested => event_loop.exit(),
            _ => {}
        }
    }

    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let attributes = Window::default_attributes().with_title("minimal");
        #[cfg(target_family = "wasm")]
        let attributes =
            winit::platform::web::WindowAttributesExtWebSys::with_append(attributes, true);
        let window = Arc::new(event_loop.create_window(attributes).expect("a window"));
        // A browser must not wait for its GPU, so that arrives later, as an event.
        let (display, proxy) = (event_loop.owned_display_handle(), self.proxy.clone());
        run(async move {
            // Intel's Vulkan driver for Windows can crash, so Direct3D 12 is tried first, by itself.
            let first = if cfg!(windows) { Backends::DX12 } else { Backends::all() };
            let mut gpu = Gpu::new(window.clone(), display.clone(), first).await;
            if gpu.is_err() && cfg!(windows) {
                gpu = Gpu::new(window, display, Backends::all()).await;
            }
            let _ = proxy.send_event(gpu.expect("a GPU that can draw in the window"));
        });
    }

    fn user_event(&mut self, _: &ActiveEventLoop, gpu: Gpu) {
        self.gpu.insert(gpu).window.request_redraw();
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.gpu = None;
    }
}

struct Gpu {
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    /// As large as the window. `None` says that the surface must be configured again.
    depth: Option<wgpu::TextureView>,
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    uniform: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
    window: Arc<Window>,
}

impl Gpu {
    fn draw(&mut self, projection_view: [[f32; 4]; 4]) {
        let Some((frame, depth)) = self.next_frame() else { return };
        // 4. PV goes to the GPU. Nothing else changes when the camera moves.
        self.queue.write_buffer(&self.uniform, 0, bytemuck::bytes_of(&projection_view));
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: cleared_to(wgpu::Color::BLACK),
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(cleared_to(1.0)), // The far plane's depth.
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass.draw(0..3, 0..4); // Three corners, four times.
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
    }

    // The rest is what every wgpu program needs, with or without a camera.

    fn next_frame(&mut self) -> Option<(wgpu::SurfaceTexture, wgpu::TextureView)> {
        let (width, height) = self.window.inner_size().into();
        if width == 0 || height == 0 {
            return None;
        }
        if self.depth.is_none() || (width, height) != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = (width, height);
            self.surface.configure(&self.device, &self.config);
            let depth = self.device.create_texture(&wgpu::TextureDescriptor {
                label: Some("depth"),
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: DEPTH,
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                view_formats: &[],
            });
            self.depth = Some(depth.create_view(&Default::default()));
        }
        match self.surface.get_current_texture() {
            Success(frame) | Suboptimal(frame) => return Some((frame, self.depth.clone()?)),
            Outdated | Timeout => self.window.request_redraw(),
            _ => {}
        }
        self.depth = None;
        None
    }

    async fn new(
        window: Arc<Window>,
        display: OwnedDisplayHandle,
        backends: Backends,
    ) -> Result<Self, Box<dyn Error>> {
        let options = wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display));
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..options }.with_env());
        let surface = instance.create_surface(window.clone())?;
        let compatible_surface = Some(&surface);
        let options = wgpu::RequestAdapterOptions { compatible_surface, ..Default::default() };
        let adapter = instance.request_adapter(&options).await?;
        if backends == Backends::DX12 && adapter.get_info().device_type == wgpu::DeviceType::Cpu {
            return Err("another backend may have a real GPU".into());
        }
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let config = surface.get_default_config(&adapter, 1, 1).ok_or("no surface format")?;
        // A backend that cannot compile the shader gives an error here, and not a panic.
        let compiling = device.push_error_scope(wgpu::ErrorFilter::Internal);
        let source = wgpu::ShaderSource::Wgsl(SHADER.into());
        let module =
            device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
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
                targets: &[Some(config.format.into())],
            }),
            // Of two triangles at one pixel, the nearer stays.
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::LessEqual),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            primitive: Default::default(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        compiling.pop().await.map_or(Ok(()), Err)?;
        let uniform = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("PV"),
            size: size_of::<[[f32; 4]; 4]>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let bind_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: uniform.as_entire_binding() }],
        });
        let depth = None;
        Ok(Self { surface, config, depth, device, queue, pipeline, uniform, bind_group, window })
    }
}

fn cleared_to<V>(value: V) -> wgpu::Operations<V> {
    wgpu::Operations { load: wgpu::LoadOp::Clear(value), store: wgpu::StoreOp::Store }
}
