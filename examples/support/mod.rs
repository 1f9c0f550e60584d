//! The window and the GPU set-up that the examples share. Nothing here is about cameras.

mod gpu;

use std::error::Error;
use std::sync::Arc;

use glam::Mat4;
#[cfg(not(target_family = "wasm"))]
use pollster::block_on as run_async;
#[cfg(target_family = "wasm")]
use wasm_bindgen_futures::spawn_local as run_async;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

use gpu::Gpu;

/// The part of a program that differs between the examples.
pub trait Example {
    /// Receives every event of the window. Call `window.request_redraw()` to get a new frame.
    fn window_event(&mut self, window: &Window, event: &WindowEvent);

    /// Returns the projection matrix times the view matrix, for the frame that is about to be drawn.
    fn projection_view(&self, window: &Window) -> Mat4;
}

/// Opens a window, and draws a triangle for each of the four model matrices until it is closed.
pub fn run(
    title: &'static str,
    models: [Mat4; 4],
    example: impl Example,
) -> Result<(), Box<dyn Error>> {
    let event_loop = EventLoop::with_user_event().build()?;
    let proxy = event_loop.create_proxy();
    event_loop.run_app(&mut App { title, models, example, proxy, gpu: None })?;
    Ok(())
}

struct App<E> {
    title: &'static str,
    models: [Mat4; 4],
    example: E,
    proxy: EventLoopProxy<Gpu>,
    /// This is `None` until the GPU is ready.
    gpu: Option<Gpu>,
}

impl<E: Example> ApplicationHandler<Gpu> for App<E> {
    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(gpu) = &mut self.gpu else { return };
        self.example.window_event(&gpu.window, &event);
        match event {
            WindowEvent::RedrawRequested => gpu.draw(self.example.projection_view(&gpu.window)),
            WindowEvent::CloseRequested => event_loop.exit(),
            _ => {}
        }
    }

    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let attributes = Window::default_attributes().with_title(self.title);
        #[cfg(target_family = "wasm")]
        let attributes =
            winit::platform::web::WindowAttributesExtWebSys::with_append(attributes, true);
        let window = Arc::new(event_loop.create_window(attributes).expect("a window"));

        // A browser does not allow waiting for the GPU, so the result arrives later, as an event.
        let display = event_loop.owned_display_handle();
        let proxy = self.proxy.clone();
        let models = self.models;
        run_async(async move {
            let gpu = Gpu::new(window, display, models).await;
            let _ = proxy.send_event(gpu.expect("a GPU that can draw in the window"));
        });
    }

    fn user_event(&mut self, _: &ActiveEventLoop, gpu: Gpu) {
        gpu.window.request_redraw();
        self.gpu = Some(gpu);
    }

    /// Releases the GPU while the connection to the display still exists.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.gpu = None;
    }
}
