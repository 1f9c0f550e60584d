//! The yardstick for `orbitlens --frames`: a 1280×720 wgpu window that draws four triangles with a
//! depth test, and nothing else. It shares no code with the application, on purpose.

use std::{error::Error, sync::Arc, time::Instant};

use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};
use winit::{application::ApplicationHandler, dpi::PhysicalSize, event::WindowEvent};

const SHADER: &str = "
    struct Out { @builtin(position) position: vec4f, @location(0) color: vec4f }
    @vertex fn vertex(@builtin(vertex_index) i: u32, @builtin(instance_index) n: u32) -> Out {
        let corners = array(vec2f(0, 0.15), vec2f(-0.084, -0.15), vec2f(0.084, -0.15));
        let place = vec3f(0.15 * f32(n) - 0.22, 0, 0.2 * f32(n) + 0.1);
        return Out(vec4f(vec3f(corners[i], 0) + place, 1), vec4f(1, f32(n % 2), 0, 1));
    }
    @fragment fn fragment(in: Out) -> @location(0) vec4f { return in.color; }";
const SIZE: PhysicalSize<u32> = PhysicalSize::new(1280, 720);
const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

struct Bare {
    started: Instant,
    frames: u32,
    times: Vec<f64>,
    draw: Option<Box<dyn Fn()>>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let started = Instant::now();
    let frames = std::env::args().nth(1).ok_or("give the number of frames")?.parse()?;
    let mut bare = Bare { started, frames, times: Vec::new(), draw: None };
    EventLoop::new()?.run_app(&mut bare)?;
    let [first, .., last] = bare.times[..] else { return Err("give two frames or more".into()) };
    println!(
        r#"{{"first_frame_ms":{first},"frame_ms":{}}}"#,
        (last - first) / (bare.times.len() - 1) as f64
    );
    Ok(())
}

impl ApplicationHandler for Bare {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.draw = Some(set_up(event_loop).expect("a window and a GPU"));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let (WindowEvent::RedrawRequested, Some(draw)) = (event, &self.draw) {
            draw();
            self.times.push(self.started.elapsed().as_secs_f64() * 1e3);
            if self.times.len() >= self.frames as usize {
                self.draw = None;
                event_loop.exit();
            }
        }
    }
}

fn set_up(event_loop: &ActiveEventLoop) -> Result<Box<dyn Fn()>, Box<dyn Error>> {
    let window =
        Arc::new(event_loop.create_window(Window::default_attributes().with_inner_size(SIZE))?);
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backend_options.dx12.shader_compiler = wgpu::Dx12Compiler::Fxc;
    let instance = wgpu::Instance::new(descriptor.with_env());
    let surface = instance.create_surface(window.clone())?;
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let mut config =
        surface.get_default_config(&adapter, SIZE.width, SIZE.height).ok_or("no format")?;
    config.format = config.format.remove_srgb_suffix();
    config.present_mode = wgpu::PresentMode::AutoNoVsync;
    surface.configure(&device, &config);
    let depth = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIZE.width, height: SIZE.height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: DEPTH,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    });
    let depth = depth.create_view(&Default::default());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(SHADER.into()),
    });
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
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Less),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    window.request_redraw();
    Ok(Box::new(move || {
        let wgpu::CurrentSurfaceTexture::Success(frame) = surface.get_current_texture() else {
            panic!("the surface gave no frame, so the timing would be wrong");
        };
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(1.0),
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&pipeline);
        pass.draw(0..3, 0..4);
        drop(pass);
        queue.submit([encoder.finish()]);
        queue.present(frame);
        window.request_redraw();
    }))
}
